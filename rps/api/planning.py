"""Loading, scheduling and optimising a project."""

import warnings
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

from rps.engine.scheduling import schedule_plan, with_slack
from rps.io.projects.formats import read_project, write_project
from rps.model.errors import InputProblem, ProjectError, RpsError, RpsWarning
from rps.model.project import Project
from rps.model.result import OnProgress, Result, TradeoffPoint
from rps.model.schedule import Plan
from rps.model.settings import DEFAULT_TIME_LIMIT, MAX_SEED, GASettings, check_time_limit
from rps.model.validation import check_choice, check_whole
from rps.solvers.entry import Interrupted, Request
from rps.solvers.registry import REGISTRY

DEFAULT_POINTS = 25


def load(
    path: str | Path,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    slack: float | None = None,
    tardiness: float | None = None,
) -> Project:
    """Read a project file. The keywords replace the file's own values.

    `slack` sets the due date to that percentage over the duration with the fastest crews.
    """
    if due is not None and slack is not None:
        raise RpsError("give either a due date or a slack, not both")
    project = read_project(path, units=units, due=due, tardiness=tardiness)
    return project if slack is None else with_slack(project, slack)


def save(project: Project, path: str | Path) -> None:
    """Write a project as YAML, JSON, CSV, TSV or XLSX, by the path's ending."""
    write_project(project, Path(path))


def schedule(project: Project, plan: Plan | None = None) -> Result:
    """Schedule a plan, by default the crews and continuity written in the project's tasks."""
    return Result(schedule_plan(project, plan), "plan")


def optimize(
    project: Project,
    method: str = "exact",
    *,
    seed: int = 0,
    time_limit: float | None = None,
    ga: GASettings | None = None,
    threads: int = 2,
    on_progress: OnProgress | None = None,
) -> Result:
    """Search for the cheapest plan with exact, cpma, gsa, gara1 or gara2.

    `exact` stops after `time_limit` seconds, 60 by default, or at Ctrl-C, and returns its best
    plan. It uses at most two `threads`. `seed` and `ga` are for the other methods.
    """
    _refuse(check_choice(method, ("method",), tuple(REGISTRY)))
    _refuse(check_whole(seed, ("seed",), 0, MAX_SEED))
    _check_limits(time_limit, threads)
    entry = REGISTRY[method]
    sections: dict[str, dict[str, Any]] = {
        "ga": vars(ga or GASettings()),
        "exact": {"time_limit": DEFAULT_TIME_LIMIT, "threads": threads},
        "method": {},
    }
    chosen = sections[entry.method.section] | ({"time_limit": time_limit} if time_limit else {})
    try:
        return entry.run(Request(project, int(seed), chosen, on_progress))
    except Interrupted as stop:
        warnings.warn("interrupted: this is the best plan so far", RpsWarning, stacklevel=2)
        return stop.result


def tradeoff(
    project: Project,
    *,
    points: int = DEFAULT_POINTS,
    time_limit: float | None = None,
    threads: int = 2,
    on_point: Callable[[int], None] = lambda done: None,
) -> tuple[TradeoffPoint, ...]:
    """The least crew cost at up to `points` durations, from the shortest plan to the cheapest.

    `time_limit` is for each point. `on_point` is told how many have been solved.
    """
    from rps.solvers.tradeoff import tradeoff_points

    _refuse(check_whole(points, ("points",), 2, 1_000))
    _check_limits(time_limit, threads)
    return tradeoff_points(project, points, time_limit or DEFAULT_TIME_LIMIT, threads, on_point)


def _check_limits(time_limit: float | None, threads: int) -> None:
    if time_limit is not None:
        _refuse(check_time_limit(time_limit))
    _refuse(check_whole(threads, ("threads",), 1, 1_024))


def _refuse(problems: Iterable[InputProblem]) -> None:
    if problems := list(problems):
        raise ProjectError(problems)
