"""Other exact solvers, for projects in whole days with plain finish-to-start links."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

import rps


class Found(NamedTuple):
    cost: float
    bound: float
    proved: bool


@dataclass(frozen=True)
class Plain:
    """A project as lists, with tasks in precedence order."""

    predecessors: list[list[int]]
    days: list[list[list[int]]]  # task, crew, unit
    rates: list[list[int]]  # task, crew
    units: int
    due: int
    tardiness: int

    @classmethod
    def of(cls, project: rps.Project) -> "Plain":
        links = {task.id: [link.task for link in task.after] for task in project.tasks}
        ids = list(TopologicalSorter(links).static_order())
        tasks = sorted(project.tasks, key=lambda task: ids.index(task.id))
        days = [[t.days(k + 1, project.units) for k in range(len(t.crews))] for t in tasks]
        problem = cls(
            [[ids.index(name) for name in links[task.id]] for task in tasks],
            [np.array(crews, int).tolist() for crews in days],
            [[int(crew.size * task.wage) for crew in task.crews] for task in tasks],
            project.units,
            int(project.due_day or 0),
            int(project.tardiness_per_day),
        )
        for task, given, whole in zip(tasks, days, problem.days, strict=True):
            extras = task.breaks or task.not_before or task.must_be_continuous or task.wage % 1
            links_only = all(link == rps.Link(link.task) for link in task.after)
            usual = project.objective == "penalties" and project.due_day == problem.due
            if extras or not (
                links_only and usual and np.array_equal(given, whole) and np.all(whole)
            ):
                raise SystemExit(f"{project.name}: the peers need whole days and plain links")
        return problem

    def idle_caps(self) -> list[list[int]]:
        """With identical units, (Q - 1) x (the slowest upstream duration less the crew's own)."""
        caps: list[list[int]] = []
        rises: list[Any] = []
        for predecessors, crews in zip(self.predecessors, self.days, strict=True):
            days = np.array(crews)
            ready = np.max([np.zeros(self.units, int), *(rises[p] for p in predecessors)], axis=0)
            busy = days.cumsum(axis=1) - days
            waits = np.maximum.accumulate(ready - busy, axis=1)
            caps.append(waits[:, -1].tolist())
            rises.append((busy + waits + days - days[:, :1]).max(axis=0))
        return caps


def _formulate(
    problem: Plain,
    units: list[int],
    variable: Callable[[int, bool], Any],
    add: Callable[[Any], Any],
) -> Any:
    """Add a model with a start for each task in each of `units`, and give its objective."""
    caps = problem.idle_caps()
    horizon = sum(max(map(sum, crews)) for crews in problem.days)
    late = variable(horizon, False)
    objective = problem.tardiness * late
    finishes: list[dict[int, Any]] = []
    for i, crews in enumerate(problem.days):
        choice = [variable(1, True) for _ in crews]
        idle = [variable(cap, False) for cap in caps[i]]
        start = {j: variable(horizon, False) for j in units}

        def work(a: int, b: int, crews: Any = crews, choice: Any = choice) -> Any:
            return sum(sum(days[a:b]) * x for days, x in zip(crews, choice, strict=True))

        finishes.append({j: start[j] + work(j, j + 1) for j in units})
        add(sum(choice) == 1)
        for x, days, cap, rate in zip(choice, idle, caps[i], problem.rates[i], strict=True):
            add(days <= cap * x)
            objective += rate * days
        add(start[units[-1]] - start[0] - work(0, units[-1]) == sum(idle))
        for a, b in pairwise(units):
            add(start[b] >= start[a] + work(a, b))
        for p in problem.predecessors[i]:
            for j in units:
                add(start[j] >= finishes[p][j])
        add(late >= finishes[i][units[-1]] - problem.due)
    return objective


def plain_milp(project: rps.Project, seconds: float) -> Found:
    """One start an activity, with tight idle caps, on HiGHS with its defaults and a zero gap."""
    import highspy

    problem = Plain.of(project)
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", seconds)

    def variable(upper: int, binary: bool) -> Any:
        return highs.addBinary() if binary else highs.addVariable(0, upper)

    highs.minimize(_formulate(problem, list(range(problem.units)), variable, highs.addConstr))
    info, proved = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Found(info.objective_function_value, max(0.0, info.mip_dual_bound), proved)


def cp_sat(project: rps.Project, seconds: float) -> Found:
    """The same caps, and only the first and last unit where units are identical."""
    from ortools.sat.python import cp_model

    problem, model, solver = Plain.of(project), cp_model.CpModel(), cp_model.CpSolver()
    units = list(range(problem.units))
    if all(len(set(days)) == 1 for crews in problem.days for days in crews):
        units = sorted({0, units[-1]})
    model.minimize(
        _formulate(problem, units, lambda upper, _: model.new_int_var(0, upper, ""), model.add)
    )
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 2
    status = solver.solve(model)
    cost = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else math.inf
    return Found(cost, max(0.0, solver.best_objective_bound), status == cp_model.OPTIMAL)
