"""The links of a spreadsheet: in cells of its activities, or in a sheet of their own."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import cast

from rps.io.parsing.sheet import Row as Line
from rps.io.parsing.sheet import Sheet
from rps.io.parsing.task_ids import TaskIds
from rps.io.parsing.values import shown
from rps.io.programmes.programme import Loss, Programme, Relation, Row
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import Length, SheetValues
from rps.io.programmes.working_time import ROUND_THE_CLOCK, WHOLE_DAY
from rps.model.errors import suggest
from rps.model.task import LinkType

_ENDS = ("pred_task_id", "task_id")
_Typed = tuple[Row, Row, LinkType, Length]


def holds_links(sheet: Sheet) -> bool:
    """P6's sheet of relationships is known by the database's names in its first row."""
    return all(name in sheet.rows[0].cells.values() for name in _ENDS)


def add_links(
    programme: Programme,
    table: Table,
    rows: Sequence[tuple[Line, Row]],
    left_out: set[str],
    sheets: Sequence[Sheet],
    values: SheetValues,
) -> None:
    """Of the places that may give the same links, the fullest is read."""
    by_id = {row.id: row for _, row in sorted(rows, key=lambda pair: not pair[1].summary)}
    if "id" not in table.columns:
        by_id = {row.name: row for _, row in rows} | by_id
    keys = ("after in detail", "before in detail", "after", "before")
    if own := next(filter(holds_links, sheets), None):
        links = _from_sheet(Table(own, 0), by_id, values, programme)
    else:
        key = next((key for key in keys if key in table.columns), "after")
        links = _from_cells(table, key, rows, by_id, left_out, values)
    for before, after, kind, lag in links:
        day = WHOLE_DAY if lag.elapsed else programme.calendar.day_minutes
        minutes = lag.days * (before.minutes if lag.share else day)
        calendar = ROUND_THE_CLOCK if lag.elapsed else None
        programme.link(Relation(before, after, kind, minutes, calendar))
    if not programme.relations:
        programme.notices.append("No links were found.")


def _from_cells(
    table: Table,
    key: str,
    rows: Sequence[tuple[Line, Row]],
    by_id: Mapping[str, Row],
    left_out: set[str],
    values: SheetValues,
) -> Iterator[_Typed]:
    read = partial(values.links, ids=TaskIds(by_id.keys() | left_out), heading=table.heading(key))
    for line, row in rows:
        for name, kind, lag in table.read(line, key, read) or ():
            if other := by_id.get(name):
                ends = (other, row) if key.startswith("after") else (row, other)
                yield *ends, kind, lag
            elif name not in left_out:
                cause = f"there is no row with the id {shown(name)}{suggest(name[:60], by_id)}"
                raise table.fault(line, key, cause)


def _from_sheet(
    table: Table, by_id: Mapping[str, Row], values: SheetValues, programme: Programme
) -> Iterator[_Typed]:
    table.columns |= {str(name): at for at, name in table.sheet.rows[0].cells.items()}
    for line in table.rows:
        before, after = (by_id.get(table.text(line, key)) for key in _ENDS)
        kind = table.text(line, "link type").upper().removeprefix("PR_") or "FS"
        if kind not in ("FS", "SS", "FF", "SF"):
            raise table.fault(line, "link type", f"must be FS, SS, FF or SF, not {shown(kind)}")
        lag = table.read(line, "lag", partial(values.length, heading=table.heading("lag")))
        if before and after:
            yield before, after, cast(LinkType, kind), lag or Length(0)
        elif inside := before or after:
            programme.losses[Loss.OUTSIDE_LINK].append(inside.id)
