"""Working days as people read them: dates where there is a calendar, and numbers elsewhere."""

from datetime import date

from rps.model.project import Project
from rps.report.common.numbers import days


def date_text(day: date) -> str:
    """1 Mar 2027."""
    return f"{day.day} {day:%b} {day.year}"


def period(project: Project, start: float, finish: float) -> str:
    """From a start to a finish, with the year given once where that is enough."""
    if project.calendar is None:
        return f"{days(start)} to {days(finish)}"
    first, last = project.calendar.dates(start, finish)
    if first == last:
        return date_text(first)
    opening = date_text(first).removesuffix(f" {last.year}")
    return f"{opening} to {date_text(last)}"


def length_text(length: float) -> str:
    return f"{days(length)} day{'' if days(length) == '1' else 's'}"


def unit_text(project: Project, unit: int) -> str:
    """A unit in a sentence."""
    return project.unit_name(unit) if project.unit_names else f"unit {unit}"


def start_text(project: Project, start: float) -> str:
    """Such as "day 85", or "28 Jun 2027 (day 85)"."""
    if project.calendar is None or start >= project.calendar.days_through(date.max):
        return f"day {days(start)}"
    return f"{date_text(project.calendar.start_date(start))} (day {days(start)})"


def finish_text(project: Project, finish: float) -> str:
    """Such as "day 85", or "25 Jun 2027 (day 85)"."""
    if project.calendar is None or finish > project.calendar.days_through(date.max):
        return f"day {days(finish)}"
    return f"{date_text(project.calendar.finish_date(finish))} (day {days(finish)})"


def due_text(project: Project) -> str:
    """The due date as the project gives it, which may be a day off."""
    if project.due_day is None:
        return "none"
    return deadline_text(project, project.due, project.due_day)


def deadline_text(project: Project, given: float | date | None, day: float) -> str:
    """A project's or a task's `due`, from its value as given and in working days."""
    if isinstance(given, date):
        return f"{date_text(given)} (day {days(day)})"
    return finish_text(project, day)
