"""From a spreadsheet's rows, one for each setting and each task, to a document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rps.io.parsing.messages import describe
from rps.io.parsing.sheet import TOTAL, Row, Sheet, is_comment
from rps.io.parsing.source import Source, Unreadable
from rps.io.parsing.values import shown
from rps.io.parsing.vocabulary import (
    COLUMNS,
    NOTES,
)
from rps.io.programmes.endings import programme_sheet
from rps.io.projects.sheets.draft import Draft, cell_label, is_nothing
from rps.io.projects.sheets.headers import (
    Column,
    blank_corner,
    find_header,
    missing_columns,
    read_heading,
)
from rps.io.projects.sheets.layout import Layout
from rps.io.projects.sheets.outline_table import outline_entries
from rps.io.projects.sheets.programme_signs import is_foreign_programme, is_programme
from rps.io.projects.sheets.row_outline import RowOutline
from rps.io.projects.sheets.setting_rows import read_setting
from rps.model.errors import Place, RpsError
from rps.model.shapes import Text
from rps.model.unit_shapes import EachUnit, SomeUnits, UnitOrder

_NO_HEADER = "has no header row, such as: task, name, predecessors, wage, size 1, days 1"


def read_table(
    source: str,
    tasks: Sheet,
    decimal_mark: str,
    settings: Sequence[Sheet] = (),
    outline: Sheet | None = None,
) -> Source:
    """Settings stand above the header in `tasks`, or in sheets of their own."""
    is_export = not settings and is_programme(tasks)
    try:
        read = _read_table(source, tasks, decimal_mark, settings, outline)
    except RpsError as error:
        is_export |= not settings and is_foreign_programme(tasks)
        raise (programme_sheet(source) if is_export else error) from None
    return replace(read, is_export=is_export)


def _read_table(
    source: str, tasks: Sheet, decimal_mark: str, settings: Sequence[Sheet], outline: Sheet | None
) -> Source:
    header = find_header(tasks.rows)
    if header is None:
        raise RpsError(f"{source}: {_NO_HEADER}")
    draft = Draft(source, decimal_mark)
    for sheet in (*settings, Sheet(tasks.name, tasks.rows[: header.at])):
        for row in sheet.rows:
            read_setting(draft, sheet, row)
    _read_tasks(draft, tasks, tasks.rows[header.at], tasks.rows[header.at + 1 :])
    if outline and outline.rows:
        _read_outline(draft, outline)
    return draft.source()


def _read_tasks(draft: Draft, sheet: Sheet, header: Row, rows: Sequence[Row]) -> None:
    rows = [row for row in rows if row.cells != header.cells]
    if rows and not any(map(read_heading, header.cells.values())):
        header = header._replace(cells={blank_corner(header, rows[0]) or 0: "task"} | header.cells)
    units = draft.document.get("units")
    layout = Layout(header, rows, units if isinstance(units, list) else (), draft.time_words)
    columns = layout.columns
    for at, cause in layout.faults.items():
        draft.refuse(sheet, header, at, cause)
    for notice in layout.notices:
        draft.notify(sheet, header, notice)
    if missing := list(missing_columns(list(columns.values()))):
        # Every task would repeat these, so there is no use in going on.
        for cause in missing:
            draft.refuse(sheet, header, None, cause)
        raise RpsError(describe(draft.problems, draft.source(), {}))
    _name_units(draft, columns)
    draft.cells["tasks",] = sheet, header.number, None
    rows = list(_task_rows(draft, sheet, header, layout))
    outline = RowOutline(rows, layout)
    draft.summaries, draft.is_unrolled = outline.summaries, outline.repeats()
    for row, notice in outline.notices():
        draft.notify(sheet, row, notice)
    tasks = draft.document["tasks"] = []
    for i, row in enumerate(outline.rows):
        tasks.append(task := _task(draft, sheet, row, layout, ("tasks", i)))
        if i in outline.summaries:
            task |= {"wage": None, "quantity": None, "crews": [{"days": 0}]}
    unlinked = len(tasks) > 1 and all(is_nothing(task.get("after") or "") for task in tasks)
    if (
        unlinked
        and not layout.faults
        and not (layout.is_own and Column("after") in columns.values())
    ):
        advice = "a column 'predecessors' says what each task waits for"
        draft.notify(sheet, header, f"no links were found, so no task waits for another; {advice}")


def _task_rows(draft: Draft, sheet: Sheet, header: Row, layout: Layout) -> Iterator[Row]:
    for row in layout.rows:
        if is_comment(row.first) and _is_remark(row, layout.columns):
            continue
        if TOTAL.fullmatch(str(row.first)):
            draft.notify(sheet, row, "the total was not read")
            continue
        if stray := [at for at in row.cells if at not in header.cells]:
            cause = f"{shown(row.cells[stray[0]])} is in a column that has no heading"
            draft.refuse(sheet, row, stray[0], cause)
        elif layout.columns.keys().isdisjoint(row.cells):
            continue  # All that it holds is in columns that are not read.
        yield row


def _read_outline(draft: Draft, sheet: Sheet) -> None:
    entries = draft.document["outline"] = []
    for i, (row, entry) in enumerate(outline_entries(sheet)):
        draft.cells["outline", i] = sheet, row.number, None
        entries.append(entry)


def _name_units(draft: Draft, columns: dict[int, Column]) -> None:
    """Without a setting for the units, per-unit columns show what they are."""
    named = (column for column in columns.values() if column.unit)
    units = list(dict.fromkeys(c.unit for c in named if isinstance(COLUMNS[c.key].shape, EachUnit)))
    declared = draft.document.get("units", len(units))
    counted = not isinstance(declared, list) and str(declared) == str(len(units))
    numbers = all(re.fullmatch(r"(?i)(?:#|unit )?\d+", unit) for unit in units)
    if len(units) > 1 and counted and not (numbers and "units" in draft.document):
        numbered = sorted(units) == sorted(map(str, range(1, len(units) + 1)))
        draft.document["units"] = len(units) if numbered else units


def _task(draft: Draft, sheet: Sheet, row: Row, layout: Layout, place: Place) -> dict[str, Any]:
    columns = layout.columns
    values = {
        column: value
        for at, column in columns.items()
        if column.key != NOTES and (value := _task_value(column, row.cells.get(at))) is not None
    }
    crews = max((column.crew for column in values), default=0) or 1
    task: dict[str, Any] = {"crews": [{} for _ in range(crews)]}
    by_unit = {(column.key, column.crew) for column in values if column.unit}
    draft.cells[place] = sheet, row.number, None
    for at, column in columns.items():
        if column.crew > crews or column.key == NOTES:
            continue
        key, crew, unit = column
        owner = task["crews"][crew - 1] if crew else task
        here = (*place, "crews", crew - 1, key) if crew else (*place, key)
        if at in layout.measures and column in values:
            draft.measures[(*here, unit) if unit else here] = layout.measures[at]
        if (key, crew) not in by_unit:
            owner.setdefault(key, values.get(Column(key, crew)))
            if not unit:
                draft.cells[here] = sheet, row.number, at
        elif Column(key, crew) in values:
            owner[key] = Unreadable("is given both for all units and for single units")
        elif unit and (column in values or not isinstance(COLUMNS[key].shape, SomeUnits)):
            owner.setdefault(key, {})[unit] = row.cells.get(at)
            draft.cells[(*here, unit)] = sheet, row.number, at
    return task


def _is_remark(row: Row, columns: dict[int, Column]) -> bool:
    """Tells a comment from a task with an id such as "#1"."""
    return not any(at in columns and columns[at].crew for at in row.cells)


def _task_value(column: Column, cell: object) -> object:
    shape = COLUMNS[column.key].shape
    if isinstance(shape, Text):
        return cell_label(cell)
    # "NA" may be a predecessor's id or a unit's name, which only their readers can tell.
    may_be_a_name = column.key in ("after", "sequence") or isinstance(shape, UnitOrder)
    return None if is_nothing(cell) and not may_be_a_name else cell
