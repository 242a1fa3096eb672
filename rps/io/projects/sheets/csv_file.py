"""CSV and TSV project files."""

import csv
import io
from pathlib import Path

from rps.io.cells import csv_text
from rps.io.parsing.csv_sheet import csv_sheet
from rps.io.parsing.encodings import read_text
from rps.io.parsing.source import Source
from rps.io.projects.sheets.headers import find_header
from rps.io.projects.sheets.outline_table import split_outline
from rps.io.projects.sheets.table_reader import read_table
from rps.io.projects.sheets.table_writer import ProjectRows, cell_text


def read(path: Path, encoding: str | None = None) -> Source:
    sheet, decimal_mark = csv_sheet(read_text(path, encoding), path, find_header)
    tasks, outline = split_outline(sheet)
    return read_table(str(path), tasks, decimal_mark, outline=outline)


def render(table: ProjectRows, separator: str) -> str:
    """The byte-order mark in front makes Excel read the text as UTF-8."""
    text = io.StringIO()
    rows = (*table.settings, [], *table.tasks, *([[], *table.outline] if table.outline else ()))
    csv.writer(text, delimiter=separator).writerows(
        [csv_text(cell_text(cell)) for cell in row] for row in rows
    )
    return "\ufeff" + text.getvalue()
