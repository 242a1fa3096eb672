"""Simulating a plan under uncertainty."""

from collections.abc import Callable
from dataclasses import replace

from rps.api.departures import tell_of_departures
from rps.engine.scheduling import schedule_plan
from rps.model.arguments import checked
from rps.model.checks import check_whole
from rps.model.errors import ProjectError, RpsError
from rps.model.project import Project
from rps.model.result import Result
from rps.model.risk import DEFAULT_SAMPLES, MAX_SAMPLES, MIN_SAMPLES, Risk
from rps.model.schedule import Plan, Schedule
from rps.model.settings import MAX_SEED
from rps.model.uncertainty import Uncertainty

_NO_UNCERTAINTY = (
    "has no uncertainty, so there is nothing to simulate. If days may run from 15% under to 40% "
    "over, add 'uncertainty: {low: 0.85, high: 1.4}' to the project or to a task. In a spreadsheet "
    "that is a setting or a column 'uncertainty' with '0.85 to 1.4', and on the command line "
    "--uncertainty 0.85,1.4"
)


@checked
def risk(
    project: Project | Result | Schedule,
    plan: Plan | Result | Schedule | None = None,
    *,
    uncertainty: Uncertainty | tuple[float, ...] | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    on_samples: Callable[[int], None] = lambda done: None,
) -> Risk:
    """Simulate a plan whose activities take more or fewer days than planned.

    Each crew arrives on its planned first start and is paid from then. Every activity starts as
    soon as its links and its crew allow.

    Args:
        project: A project, or a result or a schedule, which brings its own project and plan.
        plan: A plan, or a result or a schedule that has one. By default it is the plan of
            `project`: for a `Project`, the crews and continuity written in its tasks.
        uncertainty: Replaces the project's, as `(low, high)` or `(low, high, correlation)`. Tasks
            that have their own keep it.
        samples: How many times to simulate the project. Four times as many halve the errors.
        seed: Decides the samples. Plans of one project meet the same samples under one seed.
        on_samples: Called now and then with the number of samples done.

    Returns:
        The chances of meeting the due dates, the spread of the duration and the cost, and the
        tasks that drive the finish.

    Raises:
        RpsError: If neither the project nor any task has an uncertainty, if the plan does not
            fit the project, or if a setting is out of range.

    Example:
        >>> import rps
        >>> dig = rps.Task("DIG", [rps.Crew(size=4, days=100)])
        >>> found = rps.risk(rps.Project([dig], units=1, due=100), uncertainty=(0.8, 1.25))
        >>> round(found.on_time, 1), round(found.on_time.error, 3), round(found.duration.p95)
        (0.4, 0.005, 117)
    """
    from rps.analysis.simulation.simulate import simulate

    if isinstance(project, Result | Schedule):
        own = project.schedule if isinstance(project, Result) else project
        project, plan = own.project, own if plan is None else plan
    if isinstance(plan, Result | Schedule):
        plan = (plan.schedule if isinstance(plan, Result) else plan).plan
    if problems := list(check_whole(seed, ("seed",), 0, MAX_SEED)):
        raise ProjectError(problems)
    if uncertainty is not None:
        project = replace(project, uncertainty=uncertainty)  # type: ignore[arg-type]
    check_simulation(project, samples)
    tell_of_departures(schedule := schedule_plan(project, plan))
    return simulate(schedule, int(samples), int(seed), on_samples)


def check_simulation(project: Project, samples: object, subject: str = "the project") -> None:
    if problems := list(check_whole(samples, ("samples",), MIN_SAMPLES, MAX_SAMPLES)):
        raise ProjectError(problems)
    if not (project.uncertainty or any(task.uncertainty for task in project.tasks)):
        raise RpsError(f"{subject} {_NO_UNCERTAINTY}")
