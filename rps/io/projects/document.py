"""A project as plain dictionaries and lists: the form of a YAML or JSON project file."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from rps.io.parsing.source import Source
from rps.io.parsing.units import Units
from rps.io.projects.project_builder import Overrides, build_project
from rps.model.calendar import Calendar
from rps.model.project import Project
from rps.model.task import Crew, Link, Task

Document = dict[str, Any]


def project_from_document(
    document: Mapping[Any, Any],
    source: str,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    tardiness: float | None = None,
) -> Project:
    """The keywords override the document. Raises `RpsError`, with `source` as the origin."""
    return build_project(Source(source, document), Overrides(units, due, tardiness))


def project_to_document(project: Project) -> Document:
    """JSON-safe, lossless and without defaults. Equal projects give equal documents."""
    units = Units(project.units, project.unit_names)
    document = _changed(project, "name")
    document["units"] = _plain(project.unit_names or project.units)
    document |= _changed(project, "due", "tardiness_per_day", "objective", "overhead_per_day")
    if project.calendar:
        document["calendar"] = _calendar(project.calendar)
    document["tasks"] = [_task(task, units) for task in project.tasks]
    return document


def _calendar(calendar: Calendar) -> Document:
    return {"start": _plain(calendar.start), **_changed(calendar, "workdays", "holidays")}


def _task(task: Task, units: Units) -> Document:
    document = {"id": task.id, **_changed(task, "name")}
    if task.after:
        document["after"] = [_link(link) for link in task.after]
    document |= {"wage": _plain(task.wage), **_changed(task, "quantity")}
    document["crews"] = [_crew(crew) for crew in task.crews]
    document |= _changed(task, "learning")
    for key, by_unit in (("breaks", task.breaks), ("not_before", task.not_before)):
        if by_unit:
            document[key] = {units.reference(j): _plain(by_unit[j]) for j in sorted(by_unit)}
    if task.must_be_continuous:
        document["must_be_continuous"] = True
    return document | _changed(task, "crew", "continuity")


def _link(link: Link) -> str | Document:
    terms = _changed(link, "type", "lag", "units_ahead")
    return {"task": link.task, **terms} if terms else link.task


def _crew(crew: Crew) -> Document:
    return {"size": _plain(crew.size), **_changed(crew, "days", "output")}


def _changed(item: object, *keys: str) -> Document:
    """Those of a dataclass's fields that differ from their defaults."""
    values = {key: _plain(getattr(item, key)) for key in keys}
    return {
        key: value for key, value in values.items() if value != _plain(getattr(type(item), key))
    }


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    number = float(value)
    return int(number) if number.is_integer() else number
