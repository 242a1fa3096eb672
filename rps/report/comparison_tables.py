"""The comparison in the shape of thesis Table 5.3, as text, Markdown and LaTeX."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from rps.model.result import METHOD_LABELS, RESTRICTED_METHODS
from rps.model.sweep import Series, Sweep, variant_name, varied_settings
from rps.report.escaping import latex_text, markdown_text
from rps.report.numbers import amount, days
from rps.report.page import Table
from rps.report.terminal import one_line, terminal_width, text_table

LEGEND = (
    "Each method's figures are those of its best run. The gap is the excess over the optimum as a "
    "share of the run's cost. '>=' marks a lower bound where the optimum is not proved. A method's "
    "own optimum is the best that its chromosome can express."
)
_LATEX_CELLS = 6
# Typeset by itself, the file supplies its own document.
_LATEX_ALONE = r"\expandafter\ifx\csname @nodocument\endcsname\relax\let\rpsend\relax\else"
_LATEX_ALONE += r"\documentclass{article}\usepackage[margin=15mm]{geometry}"
_LATEX_ALONE += "\\def\\rpsend{\\end{document}}\\expandafter\\document\\fi\n"


def variants(sweep: Sweep) -> dict[str, list[Series]]:
    """The series of each network and choice of settings, by a title that tells which."""
    varied = varied_settings([series.settings for series in sweep.series])
    groups = defaultdict(list)
    for series in sweep.series:
        title = ", ".join(filter(None, [series.network, variant_name(series.settings, varied)]))
        groups[title].append(series)
    return groups


def comparison_grids(sweep: Sweep) -> Iterator[tuple[str, pd.DataFrame]]:
    """For each variant, texts with a column a cell, and a row for each method and figure."""
    for title, group in variants(sweep).items():
        cells: dict[tuple[int, str], dict[tuple[str, str], str]] = defaultdict(dict)
        for series in sorted(group, key=lambda s: list(METHOD_LABELS).index(s.method)):
            cell = cells[series.project.units, series.deadline]
            cell["", "Due"] = days(series.project.due_day or 0)
            if series.optimum is not None:
                cell["", "Optimum"] = ("" if series.proved else ">= ") + amount(series.optimum)
            cell |= {(METHOD_LABELS[series.method], name): text for name, text in _figures(series)}
        methods = ["", *METHOD_LABELS.values()]
        rows = dict.fromkeys(itertools.chain.from_iterable(cells.values()))
        index = sorted(rows, key=lambda row: methods.index(row[0]))
        order = sorted(cells, key=lambda cell: cell[0])
        grid = pd.DataFrame(
            [[cells[cell].get(row, "") for cell in order] for row in index],
            pd.MultiIndex.from_tuples(index),
            pd.MultiIndex.from_tuples([(f"{units:,} units", name) for units, name in order]),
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


def text_comparison(sweep: Sweep) -> str:
    blocks = []
    for title, grid in comparison_grids(sweep):
        longest = max(map(len, itertools.chain(*grid.columns, *grid.to_numpy())))
        fitting = max(1, (terminal_width() - 28) // (longest + 4))
        blocks += [one_line(title)]
        blocks += [text_table(grid_table(part)) for part in grid_parts(grid, fitting)]
    return "\n\n".join(blocks)


def markdown_table(sweep: Sweep) -> str:
    blocks = []
    for title, grid in comparison_grids(sweep):
        table = grid_table(grid)
        frame = pd.DataFrame(table.rows, columns=[markdown_text(text) for text in table.header])
        alignment = ["left"] * 2 + ["right"] * len(grid.columns)
        text = frame.to_markdown(index=False, disable_numparse=True, colalign=alignment)
        blocks += [f"## {markdown_text(title)}", text]
    return "\n\n".join([*blocks, LEGEND]) + "\n"


def latex_table(sweep: Sweep) -> str:
    """Needs no package, and compiles both by itself and through \\input."""
    blocks = []
    rules = [{"selector": f"{at}rule", "props": ":hline;"} for at in ("top", "mid", "bottom")]
    for title, grid in comparison_grids(sweep):
        for part in grid_parts(grid, _LATEX_CELLS):
            styler = part.style.format(latex_text).set_table_styles(rules)  # type: ignore[arg-type]
            styler = styler.format_index(latex_text, axis=0).format_index(latex_text, axis=1)
            columns = "ll" + "r" * len(part.columns)
            tabular = styler.to_latex(
                column_format=columns, multirow_align="naive", multicol_align="c"
            )
            heading = (
                f"\\begin{{center}}\\footnotesize\n{latex_text(title)}\\par\\nobreak\\smallskip"
            )
            blocks.append(f"{heading}\n{tabular}\\end{{center}}")
    return _LATEX_ALONE + "\n".join([*blocks, latex_text(LEGEND), "\\rpsend\n"])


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
        if (gap := series.gap(best)) is not None:
            yield "Gap", f"{'' if series.proved else '<= '}{gap:.1%}"
        if series.at_optimum is not None and series.method != "exact":
            yield "Seeds at optimum", f"{series.at_optimum}/{len(series.runs)}"
    if series.own_optimum is not None and series.method in RESTRICTED_METHODS:
        yield "Own optimum", amount(series.own_optimum)
    if series.missing:
        yield "Incomplete", f"{series.missing:,} missing"
