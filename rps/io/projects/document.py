"""A project as plain dictionaries and lists: the form of a YAML or JSON project file."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from rps.io.parsing.source import Source
from rps.io.parsing.units import Units
from rps.io.projects.project_builder import Overrides, build_project
from rps.model.amounts import Amounts
from rps.model.declaration import Record, file_values
from rps.model.project import Project
from rps.model.shapes import ListOf, Shape
from rps.model.unit_shapes import OneUnit, SomeUnits, UnitCount, UnitOrder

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
    return _record(project, Units(project.units, project.unit_names))


def _record(record: object, units: Units) -> Document:
    return {
        field.name: _value(field.shape, value, units)
        for field, value in file_values(record)
        if field.required or not field.is_default(value)
    }


def _value(shape: Shape, value: Any, units: Units) -> Any:
    match shape:
        case Record():
            keys = _record(value, units)
            return next(iter(keys.values())) if shape.from_text and len(keys) == 1 else keys
        case ListOf():
            return [_value(shape.item, item, units) for item in value]
        case SomeUnits():
            return {units.reference(j): _value(shape.item, value[j], units) for j in sorted(value)}
        case OneUnit() | UnitOrder():
            return _references(value, units)
        case Amounts():
            return {name: _plain(value[name]) for name in sorted(value)}
        case UnitCount():
            return _plain(units.names or value)
    return _plain(value)


def _references(value: Any, units: Units) -> Any:
    if isinstance(value, tuple):
        return [_references(item, units) for item in value]
    if isinstance(value, str):
        return value
    reference = units.reference(value)
    return value if reference == str(value) else reference


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    number = float(value)
    return int(number) if number.is_integer() else number
