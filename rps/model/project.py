"""The project: the one validated problem that every solver takes."""

from dataclasses import KW_ONLY, dataclass
from datetime import date
from functools import cached_property
from typing import Literal

from rps.model.calendar import Calendar
from rps.model.errors import ProjectError
from rps.model.graph import task_groups
from rps.model.task import Task
from rps.model.validation import find_problems

Objective = Literal["penalties", "total"]


@dataclass(frozen=True)
class Project:
    """Tasks repeated over `units` units. Raises `RpsError`, listing every problem, if invalid."""

    tasks: tuple[Task, ...]
    units: int
    _: KW_ONLY
    name: str = ""
    unit_names: tuple[str, ...] = ()
    due: float | date | None = None
    tardiness_per_day: float = 0.0
    objective: Objective = "penalties"
    overhead_per_day: float = 0.0
    calendar: Calendar | None = None

    def __post_init__(self) -> None:
        if problems := list(find_problems(self)):
            raise ProjectError(problems)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each task's position in `tasks`, by id."""
        return {task.id: i for i, task in enumerate(self.tasks)}

    @cached_property
    def order(self) -> tuple[int, ...]:
        """Positions in `tasks`, predecessors first. The tasks of a loop stand together."""
        return tuple(self.index[task.id] for group in task_groups(self.tasks) for task in group)

    @property
    def due_day(self) -> float | None:
        """The due date in working days. Work may go on through a due date's evening."""
        if isinstance(self.due, date):
            assert self.calendar is not None
            return float(self.calendar.days_through(self.due))
        return None if self.due is None else float(self.due)

    def earliest_days(self, task: Task) -> dict[int, float]:
        """A task's `not_before` in working days, by unit from 1."""
        days = {}
        for unit, day in task.not_before.items():
            if isinstance(day, date):
                assert self.calendar is not None
                day = self.calendar.days_before(day)
            days[unit] = float(day)
        return days

    def due_days(self, task: Task) -> dict[int, float]:
        """A task's `due` in working days, by unit from 1."""
        days = {}
        for unit, day in task.due.items():
            if isinstance(day, date):
                assert self.calendar is not None
                day = self.calendar.days_through(day)
            days[unit] = float(day)
        return days

    def unit_name(self, unit: int) -> str:
        """The name of a unit, counted from 1."""
        return self.unit_names[unit - 1] if self.unit_names else str(unit)
