"""The rows of a filled-in schedule as the actual dates of a project's activities."""

from contextlib import suppress
from typing import NamedTuple

from rps.io.cells import xml_characters
from rps.io.parsing.source import notify
from rps.io.parsing.units import Units
from rps.io.parsing.values import BadValue, read_label, shown
from rps.io.progress.progress_sheet import ACTUAL_KEYS, Line, ProgressSheet
from rps.model.actual import Actual
from rps.model.errors import suggest
from rps.model.project import Project

Key = tuple[int, int]
"""A task's position from 0, and a unit from 1."""

_NAMED = 5


class Reported(NamedTuple):
    actual: Actual
    line: Line


class SheetActuals:
    """A row with nothing filled in says nothing, so it may name anything."""

    def __init__(self, sheet: ProgressSheet, project: Project) -> None:
        self._sheet, self._project = sheet, project
        self._tasks = {_as_cell(task.id): i for i, task in enumerate(project.tasks)} | {
            **project.index
        }
        self._units = Units(project.units, tuple(map(_as_cell, project.unit_names)))

    def read(self) -> dict[Key, Reported]:
        """The faulty rows are left out, and noted in the sheet."""
        sheet, reported = self._sheet, dict[Key, Reported]()
        seen: dict[Key, Line] = {}
        for line in sheet.lines:
            if all(line.value(key) is None for key in ACTUAL_KEYS) or not (key := self._key(line)):
                continue
            if (first := seen.setdefault(key, line)) is not line:
                where = first.sheet.position(first.row.number)
                sheet.refuse(line, "task", f"{self.label(key)} is given twice; see {where}")
            elif actual := self._actual(line, self._project.tasks[key[0]].actual.get(key[1])):
                reported[key] = Reported(actual, line)
        return reported

    def label(self, key: Key) -> str:
        project = self._project
        return f"task {shown(project.tasks[key[0]].id)} in unit {project.unit_name(key[1])}"

    def notify_of_other_crews(self, source: str) -> None:
        """The sheet of an optimised plan has crews that the file it came from does not name."""
        differing: dict[str, None] = {}
        for line in self._sheet.lines:
            with suppress(BadValue):
                task = self._project.tasks[self._task(line.value("task"))]
                done = task.actual.get(self._unit(line, _unit_key(line)))
                if self._sheet.days(line.value("crew")) != ((done and done.crew) or task.crew):
                    differing[task.id] = None
        if differing:
            names = ", ".join([*differing][:_NAMED]) + ", ..." * (len(differing) > _NAMED)
            notify(
                str(self._sheet.path),
                f"its crews differ from those of {source} for {names}, and the project's are "
                "used. If the site follows the sheet, give the project.yaml written with it",
            )

    def _key(self, line: Line) -> Key | None:
        column = "task"
        try:
            task = self._task(line.value(column))
            unit = self._unit(line, column := _unit_key(line))
            names, name = self._units.names, line.value(column := "unit_name")
            if names and name is not None and not _is_named(name, names[unit - 1]):
                raise BadValue(f"the project's unit {unit} is {shown(names[unit - 1])}, not this")
        except BadValue as error:
            self._sheet.refuse(line, column, error)
            return None
        return task, unit

    def _task(self, value: object) -> int:
        if (name := read_label(value)) not in self._tasks:
            few = len(self._sheet.faults) < 20 and len(self._tasks) < 200
            raise BadValue(f"unknown task {shown(name)}{suggest(name, self._tasks) if few else ''}")
        return self._tasks[name]

    def _unit(self, line: Line, column: str) -> int:
        """The column `unit` counts the units, even where their names are other numbers."""
        text, names = read_label(line.value(column)), self._units.names
        if column == "unit_name" and text in names:
            return names.index(text) + 1
        counts = text.isascii() and text.isdigit() and len(text) < 10
        unit = int(text) if counts else self._units.number(text)
        if not 1 <= unit <= self._project.units:
            raise BadValue(f"unknown unit {unit}; the project has 1 to {self._project.units}")
        return unit

    def _actual(self, line: Line, known: Actual | None) -> Actual | None:
        sheet, faults = self._sheet, len(self._sheet.faults)
        start, finish = (sheet.read(line, key, sheet.day) for key in ("start", "finish"))
        remaining = sheet.read(line, "remaining", sheet.days)
        if len(sheet.faults) > faults:
            return None
        if start is None and known:
            start = known.start
        if start is None and finish is not None and self._is_milestone(line):
            start = finish
        if start is None:
            sheet.refuse(line, "start", "is missing, but the row has a finish or days remaining")
            return None
        if finish is not None and known and remaining == known.remaining:
            remaining = None  # The export filled it in, and the work has finished since.
        return Actual(start, finish, remaining=remaining, crew=known.crew if known else None)

    def _is_milestone(self, line: Line) -> bool:
        task = self._project.tasks[self._task(line.value("task"))]
        return not task.days(1, self._project.units)[self._unit(line, _unit_key(line)) - 1]


def _unit_key(line: Line) -> str:
    named = "unit" not in line.columns or (line.value("unit") is None and line.value("unit_name"))
    return "unit_name" if named else "unit"


def _as_cell(text: str) -> str:
    return xml_characters(text).strip()


def _is_named(cell: object, name: str) -> bool:
    """A spreadsheet turns a name such as 01 or 1-2 into a number or a date, which says nothing."""
    return not isinstance(cell, str) or not name[:1].isalpha() or cell.casefold() == name.casefold()
