"""A programme's dates as working minutes."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from functools import cache

from rps.io.programmes.programme import Programme, Row, headings
from rps.io.programmes.working_time import ROUND_THE_CLOCK, WorkingTime

# The tools round their dates to the minute.
MINUTE = 1.001
_ANY_MONDAY = datetime(2029, 1, 1)


class Clock:
    """Working minutes from the first morning, in the calendar that most activities use."""

    def __init__(self, programme: Programme, rows: list[Row]) -> None:
        used = Counter(row.calendar or programme.calendar for row in rows if row.minutes)
        del used[ROUND_THE_CLOCK]
        self.hours = max(used, key=used.__getitem__, default=programme.calendar)
        self.day, self._default = self.hours.day_minutes, programme.calendar
        starts = [moment for moment in (programme.start, *(r.start for r in rows)) if moment]
        self.dated = bool(starts)
        self.first = datetime.combine(min(starts, default=_ANY_MONDAY), time())
        self._origin = self.hours.position(self.first)
        self.at = cache(self._at)
        self.opening = self.at(min(starts, default=_ANY_MONDAY))
        self.precision = self.day - MINUTE if programme.whole_days else MINUTE
        self._alike: dict[WorkingTime, bool] = {}

    def _at(self, moment: datetime) -> float:
        return self.hours.position(moment) - self._origin

    def text(self, minute: float) -> str:
        """The date on which work goes on from a minute."""
        return str(self.hours.moment(self._origin + minute).date())

    def is_between_days(self, minute: float) -> bool:
        return abs(self.hours.day_at(self._origin + minute)[1]) < 1e-4

    def same_days(self, minutes: float, calendar: WorkingTime | None) -> float:
        """The main calendar's minutes in as many working days as `minutes` make in another."""
        other = self.other(calendar)
        return minutes * self.day / other.day_minutes if other else minutes

    def other(self, calendar: WorkingTime | None) -> WorkingTime | None:
        """A row's or a link's calendar, unless it is the main one."""
        calendar = calendar or self._default
        if calendar not in self._alike:
            self._alike[calendar] = calendar.works_like(self.hours)
        return None if self._alike[calendar] else calendar

    def covered(
        self,
        since: float,
        minutes: float,
        calendar: WorkingTime | None,
        known: datetime | None,
        *,
        ending: bool,
    ) -> float:
        """The main calendar's minutes that pass while `minutes` pass in another."""
        if not minutes or not (other := self.other(calendar)):
            return minutes
        if known is None or abs(self.at(known) - since) > MINUTE:
            known = self.hours.moment(self._origin + since, ending=ending)
        return self.at(other.moment(other.position(known) + minutes, ending=minutes > 0)) - since

    def stated_length(self, row: Row) -> float | None:
        """The minutes between a row's dates, where they are not simply its duration."""
        if not row.start or not row.finish or not (row.minutes or row.level_of_effort):
            return None
        length = self.at(row.finish) - self.at(row.start)
        if self.other(row.calendar) or row.level_of_effort:
            return length if length >= 0 and row.finish > row.start else None
        return length if length > 0 and abs(length - row.minutes) > self.precision else None

    def length_to_its_date(self, row: Row, start: float) -> float | None:
        """Where dates have no time, the duration with the whole days that end it on its date.

        There are often none, since work that starts at noon touches one more date than its days.
        """
        if self.precision <= MINUTE or not row.finish or self.other(row.calendar):
            return None
        days = (self.at(row.finish) - start - row.minutes + MINUTE) // self.day
        length = row.minutes + days * self.day
        return length if length > 0 else None

    def first_and_last_date(self, row: Row) -> tuple[date, date] | None:
        """Those with work. A lead can put a finish on a morning, and a start on an evening."""
        if not (start := row.start) or not (finish := row.finish):
            return None
        if self.precision <= MINUTE and row.minutes and not self.other(row.calendar):
            begin, end = self.hours.position(start), self.hours.position(finish)
            if begin < end and self._is_idle_edge(start, begin):
                start = self.hours.moment(begin)
            if begin < end and self._is_idle_edge(finish, end, ending=True):
                finish = self.hours.moment(end, ending=True)
        # Work that ends at midnight ends on the day before.
        return start.date(), max(start, finish - timedelta(seconds=1)).date()

    def _is_idle_edge(self, moment: datetime, position: float, *, ending: bool = False) -> bool:
        day = moment.toordinal()
        return bool(self.hours.shifts(day)) and position == self.hours.morning(day + (not ending))

    def earliest_start(self, row: Row, length: float) -> float | None:
        limits = [self.at(r.earliest_start) for r in (*headings(row), row) if r.earliest_start]
        if row.earliest_finish:
            limits.append(self.at(row.earliest_finish) - length)
        return max(limits, default=None)

    def latest_finish(self, row: Row, length: float) -> float | None:
        limits = [self.at(r.latest_finish) for r in (*headings(row), row) if r.latest_finish]
        if row.latest_start:
            limits.append(self.at(row.latest_start) + length)
        return min(limits, default=None)
