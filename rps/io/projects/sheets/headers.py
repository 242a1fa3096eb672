"""Finding a task table's header row, and what each of its columns means."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rps.io.parsing.sheet import Header, Row, column_letters
from rps.io.parsing.source import Unreadable
from rps.io.parsing.values import BadValue, shown
from rps.io.parsing.vocabulary import (
    COLUMN_KEYS,
    COLUMN_WORDS,
    COLUMNS,
    CREW_KEYS,
    NOTES,
    NOTES_WORDS,
    SETTINGS,
    TASK_OR_CREW_KEYS,
    folded,
)
from rps.model.errors import suggest
from rps.model.limits import MAX_CREWS
from rps.model.shapes import Measure
from rps.model.unit_shapes import EachUnit, SomeUnits

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_OTHER_MEASURE = re.compile(
    r"\b(?:h|hrs?|hours?|hourly|min|minutes?|w|wks?|weeks?|weekly|months?|monthly|years?|calendar"
    r"|k|000s?|thousands?|millions?|total|per crew|per gang)\b",
    re.IGNORECASE,
)
_QUANTITY_OF_UNIT = re.compile(r"(quantity|qty)[ _]+([^(\[]+)", re.IGNORECASE)
_A_CREW = re.compile(r"per (?:crew|gang)", re.IGNORECASE)
_NOTES = re.compile(rf"(?:{'|'.join(NOTES_WORDS)})\b", re.IGNORECASE)
# A row of settings has one of these too, so they do not show that a row is the header.
_ALSO_SETTINGS = (SETTINGS.keys() & COLUMNS.keys()) - {"name"}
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


def find_header(rows: Iterable[Row]) -> Header | None:
    """The row that names most columns, or the first that names enough to leave no doubt."""
    best = Header(1, -1)
    for at, row in enumerate(islice(rows, _ROWS_ABOVE + 1)):
        if (known := len(_keys(row))) > best.known:
            best = Header(known, at)
        if best.sure:
            break
    return best if best.at >= 0 else None


def _keys(row: Row) -> set[str]:
    return {column.key for column in map(_column, row.cells.values()) if column} - _ALSO_SETTINGS


def read_columns(header: Row) -> tuple[dict[int, Column], dict[int, str]]:
    """The meaning of each column, and the fault of each that has none."""
    columns: dict[int, Column] = {}
    faults: dict[int, str] = {}
    for at, cell in header.cells.items():
        try:
            columns[at] = _checked_column(cell, hint=len(faults) < 20)
        except BadValue as error:
            faults[at] = str(error)
    _tell_id_from_name(columns, header)
    first: dict[Column, int] = {}
    for at, column in list(columns.items()):
        if first.setdefault(column, at) != at and column.key != NOTES:
            other = column_letters(first[columns.pop(at)])
            faults[at] = (
                f"{shown(header.cells[at])} means {column.heading!r}, as column {other} does"
            )
    return columns, faults


def missing_columns(columns: Sequence[Column]) -> Iterator[str]:
    keys = {column.key for column in columns}
    required = [(key,) for key, field in COLUMNS.items() if field.required]
    for needed in (*required, ("days", "output")):
        if keys.isdisjoint(needed):
            yield f"there is no column {' or '.join(repr(COLUMNS[key].heading) for key in needed)}"


def _checked_column(cell: object, hint: bool) -> Column:
    column = _column(cell)
    if isinstance(cell, Unreadable):
        raise BadValue(f"the heading {cell.cause}")
    if column is None:
        nearest = suggest(re.sub(r"\d", "", str(cell)[:_LONGEST]), COLUMN_WORDS) if hint else ""
        advice = f" If it is only for people to read, head it {NOTES!r}"
        raise BadValue(f"unknown column {shown(cell)}{nearest or '.'}{advice}")
    if column.key != NOTES and not column.unit:
        for measure in _BRACKETS.findall(str(cell)):
            if COLUMNS[column.key].shape.measure is Measure.MONEY and _A_CREW.fullmatch(measure):
                continue
            if _OTHER_MEASURE.search(measure):
                raise BadValue(
                    f"{shown(cell)} is in another measure: times are working days for one unit, "
                    "and a wage is one worker's for a day"
                )
    return column


def _column(cell: object) -> Column | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    if cell == "#":
        return Column("id")
    if _NOTES.match(cell):
        return Column(NOTES)
    head, _, unit = (part.strip() for part in cell.partition(":"))
    if (
        folded(head) not in COLUMN_KEYS
        and not unit
        and (match := _QUANTITY_OF_UNIT.fullmatch(head))
    ):
        head, unit = match.groups()
    head = _BRACKETS.sub(lambda match: match[1] if match[1].isdigit() else "", head)
    numbers = [int(number) for number in re.findall(r"\d+", head)]
    word = re.sub(r"\d", "", folded(head))
    key = COLUMN_KEYS.get(word) or COLUMN_KEYS.get(re.sub("crew|option|mode", "", word, count=1))
    if key is None or (unit and not _differs_by_unit(key)):
        return None
    if key not in CREW_KEYS or (key in TASK_OR_CREW_KEYS and not numbers):
        return None if numbers else Column(key, 0, unit)
    crew, *others = numbers or [1]
    return Column(key, crew, unit) if 1 <= crew <= MAX_CREWS and not others else None


def _differs_by_unit(key: str) -> bool:
    return key in COLUMNS and isinstance(COLUMNS[key].shape, EachUnit | SomeUnits)


def _tell_id_from_name(columns: dict[int, Column], header: Row) -> None:
    """Beside an "ID" column "Task" is the name, and "Name" is the id if there is no other."""
    ids = [at for at, column in columns.items() if column.key == "id"]
    names = [at for at, column in columns.items() if column.key == "name"]
    if names and not ids:
        columns[names[0]] = Column("id")
    elif len(ids) == 2 and not names:
        either = [at for at in ids if folded(str(header.cells[at])) in ("task", "activity")]
        if len(either) == 1:
            columns[either[0]] = Column("name")
