"""One run of a method that is a function of a `Problem`."""

import reprlib
import warnings
from collections.abc import Callable
from functools import cache

from rps.analysis.generator import generate
from rps.engine.scheduling import schedule_plan
from rps.model.errors import RpsError, RpsWarning, cause_of
from rps.model.project import Project
from rps.model.result import Improvement, OnProgress, Progress, Result
from rps.model.schedule import Plan, Schedule
from rps.model.tolerance import reaches
from rps.solvers.problem import Problem, plain_plan
from rps.solvers.user_code.calling import blamed_on, global_seed


class _TimeIsUp(BaseException):
    """No `Exception`, so that a method's own handlers let it pass."""


def run_function(
    project: Project,
    name: str,
    search: Callable[[Problem], object],
    seed: int | None,
    time_limit: float | None,
    on_progress: OnProgress | None,
) -> Result:
    """The result is the plan that `search` returns or, once time is up, the best that it priced."""

    def watch(now: Progress) -> None:
        if on_progress:
            on_progress(now)
        if time_limit is not None and now.seconds >= time_limit:
            raise _TimeIsUp

    _load_compiled_code()
    problem = Problem(project, watch if on_progress or time_limit else None)
    try:
        with global_seed(seed or 0), blamed_on(name):
            returned = search(problem)
    except _TimeIsUp:
        returned = problem.best
    end = problem.generations, problem.evaluations, problem.seconds
    schedule = _schedule(project, name, returned)
    if problem.history and not reaches(schedule.cost, problem.history[-1].cost):
        message = f"{name} returned a dearer plan than the best that it priced, problem.best"
        warnings.warn(message, RpsWarning, stacklevel=1)
    return Result(
        schedule,
        name,
        seed=seed,
        seconds=end[2],
        generations=problem.generations,
        evaluations=problem.evaluations,
        history=_ending_at(problem.history, Improvement(*end, schedule.cost)),
    )


def _schedule(project: Project, name: str, returned: object) -> Schedule:
    if not isinstance(returned, Plan):
        raise RpsError(
            f"{name} returned {' '.join(reprlib.repr(returned).split())}, which is no rps.Plan; "
            "problem.best and problem.plan(genes) give one"
        )
    try:
        return schedule_plan(project, plain_plan(returned))
    except RpsError as error:
        cause = cause_of(error).removeprefix("plan: ")
        raise RpsError(f"{name} returned a bad plan: {cause}") from error


def _ending_at(history: tuple[Improvement, ...], end: Improvement) -> tuple[Improvement, ...]:
    """A curve ends at the result's cost, and so takes no credit for a plan that was thrown away."""
    for count, point in enumerate(history):
        if reaches(point.cost, end.cost):
            return *history[:count], point._replace(cost=end.cost)
    return *history, end


@cache
def _load_compiled_code() -> None:
    """Before the clock starts, so that a process's first run is timed and limited as others are."""
    problem = Problem(generate(4, 1))
    problem.cost(problem.sizes - 1)
    problem.cost(problem.best)
