"""The cells of CSV or TSV text, with whichever separator it was saved."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat
from pathlib import Path

from rps.io.cells import from_csv_text
from rps.io.parsing.sheet import Header, Row, Sheet, filled_rows
from rps.model.errors import RpsError
from rps.model.limits import MAX_FILE_BYTES

FindHeader = Callable[[Iterable[Row]], Header | None]

# Spreadsheets part cells with semicolons where the comma is the decimal mark.
_DECIMAL_MARKS = {",": ".", ";": ",", "\t": "", "|": ""}
_FORCED_TEXT = re.compile(r'="([^"]*)"')


def csv_sheet(text: str, path: Path, find_header: FindHeader) -> tuple[Sheet, str]:
    """The cells, and the decimal mark that their separator implies."""
    # Excel's own first line, which it does not count as a row.
    text = re.sub(r'\A"?sep=.*\n', "", text, flags=re.IGNORECASE)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    separator = _separator(text, find_header)
    try:
        rows = filled_rows(_records(text, separator, path), str(path))
    except RpsError:
        # The csv module takes spaces before an opening quote, but not after a closing one.
        text = re.sub(rf'"[ \xa0]+(?=[{separator}\n]|\Z)', '"', text)
        rows = filled_rows(_records(text, separator, path), str(path))
    return Sheet("", rows), _DECIMAL_MARKS[separator]


def _separator(text: str, find_header: FindHeader) -> str:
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
    # Skipping the spaces before a quote skips indents too, so a second reader keeps them.
    indented = f"{separator} " in text or "\n " in text
    spaced = csv.reader(io.StringIO(text if indented else ""), delimiter=separator)
    row = 1
    try:
        for record, other in zip(reader, chain(spaced, repeat(list[str]())), strict=False):
            same = other and list(map(str.strip, other)) == list(map(str.strip, record))
            yield list(map(_text, other if same else record))
            row += 1
    except csv.Error as error:
        raise RpsError(
            f"{path}, row {row}: a double quote is not closed at the end of its cell"
        ) from error


def _text(cell: str) -> str:
    text = cell.lstrip()
    forced = _FORCED_TEXT.fullmatch(text.rstrip())
    return forced[1] if forced else cell[: len(cell) - len(text)] + from_csv_text(text)
