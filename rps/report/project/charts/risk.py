"""The charts of a simulation: the S-curve of the finish, the drivers, and the band."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import PercentFormatter

from rps.analysis.simulation.band import PERCENTS, band_of
from rps.model.arguments import checked
from rps.model.checks import check_choice
from rps.model.errors import ProjectError, RpsError
from rps.model.result import Result
from rps.model.risk import Risk
from rps.report.common import style
from rps.report.common.dates import date_text, finish_text
from rps.report.common.numbers import days
from rps.report.project.charts import frame
from rps.report.project.charts.line_of_balance import LineOfBalance
from rps.report.project.charts.scene import Scene
from rps.report.project.risk_tables import drivers

RiskChart = Literal["finish", "tasks", "line_of_balance"]

_CURVE_SHARES = np.linspace(0, 1, 501)
_NOTE_HEIGHT = 0.05  # as a share of the S-curve's axis
_MAX_BARS = 20
_OTHER_COLOUR = "#999999"


@checked
def plot_risk(risk: Risk | Result, chart: RiskChart = "finish", ax: Axes | None = None) -> Axes:
    """Draw a chart of a simulation.

    Args:
        risk: What `risk` gave, or the result of `optimize` with `risk=True`.
        chart: "finish" for the chance of having finished by each day, "tasks" for those that
            drive the finish, or "line_of_balance" for the plan with a band around each crew.
        ax: The axes to draw on. By default a new figure is made, without pyplot.

    Returns:
        The axes. Save the chart with `.figure.savefig(path)`.

    Raises:
        RpsError: If there is no such chart, or the result has no simulation.

    Example:
        >>> import rps
        >>> found = rps.risk(rps.generate(4, 6), uncertainty=(0.9, 1.3), samples=500)
        >>> rps.plot_risk(found, "finish").figure.savefig("finish.png")
    """
    if problems := list(check_choice(chart, ("chart",), ("finish", "tasks", "line_of_balance"))):
        raise ProjectError(problems)
    own, other = (risk.risk, risk.deterministic) if isinstance(risk, Result) else (risk, None)
    if not isinstance(own, Risk):
        raise RpsError("there is no simulation to draw; give what rps.risk returns")
    if chart == "finish":
        return _s_curve(own, other.risk if other else None, ax or style.new_axes(10.5, 4.4))
    return _drivers(own, ax) if chart == "tasks" else _band(own, ax)


def _s_curve(risk: Risk, other: Risk | None, ax: Axes) -> Axes:
    project, reach = risk.schedule.project, [risk.schedule.duration]
    for each, label, colour in (
        (risk, "This plan", style.WORK_COLOUR),
        (other, "The best plan on paper", _OTHER_COLOUR),
    ):
        if each:
            curve = np.quantile(each.duration.values, _CURVE_SHARES)
            ax.plot(curve, _CURVE_SHARES, color=colour, linewidth=1.8, label=label)
            reach += [curve[0], curve[-2]]
            if each.on_time is not None and risk.on_time is not None:
                if each is other and abs(each.on_time - risk.on_time) < _NOTE_HEIGHT:
                    continue
                at = project.due_day or 0.0, float(each.on_time)
                ax.plot(*at, "o", color=colour, mec="white", ms=7, zorder=5)
                _note(ax, f"{each.on_time:.1%} on time", at, colour, left=True)
    paper = f"Finish on paper, {finish_text(project, risk.schedule.duration)}"
    ax.axvline(risk.schedule.duration, color=style.WORK_COLOUR, ls=":", lw=1.2, label=paper)
    for percent in (50, 80, 95):
        at = float(risk.duration.percentile(percent)), percent / 100
        ax.plot(*at, "D", color=style.INK, ms=3.5, zorder=6)
        _note(ax, f"{percent}% by {finish_text(project, at[0])}", at, style.INK, left=False)
    first, last = frame.time_limits(project, min(reach), max(reach))
    room = 0.08 * (last - first)
    _dated_axis(ax, risk, (max(0.0, first - room), last + room))
    ax.set_ylim(-0.02, 1.06)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set_ylabel("Chance of having finished")
    frame.add_legend(ax)
    return ax


def _note(ax: Axes, text: str, at: tuple[float, float], colour: str, *, left: bool) -> None:
    """The curve rises to the right, which leaves room above on its left and below on its right."""
    note = ax.annotate(text, at, (-6, 3) if left else (6, -2), textcoords="offset points")
    note.set(ha="right" if left else "left", va="bottom" if left else "top", in_layout=False)
    note.set(size=style.FONT_SIZE, color=colour, bbox=style.TEXT_BACKING)


def _dated_axis(ax: Axes, risk: Risk, limits: tuple[float, float]) -> None:
    """A tick's date is that of the evening on which so many days have been worked."""
    frame.time_axis(ax, risk.schedule.project, limits)
    if calendar := risk.schedule.project.calendar:
        ax.xaxis.set_major_formatter(
            lambda day, _: f"{days(day)}\n{date_text(calendar.finish_date(max(day, 0)))}"
        )
        ax.set_xlabel("Working days and dates")


