"""The report of one result: an HTML page and its charts as files."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from rps.model.project import Project
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common.dates import period
from rps.report.common.numbers import days
from rps.report.common.page import Chart, Section, Tip, render_page
from rps.report.common.style import figure_of, render
from rps.report.project.charts import plot_gantt, plot_line_of_balance, plot_workers
from rps.report.project.charts.line_of_balance import work_lines
from rps.report.project.charts.stints import Stints, find_stints, units_per_block
from rps.report.project.schedule_tables import crew_table, matrix_table
from rps.report.project.summary import summary_tables

_LINE_OF_BALANCE = (
    "Each line is a crew working up through the units; the steeper, the faster. Critical "
    "activities are edged in black. Point at a line for its dates and float."
)
_GANTT = "A bar is one unit of a task. The shades alternate from one unit to the next."
_WORKERS = (
    "Idle crews are paid to wait for their next unit; crews on a break are left out. "
    "A crew that is there for part of a day counts in proportion."
)


def report_files(result: Result, notes: Sequence[str] = ()) -> dict[str, bytes]:
    """The content of report.html and of each chart, by file name. `notes` join the summary."""
    schedule = result.schedule
    charts = {
        "line_of_balance": plot_line_of_balance(schedule),
        "gantt": plot_gantt(schedule),
        "workers": plot_workers(schedule),
    }
    files = {
        f"{name}.{file_format}": render(figure_of(ax), file_format)
        for name, ax in charts.items()
        for file_format in ("svg", "png")
    }
    tips = _tips(schedule, charts["line_of_balance"])
    abridged = _abridgement(schedule, charts["gantt"], charts["line_of_balance"])
    sections = [
        Section("Summary", [*summary_tables(result), *notes, *abridged]),
        Section("Line of balance", [Chart(files["line_of_balance.svg"], _LINE_OF_BALANCE, tips)]),
        Section("Gantt chart", [Chart(files["gantt.svg"], _GANTT)]),
        Section("Workers on site", [Chart(files["workers.svg"], _WORKERS)]),
        Section("Crews", [crew_table(schedule)]),
        Section("Matrix schedule", [matrix_table(schedule)]),
    ]
    page = render_page(schedule.project.name or "Schedule", sections)
    return {"report.html": page.encode(errors="xmlcharrefreplace"), **files}


def _abridgement(schedule: Schedule, gantt: Axes, line_of_balance: Axes) -> list[str]:
    """What the charts of a large project leave out."""
    omissions = []
    if (block := units_per_block(schedule)) > 1:
        omissions.append(f"draw every {block:,} units as one")
    named_lines = sum(len(strip.get_xticks()) for strip in line_of_balance.child_axes)
    with_work = schedule.worked.any(axis=1)
    if named_lines < with_work.sum() or len(gantt.get_yticks()) < with_work.size:
        omissions.append("name only some of the tasks")
    if not omissions:
        return []
    return [
        f"For lack of room the charts {' and '.join(omissions)}. "
        "Every activity is in schedule.csv and schedule.xlsx."
    ]


def _tips(schedule: Schedule, ax: Axes) -> list[Tip]:
    """A tip for each line of the rendered line-of-balance chart."""
    stints = find_stints(schedule, units_per_block(schedule))
    to_figure = ax.transData - figure_of(ax).transFigure
    x, y = to_figure.transform(work_lines(stints).reshape(-1, 2)).T
    lines = np.column_stack([x, 1 - y]).reshape(-1, 4).round(4).tolist()
    return [
        Tip(x0, y0, x1, y1, "\n".join(_describe(schedule.project, stints, n)))
        for n, (x0, y0, x1, y1) in enumerate(lines)
    ]


def _describe(project: Project, stints: Stints, n: int) -> Iterator[str]:
    start, finish = float(stints.start[n]), float(stints.finish[n])
    first, last = project.unit_name(stints.first_unit[n]), project.unit_name(stints.last_unit[n])
    yield project.tasks[stints.task[n]].label
    yield f"Unit: {first}" if first == last else f"Units: {first} to {last}"
    if project.calendar:
        yield f"Dates: {period(project, start, finish)}"
    yield f"Working days: {days(start)} to {days(finish)}"
    yield f"Total float: {days(float(stints.total_float[n]))}"
    for what, length in (
        ("Idle days", stints.break_from[n] - stints.idle_from[n]),
        ("Break days", stints.work_from[n] - stints.break_from[n]),
    ):
        if (text := days(float(length))) != "0":
            yield f"{what}{' before' if first == last else ''}: {text}"
