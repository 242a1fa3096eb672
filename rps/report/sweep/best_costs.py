"""The table that leads the terminal and the page: each method's best cost in each cell."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rps.model.sweep import Series, Sweep
from rps.report.common.numbers import amount
from rps.report.common.page import Marked, Table
from rps.report.common.terminal import one_line, terminal_width, text_table
from rps.report.sweep.groups import Group, Groups
from rps.report.sweep.risk_table import risk_table
from rps.report.sweep.winners import cheapest, who_wins

_TERMINAL_CELLS = 40
_HEADING_WIDTH = 16


def best_cost_table(groups: Groups, cells: Sequence[Group], marks: str = "shaded") -> Table:
    """A row a cell. `marks` says how the reader will see what is `Marked`."""
    everyone = [series for cell in cells for series in cell.members.values()]
    by_rank = sorted(everyone, key=lambda series: series.method.rank)
    labels = list(dict.fromkeys(series.method.label for series in by_rank))
    bounded = any(series.optimum is not None for series in everyone)
    rows = []
    for cell in cells:
        winners, members = cheapest(cell), list(cell.members.values())
        row: list[str | Marked] = [*groups.factors(members[0]).values()]
        row += [_optimum(members)] * bounded
        for label in labels:
            cost = _cost(cell.members.get(label))
            row.append(Marked(cost) if label in winners else cost)
        rows.append(row)
    factors, networks = list(groups.factors(everyone[0])), {series.network for series in everyone}
    caption = f"Best cost{'' if 'Network' in factors else f' on {networks.pop()}'}."
    if any(isinstance(text, Marked) for row in rows for text in row):
        caption += f" The cheapest search of each cell is {marks}."
        if by_rank[-1].method.proves:
            caption += " The exact method is the yardstick, and does not compete."
    if any(series.optimum is not None and not series.proved for series in everyone):
        caption += " '>=' marks a lower bound, where the optimum is not proved."
    header = [*factors, *["Optimum"] * bounded, *labels]
    return Table(header, rows, caption, text_columns=len(factors))


def text_summary(sweep: Sweep) -> str:
    """The table and who wins where, to fit the terminal."""
    groups, width = Groups(sweep), terminal_width()
    cells = groups.cells()
    table = best_cost_table(groups, cells[:_TERMINAL_CELLS], "starred")
    notes = [who_wins(groups, cells)]
    if len(cells) > _TERMINAL_CELLS:
        notes.insert(0, f"These are the first {_TERMINAL_CELLS} of {len(cells):,} cells.")
    caption, finding = (
        textwrap.fill(one_line(text), min(width, 100), break_on_hyphens=False)
        for text in (table.caption, " ".join(notes))
    )
    parts = [caption, *_text_parts(table, width), finding]
    if risks := risk_table(groups, cells[:_TERMINAL_CELLS]):
        parts += [textwrap.fill(risks.caption, min(width, 100)), *_text_parts(risks, width)]
    return "\n\n".join(parts)


def _text_parts(table: Table, width: int) -> Iterator[str]:
    """Methods that do not fit go into further tables, which name the cells again."""
    header = ["\n".join(textwrap.wrap(one_line(text), _HEADING_WIDTH)) for text in table.header]
    rows = [[f"*{c.text}" if isinstance(c, Marked) else c for c in row] for row in table.rows]
    fixed = table.text_columns + (table.header[table.text_columns] == "Optimum")

    def text(columns: list[int]) -> str:
        head, *body = ([row[n] for n in [*range(fixed), *columns]] for row in [header, *rows])
        return text_table(replace(table, header=head, rows=body))

    part: list[int] = []
    for column in range(fixed, len(header)):
        if part and max(map(len, text([*part, column]).split("\n"))) > width:
            yield text(part)
            part = []
        part.append(column)
    yield text(part)


def _optimum(members: Sequence[Series]) -> str:
    known = [(s.proved, s.optimum) for s in members if s.optimum is not None]
    if not known:
        return "unknown"
    proved, optimum = max(known)
    return ("" if proved else ">= ") + amount(optimum)


def _cost(series: Series | None) -> str:
    if series is None:
        return "not run"
    if (best := series.best) is None:
        return "failed"
    return amount(best.cost) + (" (incomplete)" if series.missing else "")
