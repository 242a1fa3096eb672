"""From a document to a project, or to one error that lists all that is wrong with it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import cast

from rps.io.parsing.dates import read_weekdays
from rps.io.parsing.messages import describe
from rps.io.parsing.numbers import Kind
from rps.io.parsing.source import Source, notify
from rps.io.parsing.units import Units
from rps.io.parsing.value_reader import Abandoned, Fields
from rps.io.parsing.values import expected, is_blank, is_list, read_label, split_list, unquote
from rps.io.parsing.vocabulary import CALENDAR_KEYS
from rps.io.projects.task_builder import TaskBuilder
from rps.model.calendar import Calendar
from rps.model.errors import InputProblem, Place, ProjectError, RpsError
from rps.model.limits import MAX_UNITS
from rps.model.project import Objective, Project
from rps.model.validation import check_whole

_PROJECT_KEYS = (
    *("units", "tasks", "name", "due", "tardiness_per_day", "objective", "overhead_per_day"),
    "calendar",
)
_NAMES_IN_TEXT = re.compile(r'[,;]\D|;|^\s*"')
_NO_UNITS = "is missing; give the number of units, or their names, in the file or with --units"
# The numbers that a spreadsheet shows for dates of the years 2009 to 2064.
_DATE_SERIALS = (40_000, 60_000)


@dataclass(frozen=True)
class Overrides:
    """Values that take the place of a file's own."""

    units: int | None = None
    due: float | date | str | None = None
    tardiness: float | None = None

    def options(self) -> dict[str, str]:
        """For each key that is overridden, the option that a message should blame."""
        given = (
            ("units", "--units", self.units),
            ("due", "--due", self.due),
            ("tardiness_per_day", "--tardiness", self.tardiness),
        )
        return {key: option for key, option, value in given if value is not None}


def build_project(source: Source, overrides: Overrides, default_name: str = "") -> Project:
    fields = Fields(source.decimal_mark)
    project = _attempt(source, overrides, default_name, fields)
    if fields.numbers.provisional or fields.dates.provisional:
        # A value such as 1,234 may be settled by one further down.
        fields.problems.clear()
        project = _attempt(source, overrides, default_name, fields)
    problems = [*source.problems, *fields.problems]
    if project is None or problems:
        raise RpsError(describe(problems, source, overrides.options()))
    _notify_of_serials(project, source.name)
    return project


def _attempt(source: Source, overrides: Overrides, name: str, fields: Fields) -> Project | None:
    try:
        keys = fields.mapping(source.document, (), _PROJECT_KEYS)
        return None if keys is None else _project(keys, overrides, name, fields)
    except ProjectError as error:
        fields.problems += list(_not_yet_reported(error.problems, fields.problems))
    except Abandoned:
        pass
    return None


def _project(keys: dict[str, object], overrides: Overrides, name: str, fields: Fields) -> Project:
    def at(key: str, override: object = None) -> tuple[object, Place]:
        return keys.get(key) if override is None else override, (key,)

    names = _unit_names(keys.get("units"), fields)
    declared = len(names) or keys.get("units")
    count = _unit_count(declared if overrides.units is None else overrides.units, fields)
    entries = keys.get("tasks")
    if not is_list(entries):
        fields.refuse(("tasks",), expected("a list of tasks", entries))
        entries = ()
    return Project(
        TaskBuilder(fields, Units(len(names) or count, names)).tasks(entries, count),
        count,
        name=fields.name(*at("name"), default=name),
        unit_names=names[:count] if count <= len(names) else (),
        due=_due(keys.get("due"), overrides.due, fields),
        tardiness_per_day=fields.number(
            *at("tardiness_per_day", overrides.tardiness), Kind.MONEY, blank=0.0
        ),
        objective=cast(Objective, fields.word(*at("objective"), blank="penalties")),
        overhead_per_day=fields.number(*at("overhead_per_day"), Kind.MONEY, blank=0.0),
        calendar=_calendar(keys.get("calendar"), fields),
    )


def _unit_names(value: object, fields: Fields) -> tuple[str, ...]:
    if isinstance(value, str) and _NAMES_IN_TEXT.search(value):
        value = [unquote(name) for name in split_list(value)]
    names = enumerate(value) if is_list(value) else ()
    return tuple(fields.convert(read_label, name, ("units", j), "") for j, name in names)


def _unit_count(value: object, fields: Fields) -> int:
    """Without a count, 1 stands in so that the tasks can still be checked."""
    place = ("units",)
    if is_blank(value) or value == []:
        fields.refuse(place, _NO_UNITS)
        return 1
    count = fields.whole(value, place, Kind.UNITS)
    for problem in check_whole(count, place, 1, MAX_UNITS):
        if all(known.place != place for known in fields.problems):
            fields.refuse(place, problem.cause)
        return 1
    return count


def _due(value: object, override: object, fields: Fields) -> float | date | None:
    if override is None:
        return None if is_blank(value) else fields.day(value, ("due",))
    # How the file writes numbers and dates says nothing of how the command line does.
    own = Fields(".")
    due = own.day(override, ("due",))
    fields.problems += own.problems
    return due


def _calendar(value: object, fields: Fields) -> Calendar | None:
    if is_blank(value):
        return None
    keys = fields.mapping(value, ("calendar",), CALENDAR_KEYS)
    if keys is None:
        return Calendar(date.min)
    start = fields.calendar_date(keys.get("start"), ("calendar", "start"))
    holidays = tuple(
        fields.calendar_date(day, ("calendar", "holidays", i))
        for i, day in enumerate(fields.items(keys.get("holidays")))
    )
    if is_blank(keys.get("workdays")):
        return Calendar(start, holidays=holidays)
    workdays: list[str] = []
    for i, days in enumerate(fields.items(keys["workdays"])):
        workdays += fields.convert(read_weekdays, days, ("calendar", "workdays", i), [])
    return Calendar(start, tuple(workdays), holidays)


def _not_yet_reported(
    found: tuple[InputProblem, ...], known: list[InputProblem]
) -> Iterator[InputProblem]:
    """The model's problems, without those that only concern a stand-in for a bad value."""
    failed = {problem.place for problem in known}
    parents = {place[:-1] for place in failed if len(place) > 2 or place[:1] == ("calendar",)}
    for problem in found:
        place = problem.place
        if any(place[:end] in failed for end in range(1, len(place) + 1)) or place in parents:
            continue
        if ("units",) in failed and re.match(r"has \d+ values|the unit ", problem.cause):
            continue
        yield problem


def _notify_of_serials(project: Project, source: str) -> None:
    days = [project.due, *(day for task in project.tasks for day in task.not_before.values())]
    for day in days if project.calendar else ():
        if isinstance(day, float) and _DATE_SERIALS[0] <= day <= _DATE_SERIALS[1]:
            notify(source, f"{day:g} was read as working days; if it is a date, format it as one")
            return
