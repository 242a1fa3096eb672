"""Reading and writing project files, in the format that the file's ending names."""

import os
from datetime import date
from pathlib import Path

from rps.io.atomic import write_file
from rps.io.parsing.source import Source
from rps.io.projects import json_file, yaml_file
from rps.io.projects.document import project_to_document
from rps.io.projects.project_builder import Overrides, build_project
from rps.io.projects.sheets import csv_file
from rps.io.projects.sheets.table_writer import ProjectRows, project_table
from rps.io.projects.template import TEMPLATE_YAML, explained
from rps.model.errors import RpsError
from rps.model.project import Project

_YAML = (".yaml", ".yml")
_TABLES = (".csv", ".tsv", ".xlsx")
_EDITABLE = (*_YAML, ".json", *_TABLES)
_READABLE = (*_EDITABLE, ".txt", ".xlsm", ".sm", ".mm")


def read_project(
    path: str | Path,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    tardiness: float | None = None,
) -> Project:
    """The keywords override the file. Raises `RpsError`, listing all of the file's errors."""
    path = Path(path)
    return build_project(_read(path), Overrides(units, due, tardiness), _stem(path))


def write_project(project: Project, path: str | Path) -> None:
    """Write a file that `read_project` reads back as an equal project."""
    path = Path(path)
    ending = _ending(path, _EDITABLE)
    if ending in _TABLES:
        _write_table(project_table(project), path)
    else:
        # Without a name, even an empty one, the project would be named after the file.
        document = {"name": project.name} | project_to_document(project)
        write_file(path, (yaml_file if ending in _YAML else json_file).render(document))


def write_template(path: str | Path) -> None:
    """Write a small project that explains the format. An existing file is never replaced."""
    path = Path(path)
    ending = _ending(path, _EDITABLE)
    if os.path.lexists(path):
        raise RpsError(f"{path}: already exists; choose another name")
    if ending in _YAML:
        write_file(path, TEMPLATE_YAML.read_bytes())
    elif ending in _TABLES:
        _write_table(explained(project_table(read_project(TEMPLATE_YAML))), path)
    else:
        write_project(read_project(TEMPLATE_YAML), path)


def _read(path: Path) -> Source:
    ending = _ending(path, _READABLE)
    if ending in (".xlsx", ".xlsm"):
        from rps.io.projects.sheets import xlsx_file

        return xlsx_file.read(path)
    if ending in (".sm", ".mm"):
        from rps.io.projects import psplib_file

        return psplib_file.read(path)
    if ending in _YAML:
        return yaml_file.read(path)
    return json_file.read(path) if ending == ".json" else csv_file.read(path)


def _write_table(table: ProjectRows, path: Path) -> None:
    ending = path.suffix.lower()
    if ending != ".xlsx":
        write_file(path, csv_file.render(table, "," if ending == ".csv" else "\t"))
        return
    from rps.io.projects.sheets import xlsx_file

    try:
        content = xlsx_file.render(table)
    except RpsError as error:
        raise RpsError(f"{path}: {error}") from error
    write_file(path, content)


def _ending(path: Path, known: tuple[str, ...]) -> str:
    ending = path.suffix.lower()
    if ending not in known:
        raise RpsError(f"{path}: a project file must end in one of {', '.join(known)}")
    return ending


def _stem(path: Path) -> str:
    """A file's name need not be valid Unicode, but a project's must."""
    return os.fsencode(path.stem).decode(errors="replace")
