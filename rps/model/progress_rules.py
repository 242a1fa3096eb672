"""The rules that a project's status date and its tasks' actual dates must meet."""

from collections.abc import Iterator, Sequence
from datetime import date

from rps.model import limits
from rps.model.actual import Actual
from rps.model.calendar import Calendar, working_day
from rps.model.checks import InputProblems
from rps.model.errors import InputProblem, Place
from rps.model.routes import Order
from rps.model.shapes import Scope
from rps.model.task import Task

When = float | date


def status_problems(
    status: When | None, tasks: Sequence[Task], order: Order, pace: str
) -> InputProblems:
    if status is None and (started := [task.id for task in tasks if task.actual]):
        cause = f"is missing, but task {started[0]} has actual dates; give the day of the report"
        yield InputProblem(("status_date",), cause)
    if status is None and pace == "observed":
        yield InputProblem(("pace",), "'observed' needs a status_date and actual dates")
    if status is not None and order == "free":
        cause = "cannot be free once there is a status_date; list the units in the order built"
        yield InputProblem(("unit_order",), cause)


def actual_problems(
    task: Task, place: Place, status: When, calendar: Calendar | None, scope: Scope
) -> InputProblems:
    """For a task whose own fields are sound, as are the status date and the calendar."""
    planned = task.days(1, scope.units)
    for unit, actual in sorted(task.actual.items()):
        name = scope.unit_names[unit - 1] if scope.unit_names else str(unit)
        causes = list(_dates(actual, status, calendar))
        if not causes and not planned[unit - 1] and _takes_time(actual):
            causes.append(("start", "the task has no work in this unit"))
        if actual.crew is not None and actual.crew > len(task.crews):
            causes.append(("crew", f"must be from 1 to {len(task.crews)}, not {actual.crew}"))
        for key, cause in causes:
            yield InputProblem((*place, "actual", name, key), cause)


def _dates(actual: Actual, status: When, calendar: Calendar | None) -> Iterator[tuple[str, str]]:
    if actual.start is None:
        yield "start", "is missing"
        return
    for key, day in ("start", actual.start), ("finish", actual.finish):
        if isinstance(day, date) and calendar and day < calendar.start:
            yield key, f"{day} is before the project's start, {calendar.start}"
        elif day is not None and _is_after(day, key == "finish", status, False, calendar):
            yield key, f"{_shown(day)} is after the status date, {_shown(status)}"
    if actual.finish is None and actual.remaining is None:
        yield "start", "needs a finish, or the days remaining, to go with it"
    elif actual.finish is not None and actual.remaining:
        yield "remaining", f"is {actual.remaining:g}, but the work has a finish; give only one"
    elif actual.finish is not None and _is_after(
        actual.start, False, actual.finish, True, calendar
    ):
        yield "finish", f"{_shown(actual.finish)} is before the start, {_shown(actual.start)}"
    elif working_day(status, calendar) - working_day(actual.start, calendar) > limits.MAX_DAYS:
        yield "start", f"is over {limits.MAX_DAYS:,.0f} days before the status date"


def _is_after(
    day: When, at_evening: bool, other: When, other_at_evening: bool, calendar: Calendar | None
) -> bool:
    """Two dates are compared as dates, so work may be reported on the status date itself."""
    if isinstance(day, date) and isinstance(other, date):
        return day > other
    later = working_day(day, calendar, evening=at_evening)
    return later > working_day(other, calendar, evening=other_at_evening)


def _takes_time(actual: Actual) -> bool:
    """A milestone has no work, but may have the day on which it was reached."""
    return bool(actual.remaining) or actual.finish not in (actual.start, None)


def _shown(day: When) -> str:
    return str(day) if isinstance(day, date) else f"day {day:g}"
