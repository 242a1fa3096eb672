"""The shapes that a field's value can have, each with its plain form and its valid values."""

import math
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from rps.model import limits
from rps.model.checks import InputProblems, check_choice, check_number, check_whole, must_be
from rps.model.errors import InputProblem, Place

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Measure(Enum):
    """What a number measures. Days are working days."""

    COUNT = auto()
    UNITS = auto()
    DAYS = auto()
    MONEY = auto()
    MONEY_A_DAY = auto()
    WAGE = auto()
    """Money for one worker and one day."""
    WORKERS = auto()
    QUANTITY = auto()
    OUTPUT = auto()
    """Quantity a day, for a whole crew."""
    SHARE = auto()


class Scope(NamedTuple):
    """What a value's validity depends on in its project."""

    units: int = 1
    unit_names: tuple[str, ...] = ()
    start: date | None = None


class Shape:
    @property
    def measure(self) -> Measure | None:
        """What the numbers in such a value measure, if it has any."""
        return None

    def normalised(self, value: Any) -> Any:
        """The value in plain, immutable types. One that makes no sense is left for `problems`."""
        return plain(value)

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        """The value with a number for each name of a unit, or itself if it has no such name."""
        return value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        raise NotImplementedError


def plain(value: Any) -> Any:
    """Python's own number, text or date for that of another library."""
    if type(value) is int and value.bit_length() > sys.float_info.max_exp:
        return math.inf  # Python refuses to print a whole number with too many digits.
    if type(value) in (float, int, str):
        return value
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    with suppress(ValueError, OverflowError):
        if isinstance(value, np.datetime64 | datetime):
            day = value.date() if isinstance(value, datetime) else value.astype("M8[D]").item()
            return day if type(day) is date else str(value)
        if isinstance(value, np.timedelta64):  # NumPy counts it as a whole number.
            return str(value)
        if isinstance(value, Decimal | Fraction | np.floating):
            return float(value)
    return value.item() if isinstance(value, np.generic) else value


def as_tuple(value: Any) -> tuple[Any, ...] | None:
    """The items of a list, an array or the like, or None if it is one value or has no order."""
    if isinstance(value, tuple | list):
        return tuple(value)
    if isinstance(value, float | int | str | bytes | Mapping | set | frozenset):
        return None
    if isinstance(value, np.ndarray):
        if not value.ndim:
            return None
        return tuple(value if value.dtype.kind in "mM" else value.tolist())
    if getattr(value, "ndim", 1) != 1:  # A table would give its headings.
        return None
    return tuple(value) if isinstance(value, Iterable) else None


@dataclass(frozen=True)
class Text(Shape):
    may_be_blank: bool = False

    def normalised(self, value: Any) -> Any:
        value = plain(value)
        return str(value) if type(value) is int else value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, str) or not (self.may_be_blank or value.strip()):
            yield must_be("text", value, place)


@dataclass(frozen=True)
class Choice(Shape):
    words: tuple[str, ...]

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        return check_choice(value, place, self.words)


class Flag(Shape):
    def normalised(self, value: Any) -> Any:
        value = plain(value)
        return bool(value) if isinstance(value, int | float) and value in (0, 1) else value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, bool):
            yield must_be("True or False", value, place)


@dataclass(frozen=True)
class Number(Shape):
    of: Measure
    low: float = 0
    high: float = limits.MAX_AMOUNT

    @property
    def measure(self) -> Measure:
        return self.of

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        return check_number(value, place, self.low, self.high)


class Whole(Number):
    def normalised(self, value: Any) -> Any:
        value = plain(value)
        return int(value) if isinstance(value, float) and value.is_integer() else value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        return check_whole(value, place, int(self.low), int(self.high))


class Alternatives(Whole):
    """A whole number, or a list of them, of which its task makes a crew option each."""

    def normalised(self, value: Any) -> Any:
        items, one = as_tuple(value), super().normalised
        return one(value) if items is None else tuple(map(one, items))

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if isinstance(value, tuple) and not 0 < len(value) <= limits.MAX_CREWS:
            cause = f"a list needs from 1 to {limits.MAX_CREWS} numbers, not {len(value)}"
            return iter([InputProblem(place, cause)])
        return super().problems(value, place, scope)


class Date(Shape):
    def normalised(self, value: Any) -> Any:
        value = plain(value)
        with suppress(ValueError):
            if isinstance(value, str) and "-" in value:
                return date.fromisoformat(value)
        return value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, date):
            yield must_be("a date", value, place)


@dataclass(frozen=True)
class Day(Shape):
    """A number of working days, or a date."""

    is_deadline: bool = False

    @property
    def measure(self) -> Measure:
        return Measure.DAYS

    def normalised(self, value: Any) -> Any:
        return Date().normalised(value)

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, date | int | float):
            yield must_be("a number of working days or a date", value, place)
        elif not isinstance(value, date):
            yield from check_number(value, place, 0, 1_000 * limits.MAX_DAYS)
        elif scope.start is None:
            yield InputProblem(place, f"the date {value} needs a calendar with a start date")
        elif self.is_deadline and value < scope.start:
            yield InputProblem(place, f"{value} is before the start, {scope.start}")


class Delay(Shape):
    """The word none or full, or days: once for all of a task's crews, or in a list for each."""

    @property
    def measure(self) -> Measure:
        return Measure.DAYS

    def normalised(self, value: Any) -> Any:
        items = as_tuple(value)
        return plain(value) if items is None else tuple(map(plain, items))

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        for delay in value if isinstance(value, tuple | list) else (value,):
            if not isinstance(delay, str):
                yield from check_number(delay, place, 0, limits.MAX_AMOUNT)
            elif delay not in ("none", "full"):
                yield must_be("none, full or a delay in days", delay, place)


@dataclass(frozen=True)
class ListOf(Shape):
    """A tuple. One item alone stands for a list of it."""

    item: Shape
    any_order: bool = False

    @property
    def measure(self) -> Measure | None:
        return self.item.measure

    def normalised(self, value: Any) -> Any:
        if self.any_order and isinstance(value, set | frozenset):
            return tuple(sorted(map(self.item.normalised, value), key=str))
        items = () if value is None else as_tuple(value)
        return tuple(map(self.item.normalised, (value,) if items is None else items))

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        items = tuple(self.item.numbered(item, numbers) for item in value)
        return value if all(new is old for new, old in zip(items, value, strict=True)) else items

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        for i, item in enumerate(value):
            yield from self.item.problems(item, (*place, i), scope)
