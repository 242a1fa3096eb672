"""What surrounds the data of a chart: the time axis, the due date, row names and the legend."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import partial
from unicodedata import east_asian_width

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from rps.analysis.milestones import Milestone
from rps.model.project import Project
from rps.model.schedule import Schedule
from rps.report.common.dates import date_text, due_text, start_text
from rps.report.common.numbers import days
from rps.report.common.style import FONT_SIZE, INK, STATUS_COLOUR, figure_of, plain
from rps.report.project.charts.stints import units_per_block

LINE_HEIGHT = 1.25 * FONT_SIZE
TICK_STEPS = [1, 2, 5, 10]
_ROW_LETTERS = 40


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """About how many points wide a line of text is set, and seldom less."""

    def ems(letter: str) -> float:
        if letter in "mwMW@%…" or east_asian_width(letter) in "WF":
            return 1.0
        return 0.38 if letter in " .,:;'()-/Iijlftr" else 0.72 if letter.isupper() else 0.63

    return size * sum(map(ems, text))


def widest(names: Iterable[str], letters: int = _ROW_LETTERS) -> float:
    return max((text_width(name[:letters]) for name in names), default=0.0)


def size_in_points(ax: Axes) -> tuple[float, float]:
    scale = 72 / figure_of(ax).dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def time_limits(
    project: Project, first: float, last: float, milestones: Sequence[Milestone] = ()
) -> tuple[float, float]:
    """Working days from `first` to `last`, widened to the due dates that lie near enough."""
    reach = max(last - first, 5.0)
    dues = (due for due in (project.due_day, *(m.due for m in milestones)) if due is not None)
    near = [due for due in dues if first - reach <= due <= last + reach]
    first, last = min([first, *near]), max([last, *near])
    margin = 0.02 * max(last - first, 1.0)
    return max(0.0, first - margin), max(last, first + 1) + margin


def time_axis(ax: Axes, project: Project, limits: tuple[float, float]) -> None:
    if (due := project.due_day) is not None:
        label = f"Due {due_text(project)}"
        if limits[0] <= due <= limits[1]:
            ax.axvline(due, color=INK, linestyle="--", linewidth=1, label=label)
        else:
            ax.plot([], [], linestyle="none", label=f"{label}, off the chart")
    if (status := project.status_day) is not None and limits[0] <= status <= limits[1]:
        label = f"Status {start_text(project, status)}"
        ax.axvline(status, color=STATUS_COLOUR, linewidth=1.2, label=label)
    ax.set_xlim(limits)
    ticks = max(2, int(size_in_points(ax)[0] / (60 if project.calendar else 40)))
    ax.xaxis.set_major_locator(MaxNLocator(ticks, steps=TICK_STEPS, integer=True))
    ax.xaxis.set_major_formatter(lambda day, _: days(day))
    ax.set_xlabel("Working days")


def schedule_axis(
    ax: Axes, schedule: Schedule, milestones: Sequence[Milestone] = (), until: float = 0.0
) -> None:
    """The time axis of a schedule. A tick's date is that of the morning which follows it."""
    time_axis(
        ax,
        schedule.project,
        time_limits(schedule.project, 0.0, max(schedule.duration, until), milestones),
    )
    if calendar := schedule.project.calendar:
        ax.xaxis.set_major_formatter(
            lambda day, _: f"{days(day)}\n{date_text(calendar.start_date(day))}"
        )
        ax.set_xlabel("Working days and dates")


def every_few(rows: int, room: float) -> range:
    """All rows from 1, or as many evenly spaced ones as there is room for."""
    room, step = max(1, int(room)), 1
    if rows > room:
        size = 10 ** math.floor(math.log10(rows / room))
        step = next(size * factor for factor in TICK_STEPS if size * factor * room >= rows)
    return range(step, rows + 1, step)


def wrapped(name: str, lines: int, least: int, most: int) -> list[str]:
    """A label on up to so many lines of `least` to `most` letters. What does not fit is cut."""
    if lines > 1 and least < len(name) <= lines * most:
        for letters in range(least, most + 1, 2):
            if len(parts := textwrap.wrap(name, letters, break_on_hyphens=False)) <= lines:
                return [plain(part, letters) for part in parts]
    return [plain(name, most)]


def name_rows(
    ax: Axes,
    heights: Sequence[float],
    names: Sequence[str],
    letters: int = _ROW_LETTERS,
    lines: int = 1,
) -> None:
    ax.set_yticks(heights, ["\n".join(wrapped(name, lines, letters, letters)) for name in names])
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
    # The layout has yet to narrow the axes for long row names.
    rows = (line for name in ax.get_yticklabels() for line in name.get_text().split("\n"))
    beside_names = 72 * figure_of(ax).get_figwidth() - max(map(text_width, rows), default=0.0)
    legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, figure_of(ax), y=-drop, units="points"),
        ncols=columns or max(3, int(min(size_in_points(ax)[0] / 100, beside_names / 135))),
        columnspacing=1.2,
        frameon=False,
    )
