"""A plan, and the schedule that the recurrence makes of it."""

from dataclasses import dataclass

from rps.model.arrays import Floats, Mask
from rps.model.project import Project
from rps.model.task import Continuity
from rps.model.tolerance import TOLERANCE


@dataclass(frozen=True)
class Plan:
    """For each task in the project's order, a crew (from 1) and "none", "full" or a delay."""

    crews: tuple[int, ...]
    delays: tuple[Continuity, ...]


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

    def __post_init__(self) -> None:
        for times in (self.start, self.finish, self.total_float):
            times.setflags(write=False)

    @property
    def cost(self) -> float:
        return self.tardiness_cost + self.idle_cost + self.work_cost + self.overhead_cost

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
    def plan(self) -> Plan:
        return Plan(self.crews, self.delays)
