"""A schedule as rows of plain values, the first row being the header.

A column for a feature, such as dates or transfers, is there only if the project has the feature.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain, groupby, repeat

import numpy as np

from rps.analysis.milestones import Milestone, find_milestones
from rps.engine.crew_time import (
    CrewTotals,
    activity_options,
    breaks_before,
    crew_totals,
    find_stops,
    finished_activities,
)
from rps.model.project import Project
from rps.model.routes import has_routes, unit_places
from rps.model.schedule import Schedule

Row = list[str | float | bool | date | None]

ACTUAL_COLUMNS = ("actual_start", "actual_finish", "days_remaining")


def activity_rows(schedule: Schedule) -> Iterator[Row]:
    """A row for every activity, skipped ones too, by task and then by unit."""
    project, calendar = schedule.project, schedule.project.calendar
    shared, transfers = _shares_tasks(project), _has_transfers(project)
    milestones = {(m.task, m.unit - 1): m for m in find_milestones(schedule)}
    places = unit_places(project.unit_order, project.units).tolist() if project.unit_order else []
    yield [
        *("task", "name", "unit"),
        *(["unit_name"] if project.unit_names else []),
        *(["place"] if places else []),
        *("crew", "size", "start", "finish", "days", "total_float", "critical"),
        *("idle_before", "break_before"),
        *(["start_date", "finish_date"] if calendar else []),
        *(["route"] if shared else []),
        *(["transfer_before"] if transfers else []),
        *(["milestone", "due", "days_late"] if milestones else []),
    ]
    stops, critical = find_stops(schedule), schedule.critical
    on_route = np.zeros((3, *schedule.start.shape))
    on_route[:, stops.task, stops.unit] = stops.route + 1, stops.transfer, stops.idle
    columns = (schedule.start, schedule.finish, schedule.total_float, breaks_before(schedule))
    options, finished = activity_options(schedule), finished_activities(schedule)
    for i, task in enumerate(project.tasks):
        sizes = [_number(crew.size) for crew in task.crews]
        crews, done = options[i].tolist(), finished[i].tolist()
        times = np.column_stack([column[i] for column in (*columns, *on_route)]).tolist()
        for j, (start, finish, total_float, pause, route, transfer, idle) in enumerate(times):
            row: Row = [task.id, task.name, j + 1, *project.unit_names[j : j + 1]]
            row += [*places[j : j + 1], crews[j], sizes[crews[j] - 1]]
            row += map(_number, (start, finish, finish - start))
            row += [None, False] if done[j] else [_number(total_float), bool(critical[i, j])]
            row += [_number(idle), _number(pause)]
            row += calendar.dates(start, finish) if calendar else ()
            row += [int(route) or None] if shared else ()
            row += [_number(transfer)] if transfers else ()
            if milestones:
                row += [(i, j) in milestones, *_lateness(milestones.get((i, j)))]
            yield row


def progress_rows(schedule: Schedule) -> Iterator[Row]:
    """The activities' rows, with the columns in which progress is reported."""
    project, rows = schedule.project, activity_rows(schedule)
    yield [*next(rows), *ACTUAL_COLUMNS]
    actuals = (t.actual.get(unit + 1) for t in project.tasks for unit in range(project.units))
    for row, actual in zip(rows, actuals, strict=True):
        given = (actual.start, actual.finish, actual.remaining) if actual else (None,) * 3
        yield [*row, *map(_as_given, given)]


def csv_rows(schedule: Schedule) -> Iterator[Row]:
    """A CSV has no summary, so that of a project under way has the status date in its first row."""
    if (status := schedule.project.status_date) is None:
        yield from activity_rows(schedule)
        return
    column: Iterator[Row] = chain([["status_date"], [_as_given(status)]], repeat([None]))
    yield from (row + cell for row, cell in zip(progress_rows(schedule), column, strict=False))


