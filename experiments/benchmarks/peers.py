"""Other solvers, each with a start for every activity of the network that rps itself searches.

So they share its reductions: only the first and last of identical units, and its caps on idle
days. A peer gives None for a project that it cannot express.
"""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np

import rps
from rps.engine.bounds import bounds
from rps.engine.expansion import full_network, search_network
from rps.engine.network import Network, whole_days
from rps.solvers.exact.formulation import Formulation


class Found(NamedTuple):
    cost: float
    bound: float
    proved: bool


def plain_milp(project: rps.Project, seconds: float, seed: int = 0) -> Found | None:
    """Every arc at once, on HiGHS with its defaults and a zero gap."""
    import highspy

    if project.resources or project.unit_order == "free":
        return None
    net = search_network(project)
    model = Formulation(net, bounds(net), np.ones(len(net.arcs), bool), spans=False).programme
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    for option in ("mip_rel_gap", 0.0), ("time_limit", float(seconds)), ("random_seed", seed):
        highs.setOptionValue(*option)
    model.pass_to(highs, scale=1.0)
    highs.run()
    info, proved = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Found(info.objective_function_value, max(0.0, info.mip_dual_bound), proved)


def cp_sat(project: rps.Project, seconds: float, seed: int = 0, workers: int = 4) -> Found | None:
    from ortools.sat.python import cp_model

    free = project.unit_order == "free"
    net = (full_network if project.resources or free else search_network)(project)
    if not whole_days(net) or (net.idle_rate % 1).any() or (free and not _is_flow_shop(project)):
        return None
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.catch_sigint_signal = False  # or Ctrl-C would kill the process ever after
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    status = solver.solve(_CpModel(project, net, cp_model.CpModel()).model)
    cost = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else math.inf
    return Found(cost, max(0.0, solver.best_objective_bound), status == cp_model.OPTIMAL)


class _CpModel:
    def __init__(self, project: rps.Project, net: Network, model: Any) -> None:
        self.project, self.net, self.model = project, net, model
        per_task = np.maximum.reduceat(net.days @ net.repeat, net.first_option[:-1])
        pauses = net.breaks.sum() + (net.transfer.sum() + net.lag.clip(0).sum()) * project.units
        self.horizon = int(per_task.sum() + pauses + net.not_before.max())
        self.chosen = [model.new_bool_var("") for _ in net.days]
        earliest = (net.not_before + net.breaks).astype(int).tolist()
        self.start = [[model.new_int_var(day, self.horizon, "") for day in row] for row in earliest]
        duration = model.new_int_var(0, self.horizon, "")
        self.costs = [int(net.overhead) * duration]
        caps = None if project.resources else bounds(net).idle
        for i in range(len(net.order)):
            model.add_exactly_one(self.chosen[net.options(i)])
            for j in range(len(net.repeat)):
                model.add(duration >= self.finish(i, j))
                for link, p, unit in net.arcs_into(i, j):
                    event = self.finish(p, unit) if net.from_finish[link] else self.start[p][unit]
                    own = self.finish(i, j) if net.to_finish[link] else self.start[i][j]
                    model.add(own >= event + int(net.lag[link] + net.breaks[i, j]))
            if project.unit_order != "free":
                self._follow_routes(i, caps)
        if project.unit_order == "free":
            self._choose_order()
        self._keep_limits()
        dues = [(duration, net.due, net.tardiness)] * math.isfinite(net.due)
        ends = [self.finish(i, j) for i, j in net.milestones]
        for end, due, rate in [
            *dues,
            *zip(ends, net.milestone_due, net.milestone_rate, strict=True),
        ]:
            late = model.new_int_var(0, self.horizon, "")
            model.add(late >= end - int(due))
            self.costs.append(int(rate) * late)
        prices = (net.work_cost + net.fixed_cost).astype(int).tolist()
        model.minimize(sum(self.costs) + sum(map(lambda x, y: x * y, self.chosen, prices)))

    def finish(self, i: int, j: int) -> Any:
        own = self.net.options(i)
        days = self.net.days[own, j].astype(int).tolist()
        if len(days) == 1:
            return self.start[i][j] + days[0]
        return self.start[i][j] + sum(x * d for x, d in zip(self.chosen[own], days, strict=True))

    def _follow_routes(self, i: int, caps: Any) -> None:
        net, model, start = self.net, self.model, self.start[i]
        layouts = net.layouts(i)
        for options, routes in layouts:
            chosen = [self.chosen[option] for option in options]
            in_use = model.new_bool_var("")
            model.add(sum(chosen) == in_use)
            waits = []
            for route in routes:
                steps = np.diff(net.busy(i, options, route)).astype(int).T.tolist()
                for (a, b), days in zip(itertools.pairwise(route), steps, strict=True):
                    busy = sum(x * d for x, d in zip(chosen, days, strict=True))
                    waits.append(start[b] - start[a] - busy)
            idle = []
            for option, x in zip(options, chosen, strict=True):
                most = self.horizon * len(routes) if caps is None else int(caps[option])
                idle.append(model.new_int_var(0, most := most * (not net.continuous[i]), ""))
                model.add(idle[-1] <= most * x)
                self.costs.append(int(net.idle_rate[option]) * idle[-1])
            for rule in [*(wait >= 0 for wait in waits), sum(waits) == sum(idle)]:
                model.add(rule).only_enforce_if([in_use] * (len(layouts) > 1))

    def _choose_order(self) -> None:
        tasks, units = self.net.breaks.shape
        for a, b in itertools.combinations(range(units), 2):
            before = self.model.new_bool_var("")
            for i in range(tasks):
                self.model.add(self.start[i][b] >= self.finish(i, a)).only_enforce_if(before)
                self.model.add(self.start[i][a] >= self.finish(i, b)).only_enforce_if(~before)
        for i, days in enumerate(self.net.days.astype(int).tolist()):
            bars = zip(self.start[i], days, [""] * units, strict=True)
            self.model.add_no_overlap(
                [self.model.new_fixed_size_interval_var(*bar) for bar in bars]
            )

    def _keep_limits(self) -> None:
        tasks = [self.project.tasks[i] for i in self.net.order]
        options = [(i, task, crew) for i, task in enumerate(tasks) for crew in task.crews]
        for name, limit in self.project.resources.items():
            held = [
                (self.model.new_optional_fixed_size_interval_var(start, int(days), x, ""), amount)
                for (i, task, crew), row, x in zip(options, self.net.days, self.chosen, strict=True)
                for start, days in zip(self.start[i], row, strict=True)
                if days and (amount := _demand(task, crew, name))
            ]
            self.model.add_cumulative([bar for bar, _ in held], [n for _, n in held], int(limit))


