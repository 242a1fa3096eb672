"""A task with its crews and links. `Project` validates them together."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Literal

import numpy as np

from rps.model.arrays import Floats
from rps.model.routes import Units, crew_routes

LinkType = Literal["FS", "SS", "FF", "SF"]
PerUnit = float | tuple[float, ...]
"""One value for every unit, or a value each."""
Continuity = Literal["none", "full"] | float
"""No delay, the full delay, or a delay in days."""
Delays = Continuity | tuple[Continuity, ...]
"""One for all of a task's crews, or one for each."""


@dataclass(frozen=True)
class Link:
    """Unit j waits for unit min(j + units_ahead, Q) of `task`, or for none if that is below 1.

    `from_unit` names the unit to wait for in place of that, and `to_unit` the only one that waits.
    """

    task: str
    type: LinkType = "FS"
    lag: float = 0.0
    units_ahead: int = 0
    _: KW_ONLY
    from_unit: int | None = None
    to_unit: int | None = None

    @property
    def from_finish(self) -> bool:
        return self.type[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.type[1] == "F"


@dataclass(frozen=True)
class Crew:
    """`size` workers who need `days` for a unit, or get through `output` of its quantity a day."""

    size: float
    days: PerUnit | None = None
    output: float | None = None
    _: KW_ONLY
    count: int = 1
    fixed_cost: float = 0.0


@dataclass(frozen=True)
class Task:
    """One trade's work in every unit. `crew` and the units in mappings count from 1."""

    id: str
    crews: tuple[Crew, ...]
    _: KW_ONLY
    name: str = ""
    after: tuple[Link, ...] = ()
    wage: float = 0.0
    quantity: PerUnit | None = None
    learning: float = 1.0
    breaks: Mapping[int, float] = field(default_factory=dict)
    not_before: Mapping[int, float | date] = field(default_factory=dict)
    must_be_continuous: bool = False
    crew: int = 1
    continuity: Delays = "none"
    units: Units = None
    transfer: float = 0.0
    due: Mapping[int, float | date] = field(default_factory=dict)
    tardiness_per_day: float | None = None

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}" if self.name and self.name != self.id else self.id

    def days(self, crew: int, units: int) -> Floats:
        """The days that a crew (from 1) needs in each unit, with 0 for a skipped one."""
        chosen = self.crews[crew - 1]
        quantity = np.full(units, 1.0 if self.quantity is None else self.quantity, dtype=float)
        if chosen.output is None:
            days = np.where(quantity > 0, np.asarray(chosen.days, dtype=float), 0.0)
        else:
            days = quantity / chosen.output
        if self.units is None and self.learning == 1:
            return days
        routed = np.zeros(units)
        for route in crew_routes(self.units, days > 0, chosen.count):
            routed[route] = days[route] * np.arange(1, len(route) + 1) ** math.log2(self.learning)
        return routed
