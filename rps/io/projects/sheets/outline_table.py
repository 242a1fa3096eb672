"""A project's `outline` as a table: below the tasks in CSV, and in a sheet of its own in XLSX."""

from collections.abc import Iterator, Sequence
from datetime import date

from rps.io.parsing.sheet import Row, Sheet
from rps.io.parsing.values import quote_if_needed, unquote
from rps.model.declaration import file_fields
from rps.model.outline import OutlineRow

_FIELDS = file_fields(OutlineRow)
_KEYS = {field.heading: field.name for field in _FIELDS}
_OPENING = [field.heading for field in _FIELDS[:2]]


def outline_rows(outline: Sequence[OutlineRow]) -> list[list[str | float | date | None]]:
    rows = ([getattr(row, field.name) for field in _FIELDS] for row in outline)
    cells = [[quote_if_needed(v) if isinstance(v, str) else v for v in row] for row in rows]
    return [[*_KEYS], *cells] if outline else []


def split_outline(sheet: Sheet) -> tuple[Sheet, Sheet]:
    """The rows above the outline's header, and the rest."""
    headers = (
        at
        for at, row in enumerate(sheet.rows)
        if row.first == _OPENING[0] and list(row.cells.values())[:2] == _OPENING
    )
    at = next(headers, len(sheet.rows))
    return Sheet(sheet.name, sheet.rows[:at]), Sheet(sheet.name, sheet.rows[at:])


def outline_entries(table: Sheet) -> Iterator[tuple[Row, dict[str, object]]]:
    """A cell under an unknown heading, or under none, gets a key that is then refused."""
    header, *rows = table.rows
    keys = {at: _KEYS.get(str(cell), str(cell)) for at, cell in header.cells.items()}
    for row in rows:
        cells = row.cells.items()
        yield row, {keys.get(at, ""): unquote(c) if isinstance(c, str) else c for at, c in cells}
