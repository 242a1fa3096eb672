"""The tables of one schedule, for a page."""

import math
from collections.abc import Callable, Sequence

from rps.analysis.milestones import Milestone, find_milestones
from rps.engine.crew_time import CrewTotals, crew_label, crew_totals
from rps.model.project import Project
from rps.model.routes import ordered_units
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE
from rps.report.common.dates import deadline_text, finish_text, period
from rps.report.common.numbers import amount, days
from rps.report.common.page import Marked, Table

_MATRIX_TASKS = 100
_MATRIX_CELLS = 6_000
_STRETCHES = 6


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
    events = {(m.task, m.unit - 1) for m in find_milestones(schedule)}
    parts = math.ceil(tasks / (6 if project.calendar else 10))
    return Table(
        ["Unit", *(task.label for task in project.tasks[:tasks])],
        [
            [
                project.unit_name(j + 1),
                *(_matrix_cell(schedule, i, j, (i, j) in events) for i in range(tasks)),
            ]
            for j in ordered_units(project.unit_order, project.units)[:units].tolist()
        ],
        caption,
        columns_per_part=math.ceil(tasks / parts),
    )


def _matrix_cell(schedule: Schedule, i: int, j: int, is_milestone: bool) -> str | Marked:
    start, finish, slack = schedule.start[i, j], schedule.finish[i, j], schedule.total_float[i, j]
    if finish <= start and not is_milestone:
        return "skipped"
    planned = period(schedule.project, start, finish)
    latest = period(schedule.project, start + slack, finish + slack)
    if actual := schedule.project.tasks[i].actual.get(j + 1):
        if not actual.remaining:
            return f"{planned}\nfinished"
        latest = "under way"
    text = f"{planned}\n{latest}\nfloat {days(slack)}"
    return Marked(text) if slack < TOLERANCE else text


def crew_table(schedule: Schedule, *, brief: bool = False) -> Table:
    """A row a crew, with what its waiting costs. Unless `brief`, with what else crews differ in."""
    project, crews = schedule.project, list(crew_totals(schedule))
    texts: dict[str, Callable[[CrewTotals], str]] = {
        "Task": lambda crew: crew_label(crew.task, crew.number, crew.crews),
        "On site": lambda crew: _on_site(schedule, crew),
    }
    if not brief and any(crew.crews > 1 or crew.task.units for crew in crews):
        texts["Units"] = lambda crew: units_text(project, crew.route.units)
    figures: dict[str, Callable[[CrewTotals], str]] = {
        "Option": lambda crew: f"{crew.option} of {len(crew.task.crews)}",
        "Workers": lambda crew: days(crew.size),
        "Wage": lambda crew: amount(crew.task.wage),
        "Delay": lambda crew: days(crew.route.delay),
        "Days worked": lambda crew: days(crew.days),
        "Idle days": lambda crew: days(crew.idle_days),
        "Idle cost": lambda crew: amount(crew.idle_cost),
    }
    if not brief and any(crew.transfer_days for crew in crews):
        figures["Transfer days"] = lambda crew: days(crew.transfer_days)
    if not brief and schedule.fixed_cost:
        figures["Fixed cost"] = lambda crew: amount(crew.fixed_cost)
    caption = (
        "The option is the crew chosen from those that the task offers. The wage is per worker and "
        "day. The delay holds back the crew's first unit."
    )
    if project.status_date is not None:
        caption += " Past days are priced at the option that worked them."
    if any(crew.crews > 1 for crew in crews):
        caption += " Crews that share a task have a row each, as #1, #2 and so on."
    columns = texts | figures
    rows = [[cell(crew) for cell in columns.values()] for crew in crews]
    return Table(list(columns), rows, caption, text_columns=len(texts))


def _on_site(schedule: Schedule, crew: CrewTotals) -> str:
    if not (units := crew.route.units):
        return "no work"
    start, finish = schedule.start[crew.position], schedule.finish[crew.position]
    return period(schedule.project, start[units[0] - 1], max(finish[j - 1] for j in units))


def units_text(project: Project, units: Sequence[int]) -> str:
    """Such as "L1 to L4, L7". Of many stretches, only the first few and the last are named."""
    stretches: list[list[int]] = []
    for unit in units:
        if stretches and abs(unit - stretches[-1][-1]) == 1:
            stretches[-1].append(unit)
        else:
            stretches.append([unit])
    names = [
        (" to " if len(run) > 2 else ", ").join(map(project.unit_name, ends))
        for run in stretches
        for ends in [run if len(run) == 1 else [run[0], run[-1]]]
    ]
    return ", ".join(names if len(names) <= _STRETCHES else [*names[:3], "...", names[-1]])


def milestone_table(project: Project, milestones: Sequence[Milestone]) -> Table:
    """A row a milestone, by the day reached."""
    rows: list[list[str | Marked]] = []
    for milestone in sorted(milestones, key=lambda milestone: milestone.finish):
        task, late = project.tasks[milestone.task], days(milestone.days_late)
        lateness: list[str | Marked] = ["", "", ""]
        if milestone.due is not None:
            lateness = [
                deadline_text(project, task.due[milestone.unit], milestone.due),
                Marked(late) if milestone.days_late else late,
                amount(milestone.tardiness_cost),
            ]
        reached = finish_text(project, milestone.finish)
        rows.append([task.label, project.unit_name(milestone.unit), reached, *lateness])
    header = ["Milestone", "Unit", "Reached", "Due", "Days late", "Tardiness cost"]
    return Table(header, rows, text_columns=4)
