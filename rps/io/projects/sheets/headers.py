"""Finding a task table's header row, and what each of its columns means."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from rps.io.parsing.headings import BRACKETS, bracketed, heading_measure, time_alone, worded
from rps.io.parsing.sheet import Header, Row
from rps.io.parsing.values import BadValue
from rps.io.parsing.vocabulary import (
    COLUMN_KEYS,
    COLUMNS,
    CREW_KEYS,
    NOTES,
    NOTES_WORDS,
    SETTINGS,
    TASK_OR_CREW_KEYS,
    folded,
)
from rps.model.limits import MAX_CREWS
from rps.model.unit_shapes import EachUnit, SomeUnits

_QUANTITY_OF_UNIT = re.compile(r"(quantity|qty)[ _]+([^(\[]+)", re.IGNORECASE)
_RATE = re.compile(r"(?:labou?r |pay )?rate|pay", re.IGNORECASE)
_NOTES = re.compile(rf"(?:{'|'.join(NOTES_WORDS)})\b", re.IGNORECASE)
# A row of settings has one of these too, so they do not show that a row is the header.
_ALSO_SETTINGS = (SETTINGS.keys() & COLUMNS.keys()) - {"name"}
# The corner of a matrix, such as "Trade / Floor".
_CORNER = re.compile(
    r"(\w+) ?[/\\] ?(?:floor|level|unit|zone|section|house|location)s?", re.IGNORECASE
)
_CREW_NUMBER = re.compile(r"\b[1-9][0-9]?\b")
_PER = re.compile(r"per\b|/", re.IGNORECASE)
_LONGEST = 200
_ROWS_ABOVE = 200


class Column(NamedTuple):
    key: str
    crew: int = 0
    """From 1, for the keys of a crew."""
    unit: str = ""
    """For a column that holds one unit's value."""

    @property
    def heading(self) -> str:
        crew = f" {self.crew}" if self.crew else ""
        return COLUMNS[self.key].heading + crew + (f": {self.unit}" if self.unit else "")


class Heading(NamedTuple):
    column: Column
    measure: str = ""
    """The words that say what its numbers are in."""
    is_exact: bool = True
    """False if it was pieced together, as "Weekly hours" is. It then gives way to one that is."""


def find_header(rows: Iterable[Row]) -> Header | None:
    """The row that names most columns, or the first that names enough to leave no doubt.

    Failing that, it is the first that heads the tasks' names and two more columns, such as units.
    """
    best, lone, above = Header(1, -1), None, None
    for at, row in enumerate(islice(rows, _ROWS_ABOVE + 1)):
        keys = _keys(row)
        if len(keys) > best.known:
            best = Header(len(keys), at)
        if best.sure:
            break
        if not lone and keys & {"id", "name"} and len(row.cells) > 2:
            lone = Header(1, at)
        elif not lone and above and blank_corner(above, row) is not None:
            lone = Header(1, at - 1)
        above = row
    return best if best.at >= 0 else lone


def blank_corner(header: Row, row: Row) -> int | None:
    """The column of a matrix's tasks if it has no heading, though the numbers beside it have."""
    headed = [at for at, cell in header.cells.items() if cell != ""]
    (first, name), *others = [pair for pair in row.cells.items() if pair[1] != ""] or [(0, 0)]
    numbers = [at for at, cell in others if str(cell)[:1].isdigit()]
    fits = len(numbers) > 1 and first < min(headed, default=0) and set(numbers) <= set(headed)
    return first if fits and isinstance(name, str) else None


def _keys(row: Row) -> set[str]:
    """A setting may have its measure in a cell, such as "weeks", which names no column."""
    headings = filter(None, map(read_heading, row.cells.values()))
    keys = {(heading.column.key, heading.is_exact) for heading in headings}
    named = any(key in ("id", "name") for key, _ in keys)
    return {key for key, is_exact in keys if is_exact or named} - _ALSO_SETTINGS


def heads_times(header: Row) -> bool:
    return not _keys(header).isdisjoint(("days", "output"))


