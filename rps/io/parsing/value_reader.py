"""Converting the values of a document while collecting, not raising, what is wrong with them."""

import math
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import TypeVar

from rps.io.parsing.dates import DateReader, looks_like_date
from rps.io.parsing.numbers import NumberReader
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
from rps.model.shapes import Measure

T = TypeVar("T")

_ENOUGH_PROBLEMS = 10_000


class Abandoned(Exception):
    """The problems so far make it useless to read on."""


class Fields:
    """A value that fails is noted in `problems`, and a stand-in lets the reading go on."""

    def __init__(self, decimal_mark: str) -> None:
        self.numbers = NumberReader(decimal_mark)
        self.dates = DateReader()
        self.problems: list[InputProblem] = []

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
        return self.convert(read_label, value, place, "").strip().lower()

    def number(self, value: object, place: Place, measure: Measure) -> float:
        return self.convert(lambda value: self.numbers.read(value, measure), value, place, math.nan)

    def whole(self, value: object, place: Place, measure: Measure) -> int:
        number = self.number(value, place, measure)
        if number.is_integer():
            return int(number)
        if not math.isnan(number):
            self.refuse(place, expected("a whole number", value))
        return -1

    def calendar_date(self, value: object, place: Place) -> date:
        return self.convert(self.dates.read, value, place, date.min)

    def day(self, value: object, place: Place) -> float | date:
        """A date, or a number of working days."""
        if looks_like_date(value):
            return self.calendar_date(value, place)
        return self.number(value, place, Measure.DAYS)
