"""A calendar of working hours, as Microsoft Project and P6 keep it."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from functools import cache
from itertools import accumulate

from rps.io.parsing.values import BadValue
from rps.model.calendar import WEEKDAYS, Calendar

Shifts = tuple[tuple[float, float], ...]
"""The working periods of a day, in minutes from midnight."""

WHOLE_DAY = 24 * 60
OFFICE_HOURS: Shifts = ((480, 720), (780, 1020))
_ORDINALS = range(1, date.max.toordinal())
_INSTANT = 1e-4


def shifts_of(periods: Iterable[tuple[float, float]]) -> Shifts:
    """In order and without overlap. A period that ends by its own start runs to midnight."""
    shifts: list[tuple[float, float]] = []
    for begin, end in sorted(periods):
        end = WHOLE_DAY if end <= begin else end
        if shifts and begin <= shifts[-1][1]:
            begin, earlier_end = shifts.pop()
            end = max(end, earlier_end)
        shifts.append((begin, end))
    return tuple(shifts)


def _length(shifts: Shifts) -> float:
    return sum(end - begin for begin, end in shifts)


class WorkingTime:
    """Counts working minutes. A *position* is the number of them since the year 1."""

    def __init__(self, week: Iterable[Shifts], exceptions: Mapping[date, Shifts], name: str = ""):
        self.name, self.week = name, tuple(week)
        if not any(self.week):
            raise BadValue(f"the calendar {name!r} has no working day in its week")
        self.exceptions = {
            day.toordinal(): shifts
            for day, shifts in sorted(exceptions.items())
            if shifts != self.week[day.weekday()]
        }
        self._excepted = list(self.exceptions)
        self._weekly = [0.0, *accumulate(map(_length, self.week))]
        gains = (_length(s) - _length(self.week[(d - 1) % 7]) for d, s in self.exceptions.items())
        self._gained = [0.0, *accumulate(gains)]
        self.morning = cache(self._position_of_day)
        lengths = Counter(_length(shifts) for shifts in self.week if shifts)
        self.day_minutes = max(lengths, key=lambda length: (lengths[length], length))
        """The length of the usual working day."""

    def shifts(self, ordinal: int) -> Shifts:
        return self.exceptions.get(ordinal, self.week[(ordinal - 1) % 7])

    def _position_of_day(self, ordinal: int) -> float:
        weeks, weekday = divmod(ordinal - 1, 7)
        gained = self._gained[bisect_left(self._excepted, ordinal)]
        return weeks * self._weekly[7] + self._weekly[weekday] + gained

    def position(self, moment: datetime) -> float:
        ordinal, clock = moment.toordinal(), moment.hour * 60 + moment.minute + moment.second / 60
        worked = sum(min(clock, end) - at for at, end in self.shifts(ordinal) if clock > at)
        return self.morning(ordinal) + worked

    def day_at(self, position: float, *, ending: bool = False) -> tuple[int, float]:
        """The ordinal of a position's day, and the minutes worked in it by then.

        Between two days, work that is `ending` belongs to the earlier.
        """
        nudged = position + (-_INSTANT if ending else _INSTANT)
        ordinal = bisect_right(_ORDINALS, nudged, key=self.morning)
        if not 1 <= ordinal < len(_ORDINALS):
            raise BadValue("its work runs outside the years 1 to 9999")
        return ordinal, position - self.morning(ordinal)

    def moment(self, position: float, *, ending: bool = False) -> datetime:
        ordinal, left = self.day_at(position, ending=ending)
        for begin, end in self.shifts(ordinal):
            if left < end - begin + (_INSTANT if ending else -_INSTANT):
                break
            left -= end - begin
        return datetime.fromordinal(ordinal) + timedelta(seconds=round(60 * (begin + left)))

    def works_like(self, other: "WorkingTime") -> bool:
        return self is other or (self.week, self.exceptions) == (other.week, other.exceptions)


ROUND_THE_CLOCK = WorkingTime([((0, WHOLE_DAY),)] * 7, {}, "elapsed time")
OFFICE_WEEK = WorkingTime([OFFICE_HOURS] * 5 + [()] * 2, {}, "Standard")


class WorkingDays:
    """Turns the minutes worked since a first morning into rps's days, where each date is one."""

    def __init__(self, hours: WorkingTime, first: date, minutes: float) -> None:
        self._hours, self._first = hours, first
        self._origin = hours.position(datetime.fromordinal(first.toordinal()))
        self._last = hours.day_at(self._origin + minutes)[0]
        self.calendar = self._calendar()
        within = (
            s for day, s in hours.exceptions.items() if first.toordinal() <= day <= self._last
        )
        self.even = all(_length(s) in (0, hours.day_minutes) for s in (*hours.week, *within))
        """Whether all working days are of one length."""
        self.at = cache(self._at)

    def _at(self, minutes: float) -> float:
        if self.even or minutes <= 0:
            return minutes / self._hours.day_minutes
        ordinal, worked = self._hours.day_at(self._origin + minutes)
        whole = self.calendar.days_before(date.fromordinal(ordinal))
        return whole + worked / _length(self._hours.shifts(ordinal))

    def between(self, since: float, minutes: float) -> float:
        if self.even:
            return minutes / self._hours.day_minutes
        return round(self.at(since + minutes) - self.at(since), 12)

    def _calendar(self) -> Calendar:
        """A weekday that is worked only by exception is a workday, with holidays on the others."""
        hours, first = self._hours, self._first.toordinal()
        usual = {weekday for weekday, shifts in enumerate(hours.week) if shifts}
        extra = {(d - 1) % 7 for d, s in hours.exceptions.items() if s and first <= d <= self._last}
        # Holidays go on past the finish, for plans that take longer.
        horizon = min(2 * self._last - first + 366, len(_ORDINALS))
        days = range(first, horizon) if extra - usual else hours.exceptions
        worked = usual | extra
        holidays = (
            date.fromordinal(day)
            for day in days
            if first <= day < horizon and (day - 1) % 7 in worked and not hours.shifts(day)
        )
        return Calendar(self._first, tuple(WEEKDAYS[day] for day in sorted(worked)), (*holidays,))
