"""Scheduling and optimising a project."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from rps.api.departures import tell_of_departures
from rps.api.simulation import check_simulation
from rps.engine.scheduling import schedule_plan
from rps.model.arguments import checked
from rps.model.errors import InputProblem, ProjectError, RpsError, RpsWarning
from rps.model.method import GIVEN_PLAN
from rps.model.project import Project
from rps.model.result import OnProgress, Result, TradeoffPoint
from rps.model.risk import DEFAULT_SAMPLES
from rps.model.schedule import Plan
from rps.model.settings import DEFAULT_TIME_LIMIT, MAX_SEED, GASettings, check_time_limit
from rps.model.validation import check_choice, check_whole
from rps.solvers.entry import Entry, Interrupted, Request
from rps.solvers.function_entry import FunctionEntry
from rps.solvers.registry import REGISTRY

DEFAULT_POINTS = 25


@checked
def schedule(project: Project, plan: Plan | None = None) -> Result:
    """Schedule a plan, with no search.

    Args:
        project: The project to schedule.
        plan: By default, the crews and continuity written in the project's tasks.

    Returns:
        The checked schedule, in a result whose `method` is "plan".

    Raises:
        RpsError: If the plan does not fit the project.

    Example:
        >>> import rps
        >>> walls = rps.Task("walls", (rps.Crew(size=4, days=6), rps.Crew(size=6, days=4)))
        >>> paint = rps.Task("paint", (rps.Crew(size=2, days=3),), after=(rps.Link("walls"),))
        >>> project = rps.Project((walls, paint), units=10)
        >>> rps.schedule(project, rps.Plan(crews=(2, 1), delays=("none", "full"))).duration
        43.0
    """
    tell_of_departures(found := schedule_plan(project, plan))
    return Result(found, GIVEN_PLAN)


@checked
def optimize(
    project: Project,
    method: str | Callable[..., Plan] = "exact",
    *,
    seed: int = 0,
    time_limit: float | None = None,
    ga: GASettings | None = None,
    threads: int = 2,
    on_progress: OnProgress | None = None,
    risk: bool = False,
    risk_samples: int = DEFAULT_SAMPLES,
    **settings: Any,
) -> Result:
    """Search for the cheapest plan.

    Args:
        project: The project to plan.
        method: A built-in method's name, such as "exact" or "gara2", or a function
            `(problem, seed, **settings)` that takes a `Problem` and returns a `Plan`.
        seed: Decides the run of a seeded method.
        time_limit: In seconds. By default 60 for "exact", for "memetic" and with `risk`, and
            else none. The best plan so far is then returned, as it is for those after Ctrl-C.
        ga: The settings of a genetic method.
        threads: For "exact", which uses at most two.
        on_progress: Called now and then with the `seconds`, `cost` and `lower_bound` so far.
        risk: Whether to seek the least mean cost under the project's `uncertainty`. The method
            then has a third of `time_limit`, 60 by default, for the plan to begin from. The
            `cost` in `on_progress` is the mean, and infinite until there is a plan. The result
            has `risk` and `deterministic`, and is never "optimal".
        risk_samples: The fresh samples from which the figures in `risk` then come.
        **settings: The function's other parameters. Bind one that has the name of a parameter
            above with `functools.partial`.

    Returns:
        The best plan found, scheduled and checked, and how the search went.

    Raises:
        RpsError: Before any work, if a setting is wrong, unknown or missing, or the method does
            not support the project. Also if a function of yours fails or returns a bad plan.

    Example:
        >>> import rps
        >>> project = rps.with_slack(rps.generate(6, 10), 20)
        >>> rps.optimize(project).status
        'optimal'
        >>> def same_crew(problem, crew):
        ...     tasks = len(problem.project.tasks)
        ...     return rps.Plan((crew,) * tasks, ("full",) * tasks)
        >>> rps.optimize(project, same_crew, crew=2).schedule.crews
        (2, 2, 2, 2, 2, 2)
    """
    entry = _entry(method)
    _refuse(check_whole(seed, ("seed",), 0, MAX_SEED))
    _check_limits(time_limit, threads)
    for key in settings:
        if not entry.takes(key):
            raise RpsError(entry.unknown(key))
    sections: dict[str, dict[str, Any]] = {
        "ga": vars(ga or GASettings()),
        "exact": {"time_limit": DEFAULT_TIME_LIMIT, "threads": threads},
        "method": settings,
    }

    def search(seconds: float | None, report: OnProgress | None) -> Result:
        chosen = sections[entry.method.section] | ({"time_limit": seconds} if seconds else {})
        return entry.run(Request(project, int(seed), chosen, report))

    try:
        if risk:
            from rps.solvers.mean_cost.solver import least_mean_cost

            check_simulation(project, risk_samples)
            seconds = time_limit or DEFAULT_TIME_LIMIT
            result = least_mean_cost(search, int(seed), seconds, int(risk_samples), on_progress)
        else:
            result = search(time_limit, on_progress)
    except Interrupted as stop:
        warnings.warn("interrupted: this is the best plan so far", RpsWarning, stacklevel=3)
        result = stop.result
    if project.status_date is not None:
        result = replace(result, forecast=schedule_plan(project))
    tell_of_departures(result.schedule)
    return result


@checked
def tradeoff(
    project: Project,
    *,
    points: int = DEFAULT_POINTS,
    time_limit: float | None = None,
    threads: int = 2,
    on_point: Callable[[int], None] = lambda done: None,
) -> tuple[TradeoffPoint, ...]:
    """Find the least crew cost at several durations, from the shortest plan to the cheapest.

    Args:
        project: The project to plan.
        points: The most plans to give.
        time_limit: In seconds for each point, 60 by default.
        threads: For the exact method, which uses at most two.
        on_point: Called with the number of points solved so far.

    Returns:
        The plans, each longer and cheaper than the one before.

    Raises:
        RpsError: If `points`, `time_limit` or `threads` is out of range, or the project has
            a free order of units that are not all alike.

    Example:
        >>> import rps
        >>> front = rps.tradeoff(rps.generate(6, 10), points=3)
        >>> front[0].duration < front[-1].duration and front[0].crew_cost > front[-1].crew_cost
        True
    """
    from rps.solvers.tradeoff import tradeoff_points

    _refuse(check_whole(points, ("points",), 2, 1_000))
    _check_limits(time_limit, threads)
    return tradeoff_points(project, points, time_limit or DEFAULT_TIME_LIMIT, threads, on_point)


def _entry(method: str | Callable[..., Plan]) -> Entry:
    if not callable(method):
        _refuse(check_choice(method, ("method",), tuple(REGISTRY)))
        return REGISTRY[method]
    function = method.func if isinstance(method, partial) else method
    name = getattr(function, "__name__", type(function).__name__)
    # So that its result does not pass for a built-in method's.
    taken = name in (*REGISTRY, GIVEN_PLAN)
    return FunctionEntry.of(f"{function.__module__}.{name}" if taken else name, method)


def _check_limits(time_limit: float | None, threads: int) -> None:
    if time_limit is not None:
        _refuse(check_time_limit(time_limit))
    _refuse(check_whole(threads, ("threads",), 1, 1_024))


def _refuse(problems: Iterable[InputProblem]) -> None:
    if problems := list(problems):
        raise ProjectError(problems)
