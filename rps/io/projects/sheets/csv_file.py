"""CSV and TSV project files, with whichever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from rps.io.cells import csv_text, from_csv_text
from rps.io.parsing.encodings import read_text
from rps.io.parsing.sheet import Row, Sheet, filled_rows
from rps.io.parsing.source import Source
from rps.io.projects.sheets.headers import find_header
from rps.io.projects.sheets.outline_table import split_outline
from rps.io.projects.sheets.table_reader import read_table
from rps.io.projects.sheets.table_writer import ProjectRows, cell_text
from rps.model.errors import RpsError
from rps.model.limits import MAX_FILE_BYTES

# Spreadsheets part cells with semicolons where the comma is the decimal mark.
_DECIMAL_MARKS = {",": ".", ";": ",", "\t": "", "|": ""}
_FORCED_TEXT = re.compile(r'="([^"]*)"')


def read(path: Path) -> Source:
    # Excel's own first line, which it does not count as a row.
    text = re.sub(r'\A"?sep=.*\n', "", read_text(path), flags=re.IGNORECASE)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    separator = _separator(text)
    try:
        rows = filled_rows(_records(text, separator, path), str(path))
    except RpsError:
        # The csv module takes spaces before an opening quote, but not after a closing one.
        text = re.sub(rf'"[ \xa0]+(?=[{separator}\n]|\Z)', '"', text)
        rows = filled_rows(_records(text, separator, path), str(path))
    tasks, outline = split_outline(Sheet("", rows))
    return read_table(str(path), tasks, _DECIMAL_MARKS[separator], outline=outline)


def _separator(text: str) -> str:
    """The one that makes the best header."""
    known = {}
    for separator in _DECIMAL_MARKS:
        records = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        header = find_header(Row(0, dict(enumerate(map(str.strip, r)))) for r in records if any(r))
        if header and header.sure:
            return separator
        known[separator] = header.known if header else 0
    return max(known, key=known.__getitem__)


def _records(text: str, separator: str, path: Path) -> Iterator[list[str]]:
    # Unless it is strict, a quote that is never closed swallows the rows below.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    row = 1
    try:
        for record in reader:
            yield [_text(cell.strip()) for cell in record]
            row += 1
    except csv.Error as error:
        raise RpsError(
            f"{path}, row {row}: a double quote is not closed at the end of its cell"
        ) from error


def _text(cell: str) -> str:
    forced = _FORCED_TEXT.fullmatch(cell)
    return forced[1] if forced else from_csv_text(cell)


def render(table: ProjectRows, separator: str) -> str:
    """The byte-order mark in front makes Excel read the text as UTF-8."""
    text = io.StringIO()
    rows = (*table.settings, [], *table.tasks, *([[], *table.outline] if table.outline else ()))
    csv.writer(text, delimiter=separator).writerows(
        [csv_text(cell_text(cell)) for cell in row] for row in rows
    )
    return "\ufeff" + text.getvalue()
