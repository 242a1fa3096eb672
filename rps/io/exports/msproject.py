"""The schedule as MS Project XML (MSPDI). Its schema fixes the order of the elements."""

from collections.abc import Iterator
from datetime import date
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

from rps.io.atomic import write_file
from rps.io.cells import xml_characters
from rps.io.exports.msproject_network import (
    MINUTES_PER_DAY,
    Activity,
    ActivityNetwork,
    Key,
    minutes,
)
from rps.model.calendar import WEEKDAYS, Calendar
from rps.model.errors import RpsError
from rps.model.schedule import Schedule

_DEFAULT_CALENDAR = Calendar(date(2029, 1, 1))
_SHIFTS = (("08:00:00", "12:00:00"), ("13:00:00", "17:00:00"))

# The limits of MS Project itself.
_MAX_ROWS = 400_000
_FIRST_DATE, _LAST_DATE = date(1984, 1, 1), date(2149, 12, 31)

# The schema's codes.
_LINK_TYPES = {"FF": 0, "FS": 1, "SF": 2, "SS": 3}
_AS_SOON_AS_POSSIBLE, _START_NO_EARLIER_THAN = 0, 4
_FIXED_DURATION = _WORK_RESOURCE = 1
_IN_DAYS, _PER_DAY = 7, 3


class BeyondMsProjectError(RpsError):
    """The schedule is sound, but has more rows or other dates than MS Project can open."""


def write_msproject(schedule: Schedule, path: Path) -> None:
    """A summary row a task and a row an activity, which recalculate to the same dates."""
    project = schedule.project
    calendar = project.calendar or _DEFAULT_CALENDAR
    if (rows := len(project.tasks) * (project.units + 1)) > _MAX_ROWS:
        cause = f"MS Project holds {_MAX_ROWS:,} rows, and this schedule has {rows:,}"
        raise BeyondMsProjectError(f"{path}: not written: {cause}")
    if calendar.start < _FIRST_DATE or schedule.duration > calendar.days_through(_LAST_DATE):
        cause = f"MS Project holds only dates from {_FIRST_DATE.year} to {_LAST_DATE.year}"
        raise BeyondMsProjectError(f"{path}: not written: {cause}")
    write_file(path, "\n".join(_Document(schedule, calendar).lines()))


