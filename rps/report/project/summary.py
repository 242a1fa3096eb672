"""The headline facts of a result, for the terminal and the report alike."""

import textwrap
from collections.abc import Iterator

from rps.analysis.milestones import find_milestones
from rps.model.method import GIVEN_PLAN
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common.dates import date_text, due_text, finish_text
from rps.report.common.numbers import amount, days
from rps.report.common.page import Table
from rps.report.common.terminal import one_line, text_table
from rps.report.project.progress_report import ProgressReport
from rps.report.project.schedule_tables import crew_table, milestone_table

Facts = Iterator[tuple[str, str]]
_NAMED_UNITS = 200


def summary_tables(result: Result) -> list[Table]:
    groups = _method(result), _dates(result.schedule), _costs(result.schedule)
    return [Table((), list(facts)) for facts in groups]


def order_text(schedule: Schedule) -> str:
    """A sentence on the order of units, if the project has a word on it."""
    project = schedule.project
    if project.unit_order is None:
        return ""
    if project.unit_order == "free":
        return "Order of units: as listed. It is free, so rps optimize would choose it."
    names = [one_line(project.unit_name(unit)) for unit in schedule.unit_order[:_NAMED_UNITS]]
    more = project.units - len(names)
    rest = f", and {more:,} more; result.json and project.yaml have them all" if more else ""
    return f"Order of units: {', '.join(names)}{rest}."


def _method(result: Result) -> Facts:
    project = result.schedule.project
    yield "Tasks", f"{len(project.tasks):,}"
    yield "Units", f"{project.units:,}"
    seed = "" if result.seed is None else f", seed {result.seed}"
    label = "The plan as given" if result.method == GIVEN_PLAN else result.label or result.method
    yield "Method", label + seed
    yield "Status", "Proved optimal" if result.status == "optimal" else "Feasible"
    if result.lower_bound is not None:
        yield "Lower bound", amount(result.lower_bound)
        yield "Gap", f"{result.gap:z.2%}"


def _dates(schedule: Schedule) -> Facts:
    project = schedule.project
    if project.calendar:
        yield "Start", date_text(project.calendar.start_date(0))
    yield "Finish", finish_text(project, schedule.duration)
    yield "Due", due_text(project)
    if project.due is not None:
        yield "Days late", days(schedule.days_late)
    if promised := [m for m in find_milestones(schedule) if m.due is not None]:
        yield "Milestones met", f"{sum(not m.days_late for m in promised):,} of {len(promised):,}"
    yield "Idle days", days(schedule.idle_days)


def _costs(schedule: Schedule) -> Facts:
    yield "Tardiness cost", amount(schedule.tardiness_cost)
    if of_milestones := sum(m.tardiness_cost for m in find_milestones(schedule)):
        yield "of which milestones", amount(of_milestones)
    yield "Idle cost", amount(schedule.idle_cost)
    if schedule.project.objective == "total":
        yield "Work cost", amount(schedule.work_cost)
        yield "Overhead cost", amount(schedule.overhead_cost)
    if schedule.fixed_cost:
        yield "Fixed cost", amount(schedule.fixed_cost)
    yield "Total cost", amount(schedule.cost)


def result_text(result: Result) -> str:
    facts = [row for table in summary_tables(result) for row in table.rows]
    project, milestones = result.schedule.project, find_milestones(result.schedule)
    parts = [
        one_line(project.name),
        text_table(crew_table(result.schedule, brief=True)),
        text_table(milestone_table(project, milestones)) if milestones else "",
        textwrap.fill(order_text(result.schedule), 100, break_on_hyphens=False),
        text_table(Table((), facts, text_columns=2)),
    ]
    if project.status_date is not None:
        progress = ProgressReport(result)
        sentences = " ".join([*progress.outlook(), *progress.saving()])
        parts.append(textwrap.fill(one_line(sentences), 100, break_on_hyphens=False))
        if (changes := progress.change_table()).rows:
            parts.append(text_table(changes))
    return "\n\n".join(filter(None, parts))
