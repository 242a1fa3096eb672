"""The report of one result: an HTML page and its charts as files."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from rps.analysis.milestones import Milestone
from rps.engine.crew_time import crew_label
from rps.model.project import Project
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common.dates import finish_text, period
from rps.report.common.numbers import days
from rps.report.common.page import Chart, Section, Tip, render_page
from rps.report.common.style import figure_of, render
from rps.report.project.chain_table import chain_table
from rps.report.project.charts.gantt import draw_gantt
from rps.report.project.charts.line_of_balance import LineOfBalance
from rps.report.project.charts.progress import ProgressChart
from rps.report.project.charts.resources import draw_resources
from rps.report.project.charts.scene import Scene
from rps.report.project.charts.stints import Stints, units_per_block
from rps.report.project.charts.workers import plot_workers
from rps.report.project.progress_report import ProgressReport, progress_notices
from rps.report.project.risk_report import RISK_FILES, risk_report
from rps.report.project.schedule_tables import crew_table, matrix_table, milestone_table
from rps.report.project.summary import order_text, summary_tables

OPTIONAL_FILES = set(RISK_FILES) | {
    f"{chart}.{ending}"
    for chart in ("progress", "recovery", "resources")
    for ending in ("svg", "png")
}
"""The charts that only some projects have. One of an earlier project would pass for this one's."""

_LINE_OF_BALANCE = (
    "Each line is a crew working through the units; the steeper, the faster. It is dotted where "
    "the crew is paid to wait. Crews that share a task share its colour. The chain that sets the "
    "duration is highlighted in yellow, and critical activities are edged in black. Point at a "
    "line for its dates and float."
)
_PROGRESS = (
    "Pale lines are the plan. Solid lines are what has happened up to the status line, and dashed "
    "lines are the forecast if nothing changes. A hairline joins a crew's units."
)
_RECOVERY = "The same chart, with the recovery as the forecast. All that follows describes it."
_GANTT = (
    "A bar is one unit of a task, and each crew has a lane. The shades alternate from one unit to "
    "the next."
)
_RESOURCES = (
    "A crew holds its resources from the start of a unit to its finish, so idle crews do not "
    "count. The plan keeps the limits by a sequence of extra links, which the floats respect."
)
_WORKERS = (
    "Idle crews are paid to wait for their next unit; crews on a break are left out. "
    "A crew that is there for part of a day counts in proportion."
)


def report_files(result: Result, notes: Sequence[str] = ()) -> dict[str, bytes]:
    """The content of report.html and of each chart, by file name. `notes` join the summary."""
    scene = Scene(result)
    schedule, line_of_balance = scene.schedule, LineOfBalance(scene)
    charts = {
        "line_of_balance": line_of_balance.ax,
        "gantt": draw_gantt(scene),
        "workers": plot_workers(schedule),
    }
    progress = None if scene.project.status_date is None else ProgressReport(result)
    if progress:
        charts["progress"] = ProgressChart(
            Scene(progress.forecast), progress.plan, progress.collisions
        ).ax
    if progress and progress.recovery:
        charts["recovery"] = ProgressChart(scene, progress.plan, ()).ax
    if schedule.project.resources:
        charts["resources"] = draw_resources(schedule)
    files = {
        f"{name}.{file_format}": render(figure_of(ax), file_format)
        for name, ax in charts.items()
        for file_format in ("svg", "png")
    }
    tips = _tips(line_of_balance)
    abridged = _abridgement(schedule, charts["gantt"], line_of_balance)
    milestones = [Section("Milestones", [milestone_table(scene.project, scene.milestones)])]
    order = filter(None, [order_text(schedule)])
    risk_sections, risk_files = risk_report(result)
    limits = [Chart(files["resources.svg"], _RESOURCES)] if "resources" in charts else []
    sections = [
        Section("Summary", [*summary_tables(result), *order, *notes, *abridged]),
        *(_progress_sections(progress, files) if progress else ()),
        *risk_sections,
        Section("Line of balance", [Chart(files["line_of_balance.svg"], _LINE_OF_BALANCE, tips)]),
        Section("What sets the duration", [chain_table(schedule, scene.chain)]),
        *(milestones if scene.milestones else []),
        Section("Gantt chart", [Chart(files["gantt.svg"], _GANTT)]),
        Section("Workers on site", [Chart(files["workers.svg"], _WORKERS)]),
        *(Section("Shared resources", [chart]) for chart in limits),
        Section("Crews", [crew_table(schedule)]),
        Section("Matrix schedule", [matrix_table(schedule)]),
    ]
    page = render_page(schedule.project.name or "Schedule", sections)
    return {"report.html": page.encode(errors="xmlcharrefreplace"), **files, **risk_files}


