"""The status date and the actual dates in a programme's spreadsheet."""

import re
from datetime import datetime

from rps.io.parsing.sheet import Row as Line
from rps.io.parsing.values import BadValue
from rps.io.parsing.vocabulary import folded
from rps.io.programmes.programme import Row
from rps.io.programmes.readers.sheet_columns import key_of
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import Moment, SheetValues
from rps.io.programmes.working_time import WHOLE_DAY
from rps.model.limits import MAX_DAYS

STATUS_KEYS = ("status date", "data date")
ACTUAL_KEYS = ("actual start", "actual finish")
_SHARES = {"completed": 1.0, "complete": 1.0, "tkcomplete": 1.0}
_BEGUN = ("inprogress", "tkactive", *_SHARES)
_PERCENT = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?)\s*(%?)")


class SheetProgress:
    def __init__(self, table: Table, values: SheetValues) -> None:
        self._table, self._values = table, values
        # A cell that shows 100% holds 1, and so only the whole column tells 1 from 1%.
        plain = (n for n, sign in map(self._percent, table.rows) if not sign)
        self._whole = 100 if max(plain, default=0) > 1 else 1

    def status(self) -> datetime | None:
        """From a column, or a row above the header. P6's is a morning, and Project's an evening."""
        table, moment = self._table, self._values.moment
        found = [(k, table.read(line, k, moment)) for k in STATUS_KEYS for line in table.rows]
        for line in filter(gives_status, table.above):
            (_, label), (at, value), *_ = line.cells.items()
            try:
                found.append((str(key_of(label)), moment(value)))
            except BadValue as error:
                raise BadValue(f"{table.sheet.position(line.number, at)}: {error}") from None
        return max((m.at if k == "data date" else m.evening for k, m in found if m), default=None)

    def actual_dates(self, line: Line) -> tuple[Moment | None, Moment | None]:
        """From columns of their own, or marked as P6 marks them."""
        table, read = self._table, self._values.moment
        dates = []
        for key in ("start", "finish"):
            shown = table.read(line, key, read)
            marked = shown if shown and shown.actual else None
            dates.append(table.read(line, f"actual {key}", read) or marked)
        return dates[0], dates[1]

    def has_begun(self, line: Line) -> bool:
        return (
            any(self.actual_dates(line)) or self._is_called_begun(line) or bool(self._share(line))
        )

    def record(self, line: Line, row: Row, day_minutes: float) -> None:
        if not self.has_begun(line):
            return
        start, finish = self.actual_dates(line)
        remaining = self._minutes(line, "remaining", day_minutes)
        row.record_progress(
            start and start.at,
            finish and (finish.evening if row.minutes else finish.at),
            remaining,
            self._share(line),
            self._minutes(line, "baseline", day_minutes),
        )

    def _is_called_begun(self, line: Line) -> bool:
        return folded(self._table.text(line, "status")) in _BEGUN

    def _percent(self, line: Line) -> tuple[float, str]:
        text = self._table.text(line, "progress")
        match = _PERCENT.fullmatch(f"{text[1:]}%" if text.startswith("%") else text)  # Turkish
        return (float(match[1].replace(",", ".")), match[2]) if match else (0.0, "")

    def _share(self, line: Line) -> float:
        number, sign = self._percent(line)
        called = _SHARES.get(folded(self._table.text(line, "status")))
        return called or number / (100 if sign else self._whole)

    def _minutes(self, line: Line, key: str, day_minutes: float) -> float | None:
        heading = self._table.heading(key)
        length = self._table.read(line, key, lambda value: self._values.length(value, heading))
        if length and (length.share or not 0 <= length.days <= MAX_DAYS):
            raise self._table.fault(line, key, f"must be from 0 to {MAX_DAYS:,.0f} days")
        return length and length.days * (WHOLE_DAY if length.elapsed else day_minutes)


def gives_status(line: Line) -> bool:
    return len(line.cells) > 1 and key_of(line.first) in STATUS_KEYS
