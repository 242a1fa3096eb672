"""The links of a spreadsheet: in cells of its activities, or in a sheet of their own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import cast

from rps.io.parsing.sheet import Row as Line
from rps.io.parsing.sheet import Sheet
from rps.io.parsing.task_ids import TaskIds
from rps.io.parsing.values import BadValue, shown
from rps.io.programmes.programme import Loss, Programme, Relation, Row
from rps.io.programmes.readers.link_codes import TYPES, meanings
from rps.io.programmes.readers.link_text import pieces, with_plain_separators
from rps.io.programmes.readers.sheet_columns import LINK_KEYS
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import Length, SheetValues
from rps.io.programmes.working_time import ROUND_THE_CLOCK, WHOLE_DAY
from rps.model.errors import suggest
from rps.model.task import LinkType

_FOREIGN_CODE = re.compile(r"[\d\s:](?![FS]{2})[^\W\d_a-z]{2}(?![^\W\d_])")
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
    if own := next(filter(holds_links, sheets), None):
        links = _from_sheet(Table(own, 0), by_id, values, programme)
    else:
        key = next((key for key in LINK_KEYS if key in table.columns), "after")
        texts = _in_english(programme, table, key, rows, by_id, values)
        links = _from_cells(table, key, texts, by_id, left_out, values)
    for before, after, kind, lag in links:
        day = WHOLE_DAY if lag.elapsed else programme.calendar.day_minutes
        minutes = lag.days * (before.minutes if lag.share else day)
        calendar = ROUND_THE_CLOCK if lag.elapsed else None
        programme.link(Relation(before, after, kind, minutes, calendar))
    if not programme.relations:
        programme.notices.append("No links were found.")


def _in_english(
    programme: Programme,
    table: Table,
    key: str,
    rows: Sequence[tuple[Line, Row]],
    by_id: Mapping[str, Row],
    values: SheetValues,
) -> list[tuple[Line, Row, str]]:
    """Each row's cell of links, with English letters for their types."""
    texts = [(line, row, table.text(line, key)) for line, row in rows]
    texts = [(line, row, t if t in by_id else with_plain_separators(t)) for line, row, t in texts]
    coded = [
        (at, row, piece)
        for at, (_, row, text) in enumerate(texts)
        if _FOREIGN_CODE.search(text) and text not in by_id
        for piece in pieces(text, by_id)
        if piece.code not in ("", *TYPES)
    ]
    links = [(by_id[piece.id], row, piece) for _, row, piece in coded]
    if key.startswith("before"):
        links = [(row, other, piece) for other, row, piece in links]
    types = meanings(links, programme.calendar, values, headings_known=table.headings_known)
    for at, _, piece in coded:
        line, row, text = texts[at]
        if not (kind := types[piece.code]):
            cause = f"the type of {shown(piece.text)} is not known, and the dates do not tell it"
            raise table.fault(line, key, f"{cause}; write FS, SS, FF or SF for {piece.code}")
        english = f"{piece.id} {kind}{piece.lag}"
        parts = (english if p.strip() == piece.text else p for p in re.split("([,;\n])", text))
        texts[at] = line, row, "".join(parts)
    if read := [f"{code} as {kind}" for code, kind in types.items()]:
        programme.notices.append(f"Types of link were read so: {', '.join(read)}.")
    return texts


def _from_cells(
    table: Table,
    key: str,
    texts: Sequence[tuple[Line, Row, str]],
    by_id: Mapping[str, Row],
    left_out: set[str],
    values: SheetValues,
) -> Iterator[_Typed]:
    ids, heading = TaskIds(by_id.keys() | left_out), table.heading(key)
    for line, row, text in texts:
        try:
            links = values.links(text, ids, heading) if text else []
        except BadValue as error:
            raise table.fault(line, key, str(error)) from None
        for name, kind, lag in links:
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
        if kind not in TYPES:
            raise table.fault(line, "link type", f"must be FS, SS, FF or SF, not {shown(kind)}")
        lag = table.read(line, "lag", partial(values.length, heading=table.heading("lag")))
        if before and after:
            yield before, after, cast(LinkType, kind), lag or Length(0)
        elif inside := before or after:
            programme.losses[Loss.OUTSIDE_LINK].append(inside.id)
