"""One table of a programme's spreadsheet, whose cells are read by the key of their column."""

from collections.abc import Callable
from typing import TypeVar

from rps.io.parsing.headings import time_alone
from rps.io.parsing.sheet import TOTAL, Row, Sheet, is_comment
from rps.io.parsing.table_measures import measures_fault, row_of_measures, time_of_durations
from rps.io.parsing.values import NOTHING, BadValue, read_label
from rps.io.programmes.readers.sheet_columns import (
    find_header,
    is_wording,
    key_of,
    measure_text,
    read_columns,
)

_T = TypeVar("_T")


class Table:
    def __init__(self, sheet: Sheet, header: int) -> None:
        """P6 has two rows of headings: the database's, and below it those that people see."""

        def is_header(at: int) -> bool:
            cells = sheet.rows[at].cells.values() if 0 <= at < len(sheet.rows) else ()
            return len(set(map(key_of, cells)) - {None}) >= max(2, len(cells) / 3)

        first, last = header - is_header(header - 1), header + is_header(header + 1)
        # The database's are the same in every language.
        if "task_code" in (names := sheet.rows[header].cells.values()) or "pred_task_id" in names:
            seen = [row.cells.values() for row in sheet.rows[header + 1 : header + 2]]
            last = header + any(len(c) == len(names) and all(map(is_wording, c)) for c in seen)
        self.headings_known = bool(find_header(sheet.rows[first : last + 1]))
        self.sheet, self.above, self.header = sheet, sheet.rows[:first], sheet.rows[last]
        self.columns, others = read_columns(self.header)
        for key, at in read_columns(sheet.rows[first])[0].items():
            if at not in self.columns.values():
                self.columns.setdefault(key, at)
        codes = [row.cells.get(self.columns.get("wbs", -1)) for row in sheet.rows[last + 1 :]]
        if "wbs" in self.columns and len(set(codes)) > 0.8 * len(codes):
            self.columns.setdefault("id", self.columns["wbs"])
        self.others = {name: at for name, at in others.items() if at not in self.columns.values()}
        below = sheet.rows[last + 1 :]
        measures = row_of_measures(self.header, below[0]) if below else None
        self._measures = measures or {}
        self._time_words = next(filter(None, map(time_of_durations, self.above)), "")
        self.rows = [
            row
            for row in (below if measures is None else below[1:])
            if row.cells != self.header.cells
            and not (is_comment(row.first) and len(row.cells) == 1)
            and not TOTAL.fullmatch(str(row.first))
        ]
        for name, at in self.others.items():
            if cause := measures_fault([r.cells[at] for r in self.rows[:200] if at in r.cells]):
                raise BadValue(f"{sheet.position(self.header.number, at)}: {name[:60]}: {cause}")

    def heading(self, key: str) -> str:
        """With the measure that a row below it or a title gives."""
        at = self.columns.get(key, -1)
        heading, measure = str(self.header.cells.get(at, key)), self._measures.get(at)
        if key == "days" and not time_alone(measure_text(heading)) and "day" not in heading.lower():
            measure = measure or self._time_words
        return f"{heading} ({measure})" if measure else heading

    def read(self, row: Row, key: str, convert: Callable[[object], _T]) -> _T | None:
        """None for a blank cell, and for a column that the table lacks."""
        if (value := row.cells.get(self.columns.get(key, -1))) is None:
            return None
        blank = isinstance(value, str) and key not in ("id", "name") and value.casefold() in NOTHING
        try:
            return None if blank else convert(value)
        except BadValue as error:
            raise self.fault(row, key, str(error)) from None

    def text(self, row: Row, key: str) -> str:
        return self.read(row, key, read_label) or ""

    def fault(self, row: Row, key: str, cause: str) -> BadValue:
        where = self.sheet.position(row.number, self.columns.get(key))
        return BadValue(f"{where}: {self.heading(key)[:60]}: {cause}")
