"""The chart of the workers on site."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rps.model.arrays import Floats
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE
from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.stints import find_stints

_MAX_STEPS = 2_000


def plot_workers(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """Working and idle workers, as the mean over each day. A crew on a break is off site."""
    schedule = frame.schedule_of(schedule)
    if ax is None:
        ax = style.new_axes(height=3.6)
    days = max(1, math.ceil(schedule.duration - TOLERANCE))
    step = math.ceil(days / _MAX_STEPS)
    edges = np.append(np.arange(0.0, days, step), days)

    stints = find_stints(schedule, 1)
    chosen = zip(schedule.project.tasks, schedule.crews, strict=True)
    size = np.array([task.crews[option - 1].size for task, option in chosen], float)[stints.task]
    working = _mean_workers(stints.work_from, stints.finish, size, edges)
    on_site = working + _mean_workers(stints.idle_from, stints.break_from, size, edges)

    ax.stairs(working, edges, fill=True, color=style.WORK_COLOUR, label="Working")
    if stints.idle.any():
        ax.stairs(
            on_site, edges, baseline=working, fill=True, color=style.IDLE_COLOUR, label="Idle"
        )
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
