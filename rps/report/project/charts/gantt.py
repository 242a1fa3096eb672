"""The Gantt chart: a row a task, a lane in it for each crew, and a bar a unit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from rps.model.arguments import checked
from rps.model.arrays import Floats
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.marks import CHAIN_LABEL, mark_milestones
from rps.report.project.charts.scene import Scene

_MAX_BAR_NAMES = 400
_MAX_LETTERS = 54  # of a line of text
_MAX_INCHES = 22.0
_TWO_LINES = 2.1 * frame.LINE_HEIGHT
_CREW_LANE, _MAX_ROW = 0.7, 8.0  # in rows of a task with one crew


@checked
def plot_gantt(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """Draw a row for each task, with a lane for each of its crews and a bar for each unit.

    Idle days, transfers, breaks, milestones, critical activities and the chain that sets the
    duration are marked.

    Args:
        schedule: A schedule, or a result that holds one.
        ax: The axes to draw on. By default a new figure is sized to fit, without pyplot.

    Returns:
        The axes. Save the chart with `.figure.savefig(path)`.

    Raises:
        RpsError: If `schedule` is neither a schedule nor a result.

    Example:
        >>> import rps
        >>> walls = rps.Task("WALL", [rps.Crew(size=4, days=6, count=2)])
        >>> ax = rps.plot_gantt(rps.schedule(rps.Project([walls], units=6)))
        >>> ax.get_yticklabels()[0].get_text()
        'WALL (2 crews)'
    """
    return draw_gantt(Scene(schedule), ax)


def draw_gantt(scene: Scene, ax: Axes | None = None) -> Axes:
    schedule, stints = scene.schedule, scene.stints
    crews = np.array([max(1, len(routes)) for routes in schedule.routes])
    heights = np.clip(_CREW_LANE * crews, 1.0, _MAX_ROW)
    tops = 0.5 + heights.cumsum() - heights
    rows = float(heights.sum())
    labels = [_row_name(task.label, n) for task, n in zip(scene.project.tasks, crews, strict=True)]
    if ax is None:
        inches = float(np.interp(rows, [1, 7, 30, 130], [2.2, 3.6, 6.6, _MAX_INCHES]))
        if max(map(len, labels)) > _MAX_LETTERS:
            inches = min(max(inches, (rows * (_TWO_LINES + 1) + 85) / 72), _MAX_INCHES)
        ax = style.new_axes(height=inches)
        row_points = (72 * inches - 85) / rows
    else:
        row_points = frame.size_in_points(ax)[1] / rows
    lane = (heights / crews)[stints.task]
    middle = tops[stints.task] + lane * (stints.route + 0.5)

    def boxes(left: Floats, right: Floats, above: float, below: float) -> Floats:
        top, bottom = middle + above * lane, middle + below * lane
        corners = [left, top, right, top, right, bottom, left, bottom]
        return np.column_stack(corners).reshape(-1, 4, 2)

    work = boxes(stints.work_from, stints.finish, -0.3, 0.26)
    paths, colours = [], []
    for task, entries in stints.by_task().items():
        for parity, strength in enumerate((0.6, 0.35)):
            paths.append(Path.make_compound_path_from_polys(work[entries][parity::2]))
            colours.append(1 - strength * (1 - np.array(to_rgb(style.task_colour(task)))))
    ax.add_collection(PathCollection(paths, facecolors=colours, lw=0, zorder=2), autolim=False)

    chain = boxes(stints.work_from, stints.finish, -0.5, 0.5)
    critical = boxes(stints.work_from, stints.finish, 0.26, 0.36)
    idle = boxes(stints.idle_from, stints.break_from, -0.08, 0.04)
    transfers = boxes(stints.transfer_from, stints.idle_from, -0.13, 0.09)
    breaks = boxes(stints.break_from, stints.work_from, -0.19, 0.15)
    for label, chosen, colour in (
        (CHAIN_LABEL, chain[scene.on_chain], style.CHAIN_COLOUR),
        ("Critical (underlined)", critical[stints.critical], style.INK),
        ("Idle", idle[stints.idle], style.IDLE_COLOUR),
        ("Transfer", transfers[stints.in_transfer], style.TRANSFER_COLOUR),
        ("Break", breaks[stints.on_break], style.BREAK_COLOUR),
    ):
        if len(chosen):
            path = Path.make_compound_path_from_polys(chosen)
            ax.add_artist(PathPatch(path, label=label, facecolor=colour, linewidth=0))

    frame.schedule_axis(ax, schedule, scene.milestones)
    ax.set_ylim(rows + 0.6, 0.4)
    ax.set_ylabel("Task")
    centres = tops + heights / 2
    room = len(crews) * row_points / frame.LINE_HEIGHT
    named = [number - 1 for number in frame.every_few(len(crews), room)]
    names, lines = [labels[i] for i in named], 2 if row_points >= _TWO_LINES else 1
    frame.name_rows(ax, centres[named].tolist(), names, _MAX_LETTERS, lines)
    if row_points >= 5:
        across = ax.get_yaxis_transform()
        ax.hlines(tops[1:], 0, 1, transform=across, color="#EDEDED", linewidth=0.6, zorder=0)
    above = middle - 0.36 * lane
    found = [(m.task, stints.index[m.task, m.unit - 1]) for m in scene.milestones]
    mark_milestones(ax, scene.milestones, [centres[i] if n < 0 else above[n] for i, n in found])
    if len(stints.task) <= _MAX_BAR_NAMES:
        _name_bars(ax, scene, middle, lane * row_points, frame.widest(names, _MAX_LETTERS))
    frame.add_legend(ax, frame.blocks_note(schedule))
    return ax


def _row_name(label: str, crews: int) -> str:
    return f"{label} ({crews} crews)" if crews > 1 else label


def _name_bars(ax: Axes, scene: Scene, middle: Floats, points: Floats, margin: float) -> None:
    """Write each unit's name in its bar, where it fits beside row names `margin` points wide."""
    size, stints = style.FONT_SIZE - 1.5, scene.stints
    width = min(frame.size_in_points(ax)[0], 72 * style.figure_of(ax).get_figwidth() - margin - 30)
    room = (stints.finish - stints.start) * width / ax.get_xlim()[1]
    for n in np.flatnonzero((stints.first_unit == stints.last_unit) & (points > 1.5 * size)):
        name = style.plain(scene.project.unit_name(int(stints.first_unit[n])))
        if frame.text_width(name, size) + 1 <= room[n]:
            x = (stints.start[n] + stints.finish[n]) / 2
            ax.text(x, middle[n], name, size=size, ha="center", va="center", in_layout=False)
