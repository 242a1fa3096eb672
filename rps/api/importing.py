"""Turning another tool's programme into a project."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from rps.api.import_summary import import_notices, import_summary
from rps.io.parsing.source import notify
from rps.io.parsing.values import BadValue
from rps.io.programmes.comparison import differences
from rps.io.programmes.conversion import converted
from rps.io.programmes.endings import import_advice
from rps.io.programmes.formats import read_programme
from rps.io.programmes.imported_times import imported_times
from rps.io.programmes.repetition.search import find_repetition
from rps.io.programmes.timing import timed
from rps.model.arguments import checked
from rps.model.errors import ProjectError, RpsError
from rps.model.frozen_map import FrozenMap
from rps.model.project import Project


@dataclass(frozen=True)
class Imported:
    """A programme as a project, and what became of it.

    Attributes:
        project: The project, ready for `save`, `schedule` or `optimize`.
        units_from: Where the units were found, written as the argument of that name.
        summary: Sentences on what was found, on the crews' waiting, and on the dates.
        notices: A sentence for each thing that was assumed or could not carry over.
        differences: By the source's id, the days by which an activity is later in the project
            than in the source, or earlier if negative. Activities on their dates are not listed.
    """

    project: Project
    units_from: str
    summary: str
    notices: tuple[str, ...]
    differences: Mapping[str, float]


@contextmanager
def without_collection() -> Iterator[None]:
    """An import makes millions of lasting objects, and searching them for garbage is slow."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@checked
def import_programme(
    path: str | Path, *, units_from: str | None = None, encoding: str | None = None
) -> Imported:
    """Read a programme from Microsoft Project or Primavera P6, and find its repetition.

    Each activity's dates under the project's logic are compared with the source's.

    Args:
        path: MS Project XML, P6 XER or XML, a spreadsheet with a row for each activity, or,
            if MPXJ is installed, a native file such as `.mpp`.
        units_from: What names the units: "wbs:LEVEL", "name", "code:NAME" or "column:NAME",
            several of them joined by "+", or "none". By default, whichever explains most.
        encoding: The code page of a text file that is not in Unicode, such as "cp1256".

    Returns:
        The project, with a summary and notices.

    Raises:
        RpsError: If the file cannot be read, or `units_from` does not fit it.

    Example:
        >>> import pathlib, rps
        >>> rows = ["ID,Task Name,Duration,Predecessors", "1,Slab L1,5,", "2,Walls L1,3,1"]
        >>> rows += ["3,Slab L2,5,1", "4,Walls L2,3,3"]
        >>> _ = pathlib.Path("plan.csv").write_text("\\n".join(rows))
        >>> project = rps.import_programme("plan.csv").project
        >>> project.unit_names, [task.name for task in project.tasks]
        (('L1', 'L2'), ['Slab', 'Walls'])
    """
    with without_collection():
        return _imported(Path(path), units_from, encoding)


def as_one_unit(path: Path, encoding: str | None) -> Project:
    """A programme's spreadsheet with every row as a task, for a command that was told of 1 unit."""
    imported = import_programme(path, units_from="none", encoding=encoding)
    notify(
        str(path), f"was read as a programme of one unit; to find its units, {import_advice(path)}"
    )
    for notice in imported.notices:
        notify(str(path), notice)
    return imported.project


def _imported(path: Path, units_from: str | None, encoding: str | None) -> Imported:
    try:
        programme = timed(read_programme(path, encoding))
        conversion = converted(programme, find_repetition(programme, units_from))
        times = imported_times(conversion)
        moved = list(differences(programme, times))
    except (BadValue, ProjectError) as error:
        raise RpsError(f"{path}: {error}") from error
    repetition = conversion.repetition
    return Imported(
        conversion.project,
        repetition.units_from,
        import_summary(programme, conversion, times, moved),
        tuple(import_notices(programme, repetition, moved)),
        FrozenMap({row.id: days for row, days in moved}),
    )
