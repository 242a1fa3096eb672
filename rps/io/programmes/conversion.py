"""A timed programme and its repetition, as a project."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain, pairwise
from statistics import median
from typing import NamedTuple

from rps.io.programmes.crew_routes import Order, routes_of, working_orders
from rps.io.programmes.labour import Labour, labour_of
from rps.io.programmes.link_rules import Cell, LinkRules
from rps.io.programmes.one_off_work import one_off_work
from rps.io.programmes.programme import Programme, headings
from rps.io.programmes.repetition.search import Repetition, Work, distinct
from rps.io.programmes.timing import Activity, TimedProgramme
from rps.model.actual import Actual
from rps.model.calendar import Calendar
from rps.model.errors import ProjectError
from rps.model.limits import MAX_AMOUNT
from rps.model.outline import OutlineRow
from rps.model.project import Project
from rps.model.routes import Units
from rps.model.task import Crew, Link, Task
from rps.model.tolerance import TOLERANCE


class Conversion(NamedTuple):
    project: Project
    repetition: Repetition
    cells: dict[Activity, Cell]
    routes: list[Order]


def converted(programme: TimedProgramme, repetition: Repetition) -> Conversion:
    """Every task has a cell in every unit, so a vast programme may fit only without its units."""
    notices = len(programme.source.notices)
    try:
        return _converted(programme, repetition)
    except ProjectError as error:
        if not repetition.trades:
            raise
        programme.source.notices[notices:] = [
            f"The units from {repetition.units_from} were not used: {error.problems[0].cause}."
        ]
        return _converted(programme, Repetition())


def _converted(programme: TimedProgramme, repetition: Repetition) -> Conversion:
    units = len(repetition.units) or 1
    works = sorted(repetition.trades, key=lambda w: median(a.start for a in w.activities.values()))
    works += one_off_work(programme.activities, repetition)
    cells = {a: (i, j) for i, work in enumerate(works) for j, a in work.activities.items()}
    ids = _ids(works)
    orders = working_orders(works)
    routes = [routes_of(order) if order[0].days else [order] for order in orders]
    comes_from = {b: a for own in routes for route in own for a, b in pairwise(route) if a.days}
    links = LinkRules(works, ids, units, comes_from).links()
    labour = labour_of(works, programme.day_hours, programme.source.notices)
    tasks = []
    for i, work in enumerate(works):
        listed, count = _listed_units(orders[i], routes[i], cells, units)
        tasks.append(_task(ids[i], work, links[i], labour[i], listed, count, units, programme))
    # A day's delay can save each crew at most one idle day.
    daily = sum(
        len(own) * a.size * a.wage for own, a in zip(routes, labour, strict=True) if own[0][1:]
    )
    status = programme.status
    project = Project(
        tuple(tasks),
        units,
        name=programme.source.name,
        unit_names=tuple(repetition.units),
        due=_day(programme.finish, programme.calendar, ending=True),
        tardiness_per_day=min(_round_number_over(daily), MAX_AMOUNT),
        status_date=None if status is None else _day(status, programme.calendar, ending=False),
        calendar=programme.calendar,
        outline=tuple(_outline(programme.source, cells, ids, repetition.units or ["1"])),
    )
    return Conversion(project, repetition, cells, list(chain.from_iterable(routes)))


def _outline(
    source: Programme, cells: dict[Activity, Cell], ids: Sequence[str], units: Sequence[str]
) -> Iterator[OutlineRow]:
    places = {activity.row: (ids[i], units[j]) for activity, (i, j) in cells.items()}
    for row in source.rows:
        level = len(headings(row)) + 1
        yield OutlineRow(level, row.id, row.name, *places.get(row, ("", "")), row.uid, row.wbs)


def _ids(works: Sequence[Work]) -> list[str]:
    """One-off work keeps its id, and the trades are T1, T2 and so on."""
    trades = sum(len(work.activities) > 1 for work in works)
    own = [a.row.id or "END" for work in works[trades:] for a in work.activities.values()]
    taken, prefix = {name.casefold() for name in own}, "T"
    while not taken.isdisjoint(f"{prefix}{n + 1}".casefold() for n in range(trades)):
        prefix += "T"
    return distinct([*(f"{prefix}{n + 1}" for n in range(trades)), *own])


def _listed_units(
    order: Order, routes: list[Order], cells: dict[Activity, Cell], units: int
) -> tuple[Units, int]:
    """A task's `units` and its count of crews, in the plainest form that gives these routes."""
    if any(route != order[crew :: len(routes)] for crew, route in enumerate(routes)):
        return tuple(tuple(cells[a][1] + 1 for a in route) for route in routes), 1
    listed = tuple(cells[activity][1] + 1 for activity in order)
    if order[0].days and len(listed) == units:
        if listed == tuple(range(1, units + 1)):
            return None, len(routes)
        if listed == tuple(range(units, 0, -1)):
            return "reverse", len(routes)
    return listed, len(routes)


def _task(
    name: str,
    work: Work,
    links: list[Link],
    labour: Labour,
    listed: Units,
    count: int,
    units: int,
    programme: TimedProgramme,
) -> Task:
    calendar = programme.calendar
    activities = dict(sorted(work.activities.items()))
    lengths = {activity.days for activity in activities.values()}
    days = (
        lengths.pop()
        if len(lengths) == 1
        else tuple(activities[j].days if j in activities else 0.0 for j in range(units))
    )
    return Task(
        name,
        (Crew(labour.size, days, count=count),),
        name=work.name,
        after=tuple(links),
        wage=labour.wage,
        units=listed,
        not_before={
            j + 1: _day(a.not_before, calendar, ending=False)
            for j, a in activities.items()
            if a.not_before
        },
        due={
            j + 1: _day(a.due, calendar, ending=True)
            for j, a in activities.items()
            if a.due is not None
        },
        actual={j + 1: _actual(a, programme) for j, a in activities.items() if a.started},
    )


def _actual(activity: Activity, programme: TimedProgramme) -> Actual:
    calendar, status = programme.calendar, programme.status or 0.0
    assert activity.row.progress
    start = _day(activity.start, calendar, ending=False)
    if not activity.row.progress.finished:
        return Actual(start, remaining=round(max(0.0, activity.finish - status), 9))
    if activity.taken:
        return Actual(start, _day(_past(activity.finish, status), calendar, ending=True))
    # One date for both would give a day to work that took none.
    moment = activity.start if activity.days else _day(activity.start, calendar, ending=True)
    return Actual(moment, moment)


def _past(day: float, status: float) -> float:
    """Without the rounding error that would put it after the status date."""
    return status if abs(day - status) < TOLERANCE else day


def _day(day: float, calendar: Calendar | None, *, ending: bool) -> float | date:
    """A date stands for a morning or an evening, so a time within a day stays a number."""
    if calendar is None or abs(day - round(day)) > TOLERANCE / 2 or round(day) < ending:
        return day
    return calendar.finish_date(day) if ending else calendar.start_date(day)


def _round_number_over(amount: float) -> float:
    step = 10.0 ** math.floor(math.log10(max(amount, 1)))
    return (amount // step + 1) * step