def _progress_sections(progress: ProgressReport, files: dict[str, bytes]) -> Iterator[Section]:
    notices = [f"Note: {notice}." for notice in progress_notices(progress.forecast)]
    chart, collisions = Chart(files["progress.svg"], _PROGRESS), progress.collision_table()
    texts = [*progress.outlook(), *notices]
    yield Section("Progress", [*texts, chart, *([collisions] if collisions.rows else [])])
    if progress.recovery:
        chart, changes = Chart(files["recovery.svg"], _RECOVERY), progress.change_table()
        yield Section("Recovery", [*progress.saving(), *([changes] if changes.rows else []), chart])


def _abridgement(schedule: Schedule, gantt: Axes, line_of_balance: LineOfBalance) -> list[str]:
    """What the charts of a large project leave out."""
    omissions = []
    if (block := units_per_block(schedule)) > 1:
        omissions.append(f"draw every {block:,} units as one")
    if not line_of_balance.names_every_task or len(gantt.get_yticks()) < len(schedule.crews):
        omissions.append("name only some of the tasks")
    if not omissions:
        return []
    return [
        f"For lack of room the charts {' and '.join(omissions)}. "
        "Every activity is in schedule.csv and schedule.xlsx."
    ]


def _tips(chart: LineOfBalance) -> list[Tip]:
    """A tip for each line and each milestone of the rendered line-of-balance chart."""
    scene, ax = chart.scene, chart.ax
    texts = [_describe(scene.schedule, scene.stints, n) for n in range(len(chart.work))]
    lines = chart.work.tolist()
    for milestone, y in zip(scene.milestones, chart.milestone_heights, strict=True):
        if scene.stints.index[milestone.task, milestone.unit - 1] < 0:
            texts.append(_describe_event(scene.project, milestone))
            lines.append([milestone.finish, y - 0.01, milestone.finish, y + 0.01])
    to_figure = ax.transData - figure_of(ax).transFigure
    x, y = to_figure.transform(np.reshape(lines, (-1, 2))).T
    shares = np.column_stack([x, 1 - y]).reshape(-1, 4).round(4).tolist()
    return [
        Tip(x0, y0, x1, y1, "\n".join(text))
        for (x0, y0, x1, y1), text in zip(shares, texts, strict=True)
    ]


def _describe_event(project: Project, milestone: Milestone) -> Iterator[str]:
    yield project.tasks[milestone.task].label
    yield f"Unit: {project.unit_name(milestone.unit)}"
    yield f"Reached: {finish_text(project, milestone.finish)}"


def _describe(schedule: Schedule, stints: Stints, n: int) -> Iterator[str]:
    project, task = schedule.project, int(stints.task[n])
    start, finish = float(stints.start[n]), float(stints.finish[n])
    first, last = project.unit_name(stints.first_unit[n]), project.unit_name(stints.last_unit[n])
    yield crew_label(project.tasks[task], stints.route[n] + 1, len(schedule.routes[task]))
    yield f"Unit: {first}" if first == last else f"Units: {first} to {last}"
    if project.calendar:
        yield f"Dates: {period(project, start, finish)}"
    yield f"Working days: {days(start)} to {days(finish)}"
    slack = float(stints.total_float[n])
    yield f"Total float: {days(slack)}" if np.isfinite(slack) else "Finished"
    for what, length in (
        ("Transfer days", stints.idle_from[n] - stints.transfer_from[n]),
        ("Idle days", stints.break_from[n] - stints.idle_from[n]),
        ("Break days", stints.work_from[n] - stints.break_from[n]),
    ):
        if (text := days(float(length))) != "0":
            yield f"{what}{' before' if first == last else ''}: {text}"
