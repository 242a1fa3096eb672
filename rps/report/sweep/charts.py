"""Charts that compare methods: cost against units, convergence, and the spread over seeds."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, LogLocator, MaxNLocator, NullLocator

from rps.model.arrays import Floats
from rps.model.errors import RpsError
from rps.model.method import Method
from rps.model.sweep import Run, Series
from rps.report.common import style
from rps.report.common.method_colours import OPTIMUM_COLOUR, method_colour
from rps.report.common.numbers import amount
from rps.report.project.charts.frame import TICK_STEPS, add_legend

CURVE_RUNS = 1_000
"""The most runs of a series that go into its convergence curve."""
SMALL_WIDTH = 3.35
"""In inches: three charts fit across a page."""
_CURVE_POINTS = 120
_LEGEND_ROW = 0.17  # inches
# Lines often coincide, and print may be grey, so a method also has its own mark and dashes.
# The lengths share no factor with the palette's, so that pairs do not repeat with the colours.
_MARKS = "sD^o<>p*vx"
_DASHES = ((0, (4, 1, 1, 1)), (0, (4, 2)), (0, (2, 1)), "-", (0, (6, 1, 1, 1, 1, 1)))


def plot_cost_against_units(frame: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Each method's best cost at each size, from the runs of one deadline.

    The columns are `method`, which holds a `Method`, `units` and `cost`.
    """
    if frame.empty:
        raise RpsError("a chart of cost against units needs at least one run")
    for column in ("network", "deadline"):
        if column in frame and frame[column].nunique() > 1:
            raise RpsError(f"a chart of cost against units takes the runs of one {column}")
    if ax is None:
        ax = style.new_axes(6.0, 4.0)
    for method in sorted(frame["method"].unique(), key=lambda method: method.rank):
        best = frame[frame["method"] == method].groupby("units")["cost"].min()
        ax.plot(best.index, best.to_numpy(), linewidth=1.2, **stroke(method))
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=TICK_STEPS, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda units, _: amount(units))
    ax.set_xlabel("Units")
    _cost_axis(ax, "Best cost")
    method_legend(ax)
    return ax


def plot_convergence(cell: Sequence[Series]) -> Axes:
    """For the series of one cell, which all have runs: the median and the middle half."""
    ax = small_axes(2.9)
    for series in cell:
        evaluations, (low, median, high) = convergence(series.runs[:CURVE_RUNS])
        colour = method_colour(series.method)
        ax.fill_between(evaluations, low, high, step="post", color=colour, alpha=0.2, linewidth=0)
        ax.step(evaluations, median, where="post", markevery=[-1], **stroke(series.method))
    if (optimum := cell[0].optimum) is not None:
        label = "Optimum" if cell[0].proved else "Lower bound"
        ax.axhline(optimum, label=label, color=OPTIMUM_COLOUR, ls=":", linewidth=1)
    ax.set_xscale("log")
    first, last = ax.get_xlim()
    if last > 100 * first:
        ax.xaxis.set_major_locator(LogLocator(numticks=5))
    else:  # too short for two powers of ten
        ticks = [round(float(f"{count:.2g}")) for count in np.geomspace(first, last, 7)[1::2]]
        ax.xaxis.set_major_locator(FixedLocator(ticks))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(lambda count, _: amount(count))
    ax.set_xlabel("Evaluations (log scale)")
    _cost_axis(ax, "Best cost so far")
    method_legend(ax)
    return ax


def convergence(runs: Sequence[Run]) -> tuple[Floats, Floats]:
    """Numbers of evaluations, and the three quartiles of the best cost after each.

    A run that has stopped keeps its last cost.
    """
    histories = [np.array(run.history or [run.found]) for run in runs]
    steps = np.concatenate([history[:, 1] for history in histories])
    first = max(1, *(history[0, 1] for history in histories))
    last = max(first, *(run.evaluations for run in runs))
    evaluations = np.unique([first, *steps[steps > first], last])
    if len(evaluations) > _CURVE_POINTS:
        evaluations = np.unique(np.geomspace(first, last, _CURVE_POINTS).round())
    costs = [h[np.searchsorted(h[:, 1], evaluations, side="right") - 1, 3] for h in histories]
    return evaluations, np.percentile(costs, [25, 50, 75], axis=0)


