"""A project as a spreadsheet's rows: one for each setting and each task."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple, cast

from rps.io.parsing.links import links_text
from rps.io.parsing.numbers import number_text
from rps.io.parsing.sheet import TOTAL, is_comment
from rps.io.parsing.units import Units
from rps.io.parsing.values import quote, quote_if_needed
from rps.io.parsing.vocabulary import COLUMNS, heading
from rps.io.projects.sheets.headers import Column
from rps.model.project import Project
from rps.model.task import PerUnit, Task

Cell = str | float | date | None

# With more units than this, quantities share one cell, as a crew's days always do.
_QUANTITY_COLUMNS = 200
_ALWAYS = (Column("id"), Column("name"), Column("after"))


class ProjectRows(NamedTuple):
    settings: list[list[Cell]]
    tasks: list[list[Cell]]
    """The header, and then a row a task."""


def project_table(project: Project) -> ProjectRows:
    units = Units(project.units, project.unit_names)
    rows = [dict(_task_cells(task, project, units)) for task in project.tasks]
    used = dict.fromkeys([*_ALWAYS, *(column for row in rows for column in row)])
    columns = sorted(used, key=_left_to_right)
    header: list[Cell] = [column.heading for column in columns]
    settings = [[heading(key), *cells] for key, cells in _settings(project)]
    return ProjectRows(
        settings, [header, *([row.get(column) for column in columns] for row in rows)]
    )


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str | date):
        return str(cell or "")
    return number_text(cell)


def _left_to_right(column: Column) -> tuple[bool, int, int, int]:
    """The columns of one crew stay together, and those of single units go last."""
    keys = list(COLUMNS)
    group = keys.index("size" if column.crew else column.key)
    return bool(column.unit), group, column.crew, keys.index(column.key)


def _settings(project: Project) -> Iterator[tuple[str, list[Cell]]]:
    yield "name", [_label(project.name)]
    if len(project.unit_names) == 1:  # Unquoted, one name could be a count or a list.
        yield "units", [quote(project.unit_names[0])]
    else:
        yield "units", [*map(_label, project.unit_names)] or [project.units]
    yield "due", [project.due]
    yield "tardiness_per_day", [project.tardiness_per_day]
    if project.objective == "total":
        yield "objective", [project.objective]
        yield "overhead_per_day", [project.overhead_per_day]
    if project.calendar:
        yield "start", [project.calendar.start]
        yield "workdays", [*project.calendar.workdays]
        yield "holidays", [*project.calendar.holidays]


def _task_cells(task: Task, project: Project, units: Units) -> Iterator[tuple[Column, Cell]]:
    yield Column("id"), _label(task.id)
    yield Column("name"), quote_if_needed(task.name)
    yield Column("after"), links_text(task.after, project.index)
    yield Column("wage"), task.wage
    for k, crew in enumerate(task.crews, 1):
        yield Column("size", k), crew.size
        if crew.days is None:
            yield Column("output", k), crew.output
        else:
            yield Column("days", k), _per_unit(crew.days)
    if isinstance(task.quantity, tuple | list) and units.count <= _QUANTITY_COLUMNS:
        for unit, quantity in enumerate(task.quantity, 1):
            yield Column("quantity", unit=units.reference(unit)), quantity
    elif task.quantity is not None:
        yield Column("quantity"), _per_unit(task.quantity)
    optional: tuple[tuple[str, Cell, Cell], ...] = (
        ("learning", task.learning, 1),
        ("breaks", _by_unit(task.breaks, units), ""),
        ("not_before", _by_unit(task.not_before, units), ""),
        ("must_be_continuous", "yes" if task.must_be_continuous else "", ""),
        ("crew", task.crew, 1),
        ("continuity", cast(Cell, task.continuity), "none"),
    )
    yield from ((Column(key), cell) for key, cell, default in optional if cell != default)


def _label(text: str) -> str:
    would_be_skipped = not text or is_comment(text) or TOTAL.fullmatch(text)
    return quote(text) if would_be_skipped else quote_if_needed(text)


def _per_unit(values: PerUnit) -> Cell:
    if not isinstance(values, tuple | list):
        return values
    return "; ".join(map(number_text, values)) + (";" if len(values) == 1 else "")


def _by_unit(values: Mapping[int, float | date], units: Units) -> str:
    return "; ".join(f"{units.reference(j)}: {cell_text(values[j])}" for j in sorted(values))
