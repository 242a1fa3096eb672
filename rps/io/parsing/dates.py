"""Dates and weekdays as people type them."""

import re
from datetime import date, datetime

from rps.io.parsing.values import BadValue, expected, read_label, shown
from rps.model.shapes import WEEKDAYS

# Spelled out because strptime and the calendar module follow the machine's locale.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

_WEEKDAY = rf"(?:(?:{'|'.join(WEEKDAYS)})[a-z]*\.?,? )?"
_TIME = r"(?:[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[+-]00:?00)?)?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_FORMS = tuple(
    re.compile(_WEEKDAY + form + _TIME, re.ASCII)
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})",
        r"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/](?P<year>\d{4})",
        _DAY + r"\.?[- ](?P<month>[a-z]{3,9})[.,]?[- ](?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})\.? " + _DAY + r",? (?P<year>\d{4})",
    )
)
_DATE_LIKE = re.compile(r"\d[-/.]\d+[-/.]\d|\d/\d|^[a-z]{3}|\d\.?[- ][a-z]+[.,]?[- ]\d", re.I)


def looks_like_date(value: object) -> bool:
    """Tells a date, even a faulty one, from a number of days."""
    return isinstance(value, date) or (
        isinstance(value, str) and bool(_DATE_LIKE.search(value[:50].strip()))
    )


class DateReader:
    """Reads the dates of one file, and learns from them whether the day or the month is first."""

    def __init__(self) -> None:
        self._day_first: set[bool] = set()
        self.provisional = False
        """Whether later dates may have changed the meaning of earlier ones."""

    def read(self, value: object) -> date:
        if isinstance(value, date):
            return value.date() if isinstance(value, datetime) else value
        text = " ".join(value.lower().split()) if isinstance(value, str) else ""
        match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
        if match is None:
            raise expected("a date such as 2027-03-01", value)
        parts = match.groupdict()
        year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
        try:
            if "first" in parts:
                return self._either_order(int(parts["first"]), int(parts["second"]), year, text)
            month = parts["month"]
            number = int(month) if month.isdigit() else _starting(month, _MONTHS) + 1
            return date(year, number, int(parts["day"]))
        except ValueError:
            raise BadValue(f"there is no date {shown(value)}") from None

    def _either_order(self, first: int, second: int, year: int, text: str) -> date:
        if max(first, second) > 12 or first == second:
            day = date(year, min(first, second), max(first, second))
            if first != second:
                self._day_first.add(first > second)
            return day
        self.provisional = True
        day_first, month_first = date(year, second, first), date(year, first, second)
        if len(self._day_first) != 1:
            raise BadValue(f"{text!r} is ambiguous: write {day_first} or {month_first}")
        return day_first if True in self._day_first else month_first


def read_weekdays(value: object) -> list[str]:
    """The days of one name, or of a range such as "Mon-Fri"."""
    text = " ".join(read_label(value).lower().split())
    try:
        ends = [
            _starting(end, _DAY_NAMES) for end in re.split(" ?[-\u2013] ?| to ", text, maxsplit=1)
        ]
    except ValueError:
        raise expected("a weekday such as mon, or a range such as mon-fri", value) from None
    return [WEEKDAYS[(ends[0] + i) % 7] for i in range((ends[-1] - ends[0]) % 7 + 1)]


def _starting(word: str, names: tuple[str, ...]) -> int:
    """The position of the only name that starts with the word. Raises ValueError."""
    (position,) = (i for i, name in enumerate(names) if name.startswith(word))
    return position
