"""A schedule as rows of plain values, the first row being the header."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from rps.engine.crew_time import crew_totals, waits_before
from rps.model.schedule import Schedule

Row = list[str | float | bool | date | None]


def activity_rows(schedule: Schedule) -> Iterator[Row]:
    """A row for every activity, skipped ones too, by task and then by unit."""
    project, calendar = schedule.project, schedule.project.calendar
    yield [
        *("task", "name", "unit"),
        *(["unit_name"] if project.unit_names else []),
        *("crew", "size", "start", "finish", "days", "total_float", "critical"),
        *("idle_before", "break_before"),
        *(["start_date", "finish_date"] if calendar else []),
    ]
    critical = schedule.critical
    columns = (schedule.start, schedule.finish, schedule.total_float, *waits_before(schedule))
    for i, (task, crew) in enumerate(zip(project.tasks, schedule.crews, strict=True)):
        size = _number(task.crews[crew - 1].size)
        times = np.column_stack([column[i] for column in columns])
        for j, (start, finish, total_float, idle, pause) in enumerate(times.tolist()):
            row: Row = [task.id, task.name, j + 1, *project.unit_names[j : j + 1], crew, size]
            row += map(_number, (start, finish, finish - start, total_float))
            row += [bool(critical[i, j]), _number(idle), _number(pause)]
            row += calendar.dates(start, finish) if calendar else ()
            yield row


def crew_rows(schedule: Schedule) -> Iterator[Row]:
    yield ["task", "name", "crew", "size", "wage", "delay", "days", "idle_days", "idle_cost"]
    for totals in crew_totals(schedule):
        task, crew, size, delay, worked, idle = totals
        figures = (size, task.wage, delay, worked, idle, totals.idle_cost)
        yield [task.id, task.name, crew, *map(_number, figures)]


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
    costs = ("tardiness_cost", "idle_cost", "work_cost", "overhead_cost", "cost")
    for name in ("duration", "days_late", "idle_days", *costs):
        yield [name, _number(getattr(schedule, name))]


def _number(value: float) -> float:
    """Without the noise of floating-point sums, and without ".0"."""
    value = round(float(value), 6)
    return int(value) if value.is_integer() else value
