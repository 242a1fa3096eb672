"""The starting project, and the remarks that explain its spreadsheet form."""

from pathlib import Path

from rps.io.parsing.sheet import COMMENT
from rps.io.projects.sheets.table_writer import Cell, ProjectRows

TEMPLATE_YAML = Path(__file__).with_name("template.yaml")

_ABOUT_SETTINGS = (
    "A starting file for rps with invented figures. Replace them with your own.",
    "units: floors or sections or houses. Give a count or a name in each cell.",
    "due: a date or a number of working days. Each working day after it costs the tardiness.",
    "start and workdays and holidays: the calendar. Without them times are working days from 0.",
)
_ABOUT_TASKS = (
    "Add a row for each task. Only task and wage and one crew are required.",
    "predecessors: ids with commas between. Add SS or FF or SF and a lag as in WALL SS+2. "
    "With 'ahead 1' a unit waits for the predecessor's next unit.",
    "wage: for one worker and one day.",
    "size and days: a crew to choose from and the days it needs for a unit. "
    "Put semicolons between days that differ by unit. Add size 3 and days 3 for a third crew.",
    "output: in place of days. Days = quantity / output. A quantity or days of 0 skips a unit.",
    "learning: 0.95 cuts the days to 95% with each doubling of the units done.",
    "breaks and not before: a unit and then the days to pause or the earliest date.",
    "must be continuous: yes for a crew that never waits between units.",
    "crew and continuity: the plan for rps schedule. "
    "Continuity is none or full or the days by which to delay the first unit.",
)


def explained(table: ProjectRows) -> ProjectRows:
    """The remarks have no commas or semicolons, so that each stays one cell in any locale."""
    return ProjectRows(
        table.settings + _remarks(_ABOUT_SETTINGS), table.tasks + _remarks(_ABOUT_TASKS)
    )


def _remarks(lines: tuple[str, ...]) -> list[list[Cell]]:
    return [[f"{COMMENT} {line}"] if line else [] for line in ("", *lines)]
