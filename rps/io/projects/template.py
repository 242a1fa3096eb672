"""The starting project, with an explanation of every key taken from the model's fields."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

from rps.io.parsing.sheet import COMMENT
from rps.io.parsing.vocabulary import COLUMNS, SETTINGS
from rps.io.projects.sheets.table_writer import Cell, ProjectRows
from rps.model.calendar import Calendar
from rps.model.declaration import Field, file_fields
from rps.model.project import Project
from rps.model.task import Crew, Link, Task
from rps.model.uncertainty import Uncertainty

TEMPLATE_YAML = Path(__file__).with_name("template.yaml")

_ABOVE_SETTINGS = ("A starting file for rps with invented figures. Replace them with your own.",)
_ABOVE_COLUMNS = (
    "Add a row for each task. Only task and the days of one crew are required.",
    "A crew's columns have its number. Add size 3 and days 3 for a third crew.",
    "Put semicolons between the items of a list. In units a bar | parts the routes of two crews.",
)


def explained_yaml() -> str:
    lines: list[str] = []
    for record in (Project, Calendar, Task, Crew, Link, Uncertainty):
        name = record.__name__.lower()
        lines += ["", f"# The keys of {'an' if name[0] in 'aeiou' else 'a'} {name}"]
        for field in file_fields(record):
            line = f"#   {field.name}: {field.about}"
            lines += textwrap.wrap(line, 100, subsequent_indent="#     ")
    return TEMPLATE_YAML.read_text(encoding="utf-8") + "\n".join(lines) + "\n"


def explained_rows(table: ProjectRows) -> ProjectRows:
    """The remarks have no commas or semicolons, so that each stays one cell in any locale."""
    return ProjectRows(
        table.settings + _remarks(_ABOVE_SETTINGS, SETTINGS.values()),
        table.tasks + _remarks(_ABOVE_COLUMNS, COLUMNS.values()),
    )


def _remarks(opening: Iterable[str], fields: Iterable[Field]) -> list[list[Cell]]:
    lines = ("", *opening, *(f"{field.heading}: {field.about}" for field in fields))
    return [[f"{COMMENT} {line}"] if line else [] for line in lines]
