"""Telling the columns of a programme's spreadsheet by their cells, where headings are not known."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from rps.io.parsing.values import BadValue
from rps.io.programmes.readers.column_contents import MOST, Column, Spans, fit
from rps.io.programmes.readers.sheet_columns import LINK_KEYS, TIME_KEYS
from rps.io.programmes.readers.sheet_outline import levels_by_number
from rps.io.programmes.readers.sheet_table import Table
from rps.io.programmes.readers.sheet_values import SheetValues

HEADINGS = {
    "id": "ID",
    "name": "Task Name",
    "level": "Outline Level",
    "wbs": "WBS",
    "days": "Duration",
    "start": "Start",
    "finish": "Finish",
    "after": "Predecessors",
    "before": "Successors",
    "progress": "% Complete",
    "resources": "Resource Names",
}
# Beside known headings, a column of plain numbers must name so many rows to pass for links.
_LEAST_BESIDE_KNOWN = 6
_SHARE_OF_CREW = re.compile(r"\[[\d.,\s]+%\]")
_PERCENT = re.compile(r"%?\s*(\d{1,3})(?:[.,]0+)?\s*%?")


class UnclearColumnsError(BadValue):
    pass


class _Links(NamedTuple):
    key: str
    column: Column
    named: dict[int, list[str]]


def tell_columns(table: Table, values: SheetValues) -> list[str]:
    """Gives the table the columns that it lacks, and returns notices that say which they are.

    Beside known headings for names and times, only a column of links is looked for.
    """
    if table.headings_known and not table.columns.keys().isdisjoint(LINK_KEYS):
        return []
    roles = _Roles(table, SheetValues(values.decimal_mark))
    roles.tell()
    values.day_words = roles.day_words
    table.columns |= {key: column.at for key, column in roles.told.items()}
    table.others = {name: at for name, at in table.others.items() if at in roles.free}
    taken = [f"{c} as {HEADINGS[k]}" for k, c in sorted(roles.told.items(), key=lambda p: p[1].at)]
    notices = [
        f"Columns were told by their cells: {', '.join(taken)}. "
        "If one is wrong, give the right column that heading."
    ] * bool(taken)
    if values.day_words:
        words = ", ".join(map(repr, sorted(values.day_words)))
        notices.append(f"Durations in {words} were read as working days, which fits the dates.")
    if (left := [str(c) for c in roles.free.values() if c.cells]) and not table.headings_known:
        notices.append(
            f"Other columns can only name units: {', '.join(left[:12])}{', ...' * (len(left) > 12)}"
            ". To have one read, give it the English heading, such as Actual Start or Deadline."
        )
    return notices


class _Roles:
    def __init__(self, table: Table, values: SheetValues) -> None:
        self._table, self._values = table, values
        # Microsoft Project's own first column has no heading when it is copied.
        places = sorted({at for line in table.rows[:200] for at in line.cells})[:200]
        self._all = {
            at: Column(at, str(table.header.cells.get(at, "")), table.rows, values) for at in places
        }
        self.free = {at: c for at, c in self._all.items() if at not in table.columns.values()}
        self.told: dict[str, Column] = {}
        self.day_words: set[str] = set()
        self._spans: Spans = {}

    def tell(self) -> None:
        for column in self._all.values():
            column.read_dates()
        foreign = not self._table.headings_known
        if foreign:
            self._tell_dates()
        if (start := self._column("start")) and (finish := self._column("finish")):
            both = start.dates.keys() & finish.dates.keys()
            self._spans = {row: (start.dates[row], finish.dates[row]) for row in both}
        if not foreign:
            self._tell_links()
            return
        for key in ("start", "finish"):  # A fault in the dates is the cause of what would follow.
            if (told := self.told.get(key)) and not told.dates:
                self._table.columns[key] = told.at
                for line in self._table.rows:
                    self._table.read(line, key, self._values.moment)
        self._tell_duration()
        self._tell_links()
        if not any(map(self._has, TIME_KEYS)):
            self._tell_plain_duration()
        if not any(map(self._has, TIME_KEYS)):
            return
        self._tell_outline()
        self._take("progress", self._having(_is_progress), doubt=False)
        self._take("resources", self._having(_names_crews), doubt=False)
        self._tell_name()

    def _has(self, key: str) -> bool:
        return key in self.told or key in self._table.columns

    def _column(self, key: str) -> Column | None:
        return self.told.get(key) or self._all.get(self._table.columns.get(key, -1))

    def _having(self, test: Callable[[Column], object]) -> list[Column]:
        return [column for column in self.free.values() if column.cells and test(column)]

    def _take(self, key: str, columns: Sequence[Column], *, doubt: bool = True) -> None:
        """Several columns are a fault, or without `doubt` are all left unread."""
        if self._has(key) or not columns or (columns[1:] and not doubt):
            return
        if columns[1:]:
            raise self._doubt(columns, key)
        self.told[key] = columns[0]
        self.free.pop(columns[0].at, None)

    def _doubt(self, columns: Iterable[Column], *keys: str) -> BadValue:
        where = self._table.sheet.position(self._table.header.number)
        wanted = " and which is ".join(HEADINGS[key] for key in keys)
        named = ", ".join(map(str, list(columns)[:12]))
        return UnclearColumnsError(
            f"{where}: the headings are not known, and the cells do not tell which column is "
            f"{wanted}: {named}. Write {' and '.join(repr(HEADINGS[key]) for key in keys)} "
            "in place of the right heading" + "s" * (len(keys) > 1)
        )

    def _tell_dates(self) -> None:
        """Columns that only repeat another's dates, as actual and early ones do, are no rivals."""
        missing = [key for key in ("start", "finish") if not self._has(key)]
        kept = [column for key in ("start", "finish") if (column := self._column(key))]
        known = len(kept)
        full = self._having(lambda c: c.has_dates and len(c.dates or c.cells) > c.size / 2)
        for column in sorted(full, key=lambda column: -len(column.dates)):
            if not any(column.dates and column.dates.items() <= k.dates.items() for k in kept):
                kept.append(column)
        if not missing or len(kept) == known:
            return
        if len(kept) != 2:
            raise self._doubt(full, *missing)
        first, second = kept
        both = first.dates.keys() & second.dates.keys()
        lead = sum((second.dates[row] - first.dates[row]).days for row in both)
        if known:
            self._take(missing[0], [second])
            return
        first, second = (second, first) if lead < 0 else (first, second)
        self._take("start", [first])
        self._take("finish", [second])

    def _tell_duration(self) -> None:
        """Work, float and remaining days look alike, but do not fit the dates."""
        if self._spans:
            days = {c: c.days(any_word=True) for c in self._having(lambda c: not c.has_dates)}
            fits = {c: fit(own, self._spans) * len(own) / c.size for c, own in days.items()}
            best = max([0.5, *fits.values()])
            days = {column: own for column, own in days.items() if fits[column] == best}
        else:
            days = {c: c.days(any_word=True) for c in self._having(lambda c: c.words)}
            days = {c: own for c, own in days.items() if sum(map(bool, own.values())) > c.size / 4}
        self._take("days", _different(days))
        if column := self._column("days"):
            self.day_words = column.day_words(self._spans)

    def _tell_plain_duration(self) -> None:
        """With no dates and no measure, only links show that the sheet is a programme."""
        numbers = self._having(lambda c: c.days(any_word=True) and not self._is_outline(c))
        if numbers and any(map(self._has, LINK_KEYS)):
            self._take("days", [column for column in numbers if column.words] or numbers)

    def _tell_links(self) -> None:
        """The ids are those that the links name. Microsoft Project's own rise from row to row."""
        unique = sorted(self._having(lambda c: c.is_unique and not c.has_dates), key=_id_rank)
        own = self._column("id")
        offered = [own] if own else [None] if self._table.headings_known else [*unique, None]
        stated = next(filter(None, map(self._column, LINK_KEYS)), None)
        for column in offered:
            count = range(1, len(self._table.rows) + 1)
            ids = column.all_texts if column else list(map(str, count))
            rows = {name: row for row, name in enumerate(ids) if name}
            others = [] if stated else self._having(lambda c: not c.has_dates)
            found = [links for c in others if c is not column and (links := self._links(c, rows))]
            if found or (stated and stated.linked(rows)):
                self._take("id", [column] if column else [])
                self._take_links(found)
                return
        if not self._table.headings_known:
            self._take("id", unique[:1])

    def _links(self, column: Column, rows: Mapping[str, int]) -> _Links | None:
        """Numbers of floors or of days name rows too, but few of them, and in either direction."""
        named = column.linked(rows)
        pairs = [(rows[name], row) for row, names in named.items() for name in names]
        if not pairs or any(theirs == own for theirs, own in pairs):
            return None
        least = max(_LEAST_BESIDE_KNOWN if self._table.headings_known else 2, len(pairs) / 3)
        if column.whole_numbers and len({theirs for theirs, _ in pairs}) < least:
            return None
        spans = self._spans
        dated = [(spans[a], spans[b]) for a, b in pairs if a in spans and b in spans]
        earlier = sum(a < b for a, b in dated) if dated else sum(a < b for a, b in pairs)
        later = sum(a > b for a, b in dated) if dated else len(pairs) - earlier
        if column.whole_numbers and max(earlier, later) < MOST * (earlier + later):
            return None
        # A running number that is one off the ids, or the days of a short sheet, fill every row.
        if column.whole_numbers and len(named) == len(self._table.rows):
            return None
        return _Links("after" if earlier >= later else "before", column, named)

    def _take_links(self, found: list[_Links]) -> None:
        """Of two that name the same rows, as P6's list and its details do, the longer says more."""
        key = "after" if any(links.key == "after" for links in found) else "before"
        found.sort(key=lambda links: -sum(map(len, links.column.texts.values())))
        self._take(key, _different({k.column: k.named for k in found if k.key == key}))
        for links in found:
            self.free.pop(links.column.at, None)

    def _tell_outline(self) -> None:
        self._take("level", _different({c: c.texts for c in self._having(self._is_outline)}))
        numbered = self._having(lambda c: levels_by_number(c.all_texts))
        self._take("wbs", numbered, doubt=False)

    def _is_outline(self, column: Column) -> bool:
        """Numbers of floors rise in steps of one too, but a summary spans the rows below it."""
        levels = list(column.whole_numbers.items())
        if len(levels) < MOST * column.size or levels[0][1] > 1:
            return False
        if any(b > a + 1 for (_, a), (_, b) in pairwise(levels)):
            return False
        timed, above = self._column("days"), dict[int, int]()
        days, spans = timed.days(any_word=True) if timed else {}, self._spans
        pairs = []
        for row, level in levels:
            above[level] = row
            pairs += [(above[level - 1], row)] if level - 1 in above else []
        held = sum(
            spans[a][0] <= spans[b][0] and spans[b][1] <= spans[a][1]
            if a in spans and b in spans
            else days.get(a, float("inf")) >= days.get(b, 0)
            for a, b in pairs
        )
        summaries = {summary for summary, _ in pairs}
        several = len(summaries) > 1 or levels[0][0] in summaries
        return several and len(pairs) >= 1.5 * len(summaries) and held >= 0.9 * len(pairs)

    def _tell_name(self) -> None:
        """Names fill every row, and say more than places, resources or modes do."""
        said = {c: _letters(c) for c in self._having(lambda c: not c.has_dates and not c.words)}
        fullest = max((len(c.cells) for c in said if said[c] > 20), default=0)
        full = [c for c in said if said[c] and len(c.cells) >= max(c.size / 2, 0.9 * fullest)]
        full = [column for column in full if column.is_indented] or full
        most = max((said[column] for column in full), default=0)
        self._take("name", _different({c: c.texts for c in full if said[c] > most / 1.5}))


def _different(values: Mapping[Column, object]) -> list[Column]:
    """The first of each set of columns that hold the same."""
    listed = list(values.values())
    return [column for at, column in enumerate(values) if listed.index(listed[at]) == at]


def _id_rank(column: Column) -> tuple[bool, bool]:
    numbers = list(column.whole_numbers.values())
    return not numbers or numbers != sorted(numbers), bool(levels_by_number(column.all_texts))


def _letters(column: Column) -> int:
    return sum(map(len, {re.sub(r"[\W\d_]", "", text) for text in column.texts.values()}))


def _is_progress(column: Column) -> bool:
    """Weights and shares of a crew are percentages too, but do not run from none to all."""
    texts = set(column.texts.values())
    if "%" not in column.heading and not all("%" in text for text in texts):
        return False
    whole = {int(match[1]) for text in texts if (match := _PERCENT.fullmatch(text))}
    return 0 in whole and max(whole) in (1, 100)


def _names_crews(column: Column) -> bool:
    return any(map(_SHARE_OF_CREW.search, column.texts.values()))
