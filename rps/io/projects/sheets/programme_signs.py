"""Telling another tool's programme from a project's sheet."""

from rps.io.parsing.sheet import Sheet
from rps.io.parsing.time_scale import SCALE_LIMITS
from rps.io.parsing.vocabulary import NOTES
from rps.io.programmes.readers import sheet_columns
from rps.io.projects.sheets.headers import read_heading
from rps.io.projects.sheets.setting_labels import read_label

_SIGNS = {"start", "finish", "level", "before", "before in detail", "after in detail", "constraint"}


def is_foreign_programme(sheet: Sheet) -> bool:
    """Whether only its cells show a programme, while no heading gives a project's days."""
    from rps.io.programmes.readers.sheets import has_programme_cells  # slow to import

    header = sheet_columns.find_any_header(sheet.rows)
    if header is None or header.known > 1:
        return False
    headings = filter(None, (read_heading(str(c)) for c in sheet.rows[header.at].cells.values()))
    keys = {heading.column.key for heading in headings if heading.is_exact}
    return keys.isdisjoint(("days", "quantity")) and has_programme_cells(sheet)


def is_programme(sheet: Sheet) -> bool:
    """Whether it has columns that only an import reads, and nothing that an import would lose."""
    header = sheet_columns.find_header(sheet.rows)
    if header is None:
        return False
    row = sheet.rows[header.at]
    keys, others = sheet_columns.read_columns(row)
    if _SIGNS.isdisjoint(keys):
        return False
    for above in sheet.rows[: header.at]:
        key = read_label(str(above.first).partition(":")[0])[0]
        if key and key not in ("name", *SCALE_LIMITS):
            return False
    headings = filter(None, map(read_heading, others))
    return all(
        heading.column.key in ("id", "name", NOTES) or (not heading.is_exact and "days" in keys)
        for heading in headings
    )
