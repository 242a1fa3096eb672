"""The tasks' names above a line-of-balance chart, each joined to the top of its line."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import ConnectionPatch
from matplotlib.transforms import offset_copy
from scipy.optimize import isotonic_regression

from rps.model.arrays import Floats
from rps.report.common import style
from rps.report.project.charts import frame

_LEADER_POINTS = 16
_UPRIGHT_LETTERS = 6
_WRAP_FROM, _MAX_LETTERS = 26, 90  # of a line of text
_ANGLE = 60
_SIN, _COS = math.sin(math.radians(_ANGLE)), math.cos(math.radians(_ANGLE))
PITCH = 1.25 * frame.LINE_HEIGHT
"""The points along the chart that a slanted line of text needs."""


class LineNames(NamedTuple):
    """Sizes are in points."""

    texts: dict[int, str]  # by task
    upright: bool
    pitch: float
    height: float
    overhang: float  # how far the last name may reach beyond the chart


def set_names(labels: Mapping[int, str], width: float) -> LineNames:
    """Upright if all are short, and else slanted, on as many lines as the width has room for."""
    texts = {task: style.plain(label, _MAX_LETTERS) for task, label in labels.items()}
    longest = max(map(frame.text_width, texts.values()), default=0.0)
    letters = max(map(len, labels.values()), default=0)
    if letters <= _UPRIGHT_LETTERS and (longest + 5) * len(labels) < width:
        return LineNames(texts, True, longest + 5, _LEADER_POINTS + frame.LINE_HEIGHT, 0.0)
    lines = int(np.clip(0.85 * width / (PITCH * len(labels)), 1, 3))
    wrapped = {
        task: frame.wrapped(label, lines, _WRAP_FROM, _MAX_LETTERS)
        for task, label in labels.items()
    }
    longest = max(frame.text_width(line) for name in wrapped.values() for line in name)
    pitch = PITCH * max(map(len, wrapped.values()))
    texts = {task: "\n".join(name) for task, name in wrapped.items()}
    return LineNames(texts, False, pitch, _LEADER_POINTS + longest * _SIN + 8, longest * _COS)


def name_lines(ax: Axes, names: LineNames, tops: Mapping[int, Floats], width: float) -> None:
    """`tops` has the highest point of each task. If the names cannot all fit, some are left out."""
    if not names.texts:
        return
    tasks = sorted(names.texts, key=lambda task: tops[task][0])
    tasks = tasks[:: -math.ceil(len(tasks) * names.pitch / width)][::-1]
    x, y = np.array([tops[task] for task in tasks]).T
    left, right = ax.get_xlim()
    spots = _spread(x, names.pitch / width * (right - left), left, right)

    top = ax.get_ylim()[1]
    colours = [style.task_colour(task) for task in tasks]
    ax.vlines(x, y, top, colors=colours, linewidth=0.5, alpha=0.45, zorder=0.6)
    # As tick labels, the names push a title up and out of their way.
    strip = ax.secondary_xaxis("top")
    strip.spines["top"].set_visible(False)
    strip.tick_params(length=0, pad=_LEADER_POINTS + 1, labelsize=style.FONT_SIZE)
    strip.set_ticks(spots, [names.texts[task] for task in tasks])
    for name, task in zip(strip.get_xticklabels(), tasks, strict=True):
        name.set_color(style.text_colour(task))
        if not names.upright:
            name.set(rotation=_ANGLE, ha="left", va="center", rotation_mode="anchor")
    if not names.upright:
        strip.tick_params(pad=_LEADER_POINTS + 3)
    raised = offset_copy(ax.transData, style.figure_of(ax), y=_LEADER_POINTS, units="points")
    for end, spot, colour in zip(x, spots, colours, strict=True):
        leader = ConnectionPatch((end, top), (spot, top), ax.transData, raised, color=colour)
        leader.set(in_layout=False, clip_on=False, linewidth=0.8)
        ax.add_artist(leader)


def _spread(wanted: Floats, gap: float, low: float, high: float) -> Floats:
    """The nearest ascending positions that are within the limits and at least `gap` apart."""
    steps = gap * np.arange(len(wanted))
    spots: Floats = np.clip(isotonic_regression(wanted - steps).x, low, high - steps[-1]) + steps
    return spots
