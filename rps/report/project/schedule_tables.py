"""The tables of one schedule, for a page."""

import math

from rps.engine.crew_time import crew_totals
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE
from rps.report.common.dates import period
from rps.report.common.numbers import amount, days
from rps.report.common.page import Marked, Table

_MATRIX_TASKS = 100
_MATRIX_CELLS = 6_000


def matrix_table(schedule: Schedule) -> Table:
    """The matrix schedule (Tan 2004, Fig. 3.7): a row a unit and a column a task."""
    project = schedule.project
    tasks = min(len(project.tasks), _MATRIX_TASKS)
    units = min(project.units, _MATRIX_CELLS // tasks)
    caption = (
        "Each cell gives the start and finish, the latest start and finish that keep the "
        "project's duration, and the total float in working days. Critical activities are shaded."
    )
    if (tasks, units) != schedule.start.shape:
        caption += (
            f" Abridged to the first {tasks:,} of {len(project.tasks):,} tasks and the first "
            f"{units:,} of {project.units:,} units; schedule.csv has every activity."
        )
    parts = math.ceil(tasks / (6 if project.calendar else 10))
    return Table(
        ["Unit", *(task.label for task in project.tasks[:tasks])],
        [
            [project.unit_name(j + 1), *(_matrix_cell(schedule, i, j) for i in range(tasks))]
            for j in range(units)
        ],
        caption,
        columns_per_part=math.ceil(tasks / parts),
    )


def _matrix_cell(schedule: Schedule, i: int, j: int) -> str | Marked:
    start, finish, slack = schedule.start[i, j], schedule.finish[i, j], schedule.total_float[i, j]
    if finish <= start:
        return "skipped"
    planned = period(schedule.project, start, finish)
    latest = period(schedule.project, start + slack, finish + slack)
    text = f"{planned}\n{latest}\nfloat {days(slack)}"
    return Marked(text) if slack < TOLERANCE else text


def crew_table(schedule: Schedule) -> Table:
    """A row a task, with its chosen crew and what the crew's waiting costs."""
    project = schedule.project
    rows = []
    for i, (totals, worked) in enumerate(zip(crew_totals(schedule), schedule.worked, strict=True)):
        task = totals.task
        start, finish = schedule.start[i, worked], schedule.finish[i, worked]
        rows.append(
            [
                task.label,
                period(project, start[0], finish[-1]) if worked.any() else "no work",
                f"{totals.crew} of {len(task.crews)}",
                days(totals.size),
                amount(task.wage),
                days(totals.delay),
                days(totals.days_worked),
                days(totals.idle_days),
                amount(totals.idle_cost),
            ]
        )
    header = ["Task", "On site", "Crew", "Workers", "Wage", "Delay"]
    header += ["Days worked", "Idle days", "Idle cost"]
    caption = "The wage is per worker and day. The delay holds back the crew's first unit."
    return Table(header, rows, caption, text_columns=2)
