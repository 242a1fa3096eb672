"""Reading and writing project files, in the format that the file's ending names."""

import os
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from rps.io.atomic import write_file
from rps.io.parsing.source import Source, notify
from rps.io.programmes.endings import ONLY_IMPORTED, import_advice, programme_sheet
from rps.io.projects import json_file, yaml_file
from rps.io.projects.document import Document, project_to_document
from rps.io.projects.project_builder import Overrides, build_project
from rps.io.projects.sheets import csv_file
from rps.io.projects.sheets.table_writer import ProjectRows, project_table
from rps.io.projects.template import TEMPLATE_YAML, explained_rows, explained_yaml
from rps.model.errors import RpsError
from rps.model.project import Project

Content = str | bytes
Read = Callable[[Path, str | None], Source]
"""Takes the file, and the encoding that the user named for it."""


class Format(NamedTuple):
    read: Read
    render: Callable[[Project], Content] | None = None
    """None for a format that is only read."""
    template: Callable[[], Content] | None = None
    """The starting project with explanations, if the format can hold them."""
    read_with_limits: Read | None = None
    """For a format whose limits on resources are read only on request."""


def _of_documents(
    read: Read,
    render: Callable[[Document], Content],
    template: Callable[[], Content] | None = None,
) -> Format:
    # Without a name, even an empty one, the project would be named after the file.
    return Format(read, lambda p: render({"name": p.name} | project_to_document(p)), template)


def _of_rows(read: Read, render: Callable[[ProjectRows], Content]) -> Format:
    return Format(
        read,
        lambda project: render(project_table(project)),
        lambda: render(explained_rows(project_table(read_project(TEMPLATE_YAML)))),
    )


# The libraries of these formats are slow to import.
def _read_xlsx(path: Path, _: str | None) -> Source:
    from rps.io.projects.sheets import xlsx_file

    return xlsx_file.read(path)


def _render_xlsx(table: ProjectRows) -> bytes:
    from rps.io.projects.sheets import xlsx_file

    return xlsx_file.render(table)


def _read_psplib(path: Path, encoding: str | None, *, resources: bool = False) -> Source:
    from rps.io.projects import psplib_file

    return psplib_file.read(path, encoding, resources=resources)


_PSPLIB = Format(_read_psplib, read_with_limits=partial(_read_psplib, resources=True))


FORMATS: Mapping[str, Format] = {
    ".yaml": _of_documents(yaml_file.read, yaml_file.render, explained_yaml),
    ".yml": _of_documents(yaml_file.read, yaml_file.render, explained_yaml),
    ".json": _of_documents(json_file.read, json_file.render),
    ".csv": _of_rows(csv_file.read, partial(csv_file.render, separator=",")),
    ".tsv": _of_rows(csv_file.read, partial(csv_file.render, separator="\t")),
    ".xlsx": _of_rows(_read_xlsx, _render_xlsx),
    ".txt": Format(csv_file.read),
    ".xlsm": Format(_read_xlsx),
    ".sm": _PSPLIB,
    ".mm": _PSPLIB,
}
WRITTEN = tuple(ending for ending, entry in FORMATS.items() if entry.render)


def read_project(
    path: str | Path,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    tardiness: float | None = None,
    encoding: str | None = None,
    resources: bool = False,
    status: float | date | None = None,
) -> Project:
    """The keywords override the file. Raises `RpsError`, listing all of the file's errors."""
    path = Path(path)
    if path.suffix.lower() in ONLY_IMPORTED:
        raise RpsError(f"{path}: is another tool's programme; {import_advice(path)}")
    kind = _format(path, tuple(FORMATS))
    read = kind.read_with_limits if resources and kind.read_with_limits else kind.read
    source = read(path, encoding)
    if source.is_export and units in (None, 1):
        raise programme_sheet(path)
    pointer = ""
    if source.is_export or source.is_unrolled:
        pointer = f"if it has a row for each activity of every unit, {import_advice(path)}"
    try:
        project = build_project(source, Overrides(units, due, tardiness, status), _stem(path))
    except RpsError as error:
        raise RpsError(f"{error}\n{path}: {pointer}" if pointer else str(error)) from None
    if pointer:
        notify(str(path), pointer)
    if resources and not project.resources:
        notify(str(path), "has no limits on resources, so --resources has no effect")
    return project


def write_project(project: Project, path: str | Path) -> None:
    """Write a file that `read_project` reads back as an equal project."""
    path = Path(path)
    render = _format(path, WRITTEN).render
    assert render is not None
    try:
        content = render(project)
    except RpsError as error:
        raise RpsError(f"{path}: {error}") from error
    write_file(path, content)


def write_template(path: str | Path) -> None:
    """Write a small project that explains the format. An existing file is never replaced."""
    path = Path(path)
    template = _format(path, WRITTEN).template
    if os.path.lexists(path):
        raise RpsError(f"{path}: already exists; choose another name")
    if template:
        write_file(path, template())
    else:
        write_project(read_project(TEMPLATE_YAML), path)


def _format(path: Path, endings: tuple[str, ...]) -> Format:
    ending = path.suffix.lower()
    if ending not in endings:
        raise RpsError(f"{path}: a project file must end in one of {', '.join(endings)}")
    return FORMATS[ending]


def _stem(path: Path) -> str:
    """A file's name need not be valid Unicode, but a project's must."""
    return os.fsencode(path.stem).decode(errors="replace")
