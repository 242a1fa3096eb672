"""Running a search for the order of units under a time limit, with progress, and until Ctrl-C."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from rps.engine.expansion import has_identical_units
from rps.engine.scheduling import in_order, schedule_solution
from rps.model.project import Project
from rps.model.result import OnProgress, Progress, Result
from rps.model.routes import Units
from rps.model.task import Crew, Link, Task
from rps.solvers.background import run_apart, watch_search
from rps.solvers.exact.solver import load_code_for
from rps.solvers.memetic import solver as memetic
from rps.solvers.memetic.search import MemeticSearch
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.order.beam import BeamSearch
from rps.solvers.order.flow_line import may_be_flow_line
from rps.solvers.order.proof import OrderProof, can_enumerate
from rps.solvers.order.reordering import reorderable, unit_kinds
from rps.solvers.order.search import OrderSearch
from rps.solvers.order.sieve import may_cost_less

# The most of the time limit that the listed order's crews may take.
_LISTED = 0.25
# So many rounds without a lower cost are some thirty times the work that found it.
_STALL = 5


def settled(project: Project) -> Project:
    """The project in its listed order, if that is free and no other can differ from it."""
    if project.unit_order != "free":
        return project
    if has_identical_units(project) or not unit_kinds(*reorderable(project)).any():
        return in_order(project, tuple(range(1, project.units + 1)))
    return project


def solve_order(
    project: Project,
    seed: int,
    time_limit: float,
    threads: int,
    on_progress: OnProgress | None = None,
) -> tuple[Result, bool]:
    """The exact method's best plan in any order, and whether Ctrl-C cut the search short."""
    search = prepared(project, seed, time_limit, exact=True)
    proof = OrderProof(project, search, threads)
    result, interrupted = _watched(project, search, proof.run, lambda: proof.cost, on_progress)
    return replace(result, method="exact", seed=seed), interrupted


def search_order(
    project: Project,
    seed: int,
    time_limit: float,
    on_progress: OnProgress | None = None,
    *,
    rounds: float = math.inf,
    settings: MemeticSettings | None = None,
) -> tuple[Result, bool]:
    """The best plan found on one core, and whether Ctrl-C cut the search short.

    It begins with the memetic method's plan for the listed order, under `settings`. Each of the
    `rounds` then takes twice the work of the last, until they no longer help. The schedule's
    project has the chosen order.
    """
    search = prepared(project, seed, time_limit, exact=False)

    def enough() -> bool:
        return search.stop.is_set() or time.monotonic() >= search.began + _LISTED * time_limit

    def work() -> None:
        if not search.only_line:
            listed = MemeticSearch(search.net, settings or MemeticSettings(), seed, enough)
            listed.run()
            search.offer(search.listed, search.candidate(listed.workshop, listed.best))
        search.run(rounds, _STALL)

    result, interrupted = _watched(
        project, search, work, lambda: search.best.plan.cost, on_progress
    )
    return replace(result, seed=seed), interrupted


def prepared(project: Project, seed: int, time_limit: float, *, exact: bool) -> OrderSearch:
    """The clock starts after compiling, so that this cannot use up the time limit."""
    search = OrderSearch(project, seed)
    if may_be_flow_line(search.net, search.pattern):
        _load_line_code()
    if not search.only_line:
        _load_annealing_code()
    if exact and not search.only_line:
        load_code_for(search.net)
        if can_enumerate(search.kinds):
            may_cost_less(search.net, 0.0)
    search.began = time.monotonic()
    search.deadline = search.began + time_limit
    return search


def _watched(
    project: Project,
    search: OrderSearch,
    work: Callable[[], None],
    cost: Callable[[], float],
    on_progress: OnProgress | None,
) -> tuple[Result, bool]:
    def report() -> None:
        if on_progress:
            seconds = time.monotonic() - search.began
            on_progress(Progress(seconds, cost(), min(search.bound, cost())))

    interrupted = watch_search(work, report, search.stop)
    seconds, (order, plan) = time.monotonic() - search.began, search.best
    schedule = schedule_solution(in_order(project, tuple((order + 1).tolist())), *plan[:3])
    history = (*search.history[:-1], search.history[-1]._replace(cost=schedule.cost))
    return Result(
        schedule,
        "memetic",
        "optimal" if search.proved else "feasible",
        schedule.cost if search.proved else min(search.bound, schedule.cost),
        seconds=seconds,
        generations=search.rounds,
        evaluations=search.evaluations,
        history=history,
    ), interrupted


@cache
def _load_line_code() -> None:
    search = _sample(None)
    assert search.only_line
    search.run(1)
    # The beam places no unit where it cannot improve on the order that it is given.
    list(BeamSearch(search.only_line, search.kinds, 1, 100.0).steps())


@cache
def _load_annealing_code() -> None:
    memetic.load_compiled_code()
    run_apart(lambda: _sample("reverse").run(1))


def _sample(units: Units) -> OrderSearch:
    """Two tasks, which are a flow line unless the second takes its `units` in another order."""
    first = Task("A", (Crew(1, (1, 3, 2)),))
    second = Task("B", (Crew(1, (3, 1, 2)),), after=(Link("A"),), units=units)
    return OrderSearch(Project((first, second), 3, due=0, tardiness_per_day=1), 0)
