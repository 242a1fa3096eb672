"""A project as a spreadsheet's rows: one for each setting and each task."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple, cast

from rps.io.cells import XLSX_CELL_LENGTH
from rps.io.parsing.actuals import actual_text
from rps.io.parsing.amounts import amounts_text
from rps.io.parsing.links import links_text
from rps.io.parsing.numbers import number_text
from rps.io.parsing.sheet import TOTAL, is_comment
from rps.io.parsing.spreads import spread_text
from rps.io.parsing.unit_lists import unit_order_text
from rps.io.parsing.units import Units
from rps.io.parsing.values import quote, quote_if_needed
from rps.io.parsing.vocabulary import COLUMNS, CREW_KEYS, SETTINGS
from rps.io.projects.sheets.headers import Column
from rps.io.projects.sheets.outline_table import outline_rows
from rps.model.actual import ActualRecord
from rps.model.amounts import Amounts
from rps.model.declaration import Field, Record, file_values
from rps.model.project import Project
from rps.model.shapes import Flag, ListOf, Shape, Text
from rps.model.uncertainty import Spread
from rps.model.unit_shapes import EachUnit, OneUnit, SomeUnits, UnitCount, UnitOrder

Cell = str | float | date | None

# With more units than this, quantities share one cell, as a crew's days always do.
_UNIT_COLUMNS = 200


class ProjectRows(NamedTuple):
    settings: list[list[Cell]]
    tasks: list[list[Cell]]
    """The header, and then a row a task."""
    outline: Sequence[list[Cell]] = ()


def project_table(project: Project) -> ProjectRows:
    units = Units(project.units, project.unit_names)
    rows = [dict(_row(task, project, units)) for task in project.tasks]
    used = dict.fromkeys(column for row in rows for column in row)
    columns = sorted(used, key=_left_to_right)
    header: list[Cell] = [column.heading for column in columns]
    settings = list(_settings(project, project, units))
    tasks = [header, *([row.get(column) for column in columns] for row in rows)]
    return ProjectRows(settings, tasks, outline_rows(project.outline))


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str | date):
        return str(cell or "")
    return number_text(cell)


def _left_to_right(column: Column) -> tuple[bool, int, int, int]:
    """The columns of one crew stay together, and those of single units go last."""
    keys = list(COLUMNS)
    group = keys.index(CREW_KEYS[0] if column.crew else column.key)
    return bool(column.unit), group, column.crew, keys.index(column.key)


def _shown(record: object) -> Iterator[tuple[Field, Any]]:
    for field, value in file_values(record):
        if field.required or field.shown or not field.is_default(value):
            yield field, value


def _settings(record: object, project: Project, units: Units) -> Iterator[list[Cell]]:
    for field, value in _shown(record):
        shape = field.shape
        if isinstance(shape, Record) and field.name not in SETTINGS:
            yield from _settings(value, project, units)
        elif isinstance(shape, UnitCount) and len(units.names) == 1:
            yield [field.heading, quote(units.names[0])]  # Unquoted, it could be a count or a list.
        elif isinstance(shape, UnitCount) and units.names:
            yield [field.heading, *map(_label, units.names)]
        elif isinstance(shape, Text):
            yield [field.heading, _label(value)]
        elif not isinstance(shape, ListOf):
            yield [field.heading, _cell(shape, value, project, units)]
        elif field.name in SETTINGS:
            yield [field.heading, *(_cell(shape.item, item, project, units) for item in value)]


def _row(
    record: object, project: Project, units: Units, crew: int = 0
) -> Iterator[tuple[Column, Cell]]:
    for field, value in _shown(record):
        if field.name not in COLUMNS:
            for k, option in enumerate(value, 1):
                yield from _row(option, project, units, k)
        elif _takes_a_column_a_unit(field, value):
            for unit, item in enumerate(value, 1):
                yield Column(field.name, unit=units.reference(unit)), item
        else:
            cell = _cell(field.shape, value, project, units)
            if isinstance(field.shape, SomeUnits) and len(str(cell)) > XLSX_CELL_LENGTH:
                for unit in sorted(value):
                    own = _cell(field.shape.item, value[unit], project, units)
                    yield Column(field.name, unit=units.reference(unit)), own
            else:
                yield Column(field.name, crew), cell


def _takes_a_column_a_unit(field: Field, value: object) -> bool:
    listed = isinstance(value, tuple) and len(value) <= _UNIT_COLUMNS
    return listed and isinstance(field.shape, EachUnit) and field.name not in CREW_KEYS


def _cell(shape: Shape, value: Any, project: Project, units: Units) -> Cell:
    if value is None:
        return None
    match shape:
        case Text():
            return quote_if_needed(value) if shape.may_be_blank else _label(value)
        case Flag():
            return "yes" if value else "no"
        case ListOf(item=Record()):
            return links_text(value, project.index, units)
        case ListOf(item=Text()):
            return "; ".join(map(quote, value))
        case ListOf():
            return "; ".join(cell_text(_cell(shape.item, item, project, units)) for item in value)
        case Amounts():
            return amounts_text(value)
        case Spread():
            return spread_text(value)
        case ActualRecord():
            return actual_text(value)
        case OneUnit():
            return units.reference(value)
        case UnitOrder():
            return unit_order_text(value, units)
        case SomeUnits():
            pairs = ((j, _cell(shape.item, value[j], project, units)) for j in sorted(value))
            return "; ".join(f"{units.reference(j)}: {cell_text(cell)}" for j, cell in pairs)
    if isinstance(value, tuple):
        return "; ".join(map(cell_text, value)) + (";" if len(value) == 1 else "")
    return cast(Cell, value)


def _label(text: str) -> str:
    would_be_skipped = not text or is_comment(text) or TOTAL.fullmatch(text)
    return quote(text) if would_be_skipped else quote_if_needed(text)
