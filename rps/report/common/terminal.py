"""Tables as plain text."""

import re
import shutil

from tabulate import tabulate

from rps.model.result import Result
from rps.report.common.page import Table
from rps.report.project.schedule_tables import crew_table
from rps.report.project.summary import summary_tables

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def one_line(text: object) -> str:
    """A user's text without the characters that a terminal would obey."""
    return _CONTROL.sub(" ", str(text))


def text_table(table: Table) -> str:
    numbers = len(table.rows[0]) - table.text_columns
    return tabulate(
        [[one_line(cell) for cell in row] for row in table.rows],
        ["\n".join(map(one_line, cell.split("\n"))) for cell in table.header],
        tablefmt="simple" if table.header else "plain",
        colalign=["left"] * table.text_columns + ["right"] * numbers,
        disable_numparse=True,
    )


def terminal_width() -> int:
    return shutil.get_terminal_size((120, 24)).columns


def result_text(result: Result) -> str:
    facts = [row for table in summary_tables(result) for row in table.rows]
    parts = [
        one_line(result.schedule.project.name),
        text_table(crew_table(result.schedule)),
        text_table(Table((), facts, text_columns=2)),
    ]
    return "\n\n".join(filter(None, parts))
