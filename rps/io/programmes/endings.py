"""The endings of the files that `rps import` reads, and the pointer to it from other commands."""

from pathlib import Path

from rps.io.shell import shell_line
from rps.model.errors import RpsError

XML = (".xml", ".pmxml", ".mspdi")
SHEETS = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")
ONLY_IMPORTED = (
    *(*XML, ".xer", ".mpp", ".mpt", ".mpx", ".mpd", ".pp", ".ppx", ".prx", ".stx", ".sdef"),
    *(".sp", ".fts", ".gan", ".gnt", ".planner", ".pod", ".pc", ".pep", ".cdpx", ".cdpz"),
)
"""Those that are never project files. MPXJ reads all but XML and XER."""


def import_advice(path: Path | str) -> str:
    command = shell_line(["rps", "import", str(path), "--out", "job.xlsx"])
    return f"make a project of it with: {command}"


class ProgrammeSheetError(RpsError):
    """A spreadsheet that was given as a project file has a programme's dates or outline."""


def programme_sheet(path: Path | str) -> ProgrammeSheetError:
    return ProgrammeSheetError(
        f"{path}: is a programme, with dates or an outline; {import_advice(path)}\n"
        f"{path}: if its rows are the tasks of one typical unit, give their number with --units"
    )
