"""The comparison in the shape of thesis Table 5.3, for the page, Markdown and LaTeX."""

import itertools
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

import pandas as pd

from rps.model.sweep import Series, Sweep, variant_name, varied_settings
from rps.model.tolerance import reaches
from rps.report.common.escaping import LATEX_MACROS, latex_text, latex_width, markdown_text
from rps.report.common.numbers import amount, counted, days
from rps.report.common.page import Table
from rps.report.sweep.risk_table import RISK_LEGEND, risk_figures

LEGEND = (
    "Each method's figures are those of its best run. The gap is the excess over the optimum as a "
    "share of the run's cost. '>=' marks a lower bound where the optimum is not proved. A method's "
    "own optimum is the best that its chromosome can express."
)
_FIGURES = ["Due", "Optimum", "Cost", "Duration", "Tardiness penalty", "Idle days", "Idle penalty"]
_FIGURES += ["Wages, overhead", "Expected cost", "On time"]
_FIGURES += ["Gap", "Seeds at optimum", "Own optimum", "Incomplete"]
# In digits of the table's font: what is left for methods and cells on a page of class article.
_LATEX_WIDTH = 61
_LATEX_HEADING = 16
_LATEX_LABEL = 26
_LATEX_METHODS = 5  # in one table, which cannot break across pages
# Typeset by itself, the file supplies its own document.
_LATEX_START = r"""\expandafter\ifx\csname @nodocument\endcsname\relax\let\rpsend\relax\else
\documentclass{article}\def\rpsend{\end{document}}\expandafter\document\fi
"""


def legend_of(sweep: Sweep) -> str:
    simulated = any(run.risk for series in sweep.series for run in series.runs)
    return f"{LEGEND} {RISK_LEGEND}" if simulated else LEGEND


def variants(sweep: Sweep, chosen: Sequence[Series] | None = None) -> dict[str, list[Series]]:
    """The series of each network and choice of settings, by a title that tells which."""
    varied = varied_settings([series.settings for series in sweep.series])
    groups = defaultdict(list)
    for series in sweep.series if chosen is None else chosen:
        title = ", ".join(filter(None, [series.network, variant_name(series.settings, varied)]))
        groups[title].append(series)
    return groups


def comparison_grids(
    sweep: Sweep, chosen: Sequence[Series] | None = None
) -> Iterator[tuple[str, pd.DataFrame]]:
    """For each variant, texts with a column a cell, and a row for each method and figure."""
    for title, group in variants(sweep, chosen).items():
        cells: dict[tuple[int, str], dict[tuple[str, str], str]] = defaultdict(dict)
        for series in group:
            cell = cells[series.project.units, series.deadline]
            cell["", "Due"] = days(series.project.due_day or 0)
            if series.optimum is not None:
                cell["", "Optimum"] = ("" if series.proved else ">= ") + amount(series.optimum)
            cell |= {(series.method.label, name): text for name, text in _figures(series)}
        rows = set(itertools.chain.from_iterable(cells.values()))
        methods = sorted((series.method for series in group), key=lambda method: method.rank)
        labels = dict.fromkeys(method.label for method in methods)
        possible = itertools.product(["", *labels], _FIGURES)
        index = [row for row in possible if row in rows]
        order = sorted(cells, key=lambda cell: cell[0])
        grid = pd.DataFrame(
            [[cells[cell].get(row, "") for cell in order] for row in index],
            pd.MultiIndex.from_tuples(index),
            pd.MultiIndex.from_tuples([(counted(units, "unit"), name) for units, name in order]),
            dtype=object,
        )
        yield title, grid


def grid_table(grid: pd.DataFrame, caption: str = "") -> Table:
    """A grid with flat headings, which name each method once."""
    rows = [
        [method if first else "", figure, *texts]
        for first, (method, figure), texts in zip(
            ~grid.index.get_level_values(0).duplicated(), grid.index, grid.to_numpy(), strict=True
        )
    ]
    return Table(["Method", "", *map("\n".join, grid.columns)], rows, caption, text_columns=2)


def markdown_table(sweep: Sweep) -> str:
    blocks = []
    for title, grid in comparison_grids(sweep):
        table = grid_table(grid)
        rows = [[markdown_text(str(method)), *rest] for method, *rest in table.rows]
        frame = pd.DataFrame(rows, columns=[markdown_text(text) for text in table.header])
        alignment = ["left"] * 2 + ["right"] * len(grid.columns)
        text = frame.to_markdown(index=False, disable_numparse=True, colalign=alignment)
        blocks += [f"## {markdown_text(title)}", text]
    return "\n\n".join([*blocks, legend_of(sweep)]) + "\n"


