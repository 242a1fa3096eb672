"""From a spreadsheet's rows, one for each setting and each task, to a document."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rps.io.parsing.headings import BRACKETS, heading_measure
from rps.io.parsing.measures import Stated
from rps.io.parsing.messages import describe
from rps.io.parsing.misspellings import misspelt
from rps.io.parsing.sheet import COMMENT, TOTAL, Row, Sheet, is_comment
from rps.io.parsing.source import GIVEN_TWICE, Source, Unreadable
from rps.io.parsing.table_measures import time_of_durations
from rps.io.parsing.values import NOTHING, BadValue, shown, unquote
from rps.io.parsing.vocabulary import (
    ALL_SETTING_WORDS,
    CALENDAR_KEYS,
    COLUMNS,
    NOTES,
    SETTINGS,
    folded,
)
from rps.io.programmes.endings import programme_sheet
from rps.io.projects.sheets.headers import Column, find_header, missing_columns
from rps.io.projects.sheets.layout import Layout
from rps.io.projects.sheets.outline_table import outline_entries
from rps.io.projects.sheets.programme_signs import is_programme
from rps.io.projects.sheets.row_outline import RowOutline
from rps.io.projects.sheets.setting_labels import is_its_measure, read_label
from rps.model.amounts import Amounts
from rps.model.errors import InputProblem, Place, RpsError
from rps.model.shapes import ListOf, Text
from rps.model.uncertainty import Spread
from rps.model.unit_shapes import EachUnit, SomeUnits, UnitCount, UnitOrder

_LISTS = [
    key
    for key, field in SETTINGS.items()
    if isinstance(field.shape, Amounts | ListOf | Spread | UnitCount | UnitOrder)
]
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
        raise (programme_sheet(source) if is_export else error) from None
    return replace(read, is_export=is_export)


def _read_table(
    source: str, tasks: Sheet, decimal_mark: str, settings: Sequence[Sheet], outline: Sheet | None
) -> Source:
    header = find_header(tasks.rows)
    if header is None:
        raise RpsError(f"{source}: {_NO_HEADER}")
    table = _Table(source, decimal_mark)
    for sheet in (*settings, Sheet(tasks.name, tasks.rows[: header.at])):
        for row in sheet.rows:
            table.read_setting(sheet, row)
    table.read_tasks(tasks, tasks.rows[header.at], tasks.rows[header.at + 1 :])
    if outline and outline.rows:
        table.read_outline(outline)
    return table.source()


class _Table:
    def __init__(self, name: str, decimal_mark: str) -> None:
        self._name = name
        self._decimal_mark = decimal_mark
        self._document: dict[str, Any] = {}
        self._cells: dict[Place, tuple[Sheet, int, int | None]] = {}
        self._problems: list[InputProblem] = []
        self._notices: list[str] = []
        self._measures: dict[Place, Stated] = {}
        self._summaries: Mapping[int, range] = {}
        self._is_unrolled = False
        self._time_words = ""
        """The measure that a title gives to the durations."""

    def source(self) -> Source:
        def positions() -> dict[Place, str]:
            cells = self._cells.items()
            return {place: sheet.position(row, column) for place, (sheet, row, column) in cells}

        return Source(
            self._name,
            self._document,
            positions,
            self._decimal_mark,
            (*self._problems,),
            self._measures,
            self._summaries,
            (*self._notices,),
            is_unrolled=self._is_unrolled and "units" not in self._document,
        )

    def _notify(self, sheet: Sheet, row: Row, notice: str) -> None:
        self._notices.append(f"{self._name}, {sheet.position(row.number)}: {notice}")

    def _refuse(self, sheet: Sheet, row: Row, column: int | None, cause: str) -> None:
        place = (len(self._problems),)
        self._cells[place] = sheet, row.number, column
        self._problems.append(InputProblem(place, cause))

    def read_setting(self, sheet: Sheet, row: Row) -> None:
        cells = {at: cell for at, cell in row.cells.items() if not is_comment(cell)}
        if is_comment(row.first):
            return
        (column, label), *others = cells.items()
        word, *typed = re.split(r"[:=]", str(label), maxsplit=1)
        values = [text.strip() for text in typed if text.strip()] + [cell for _, cell in others]
        key, measure = read_label(word)
        if key is None:
            if words := time_of_durations(row):
                self._time_words = words
            elif values:  # A cell on its own is a title.
                self._unknown_setting(sheet, row, column, word)
            return
        if len(values) == 2 and is_its_measure(key, values[1]):
            measure, others = f"{measure} {values.pop()}", others[:-1]
        if len(values) > 1 and key not in _LISTS:
            cause = f"{word!r} takes one value; start a remark with {COMMENT}"
            self._refuse(sheet, row, others[-1][0], cause)
            return
        value = _setting_value(key, values)
        if value is None:
            return
        if key in SETTINGS:
            self._take_measure(sheet, row, key, measure)
        place = ("calendar", key) if key in CALENDAR_KEYS else (key,)
        owner = (
            self._document.setdefault("calendar", {}) if key in CALENDAR_KEYS else self._document
        )
        if key == "holidays" and key in owner:
            value = [*_as_list(owner[key]), *values]
        elif key in owner:
            value = GIVEN_TWICE
        owner[key] = value
        self._cells[place] = sheet, row.number, others[0][0] if others else column
        if isinstance(value, list) and len(value) == len(others):
            self._cells |= {
                (*place, i): (sheet, row.number, at) for i, (at, _) in enumerate(others)
            }

    def _take_measure(self, sheet: Sheet, row: Row, key: str, text: str) -> None:
        try:
            stated, notice = heading_measure(row.first, text, SETTINGS[key])
        except BadValue as error:
            self._refuse(sheet, row, next(iter(row.cells)), str(error))
            return
        if stated:
            self._measures[key,] = stated
        if notice:
            self._notify(sheet, row, notice)

    def _unknown_setting(self, sheet: Sheet, row: Row, column: int, word: str) -> None:
        if meant := misspelt(BRACKETS.sub("", word), ALL_SETTING_WORDS):
            cause = f"unknown setting {shown(word)}; did you mean {meant!r}?"
            self._refuse(sheet, row, column, f"{cause} Start a remark with {COMMENT}")
        elif folded(word) not in ("setting", "settings", "key", "parameter"):
            self._notify(sheet, row, f"{shown(word)} is not a setting, so the row was not read")

    def read_tasks(self, sheet: Sheet, header: Row, rows: Sequence[Row]) -> None:
        rows = [row for row in rows if row.cells != header.cells]
        units = self._document.get("units")
        layout = Layout(header, rows, units if isinstance(units, list) else (), self._time_words)
        columns = layout.columns
        for at, cause in layout.faults.items():
            self._refuse(sheet, header, at, cause)
        for notice in layout.notices:
            self._notify(sheet, header, notice)
        if missing := list(missing_columns(list(columns.values()))):
            # Every task would repeat these, so there is no use in going on.
            for cause in missing:
                self._refuse(sheet, header, None, cause)
            raise RpsError(describe(self._problems, self.source(), {}))
        self._name_units(columns)
        self._cells["tasks",] = sheet, header.number, None
        rows = list(self._task_rows(sheet, header, layout))
        outline = RowOutline(rows, layout)
        self._summaries, self._is_unrolled = outline.summaries, outline.repeats()
        for row, notice in outline.notices():
            self._notify(sheet, row, notice)
        tasks = self._document["tasks"] = []
        for i, row in enumerate(outline.rows):
            tasks.append(task := self._task(sheet, row, layout, ("tasks", i)))
            if i in outline.summaries:
                task |= {"wage": None, "quantity": None, "crews": [{"days": 0}]}
        unlinked = len(tasks) > 1 and all(_is_nothing(task.get("after") or "") for task in tasks)
        if unlinked and not (layout.is_own and Column("after") in columns.values()):
            advice = "a column 'predecessors' says what each task waits for"
            self._notify(
                sheet, header, f"no links were found, so no task waits for another; {advice}"
            )

    def _task_rows(self, sheet: Sheet, header: Row, layout: Layout) -> Iterator[Row]:
        for row in layout.rows:
            if is_comment(row.first) and _is_remark(row, layout.columns):
                continue
            if TOTAL.fullmatch(str(row.first)):
                self._notify(sheet, row, "the total was not read")
                continue
            if stray := [at for at in row.cells if at not in header.cells]:
                cause = f"{shown(row.cells[stray[0]])} is in a column that has no heading"
                self._refuse(sheet, row, stray[0], cause)
            elif layout.columns.keys().isdisjoint(row.cells):
                continue  # All that it holds is in columns that are not read.
            yield row

    def read_outline(self, sheet: Sheet) -> None:
        entries = self._document["outline"] = []
        for i, (row, entry) in enumerate(outline_entries(sheet)):
            self._cells["outline", i] = sheet, row.number, None
            entries.append(entry)

    def _name_units(self, columns: dict[int, Column]) -> None:
        """Without a setting for the units, per-unit columns show what they are."""
        named = (column for column in columns.values() if column.unit)
        units = list(
            dict.fromkeys(c.unit for c in named if isinstance(COLUMNS[c.key].shape, EachUnit))
        )
        declared = self._document.get("units", len(units))
        counted = not isinstance(declared, list) and str(declared) == str(len(units))
        numbers = all(re.fullmatch(r"(?i)(?:#|unit )?\d+", unit) for unit in units)
        if len(units) > 1 and counted and not (numbers and "units" in self._document):
            numbered = sorted(units) == sorted(map(str, range(1, len(units) + 1)))
            self._document["units"] = len(units) if numbered else units

    def _task(self, sheet: Sheet, row: Row, layout: Layout, place: Place) -> dict[str, Any]:
        columns = layout.columns
        values = {
            column: value
            for at, column in columns.items()
            if column.key != NOTES and (value := _task_value(column, row.cells.get(at))) is not None
        }
        crews = max((column.crew for column in values), default=0) or 1
        task: dict[str, Any] = {"crews": [{} for _ in range(crews)]}
        by_unit = {(column.key, column.crew) for column in values if column.unit}
        self._cells[place] = sheet, row.number, None
        for at, column in columns.items():
            if column.crew > crews or column.key == NOTES:
                continue
            key, crew, unit = column
            owner = task["crews"][crew - 1] if crew else task
            here = (*place, "crews", crew - 1, key) if crew else (*place, key)
            if at in layout.measures and column in values:
                self._measures[(*here, unit) if unit else here] = layout.measures[at]
            if (key, crew) not in by_unit:
                owner.setdefault(key, values.get(Column(key, crew)))
                if not unit:
                    self._cells[here] = sheet, row.number, at
            elif Column(key, crew) in values:
                owner[key] = Unreadable("is given both for all units and for single units")
            elif unit and (column in values or not isinstance(COLUMNS[key].shape, SomeUnits)):
                owner.setdefault(key, {})[unit] = row.cells.get(at)
                self._cells[(*here, unit)] = sheet, row.number, at
        return task


def _is_remark(row: Row, columns: dict[int, Column]) -> bool:
    """Tells a comment from a task with an id such as "#1"."""
    return not any(at in columns and columns[at].crew for at in row.cells)


def _as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _setting_value(key: str, values: list[object]) -> object:
    if len(values) > 1:
        return [_text(value) for value in values]
    if values and key in SETTINGS and isinstance(SETTINGS[key].shape, Text):
        return _text(values[0])
    return values[0] if values and not _is_nothing(values[0]) else None


def _task_value(column: Column, cell: object) -> object:
    shape = COLUMNS[column.key].shape
    if isinstance(shape, Text):
        return _text(cell)
    # "NA" may be a predecessor's id or a unit's name, which only their readers can tell.
    may_be_a_name = column.key in ("after", "sequence") or isinstance(shape, UnitOrder)
    return None if _is_nothing(cell) and not may_be_a_name else cell


def _text(cell: object) -> object:
    return unquote(cell) if isinstance(cell, str) else cell


def _is_nothing(cell: object) -> bool:
    return isinstance(cell, str) and cell.casefold() in NOTHING
