"""Checks of a single value, which projects and settings share."""

import reprlib
from collections.abc import Iterator, Sequence
from numbers import Integral, Real

from rps.model.errors import InputProblem, Place

InputProblems = Iterator[InputProblem]

# Python's own types come first, because they are much quicker to test for.
_REAL = (float, int, Real)
_INTEGRAL = (int, Integral)


def must_be(what: str, value: object, place: Place) -> InputProblem:
    brief = repr(value[:100]) if isinstance(value, str) else " ".join(reprlib.repr(value).split())
    return InputProblem(place, f"must be {what}, not {brief}")


def check_number(value: object, place: Place, low: float, high: float) -> InputProblems:
    if isinstance(value, bool) or not isinstance(value, _REAL):
        yield must_be("a number", value, place)
    elif not low <= value <= high:  # type: ignore[operator]
        yield InputProblem(place, f"must be from {low:,.10g} to {high:,.15g}, not {value}")


def check_whole(value: object, place: Place, low: int, high: int) -> InputProblems:
    whole = isinstance(value, _INTEGRAL) and not isinstance(value, bool)
    if not whole or not low <= value <= high:  # type: ignore[operator]
        yield must_be(f"a whole number from {low:,} to {high:,}", value, place)


def check_choice(value: object, place: Place, choices: Sequence[str]) -> InputProblems:
    if not isinstance(value, str) or value not in choices:
        yield must_be(f"one of {', '.join(choices)}", value, place)
