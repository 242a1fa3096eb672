"""Loading and saving a project."""

from datetime import date
from pathlib import Path

from rps.engine.scheduling import with_slack
from rps.io.programmes.endings import ProgrammeSheetError
from rps.io.progress.progress_sheet import ProgressSheet
from rps.io.progress.updating import Update
from rps.io.projects.document import project_from_document, project_to_document
from rps.io.projects.formats import read_project, write_project
from rps.model.arguments import checked
from rps.model.errors import RpsError
from rps.model.project import Pace, Project


@checked
def load(
    path: str | Path,
    *,
    units: int | None = None,
    due: float | date | str | None = None,
    slack: float | None = None,
    tardiness: float | None = None,
    encoding: str | None = None,
    resources: bool = False,
    progress: str | Path | None = None,
    status_date: float | date | str | None = None,
    pace: Pace | None = None,
) -> Project:
    """Read a project file. The keywords replace the file's own values.

    Args:
        path: A YAML, JSON, CSV, TSV, XLSX or PSPLIB file.
        units: The number of units.
        due: The due date, in working days or as a date.
        slack: Sets the due date to this percentage over the duration with the fastest crews,
            as it was before any progress.
        tardiness: The cost of each day late.
        encoding: The code page of a text file that is not in Unicode, such as "cp1256".
        resources: Whether to read the limits of a PSPLIB file's renewable resources. The limits
            in any other file always hold.
        progress: An exported schedule, as XLSX or CSV, in which actual dates are filled in. They
            go on top of the project's own.
        status_date: The working day or the date up to which progress is known. By default that
            of the sheet `progress`, or else the project's.
        pace: "observed" forecasts each task at the pace that it has shown so far.

    Returns:
        The validated project.

    Raises:
        RpsError: If a file cannot be read or is not valid, with the place of each
            problem, or if both `due` and `slack` are given.

    Example:
        >>> import rps
        >>> rps.save(rps.generate(6, 10), "job.yaml")
        >>> rps.load("job.yaml", due=200).due_day
        200.0
    """
    if due is not None and slack is not None:
        raise RpsError("give either a due date or a slack, not both")
    sheet = None if progress is None else ProgressSheet(Path(progress), encoding)
    update = Update(sheet, status_date, pace)
    try:
        project = read_project(
            path,
            units=units,
            due=due,
            tardiness=tardiness,
            encoding=encoding,
            resources=resources,
            status=update.status,
        )
    except ProgrammeSheetError:
        if units != 1:
            raise
        from rps.api.importing import as_one_unit

        document = project_to_document(as_one_unit(Path(path), encoding))
        project = project_from_document(document, str(path), due=due, tardiness=tardiness)
    if sheet or status_date is not None or pace is not None:
        project = update.applied_to(project, str(path))
    return project if slack is None else with_slack(project, slack)


@checked
def save(project: Project, path: str | Path) -> None:
    """Write a project file, which `load` reads back as the same project.

    Args:
        project: The project to write.
        path: Where to. Its ending chooses YAML, JSON, CSV, TSV or XLSX.

    Raises:
        RpsError: If the ending is none of these, or the file cannot be written.
    """
    write_project(project, Path(path))
