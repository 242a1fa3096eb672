"""From a document to a project, or to one error that lists all that is wrong with it."""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from rps.io.parsing.messages import describe
from rps.io.parsing.source import Source, notify
from rps.io.parsing.units import Units
from rps.io.parsing.value_reader import Abandoned, Fields
from rps.io.parsing.values import is_blank, is_list, read_label, split_list, unquote
from rps.io.projects.labour_defaults import crew_sizes, with_labour
from rps.io.projects.lag_shares import with_lag_shares
from rps.io.projects.record_reader import RecordReader, known_keys
from rps.io.projects.scale_settings import scale_by, split_scale
from rps.io.projects.summaries import without_summaries
from rps.model.calendar import Calendar
from rps.model.declaration import given_values
from rps.model.demands import resource_notices
from rps.model.errors import InputProblem, ProjectError, RpsError, RpsWarning
from rps.model.limits import MAX_UNITS
from rps.model.project import Project
from rps.model.shapes import Day, Measure
from rps.model.unit_shapes import SomeUnits
from rps.model.validation import check_whole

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
    status: float | date | None = None
    """Only for a file that needs a status date and has none."""

    def options(self) -> dict[str, str]:
        """For each key that is overridden, the option that a message should blame."""
        given = (
            ("units", "--units", self.units),
            ("due", "--due", self.due),
            ("tardiness_per_day", "--tardiness", self.tardiness),
        )
        return {key: option for key, option, value in given if value is not None}


def build_project(source: Source, overrides: Overrides, default_name: str = "") -> Project:
    for notice in source.notices:
        warnings.warn(notice, RpsWarning, stacklevel=2)
    fields = Fields(source.decimal_mark, source.measures)
    project = _attempt(source, overrides, default_name, fields)
    thousands = fields.numbers.settle_thousands()
    if fields.numbers.provisional or fields.dates.provisional:
        # A value such as 1,234 may be settled by one further down.
        fields.problems.clear()
        project = _attempt(source, overrides, default_name, fields)
    problems = [*source.problems, *fields.problems]
    if project is None or problems:
        raise RpsError(describe(problems, source, overrides.options()))
    for notice in filter(None, (thousands, *fields.scale.notices)):
        notify(source.name, notice)
    _notify_of_serials(project, source.name)
    _notify_of_counts(project, source.name)
    for notice in resource_notices(project.tasks, project.resources, project.units):
        notify(source.name, notice)
    return project


def _attempt(source: Source, overrides: Overrides, name: str, fields: Fields) -> Project | None:
    try:
        document, fields.scale = split_scale(source.document, fields)
        keys = known_keys(fields, Project, document, ())
        return None if keys is None else _project(keys, overrides, name, fields, source.summaries)
    except Abandoned:
        return None


def _project(
    keys: dict[str, object],
    overrides: Overrides,
    name: str,
    fields: Fields,
    summaries: Mapping[int, range],
) -> Project | None:
    names = _unit_names(keys.get("units"), fields)
    declared = len(names) or keys.get("units")
    count = _unit_count(declared if overrides.units is None else overrides.units, fields)
    units = Units(len(names) or count, names, None if overrides.units is None else count)
    reader = RecordReader(fields, units)
    values: dict[str, Any] = {
        "units": count,
        "unit_names": names[:count] if count <= len(names) else (),
    }
    if not is_blank(keys.get("calendar")):  # It says how long a week is.
        values["calendar"] = reader.record(Calendar, keys["calendar"], "calendar")
        scale_by(values["calendar"], fields)
    fields.crew_sizes = partial(crew_sizes, keys.get("tasks"), fields.numbers)
    values["tasks"] = reader.tasks(with_labour(keys, fields), count)
    if keys.get("name") is None:
        values["name"] = name
    # How the file writes numbers and dates says nothing of how the command line does.
    own = Fields(".")
    own.scale = fields.scale
    if overrides.tardiness is not None:
        place = ("tardiness_per_day",)
        values["tardiness_per_day"] = own.number(overrides.tardiness, place, Measure.MONEY_A_DAY)
    needs_status = keys.get("pace") or any(task.actual for task in values["tasks"])
    if overrides.status is not None and needs_status and is_blank(keys.get("status_date")):
        values["status_date"] = overrides.status
    if overrides.due is not None:
        values["due"] = own.day(overrides.due, ("due",), is_deadline=True)
    fields.problems += own.problems
    try:
        project = Project(**reader.values(Project, keys, (), values))
        if fields.problems:
            return None
        return without_summaries(with_lag_shares(project, reader.lag_shares), summaries)
    except ProjectError as error:
        found = map(reader.as_in_file, error.problems)
        fields.problems += list(_not_yet_reported(found, fields.problems))
        return None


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
    count = fields.whole(value, place, Measure.UNITS)
    for problem in check_whole(count, place, 1, MAX_UNITS):
        if all(known.place != place for known in fields.problems):
            fields.refuse(place, problem.cause)
        return 1
    return count


def _not_yet_reported(
    found: Iterable[InputProblem], known: list[InputProblem]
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
    for day in _days(project) if project.calendar else ():
        if isinstance(day, float) and _DATE_SERIALS[0] <= day <= _DATE_SERIALS[1]:
            notify(source, f"{day:g} was read as working days; if it is a date, format it as one")
            return


def _days(project: Project) -> Iterator[object]:
    """Every value that may be a date or a number of days."""
    for record in (project, *project.tasks):
        for field, value in given_values(record):
            if isinstance(field.shape, Day):
                yield value
            elif isinstance(field.shape, SomeUnits) and isinstance(field.shape.item, Day):
                yield from value.values()


def _notify_of_counts(project: Project, source: str) -> None:
    last = project.units
    if last > 1 and all(task.units == (last,) for task in project.tasks):
        advice = "a task's 'units' lists the units that it works, and does not count them"
        notify(source, f"every task works only in unit {project.unit_name(last)}: {advice}")
