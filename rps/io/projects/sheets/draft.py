"""A document while it is gathered from a spreadsheet, with the cell of each of its parts."""

from collections.abc import Mapping
from typing import Any

from rps.io.parsing.measures import Stated
from rps.io.parsing.sheet import Row, Sheet
from rps.io.parsing.source import Source
from rps.io.parsing.values import NOTHING, unquote
from rps.model.errors import InputProblem, Place


class Draft:
    def __init__(self, name: str, decimal_mark: str) -> None:
        self._name = name
        self._decimal_mark = decimal_mark
        self.document: dict[str, Any] = {}
        self.cells: dict[Place, tuple[Sheet, int, int | None]] = {}
        self.problems: list[InputProblem] = []
        self._notices: list[str] = []
        self.measures: dict[Place, Stated] = {}
        self.summaries: Mapping[int, range] = {}
        self.is_unrolled = False
        self.time_words = ""
        """The measure that a title gives to the durations."""

    def source(self) -> Source:
        def positions() -> dict[Place, str]:
            cells = self.cells.items()
            return {place: sheet.position(row, column) for place, (sheet, row, column) in cells}

        return Source(
            self._name,
            self.document,
            positions,
            self._decimal_mark,
            (*self.problems,),
            self.measures,
            self.summaries,
            (*self._notices,),
            is_unrolled=self.is_unrolled and "units" not in self.document,
        )

    def notify(self, sheet: Sheet, row: Row, notice: str) -> None:
        self._notices.append(f"{self._name}, {sheet.position(row.number)}: {notice}")

    def refuse(self, sheet: Sheet, row: Row, column: int | None, cause: str) -> None:
        place = (len(self.problems),)
        self.cells[place] = sheet, row.number, column
        self.problems.append(InputProblem(place, cause))


def cell_label(cell: object) -> object:
    return unquote(cell) if isinstance(cell, str) else cell


def is_nothing(cell: object) -> bool:
    return isinstance(cell, str) and cell.casefold() in NOTHING