def missing_columns(columns: Sequence[Column]) -> Iterator[str]:
    keys = {column.key for column in columns}
    for needed in (("id",), ("days", "output")):
        if keys.isdisjoint(needed):
            yield f"there is no column {' or '.join(repr(COLUMNS[key].heading) for key in needed)}"


def read_heading(cell: object) -> Heading | None:
    return _heading(cell) if isinstance(cell, str) and len(cell) <= _LONGEST else None


@lru_cache(maxsize=4096)
def _heading(cell: str) -> Heading | None:
    if cell == "#":
        return Heading(Column("id"))
    if _NOTES.match(cell):
        return Heading(Column(NOTES))
    corner = _CORNER.fullmatch(cell)
    if corner and COLUMN_KEYS.get(folded(corner[1])) in ("id", "name"):
        return Heading(Column("id"), is_exact=False)
    head, unit, measure = _parts(cell)
    numbers = [int(number) for number in re.findall(r"\d+", head)]
    key, is_exact = _key(re.sub(r"\d", "", folded(head))), True
    if key is None:
        numbers = [int(number) for number in _CREW_NUMBER.findall(head)]
        key, words = _pieced(_CREW_NUMBER.sub("", head), measure, bool(numbers))
        measure, is_exact = f"{words} {measure}", False
    if key is None or (unit and not _differs_by_unit(key)):
        return None
    if key not in CREW_KEYS or (key in TASK_OR_CREW_KEYS and not numbers):
        return None if numbers else Heading(Column(key, 0, unit), measure, is_exact)
    crew, *others = numbers or [1]
    fits = 1 <= crew <= MAX_CREWS and not others
    return Heading(Column(key, crew, unit), measure, is_exact) if fits else None


def _parts(cell: str) -> tuple[str, str, str]:
    """The words that name the column, those that name its unit, and those in brackets."""
    head, _, unit = (part.strip() for part in cell.partition(":"))
    if head.count("(") > head.count(")"):
        head, unit = cell, ""
    if folded(head) not in COLUMN_KEYS and not unit:
        match = _QUANTITY_OF_UNIT.fullmatch(head)
        head, unit = match.groups() if match and not _PER.match(match[2]) else (head, unit)
    unit, own = without_measure(unit)
    measure = f"{bracketed(head)} {own}"
    return BRACKETS.sub(lambda m: m[1] if re.fullmatch(r"\d\d?", m[1]) else "", head), unit, measure


def without_measure(unit: str) -> tuple[str, str]:
    """Parts "Roof (weeks)", but not "Roof (west)" or "Block (D)"."""
    words = bracketed(unit)
    if (len(words) > 1 or words.islower()) and time_alone(words):
        return BRACKETS.sub("", unit).strip(), words
    return unit, ""


def _key(word: str) -> str | None:
    return COLUMN_KEYS.get(word) or COLUMN_KEYS.get(re.sub("crew|option|mode", "", word, count=1))


def _pieced(head: str, measure: str, numbered: bool) -> tuple[str | None, str]:
    """The key and the measure of "Weeks", "Hourly rate" or "Output per man-day"."""
    # "Week 1" and "H1" are more likely a bar chart's or a house's than the days of a crew.
    if time_alone(head) and len(head.strip()) > 2 and (not numbered or head.strip()[-1] in "sS"):
        return "days", head
    if folded(head) in ("gang", "team"):
        return "size", ""
    if folded(head) == "time" and time_alone(measure):
        return "days", ""
    if found := worded(head, lambda name: COLUMNS.get(_key(folded(name)) or "")):
        return found[0].name, found[1]
    words, rates = _RATE.subn("", head)
    for key in ("wage", "output") if rates else ():
        with suppress(BadValue):
            stated = heading_measure(head, f"{words} {measure}", COLUMNS[key])[0]
            if stated and stated.period and not stated.remarks:
                return key, words
    return None, ""


def _differs_by_unit(key: str) -> bool:
    return key in COLUMNS and isinstance(COLUMNS[key].shape, EachUnit | SomeUnits)
