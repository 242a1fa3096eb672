"""The line-of-balance chart: each crew's way up through the units."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import ConnectionPatch
from matplotlib.transforms import offset_copy

from rps.model.arrays import Floats
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.stints import Stints, find_stints, units_per_block

_LEADER_POINTS = 10
_UPRIGHT_LETTERS = 3


def plot_line_of_balance(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """A line a task, with idle gaps, breaks, critical activities and the due date marked."""
    schedule = frame.schedule_of(schedule)
    project = schedule.project
    if ax is None:
        ax = style.new_axes(height=6.6 if project.units > 12 or len(project.tasks) > 12 else 5.0)
    stints = find_stints(schedule, units_per_block(schedule))
    work, tasks = work_lines(stints), stints.by_task()
    width = float(np.interp(len(work), [70, 400, 2_000, 20_000], [2.0, 1.3, 1.2, 0.5]))

    floor = work[:, 1]
    idle = np.column_stack([stints.idle_from, floor, stints.break_from, floor])
    breaks = np.column_stack([stints.break_from, floor, stints.work_from, floor])
    for label, lines, colour, weight, dashes, layer in (
        ("Critical", work[stints.critical], style.INK, width + 2.0, "-", 2),
        ("Idle", idle[stints.idle], style.IDLE_COLOUR, 0.7 * width, (0, (1.5, 1)), 5),
        ("Break", breaks[stints.on_break], style.BREAK_COLOUR, width + 1.5, "-", 4),
    ):
        if len(lines):
            (line,) = ax.plot(*_one_path(lines).T, label=label, color=colour, linewidth=weight)
            line.set(linestyle=dashes, solid_capstyle="butt", zorder=layer)
    ax.add_collection(
        LineCollection(
            [_one_path(work[entries]) for entries in tasks.values()],
            colors=[style.task_colour(task) for task in tasks],
            linewidths=width,
            zorder=3,
        )
    )

    frame.schedule_axis(ax, schedule)
    ax.set_ylim(0.5 - 0.012 * project.units, project.units + 0.5)
    ax.set_ylabel("Unit")
    frame.name_rows(ax, project.units, project.unit_name, at_most=30 if project.unit_names else 15)
    if project.units <= 60:
        edges = np.arange(project.units + 1) + 0.5
        across = ax.get_yaxis_transform()
        ax.hlines(edges, 0, 1, transform=across, color="#EDEDED", linewidth=0.6, zorder=0)
    _name_lines(ax, schedule, {task: work[entries][-1, 2:] for task, entries in tasks.items()})
    frame.add_legend(ax, frame.blocks_note(schedule))
    return ax


def work_lines(stints: Stints) -> Floats:
    """A row of x0, y0, x1, y1 for each stint. Unit j is the band around y = j."""
    return np.column_stack(
        [stints.work_from, stints.first_unit - 0.5, stints.finish, stints.last_unit + 0.5]
    )


def _one_path(lines: Floats) -> Floats:
    """Lines as one path broken by NaN, which draws far faster than a path each."""
    return np.column_stack([lines, np.full((len(lines), 2), np.nan)]).reshape(-1, 2)


def _name_lines(ax: Axes, schedule: Schedule, ends: dict[int, Floats]) -> None:
    """Name the tasks above the chart, each joined to the end of its line."""
    if not ends:
        return
    names = {task: style.plain(schedule.project.tasks[task].label, 22) for task in ends}
    letters = max(map(len, names.values()))
    width = frame.size_in_points(ax)[0]
    pitch = 0.7 * style.FONT_SIZE * (letters + 0.5)
    upright = letters <= _UPRIGHT_LETTERS and pitch * len(ends) < width
    pitch = pitch if upright else 1.3 * frame.LINE_HEIGHT

    tasks = sorted(ends, key=lambda task: ends[task][0])
    tasks = tasks[:: -math.ceil(len(tasks) * pitch / width)][::-1]
    x, y = np.array([ends[task] for task in tasks]).T
    left, right = ax.get_xlim()
    spots = _spread(x, pitch / width * (right - left), left, right)

    top = ax.get_ylim()[1]
    colours = [style.task_colour(task) for task in tasks]
    ax.vlines(x, y, top, colors=colours, linewidth=0.5, linestyle=":")
    # As tick labels, the names push a title up and out of their way.
    strip = ax.secondary_xaxis("top")
    strip.spines["top"].set_visible(False)
    strip.tick_params(length=0, pad=_LEADER_POINTS + 1, labelsize=style.FONT_SIZE)
    strip.set_ticks(spots, [names[task] for task in tasks])
    if not upright:
        for name in strip.get_xticklabels():
            name.set(rotation=55, horizontalalignment="left", rotation_mode="anchor")
    raised = offset_copy(ax.transData, style.figure_of(ax), y=_LEADER_POINTS, units="points")
    for end, spot, colour in zip(x, spots, colours, strict=True):
        leader = ConnectionPatch((end, top), (spot, top), ax.transData, raised, color=colour)
        leader.set(in_layout=False, clip_on=False)
        ax.add_artist(leader)


def _spread(wanted: Floats, gap: float, low: float, high: float) -> Floats:
    """Ascending positions near the wanted ones, within the limits and at least `gap` apart."""
    steps = gap * np.arange(len(wanted))
    packed = wanted - steps
    pushed_right = np.maximum.accumulate(packed)
    pushed_left = np.minimum.accumulate(packed[::-1])[::-1]
    spots: Floats = np.clip((pushed_right + pushed_left) / 2, low, high - steps[-1]) + steps
    return spots
