"""The project: the one validated problem that every solver takes."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal, get_args

from rps.model import limits
from rps.model.amounts import Amounts
from rps.model.calendar import Calendar, working_day
from rps.model.checks import check_whole
from rps.model.declaration import Record, declare, normalise
from rps.model.errors import ProjectError
from rps.model.frozen_map import EMPTY, FrozenMap
from rps.model.graph import task_groups
from rps.model.outline import OutlineRow
from rps.model.routes import Order
from rps.model.shapes import Choice, Day, ListOf, Measure, Number, Text, as_tuple
from rps.model.task import TARDINESS_WORDS, Task, lone_values
from rps.model.uncertainty import UNCERTAINTY_WORDS, Spread, Uncertainty
from rps.model.unit_shapes import UnitCount, WholeOrder
from rps.model.validation import find_problems

Objective = Literal["penalties", "total"]
Pace = Literal["planned", "observed"]

_TASKS = ListOf(Record(Task))


@dataclass(frozen=True)
class Project:
    """Tasks that are repeated over units, such as the floors of a tower.

    A project cannot be changed. `dataclasses.replace` makes another, and checks it again.

    Attributes:
        tasks: The tasks, in any order.
        units: How many units there are. A list of names sets `unit_names` too.
        name: What reports call the project.
        unit_names: A name for each unit, or none.
        unit_order: The order in which the units are built: None for as listed, a list of them
            all, or "free" to let `optimize` choose.
        due: The working day or, with a calendar, the date by which to finish.
        tardiness_per_day: The cost of each working day after `due`.
        objective: "penalties" counts lateness, idle crews and fixed costs. "total" adds the
            wages for work, and the overhead.
        overhead_per_day: The cost of each day of the project, for the objective "total".
        resources: The most of each shared resource that the tasks may use at any moment.
            "workers" counts the size of every crew at work.
        uncertainty: How far the days of every task without its own may stray, for `risk`.
        status_date: The working day or the date, at its morning, up to which the tasks' `actual`
            dates tell what has happened. Nothing else starts before it.
        pace: "observed" forecasts each task at the pace that its started units have shown.
        calendar: What turns working days into dates.
        outline: The rows of the programme that the project was imported from, if it was.

    Raises:
        RpsError: If anything in it is invalid. The message lists every problem.

    Example:
        >>> import rps
        >>> columns = rps.Task("COL", [rps.Crew(8, 4)], after=[rps.Link("SLAB", units_ahead=-1)])
        >>> slab = rps.Task("SLAB", [rps.Crew(12, 6)], after=["COL"], due={"Roof": 30})
        >>> tower = rps.Project([columns, slab], units=["L1", "L2", "Roof"])
        >>> tower.units, tower.tasks[1].due
        (3, {3: 30})
    """

    tasks: tuple[Task, ...] = field(
        metadata=declare(_TASKS, "the work that is repeated.", follows="calendar")
    )
    units: int = field(
        metadata=declare(
            UnitCount(Measure.UNITS, 1, limits.MAX_UNITS),
            "floors or sections or houses. Give a count or their names in order.",
            "units, unit names, number of units, floors, sections, houses",
            follows="name",
        )
    )
    _: KW_ONLY
    name: str = field(
        default="",
        metadata=declare(
            Text(may_be_blank=True),
            "what reports call the project.",
            "name, project, project name, title",
            shown=True,
        ),
    )
    unit_names: tuple[str, ...] = field(
        default=(), metadata=declare(ListOf(Text()), "given as the units.", in_files=False)
    )
    unit_order: Order = field(
        default=None,
        metadata=declare(
            WholeOrder(),
            "free lets rps optimize choose the order of the units. Or list them all in order.",
            "unit order, order of units, build order",
        ),
    )
    due: float | date | None = field(
        default=None,
        metadata=declare(
            Day(is_deadline=True),
            "a date or a number of working days.",
            "due, due date, deadline",
            shown=True,
        ),
    )
    tardiness_per_day: float = field(
        default=0.0,
        metadata=declare(
            Number(Measure.MONEY_A_DAY),
            "the cost of each working day after the due date.",
            TARDINESS_WORDS,
            shown=True,
        ),
    )
    objective: Objective = field(
        default="penalties",
        metadata=declare(
            Choice(get_args(Objective)),
            "penalties counts lateness and idle crews. total counts work and overhead too.",
        ),
    )
    overhead_per_day: float = field(
        default=0.0,
        metadata=declare(
            Number(Measure.MONEY_A_DAY),
            "the cost of each day on site. It needs the objective total.",
            "overhead per day, overhead, overheads, indirect cost",
        ),
    )
    resources: Mapping[str, float] = field(
        default=EMPTY,
        metadata=declare(
            Amounts(),
            "the limits at any moment as in 'crane: 1'. The name workers caps all crews' sizes.",
            "resources, resource limits",
        ),
    )
    uncertainty: Uncertainty | None = field(
        default=None,
        metadata=declare(
            Spread(),
            "for rps risk. With '0.85 to 1.4' the days run from 15% under to 40% over.",
            UNCERTAINTY_WORDS,
        ),
    )
    status_date: float | date | None = field(
        default=None,
        metadata=declare(
            Day(),
            "the date or working day up to which progress is known. Work goes on from then.",
            "status date, data date",
        ),
    )
    pace: Pace = field(
        default="planned",
        metadata=declare(
            Choice(get_args(Pace)),
            "observed forecasts each task at the pace that it has shown so far.",
            "pace, forecast pace",
        ),
    )
    calendar: Calendar | None = field(
        default=None, metadata=declare(Record(Calendar), "turns working days into dates.")
    )
    outline: tuple[OutlineRow, ...] = field(
        default=(),
        metadata=declare(
            ListOf(Record(OutlineRow)),
            "the ids and names that rps import keeps for the way back. Leave it out.",
            follows="tasks",
        ),
    )

    def __post_init__(self) -> None:
        normalise(self)
        if not self.unit_names and (names := as_tuple(self.units)):
            object.__setattr__(self, "unit_names", ListOf(Text()).normalised(names))
            object.__setattr__(self, "units", len(names))
        object.__setattr__(self, "tasks", self._with_unit_numbers())
        if self.unit_order is not None:
            order = WholeOrder().numbered(self.unit_order, self._unit_numbers())
            object.__setattr__(self, "unit_order", order)
        if problems := list(find_problems(self)):
            raise ProjectError(problems)

    def _unit_numbers(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.unit_names, 1) if isinstance(name, str)}

    def _with_unit_numbers(self) -> tuple[Task, ...]:
        tasks = self.tasks
        if numbers := self._unit_numbers():
            tasks = _TASKS.numbered(tasks, numbers)
        if isinstance(self.units, int) and self.units == 1:
            lone: list[Any] = [isinstance(task, Task) and lone_values(task, 1) for task in tasks]
            tasks = tuple(replace(t, **v) if v else t for t, v in zip(tasks, lone, strict=True))
        return tasks

    @cached_property
    def index(self) -> dict[str, int]:
        """Where each task stands.

        Returns:
            A read-only dictionary of positions in `tasks`, by id.
        """
        return FrozenMap({task.id: i for i, task in enumerate(self.tasks)})

    @cached_property
    def order(self) -> tuple[int, ...]:
        """The tasks with predecessors first. Those of a loop stand together.

        Returns:
            Positions in `tasks`.
        """
        return tuple(self.index[task.id] for group in task_groups(self.tasks) for task in group)

    @property
    def due_day(self) -> float | None:
        """The due date in working days. Work may go on through a due date's evening.

        Returns:
            The day, or None if the project has no due date.
        """
        return None if self.due is None else working_day(self.due, self.calendar, evening=True)

    @property
    def status_day(self) -> float | None:
        """The status date in working days. Work may begin on a status date's morning.

        Returns:
            The day, or None if the project has no status date.
        """
        return None if self.status_date is None else working_day(self.status_date, self.calendar)

    def earliest_days(self, task: Task) -> dict[int, float]:
        """Give a task's `not_before` in working days.

        Args:
            task: One of the project's tasks.

        Returns:
            The days, by unit from 1.
        """
        return {j: working_day(day, self.calendar) for j, day in task.not_before.items()}

    def due_days(self, task: Task) -> dict[int, float]:
        """Give a task's `due` in working days.

        Args:
            task: One of the project's tasks.

        Returns:
            The days, by unit from 1.
        """
        return {j: working_day(day, self.calendar, evening=True) for j, day in task.due.items()}

    def actual_days(self, task: Task) -> dict[int, tuple[float, float]]:
        """Give a task's `actual` dates in working days.

        Args:
            task: One of the project's tasks.

        Returns:
            The start and the finish, by unit from 1. Work under way finishes its `remaining`
            days after the status date.
        """
        if not task.actual:
            return {}
        status, planned, spans = self.status_day or 0.0, task.days(1, self.units), {}
        for unit, actual in task.actual.items():
            start, finish = (
                working_day(actual.start, self.calendar),
                status + (actual.remaining or 0),
            )
            if actual.finish is not None:
                finish = working_day(actual.finish, self.calendar, evening=True)
            if not planned[unit - 1]:  # A milestone is reached at one moment of its date.
                start = finish = start if actual.finish is None else min(finish, status)
            spans[unit] = start, finish
        return spans

    def unit_name(self, unit: int) -> str:
        """Name a unit.

        Args:
            unit: Its number, from 1.

        Returns:
            Its name, or its number as text if the units have no names.

        Raises:
            RpsError: If there is no such unit.
        """
        if type(unit) is not int or not 1 <= unit <= self.units:
            for problem in check_whole(unit, ("unit",), 1, self.units):
                raise ProjectError([problem])
        return self.unit_names[unit - 1] if self.unit_names else str(unit)
