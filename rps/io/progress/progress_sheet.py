"""The cells of a filled-in schedule, as XLSX or CSV, found by their headings."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from rps.io.parsing.csv_sheet import csv_sheet
from rps.io.parsing.dates import DateReader, looks_like_date
from rps.io.parsing.encodings import read_text
from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.sheet import Header, Row, Sheet
from rps.io.parsing.values import NOTHING, BadValue, expected
from rps.io.parsing.vocabulary import folded
from rps.io.programmes.endings import SHEETS, WORKBOOKS
from rps.model.errors import RpsError, listed
from rps.model.progress_rules import When
from rps.model.shapes import Measure

_T = TypeVar("_T")

ACTUAL_KEYS = ("start", "finish", "remaining")
_HEADINGS = {
    "task": "task, task id",
    "unit": "unit",
    "unit_name": "unit name",
    "crew": "crew",
    "start": "actual start, actual start date",
    "finish": "actual finish, actual finish date, actual end",
    "remaining": "days remaining, remaining days, remaining, remaining duration",
    "status": "status date",
    "planned start": "start date",
    "planned finish": "finish date",
}
_KEYS = {folded(word): key for key, words in _HEADINGS.items() for word in words.split(", ")}
_DATED = ("start", "finish", "status", "planned start", "planned finish")
_ROWS_ABOVE = 200
# A number typed into a cell that is formatted for dates comes back as a date soon after 1900.
_DAY_ZERO, _FALSE_LEAP_DAY, _LAST_FALSE_YEAR = datetime(1899, 12, 31), 60, 1950
# The numbers that a spreadsheet shows for dates of the years 2009 to 2064.
_DATE_SERIALS = (40_000, 60_000)


class Line(NamedTuple):
    """A row below a header."""

    sheet: Sheet
    header: Row
    columns: dict[str, int]
    row: Row

    def value(self, key: str) -> object:
        value = self.row.cells.get(self.columns.get(key, -1))
        is_name = key in ("task", "unit", "unit_name")
        is_blank = isinstance(value, str) and value.casefold() in NOTHING and not is_name
        return None if is_blank else value

    def place(self, key: str) -> str:
        at = self.columns.get(key)
        heading = "" if at is None else f": {self.header.cells[at]}"
        return self.sheet.position(self.row.number, at) + heading


class ProgressSheet:
    """Faults are collected, so that one run names them all.

    Attributes:
        lines: The rows of every table that has a column of actual starts.
        status: The status date, if the file gives one, and `status_place` its cell.
    """

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.faults: list[str] = []
        sheets, decimal_mark = _read(path, encoding)
        self._numbers, self._dates = NumberReader(decimal_mark), DateReader()
        if not any(_find_header(sheet.rows) for sheet in sheets):
            raise RpsError(
                f"{path}: has no header row with task, unit, actual_start, actual_finish and "
                "days_remaining; fill in the schedule.xlsx that --out writes"
            )
        self.lines = [line for sheet in sheets for line in self._lines(sheet)]
        # A date such as 3/4/2027 may be settled by any other.
        for value in {line.value(key) for line in self.lines for key in _DATED}:
            with suppress(BadValue):
                self.day(value)
        self.status: When | None = None
        self.status_place = ""
        for line in [*_status_rows(sheets), *self.lines]:
            self._read_status(line)

    def read(self, line: Line, key: str, convert: Callable[[object], _T]) -> _T | None:
        """None for a blank cell, and for a faulty one."""
        try:
            return None if (value := line.value(key)) is None else convert(value)
        except BadValue as error:
            self.refuse(line, key, error)
            return None

    def refuse(self, line: Line, key: str, cause: object) -> None:
        self.faults.append(f"{self.path}, {line.place(key)}: {cause}")

    def raise_faults(self) -> None:
        if self.faults:
            raise RpsError(listed(self.faults))

    def day(self, value: object) -> When:
        value = _as_typed(value)
        if looks_like_date(value):
            return self._dates.read(value)
        try:
            day = self.days(value)
        except BadValue:
            raise expected("a date such as 2027-03-01, or a working day", value) from None
        if _DATE_SERIALS[0] <= day <= _DATE_SERIALS[1]:
            raise BadValue(f"{day:g} looks like a date shown as a number; format it as a date")
        return day

    def days(self, value: object) -> float:
        return self._numbers.read(_as_typed(value), Measure.DAYS)

    def _lines(self, sheet: Sheet) -> Iterator[Line]:
        if (found := _find_header(sheet.rows)) is None:
            return
        header, columns = sheet.rows[found.at], {}
        for at, cell in header.cells.items():
            if (key := _key(cell)) in columns:
                line = Line(sheet, header, {key: at}, header)
                self.refuse(line, key, "means the same as an earlier column")
            elif key:
                columns[key] = at
        rows = (row for row in sheet.rows[found.at + 1 :] if row.cells != header.cells)
        yield from map(partial(Line, sheet, header, columns), rows)

    def _read_status(self, line: Line) -> None:
        day = self.read(line, "status", self.day)
        if day is not None and self.status is None:
            self.status, self.status_place = day, f"{self.path}, {line.place('status')}"
        elif day is not None and day != self.status:
            self.refuse(line, "status", f"differs from that in {self.status_place}; give one")


def _read(path: Path, encoding: str | None) -> tuple[list[Sheet], str]:
    ending = path.suffix.lower()
    if ending in SHEETS:
        sheet, decimal_mark = csv_sheet(read_text(path, encoding), path, _find_header)
        return [sheet], decimal_mark
    if ending not in WORKBOOKS:
        endings = ", ".join((*WORKBOOKS, *SHEETS))
        raise RpsError(f"{path}: a sheet of progress must end in one of {endings}")
    from rps.io.parsing.workbook import read_workbook  # openpyxl is slow to import

    sheets, traps, _ = read_workbook(path)
    for sheet in sheets:
        if header := _find_header(sheet.rows):
            traps[sheet.name].mark_merged(sheet.rows[header.at :])
    return sheets, ""


def _key(heading: object) -> str:
    return _KEYS.get(folded(heading[:200]), "") if isinstance(heading, str) else ""


def _find_header(rows: Iterable[Row]) -> Header | None:
    for at, row in enumerate(islice(rows, _ROWS_ABOVE + 1)):
        keys = set(map(_key, row.cells.values())) - {""}
        if keys >= {"task", "start"} and keys & {"unit", "unit_name"}:
            return Header(len(keys), at)
    return None


def _status_rows(sheets: list[Sheet]) -> Iterator[Line]:
    """A label with its value beside it, as in the sheet Summary or above a header."""
    for sheet in sheets:
        header = _find_header(sheet.rows)
        for row in sheet.rows[: header.at if header else _ROWS_ABOVE]:
            if _key(row.first) == "status" and len(row.cells) > 1:
                at = list(row.cells)[1]
                yield Line(sheet, Row(row.number, {at: row.first}), {"status": at}, row)


def _as_typed(value: object) -> object:
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if not isinstance(value, date) or value.year > _LAST_FALSE_YEAR:
        return value
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    days = (moment - _DAY_ZERO) / timedelta(days=1)
    return days + (days >= _FALSE_LEAP_DAY)
