"""Tables as plain text."""

import re
import shutil
import textwrap

from tabulate import tabulate

from rps.report.common.page import Marked, Table

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LEAST_LETTERS = 40


def one_line(text: object) -> str:
    """A user's text without the characters that a terminal would obey."""
    return _CONTROL.sub(" ", str(text))


def text_table(table: Table) -> str:
    """Long names in the first column are wrapped, if the table would be too wide for them."""
    rows = [[one_line(c.text if isinstance(c, Marked) else c) for c in row] for row in table.rows]
    text, longest = _laid_out(table, rows), max(len(row[0]) for row in rows)
    room = max(_LEAST_LETTERS, longest + terminal_width() - len(text.partition("\n")[0]))
    if longest <= room:
        return text
    return _laid_out(table, [[textwrap.fill(row[0], room), *row[1:]] for row in rows])


def _laid_out(table: Table, rows: list[list[str]]) -> str:
    numbers = len(rows[0]) - table.text_columns
    return tabulate(
        rows,
        ["\n".join(map(one_line, cell.split("\n"))) for cell in table.header],
        tablefmt="simple" if table.header else "plain",
        colalign=["left"] * table.text_columns + ["right"] * numbers,
        disable_numparse=True,
    )


def terminal_width() -> int:
    return shutil.get_terminal_size((120, 24)).columns
