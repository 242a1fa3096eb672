"""The calendars of MS Project XML, with their work weeks and recurring exceptions."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta

from rps.io.parsing.values import BadValue
from rps.io.programmes.readers.records import Record
from rps.io.programmes.working_time import (
    OFFICE_HOURS,
    OFFICE_WEEK,
    Shifts,
    WorkingTime,
    shifts_of,
)
from rps.model.limits import MAX_CALENDAR_DAYS

ELEMENTS = """Calendars Calendar UID Name BaseCalendarUID WeekDays WeekDay DayType DayWorking
    WorkingTimes WorkingTime FromTime ToTime TimePeriod FromDate ToDate Exceptions Exception Type
    Period DaysOfWeek MonthItem MonthPosition Month MonthDay WorkWeeks WorkWeek"""

_WEEKDAYS = {str(number): (number - 2) % 7 for number in range(1, 8)}
# The values of MonthItem: any day, a weekday, a day of the weekend, then Sunday to Saturday.
_MONTH_ITEMS = {"0": range(7), "1": range(5), "2": range(5, 7)} | {
    str(number): range((number - 4) % 7, (number - 4) % 7 + 1) for number in range(3, 10)
}


class Calendars:
    """Each is read when first asked for, since most of a file's calendars belong to resources."""

    def __init__(self, project: Record) -> None:
        self._records = {record["UID"]: record for record in project.all("Calendars", "Calendar")}
        self._read: dict[str, WorkingTime] = {}
        self._days = 0

    def get(self, uid: str) -> WorkingTime | None:
        if uid in self._records and uid not in self._read:
            self._read[uid] = self._working_time(self._records[uid])
        return self._read.get(uid)

    def _working_time(self, record: Record) -> WorkingTime:
        base = self._records.get(record["BaseCalendarUID"], record)
        week: list[Shifts] = list(OFFICE_WEEK.week)
        exceptions: dict[date, Shifts] = {}
        for calendar in (record,) if base is record else (base, record):
            for day in calendar.all("WeekDays", "WeekDay"):
                if day["DayType"] != "0":
                    week[day.choice("DayType", _WEEKDAYS)] = _shifts(day)
            exceptions.update(self._exceptions(calendar))
        return WorkingTime(week, exceptions, record["Name"])

    def _exceptions(self, calendar: Record) -> Iterator[tuple[date, Shifts]]:
        """The later overrule the earlier."""
        for week in calendar.all("WorkWeeks", "WorkWeek"):
            days = week.all("WeekDays", "WeekDay") + week.all("WeekDay")
            own = {day.choice("DayType", _WEEKDAYS): _shifts(day) for day in days}
            yield from ((d, own[d.weekday()]) for d in self._period(week) if d.weekday() in own)
        # Files since 2007 have each exception twice, and only this form can recur.
        listed = calendar.all("Exceptions", "Exception")
        older = [day for day in calendar.all("WeekDays", "WeekDay") if day["DayType"] == "0"]
        for exception in sorted(listed, key=lambda e: e["Type"] in ("", "1")) or older:
            period, shifts = self._period(exception), _shifts(exception)
            yield from ((day, shifts) for day in period if _recurs(exception, period[0], day))

    def _period(self, record: Record) -> list[date]:
        days = [day for span in record.all("TimePeriod") for day in span.days("FromDate", "ToDate")]
        self._days += len(days)
        if self._days > MAX_CALENDAR_DAYS:
            raise BadValue(f"its calendars' exceptions cover more than {MAX_CALENDAR_DAYS:,} days")
        return days


def _shifts(day: Record) -> Shifts:
    if not day.flag("DayWorking"):
        return ()
    times = day.all("WorkingTimes", "WorkingTime")
    return shifts_of((t.clock("FromTime"), t.clock("ToTime")) for t in times) or OFFICE_HOURS


def _recurs(rule: Record, first: date, day: date) -> bool:
    kind, every = rule["Type"], max(1, int(rule.number("Period", 1)))
    if kind in ("2", "3"):
        in_month = day.month == rule.number("Month") + 1
    elif kind in ("4", "5"):
        in_month = ((day.year - first.year) * 12 + day.month - first.month) % every == 0
    elif kind == "6":
        sunday = first - timedelta(first.isoweekday() % 7)
        chosen = int(rule.number("DaysOfWeek")) >> day.isoweekday() % 7 & 1
        return bool(chosen) and (day - sunday).days // 7 % every == 0
    else:
        return (day - first).days % every == 0
    if not in_month:
        return False
    first_weekday, length = monthrange(day.year, day.month)
    if kind in ("2", "4"):
        return day.day == min(rule.number("MonthDay"), length)
    weekdays = rule.choice("MonthItem", _MONTH_ITEMS)
    fitting = [n + 1 for n in range(length) if (first_weekday + n) % 7 in weekdays]
    position = int(rule.number("MonthPosition"))
    return day.day == fitting[position if position < 4 else -1]
