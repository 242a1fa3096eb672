"""What has happened on site to one activity."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Any

from rps.model import limits
from rps.model.declaration import Record, declare, declared_fields, normalise
from rps.model.shapes import Day, Measure, Number, Whole


@dataclass(frozen=True)
class Actual:
    """The record of an activity that has started. It has either a `finish` or days `remaining`.

    Attributes:
        start: The working day or, with a calendar, the date on which it started.
        finish: The working day or the date on which it finished.
        remaining: The working days that it still needs from the project's `status_date`.
        crew: The option, from 1, that did the work, if not the task's `crew`.

    Example:
        >>> import rps
        >>> done = {1: rps.Actual(0, 5), 2: rps.Actual(5, remaining=3)}
        >>> walls = rps.Task("WALL", [rps.Crew(4, days=4)], actual=done)
        >>> rps.schedule(rps.Project([walls], 3, status_date=8)).schedule.finish.tolist()
        [[5.0, 11.0, 15.0]]
    """

    start: float | date = field(metadata=declare(Day(), "when the work started."))
    finish: float | date | None = field(
        default=None, metadata=declare(Day(), "when the work finished.")
    )
    _: KW_ONLY
    remaining: float | None = field(
        default=None,
        metadata=declare(
            Number(Measure.DAYS, 0, limits.MAX_DAYS), "the days left after the status date."
        ),
    )
    crew: int | None = field(
        default=None,
        metadata=declare(Whole(Measure.COUNT, 1, limits.MAX_CREWS), "which of the crews did it."),
    )

    def __post_init__(self) -> None:
        normalise(self)


@dataclass(frozen=True)
class ActualRecord(Record):
    """An `Actual`, for which a dictionary with its keys may stand."""

    of: type = Actual

    def normalised(self, value: Any) -> Any:
        if is_actual(value):
            keys: dict[str, Any] = {"start": None, **value}
            return Actual(**keys)
        return super().normalised(value)


def is_actual(value: object) -> bool:
    """Whether a mapping has the keys of one record, and not units."""
    return isinstance(value, Mapping) and bool(value) and set(value) <= set(declared_fields(Actual))
