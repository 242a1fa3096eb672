"""Which files are programmes, and which reader each takes."""

import os
from pathlib import Path

from rps.io.parsing.csv_sheet import csv_sheet
from rps.io.parsing.encodings import as_text, read_bytes, read_text
from rps.io.parsing.values import BadValue
from rps.io.programmes.endings import SHEETS, WORKBOOKS, XML
from rps.io.programmes.programme import Programme
from rps.io.programmes.readers import msproject_xml, native, p6_xer, p6_xml, sheets
from rps.io.programmes.readers.sheet_columns import find_any_header
from rps.io.programmes.readers.xml_file import declared_encoding, refuse_entities, root_name

_XML_READERS = {"Project": msproject_xml.read, "APIBusinessObjects": p6_xml.read}
_NOT_PROGRAMMES = (".yaml", ".yml", ".json", ".sm", ".mm")


def read_programme(path: Path, encoding: str | None = None) -> Programme:
    """Raises `BadValue` for a fault within the file."""
    programme = _read(path, path.suffix.lower(), encoding)
    programme.name = programme.name or os.fsencode(path.stem).decode(errors="replace")
    programme.detect_whole_days()
    return programme


def _read(path: Path, ending: str, encoding: str | None) -> Programme:
    if ending in _NOT_PROGRAMMES:
        raise BadValue("is a project file, which needs no import; give it to rps optimize")
    if ending in WORKBOOKS:
        from rps.io.parsing.workbook import read_workbook  # openpyxl is slow to import

        return sheets.read(read_workbook(path)[0], "")
    if ending in SHEETS:
        sheet, decimal_mark = csv_sheet(read_text(path, encoding), path, find_any_header)
        return sheets.read([sheet] if sheet.rows else [], decimal_mark)
    # A file that is cut within a character should be refused as cut short, and not as garbled.
    content = read_bytes(path).rstrip(bytes(range(128, 256)))
    if ending == ".xer":
        return p6_xer.read(as_text(p6_xer.needed_part(content), path, encoding))
    if ending in XML:
        return _from_xml(as_text(content, path, encoding or declared_encoding(content)))
    refuse_entities(content)
    return _from_xml(native.as_xml(path))


def _from_xml(text: str) -> Programme:
    root = root_name(text)
    if root not in _XML_READERS:
        found = f"its root element is {root[:40]!r}" if root else "it does not start as XML does"
        raise BadValue(f"is neither MS Project XML nor P6 XML: {found}")
    return _XML_READERS[root](text)
