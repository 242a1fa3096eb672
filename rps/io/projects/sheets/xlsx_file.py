"""XLSX project files: a sheet of tasks, and settings above them or in a sheet of their own."""

import io
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Font

from rps.io.cells import append_row
from rps.io.parsing.sheet import Sheet, column_letters, is_comment
from rps.io.parsing.source import Source, notify
from rps.io.parsing.vocabulary import folded
from rps.io.parsing.workbook import read_workbook
from rps.io.programmes.endings import programme_sheet
from rps.io.programmes.readers.sheet_links import holds_links
from rps.io.projects.sheets.headers import find_header, heads_times
from rps.io.projects.sheets.outline_table import split_outline
from rps.io.projects.sheets.programme_signs import is_foreign_programme, is_programme
from rps.io.projects.sheets.table_reader import read_table
from rps.io.projects.sheets.table_writer import Cell, ProjectRows, cell_text
from rps.io.projects.sheets.xlsx_rows import with_rows
from rps.model.errors import RpsError

_SETTINGS_SHEETS = ("settings", "project")
_FIRST_EXCEL_YEAR = 1901
_ROWS_MEASURED = 500


def read(path: Path) -> Source:
    sheets, traps, hidden = read_workbook(path)
    parts = [split_outline(sheet) for sheet in sheets]
    sheets = [above for above, _ in parts if above.rows]
    outline = next((table for _, table in parts if table.rows), None)
    if any(map(holds_links, sheets)):
        raise programme_sheet(path)
    tasks, header = _task_sheet(sheets, path)
    traps[tasks.name].mark_merged(tasks.rows[header:])
    others = [sheet for sheet in sheets if sheet is not tasks]
    settings = [sheet for sheet in others if folded(sheet.name) in _SETTINGS_SHEETS]
    if unread := hidden + [sheet.name for sheet in others if sheet not in settings]:
        names = ", ".join(map(repr, unread))
        notify(str(path), f"the tasks are those of sheet {tasks.name!r}; not read: {names}")
    for sheet in (tasks, *settings):
        if unseen := traps[sheet.name].hidden(sheet.rows):
            notify(f"{path}, sheet {sheet.name!r}", f"hidden cells were read too: {unseen}")
    return read_table(str(path), tasks, "", settings, outline)


def _task_sheet(sheets: list[Sheet], path: Path) -> tuple[Sheet, int]:
    """The sheet of tasks, and the index of its header among its rows."""
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet.rows))]
    found = [pair for pair in found if pair[1].known > 1] or found
    if not found and any(is_programme(s) or is_foreign_programme(s) for s in sheets):
        raise programme_sheet(path)
    if not found:
        raise RpsError(f"{path}: no visible sheet has a header row such as: task, wage, size, days")
    named = [pair for pair in found if folded(pair[0].name) == "tasks"]
    # A list of trades and their wages has a header too.
    found = [(s, header) for s, header in found if heads_times(s.rows[header.at])] or found
    (sheet, header), *others = named or [pair for pair in found if pair[1].sure] or found
    if others:
        names = ", ".join(repr(sheet.name) for sheet, _ in found)
        raise RpsError(f"{path}: sheets {names} all have tasks; name the one to read 'Tasks'")
    return sheet, header.at


def render(table: ProjectRows) -> bytes:
    book = openpyxl.Workbook()
    tasks, settings = book.worksheets[0], book.create_sheet("Settings")
    tasks.title = "Tasks"
    long: dict[Any, Sequence[list[Cell]]] = {tasks: table.tasks}
    if table.outline:
        long[book.create_sheet("Outline")] = table.outline
    for sheet, rows in (*long.items(), (settings, table.settings)):
        _set_widths(sheet, rows[:_ROWS_MEASURED])
        for row in rows[:1] if sheet in long else rows:
            append_row(sheet, map(_storable, row))
    tasks.freeze_panes = "B2"
    for cell in (*tasks[1], *settings["A"]):
        cell.font = Font(bold=True)
    file = io.BytesIO()
    book.save(file)
    return with_rows(file.getvalue(), {sheet.path: rows for sheet, rows in long.items()})


def _set_widths(sheet: Any, rows: Sequence[list[Cell]]) -> None:
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            if not is_comment(cell):
                widths[column] = max(widths.get(column, 0), len(cell_text(cell)))
    for column, width in widths.items():
        sheet.column_dimensions[column_letters(column)].width = min(width, 45) + 3


def _storable(cell: Cell) -> Cell:
    if isinstance(cell, date) and cell.year < _FIRST_EXCEL_YEAR:
        return cell.isoformat()
    return None if cell == "" else cell
