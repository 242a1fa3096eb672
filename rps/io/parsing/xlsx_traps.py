"""What a sheet's values alone do not show: formulas never calculated, merged and hidden cells.

openpyxl tells these only outside read-only mode, where it makes an object for every cell of a
merged range, however large. So they are read from the sheet's XML.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Any
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl.utils import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange

from rps.io.parsing.sheet import Row, column_letters
from rps.io.parsing.source import Unreadable

_ANY_TRAP = re.compile(rb"[<:](?:f[\s>/]|mergeCell)|hidden=.[1t]")
_TRUE = ("1", "true")


@dataclass
class Traps:
    """Rows count from 1 and columns from 0, as in `Row`."""

    unsaved_formulas: dict[int, list[int]] = field(default_factory=dict)
    merged: list[CellRange] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)

    def mark_merged(self, table: list[Row]) -> None:
        """A value merged over several cells of the task table would leave the others blank."""
        numbers = [row.number for row in table]
        for cells in self.merged:
            at, column = bisect_left(numbers, cells.min_row), cells.min_col - 1
            if numbers[at : at + 1] == [cells.min_row] and column in table[at].cells:
                across_title = len(table[at].cells) == 1 and cells.min_row == cells.max_row
                if not across_title:
                    cause = f"is merged over {cells.coord}; give each cell a value of its own"
                    table[at].cells[column] = Unreadable(cause)

    def hidden(self, rows: list[Row]) -> str:
        """The first few hidden rows and columns that hold something."""
        filled = sorted({column for row in rows for column in row.cells})
        names = [f"row {row.number}" for row in rows if row.number in self.hidden_rows]
        for columns in self.hidden_columns:
            within = filled[bisect_left(filled, columns.start) : bisect_left(filled, columns.stop)]
            names += (f"column {column_letters(column)}" for column in within[:6])
        return ", ".join(names[:5]) + (" and more" if len(names) > 5 else "")


def awaits_calculation(archive: ZipFile) -> bool:
    """Whether a program that cannot calculate wrote the workbook, with 0 for each result."""
    books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
    return any(re.search(rb"fullCalcOnLoad=.[1t]", archive.read(name)) for name in books)


def find_traps(sheet: Any, uncalculated: bool) -> Traps:
    traps = Traps()
    with sheet._get_source() as xml:
        if not _ANY_TRAP.search(xml.read()):
            return traps
        xml.seek(0)
        row = 0
        for _, element in iterparse(xml):
            tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in _TRUE
            if tag == "mergeCell":
                traps.merged.append(CellRange(element.get("ref")))
            elif tag == "col" and hidden:
                traps.hidden_columns.append(
                    range(int(element.get("min")) - 1, int(element.get("max")))
                )
            elif tag == "row":
                row = int(element.get("r", row + 1))
                traps.unsaved_formulas[row] = _unsaved_formulas(element, uncalculated)
                if hidden:
                    traps.hidden_rows.add(row)
                element.clear()
    return traps


def _unsaved_formulas(row: Any, uncalculated: bool) -> list[int]:
    columns, column = [], -1
    for cell in row:
        column = coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else column + 1
        if cell.find("{*}f") is not None:
            result = cell.findtext("{*}v")
            empty_text = result == "" and cell.get("t") == "str"
            if (not result and not empty_text) or (uncalculated and result == "0"):
                columns.append(column)
    return columns
