"""How the dates of an import differ from those of its source."""

import math
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import NamedTuple

from rps.io.programmes.imported_times import ImportedTimes
from rps.io.programmes.programme import Row
from rps.io.programmes.timing import TimedProgramme
from rps.model.calendar import Calendar
from rps.model.tolerance import TOLERANCE


class Difference(NamedTuple):
    row: Row
    days: float
    """How much later the import has it, at the end that is further off. Earlier is negative."""


def differences(programme: TimedProgramme, times: ImportedTimes) -> Iterator[Difference]:
    """In calendar days. One with no dates is compared with the times that its links give."""
    calendar = programme.calendar
    date_of = cache(calendar.start_date) if calendar else None
    for activity, (start, finish) in times.spans.items():
        row = activity.row
        shifts = [start - activity.start, finish - activity.finish]
        if calendar and date_of and (stated := programme.clock.first_and_last_date(row)):
            last = date_of(max(0, math.ceil(finish - TOLERANCE) - 1))
            first = min(date_of(math.floor(start + TOLERANCE)), last)
            shifts = [(first - stated[0]).days, (last - stated[1]).days]
            if not row.minutes and start == finish and _is_on(stated[0], start, calendar):
                continue
        if abs(shift := max(shifts, key=abs)) > TOLERANCE:
            yield Difference(row, shift)


def _is_on(day: date, moment: float, calendar: Calendar) -> bool:
    """One day's evening is the same moment of work as the next working day's morning."""
    return calendar.days_before(day) - TOLERANCE <= moment <= calendar.days_through(day) + TOLERANCE
