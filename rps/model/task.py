"""A task with its crews and links. `Project` validates them together."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date
from itertools import chain
from typing import Literal

import numpy as np

from rps.model import limits
from rps.model.actual import Actual, ActualRecord
from rps.model.amounts import Amounts
from rps.model.arrays import Floats
from rps.model.checks import check_whole
from rps.model.crew import Crew, PerUnit, crew_options
from rps.model.declaration import Record, declare, declared_fields, normalise
from rps.model.errors import ProjectError
from rps.model.frozen_map import EMPTY, FrozenMap
from rps.model.link import Link, LinkType
from rps.model.routes import Order, Units, crew_routes
from rps.model.shapes import Day, Delay, Flag, ListOf, Measure, Number, Text, Whole
from rps.model.uncertainty import UNCERTAINTY_WORDS, Spread, Uncertainty
from rps.model.unit_shapes import EachUnit, SomeUnits, UnitOrder

__all__ = ["Continuity", "Crew", "Delays", "Link", "LinkType", "PerUnit", "Task", "lone_values"]

Continuity = Literal["none", "full"] | float
"""No delay, the full delay, or a delay in days."""
Delays = Continuity | tuple[Continuity, ...]
"""One for all of a task's crews, or one for each."""

TARDINESS_WORDS = (
    "tardiness per day, tardiness, tardiness cost, penalty, penalty per day, "
    "late penalty, liquidated damages"
)
_DAYS = Number(Measure.DAYS, 0, limits.MAX_DAYS)