def _drivers(risk: Risk, ax: Axes | None) -> Axes:
    project, ranked = risk.schedule.project, drivers(risk)
    tasks = ranked[:_MAX_BARS]
    ax = ax or style.new_axes(10.5, 1.2 + 0.32 * len(tasks))
    rows = np.arange(len(tasks))
    for figures, offset, height, colour, label in (
        (
            [t.correlation for t in tasks],
            -0.12,
            0.46,
            style.WORK_COLOUR,
            "Correlation with the finish",
        ),
        ([t.critical for t in tasks], 0.24, 0.22, "#E0B400", "Share of samples on the chain"),
    ):
        errors = [2 * figure.error for figure in figures]
        look = {"linewidth": 0.8}
        ax.barh(
            rows + offset, figures, height, xerr=errors, error_kw=look, color=colour, label=label
        )
    names = [project.tasks[project.index[task.id]].label for task in tasks]
    frame.name_rows(ax, rows.tolist(), names, letters=50, lines=2)
    ax.set_ylim(len(tasks) - 0.5, -0.5)
    ax.set_xlim(min(0.0, *(t.correlation - 2 * t.correlation.error for t in tasks)), 1.01)
    ax.axvline(0, color=style.INK, linewidth=0.6)
    shown = f"The first {len(tasks)} of {len(ranked):,} tasks. " * (len(ranked) > len(tasks))
    ax.set_xlabel(f"{shown}Whiskers reach two standard errors")
    frame.add_legend(ax)
    return ax


def _band(risk: Risk, ax: Axes | None) -> Axes:
    """Each stint gets a patch between its early line and its late one."""
    chart = LineOfBalance(Scene(risk.schedule), ax, until=risk.duration.p95)
    ax, stints, work = chart.ax, chart.scene.stints, chart.work
    units = np.concatenate([stints.first_unit, stints.last_unit]) - 1
    band, count = band_of(risk, np.tile(stints.task, 2), units), len(work)
    start, finish = band.start[:, :count], band.finish[:, count:]
    x = np.column_stack([start[0], finish[0], finish[-1], start[-1]])
    y = work[:, [1, 3, 3, 1]]
    # One-off work lies flat in its lane.
    flat = work[:, 1] == work[:, 3]
    x[flat] = x[flat][:, [0, 0, 2, 2]]
    y[flat] += 0.008 * np.ptp(ax.get_ylim()) * np.array([-1, 1, 1, -1])
    colours = [style.task_colour(task) for task in stints.task]
    patches = PolyCollection(list(np.stack([x, y], axis=2)), facecolors=colours, linewidths=0)
    patches.set(alpha=0.25, zorder=1.5)
    ax.add_collection(patches, autolim=False)
    label = f"{PERCENTS[0]}% to {PERCENTS[-1]}% of {band.samples:,} samples"
    ax.fill([], [], color=style.TRANSFER_COLOUR, alpha=0.25, linewidth=0, label=label)
    frame.add_legend(ax, frame.blocks_note(risk.schedule))
    return ax
