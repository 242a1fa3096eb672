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
    """For each task in the project's order, a crew (from 1) and "none", "full" or a delay."""

    crews: tuple[int, ...]
    delays: tuple[Delays, ...]
    _: KW_ONLY
    unit_order: tuple[int, ...] | None = None
    """Every unit, from 1, in the order chosen for a project whose `unit_order` is "free"."""
    sequence: tuple[Handover, ...] = ()
    """The links that keep the limits of `resources`. Without any, the priority rule makes them."""


class Route(NamedTuple):
    """The way of one working crew."""

    units: tuple[int, ...]
    """From 1, in the order worked."""
    delay: float
    idle_days: float


@dataclass(frozen=True, eq=False)
class Schedule:
    """Times in working days. Arrays are read-only, with a row a task and a column a unit."""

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
    """Wages for the days worked. Like `overhead_cost`, 0 unless the objective is "total"."""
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
        by_day = self.tardiness_cost + self.idle_cost + self.work_cost + self.overhead_cost
        return by_day + self.fixed_cost

    @property
    def idle_days(self) -> float:
        return sum(self.task_idle_days)

    @property
    def days_late(self) -> float:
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
        delays = (
            tuple(route.delay for route in routes) if len(routes) > 1 else first
            for routes, first in zip(self.routes, self.delays, strict=True)
        )
        order = self.unit_order if isinstance(self.project.unit_order, tuple) else None
        return Plan(self.crews, tuple(delays), unit_order=order, sequence=sequence_of(self.project))
