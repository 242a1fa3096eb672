"""Charts across problems: the critical difference of mean ranks, and the performance profile."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator, PercentFormatter

from rps.model.arrays import Floats
from rps.model.method import Method
from rps.report.common import style
from rps.report.common.method_colours import method_colour
from rps.report.sweep.charts import method_legend, small_axes, stroke, wrapped
from rps.report.sweep.rank_statistics import Friedman

# In inches.
_RANK_AXIS = 3.2
_LETTER = 0.068
_TEXT_LINE = 0.14
_BAR_ROW = 0.09
_ABOVE_AXIS = 0.75


def plot_critical_difference(searches: Sequence[Method], test: Friedman) -> Axes:
    """Demšar's diagram: the mean ranks on a line, and a bar under those not shown to differ."""
    count, cliques = len(searches), test.cliques()
    labels = [
        wrapped(f"{s.label} ({r:.2f})", 30) for s, r in zip(searches, test.mean_ranks, strict=True)
    ]
    side = 0.3 + _LETTER * max(len(line) for label in labels for line in label.split("\n"))
    row = 0.08 + _TEXT_LINE * max(label.count("\n") + 1 for label in labels)
    bars, left = 0.1 + _BAR_ROW * len(cliques), math.ceil(count / 2)
    depth = bars + row * left + 0.1
    width, height = _RANK_AXIS + 2 * side, depth + _ABOVE_AXIS
    ax = style.new_axes(width, height)
    style.figure_of(ax).set_layout_engine(None)
    ax.set_position((side / width, 0, _RANK_AXIS / width, depth / height))
    ax.set(xlim=(1, count), ylim=(depth, 0), yticks=[])
    ax.grid(False)
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    ax.xaxis.tick_top()
    ax.set_xticks(np.unique(np.linspace(1, count, min(count, 12)).round()))
    ax.xaxis.set_label_position("top")
    ax.set_xlabel("Mean rank (1 is cheapest)")

    margin = 0.12 * (count - 1) / _RANK_AXIS
    for place, search in enumerate(test.order):
        on_left, rank = place < left, test.mean_ranks[search]
        x = 1 - margin if on_left else count + margin
        y = bars + row * (0.5 + (place if on_left else count - 1 - place))
        colour = method_colour(searches[search])
        ax.plot([rank, rank, x], [0, y, y], color=colour, linewidth=1.2, clip_on=False)
        x += margin * (-0.4 if on_left else 0.4)
        alignment = "right" if on_left else "left"
        ax.text(x, y, labels[search], ha=alignment, va="center", fontsize=style.FONT_SIZE)
    for number, clique in enumerate(cliques, 1):
        ends = test.mean_ranks[[clique[0], clique[-1]]] + [-margin / 3, margin / 3]
        ax.plot(ends, [_BAR_ROW * number] * 2, color=style.INK, linewidth=3, clip_on=False)
    _ruler(ax, test.critical_difference, count)
    return ax


def _ruler(ax: Axes, length: float, count: int) -> None:
    fits = length <= count - 1
    if fits:
        ax.plot([1, 1 + length], [-0.5] * 2, "|-", color=style.INK, linewidth=1, clip_on=False)
    text = f"Critical difference {length:.2f}" if fits else "Too few problems for any to differ"
    ax.text(1, -0.58, text, fontsize=style.FONT_SIZE)


def plot_performance_profile(searches: Sequence[Method], ratios: Floats) -> Axes:
    """Dolan and Moré's profile. An infinite ratio is never reached, so its line ends below 100%."""
    ax = small_axes(3.3, 4.8)
    end = max(1.1, ratios[np.isfinite(ratios)].max(initial=1.0) ** 1.08)
    for search, own in zip(searches, ratios.T, strict=True):
        factors, shares = profile(own, end)
        ends = [0, len(factors) - 1]
        ax.step(factors, shares, where="post", markevery=ends, clip_on=False, **stroke(search))
    ax.set_xscale("log")
    ax.set(xlim=(1, end), ylim=(0, 1.02))
    if end < 4:
        ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(1, end)
    elif end < 300:
        ticks = [1, 2, 3, 5, 10, 20, 50, 100, 200]
    else:
        powers = math.ceil(math.log10(end))
        ticks = [10.0**power for power in range(0, powers, math.ceil(powers / 5))]
    ax.set_xticks([tick for tick in ticks if 1 <= tick <= end])
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(lambda factor, _: f"{factor:,.7g}")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set_xlabel("Factor of the cheapest search's mean cost (log scale)")
    ax.set_ylabel("Problems within that factor")
    method_legend(ax)
    return ax


def profile(ratios: Floats, end: float) -> tuple[Floats, Floats]:
    """Factors from 1 to `end`, and the share of the ratios that are at most each."""
    factors = np.unique([1.0, *ratios[ratios < end], end])
    return factors, np.searchsorted(np.sort(ratios), factors, side="right") / len(ratios)
