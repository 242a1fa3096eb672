"""How studies are shown. No other study module imports anything of rps but its public API."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

import rps
from rps.cli.console import run_command
from rps.io.atomic import write_file
from rps.io.cells import csv_text
from rps.io.shell import shell_line
from rps.report.common import style
from rps.report.common.method_colours import method_colour
from rps.report.common.numbers import amount, days
from rps.report.common.page import Block, Chart, Listing, Marked, Section, Table, render_page
from rps.report.project.schedule_tables import crew_table, matrix_table
from rps.report.sweep import charts
from rps.solvers.registry import REGISTRY

__all__ = [
    "METHOD_LABELS",
    "Block",
    "Listing",
    "Marked",
    "Section",
    "Table",
    "amount",
    "chart",
    "crew_table",
    "csv_file",
    "days",
    "frame_table",
    "line_of_balance",
    "matrix_table",
    "panels",
    "plot_cost_against_units",
    "plot_lines",
    "render_page",
    "run_command",
    "shell_line",
    "write_file",
]

METHOD_LABELS = {name: entry.method.label for name, entry in REGISTRY.items()}
_METHOD_COLOURS = {name: method_colour(entry.method) for name, entry in REGISTRY.items()}
_MARKERS = "sD^o+"  # in the order of the methods, as in the sweep report


def panels(titles: Iterable[str], *, height: float = 3.4) -> list[Axes]:
    """Titled axes on one figure, in rows of three."""
    titles = list(titles)
    columns = min(3, len(titles))
    rows = -(-len(titles) // columns)
    model = style.new_axes(height=height * rows)
    figure = style.figure_of(model)
    model.remove()
    axes = []
    for number, title in enumerate(titles, 1):
        ax = figure.add_subplot(rows, columns, number)
        ax.set_title(style.plain(title, 70), fontsize=style.FONT_SIZE + 2)
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize=style.FONT_SIZE)
        ax.grid(color="#E6E6E6", linewidth=0.6)
        ax.set_axisbelow(True)
        for axis in (ax.xaxis, ax.yaxis):
            axis.label.set_fontsize(style.FONT_SIZE + 1)
        axes.append(ax)
    return axes


def plot_lines(ax: Axes, lines: pd.DataFrame, xlabel: str, ylabel: str, *, log: str = "") -> None:
    """A line a column, against the index. `log` names the logarithmic axes, "x" or "y"."""
    for number, name in enumerate(map(str, lines.columns)):
        ax.plot(
            lines.index,
            lines.iloc[:, number],
            label=METHOD_LABELS.get(name, name),
            color=_METHOD_COLOURS.get(name, style.task_colour(number)),
            marker=_MARKERS[number % len(_MARKERS)],
            markerfacecolor="none",
            linestyle=":" if name == "exact" else "-",
            linewidth=1.4,
            clip_on=False,
        )
    ax.set(xlabel=xlabel, ylabel=ylabel, xscale="log" if "x" in log else "linear")
    if "y" in log:
        ax.set_yscale("log")
    else:
        ax.set_ylim(bottom=0)
        ax.yaxis.set_major_formatter("{x:,.10g}")
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set_xticks(lines.index, [_text(value) for value in lines.index])


def plot_cost_against_units(runs: pd.DataFrame, ax: Axes) -> None:
    methods = runs.method.map(lambda name: REGISTRY[name].method)
    charts.plot_cost_against_units(runs.assign(method=methods), ax)


def chart(ax: Axes, caption: str) -> Chart:
    """The whole figure that the axes are on. Their legend serves all its panels."""
    figure = style.figure_of(ax)
    for panel in figure.axes:
        if legend := panel.get_legend():
            legend.remove()
    lines, labels = ax.get_legend_handles_labels()
    if lines:
        look = {"ncols": len(lines), "fontsize": style.FONT_SIZE, "frameon": False}
        figure.legend(lines, labels, loc="outside lower center", **look)
    return Chart(style.render(figure, "svg"), caption)


def line_of_balance(schedule: rps.Schedule, caption: str) -> Chart:
    return chart(rps.plot_line_of_balance(schedule, style.new_axes(height=3.8)), caption)


def frame_table(
    frame: pd.DataFrame, headings: Mapping[Any, str], caption: str, *, text_columns: int = 1
) -> Table:
    """The columns named in `headings`, with numbers and methods as people read them."""
    rows = [
        [
            METHOD_LABELS[value] if name == "method" else _text(value)
            for name, value in zip(headings, row, strict=True)
        ]
        for row in frame[list(headings)].itertuples(index=False)
    ]
    return Table(list(headings.values()), rows, caption, text_columns=text_columns)


def csv_file(frame: pd.DataFrame) -> str:
    safe = frame.copy()
    for column in frame.select_dtypes(exclude=["number", "bool"]):
        safe[column] = frame[column].map(lambda x: csv_text(x) if isinstance(x, str) else x)
    return safe.to_csv(index=False, float_format="%.15g", lineterminator="\n")


def _text(value: Hashable) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else days(value)
    return f"{value:,}" if isinstance(value, int) else str(value)
