"""Converting the values of a document while collecting, not raising, what is wrong with them."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import TypeVar

from rps.io.parsing.conversion import converted
from rps.io.parsing.dates import DateReader, looks_like_date
from rps.io.parsing.languages import plain_letters
from rps.io.parsing.measures import Stated, meant
from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.time_scale import TimeScale, calendar_days
from rps.io.parsing.values import (
    BadValue,
    expected,
    is_blank,
    is_list,
    read_label,
    shown,
    split_list,
    unquote,
)
from rps.io.parsing.vocabulary import suggest_key
from rps.model.errors import InputProblem, Place
from rps.model.frozen_map import EMPTY
from rps.model.shapes import Measure

T = TypeVar("T")

_ENOUGH_PROBLEMS = 10_000
# Under a heading in percent, a spreadsheet's 0.9 and a typed 90 both mean 90%.
_LARGEST_SHARE = 5
_PHYSICAL = (Measure.QUANTITY, Measure.OUTPUT)


class Abandoned(Exception):
    """The problems so far make it useless to read on."""


class Fields:
    """A value that fails is noted in `problems`, and a stand-in lets the reading go on."""

    def __init__(self, decimal_mark: str, headings: Mapping[Place, Stated] = EMPTY) -> None:
        self.numbers = NumberReader(decimal_mark)
        self.dates = DateReader()
        self.problems: list[InputProblem] = []
        self.scale = TimeScale()
        self.crew_sizes: Callable[[Place], Collection[float]] = lambda _: ()
        """The sizes of the crews that the value at a place is for."""
        self._headings = headings
        self._physical: dict[tuple[Place, Measure], str] = {}

    def refuse(self, place: Place, cause: object) -> None:
        self.problems.append(InputProblem(place, str(cause)))
        if len(self.problems) >= _ENOUGH_PROBLEMS:
            raise Abandoned

    def convert(self, read: Callable[[object], T], value: object, place: Place, stand_in: T) -> T:
        try:
            return read(value)
        except BadValue as error:
            self.refuse(place, error)
            return stand_in

    def mapping(self, value: object, place: Place, keys: Sequence[str]) -> dict[str, object] | None:
        """The known keys of a mapping, or None if the value is no mapping."""
        if not isinstance(value, Mapping):
            self.refuse(place, expected(f"keys such as {keys[0]} and {keys[1]}", value))
            return None
        for key in value:
            if key not in keys:
                hint = suggest_key(str(key), keys) or f"; the keys are {', '.join(keys)}"
                self.refuse((*place, str(key)), f"unknown key {shown(key)}{hint}")
        return {key: value[key] for key in keys if key in value}

    def items(self, value: object) -> Sequence[object]:
        """A list, which may also be one value, or one text with commas."""
        if is_blank(value):
            return ()
        if isinstance(value, str):
            return [unquote(item) for item in split_list(value)]
        return value if is_list(value) else (value,)

    def word(self, value: object, place: Place) -> str:
        return plain_letters(self.convert(read_label, value, place, "")).strip().removesuffix(".")

    def number(self, value: object, place: Place, measure: Measure) -> float:
        try:
            return self._converted(*self.stated(value, place, measure), value, place, measure)
        except BadValue as error:
            self.refuse(place, error)
            return math.nan

    def heading(self, place: Place) -> Stated | None:
        """What the heading above a place says of its numbers."""
        for end in range(len(place), 0, -1) if self._headings else ():
            if place[:end] in self._headings:
                return self._headings[place[:end]]
        return None

    def stated(self, value: object, place: Place, measure: Measure) -> tuple[float, Stated]:
        """A number as typed, and the measure that it or its heading states."""
        number, stated = self.numbers.read_stated(value, measure)
        heading = self.heading(place)
        if heading is None or ("after" in place[2:3] and measure is not Measure.DAYS):
            return number, stated
        if heading.currency:
            self.numbers.check_currency(heading.currency, "its heading")
        if heading.percent and not stated.percent and number > _LARGEST_SHARE:
            number /= 100
        return number, stated.under(heading)

    def _converted(
        self, number: float, stated: Stated, value: object, place: Place, measure: Measure
    ) -> float:
        if stated.percent and measure is not Measure.SHARE:
            raise expected(meant(measure), value)
        if stated.physical and number:
            self._check_physical(stated.physical, place[:2], measure)
        if not stated.converts:
            return number
        return converted(number, stated, measure, self.scale, partial(self.crew_sizes, place))

    def _check_physical(self, name: str, task: Place, measure: Measure) -> None:
        self._physical[task, measure] = name
        quantity, output = (self._physical.get((task, kind), name) for kind in _PHYSICAL)
        if quantity != output:
            raise BadValue(f"the quantity is in {quantity} and the output in {output}; use one")

    def whole(self, value: object, place: Place, measure: Measure) -> int:
        number = self.number(value, place, measure)
        if number.is_integer():
            return int(number)
        if not math.isnan(number):
            self.refuse(place, expected("a whole number", value))
        return -1

    def calendar_date(self, value: object, place: Place) -> date:
        return self.convert(self.dates.read, value, place, date.min)

    def day(self, value: object, place: Place, *, is_deadline: bool = False) -> float | date:
        """A date, or a number of working days. Calendar days count from the start, if any."""
        if looks_like_date(value):
            return self.calendar_date(value, place)
        with suppress(BadValue, OverflowError):
            number, stated = self.stated(value, place, Measure.DAYS)
            if stated.elapsed and self.scale.start and number > 0:
                days = math.ceil(number * stated.factor * calendar_days(stated.period))
                return self.scale.start + timedelta(days - is_deadline)
        return self.number(value, place, Measure.DAYS)
