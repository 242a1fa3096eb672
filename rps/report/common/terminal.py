"""Tables as plain text."""

import re
import shutil

from tabulate import tabulate

from rps.report.common.page import Marked, Table

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def one_line(text: object) -> str:
    """A user's text without the characters that a terminal would obey."""
    return _CONTROL.sub(" ", str(text))


def text_table(table: Table) -> str:
    numbers = len(table.rows[0]) - table.text_columns
    return tabulate(
        [[one_line(c.text if isinstance(c, Marked) else c) for c in row] for row in table.rows],
        ["\n".join(map(one_line, cell.split("\n"))) for cell in table.header],
        tablefmt="simple" if table.header else "plain",
        colalign=["left"] * table.text_columns + ["right"] * numbers,
        disable_numparse=True,
    )


def terminal_width() -> int:
    return shutil.get_terminal_size((120, 24)).columns
