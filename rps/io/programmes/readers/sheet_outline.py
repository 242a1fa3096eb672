"""The outline of a spreadsheet, from its levels, its WBS codes or its indents."""

from collections.abc import Iterator, Sequence
from functools import partial

from rps.io.parsing.sheet import Row as Line
from rps.io.programmes.programme import Row
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import SheetValues
from rps.model.shapes import Measure


def outlined(table: Table, pairs: Sequence[tuple[Line, Row]], values: SheetValues) -> list[Row]:
    """The rows with their levels. So far, those with no times are marked as summaries."""
    lines, rows = [line for line, _ in pairs], [row for _, row in pairs]
    levels = _stated_levels(table, lines, values) or levels_by_number([r.wbs for r in rows])
    levels = levels or levels_by_number([row.id for row in rows]) or _indents(table, lines)
    if not levels and len({row.wbs for row in rows}) < len(rows) and all(row.wbs for row in rows):
        for row in rows:
            row.summary = False
        return list(_under_wbs(rows, [table.text(line, "wbs name") for line in lines]))
    for row, level in zip(rows, levels or [2 - row.summary for row in rows], strict=True):
        row.level, row.summary = level, False
    return rows


def _stated_levels(table: Table, lines: Sequence[Line], values: SheetValues) -> list[int] | None:
    if "level" not in table.columns:
        return None
    levels = []
    for line in lines:
        level = table.read(line, "level", partial(values.numbers.read, measure=Measure.COUNT))
        if level is None or level < 0 or not level.is_integer():
            raise table.fault(line, "level", "must be a whole number")
        levels.append(int(level))
    return levels


def _indents(table: Table, lines: Sequence[Line]) -> list[int] | None:
    """P6 indents the id. A stray space here and there is no outline."""
    for key in ("name", "id"):
        indents = [line.indents.get(table.columns.get(key, -1), 0) for line in lines]
        least = min(indents, default=0)
        if (
            sum(indent > least for indent in indents) >= len(lines) / 4
            and max(indents, default=0) > least
        ):
            return indents
    return None


def levels_by_number(codes: Sequence[str]) -> list[int] | None:
    """For codes such as 2, 2.1 and 2.2, where each summary has a row."""
    paths = [tuple(code.rstrip(".").split(".")) for code in codes]
    known = set(paths)
    if not all(codes) or not any(path[:-1] in known for path in paths):
        return None
    # A spreadsheet makes 1.1 of 1.10. If many codes recur, they are those of P6's summaries.
    if len(known) < 0.8 * len(paths):
        return None
    return [len(path) for path in paths]


def _under_wbs(rows: Sequence[Row], names: Sequence[str]) -> Iterator[Row]:
    """P6 gives each activity the code of its summary, and gives the summary no row."""
    paths = [tuple(row.wbs.split(".")) if row.wbs else () for row in rows]
    named = {path: name for path, name in zip(paths, names, strict=True) if name}
    # The first part is the project itself.
    skipped = int(len({path[:1] for path in paths if path}) == 1)
    first: dict[tuple[str, ...], int] = {}
    for at, path in enumerate(paths):
        for end in range(len(path)):
            first.setdefault(path[: end + 1], at)

    def place(at: int) -> list[int]:
        return [first[paths[at][: end + 1]] for end in range(skipped, len(paths[at]))]

    seen = set()
    for at in sorted(range(len(rows)), key=place):
        path = paths[at]
        for end in range(skipped + 1, len(path) + 1):
            if (node := path[:end]) not in seen:
                seen.add(node)
                name = named.get(node) or ".".join(node)
                yield Row(node[-1], name, end - skipped, wbs=".".join(node), summary=True)
        rows[at].level, rows[at].wbs = max(1, len(path) - skipped + 1), ""
        yield rows[at]
