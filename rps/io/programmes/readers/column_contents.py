"""What the cells of a column look like, whatever its heading says."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import TypeVar

import numpy as np

from rps.io.parsing.sheet import Row as Line
from rps.io.parsing.sheet import column_letters
from rps.io.parsing.values import NOTHING, BadValue, read_label, shown
from rps.io.programmes.readers.link_text import pieces, with_plain_separators
from rps.io.programmes.readers.sheet_calendar import WEEKS
from rps.io.programmes.readers.sheet_values import NUMBER_AND_WORD, SheetValues

_T = TypeVar("_T")
Spans = dict[int, tuple[date, date]]
"""The first and last date of each row that has both."""

MOST = 0.8
"""The share of a column's cells that make its kind. The others are then named as faults."""
_SAMPLE = 1_000
_DATE_LIKE = re.compile(r"\d\W{1,2}\d\d?\W{1,2}\d|\d\W{0,2}[^\W\d]\D{0,15}\d")
_CODE = re.compile(r"\S*\d\S*")


class Column:
    """Rows count from 0. Only the first thousand are looked at, except for ids."""

    def __init__(self, at: int, heading: str, lines: Sequence[Line], values: SheetValues) -> None:
        self.at, self.heading, self._lines, self._values = at, heading, lines, values
        self.size = min(len(lines), _SAMPLE)
        self.cells = {
            row: cell
            for row, line in enumerate(lines[:_SAMPLE])
            if (cell := line.cells.get(at)) is not None and str(cell).casefold() not in NOTHING
        }

    def __str__(self) -> str:
        return f"{column_letters(self.at)} {shown(self.heading)}"

    def _read(self, convert: Callable[[object], _T | None]) -> dict[int, _T]:
        """Nothing, unless most cells can be read."""
        read, faults = {}, 0
        for row, cell in self.cells.items():
            try:
                if (value := convert(cell)) is not None:
                    read[row] = value
            except BadValue:
                faults += 1
        return read if len(read) >= MOST * (len(read) + faults) else {}

    @cached_property
    def texts(self) -> dict[int, str]:
        return self._read(read_label)

    @cached_property
    def all_texts(self) -> list[str]:
        return [str(line.cells.get(self.at, "")).removesuffix(".0") for line in self._lines]

    @cached_property
    def dates(self) -> dict[int, date]:
        """Read it once for every column before use, since one date may settle the order of all."""
        return self.read_dates()

    def read_dates(self) -> dict[int, date]:
        def day(cell: object) -> date | None:
            if not isinstance(cell, date | str) or str(cell).replace(".", "", 1).isdigit():
                raise BadValue
            moment = self._values.moment(cell)
            return moment and moment.at.date()

        return self._read(day)

    @cached_property
    def has_dates(self) -> bool:
        """Also if they cannot be read, so that the fault is told and the column not passed over."""
        alike = [t for t in self.texts.values() if _DATE_LIKE.search(t[:60]) and _has_year(t)]
        return bool(self.dates) or len(alike) > MOST * self.size

    @cached_property
    def whole_numbers(self) -> dict[int, int]:
        texts = self.texts
        are_all = all(text.isdecimal() and len(text) < 10 for text in texts.values())
        return {row: int(text) for row, text in texts.items()} if are_all else {}

    @cached_property
    def words(self) -> dict[int, str]:
        """The word after the number, in a column such as "5 dni"."""
        found = {row: NUMBER_AND_WORD.fullmatch(text) for row, text in self.texts.items()}
        words = {row: match["word"] for row, match in found.items() if match}
        return words if len(words) >= MOST * len(self.cells) else {}

    def days(self, *, any_word: bool = False) -> dict[int, float]:
        """With `any_word`, a number before a word that is not known counts as days."""

        def read(cell: object) -> float:
            with suppress(BadValue):
                if not (length := self._values.length(cell, self.heading)).share:
                    return length.days
            if any_word and (match := NUMBER_AND_WORD.fullmatch(str(cell))):
                return self._values.length(match["number"], "").days
            raise BadValue

        return self._read(read)

    def day_words(self, spans: Spans) -> set[str]:
        """The words that are not known, and whose numbers are the working days between dates."""
        days, by_word = self.days(any_word=True), defaultdict[str, dict[int, float]](dict)
        for row in days.keys() & self.words.keys():
            by_word[self.words[row]][row] = days[row]
        unknown = {word for word in by_word if not self._values.knows_measure(word)}
        return {word for word in unknown if fit(by_word[word], spans) >= 0.5}

    @cached_property
    def is_unique(self) -> bool:
        """Whether it may hold ids. P6 puts the names of summaries among them."""
        texts = self.all_texts
        codes = [text for text in texts if _CODE.fullmatch(text)]
        filled = sum(map(bool, texts)) >= MOST * len(texts) and len(codes) > len(texts) / 2
        return filled and len(set(codes)) == len(codes) and not self.words

    @cached_property
    def is_indented(self) -> bool:
        return len({line.indents.get(self.at, 0) for line in self._lines[:_SAMPLE]}) > 1

    def linked(self, ids: Container[str]) -> dict[int, list[str]]:
        """The ids in each cell, if most cells begin with one."""
        parts = {row: list(pieces(with_plain_separators(t), ids)) for row, t in self.texts.items()}
        linked = {r: [p.id for p in own if p.id] for r, own in parts.items() if own and own[0].id}
        return linked if len(linked) >= MOST * len(parts) else {}


def _has_year(text: str) -> bool:
    return bool(re.search(r"(?<![\d+.,])(?:19|20)\d\d(?!\d)|\d\d[-/.]\d\d[-/.]\d\d", text)) and (
        len(re.findall(r"[^\W\d]{2,}", text)) <= 2
    )


def fit(days: dict[int, float], spans: Spans) -> float:
    """The share of rows whose days are those between their dates, in the week that suits best."""
    rows = [row for row in days if row in spans]
    if not rows:
        return 0.0
    first, last = (np.array([spans[row][end] for row in rows], "M8[D]") for end in (0, 1))
    stated = np.array([days[row] for row in rows])
    # A holiday or a start at noon adds a date, and a milestone has one date and no days.
    excesses = (np.busday_count(first, last + 1, week) - np.ceil(stated) for week in WEEKS)
    near = (np.where(e == 0, 1.0, 0.5 * ((e > 0) & (e <= 1 + stated / 10))) for e in excesses)
    return max(float(each.mean()) for each in near)