def crew_rows(schedule: Schedule) -> Iterator[Row]:
    """A row for each task, with the sums of its crews and the first one's delay."""
    shared = _shares_tasks(schedule.project)
    sums = _crew_figures(schedule.project)
    yield ["task", "name", "crew", "size", "wage", "delay", *sums, *(["count"] if shared else [])]
    for _, group in groupby(crew_totals(schedule), lambda crew: crew.position):
        first, *_ = crews = list(group)
        figures = (first.size, first.task.wage, first.route.delay, *_summed(crews, sums))
        row: Row = [first.task.id, first.task.name, first.option, *map(_number, figures)]
        yield [*row, first.crews] if shared else row


def route_rows(schedule: Schedule) -> Iterator[Row]:
    """A row for each working crew, if the project lets several share a task."""
    sums = _crew_figures(schedule.project)
    yield ["task", "name", "route", "units", "start", "finish", "delay", *sums]
    if not _shares_tasks(schedule.project):
        return
    for crew in crew_totals(schedule):
        if units := crew.route.units:
            start = schedule.start[crew.position, units[0] - 1]
            finish = schedule.finish[crew.position, units[-1] - 1]
            figures = (start, finish, crew.route.delay, *_summed([crew], sums))
            yield [crew.task.id, crew.task.name, crew.number, len(units), *map(_number, figures)]


def milestone_rows(schedule: Schedule) -> Iterator[Row]:
    project, calendar = schedule.project, schedule.project.calendar
    yield [
        *("task", "name", "unit"),
        *(["unit_name"] if project.unit_names else []),
        *("finish", "due", "days_late", "tardiness_cost"),
        *(["finish_date", "due_date"] if calendar else []),
    ]
    for milestone in find_milestones(schedule):
        task, unit = project.tasks[milestone.task], milestone.unit
        row: Row = [task.id, task.name, unit, *project.unit_names[unit - 1 : unit]]
        row += [_number(milestone.finish), *_lateness(milestone), _number(milestone.tardiness_cost)]
        if calendar:
            due = task.due.get(unit)
            row += [calendar.finish_date(milestone.finish), due if isinstance(due, date) else None]
        yield row


def summary_rows(schedule: Schedule) -> Iterator[Row]:
    project = schedule.project
    yield ["item", "value"]
    yield ["project", project.name]
    yield ["tasks", len(project.tasks)]
    yield ["units", project.units]
    if project.calendar:
        first, last = project.calendar.dates(0, schedule.duration)
        yield ["start_date", first]
        yield ["finish_date", last]
    if isinstance(project.due, date):
        yield ["due_date", project.due]
    yield ["due", project.due_day]
    costs = ("tardiness_cost", "idle_cost", "work_cost", "overhead_cost", "cost", "fixed_cost")
    for name in ("duration", "days_late", "idle_days", *costs):
        yield [name, _number(getattr(schedule, name))]
    yield ["status_date", _as_given(project.status_date)]


def _shares_tasks(project: Project) -> bool:
    return any(has_routes(t.units) or any(c.count > 1 for c in t.crews) for t in project.tasks)


def _has_transfers(project: Project) -> bool:
    return any(task.transfer for task in project.tasks)


def _crew_figures(project: Project) -> list[str]:
    charged = any(crew.fixed_cost for task in project.tasks for crew in task.crews)
    return [
        *("days", "idle_days", "idle_cost"),
        *(["transfer_days"] if _has_transfers(project) else []),
        *(["fixed_cost"] if charged else []),
    ]


def _summed(crews: Sequence[CrewTotals], figures: Sequence[str]) -> list[float]:
    return [sum(getattr(crew, figure) for crew in crews) for figure in figures]


def _lateness(milestone: Milestone | None) -> Row:
    if milestone is None or milestone.due is None:
        return [None, None]
    return [_number(milestone.due), _number(milestone.days_late)]


def _as_given(value: float | date | None) -> float | date | None:
    """Unrounded, since it is read back."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _number(value: float) -> float:
    """Without the noise of floating-point sums, and without ".0"."""
    value = round(float(value), 6)
    return int(value) if value.is_integer() else value
