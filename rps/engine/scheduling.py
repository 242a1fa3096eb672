"""From a plan to a checked schedule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import cast

import numpy as np

from rps.engine import kernel
from rps.engine.check import check_schedule
from rps.engine.expansion import full_network, search_network
from rps.engine.levelling.resources import resources_of
from rps.engine.levelling.within_limits import by_sequence, looped_tasks, within_limits
from rps.engine.network import Network, days_on_site
from rps.engine.past import Past
from rps.engine.timing import Timed, Timing, crew_timing, forward_pass
from rps.engine.under_way import before_progress
from rps.model.arguments import checked
from rps.model.arrays import Floats, Ints, Mask
from rps.model.checks import InputProblems
from rps.model.demands import check_fit
from rps.model.errors import ProjectError, RpsError, listed
from rps.model.project import Project
from rps.model.routes import ordered_units
from rps.model.schedule import Plan, Route, Schedule
from rps.model.sequence import check_sequence, sequence_of
from rps.model.task import Continuity, Delays, with_plan
from rps.model.validation import check_number, check_plan

__all__ = [
    "Timing",
    "crash_duration",
    "fastest_crews",
    "forward_pass",
    "in_order",
    "planned_project",
    "price_plan",
    "schedule_plan",
    "schedule_solution",
    "with_slack",
]


def schedule_plan(project: Project, plan: Plan | None = None) -> Schedule:
    """The schedule of a plan, by default the one written in the project's tasks."""
    if plan is None:
        plan = Plan(
            tuple(task.crew for task in project.tasks),
            tuple(task.continuity for task in project.tasks),
            sequence=sequence_of(project),
        )
    else:
        _refuse(check_sequence(project, plan.sequence))
    return _schedule(*_timed(project, plan))


def in_order(project: Project, order: Sequence[int] | None) -> Project:
    """The project with a plan's order of units, if it has one, in place of "free"."""
    if order is None or (isinstance(order, tuple) and order == project.unit_order):
        return project
    try:
        ordered = replace(project, unit_order=cast(tuple[int, ...], order))
    except ProjectError as error:
        raise RpsError("\n".join(f"plan: {problem}" for problem in error.problems)) from None
    old, new = (ordered_units(p.unit_order, p.units) for p in (project, ordered))
    if project.unit_order != "free" and not np.array_equal(old, new):
        raise RpsError("plan: unit_order: differs from the project's, which is not 'free'")
    return ordered


def price_plan(project: Project, network: Network, plan: Plan) -> tuple[float, float]:
    """The cost and duration of a plan, without the floats and the check of a whole schedule."""
    _refuse(check_sequence(project, plan.sequence))
    timing = _timed(project, plan, network).timing
    return timing.cost, timing.duration


def schedule_solution(
    project: Project, choice: Ints, allowed_idle: Floats, hold: Floats | float = 0.0
) -> Schedule:
    """The schedule of a solver's options and timing, given in the network's order."""
    network = full_network(project)
    return _schedule(project, network, choice, forward_pass(network, choice, allowed_idle, 0, hold))


def _refuse(problems: InputProblems) -> None:
    if lines := [f"plan: {problem}" for problem in problems]:
        raise RpsError(listed(lines))


def _timed(project: Project, plan: Plan, network: Network | None = None) -> Timed:
    """A `network` of the project is used if the plan adds nothing to it."""
    _refuse(check_plan(project, plan.crews, plan.delays))
    ordered = in_order(project, plan.unit_order)
    if project.resources:
        _refuse(check_fit(project.tasks, plan.crews, project.resources, project.units))
        return within_limits(ordered, plan)
    if network is None or ordered is not project:
        network = full_network(ordered)
    choice, allowed_idle, delay = crew_timing(network, plan)
    return Timed(ordered, network, choice, forward_pass(network, choice, allowed_idle, delay))


