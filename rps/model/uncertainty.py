"""How far an activity's days may stray from those planned."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from rps.model.declaration import Record, declare, normalise
from rps.model.shapes import Measure, Number, as_tuple

UNCERTAINTY_WORDS = "uncertainty, duration range, duration uncertainty"


@dataclass(frozen=True)
class Uncertainty:
    """A triangular factor on each activity's days, from `low` through 1 to `high`.

    Wherever one is asked for, `(low, high)` or a dictionary of its fields will do.

    Attributes:
        low: The least factor, from 0 to 1.
        high: The greatest factor, from 1 to 100.
        correlation: From 0, where each unit of a task has its own luck, to 1, where they all have
            the same factor. Tasks are independent of each other.

    Example:
        >>> import rps
        >>> walls = rps.Task("WALL", [rps.Crew(4, days=5)], uncertainty=(0.9, 1.5))
        >>> walls.uncertainty
        Uncertainty(low=0.9, high=1.5, correlation=0.5)
    """

    low: float = field(
        metadata=declare(Number(Measure.SHARE, 0, 1), "the least factor on the planned days.")
    )
    high: float = field(
        metadata=declare(Number(Measure.SHARE, 1, 100), "the greatest factor on the planned days.")
    )
    correlation: float = field(
        default=0.5,
        metadata=declare(Number(Measure.SHARE, 0, 1), "how far a task's units share their luck."),
    )

    def __post_init__(self) -> None:
        normalise(self)


@dataclass(frozen=True)
class Spread(Record):
    """An `Uncertainty`, which a spreadsheet holds in one cell."""

    of: type = Uncertainty

    def normalised(self, value: Any) -> Any:
        with suppress(TypeError):
            if isinstance(value, Mapping):
                return Uncertainty(**value)
            if items := as_tuple(value):
                return Uncertainty(*items)
        return super().normalised(value)
