"""What surrounds the data of a chart: the time axis, the due date, row names and the legend."""

import math
from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from rps.model.project import Project
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.report.common.dates import date_text, due_text
from rps.report.common.numbers import days
from rps.report.common.style import FONT_SIZE, INK, figure_of, plain
from rps.report.project.charts.stints import units_per_block

LINE_HEIGHT = 1.25 * FONT_SIZE
TICK_STEPS = [1, 2, 5, 10]


def schedule_of(source: Schedule | Result) -> Schedule:
    return source.schedule if isinstance(source, Result) else source


def size_in_points(ax: Axes) -> tuple[float, float]:
    scale = 72 / figure_of(ax).dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def time_axis(ax: Axes, project: Project, first: float, last: float) -> None:
    """Working days from `first` to `last`, widened to a due date that lies near enough."""
    if (due := project.due_day) is not None:
        reach = max(last - first, 5.0)
        if first - reach <= due <= last + reach:
            first, last = min(first, due), max(last, due)
            ax.axvline(
                due, color=INK, linestyle="--", linewidth=1, label=f"Due {due_text(project)}"
            )
        else:
            ax.plot([], [], linestyle="none", label=f"Due {due_text(project)}, off the chart")
    margin = 0.02 * max(last - first, 1.0)
    ax.set_xlim(max(0.0, first - margin), max(last, first + 1) + margin)
    ticks = max(2, int(size_in_points(ax)[0] / (60 if project.calendar else 40)))
    ax.xaxis.set_major_locator(MaxNLocator(ticks, steps=TICK_STEPS, integer=True))
    ax.xaxis.set_major_formatter(lambda day, _: days(day))
    ax.set_xlabel("Working days")


def schedule_axis(ax: Axes, schedule: Schedule) -> None:
    """The time axis of a schedule. A tick's date is that of the morning which follows it."""
    time_axis(ax, schedule.project, 0.0, schedule.duration)
    if calendar := schedule.project.calendar:
        ax.xaxis.set_major_formatter(
            lambda day, _: f"{days(day)}\n{date_text(calendar.start_date(day))}"
        )
        ax.set_xlabel("Working days and dates")


def name_rows(ax: Axes, rows: int, name: Callable[[int], str], *, at_most: int = 1_000) -> None:
    """Name the rows at 1, 2, ..., or as many evenly spaced ones as there is room for."""
    room = max(1, min(at_most, int(size_in_points(ax)[1] / LINE_HEIGHT)))
    step = 1
    if rows > room:
        size = 10 ** math.floor(math.log10(rows / room))
        step = next(size * factor for factor in TICK_STEPS if size * factor * room >= rows)
    named = range(step, rows + 1, step)
    ax.set_yticks(named, [plain(name(row)) for row in named])
    ax.tick_params(axis="y", length=0)
    ax.grid(visible=False, axis="y")


def blocks_note(schedule: Schedule) -> str | None:
    """A legend's title that owns up to merged units."""
    block = units_per_block(schedule)
    return f"Every {block:,} units are drawn as one, with their days summed" if block > 1 else None


def add_legend(ax: Axes, title: str | None = None, columns: int | None = None) -> None:
    """Under the axis label, where it hides no data, if the figure's layout will make room."""
    handles, labels = ax.get_legend_handles_labels()
    if not handles:
        return
    legend = partial(
        ax.legend, handles, labels, title=title, fontsize=FONT_SIZE, title_fontsize=FONT_SIZE
    )
    if figure_of(ax).get_layout_engine() is None:
        legend(loc="best")
        return
    tick_lines = ax.xaxis.get_major_formatter()(0).count("\n") + 1
    drop = (tick_lines + 2) * LINE_HEIGHT
    legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, figure_of(ax), y=-drop, units="points"),
        ncols=columns or max(3, int(size_in_points(ax)[0] / 75)),
        columnspacing=1.2,
        frameon=False,
    )
