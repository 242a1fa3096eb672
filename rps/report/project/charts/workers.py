"""The chart of the workers on site."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rps.engine.crew_time import activity_options
from rps.model.arguments import checked
from rps.model.arrays import Floats
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE
from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.scene import Scene
from rps.report.project.charts.stints import find_stints

_MAX_STEPS = 2_000


@checked
def plot_workers(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """Draw the workers of all crews who are at work, in transfer and idle, day by day.

    A crew that is there for part of a day counts in proportion, and one on a break not at all.

    Args:
        schedule: A schedule, or a result that holds one.
        ax: The axes to draw on. By default a new figure is made, without pyplot.

    Returns:
        The axes. Save the chart with `.figure.savefig(path)`.

    Raises:
        RpsError: If `schedule` is neither a schedule nor a result.
    """
    schedule = Scene(schedule).schedule
    if ax is None:
        ax = style.new_axes(height=3.6)
    days = max(1, math.ceil(schedule.duration - TOLERANCE))
    step = math.ceil(days / _MAX_STEPS)
    edges = np.append(np.arange(0.0, days, step), days)

    stints = find_stints(schedule, 1)
    chosen = zip(schedule.project.tasks, activity_options(schedule), strict=True)
    sizes = [np.take([crew.size for crew in task.crews], options - 1) for task, options in chosen]
    size = np.array(sizes, float)[stints.task, stints.first_unit - 1]
    on_site = _mean_workers(stints.work_from, stints.finish, size, edges)
    ax.stairs(on_site, edges, fill=True, color=style.WORK_COLOUR, label="Working")
    for label, colour, arrive, leave in (
        ("Transfer", style.TRANSFER_COLOUR, stints.transfer_from, stints.idle_from),
        ("Idle", style.IDLE_COLOUR, stints.idle_from, stints.break_from),
    ):
        if (leave - arrive > TOLERANCE).any():
            below, on_site = on_site, on_site + _mean_workers(arrive, leave, size, edges)
            ax.stairs(on_site, edges, baseline=below, fill=True, color=colour, label=label)
    frame.schedule_axis(ax, schedule)
    ax.set_ylim(0, 1.08 * max(1.0, on_site.max()))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=frame.TICK_STEPS, integer=True))
    ax.set_ylabel("Workers on site" if step == 1 else f"Workers on site, mean of {step:,} days")
    frame.add_legend(ax)
    return ax


def _mean_workers(arrive: Floats, leave: Floats, size: Floats, edges: Floats) -> Floats:
    """The mean head count between each two edges, from the worker-days spent by each edge."""
    times = np.concatenate([[0.0], arrive, leave])
    order = np.argsort(times, kind="stable")
    present = np.cumsum(np.concatenate([[0.0], size, -size])[order])
    spent = np.append(0.0, np.cumsum(present[:-1] * np.diff(times[order])))
    means: Floats = np.diff(np.interp(edges, times[order], spent)) / np.diff(edges)
    return means