def plot_spread(named: Mapping[str, Series]) -> Axes:
    """A row for each series of one problem, which all have runs, with a dot at each final cost.

    Methods differ by far more than seeds, so the axis is the logarithm of the excess cost.
    """
    names = [wrapped(name, 45) for name in named]
    lines = max(name.count("\n") for name in names) + 1
    width = SMALL_WIDTH if max(map(len, names)) < 12 else 2 * SMALL_WIDTH
    ax = small_axes(1.2 + len(named) * (0.12 + 0.13 * lines), width)
    base, base_name = _baseline(list(named.values()))
    excess = [np.array([max(0, round(r.cost - base, 2)) for r in s.runs]) for s in named.values()]
    _excess_axis(ax, np.concatenate(excess))
    ax.set_xlabel(f"Cost above the {base_name} (log scale)")

    rows = np.arange(len(named))
    colours = np.array([method_colour(series.method) for series in named.values()])
    least, low, median, high, most = np.transpose(
        [np.percentile(values, [0, 25, 50, 75, 100]) for values in excess]
    )
    ax.hlines(rows, least, most, list(colours), linewidth=0.8)
    ax.hlines(rows, low, high, list(colours), linewidth=13, alpha=0.25)
    row, place, share = np.hstack([_dots(row, values) for row, values in enumerate(excess)])
    ax.scatter(place, row, 6 + 80 * share, colours[row.astype(int)], linewidths=0, zorder=3)
    ax.plot(median, rows, "|", color=style.INK, markersize=13, zorder=4)
    ax.set_yticks(rows, names)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_ylabel("Method" if len({s.method for s in named.values()}) == len(rows) else "Settings")
    return ax


def small_axes(height: float, width: float = SMALL_WIDTH) -> Axes:
    """Laid out in one pass rather than two, since a report has dozens."""
    ax = style.new_axes(width, height)
    style.figure_of(ax).set_layout_engine("tight", pad=0.4)
    return ax


def wrapped(text: str, width: int) -> str:
    return "\n".join(style.plain(line, len(line)) for line in textwrap.wrap(text, width))


def method_legend(ax: Axes) -> None:
    """Long or many labels get fewer columns and a taller figure, so the plot keeps its size."""
    labels = [label.split("\n") for label in ax.get_legend_handles_labels()[1]]
    longest = max(len(line) for lines in labels for line in lines)
    columns = 3 if longest < 12 else 2 if longest < 15 else 1
    rows = math.ceil(sum(map(len, labels)) / columns)
    figure = style.figure_of(ax)
    figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * max(0, rows - 2))
    add_legend(ax, columns=columns)


def _baseline(series: Sequence[Series]) -> tuple[float, str]:
    if proved := [one.optimum for one in series if one.proved and one.optimum is not None]:
        return proved[0], "optimum"
    return min(run.cost for one in series for run in one.runs), "best run"


def _excess_axis(ax: Axes, excess: Floats) -> None:
    """From 0 over the powers of ten that the costs span, with at most three of them named."""
    powers = np.log10(excess[excess > 0]) if excess.any() else np.zeros(1)
    low, high = math.floor(powers.min()), math.ceil(powers.max())
    step = max(1, math.ceil((high - low) / 2))
    ticks = [10.0**power for power in range(high, low - step, -step)]
    ax.set_xscale("symlog", linthresh=ticks[-1], linscale=0.7 * step)
    ax.set_xlim(-0.25 * ticks[-1], ticks[0] * 1.6**step)
    ax.set_xticks([0, *reversed(ticks)])
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(lambda cost, _: f"{cost:,.7g}")


def _dots(row: int, excess: Floats) -> Floats:
    """The row, place and share of runs of each dot. Costs alike to two digits share a dot."""
    places, counts = np.unique([float(f"{cost:.2g}") for cost in excess], return_counts=True)
    return np.array([np.full(len(places), row), places, counts / len(excess)])


def stroke(method: Method) -> dict[str, Any]:
    look = method.look or 0
    marker, dashes = _MARKS[look % len(_MARKS)], _DASHES[look % len(_DASHES)]
    if method.proves:
        marker, dashes = "+", ":"
    colour, label = method_colour(method), wrapped(method.label, 30)
    # Matplotlib leaves out of the legend a label that starts with an underscore.
    label = " " * label.startswith("_") + label
    return {"label": label, "color": colour, "marker": marker, "mfc": "none", "ls": dashes}


def _cost_axis(ax: Axes, label: str) -> None:
    """Whole ticks from 0 up, also where every cost is the same."""
    low, high = ax.get_ylim()
    if high - low < 2:
        ax.set_ylim(max(-0.1, low - 1), high + 1)
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10], integer=True))
    ax.yaxis.set_major_formatter(lambda cost, _: amount(cost))
    ax.set_ylabel(label)
