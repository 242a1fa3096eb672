"""The durations, dates and links in the cells of one spreadsheet."""

import re
from collections.abc import Container
from datetime import datetime, time
from typing import NamedTuple, cast

from rps.io.parsing.dates import DateReader
from rps.io.parsing.links import parse_links
from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.values import BadValue, read_label, shown
from rps.io.programmes.readers.records import YEARS
from rps.model.shapes import Measure
from rps.model.task import LinkType

# P6 marks an actual date with A, and a constrained one with a star.
_MARK = re.compile(r"(?<=\d) ?(?:A ?\*?|\*)$")
_CLOCK = re.compile(r"[ T](\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?(?:([ap])\.? ?m\.?)?$", re.IGNORECASE)


class Length(NamedTuple):
    days: float
    elapsed: bool = False
    share: bool = False


class Moment(NamedTuple):
    at: datetime
    timed: bool
    actual: bool = False

    @property
    def evening(self) -> datetime:
        """As a finish, a date with no time means its end."""
        return self.at if self.timed else self.at.replace(hour=23, minute=59, second=59)


class SheetValues:
    def __init__(self, decimal_mark: str) -> None:
        self.numbers, self.dates = NumberReader(decimal_mark), DateReader()

    def length(self, value: object, heading: str) -> Length:
        return Length(
            self.numbers.read(value.rstrip("?") if isinstance(value, str) else value, Measure.DAYS)
        )

    def moment(self, value: object) -> Moment | None:
        """None for a word such as NA, in whatever language."""
        if isinstance(value, str) and value.isalpha() and len(value) <= 3:
            return None
        moment = self._moment(value)
        if moment.at.year not in YEARS:
            raise BadValue(f"must be from {YEARS[0]} to {YEARS[-1]}, not {moment.at.date()}")
        return moment

    def _moment(self, value: object) -> Moment:
        if isinstance(value, datetime):
            return Moment(value.replace(tzinfo=None), True)
        text, clock, actual = value, None, False
        if isinstance(value, str):
            text = _MARK.sub("", value)
            actual = "A" in value[len(text) :]
            if clock := _CLOCK.search(text):
                text = text[: clock.start()]
        day = datetime.combine(self.dates.read(text), time())
        if not clock:
            return Moment(day, False, actual)
        hour = int(clock[1]) % 12 + 12 * (clock[3] in "pP") if clock[3] else int(clock[1])
        if hour > 23 or int(clock[2]) > 59:
            raise BadValue(f"there is no time {shown(clock[0].strip())}")
        return Moment(day.replace(hour=hour, minute=int(clock[2])), True, actual)

    def links(self, value: object, ids: Container[str]) -> list[tuple[str, LinkType, Length]]:
        links = parse_links(read_label(value), ids)
        return [(k.task, cast(LinkType, k.type.upper()), self.length(k.lag, "")) for k in links]