@dataclass(frozen=True)
class Task:
    """One trade's work in the units of a project.

    A unit is given by its number from 1, or by a name that the project turns into the number.
    Lists and arrays become tuples, and mappings become read-only. The project checks the values.

    Attributes:
        id: Unique in the project.
        crews: The options to choose from.
        name: A description for reports.
        after: The links to its predecessors. An id stands for `Link(id)`.
        wage: The cost of one worker for one day.
        quantity: The work in a unit: one number, or one for each unit. 0 skips a unit.
        learning: From 0.5 to 1: the share of the days left by each doubling of a crew's units.
        breaks: For some units, the days of a planned pause before it.
        not_before: For some units, the earliest working day or date.
        must_be_continuous: Whether a crew may never wait between its units.
        crew: The option, from 1, that `schedule` uses when it is given no plan.
        continuity: The delay that goes with `crew`: "none", "full" or days, or one for each crew.
        units: The units worked, in order: None for all, "reverse", a list, or a list for each crew.
        transfer: The days that a crew needs between two of its units.
        due: For some units, the working day or date by which to finish. As with `breaks` and
            `not_before`, a task that lists one unit may give the value alone.
        tardiness_per_day: The cost of each day after a `due`, or None for the project's.
        uses: The amounts of the project's `resources` that each crew holds while it works a unit.
        sequence: The links, each with a `from_unit` and a `to_unit`, by which `schedule` keeps
            the project's limits. rps writes them with a plan, and `optimize` chooses them anew.
        uncertainty: How far its days may stray, or None for the project's.
        actual: For each unit that has started, an `Actual`. It needs the project's `status_date`.

    Example:
        >>> import rps
        >>> roof = rps.Task("ROOF", [rps.Crew(5, days=10)], after=["SLAB"], units=[3], due=40)
        >>> roof.days(crew=1, units=3).tolist(), roof.due
        ([0.0, 0.0, 10.0], {3: 40})
    """

    id: str = field(
        metadata=declare(
            Text(),
            "a short id by which other tasks name this one.",
            "task, id, task id, activity, activity id, code, task code, activity code, no, "
            "task no, ref, wbs, item",
            shown=True,
        )
    )
    crews: tuple[Crew, ...] = field(
        metadata=declare(ListOf(Record(Crew)), "the crews to choose from.", follows="quantity")
    )
    _: KW_ONLY
    name: str = field(
        default="",
        metadata=declare(
            Text(may_be_blank=True),
            "what reports call the task.",
            "name, task name, activity name, description, task description, trade",
            shown=True,
        ),
    )
    after: tuple[Link, ...] = field(
        default=(),
        metadata=declare(
            ListOf(Record(Link, from_text=True), any_order=True),
            "the tasks to wait for in each unit. Add SS or FF or SF and a lag as in "
            "'WALL SS+2'. 'SLAB behind 1' waits for the unit before and 'SLAB ahead 1' for "
            "the next. 'ROOF from L5' waits for one unit. With 'PILE to L1' only one unit waits.",
            "predecessors, predecessor, pred, preds, after, depends on, dependencies, links, "
            "preceded by, immediate predecessors, follows, predecessor details",
            shown=True,
        ),
    )
    wage: float = field(
        default=0.0,
        metadata=declare(
            Number(Measure.WAGE),
            "for one worker and one day.",
            "wage, wages, daily wage, wage per day, day rate, daily rate, wage rate",
            required=True,
        ),
    )
    quantity: PerUnit | None = field(
        default=None,
        metadata=declare(
            EachUnit(Number(Measure.QUANTITY)),
            "the work in a unit. 0 skips a unit.",
            "quantity, quantities, qty, quantity per unit",
        ),
    )
    learning: float = field(
        default=1.0,
        metadata=declare(
            Number(Measure.SHARE, 0.5, 1),
            "0.95 cuts the days to 95% with each doubling of the units done.",
            "learning, learning rate",
        ),
    )
    breaks: Mapping[int, float] = field(
        default=EMPTY,
        metadata=declare(
            SomeUnits(_DAYS), "a unit and the days to pause before it.", "breaks, break"
        ),
    )
    not_before: Mapping[int, float | date] = field(
        default=EMPTY,
        metadata=declare(
            SomeUnits(Day()),
            "a unit and its earliest date or working day.",
            "not before, start no earlier than",
        ),
    )
    must_be_continuous: bool = field(
        default=False, metadata=declare(Flag(), "yes for a crew that never waits between units.")
    )
    crew: int = field(
        default=1,
        metadata=declare(
            Whole(Measure.COUNT, 1, limits.MAX_CREWS),
            "which of the crews rps schedule uses.",
            "crew, chosen crew",
        ),
    )
    continuity: Delays = field(
        default="none",
        metadata=declare(
            Delay(),
            "none or full or the days by which rps schedule delays a crew's first unit.",
            "continuity, delay",
        ),
    )
    units: Units = field(
        default=None,
        metadata=declare(
            UnitOrder(),
            "the units worked in their order if not all. Give reverse or a list or a range "
            "such as L2-L4. One unit makes one-off work.",
            "units, route, routes, units worked",
        ),
    )
    transfer: float = field(
        default=0.0,
        metadata=declare(
            _DAYS,
            "the days that a crew needs to move between two units.",
            "transfer, transfer days, transfer time, setup time",
        ),
    )
    due: Mapping[int, float | date] = field(
        default=EMPTY,
        metadata=declare(
            SomeUnits(Day(is_deadline=True)),
            "a unit and the date or working day by which the task should finish there.",
            "due, due date, deadline, finish no later than",
        ),
    )
    tardiness_per_day: float | None = field(
        default=None,
        metadata=declare(
            Number(Measure.MONEY_A_DAY),
            "the cost of each day after the task's own due date. By default the project's.",
            TARDINESS_WORDS,
        ),
    )
    uses: Mapping[str, float] = field(
        default=EMPTY,
        metadata=declare(
            Amounts(),
            "the shared resources that a crew holds while it works as in 'crane: 1'. "
            "With a crew's number it is for that crew alone.",
            "uses, resources used",
        ),
    )
    sequence: tuple[Link, ...] = field(
        default=(),
        metadata=declare(
            ListOf(Record(Link, from_text=True), any_order=True),
            "the links by which a plan keeps the limits of the resources. rps writes them.",
            "resource sequence",
        ),
    )
    uncertainty: Uncertainty | None = field(
        default=None,
        metadata=declare(
            Spread(),
            "the task's own range for rps risk. By default the project's. '1 to 1' is certain.",
            UNCERTAINTY_WORDS,
        ),
    )
    actual: Mapping[int, Actual] = field(
        default=EMPTY,
        metadata=declare(
            SomeUnits(ActualRecord()),
            "a unit and when it was done as in 'L1: 0 to 5' or 'L2: 5 with 3 left'.",
            "actual, actuals, actual dates",
        ),
    )

    def __post_init__(self) -> None:
        normalise(self)
        object.__setattr__(self, "crews", tuple(chain.from_iterable(map(crew_options, self.crews))))
        only = self.units[0] if isinstance(self.units, tuple) and len(self.units) == 1 else None
        if isinstance(only, int | str):
            for name, value in lone_values(self, only).items():
                object.__setattr__(self, name, value)

    @property
    def label(self) -> str:
        """What reports call the task.

        Returns:
            Its id, and then its name if it has another.
        """
        return f"{self.id} {self.name}" if self.name and self.name != self.id else self.id

    def days(self, crew: int, units: int, *, unit_order: Order = None) -> Floats:
        """The working days in each unit, with learning.

        Args:
            crew: The option, from 1.
            units: How many units the project has.
            unit_order: The project's `unit_order`, which learning follows.

        Returns:
            An array in the listed order of units, with 0 for a skipped one.

        Raises:
            RpsError: If the task has no such option.
        """
        if problems := list(check_whole(crew, ("crew",), 1, len(self.crews))):
            raise ProjectError(problems)
        chosen = self.crews[crew - 1]
        quantity = np.full(units, 1.0 if self.quantity is None else self.quantity, dtype=float)
        if chosen.output is None:
            days = np.where(quantity > 0, np.asarray(chosen.days, dtype=float), 0.0)
        else:
            days = quantity / chosen.output
        if self.units is None and self.learning == 1:
            return days
        routed = np.zeros(units)
        for route in crew_routes(self.units, days > 0, chosen.count, unit_order):
            routed[route] = days[route] * np.arange(1, len(route) + 1) ** math.log2(self.learning)
        return routed


def with_plan(task: Task, crew: int, continuity: Delays) -> Task:
    """The task with another option and delays. What has started stays with those who did it."""
    actual = {
        unit: replace(done, crew=done.crew or task.crew) for unit, done in task.actual.items()
    }
    actual = actual if crew != task.crew else dict(task.actual)
    return replace(task, crew=crew, continuity=continuity, actual=actual)


def lone_values(task: Task, unit: int | str) -> dict[str, FrozenMap[int | str, object]]:
    """For each field that was given one value in place of a mapping, that value in `unit`."""
    return {
        name: FrozenMap({unit: value})
        for name, declared in declared_fields(Task).items()
        if isinstance(declared.shape, SomeUnits)
        and not isinstance(value := getattr(task, name), Mapping)
    }
