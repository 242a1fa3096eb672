"""What each column of a task table means, by its heading and by what stands below it."""

from collections.abc import Sequence

from rps.io.parsing.headings import heading_measure, time_alone
from rps.io.parsing.measures import Stated
from rps.io.parsing.sheet import TOTAL, Row, column_letters, is_comment
from rps.io.parsing.source import Unreadable
from rps.io.parsing.table_measures import are_sizes, row_of_measures
from rps.io.parsing.values import NOTHING, BadValue, shown
from rps.io.parsing.vocabulary import COLUMNS, NOTES, folded
from rps.io.projects.sheets import other_columns
from rps.io.projects.sheets.headers import Column, Heading, read_heading, without_measure

_VAGUE = ("task", "activity", "vorgang", "tache", "tarea", "actividad", "activite")
_NAMES_SHOWN = 12
_ROWS_SAMPLED = 200
_FAULTS_SOUGHT = 200


class Layout:
    """`units` are the names that the settings give, and `time_words` a title's measure."""

    def __init__(
        self, header: Row, rows: Sequence[Row], units: Sequence[object], time_words: str
    ) -> None:
        self.header = header
        written = ("days 1", "output 1")
        self.is_own = any(cell in written for cell in header.cells.values())
        """Whether it is laid out as rps writes a project, which has no summaries."""
        self.faults: dict[int, str] = {}
        self.notices: list[str] = []
        self.measures: dict[int, Stated] = {}
        below = row_of_measures(header, rows[0]) if rows else None
        self.rows = rows if below is None else rows[1:]
        found = {at: read_heading(cell) for at, cell in header.cells.items()}
        self._headings = {at: heading for at, heading in found.items() if heading}
        self._skipped: list[int] = []
        self._judge_by_values()
        by_unit = [at for at, heading in self._headings.items() if heading.column.unit]
        for at in by_unit if len(by_unit) > 2 and not units else ():
            if TOTAL.fullmatch(self._headings[at].column.unit):
                self._skip(at)
        self._choose_id_and_name()
        self._drop_repeats()
        unknown = [at for at, heading in found.items() if not heading]
        matrix = self._take_units(unknown, units)
        self._check_unknown([at for at in unknown if at not in matrix])
        self.columns = {at: heading.column for at, heading in sorted(self._headings.items())}
        for at, heading in self._headings.items():
            self._take_measure(at, heading, (below or {}).get(at, ""), time_words)
        if self._skipped:
            self.notices.append(f"these columns were not read: {self._listed(self._skipped)}")

    def values(self, at: int) -> list[object]:
        """The first of a column's cells that hold something."""
        rows = (r for r in self.rows if not is_comment(r.first) or len(r.cells) > 1)
        cells = (r.cells[at] for r in rows if at in r.cells and not TOTAL.fullmatch(str(r.first)))
        filled = (cell for cell in cells if str(cell).casefold() not in NOTHING)
        return [cell for cell, _ in zip(filled, range(_ROWS_SAMPLED), strict=False)]

    def _listed(self, columns: Sequence[int]) -> str:
        names = [shown(self.header.cells[at]) for at in sorted(columns)[:_NAMES_SHOWN]]
        return ", ".join(names) + ", ..." * (len(columns) > _NAMES_SHOWN)

    def _with_key(self, *keys: str) -> list[int]:
        return [at for at, heading in self._headings.items() if heading.column.key in keys]

    def _skip(self, at: int) -> None:
        del self._headings[at]
        self._skipped.append(at)

    def _judge_by_values(self) -> None:
        """Elsewhere "Crew" holds a gang's name or its size, and "Units" a quantity's measure."""
        vague = [at for at in self._with_key("size") if not self._headings[at].is_exact]
        for at in self._with_key("crew", "units") + vague:
            values, key = self.values(at), self._headings[at].column.key
            if not values:
                continue
            if key == "units":
                if are_sizes(values):
                    self._skip(at)
            elif not any(map(other_columns.is_numeric, values)):
                self._skip(at)
            elif (
                key == "crew"
                and not self._with_key("size")
                and all(h.column.crew < 2 for h in self._headings.values())
            ):
                self._headings[at] = Heading(Column("size", 1))
                self.notices.append(f"{shown(self.header.cells[at])} was read as the crew's size")

    def _choose_id_and_name(self) -> None:
        """Beside an "ID" column "Task" is the name, and "Name" is the id if there is no other."""

        def word(at: int) -> str:
            return folded(str(self.header.cells[at]))

        ids = self._with_key("id")
        ids.sort(key=lambda at: (word(at) in _VAGUE, word(at) == "wbs", "id" not in word(at)))
        names = [at for at in ids[1:] if word(at) in _VAGUE]
        names += sorted(self._with_key("name"), key=lambda at: "name" not in word(at))
        chosen = dict(zip(("id", "name"), [*ids[:1], *names], strict=False))
        for at in self._with_key("id", "name"):
            if at not in chosen.values() and word(at) not in map(word, chosen.values()):
                self._skip(at)
        for key, at in chosen.items():
            self._headings[at] = self._headings[at]._replace(column=Column(key))

    def _drop_repeats(self) -> None:
        exact = {h.column[:2] for h in self._headings.values() if h.is_exact}
        exact |= {("days", crew) for key, crew in exact if key == "output"}
        first: dict[Column, int] = {}
        for at, (column, _, is_exact) in list(self._headings.items()):
            if not is_exact and column[:2] in exact and not self._completes(column):
                self._skip(at)
            elif first.setdefault(column, at) != at and column.key != NOTES:
                other, cell = column_letters(first[column]), self.header.cells[at]
                self.faults[at] = f"{shown(cell)} means {column.heading!r}, as column {other} does"
                del self._headings[at]

    def _completes(self, column: Column) -> bool:
        """Whether it has values in rows where its exact rivals have none, so that they matter."""
        own = [at for at, h in self._headings.items() if h.column == column and not h.is_exact]
        rivals = [at for at in self._with_key(column.key, "output") if at not in own]
        return any(own[0] in r.cells and r.cells.keys().isdisjoint(rivals) for r in self.rows[:50])

    def _take_units(self, unknown: list[int], units: Sequence[object]) -> set[int]:
        """In a matrix the units head the columns, which hold days, or quantities for an output."""
        key = "quantity" if self._with_key("output") else "days"
        if self._with_key("days", key) or any(h.column.crew > 1 for h in self._headings.values()):
            return set()
        names = {at: without_measure(other_columns.label(self.header.cells[at])) for at in unknown}
        if units:
            declared = {other_columns.label(unit).casefold() for unit in units}
            chosen = [at for at in unknown if names[at][0].casefold() in declared]
        else:
            chosen = other_columns.unit_columns({at: names[at][0] for at in unknown}, self.values)
        for at in chosen:
            self._headings[at] = Heading(
                Column(key, int(key == "days"), names[at][0]), names[at][1]
            )
        if chosen:
            self._drop_repeats()
            self.notices.append(
                f"the columns {self._listed(chosen)} were read as units, with each one's {key}"
            )
        return set(chosen)

    def _check_unknown(self, unknown: list[int]) -> None:
        present = {heading.column for heading in self._headings.values()}
        for count, at in enumerate(unknown):
            cell = self.header.cells[at]
            if isinstance(cell, Unreadable):
                self.faults[at] = f"the heading {cell.cause}"
            elif count < _FAULTS_SOUGHT and (
                fault := other_columns.fault(str(cell)[:200], self.values(at), present)
            ):
                self.faults[at] = fault
            else:
                self._skipped.append(at)

    def _take_measure(self, at: int, heading: Heading, below: str, time_words: str) -> None:
        key, cell = heading.column.key, self.header.cells[at]
        if key == NOTES:
            return
        text = f"{heading.measure} {below}".strip()
        if key == "days" and time_words and not time_alone(text) and "day" not in str(cell).lower():
            text = f"{text} {time_words}"
            self.notices[:0] = {f"durations were read as {time_words}, as stated above"} - {
                *self.notices
            }
        if key == "wage" and not text and "crew" in folded(str(cell)):
            advice = "if it is the whole crew's, head it 'wage (per crew)'"
            self.notices.append(f"{shown(cell)} was read as one worker's pay; {advice}")
        try:
            stated, notice = heading_measure(cell, text, COLUMNS[key])
        except BadValue as error:
            self.faults[at] = str(error)
            return
        if stated and (stated.converts or stated.percent or stated.currency or stated.physical):
            self.measures[at] = stated
        if notice:
            self.notices.append(f"in the heading {shown(cell)}, {notice}")
