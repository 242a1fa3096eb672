"""The cells of an XLSX workbook."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time
from functools import lru_cache
from pathlib import Path
from typing import Any
from zipfile import ZipFile, is_zipfile

import openpyxl

from rps.io.parsing.encodings import read_bytes
from rps.io.parsing.headings import names_other_time
from rps.io.parsing.numbers import number_text
from rps.io.parsing.sheet import Sheet, filled_rows
from rps.io.parsing.source import Unreadable
from rps.io.parsing.xlsx_traps import Traps, awaits_calculation, find_traps
from rps.model.errors import RpsError
from rps.model.limits import MAX_FILE_BYTES


def read_workbook(path: Path) -> tuple[list[Sheet], dict[str, Traps], list[str]]:
    """The visible sheets that hold something, their traps, and the hidden sheets' names."""
    file = io.BytesIO(read_bytes(path))
    if not is_zipfile(file):
        raise RpsError(f"{path}: is not an XLSX workbook, or is cut short, or has a password")
    sheets, traps, hidden = [], {}, []
    try:
        with ZipFile(file) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
                raise RpsError(f"{path}: unpacks to more than {MAX_FILE_BYTES // 10**6} MB")
            uncalculated = awaits_calculation(archive)
        # openpyxl warns of styles and extensions that it drops, none of which hold values.
        with (
            warnings.catch_warnings(action="ignore"),
            closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book,
        ):
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    hidden.append(sheet.title)
                    continue
                traps[sheet.title] = find_traps(sheet, uncalculated)
                if rows := filled_rows(_values(sheet, traps[sheet.title]), str(path)):
                    sheets.append(Sheet(sheet.title, rows))
    except RpsError:
        raise
    except Exception as error:  # A damaged workbook fails in openpyxl with errors of every kind.
        raise RpsError(f"{path}: is not a readable XLSX workbook: {error}") from error
    return sheets, traps, hidden


def _values(sheet: Any, traps: Traps) -> Iterator[list[object]]:
    sheet.reset_dimensions()  # Some programs store a size smaller than the sheet's.
    for number, row in enumerate(sheet.iter_rows(), 1):
        values = list(map(_value, row))
        for column in traps.unsaved_formulas.get(number, ()):
            values[column] = Unreadable(
                "is a formula with no saved result; open the file in a spreadsheet and save it"
            )
        yield values


def _value(cell: Any) -> object:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}")
    if isinstance(value, str) and cell.has_style and (indent := cell.alignment.indent):
        return " " * min(int(indent), 250) + value
    if isinstance(value, datetime) and value.time() == time():
        return value.date()
    if type(value) in (int, float) and cell.has_style and (words := _measure(cell.number_format)):
        return f"{number_text(value)} {words}"
    return value


@lru_cache(maxsize=256)
def _measure(number_format: str) -> str:
    """The words of a format such as `0 "weeks"`, if they name a time other than working days."""
    after = re.fullmatch(r"(?:.*[0#?]|General)([^0#?]*)", number_format.partition(";")[0])
    literals = re.findall(r'"([^"]*)"|\\(.)', after[1]) if after else []
    words = "".join(text or character for text, character in literals).strip()
    return words if names_other_time(words) else ""