def _schedule(project: Project, network: Network, choice: Ints, timing: Timing) -> Schedule:
    total_float = kernel.latest_starts(network, choice, timing.duration) - timing.start
    total_float[total_float < 1e-9 + 1e-13 * timing.duration] = 0.0
    back, first_crew = np.argsort(network.order), network.first_crew[:-1]
    routes = list(_routes(network, choice, timing))
    idle_days, idle_cost = np.add.reduceat(timing.idle, first_crew), 0.0
    for i in np.flatnonzero(network.started.any(axis=1)).tolist():
        past = Past(project, project.tasks[network.order[i]])
        routes[i] = past.joined(routes[i], choice[i])
        idle_days[i] = sum(route.idle_days for route in routes[i])
        idle_cost += past.idle_cost(choice[i])
    work_cost = timing.work_cost - idle_cost if project.objective == "total" else 0.0
    schedule = Schedule(
        project=project,
        crews=tuple((choice[back] + 1).tolist()),
        delays=tuple(timing.delay[first_crew][back].tolist()),
        task_idle_days=tuple(idle_days[back].tolist()),
        start=timing.start[back],
        finish=timing.finish[back],
        total_float=total_float[back],
        duration=timing.duration,
        tardiness_cost=timing.tardiness_cost,
        idle_cost=max(0.0, timing.idle_cost + idle_cost),
        work_cost=work_cost,
        overhead_cost=timing.overhead_cost,
        fixed_cost=timing.fixed_cost,
        routes=tuple(routes[i] for i in back),
    )
    check_schedule(schedule)
    return schedule


def _routes(network: Network, choice: Ints, timing: Timing) -> Iterator[tuple[Route, ...]]:
    shared: dict[bytes, tuple[int, ...]] = {}  # Most tasks take the same units.
    delay, idle = timing.delay.tolist(), timing.idle.tolist()
    for i, option in enumerate(network.first_option[:-1] + choice):
        routes = []
        for crew, columns in enumerate(network.routes(i, option), network.first_crew[i]):
            if (key := columns.tobytes()) not in shared:
                shared[key] = tuple((columns + 1).tolist())
            routes.append(Route(shared[key], delay[crew], idle[crew]))
        yield tuple(routes)


def planned_project(schedule: Schedule) -> Project:
    """The project with the schedule's plan written into its tasks, to be edited for a what-if."""
    project, looped = schedule.project, looped_tasks(schedule.project)

    def delays(task: int, *, named: bool) -> Delays:
        routes = schedule.routes[task] or (Route((), schedule.delays[task], 0.0),)
        named &= project.tasks[task].id not in looped
        each: tuple[Continuity, ...] = tuple(
            "none" if not route.delay else "full" if named and not route.idle_days else route.delay
            for route in routes
        )
        return each if len(set(each)) > 1 else each[0]

    # "full" keeps a crew busy through later edits, but cannot say a delay longer than needed.
    each = range(len(project.tasks))
    plan = replace(schedule.plan, delays=tuple(delays(i, named=True) for i in each))
    timed = (by_sequence if plan.sequence else _timed)(project, plan)
    if not timed or _schedule(*timed).plan != schedule.plan:
        plan = replace(plan, delays=tuple(delays(i, named=False) for i in each))
    tasks = zip(project.tasks, plan.crews, plan.delays, strict=True)
    return replace(project, tasks=tuple(with_plan(t, c, d) for t, c, d in tasks))


def fastest_crews(network: Network, allowed: Mask | bool = True) -> Ints:
    """For each task, the first of the options whose busiest crew needs the fewest days."""
    by_task = np.split(np.where(allowed, days_on_site(network), np.inf), network.first_option[1:-1])
    return np.array([np.argmin(days) for days in by_task], np.int64)


def crash_duration(project: Project) -> float:
    """The duration with every task's fastest crew and no delays but `must_be_continuous`.

    Limits are kept by the priority rule, with the fastest crews that fit them.
    """
    network = search_network(project)
    if project.resources:
        crews = fastest_crews(network, resources_of(project, network).fits)[network.order.argsort()]
        plan = Plan(tuple((crews + 1).tolist()), (0.0,) * len(crews))
        return _timed(project, plan).timing.duration
    return forward_pass(network, fastest_crews(network), math.inf).duration


@checked
def with_slack(project: Project, percent: float) -> Project:
    """Set a project's due date from the duration with every task's fastest crews.

    Progress is left out of that duration, so the due date stays put from week to week.

    Args:
        project: The project, whose own due date is replaced.
        percent: How much longer than that duration it may take.

    Returns:
        A copy that is due on the nearest whole day, with halves rounded down.

    Raises:
        RpsError: If `percent` is not a number from -100 to 100,000.

    Example:
        >>> import rps
        >>> walls = rps.Task("WALL", (rps.Crew(size=4, days=5),))
        >>> rps.with_slack(rps.Project((walls,), units=10), 20).due
        60.0
    """
    for problem in check_number(percent, ("slack",), -100, 100_000):
        raise RpsError(str(problem))
    # Decimal fractions keep 121 x 1.5 an exact half.
    shortest = crash_duration(before_progress(project))
    days = Fraction(f"{shortest:.9f}") * (1 + Fraction(str(percent)) / 100)
    return replace(project, due=float(math.ceil(days - Fraction(1, 2))))
