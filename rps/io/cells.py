"""Users' text in spreadsheet cells, where it must stay text."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from rps.model.errors import RpsError

_XLSX_COLUMNS = 16_384
XLSX_CELL_LENGTH = 32_767

# Text that already has apostrophes in front gets one more, so that the escape can be undone.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_text(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_csv_text(cell: str) -> str:
    """The text that `csv_text` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def xml_characters(text: str) -> str:
    """The text, with a replacement mark for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def check_row(row: Sequence[object]) -> None:
    """Refuse a row that XLSX cannot hold. openpyxl would cut a long text short without a word."""
    if len(row) > _XLSX_COLUMNS:
        raise RpsError(f"an XLSX row holds {_XLSX_COLUMNS:,} cells, not {len(row):,}; use CSV")
    for value in row:
        if isinstance(value, str) and len(value) > XLSX_CELL_LENGTH:
            raise RpsError(
                f"an XLSX cell holds {XLSX_CELL_LENGTH:,} characters, but the one that "
                f"starts {value[:20]!r} has {len(value):,}; use CSV"
            )


def append_row(sheet: Any, values: Iterable[object]) -> None:
    """Add a row to an openpyxl sheet, ordinary or write-only, with strings stored as text."""
    from openpyxl.cell import WriteOnlyCell

    row = list(values)
    check_row(row)
    for i, value in enumerate(row):
        if isinstance(value, str):
            row[i] = cell = WriteOnlyCell(sheet, xml_characters(value))
            cell.data_type = "s"
        elif isinstance(value, float) and math.isfinite(value) and float(f"{value:.16g}") != value:
            # openpyxl writes 16 digits, and some numbers need 17.
            row[i] = cell = WriteOnlyCell(sheet, repr(float(value)))
            cell.data_type = "n"
    sheet.append(row)
