"""A plan, and the schedule that the recurrence makes of it."""

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from rps.model.arrays import Floats, Mask
from rps.model.project import Project
from rps.model.routes import ordered_units
from rps.model.sequence import Handover, sequence_of
from rps.model.task import Delays
from rps.model.tolerance import TOLERANCE


@dataclass(frozen=True)
class Plan:
    """The choices that make a schedule. A plan is checked when it is priced or scheduled.

    Attributes:
        crews: For each task in the project's order, which of its `crews` works, from 1.
        delays: For each task, the days by which its first unit is held back, or "none", or "full"
            for as many as spare the crew all waiting. Where several crews share a task, a tuple
            gives one to each.
        unit_order: Every unit, from 1, in the order chosen for a project whose `unit_order` is
            "free".
        sequence: The links that keep the limits of `resources`. Without any, the priority rule
            makes them.
    """

    crews: tuple[int, ...]
    delays: tuple[Delays, ...]
    _: KW_ONLY
    unit_order: tuple[int, ...] | None = None
    sequence: tuple[Handover, ...] = ()


class Route(NamedTuple):
    """The way of one working crew."""

    units: tuple[int, ...]
    """From 1, in the order worked."""
    delay: float
    idle_days: float


@dataclass(frozen=True, eq=False)
class Schedule:
    """The times and costs that a plan gives, as a `Result` holds them.

    Times are in working days from the project's start. Tuples have an item for each task. Arrays
    are read-only, with a row for each task and a column for each unit.

    Attributes:
        project: The project that was scheduled.
        crews: Which of each task's `crews` works, from 1.
        delays: The days by which each task's first crew is held back.
        task_idle_days: The days that each task's crews wait between units.
        start: When each activity starts.
        finish: When each activity finishes. A skipped one finishes when it starts.
        total_float: The days by which each activity can slip without lengthening the project.
        duration: When the last activity finishes.
        tardiness_cost: The price of missing the due dates of the project and of its tasks.
        idle_cost: The wages for the days that crews wait.
        work_cost: The wages for the days worked, or 0 unless the objective is "total".
        overhead_cost: The site's overhead, or 0 unless the objective is "total".
        fixed_cost: The sum of the working crews' fixed costs.
        routes: For each task, the `units`, `delay` and `idle_days` of each crew that works.
    """

    project: Project
    crews: tuple[int, ...]
    delays: tuple[float, ...]
    task_idle_days: tuple[float, ...]
    start: Floats
    finish: Floats
    total_float: Floats
    duration: float
    tardiness_cost: float
    idle_cost: float
    work_cost: float
    overhead_cost: float
    _: KW_ONLY
    fixed_cost: float = 0.0
    routes: tuple[tuple[Route, ...], ...] = ()

    def __post_init__(self) -> None:
        for times in (self.start, self.finish, self.total_float):
            times.setflags(write=False)
        if not self.routes:
            worked = (tuple((row.nonzero()[0] + 1).tolist()) for row in self.worked)
            alone = map(Route, worked, self.delays, self.task_idle_days)
            object.__setattr__(self, "routes", tuple((r,) if r.units else () for r in alone))

    @property
    def cost(self) -> float:
        """The sum of the tardiness, idle, work, overhead and fixed costs."""
        by_day = self.tardiness_cost + self.idle_cost + self.work_cost + self.overhead_cost
        return by_day + self.fixed_cost

    @property
    def idle_days(self) -> float:
        """The days that all crews wait between units."""
        return sum(self.task_idle_days)

    @property
    def days_late(self) -> float:
        """The working days past the project's due date, or 0."""
        due = self.project.due_day
        return 0.0 if due is None or self.duration - due < TOLERANCE else self.duration - due

    @property
    def worked(self) -> Mask:
        """False for skipped activities."""
        return self.finish > self.start

    @property
    def critical(self) -> Mask:
        """True for activities with no total float."""
        return self.total_float < TOLERANCE

    @property
    def unit_order(self) -> tuple[int, ...]:
        """The order in which the units are built. The arrays' columns stay in the listed order.

        Returns:
            Every unit, from 1.
        """
        return tuple((ordered_units(self.project.unit_order, self.project.units) + 1).tolist())

    @property
    def plan(self) -> Plan:
        """The plan that gives this schedule, with every delay as a number."""
        delays = (
            tuple(route.delay for route in routes) if len(routes) > 1 else first
            for routes, first in zip(self.routes, self.delays, strict=True)
        )
        order = self.unit_order if isinstance(self.project.unit_order, tuple) else None
        return Plan(self.crews, tuple(delays), unit_order=order, sequence=sequence_of(self.project))