class _Document:
    def __init__(self, schedule: Schedule, calendar: Calendar) -> None:
        self.schedule, self.project, self.calendar = schedule, schedule.project, calendar
        self.network = ActivityNetwork(schedule)
        self.date = cache(calendar.start_date)

    def lines(self) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
        yield '<Project xmlns="http://schemas.microsoft.com/project">'
        yield _fields(
            SaveVersion=14,
            Title=self.project.name or None,
            ScheduleFromStart=1,
            StartDate=self.time(0),
            FinishDate=self.time(int(self.network.finish.max()), ending=True),
            CalendarUID=1,
            DefaultStartTime=_SHIFTS[0][0],
            DefaultFinishTime=_SHIFTS[-1][1],
            MinutesPerDay=MINUTES_PER_DAY,
            MinutesPerWeek=MINUTES_PER_DAY * len(set(self.calendar.workdays)),
            DaysPerMonth=20,
            DefaultTaskType=_FIXED_DURATION,
            DurationFormat=_IN_DAYS,
            NewTasksAreManual=0,
        )
        for tag, elements in (
            ("Calendars", [_calendar(self.calendar)]),
            ("Tasks", self.tasks()),
            ("Resources", self.resources()),
            ("Assignments", self.assignments()),
        ):
            yield from (f"<{tag}>", *elements, f"</{tag}>")
        yield "</Project>\n"

    def time(self, minute: int, *, ending: bool = False) -> str:
        """A working minute on the clock. Between two shifts, work ends with the earlier one."""
        ending = ending and minute > 0
        day, into = divmod(minute - ending, MINUTES_PER_DAY)
        clock = 8 * 60 + into + ending + 60 * (into >= 4 * 60)
        return f"{self.date(day)}T{clock // 60:02}:{clock % 60:02}:00"

    def period(self, start: int, finish: int) -> dict[str, str]:
        return {
            "Start": self.time(start, ending=start == finish),
            "Finish": self.time(finish, ending=True),
        }

    def uid(self, key: Key) -> int:
        """Also the row's number. A task's summary row comes before its unit 0, as unit -1."""
        return key[0] * (self.project.units + 1) + key[1] + 2

    def tasks(self) -> Iterator[str]:
        due, deadline = self.project.due_day, None
        if due is not None and due <= self.calendar.days_through(_LAST_DATE):
            deadline = self.time(minutes(due), ending=True)
        for i, task in enumerate(self.project.tasks):
            start, finish = int(self.network.start[i].min()), int(self.network.finish[i].max())
            row = self.row((i, -1), task.label, start, finish)
            yield _element("Task", row, Summary=1, Deadline=deadline)
            for j, activity in enumerate(self.network.activities(i)):
                yield self.activity((i, j), activity)

    def row(self, key: Key, name: str, start: int, finish: int) -> str:
        outline = [str(position + 1) for position in key if position >= 0]
        return _fields(
            UID=self.uid(key),
            ID=self.uid(key),
            Name=name,
            Active=1,
            Manual=0,
            Type=_FIXED_DURATION,
            OutlineNumber=".".join(outline),
            OutlineLevel=len(outline),
            **self.period(start, finish),
            Duration=_duration(finish - start),
            DurationFormat=_IN_DAYS,
            EffortDriven=0,
            Estimated=0,
        )

    def activity(self, key: Key, activity: Activity) -> str:
        project, length, held = self.project, activity.finish - activity.start, activity.not_before
        unit = project.unit_name(key[1] + 1) if project.unit_names else f"unit {key[1] + 1}"
        name = f"{project.tasks[key[0]].label} - {unit}"
        implied = "; ".join(
            f"{self.uid(link.predecessor)}{link.type}{link.lag / MINUTES_PER_DAY:+g} days"
            for link in activity.implied
        )
        details = _fields(
            Milestone=int(not length),
            Summary=0,
            Critical=int(not minutes(self.schedule.total_float[key])),
            TotalSlack=10 * minutes(self.schedule.total_float[key]),
            PercentComplete=0,
            ActualDuration=_duration(0),
            RemainingDuration=_duration(length),
            ConstraintType=_AS_SOON_AS_POSSIBLE if held is None else _START_NO_EARLIER_THAN,
            ConstraintDate=None if held is None else self.time(held, ending=not length),
            Notes=f"Links implied by a tighter one: {implied}" if implied else None,
        )
        links = (
            _element(
                "PredecessorLink",
                PredecessorUID=self.uid(link.predecessor),
                Type=_LINK_TYPES[link.type],
                LinkLag=10 * link.lag,
                LagFormat=_IN_DAYS,
            )
            for link in activity.relations
        )
        return _element(
            "Task", self.row(key, name, activity.start, activity.finish), details, *links
        )

    def resources(self) -> Iterator[str]:
        """A crew is one resource, so that MS Project shows no crew as overallocated."""
        for i, task in enumerate(self.project.tasks):
            size = task.crews[self.schedule.crews[i] - 1].size
            yield _element(
                "Resource",
                UID=i + 1,
                ID=i + 1,
                Name=f"{task.label} crew of {size:g}",
                Type=_WORK_RESOURCE,
                MaxUnits=1,
                StandardRate=f"{size * task.wage * 60 / MINUTES_PER_DAY:f}",
                StandardRateFormat=_PER_DAY,
            )

    def assignments(self) -> Iterator[str]:
        for i, j in zip(*(self.network.finish > self.network.start).nonzero(), strict=True):
            start, finish = int(self.network.start[i, j]), int(self.network.finish[i, j])
            work, period = _duration(finish - start), self.period(start, finish)
            yield _element(
                "Assignment",
                UID=self.uid((i, j)),
                TaskUID=self.uid((i, j)),
                ResourceUID=i + 1,
                ActualWork=_duration(0),
                Finish=period["Finish"],
                RemainingWork=work,
                Start=period["Start"],
                Units=1,
                Work=work,
            )


def _calendar(calendar: Calendar) -> str:
    shifts = (_element("WorkingTime", FromTime=begin, ToTime=end) for begin, end in _SHIFTS)
    hours = _element("WorkingTimes", *shifts)
    week = []
    for number, day in enumerate((WEEKDAYS[-1], *WEEKDAYS[:-1]), 1):
        worked = day in calendar.workdays
        kind = _fields(DayType=number, DayWorking=int(worked))
        week.append(_element("WeekDay", kind, hours if worked else ""))
    holidays = [
        _element(
            "Exception",
            _fields(EnteredByOccurrences=0),
            _element("TimePeriod", FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00"),
            Occurrences=1,
            Name=f"Holiday {day}",
            Type=1,
            DayWorking=0,
        )
        for day in sorted(set(calendar.holidays))
        if _FIRST_DATE <= day <= _LAST_DATE
    ]
    return _element(
        "Calendar",
        _fields(UID=1, Name="Standard", IsBaseCalendar=1, BaseCalendarUID=-1),
        _element("WeekDays", *week),
        _element("Exceptions", *holidays) if holidays else "",
    )


def _duration(length: int) -> str:
    return f"PT{length // 60}H{length % 60}M0S"


# Text is joined directly: an element tree of a large schedule would take gigabytes.
def _element(tag: str, *children: str, **fields: object) -> str:
    return f"<{tag}>{''.join(children)}{_fields(**fields)}</{tag}>"


def _fields(**fields: object) -> str:
    """An element for each value but None."""
    return "".join(
        f"<{tag}>{_text(value) if isinstance(value, str) else value}</{tag}>"
        for tag, value in fields.items()
        if value is not None
    )


def _text(text: str) -> str:
    return escape(xml_characters(text))
