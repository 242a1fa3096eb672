"""The schedule as CSV and XLSX, with a row an activity."""

import csv
import io
from collections.abc import Container, Iterator
from itertools import chain, islice, takewhile
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from rps.io.atomic import write_file, writing
from rps.io.cells import append_row, csv_text
from rps.io.exports.schedule_rows import (
    ACTUAL_COLUMNS,
    Row,
    crew_rows,
    csv_rows,
    milestone_rows,
    progress_rows,
    route_rows,
    summary_rows,
)
from rps.model.errors import RpsError
from rps.model.schedule import Schedule

_SHEET_ROWS = 1_048_576
_ROWS_MEASURED = 2_000
_NAMING = ("task", "name", "unit", "unit_name")
_TO_FILL_IN = PatternFill("solid", fgColor="FFF2CC")


def write_schedule_csv(schedule: Schedule, path: Path) -> None:
    content = io.StringIO()
    csv.writer(content).writerows(
        [csv_text(value) if isinstance(value, str) else value for value in row]
        for row in csv_rows(schedule)
    )
    text = content.getvalue()
    # Excel needs a byte-order mark to read accents; scripts are better off without one.
    write_file(path, text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace"))


def write_schedule_xlsx(schedule: Schedule, path: Path) -> None:
    """The sheets Schedule, Crews and Summary, and Routes and Milestones if they have rows."""
    book, content = Workbook(write_only=True), io.BytesIO()
    dated = ACTUAL_COLUMNS[:2] if schedule.project.calendar else ()
    # openpyxl spools the rows to temporary files.
    with writing(path):
        try:
            _add_sheets(book, "Schedule", progress_rows(schedule), dated)
            _add_sheets(book, "Crews", crew_rows(schedule))
            _add_sheets(book, "Summary", summary_rows(schedule))
            _add_sheets(book, "Routes", route_rows(schedule))
            _add_sheets(book, "Milestones", milestone_rows(schedule))
        except RpsError as error:
            for sheet in book:
                sheet.close()
            raise RpsError(f"{path}: {error}") from error
        book.save(content)
    write_file(path, content.getvalue())


def _add_sheets(
    book: Workbook, title: str, rows: Iterator[Row], dated: Container[object] = ()
) -> None:
    """One sheet, and "title 2" and so on for the rows beyond Excel's limit.

    The empty cells of the `dated` columns are formatted for dates.
    """
    header = next(rows)
    number = 0
    while first_rows := list(islice(rows, min(_ROWS_MEASURED, _SHEET_ROWS - 1))):
        number += 1
        sheet = book.create_sheet(title if number == 1 else f"{title} {number}")
        # The columns to fill in are far to the right of those that say which row it is.
        naming = len(list(takewhile(_NAMING.__contains__, header)))
        sheet.freeze_panes = f"{get_column_letter(naming + 1)}2"
        for column, values in enumerate(zip(header, *first_rows, strict=True), 1):
            width = min(40, max(len(str(value)) for value in values) + 4)
            dimension = sheet.column_dimensions[get_column_letter(column)]
            dimension.width = width
            if values[0] in dated:
                dimension.number_format = "yyyy-mm-dd"
        titles = [WriteOnlyCell(sheet, str(name)) for name in header]
        for cell in titles:
            cell.font = Font(bold=True)
            if cell.value in ACTUAL_COLUMNS:
                cell.fill = _TO_FILL_IN
        append_row(sheet, titles)
        last = 1
        for row in chain(first_rows, islice(rows, _SHEET_ROWS - 1 - len(first_rows))):
            append_row(sheet, row)
            last += 1
        if naming:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{last}"
