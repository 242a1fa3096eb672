"""The working calendar, which turns working days into dates and back."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from rps.model.errors import RpsError
from rps.model.tolerance import TOLERANCE

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True)
class Calendar:
    """Day 0 is the morning of the first working day on or after `start`."""

    start: date
    workdays: tuple[str, ...] = WEEKDAYS[:5]
    holidays: tuple[date, ...] = ()

    @cached_property
    def _days(self) -> np.busdaycalendar:
        week = [day in self.workdays for day in WEEKDAYS]
        return np.busdaycalendar(week, np.array(self.holidays, dtype="datetime64[D]"))

    def days_before(self, day: date) -> int:
        """The working days that have passed by the morning of `day`."""
        return max(0, int(np.busday_count(self.start, day, busdaycal=self._days)))

    def days_through(self, day: date) -> int:
        """The working days that have passed by the evening of `day`."""
        worked = day >= self.start and np.is_busday(day, busdaycal=self._days)
        return self.days_before(day) + int(worked)

    def start_date(self, start: float) -> date:
        """The date on which work that starts at `start` begins."""
        index = math.floor(start + TOLERANCE)
        day = np.busday_offset(self.start, index, roll="forward", busdaycal=self._days).item()
        if not isinstance(day, date):
            raise RpsError(f"calendar: working day {index:,} falls after the year 9999")
        return day

    def finish_date(self, finish: float) -> date:
        """The last date worked by work that ends at `finish`."""
        return self.start_date(max(0, math.ceil(finish - TOLERANCE) - 1))

    def dates(self, start: float, finish: float) -> tuple[date, date]:
        """The first and last date of an activity. One of no days has a single date."""
        last = self.finish_date(finish)
        return min(self.start_date(start), last), last
