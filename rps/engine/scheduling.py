"""From a plan to a checked schedule."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rps.engine import kernel
from rps.engine.check import check_schedule
from rps.engine.network import Network, full_network, search_network
from rps.model.arrays import Floats, Ints
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.schedule import Plan, Schedule
from rps.model.task import Continuity
from rps.model.validation import check_number, check_plan


class Timing(NamedTuple):
    """One forward pass, in the network's order."""

    start: Floats
    finish: Floats
    delay: Floats
    idle: Floats
    duration: float


def forward_pass(
    network: Network, crews: Ints, allowed_idle: Floats, delay: Floats | None = None
) -> Timing:
    start, finish = np.empty((2, *network.breaks.shape))
    delay = np.zeros(len(crews)) if delay is None else delay.copy()
    idle = np.empty(len(crews))
    duration = kernel.forward(network, crews, delay, allowed_idle, start, finish, idle)
    return Timing(start, finish, delay, idle, duration)


def schedule_plan(project: Project, plan: Plan | None = None) -> Schedule:
    """The schedule of a plan, by default the one written in the project's tasks."""
    if plan is None:
        plan = Plan(
            tuple(task.crew for task in project.tasks),
            tuple(task.continuity for task in project.tasks),
        )
    network = full_network(project)
    return _schedule(project, network, *_plan_arrays(project, network, plan))


def price_plan(project: Project, network: Network, plan: Plan) -> tuple[float, float]:
    """The cost and duration of a plan, without the floats and the check of a whole schedule."""
    crews, allowed_idle, delay = _plan_arrays(project, network, plan)
    timing = forward_pass(network, crews, allowed_idle, delay)
    return sum(kernel.costs(network, crews, timing.idle, timing.duration)), timing.duration


def _plan_arrays(project: Project, network: Network, plan: Plan) -> tuple[Ints, Floats, Floats]:
    if problems := list(check_plan(project, plan.crews, plan.delays)):
        raise RpsError("\n".join(f"plan: {problem}" for problem in problems))
    delays = [plan.delays[i] for i in network.order]
    return (
        np.array(plan.crews, np.int64)[network.order] - 1,
        np.array([0.0 if delay == "full" else math.inf for delay in delays]),
        np.array([0.0 if isinstance(delay, str) else delay for delay in delays], float),
    )


def schedule_solution(project: Project, crews: Ints, allowed_idle: Floats) -> Schedule:
    """The schedule of a solver's crews and allowed idle days, given in the network's order."""
    return _schedule(project, full_network(project), crews, allowed_idle, None)


def _schedule(
    project: Project, network: Network, crews: Ints, allowed_idle: Floats, delay: Floats | None
) -> Schedule:
    timing = forward_pass(network, crews, allowed_idle, delay)
    total_float = kernel.latest_starts(network, crews, timing.duration) - timing.start
    total_float[total_float < 1e-9 + 1e-13 * timing.duration] = 0.0
    tardiness, idle, work, overhead = kernel.costs(network, crews, timing.idle, timing.duration)
    back = np.argsort(network.order)
    schedule = Schedule(
        project=project,
        crews=tuple((crews[back] + 1).tolist()),
        delays=tuple(timing.delay[back].tolist()),
        task_idle_days=tuple(timing.idle[back].tolist()),
        start=timing.start[back],
        finish=timing.finish[back],
        total_float=total_float[back],
        duration=timing.duration,
        tardiness_cost=tardiness,
        idle_cost=idle,
        work_cost=work,
        overhead_cost=overhead,
    )
    check_schedule(schedule)
    return schedule


def planned_project(schedule: Schedule) -> Project:
    """The project with the schedule's plan written into its tasks, to be edited for a what-if."""
    project = schedule.project
    delays: tuple[Continuity, ...] = tuple(delay or "none" for delay in schedule.delays)
    # "full" keeps a crew busy through later edits, but cannot say a delay longer than needed.
    named = tuple(
        "full" if delay != "none" and not idle else delay
        for delay, idle in zip(delays, schedule.task_idle_days, strict=True)
    )
    if schedule_plan(project, Plan(schedule.crews, named)).delays == schedule.delays:
        delays = named
    tasks = zip(project.tasks, schedule.crews, delays, strict=True)
    return replace(project, tasks=tuple(replace(t, crew=c, continuity=d) for t, c, d in tasks))


def fastest_crews(network: Network) -> Ints:
    """For each task, the first of the crews that need the fewest days in all."""
    by_task = np.split(network.days @ network.repeat, network.first_crew[1:-1])
    return np.array([np.argmin(days) for days in by_task], np.int64)


def crash_duration(project: Project) -> float:
    """The duration with every task's fastest crew and no delays but `must_be_continuous`."""
    network = search_network(project)
    return forward_pass(network, fastest_crews(network), np.full(len(project.tasks), np.inf))[-1]


def with_slack(project: Project, percent: float) -> Project:
    """The project, due `percent` after its crash duration, to the nearest day with halves down."""
    for problem in check_number(percent, ("slack",), -100, 100_000):
        raise RpsError(str(problem))
    # Decimal fractions keep 121 x 1.5 an exact half.
    days = Fraction(f"{crash_duration(project):.9f}") * (1 + Fraction(str(percent)) / 100)
    return replace(project, due=float(math.ceil(days - Fraction(1, 2))))
