"""CSV and TSV project files."""

import csv
import io
from collections.abc import Iterable
from itertools import tee
from pathlib import Path

from rps.io.cells import csv_text
from rps.io.parsing.csv_sheet import csv_sheet
from rps.io.parsing.encodings import read_text
from rps.io.parsing.sheet import Header, Row
from rps.io.parsing.source import Source
from rps.io.programmes.readers.sheet_columns import find_any_header
from rps.io.projects.sheets.headers import find_header
from rps.io.projects.sheets.outline_table import split_outline
from rps.io.projects.sheets.table_reader import read_table
from rps.io.projects.sheets.table_writer import ProjectRows, cell_text


def read(path: Path, encoding: str | None = None) -> Source:
    sheet, decimal_mark = csv_sheet(read_text(path, encoding), path, _any_header)
    tasks, outline = split_outline(sheet)
    return read_table(str(path), tasks, decimal_mark, outline=outline)


def _any_header(rows: Iterable[Row]) -> Header | None:
    """A programme in another language must be parted into cells to be known for one."""
    own, again = tee(rows)
    return find_header(own) or find_any_header(again)


def render(table: ProjectRows, separator: str) -> str:
    """The byte-order mark in front makes Excel read the text as UTF-8."""
    text = io.StringIO()
    rows = (*table.settings, [], *table.tasks, *([[], *table.outline] if table.outline else ()))
    csv.writer(text, delimiter=separator).writerows(
        [csv_text(cell_text(cell)) for cell in row] for row in rows
    )
    return "\ufeff" + text.getvalue()