def pyjobshop(
    project: rps.Project, seconds: float, seed: int = 0, workers: int = 4
) -> Found | None:
    """It has no cost of idle time, and so takes only projects whose cost is their duration."""
    from pyjobshop import Model

    if not _is_flow_shop(project):
        return None
    model, net = Model(), full_network(project)
    limits = {name: model.add_renewable(int(most)) for name, most in project.resources.items()}
    crews = [model.add_machine() for _ in net.order]
    work = [[model.add_task() for _ in net.repeat] for _ in net.order]
    for i, task in enumerate(project.tasks[i] for i in net.order):
        demands = [0, *(_demand(task, task.crews[0], name) for name in limits)]
        for j, activity in enumerate(work[i]):
            model.add_mode(activity, [crews[i], *limits.values()], int(net.days[i, j]), demands)
            for _, p, unit in net.arcs_into(i, j):
                model.add_end_before_start(work[p][unit], activity)
        if project.unit_order != "free":
            for pair in itertools.pairwise(work[i]):
                model.add_end_before_start(*pair)
        elif i:
            model.add_same_sequence(crews[i - 1], crews[i], work[i - 1], work[i])
    found = model.solve(
        time_limit=seconds,
        display=False,
        num_workers=workers,
        random_seed=seed,
        catch_sigint_signal=False,
    )
    return Found(found.objective, found.lower_bound, found.status.value == "Optimal")


def _demand(task: rps.Task, crew: rps.Crew, name: str) -> int:
    uses = task.uses if crew.uses is None else crew.uses
    return int(crew.size if name == "workers" else uses.get(name, 0))


def _is_flow_shop(project: rps.Project) -> bool:
    """One unpaid crew a task under plain links, with the duration as the cost."""
    plain = all(
        task
        == rps.Task(
            task.id,
            task.crews[:1],
            after=tuple(rps.Link(k.task) for k in task.after),
            uses=task.uses,
        )
        and (task.crews[0].count, task.crews[0].fixed_cost) == (1, 0)
        and task.days(1, project.units).all()
        for task in project.tasks
    )
    return plain and (project.due, project.tardiness_per_day, project.overhead_per_day) == (0, 1, 0)
