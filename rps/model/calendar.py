"""The working calendar, which turns working days into dates and back."""

import math
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np

from rps.model.checks import InputProblems
from rps.model.declaration import declare, field_problems, normalise
from rps.model.errors import InputProblem, ProjectError, RpsError
from rps.model.shapes import WEEKDAYS as WEEKDAYS
from rps.model.shapes import Choice, Date, ListOf, Scope
from rps.model.tolerance import TOLERANCE


@dataclass(frozen=True)
class Calendar:
    """The days that are worked. Day 0 is the morning of the first on or after `start`.

    A date may also be given as a `datetime`, whose time is ignored, or as text such as
    "2027-03-01".

    Attributes:
        start: The project's first date.
        workdays: The weekdays that are worked, from "mon" to "sun".
        holidays: The dates that are not worked.

    Example:
        >>> from datetime import date
        >>> import rps
        >>> rps.Calendar(date(2027, 3, 1), holidays=[date(2027, 3, 5)]).finish_date(5)
        datetime.date(2027, 3, 8)
    """

    start: date = field(
        metadata=declare(
            Date(),
            "the first day. Without it times are working days from 0.",
            "start, start date, project start",
        )
    )
    workdays: tuple[str, ...] = field(
        default=WEEKDAYS[:5],
        metadata=declare(
            ListOf(Choice(WEEKDAYS), any_order=True),
            "the weekdays that are worked.",
            "workdays, working days, working week",
            shown=True,
        ),
    )
    holidays: tuple[date, ...] = field(
        default=(),
        metadata=declare(
            ListOf(Date(), any_order=True),
            "the dates that are not worked.",
            "holidays, holiday, non working days",
            shown=True,
        ),
    )

    def __post_init__(self) -> None:
        normalise(self)

    @cached_property
    def _days(self) -> np.busdaycalendar:
        if problems := [*field_problems(self, ("calendar",), Scope()), *check_week(self)]:
            raise ProjectError(problems)
        week = [day in self.workdays for day in WEEKDAYS]
        return np.busdaycalendar(week, np.array(self.holidays, dtype="datetime64[D]"))

    def days_before(self, day: date) -> int:
        """Count the working days that have passed by the morning of a date.

        Args:
            day: The date.

        Returns:
            The count, which is 0 up to the start.

        Raises:
            RpsError: If `day` is no date, or the calendar is invalid.
        """
        return max(0, int(np.busday_count(self.start, _date(day), busdaycal=self._days)))

    def days_through(self, day: date) -> int:
        """Count the working days that have passed by the evening of a date.

        Args:
            day: The date.

        Returns:
            The count, with `day` itself if it is worked.

        Raises:
            RpsError: If `day` is no date, or the calendar is invalid.
        """
        before, day = self.days_before(day), _date(day)
        return before + int(day >= self.start and np.is_busday(day, busdaycal=self._days))

    def start_date(self, start: float) -> date:
        """Find the date on which work begins.

        Args:
            start: The work's start, in working days from 0.

        Returns:
            The first date worked.

        Raises:
            RpsError: If it falls after the year 9999, or the calendar is invalid.
        """
        index = math.floor(start + TOLERANCE)
        day = np.busday_offset(self.start, index, roll="forward", busdaycal=self._days).item()
        if not isinstance(day, date):
            raise RpsError(f"calendar: working day {index:,} falls after the year 9999")
        return day

    def finish_date(self, finish: float) -> date:
        """Find the date on which work ends.

        Args:
            finish: The work's finish, in working days from 0.

        Returns:
            The last date worked.

        Raises:
            RpsError: If it falls after the year 9999, or the calendar is invalid.
        """
        return self.start_date(max(0, math.ceil(finish - TOLERANCE) - 1))

    def dates(self, start: float, finish: float) -> tuple[date, date]:
        """Find the dates of an activity.

        Args:
            start: Its start, in working days from 0.
            finish: Its finish.

        Returns:
            Its first and last date, which are the same for an activity of no days.

        Raises:
            RpsError: If they fall after the year 9999, or the calendar is invalid.
        """
        last = self.finish_date(finish)
        return min(self.start_date(start), last), last


def working_day(day: float | date, calendar: Calendar | None, *, evening: bool = False) -> float:
    """A date stands for its morning, or for its evening. It needs a calendar."""
    if not isinstance(day, date):
        return float(day)
    assert calendar is not None
    return float(calendar.days_through(day) if evening else calendar.days_before(day))


def check_week(calendar: Calendar) -> InputProblems:
    if not calendar.workdays:
        yield InputProblem(("calendar", "workdays"), "a week needs at least one working day")


def _date(value: object) -> date:
    day: date = Date().normalised(value)
    if problems := list(Date().problems(day, ("day",), Scope())):
        raise ProjectError(problems)
    return day
