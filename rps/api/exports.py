"""Writing a result, or a trade-off, to a folder."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from rps.api.notes import notes_on
from rps.api.plan_file import project_to_write
from rps.io.atomic import write_file, writing
from rps.io.exports.msproject import BeyondMsProjectError, write_msproject
from rps.io.exports.result_json import result_json
from rps.io.exports.schedule_table import write_schedule_csv, write_schedule_xlsx
from rps.io.projects.formats import write_project
from rps.model.arguments import checked
from rps.model.errors import RpsWarning
from rps.model.method import GIVEN_PLAN
from rps.model.result import Result, TradeoffPoint
from rps.model.risk import Risk
from rps.report.project.project_report import OPTIONAL_FILES, report_files
from rps.report.project.tradeoff_report import plan_name, tradeoff_files

PLAN_FILE = "project.yaml"
WRITERS: dict[str, Callable[[Result, Path], None]] = {
    PLAN_FILE: lambda result, path: write_project(project_to_write(result.schedule), path),
    "result.json": lambda result, path: write_file(path, result_json(result)),
    "schedule.csv": lambda result, path: write_schedule_csv(result.schedule, path),
    "schedule.xlsx": lambda result, path: write_schedule_xlsx(result.schedule, path),
    "msproject.xml": lambda result, path: write_msproject(result.schedule, path),
}


@checked
def export(result: Result | Risk, folder: str | Path) -> None:
    """Write the report, the charts, the schedule and the project with its plan.

    These are the files of `rps optimize --out`: `report.html`, each chart as SVG and PNG,
    `schedule.csv`, `schedule.xlsx`, `msproject.xml`, `result.json` and `project.yaml`. If Microsoft
    Project cannot hold the schedule, its file is left out with an `RpsWarning`.

    Args:
        result: What `optimize`, `schedule` or `risk` gave.
        folder: Where to write. It is created if need be, and files of those names are replaced.

    Raises:
        RpsError: If `result` is not a result, or a file cannot be written.

    Example:
        >>> import pathlib, rps
        >>> walls = rps.Task("WALL", [rps.Crew(size=4, days=6)])
        >>> rps.export(rps.schedule(rps.Project([walls], units=3)), "plan")
        >>> pathlib.Path("plan/report.html").exists()
        True
    """
    if isinstance(result, Risk):
        result = Result(result.schedule, GIVEN_PLAN, risk=result)
    write_result(result, Path(folder), notes_on(result))


def write_result(result: Result, folder: Path, notes: Sequence[str], keep: str = "") -> None:
    for name, write in WRITERS.items():
        if name == keep:
            continue
        try:
            write(result, folder / name)
        except BeyondMsProjectError as error:
            # An earlier plan's file would pass for this one's.
            (folder / name).unlink(missing_ok=True)
            warnings.warn(str(error), RpsWarning, stacklevel=2)
    _write_all(files := report_files(result, notes), folder)
    for name in OPTIONAL_FILES - files.keys():
        with writing(folder / name):
            (folder / name).unlink(missing_ok=True)


def write_tradeoff(points: Sequence[TradeoffPoint], folder: Path) -> None:
    for number, point in enumerate(points, 1):
        write_project(project_to_write(point.schedule), folder / plan_name(number))
    _write_all(tradeoff_files(points), folder)
    # The further plans of an earlier trade-off would pass for this one's.
    for path in saved_plans(folder)[len(points) :]:
        with writing(path):
            path.unlink()


def saved_plans(folder: Path) -> list[Path]:
    """The plans of the trade-off in a folder, by number."""
    numbers = (path.stem.removeprefix("plan-") for path in folder.glob("plan-*.yaml"))
    own = {int(n) for n in numbers if n.isdecimal() and plan_name(int(n)) == f"plan-{n}.yaml"}
    return [folder / plan_name(number) for number in sorted(own - {0})]


def _write_all(files: dict[str, bytes], folder: Path) -> None:
    for name, content in files.items():
        write_file(folder / name, content)
