"""The marks that the line of balance and the Gantt chart share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from rps.analysis.milestones import Milestone
from rps.model.arrays import Floats
from rps.report.common import style
from rps.report.common.numbers import days

CHAIN_LABEL = "Sets the duration"
_MAX_LATE_NOTES = 20


def one_path(lines: Floats) -> Floats:
    """Rows of x0, y0, x1, y1 as one path broken by NaN, which draws far faster than a path each."""
    return np.column_stack([lines, np.full((len(lines), 2), np.nan)]).reshape(-1, 2)


def mark_milestones(ax: Axes, milestones: Sequence[Milestone], heights: Sequence[float]) -> None:
    """A diamond on the day reached, tied to a tick on the day due. The time axis must be set."""
    finish, y = np.array([m.finish for m in milestones]), np.array(heights, float)
    due = np.array([np.nan if m.due is None else m.due for m in milestones])
    missed = np.array([m.days_late > 0 for m in milestones], bool)
    size = 6.5 if len(milestones) <= 100 else 3.0
    for label, chosen, shape, colour in (
        ("Milestone", np.isnan(due), "D", style.INK),
        ("Milestone met", ~np.isnan(due) & ~missed, "D", style.MET_COLOUR),
        ("Milestone missed", missed, "X", style.MISSED_COLOUR),
    ):
        if chosen.any():
            ties = one_path(np.column_stack([finish, y, due, y])[chosen])
            ax.plot(*ties.T, color=colour, linewidth=0.9, zorder=7)
            (marks,) = ax.plot(finish[chosen], y[chosen], shape, label=label, color=colour)
            marks.set(ms=size * (1.4 if shape == "X" else 1), mec="white", mew=0.6)
            marks.set(zorder=9, clip_on=False, in_layout=False)
    if (promised := ~np.isnan(due)).any():
        (ticks,) = ax.plot(due[promised], y[promised], "|", label="Milestone due", color=style.INK)
        ticks.set(ms=1.8 * size, mew=1.4, zorder=8)
    if missed.sum() <= _MAX_LATE_NOTES:
        for n in np.flatnonzero(missed).tolist():
            late = days(milestones[n].days_late)
            note = ax.annotate(f"+{late}", (finish[n], y[n]), (6, 0), textcoords="offset points")
            note.set(size=style.FONT_SIZE - 1, color=style.MISSED_COLOUR, va="center", zorder=9)
            note.set(weight="bold", bbox=style.TEXT_BACKING)
