"""A grid of cells, whether it came from CSV, TSV or XLSX."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from rps.model.errors import RpsError
from rps.model.frozen_map import EMPTY
from rps.model.limits import MAX_CELLS, MAX_ROWS

COMMENT = "#"
TOTAL = re.compile(r"(?:grand |sub-?)?totals?(?: duration| days| time| cost)?:?", re.IGNORECASE)

_INVISIBLE = "\u200b\u200e\u200f\ufeff"


class Row(NamedTuple):
    number: int
    cells: dict[int, object]
    """The cells that are not blank, by column from 0."""
    indents: Mapping[int, int] = EMPTY
    """By column, the spaces that were trimmed from the front of a cell."""

    @property
    def first(self) -> object:
        return next(iter(self.cells.values()))


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]

    def position(self, row: int, column: int | None = None) -> str:
        where = f"sheet {self.name!r}, row {row}" if self.name else f"row {row}"
        return where if column is None else f"{where}, column {column_letters(column)}"


class Header(NamedTuple):
    known: int
    """How many different keys its cells name."""
    at: int
    """Its index among the filled rows."""

    @property
    def sure(self) -> bool:
        """Whether it names as many keys as a task needs."""
        return self.known >= 4


def column_letters(column: int) -> str:
    more, last = divmod(column, 26)
    return (column_letters(more - 1) if more else "") + ascii_uppercase[last]


def filled_rows(rows: Iterable[Iterable[object]], source: str) -> list[Row]:
    """The rows that hold something, with their text trimmed."""
    filled: list[Row] = []
    seen = 0
    for number, row in enumerate(rows, 1):
        values = list(row)
        seen += len(values) or 1
        trimmed = (v.strip().strip(_INVISIBLE) if isinstance(v, str) else v for v in values)
        if cells := {column: v for column, v in enumerate(trimmed) if v is not None and v != ""}:
            indents = {
                column: len(text) - len(text.lstrip())
                for column in cells
                if isinstance(text := values[column], str) and text[0].isspace()
            }
            filled.append(Row(number, cells, indents or EMPTY))
        if len(filled) > MAX_ROWS or seen > MAX_CELLS:
            raise RpsError(f"{source}: has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
    return filled


def is_comment(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith(COMMENT)
