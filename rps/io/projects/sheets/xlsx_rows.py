"""Rows added to a saved workbook as XML text, which is ten times as fast as openpyxl's cells."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from rps.io.cells import check_row, xml_characters
from rps.io.parsing.sheet import column_letters
from rps.io.projects.sheets.table_writer import Cell


def with_rows(workbook: bytes, tables: Mapping[str, Sequence[list[Cell]]]) -> bytes:
    """`tables` is by the path of a sheet in the archive. Each sheet has its header already."""
    file = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(file, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            if rows := tables.get(f"/{name}"):
                letters = [column_letters(at) for at in range(max(map(len, rows)))]
                size = f'<dimension ref="A1:{letters[-1]}{len(rows)}"'
                xml = re.sub('<dimension ref="[^"]*"', size, content.decode(), count=1)
                above, end, below = xml.rpartition("</sheetData>")
                content = "".join((above, *_below_header(rows, letters), end, below)).encode()
            new.writestr(name, content)
    return file.getvalue()


def _below_header(rows: Sequence[list[Cell]], letters: list[str]) -> Iterator[str]:
    for number, row in enumerate(rows[1:], 2):
        check_row(row)
        yield f'<row r="{number}">'
        for letter, cell in zip(letters, row, strict=False):
            if isinstance(cell, int | float):
                yield f'<c r="{letter}{number}"><v>{repr(float(cell)).removesuffix(".0")}</v></c>'
            elif cell:
                text = f'<t xml:space="preserve">{escape(xml_characters(str(cell)))}</t>'
                yield f'<c r="{letter}{number}" t="inlineStr"><is>{text}</is></c>'
        yield "</row>"
