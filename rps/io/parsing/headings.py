"""Parting a heading or a setting's label into the key that it names and the measure it states."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from rps.io.parsing.measures import Stated, meant, read_measure
from rps.io.parsing.values import BadValue, shown
from rps.model.declaration import Field, Record
from rps.model.shapes import ListOf, Measure

BRACKETS = re.compile(r"[(\[\uff08]([^()\[\]\uff08\uff09]*)[)\]\uff09]")

_WORD = re.compile(r"[^\W_]+|[^\w\s.,-]")
_MOST_WORDS = 10


def bracketed(heading: str) -> str:
    """What stands in brackets, other than a crew's number and the s of "Day(s)"."""
    parts = BRACKETS.findall(heading)
    return " ".join(part for part in parts if not re.fullmatch("[sS]|[1-9][0-9]?", part))


def field_measure(field: Field) -> Measure | None:
    """The only measure in a cell of links is that of their lags."""
    is_links = isinstance(field.shape, ListOf) and isinstance(field.shape.item, Record)
    return Measure.DAYS if is_links and field.name == "after" else field.shape.measure


def worded(heading: str, field_of: Callable[[str], Field | None]) -> tuple[Field, str] | None:
    """The field and the measure of a heading such as "Weekly overhead" or "Duration in hours"."""
    for name, rest in _partings(_WORD.findall(heading)):
        field = field_of(name)
        if field and (measure := field_measure(field)):
            try:
                stated = read_measure(rest, measure)
            except BadValue:
                return field, rest  # To be refused.
            if not stated.remarks and (stated != Stated() or re.match("(?i)per ", rest)):
                return field, rest
    return None


def _partings(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each run of the words, the longest first, with the words around it."""
    for length in range(len(words) - 1, 0, -1) if len(words) <= _MOST_WORDS else ():
        for at in range(len(words) - length + 1):
            yield " ".join(words[at : at + length]), " ".join(words[:at] + words[at + length :])


def time_alone(text: str) -> Stated | None:
    """The measure of a text that is nothing but one of time, such as "weeks" or "man-hours"."""
    with suppress(BadValue):
        stated = read_measure(text, Measure.DAYS)
        if stated.period and not stated.remarks:
            return stated
    return None


def names_other_time(text: str) -> bool:
    """Whether the text is a measure such as "weeks" or "m2/h", which working days are not."""
    for measure in (Measure.DAYS, Measure.OUTPUT, Measure.WAGE):
        with suppress(BadValue):
            stated = read_measure(text, measure)
            if stated.period and stated.converts and not stated.remarks:
                return True
    return False


def heading_measure(heading: object, text: str, field: Field) -> tuple[Stated | None, str]:
    """The measure of the numbers under a heading, and a notice if it has words that mean nothing.

    Raises `BadValue` if it cannot be converted.
    """
    measure = field_measure(field)
    if measure is None and len(text.strip()) > 1 and names_other_time(text):
        raise BadValue(f"{shown(heading)} has a measure that rps cannot apply to its values")
    if measure is None or not text.strip():
        return None, ""
    try:
        stated = read_measure(text, measure)
        # "Duration (min)" may be a minimum, and a share of what is not said.
        if text.strip(". ").lower() == "min" or (stated.percent and measure is Measure.DAYS):
            raise BadValue(f"is in another measure, or may be; give {meant(measure)}")
    except BadValue as error:
        raise BadValue(f"{shown(heading)} {error}") from None
    if not stated.unknown or field.name == "after":
        return stated, ""
    words = shown(" ".join(stated.unknown))
    return stated, f"{words} is no measure that rps knows, so it read {meant(measure)}"
