"""How many working days make an hour, a week or a month of one file."""

from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from rps.io.parsing.values import BadValue

SCALE_WORDS = {
    "hours_per_day": "hours per day, hours a day, hours/day, working hours, daily hours, "
    "working hours per day, work hours per day, hrs per day, hrs/day, h/day, shift length, "
    "hours per shift, hours per working day, day length",
    "days_per_week": "days per week, days a week, days/week, working days per week, "
    "workdays per week, working days a week",
    "days_per_month": "days per month, days a month, days/month, working days per month, "
    "workdays per month, working days a month",
}
"""Settings that only say how to read the file's other values, with their words in a sheet."""
SCALE_LIMITS = {"hours_per_day": 24, "days_per_week": 7, "days_per_month": 31}

_WEEKS = {"week": 1, "fortnight": 2}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_HOURS = {"hour": Fraction(1), "minute": Fraction(1, 60)}
_WEEKS_A_MONTH = Fraction(52, 12)


@dataclass
class TimeScale:
    hours_per_day: float | None = None
    days_per_week: float | None = None
    days_per_month: float | None = None
    start: date | None = None
    faults: dict[str, str] = field(default_factory=dict)
    """What is wrong with settings that could not be read. It matters only if they are needed."""
    notices: dict[str, None] = field(default_factory=dict)
    """What had to be assumed so far, in order, each once."""

    def working_days(self, period: str, *, elapsed: bool = False) -> Fraction:
        """The length of one period."""
        needed = "hours_per_day" if period in _HOURS else "days_per_week"
        for key in (needed, "days_per_month" * (period in _MONTHS)):
            if key in self.faults and (elapsed or period not in ("", "day")):
                raise BadValue(f"cannot be converted, because {self.faults[key]}")
        week = Fraction(self.days_per_week or 5)
        if elapsed and period not in _WEEKS | _MONTHS:
            self.assume(
                f"calendar (elapsed) days became working days at {float(week):g} in 7, "
                "whatever weekday they start on"
            )
            return calendar_days(period) * week / 7
        if period in _HOURS:
            if self.hours_per_day is None:
                self.assume("a day was taken as 8 hours; 'hours per day' sets another length")
            return _HOURS[period] / Fraction(self.hours_per_day or 8)
        if period in _WEEKS:
            self.assume(f"a week was taken as {float(week):g} working days")
            return _WEEKS[period] * week
        if period in _MONTHS:
            month = Fraction(self.days_per_month or week * _WEEKS_A_MONTH)
            if self.days_per_month is None:
                self.assume(
                    f"a month was taken as {float(month):.4g} working days; "
                    "'days per month' sets another length"
                )
            return _MONTHS[period] * month
        return Fraction(1)

    def assume(self, notice: str) -> None:
        self.notices[notice] = None


def calendar_days(period: str) -> Fraction:
    """The length of one period with its nights and weekends. A month has 30 days."""
    if period in _HOURS:
        return _HOURS[period] / 24
    return Fraction(7 * _WEEKS.get(period, 0) or 30 * _MONTHS.get(period, 0) or 1)
