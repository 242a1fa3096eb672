"""The durations, dates and links in the cells of one spreadsheet."""

import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple, cast

from rps.io.parsing.conversion import converted
from rps.io.parsing.dates import DateReader, in_ascii_digits
from rps.io.parsing.headings import time_alone
from rps.io.parsing.links import read_links
from rps.io.parsing.measures import Stated, meant, read_measure
from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.task_ids import TaskIds
from rps.io.parsing.time_scale import TimeScale, calendar_days
from rps.io.parsing.values import BadValue, shown
from rps.io.programmes.readers.records import YEARS
from rps.io.programmes.readers.sheet_columns import measure_text
from rps.model.shapes import Measure
from rps.model.task import LinkType

# P6 marks an actual date with A, and a constrained one with a star.
_MARK = re.compile(r"(?<=\d) ?(?:A ?\*?|\*)$")
_CLOCK = re.compile(r"[ T](\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?(?:([ap])\.? ?m\.?)?$", re.IGNORECASE)
# The number that a spreadsheet keeps for a date from 1982 to 2091.
_SERIAL = re.compile(r"[3-6][0-9]{4}(?:[.,][0-9]{1,15})?")
NUMBER_AND_WORD = re.compile(r"(?P<number>[-+]?\d[\d.,]*)\s?(?P<word>[^\s\d?%,;+-]{1,12}?)\.?\??")
_WORD_AFTER_NUMBER = re.compile(r"(?<=\d)\s?([^\s\d?%,;+.-]+)\.?")
_NOT_GIVEN = re.compile(r"[^\W\d_]{1,3}|[^\W\d_][./][^\W\d_]\.?")
_EXCEL_EPOCH = datetime(1899, 12, 30)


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
        self.numbers, self.dates = NumberReader(decimal_mark), DateReader(any_weekday=True)
        self.scale, self.decimal_mark = TimeScale(), decimal_mark
        self._lengths: dict[tuple[str, str], Length] = {}
        self._moments: dict[tuple[object, int], Moment] = {}
        self.day_words: set[str] = set()
        """The words for working days that only this file's dates explain."""

    def knows_measure(self, word: str) -> bool:
        return time_alone(word) is not None

    def _in_known_words(self, text: str) -> str:
        if not self.day_words:
            return text
        return _WORD_AFTER_NUMBER.sub(lambda m: " days" if m[1] in self.day_words else m[0], text)

    def length(self, value: object, heading: str) -> Length:
        """The same few recur. Only one with a decimal mark can be changed by a later value."""
        if not isinstance(value, str) or "." in value or "," in value:
            return self._length(value, heading)
        if (key := (value, heading)) not in self._lengths:
            self._lengths[key] = self._length(value, heading)
        return self._lengths[key]

    def _length(self, value: object, heading: str) -> Length:
        value = self._in_known_words(value) if isinstance(value, str) else value
        number, stated = self._stated(value, heading, Measure.DAYS)
        if stated.percent:
            return Length(number, share=True)
        if stated.elapsed:
            return Length(number * stated.factor * calendar_days(stated.period), elapsed=True)
        if stated.period == "month" and self.scale.days_per_month is None:
            self.scale.assume("a month was taken as 20 working days, as in Microsoft Project")
            number, stated = number * 20, replace(stated, period="day")
        return Length(converted(number, stated, Measure.DAYS, self.scale, tuple))

    def amount(self, value: object, heading: str, measure: Measure, size: float = 0) -> float:
        number, stated = self._stated(value, heading, measure)
        return converted(number, stated, measure, self.scale, lambda: [size or 1])

    def _stated(self, value: object, heading: str, measure: Measure) -> tuple[float, Stated]:
        number, stated = self.numbers.read_stated(value, measure)
        above = read_measure(measure_text(heading), measure)
        if above.unknown:
            self.scale.assume(f"{shown(heading)} was read as {meant(measure)}")
        return number, stated.under(above)

    def moment(self, value: object) -> Moment | None:
        """None for a word such as NA, in whatever language."""
        if isinstance(value, str) and _NOT_GIVEN.fullmatch(value):
            return None
        key = value if isinstance(value, str | date) else None, self.dates.orders_seen
        if key[0] is None or key not in self._moments:
            self._moments[key] = self._moment(value)
        moment = self._moments[key]
        if moment.at.year not in YEARS:
            raise BadValue(f"must be from {YEARS[0]} to {YEARS[-1]}, not {moment.at.date()}")
        return moment

    def _moment(self, value: object) -> Moment:
        if isinstance(value, datetime):
            return Moment(value.replace(tzinfo=None), True)
        if _SERIAL.fullmatch(str(value)):
            self.scale.assume("dates that were numbers were counted as Excel does, from 1900")
            minutes = round(float(str(value).replace(",", ".")) * 24 * 60)
            return Moment(_EXCEL_EPOCH + timedelta(minutes=minutes), bool(minutes % (24 * 60)))
        text, clock, actual = value, None, False
        if isinstance(value, str):
            value = in_ascii_digits(value)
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

    def links(
        self, text: str, ids: TaskIds, heading: str = ""
    ) -> list[tuple[str, LinkType, Length]]:
        links = read_links(self._in_known_words(text), ids)
        return [
            (k.task, cast(LinkType, k.type.upper()), self.length(k.lag, heading)) for k in links
        ]
