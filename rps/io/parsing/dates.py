"""Dates and weekdays as people type them."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta

from rps.io.parsing.languages import DAY_NAMES, MONTHS, plain_letters
from rps.io.parsing.values import BadValue, expected, read_label, shown
from rps.model.shapes import WEEKDAYS

_WEEKDAY = r"(?:(?P<weekday>[^\W\d_]{1,12}(?:-feira)?)\.?,? )??"
_TIME = r"(?:(?:t|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[+-]00:?00)?)?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_YEAR = r"(?P<year>\d{4}|'?\d\d)"
# A word for "year", as in Polish and Russian, or a weekday in brackets, as in Japanese.
_AFTER = r"(?:\.| ?[r\u0433]\.?| ?\([\u4e00-\ud7af]{1,3}\))?"
_FORMS = tuple(
    re.compile(_WEEKDAY + form + _AFTER + _TIME)
    for form in (
        r"(?P<year>\d\d)[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)(?= ?\([\u4e00-\ud7af])",
        r"(?P<year>\d{4})[-/.年년] ?(?P<month>\d\d?)[-/.月월] ?(?P<day>\d\d?)[日일]?",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?" + _YEAR,
        r"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]" + _YEAR,
        _DAY + r"\.?[- /](?:de )?(?P<month>[^\W\d_]{3,12})[.,]?[- /](?:de )?" + _YEAR,
        r"(?P<month>[a-z]{3,10})\.? " + _DAY + r",? (?P<year>\d{4}|'\d\d)",
    )
)
_DATE_LIKE = re.compile(
    r"\d[-/.]\d+[-/.]\d|\d/\d|^[a-z]{3}|\d\.?[- ][^\W\d]+[.,]?[- ]\d|\d de ", re.I
)
_RANGE_MARK = re.compile(r"[-\u2013\u2014~/]|\.\.+|\s(?:to|until|till|through|thru|bis|au|al)\s")
_DAY_ALONE = re.compile(r"(\d\d?)(?:st|nd|rd|th|\.)?(?:[ -]([a-z]{3,10})\.?)?")
_LONGEST_RANGE = 1_000
_RECENT = range(20, 32)


def looks_like_date(value: object) -> bool:
    """Tells a date, even a faulty one, from a number of days."""
    return isinstance(value, date) or (
        isinstance(value, str) and bool(_DATE_LIKE.search(value[:50].strip()))
    )


class DateReader:
    """Reads the dates of one file, and learns from them whether the day or the month is first."""

    def __init__(self, *, any_weekday: bool = False) -> None:
        """People put words such as "before" ahead of a date, but a tool puts only its weekday."""
        self._any_weekday = any_weekday
        self._day_first: set[bool] = set()
        self.provisional = False
        """Whether later dates may have changed the meaning of earlier ones."""

    @property
    def orders_seen(self) -> int:
        """A text is read alike for as long as this stays the same."""
        return len(self._day_first)

    def read(self, value: object) -> date:
        if isinstance(value, date):
            return value.date() if isinstance(value, datetime) else value
        text = _plain(value)
        if (parts := _parts(text, any_weekday=self._any_weekday)) is None:
            raise expected("a date such as 2027-03-01", value)
        year = int(parts["year"].lstrip("'")) + (2000 if len(parts["year"]) < 4 else 0)
        try:
            if "first" in parts:
                return self._either_order(parts, year, text)
            month = parts["month"]
            if month.isdigit():
                if not text.endswith(")"):  # Where the weekday is last, the year is first.
                    _refuse_year_first(int(parts["day"]), parts["year"], text)
                return date(year, int(month), int(parts["day"]))
            (number,) = _starting(month, MONTHS)
            return date(year, number + 1, int(parts["day"]))
        except ValueError:
            raise BadValue(f"there is no date {shown(value)}") from None

    def read_range(self, value: object) -> list[date]:
        """One date, or each of a range such as "2027-12-22 to 2028-01-04" or "2-5 May 2027"."""
        text = _plain(value).removeprefix("from ")
        if _parts(text) is None and len(text) < 100:
            for mark in _RANGE_MARK.finditer(text):
                begin, end = text[: mark.start()].strip(), text[mark.end() :].strip()
                if _parts(end) and (_parts(begin) or _DAY_ALONE.fullmatch(begin)):
                    return self._range(begin, end, value)
        return [self.read(value)]

    def _range(self, begin: str, end: str, value: object) -> list[date]:
        short = _DAY_ALONE.fullmatch(begin)
        with suppress(BadValue):  # It may settle whether the other has its day first.
            self.read(begin)
        last = self.read(end)
        if short:
            begin = f"{short[1]} {short[2] or MONTHS[0][last.month - 1]} {last.year}"
        first = self.read(begin)
        if not 0 <= (last - first).days < _LONGEST_RANGE:
            limit = f"run forwards, for at most {_LONGEST_RANGE:,} days"
            raise BadValue(f"the range {shown(value)} must {limit}")
        return [first + timedelta(days) for days in range((last - first).days + 1)]

    def _either_order(self, parts: dict[str, str], year: int, text: str) -> date:
        first, second = int(parts["first"]), int(parts["second"])
        _refuse_year_first(first, parts["year"], text)
        if max(first, second) > 12 or first == second:
            day = date(year, min(first, second), max(first, second))
            if first != second:
                self._day_first.add(first > second)
            return day
        readings = {True: date(year, second, first), False: date(year, first, second)}
        weekdays = _starting(parts["weekday"], DAY_NAMES) if parts["weekday"][1:] else ()
        fitting = [order for order, day in readings.items() if day.weekday() in weekdays]
        if len(fitting) == 1:
            self._day_first.add(fitting[0])
            return readings[fitting[0]]
        self.provisional = True
        if len(self._day_first) != 1:
            raise BadValue(f"{text!r} is ambiguous: write {readings[True]} or {readings[False]}")
        return readings[True in self._day_first]


def _plain(value: object) -> str:
    text = in_ascii_digits(value[:200]) if isinstance(value, str) else ""
    return " ".join(plain_letters(text).split())


def in_ascii_digits(text: str) -> str:
    """Without the marks of direction that stand within an Arabic date."""
    if text.isascii():
        return text
    return re.sub(r"\d", lambda digit: str(int(digit[0])), re.sub("[\u200e\u200f\u061c]", "", text))


def _parts(text: str, *, any_weekday: bool = False) -> dict[str, str] | None:
    for form in _FORMS:
        match = form.fullmatch(text)
        if match and (not (word := match["weekday"]) or _is_weekday(word, any_word=any_weekday)):
            return match.groupdict() | {"weekday": (word or "")[:3]}
    return None


def _is_weekday(word: str, *, any_word: bool) -> bool:
    return any_word or (len(word) > 1 and bool(_starting(word[:3], DAY_NAMES)))


def _refuse_year_first(first: int, year: str, text: str) -> None:
    """27-03-01 is more likely in 2027 than in 2001."""
    if len(year) == 2 and first in _RECENT and int(year) < _RECENT[0]:
        raise BadValue(f"{text!r} is ambiguous: write the year with four digits")


def read_weekdays(value: object) -> list[str]:
    """The days of one name, or of a range such as "Mon-Fri"."""
    ends: list[int] = []
    for end in re.split(" ?[-\u2013] ?| to ", _plain(read_label(value)), maxsplit=1):
        if len(days := _starting(end, DAY_NAMES)) != 1:
            raise expected("a weekday such as mon, or a range such as mon-fri", value)
        ends += days
    return [WEEKDAYS[(ends[0] + i) % 7] for i in range((ends[-1] - ends[0]) % 7 + 1)]


def _starting(word: str, languages: tuple[list[str], ...]) -> set[int]:
    """The positions of the names that start with the word, in the first language that has any."""
    for names in languages:
        if found := {i for i, name in enumerate(names) if name.startswith(word)}:
            return found
    return set()
