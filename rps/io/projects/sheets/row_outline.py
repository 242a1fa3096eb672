"""Which rows of a task table are no tasks: summaries of the rows below them, and bare headings."""

import re
from collections.abc import Iterator, Sequence

from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.sheet import Row
from rps.io.parsing.time_scale import TimeScale
from rps.io.parsing.values import NOTHING, BadValue, shown
from rps.io.parsing.vocabulary import folded
from rps.io.programmes.readers.sheet_columns import key_of
from rps.io.projects.sheets.layout import Layout
from rps.io.projects.sheets.other_columns import label
from rps.model.shapes import Measure

_NAMES_SHOWN = 5
_LONGEST_CODE = 5


class RowOutline:
    def __init__(self, rows: Sequence[Row], layout: Layout) -> None:
        self._layout = layout
        columns = layout.columns.items()
        self._at = {column.key: at for at, column in reversed(columns)}
        self._work = [at for at, column in columns if column.key in ("days", "output", "quantity")]
        self._doubted: list[Row] = []
        self._headings: list[Row] = []
        self.rows = list(rows)
        self.summaries = self._find_summaries()
        """For each summary, the indices of the rows below it."""
        self._drop_headings()

    def notices(self) -> Iterator[tuple[Row, str]]:
        for rows, what in (
            (
                [self.rows[i] for i in self.summaries],
                "summaries, whose links hold for the rows below",
            ),
            (self._headings, "headings, as they hold nothing else"),
            (self._doubted, "tasks; if they only sum up the rows below, clear their days"),
        ):
            if rows:
                names = ", ".join(shown(self._name(row)) for row in rows[:_NAMES_SHOWN])
                more = ", ..." * (len(rows) > _NAMES_SHOWN)
                yield rows[0], f"these rows were read as {what}: {names}{more}"

    def repeats(self) -> bool:
        """Whether the same few names recur, as they do where each unit has rows of its own."""
        rows = [row for i, row in enumerate(self.rows) if i not in self.summaries]
        names = {re.sub(r"\d", "", folded(self._name(row))) for row in rows}
        return 1 < len(names) <= 0.6 * len(rows) and all(len(name) > 2 for name in names)

    def _name(self, row: Row) -> str:
        cells = row.cells
        return label(cells.get(self._at.get("name", -1), cells.get(self._at["id"], "")))

    def _find_summaries(self) -> dict[int, range]:
        """An outline level says what a row is. Codes and indents may mislead, so its days must
        then be those of a summary.
        """
        header = self._layout.header.cells
        by_key = {key_of(cell): at for at, cell in header.items()}
        if "level" in by_key:
            levels = [label(row.cells.get(by_key["level"], "")) for row in self.rows]
            if all(level.isdecimal() and len(level) < 9 for level in levels):
                return _below(list(map(int, levels)))
        found = self._by_code(by_key.get("wbs", self._at["id"]))
        is_wbs = bool(found) and "wbs" in by_key
        found = found or self._by_indent()
        bare = {i: below for i, below in found.items() if not self._has_work(self.rows[i])}
        if self._layout.is_own and not is_wbs:
            return bare
        fitting = {i: below for i, below in found.items() if self._sums_up(i, below, is_wbs)}
        if not is_wbs and len(fitting) < len(found):
            fitting = bare
        self._doubted = [self.rows[i] for i in found if i not in fitting and found[i][1:]]
        return fitting

    def _by_code(self, at: int) -> dict[int, range]:
        """Codes such as 2, 2.1 and 2.2. Some write the summary as 2.0."""
        texts = (label(row.cells.get(at, "")) for row in self.rows)
        codes = [re.sub(r"(?:\.0)*\.?$", "", text[:100]) for text in texts]
        found = {}
        above: list[int] = []
        for i, code in enumerate([*codes, ""]):
            while above and not (code.startswith(f"{codes[above[-1]]}.") and code[-1].isdigit()):
                if (parent := above.pop()) < i - 1:
                    found[parent] = range(parent + 1, i)
            above.append(i)
        return dict(sorted(found.items()))

    def _by_indent(self) -> dict[int, range]:
        """A stray space is no outline, so some row must head several, or have no days."""
        for key in ("name", "id"):
            indents = [row.indents.get(self._at.get(key, -1), 0) for row in self.rows]
            found = _below(indents)
            if any(
                len(below) > 1 or not self._has_work(self.rows[i]) for i, below in found.items()
            ):
                return found
        return {}

    def _has_work(self, row: Row) -> bool:
        return any(str(row.cells.get(at, "")).casefold() not in NOTHING for at in self._work)

    def _sums_up(self, i: int, below: range, is_wbs: bool) -> bool:
        if not self._has_work(self.rows[i]):
            return True
        own, *others = (self._days(self.rows[j]) for j in (i, *below))
        if own is None:
            return is_wbs and len(self._work) > 1
        longest = max(days or 0 for days in others)
        if is_wbs:
            return own >= longest or not own
        return own >= longest if len(below) > 1 else own == longest

    def _days(self, row: Row) -> float | None:
        """Roughly, and only from a column of days."""
        try:
            cell = row.cells.get(self._at.get("days", -1))
            number, stated = NumberReader(".").read_stated(cell, Measure.DAYS)
        except BadValue:
            return None
        return number * float(TimeScale().working_days(stated.period))

    def _drop_headings(self) -> None:
        """A lone text is a heading, but in a narrow table only in capitals, as "STRUCTURE" is."""
        is_wide = len(self._layout.columns) > 3
        texts = (self._at["id"], self._at.get("name"))
        lone = {
            i
            for i, row in enumerate(self.rows[:-1])
            if len(row.cells) == 1
            and isinstance(row.first, str)
            and (is_wide or (row.first.isupper() and len(row.first) > _LONGEST_CODE))
            and next(iter(row.cells)) in texts
            and (i not in self.summaries or self._at["id"] not in row.cells)
        }
        kept = [i for i in range(len(self.rows)) if i not in lone]
        if lone:
            self._headings = [self.rows[i] for i in sorted(lone)]
            self.rows = [self.rows[i] for i in kept]
            self.summaries = self._find_summaries()


def _below(levels: Sequence[int]) -> dict[int, range]:
    found = {}
    above: list[int] = []
    for i, level in enumerate([*levels, -1]):
        while above and levels[above[-1]] >= level:
            if (parent := above.pop()) < i - 1:
                found[parent] = range(parent + 1, i)
        above.append(i)
    return dict(sorted(found.items()))
