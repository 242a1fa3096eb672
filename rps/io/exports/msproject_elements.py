"""The elements of MS Project XML that need no schedule: names, durations and the calendar."""

from datetime import date
from xml.sax.saxutils import escape

from rps.io.cells import xml_characters
from rps.model.calendar import WEEKDAYS, Calendar

SHIFTS = (("08:00:00", "12:00:00"), ("13:00:00", "17:00:00"))

# The limits of MS Project itself.
FIRST_DATE, LAST_DATE = date(1984, 1, 1), date(2149, 12, 31)
MAX_NAME = 255
# Project lists a task's resources as "one, another[50%]", or with semicolons.
_RESOURCE_SYNTAX = str.maketrans("[]", "()", ",;")


def short_name(name: str, ending: str = "") -> str:
    """The two joined, and cut to Project's length. The ending tells rows apart, so it stays."""
    if len(name + ending) <= MAX_NAME:
        return name + ending
    ending = _cut(ending, max(MAX_NAME // 2, MAX_NAME - len(name)))
    return _cut(name, MAX_NAME - len(ending)) + ending


def resource_name(name: str, ending: str) -> str:
    return short_name(name.translate(_RESOURCE_SYNTAX), ending)


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def calendar_element(calendar: Calendar) -> str:
    shifts = (element("WorkingTime", FromTime=begin, ToTime=end) for begin, end in SHIFTS)
    hours = element("WorkingTimes", *shifts)
    week = []
    for number, day in enumerate((WEEKDAYS[-1], *WEEKDAYS[:-1]), 1):
        worked = day in calendar.workdays
        kind = fields(DayType=number, DayWorking=int(worked))
        week.append(element("WeekDay", kind, hours if worked else ""))
    holidays = [
        element(
            "Exception",
            fields(EnteredByOccurrences=0),
            element("TimePeriod", FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00"),
            Occurrences=1,
            Name=f"Holiday {day}",
            Type=1,
            DayWorking=0,
        )
        for day in sorted(set(calendar.holidays))
        if FIRST_DATE <= day <= LAST_DATE
    ]
    return element(
        "Calendar",
        fields(UID=1, Name="Standard", IsBaseCalendar=1, BaseCalendarUID=-1),
        element("WeekDays", *week),
        element("Exceptions", *holidays) if holidays else "",
    )


def duration_text(length: int) -> str:
    return f"PT{length // 60}H{length % 60}M0S"


# Text is joined directly: an element tree of a large schedule would take gigabytes.
def element(tag: str, *children: str, **values: object) -> str:
    return f"<{tag}>{''.join(children)}{fields(**values)}</{tag}>"


def fields(**values: object) -> str:
    """An element for each value but None."""
    return "".join(
        f"<{tag}>{_text(value) if isinstance(value, str) else value}</{tag}>"
        for tag, value in values.items()
        if value is not None
    )


def _text(text: str) -> str:
    return escape(xml_characters(text))