def latex_table(sweep: Sweep) -> str:
    """Needs no package, and compiles both by itself and through \\input."""
    blocks = []
    rules = [{"selector": f"{at}rule", "props": ":hline;"} for at in ("top", "mid", "bottom")]
    for title, grid in comparison_grids(sweep):
        headings = [min(latex_width(name), _LATEX_HEADING) for name in grid.columns.unique(1)]
        widest = max(*headings, *map(len, grid.to_numpy().flat))
        names = min(max(map(latex_width, grid.index.unique(0))), _LATEX_LABEL)
        cells = max(1, int((_LATEX_WIDTH - max(names, 7)) / (widest + 1.5)))
        for part in (part for rows in _row_parts(grid) for part in grid_parts(rows, cells)):
            styler = part.style.format(latex_text).set_table_styles(rules)  # type: ignore[arg-type]
            styler = styler.format_index(_latex_heading, axis=1)
            styler = styler.format_index(_latex_method, axis=0, level=0)
            columns = "ll" + "r" * len(part.columns)
            tabular = styler.to_latex(
                column_format=columns,
                multirow_align="naive",
                multicol_align="c",
                clines="skip-last;data",
            )
            blocks.append(
                "\\begin{center}\\footnotesize\\setlength{\\tabcolsep}{3pt}"
                "\\renewcommand{\\arraystretch}{1.1}\n"
                f"{latex_text(title)}\\par\\nobreak\\smallskip\n{tabular}\\end{{center}}"
            )
    legend = f"{{\\footnotesize\\noindent {latex_text(legend_of(sweep))}\\par}}"
    return _LATEX_START + "\n".join([LATEX_MACROS, *blocks, legend, "\\rpsend\n"])


def _row_parts(grid: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """A few methods at a time, each part under the rows that belong to no method."""
    methods = [label for label in grid.index.unique(0) if label]
    for first in range(0, len(methods), _LATEX_METHODS):
        yield grid[grid.index.isin(["", *methods[first : first + _LATEX_METHODS]], level=0)]


def _latex_heading(text: object) -> str:
    return _latex_lines(str(text), _LATEX_HEADING, r"\shortstack[r]{", "}")


def _latex_method(text: object) -> str:
    return _latex_lines(str(text), _LATEX_LABEL, r"\begin{tabular}[t]{@{}l@{}}", r"\end{tabular}")


def _latex_lines(name: str, most: int, start: str, end: str) -> str:
    """On several lines, if it is long."""
    if (width := latex_width(name)) <= most:
        return latex_text(name)
    lines = textwrap.wrap(name, max(1, most * len(name) // width))
    return start + "\\\\".join(map(latex_text, lines)) + end


def grid_parts(grid: pd.DataFrame, most: int) -> Iterator[pd.DataFrame]:
    """Parts of at most so many cells, which keep the deadlines of one size together if they can."""
    deadlines = len(grid.columns.unique(1))
    width = most // deadlines * deadlines or most
    for first in range(0, len(grid.columns), width):
        yield grid.iloc[:, first : first + width]


def _figures(series: Series) -> Iterator[tuple[str, str]]:
    if (best := series.best) is None:
        yield "Cost", "failed"
    else:
        yield "Cost", amount(best.cost)
        yield "Duration", days(best.duration)
        yield "Tardiness penalty", amount(best.tardiness_cost)
        yield "Idle days", days(best.idle_days)
        yield "Idle penalty", amount(best.idle_cost)
        if series.project.objective == "total":
            yield "Wages, overhead", amount(best.cost - best.tardiness_cost - best.idle_cost)
        if best.risk:
            yield from zip(("Expected cost", "On time"), risk_figures(best.risk), strict=True)
        if (gap := series.gap(best)) is not None:
            # Only an optimal run may read 0.0%.
            sign = "< " if 0 < gap < 0.001 else "" if series.proved else "<= "
            yield "Gap", f"{sign}{max(gap, 0.001) if gap else 0:.1%}"
        if series.at_optimum is not None and series.method.seeded:
            yield "Seeds at optimum", f"{series.at_optimum}/{len(series.runs)}"
    own, optimum = series.own_optimum, series.optimum
    if own is not None and (series.method.restricted or not reaches(own, optimum or 0)):
        yield "Own optimum", amount(own)
    if series.missing:
        yield "Incomplete", f"{series.missing:,} missing"
