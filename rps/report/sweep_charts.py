"""Charts that compare methods: cost against units, convergence, and the spread over seeds."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from rps.model.errors import RpsError
from rps.model.result import METHOD_LABELS
from rps.model.sweep import Run, Series
from rps.model.task import Floats
from rps.report import style
from rps.report.charts.frame import TICK_STEPS, add_legend
from rps.report.numbers import amount

CURVE_RUNS = 1_000
"""The most runs of a series that go into its convergence curve."""
_CURVE_POINTS = 120
_DOT_PLACES = 200
_SMALL = (3.35, 2.9)
# Lines often coincide, and print may be grey, so a method also has its own mark and dashes.
_STROKES: dict[str, dict[str, Any]] = {
    "cpma": {"marker": "s", "linestyle": (0, (4, 1, 1, 1))},
    "gsa": {"marker": "D", "linestyle": (0, (4, 2))},
    "gara1": {"marker": "^", "linestyle": (0, (2, 1))},
    "gara2": {"marker": "o", "linestyle": "-"},
    "exact": {"marker": "+", "linestyle": ":"},
}


def plot_cost_against_units(frame: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Each method's best cost at each size, from the rows of results.csv for one deadline."""
    if frame.empty:
        raise RpsError("a chart of cost against units needs at least one run")
    for column in ("network", "deadline"):
        if column in frame and frame[column].nunique() > 1:
            raise RpsError(f"a chart of cost against units takes the runs of one {column}")
    if ax is None:
        ax = style.new_axes(6.0, 4.0)
    for method, label in METHOD_LABELS.items():
        best = frame[frame["method"] == method].groupby("units")["cost"].min()
        if len(best):
            look = _STROKES[method] | {"color": style.METHOD_COLOURS[method], "mfc": "none"}
            ax.plot(best.index, best.to_numpy(), label=label, linewidth=1.2, **look)
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=TICK_STEPS, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda units, _: amount(units))
    ax.set_xlabel("Units")
    _cost_axis(ax.yaxis, "Best cost", 5)
    add_legend(ax)
    return ax


def plot_convergence(cell: Sequence[Series]) -> Axes:
    """For the series of one cell, which all have runs: the median and the middle half."""
    ax = style.new_axes(*_SMALL)
    for series in cell:
        evaluations, (low, median, high) = convergence(series.runs[:CURVE_RUNS])
        colour = style.METHOD_COLOURS[series.method]
        ax.fill_between(evaluations, low, high, step="post", color=colour, alpha=0.2, linewidth=0)
        look = _STROKES[series.method] | {"color": colour, "mfc": "none", "markevery": [-1]}
        ax.step(evaluations, median, where="post", label=METHOD_LABELS[series.method], **look)
    if (optimum := cell[0].optimum) is not None:
        ax.axhline(optimum, **_optimum_look(cell[0]))
    ax.set_xscale("log")
    first, last = ax.get_xlim()
    ticks = LogLocator(numticks=5) if last > 20 * first else MaxNLocator(3, integer=True)
    ax.xaxis.set_major_locator(ticks)
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(lambda count, _: amount(count))
    ax.set_xlabel("Evaluations (log scale)")
    _cost_axis(ax.yaxis, "Best cost so far", 4)
    add_legend(ax)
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
    """A row for each series of one problem, which all have runs, with a dot at each final cost."""
    names = ["\n".join(style.plain(line, 45) for line in textwrap.wrap(name, 44)) for name in named]
    lines = max(name.count("\n") for name in names) + 1
    width = _SMALL[0] if max(map(len, names)) < 12 else 2 * _SMALL[0]
    ax = style.new_axes(width, 1.3 + len(named) * (0.12 + 0.13 * lines))
    rows = np.arange(len(named))
    colours = np.array([style.METHOD_COLOURS[series.method] for series in named.values()])
    costs = [np.array([run.cost for run in series.runs]) for series in named.values()]
    least, low, median, high, most = np.transpose(
        [np.percentile(values, [0, 25, 50, 75, 100]) for values in costs]
    )
    ax.hlines(rows, least, most, list(colours), linewidth=0.8)
    ax.hlines(rows, low, high, list(colours), linewidth=13, alpha=0.25)
    row, place, share = np.hstack([_dots(row, values) for row, values in enumerate(costs)])
    ax.scatter(place, row, 6 + 80 * share, colours[row.astype(int)], linewidths=0, zorder=3)
    ax.plot(median, rows, "|", color=style.INK, markersize=13, label="Median", zorder=4)
    first = next(iter(named.values()))
    if first.optimum is not None:
        ax.axvline(first.optimum, **_optimum_look(first))
    ax.set_yticks(rows, names)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_ylabel("Method" if len(set(colours)) == len(rows) else "Settings")
    ax.margins(x=0.08)
    _cost_axis(ax.xaxis, "Final cost", 3)
    add_legend(ax)
    return ax


def _dots(row: int, costs: Floats) -> Floats:
    """The row, cost and share of runs of each dot. Costs too close to tell apart share a dot."""
    counts, edges = np.histogram(costs - costs.min(), _DOT_PLACES, (0, max(np.ptp(costs), 1e-3)))
    totals, _ = np.histogram(costs - costs.min(), edges, weights=costs)
    held = counts[counts > 0]
    return np.array([np.full(len(held), row), totals[counts > 0] / held, held / len(costs)])


def _optimum_look(series: Series) -> dict[str, Any]:
    label = "Optimum" if series.proved else "Lower bound"
    return {"label": label, "color": style.METHOD_COLOURS["exact"], "ls": ":", "linewidth": 1}


def _cost_axis(axis: Axis, label: str, intervals: int) -> None:
    # With one tick allowed, costs that are all 0 get no negative ticks.
    axis.set_major_locator(
        MaxNLocator(intervals, steps=[1, 2, 2.5, 5, 10], min_n_ticks=1, integer=True)
    )
    axis.set_major_formatter(lambda cost, _: amount(cost))
    axis.set_label_text(label)
