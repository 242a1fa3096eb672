"""The calendar of a spreadsheet, which only its dates and durations show."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from rps.io.programmes.working_time import OFFICE_HOURS, Shifts, WorkingTime
from rps.model.calendar import WEEKDAYS

_MOST_HOLIDAYS = 2_000
# No days off, one, or two together, with the usual weeks first.
WEEKS = [
    [(day - first) % 7 >= off for day in range(7)]
    for off, firsts in ((2, (5, 4, 3, 6)), (1, (6, 4, 5)), (0, (0,)))
    for first in firsts
]


def usual_shifts(clocks: Counter[tuple[str, int]]) -> Shifts:
    """From the commonest times of start and finish, with an hour off at noon in a long day."""
    usual = {key: minute for (key, minute), _ in reversed(clocks.most_common())}
    begin, end = usual.get("start", 0), usual.get("finish", 0)
    if begin >= end:
        return OFFICE_HOURS
    noon, one = OFFICE_HOURS[0][1], OFFICE_HOURS[1][0]
    at_noon = any(noon < minute < one for _, minute in clocks)
    if end - begin > 8 * 60 and begin < noon and one < end and not at_noon:
        return (begin, noon), (one, end)
    return ((begin, end),)


def fitted_calendar(
    spans: Sequence[tuple[date, date, float | None]], shifts: Shifts, *, timed: bool
) -> tuple[WorkingTime, str]:
    """The week and holidays under which most activities take their days, and a sentence on them.

    `spans` has each activity's first date, last date and days, if it states them. If the dates
    are `timed`, the days count from the first date's morning.
    """
    first, last = (np.array([span[end] for span in spans], "M8[D]") for end in (0, 1))
    stated = np.array([span[2] for span in spans], float)
    days = np.ceil(stated - 1e-6)
    # With half days, an activity may touch one date more than its days.
    spare = int(not timed and (days - stated > 1e-6).any())
    fits = [_fit(week, first, last, days, spare) for week in WEEKS]
    best = max(range(len(WEEKS)), key=lambda k: fits[k][0])
    week, holidays = WEEKS[best], fits[best][1]
    worked = ", ".join(name for name, is_worked in zip(WEEKDAYS, week, strict=True) if is_worked)
    listed = ", ".join(map(str, holidays[:5])) + ", ..." * (len(holidays) > 5)
    notice = f"A spreadsheet has no calendar. Its dates fit work on {worked}, with " + (
        f"these holidays: {listed}." if holidays else "no holiday."
    )
    return WorkingTime([shifts * day for day in week], dict.fromkeys(holidays, ())), notice


def _fit(
    week: list[bool], first: np.ndarray, last: np.ndarray, days: np.ndarray, spare: int
) -> tuple[float, list[date]]:
    """A holiday is a day that only overlong activities span, and on which none starts or ends."""
    if not len(first):
        return 0, []
    dates = np.arange(first.min(), last.max() + 1)
    begin, end = (first - dates[0]).astype(int), (last - dates[0]).astype(int) + 1
    worked = np.is_busday(dates, week)
    excess = np.busday_count(first, last + 1, week) - days
    sound = worked[begin] & worked[end - 1]

    def spanning(chosen: np.ndarray) -> np.ndarray:
        size = len(dates) + 1
        steps = np.bincount(begin[chosen], minlength=size) - np.bincount(
            end[chosen], minlength=size
        )
        return np.cumsum(steps)[:-1]

    possible = worked & (spanning(excess > spare) > 0) & (spanning(excess == 0) == 0)
    possible[begin] = possible[end - 1] = False
    holidays = []
    for day in np.flatnonzero(possible)[np.argsort(-spanning(excess > 0)[possible], kind="stable")][
        :_MOST_HOLIDAYS
    ]:
        across = (begin <= day) & (day < end)
        if not (excess[across] <= 0).any() and (excess[across] > spare).any():
            excess[across] -= 1
            holidays.append(dates[day].item())
    fitting = sound & (((excess >= 0) & (excess <= spare)) | np.isnan(excess))
    return np.count_nonzero(fitting) - len(holidays) / 4, sorted(holidays)
