"""A programme as a spreadsheet with a row for each activity, as both tools export it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from functools import partial

from rps.io.parsing.sheet import Row as Line
from rps.io.parsing.sheet import Sheet
from rps.io.parsing.table_measures import time_of_durations
from rps.io.parsing.time_scale import SCALE_LIMITS
from rps.io.parsing.values import BadValue, read_flag, read_label, shown
from rps.io.parsing.vocabulary import SETTING_KEYS, folded
from rps.io.programmes.programme import Loss, Programme, Row
from rps.io.programmes.readers.column_roles import UnclearColumnsError, tell_columns
from rps.io.programmes.readers.sheet_calendar import fitted_calendar, usual_shifts
from rps.io.programmes.readers.sheet_columns import CONSTRAINTS, TIME_KEYS, find_any_header
from rps.io.programmes.readers.sheet_links import add_links, holds_links
from rps.io.programmes.readers.sheet_outline import outlined
from rps.io.programmes.readers.sheet_progress import (
    ACTUAL_KEYS,
    STATUS_KEYS,
    SheetProgress,
    gives_status,
)
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import Length, SheetValues
from rps.io.programmes.working_time import ROUND_THE_CLOCK, WHOLE_DAY, WorkingTime
from rps.model.limits import MAX_AMOUNT, MAX_DAYS
from rps.model.shapes import Measure

_NO_HEADER = (
    "has no header row of a programme, such as: ID, Task Name, Duration, Predecessors. "
    "A project file of rps needs no import"
)
_RESOURCE = re.compile(r"[^,;\[\s][^,;\[]*(?:\[([^\]]*)\])?")
_DATES = ("start", "finish", "constraint date", "not_before", "due")
_DURATIONS = ("days", "at completion", "remaining")


def read(sheets: Sequence[Sheet], decimal_mark: str) -> Programme:
    table, values, notices = _activities(sheets, decimal_mark)
    reader, sheet = _Reader(table, values), table.sheet
    programme = reader.programme
    programme.notices += notices
    if unread := [s.name for s in sheets if s is not sheet and not holds_links(s)]:
        programme.notices.append(f"Sheets that were not read: {', '.join(map(shown, unread))}.")
    if above := [shown(row.first) for row in reader.unread_above]:
        programme.notices.append(f"Rows above the header were not read: {', '.join(above[:5])}.")
    rows, left_out = reader.read_rows()
    add_links(programme, reader.table, rows, left_out, sheets, reader.values)
    programme.notices += (f"{text[0].upper()}{text[1:]}." for text in reader.values.scale.notices)
    return programme


def _activities(sheets: Sequence[Sheet], decimal_mark: str) -> tuple[Table, SheetValues, list[str]]:
    """The table with most known headings, or else the first whose cells are a programme's."""
    found = [(h, s) for s in sheets if not holds_links(s) and (h := find_any_header(s.rows))]
    for header, sheet in sorted(found, key=lambda pair: -pair[0].known):
        table, values = Table(sheet, header.at), SheetValues(decimal_mark)
        complete = table.headings_known and any(map(holds_links, sheets))
        notices = [] if complete else tell_columns(table, values)
        if table.columns.keys() & {"id", "name"} and table.columns.keys() & set(TIME_KEYS):
            return table, values, notices
    raise BadValue(_NO_HEADER)


def has_programme_cells(sheet: Sheet) -> bool:
    """Whether an import would read the sheet, or ask which of its columns is which."""
    try:
        _activities([sheet], "")
    except BadValue as error:
        return isinstance(error, UnclearColumnsError)
    return True


