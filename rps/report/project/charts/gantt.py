"""The Gantt chart: a row a task and a bar a unit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from rps.model.arrays import Floats
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.stints import Stints, find_stints, units_per_block

_MAX_BAR_NAMES = 400


def plot_gantt(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """Bars in alternating shades, with idle gaps, breaks, critical ones and the due date marked."""
    schedule = frame.schedule_of(schedule)
    project = schedule.project
    rows = len(project.tasks)
    if ax is None:
        ax = style.new_axes(height=float(np.interp(rows, [1, 7, 30, 60], [2.0, 3.6, 6.6, 11.0])))
    stints = find_stints(schedule, units_per_block(schedule))
    row = stints.task + 1.0

    work = _boxes(stints.work_from, stints.finish, row - 0.32, row + 0.26)
    paths, colours = [], []
    for task, entries in stints.by_task().items():
        for parity, strength in enumerate((0.75, 0.45)):
            paths.append(Path.make_compound_path_from_polys(work[entries][parity::2]))
            colours.append(1 - strength * (1 - np.array(to_rgb(style.task_colour(task)))))
    ax.add_collection(PathCollection(paths, facecolors=colours, linewidths=0), autolim=False)

    critical = _boxes(stints.work_from, stints.finish, row + 0.26, row + 0.38)
    idle = _boxes(stints.idle_from, stints.break_from, row - 0.09, row + 0.03)
    breaks = _boxes(stints.break_from, stints.work_from, row - 0.19, row + 0.13)
    for label, boxes, colour in (
        ("Critical (underlined)", critical[stints.critical], style.INK),
        ("Idle", idle[stints.idle], style.IDLE_COLOUR),
        ("Break", breaks[stints.on_break], style.BREAK_COLOUR),
    ):
        if len(boxes):
            path = Path.make_compound_path_from_polys(boxes)
            ax.add_artist(PathPatch(path, label=label, facecolor=colour, linewidth=0))

    frame.schedule_axis(ax, schedule)
    ax.set_ylim(rows + 0.6, 0.4)
    ax.set_ylabel("Task")
    frame.name_rows(ax, rows, lambda number: project.tasks[number - 1].label)
    if len(stints.task) <= _MAX_BAR_NAMES:
        _name_bars(ax, schedule, stints)
    frame.add_legend(ax, frame.blocks_note(schedule))
    return ax


def _boxes(left: Floats, right: Floats, top: Floats, bottom: Floats) -> Floats:
    return np.column_stack([left, top, right, top, right, bottom, left, bottom]).reshape(-1, 4, 2)


def _name_bars(ax: Axes, schedule: Schedule, stints: Stints) -> None:
    """Write each unit's name in its bar, where it fits."""
    size = style.FONT_SIZE - 1
    width, height = frame.size_in_points(ax)
    if height / len(schedule.project.tasks) < 1.5 * size:
        return
    letters_per_day = width / ax.get_xlim()[1] / (0.7 * size)
    for task, unit, last, start, finish in zip(
        stints.task, stints.first_unit, stints.last_unit, stints.start, stints.finish, strict=True
    ):
        name = schedule.project.unit_name(unit)
        if unit == last and len(name) <= (finish - start) * letters_per_day:
            middle = ((start + finish) / 2, task + 0.99)
            ax.text(
                *middle, style.plain(name), size=size, ha="center", va="center", in_layout=False
            )
