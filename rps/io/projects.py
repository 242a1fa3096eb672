"""Reading and writing project files, in the format that the file's ending names."""

from datetime import date
from pathlib import Path

from rps.io import json_file, yaml_file
from rps.io.atomic import write_file
from rps.io.builder import Overrides, build_project
from rps.io.document import project_to_document
from rps.model.project import Project


def read_project(
    path: str | Path,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    tardiness: float | None = None,
) -> Project:
    """The keywords override the file. Raises `RpsError`, listing all of the file's errors."""
    path = Path(path)
    source = (json_file if path.suffix == ".json" else yaml_file).read(path)
    return build_project(source, Overrides(units, due, tardiness), path.stem)


def write_project(project: Project, path: str | Path) -> None:
    path = Path(path)
    document = {"name": project.name} | project_to_document(project)
    write_file(path, (json_file if path.suffix == ".json" else yaml_file).render(document))