class _Reader:
    def __init__(self, table: Table, values: SheetValues) -> None:
        self.table, self.values = table, values
        self.programme = Programme(codes_are="column")
        self.unread_above = [
            row
            for row in table.above
            if len(row.cells) > 1
            and not self._sets(row)
            and not time_of_durations(row)
            and not gives_status(row)
        ]
        self._duration = next((k for k in _DURATIONS if k in table.columns), "days")
        self._length = partial(values.length, heading=table.heading(self._duration))
        # A value such as 3/4/27 or 1,250 may be settled by one further down.
        readers: dict[str, Callable[[object], object]] = dict.fromkeys(
            (*_DATES, *ACTUAL_KEYS, *STATUS_KEYS), values.moment
        )
        for key, read in (readers | {self._duration: self._length}).items():
            for line in table.rows if key in table.columns else ():
                with suppress(BadValue):
                    table.read(line, key, read)
        self._progress = SheetProgress(table, values)
        self.programme.status = self._progress.status()

    def _sets(self, line: Line) -> bool:
        """Takes a row above the header that says how long a day, a week or a month is."""
        label, value, *_ = line.cells.values()
        key = SETTING_KEYS.get(folded(str(label)), "")
        with suppress(BadValue):
            number = self.values.numbers.read(value, Measure.COUNT) if key in SCALE_LIMITS else 0
            if 1 <= number <= SCALE_LIMITS.get(key, 0):
                setattr(self.values.scale, key, number)
                return True
        return False

    def read_rows(self) -> tuple[list[tuple[Line, Row]], set[str]]:
        """The rows with their lines, and the ids of those left out."""
        table, programme = self.table, self.programme
        rows, left_out = [], set()
        for number, line in enumerate(table.rows, 1):
            row = Row(table.text(line, "id"), table.text(line, "name"), wbs=table.text(line, "wbs"))
            if not row.id:
                row.id = f"row {line.number}" if "id" in table.columns else str(number)
            timed = any(table.columns.get(key) in line.cells for key in (self._duration, *_DATES))
            if table.read(line, "active", read_flag) is False:
                programme.losses[Loss.INACTIVE].append(row.id)
                left_out.add(row.id)
            elif not row.name and not timed and row.id.isdecimal():
                programme.losses[Loss.BLANK].append(row.id)
            elif row.id != "0" or table.text(line, "level") != "0":  # the project's own summary
                row.summary = not timed
                rows.append((line, row))
        for row in outlined(table, rows, self.values):
            programme.add(row)
        activities = [(line, row) for line, row in rows if not row.summary]
        seen = set()
        for line, row in activities:
            if row.id in seen:
                raise table.fault(line, "id", f"{shown(row.id)} is the id of an earlier row too")
            seen.add(row.id)
        self._time(activities)
        for line, row in rows:
            row.name = row.name or row.id
            self._constrain(line, row)
        for line, row in activities:
            self._describe(line, row)
        return rows, left_out

    def _time(self, activities: Sequence[tuple[Line, Row]]) -> None:
        table, programme = self.table, self.programme
        lengths: dict[Row, Length | None] = {}
        unsure: set[Row] = set()
        clocks: Counter[tuple[str, int]] = Counter()
        for line, row in activities:
            length = lengths[row] = table.read(line, self._duration, self._length)
            if length and (length.share or not 0 <= length.days <= MAX_DAYS):
                raise table.fault(line, self._duration, f"must be from 0 to {MAX_DAYS:,.0f} days")
            start, finish = (table.read(line, key, self.values.moment) for key in _DATES[:2])
            if self._progress.has_begun(line):
                begun, ended = self._progress.actual_dates(line)
                # P6 moves the dates of started work and keeps its duration. Project moves both.
                if not start or start.actual or "status" in table.columns or self._is_original:
                    unsure.add(row)
                if not start or (not finish and ended):
                    start, finish = begun or start, ended or finish
                if self._duration == "remaining" and start and finish:
                    length = lengths[row] = None
            if not length and not (start and finish):
                raise table.fault(line, self._duration, "is missing; give it, or both dates")
            if start and finish and finish.at < start.at:
                raise table.fault(line, "finish", "is before the start")
            if length and not length.days and (moment := start or finish):
                row.start = row.finish = moment.at
            else:
                row.start, row.finish = start and start.at, finish and finish.evening
            for key, moment in (("start", start), ("finish", finish)):
                if moment:
                    programme.whole_days |= not moment.timed
                    clocks[key, moment.at.hour * 60 + moment.at.minute] += 1
        if clocks:
            timed = not programme.whole_days
            shifts = usual_shifts(clocks if timed else Counter())
            daily = WorkingTime([shifts] * 7, {})
            spans = [
                (
                    row.start.date(),
                    row.finish.date(),
                    length.days + daily.position(row.start) / daily.day_minutes % 1
                    if length and row not in unsure
                    else None,
                )
                for row, length in lengths.items()
                if row.start and row.finish and (not length or (length.days and not length.elapsed))
            ]
            programme.calendar, notice = fitted_calendar(spans, shifts, timed=timed)
            programme.notices.append(notice)
        hours = programme.calendar
        for row, length in lengths.items():
            if length:
                row.minutes = length.days * (WHOLE_DAY if length.elapsed else hours.day_minutes)
                row.calendar = ROUND_THE_CLOCK if length.elapsed else None
            elif row.start and row.finish:
                row.minutes = hours.position(row.finish) - hours.position(row.start)

    @property
    def _is_original(self) -> bool:
        return bool(re.search("original|planned|target", self.table.heading("days").casefold()))

    def _constrain(self, line: Line, row: Row) -> None:
        table, losses = self.table, self.programme.losses
        day, earliest, due = (table.read(line, key, self.values.moment) for key in _DATES[2:])
        row.earliest_start, row.latest_finish = earliest and earliest.at, due and due.evening
        kind = folded(table.text(line, "constraint"))
        if kind == "aslateaspossible":
            losses[Loss.AS_LATE_AS_POSSIBLE].append(row.id)
        elif day and kind not in CONSTRAINTS:
            losses[Loss.UNKNOWN_CONSTRAINT].append(row.id)
        elif day:
            for limit in CONSTRAINTS[kind]:
                setattr(row, limit, day.evening if limit.endswith("finish") else day.at)

    def _describe(self, line: Line, row: Row) -> None:
        table = self.table
        for heading, at in table.others.items():
            if not isinstance(value := line.cells.get(at), date | None):
                with suppress(BadValue):
                    row.codes[heading] = read_label(value)
        if re.fullmatch("[0-9]{1,9}", uid := table.text(line, "uid")):
            row.uid = int(uid)
        row.level_of_effort = folded(table.text(line, "type")) in ("levelofeffort", "wbssummary")
        self._progress.record(line, row, self.programme.calendar.day_minutes)
        size = self._amount(line, "size", Measure.WORKERS)
        workers = size or _workers(table.text(line, "resources"))
        wage = self._amount(line, "wage", Measure.WAGE, workers)
        for key, amount in (("size", size), ("wage", wage)):
            if amount and not 0 <= amount <= MAX_AMOUNT:
                raise table.fault(line, key, f"must be from 0 to {MAX_AMOUNT:,.0f}")
        row.workers = workers or float(bool(wage))
        row.hourly_cost = row.workers * (wage or 0) * 60 / self.programme.calendar.day_minutes

    def _amount(self, line: Line, key: str, measure: Measure, size: float = 0) -> float | None:
        heading = self.table.heading(key)
        read = partial(self.values.amount, heading=heading, measure=measure, size=size)
        return self.table.read(line, key, read)


def _workers(resources: str) -> float:
    """`Masons[200%]` are two, and `Concrete[20 m3]` is no labour."""
    shares = [match[1] or "100%" for match in _RESOURCE.finditer(resources)]
    whole = (re.sub(r"[.,]\d\d?\D*$|\D", "", share) for share in shares if share.endswith("%"))
    return sum(int(percent[:9] or 0) for percent in whole) / 100
