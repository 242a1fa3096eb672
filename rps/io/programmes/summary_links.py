"""Links of summary rows, moved to the activities below them."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from rps.io.programmes.programme import Programme, Relation, Row, headings

# Beyond this many links for one, they pass through a milestone.
_MOST_PAIRS = 50


class SummaryLinks:
    """A summary starts with its first activity, and finishes with its last."""

    def __init__(self, programme: Programme) -> None:
        self._relations = programme.relations
        self._below: dict[Row, list[Row]] = defaultdict(list)
        for row in programme.rows:
            if not row.summary and not row.level_of_effort:
                for heading in headings(row):
                    self._below[heading].append(row)
        self._later: dict[Row, list[Row]] = defaultdict(list)
        self._earlier: dict[Row, list[Row]] = defaultdict(list)
        for link in self._relations:
            if link.minutes >= 0 and link.type in ("FS", "FF"):
                self._later[link.before].append(link.after)
            if link.minutes >= 0 and link.type in ("FS", "SS"):
                self._earlier[link.after].append(link.before)
        self._ends: dict[tuple[Row, bool], list[Row]] = {}
        self.gates: dict[Relation, Row] = {}
        """The milestones that were added."""
        self.inexact = [
            link
            for link in self._relations
            if (link.before.summary and link.type[0] == "S")
            or (link.after.summary and link.type[1] == "F")
        ]
        """Those that hold for whichever activity is first or last, which no link can say."""

    def between_activities(
        self, start: Callable[[Row], float], finish: Callable[[Row], float]
    ) -> Iterator[Relation]:
        for link in self._relations:
            if not link.before.summary and not link.after.summary:
                yield link
                continue
            before = self._end(link.before, last=link.type[0] == "F")
            after = self._end(link.after, last=link.type[1] == "F")
            if link.type[0] == "S":
                before = sorted(before, key=start)[:1]
            if link.type[1] == "F":
                after = sorted(after, key=finish)[-1:]
            if len(before) > 1 < len(after) and len(before) * len(after) > _MOST_PAIRS:
                gate = self.gates.setdefault(link, Row("", f"End of {link.before.name}"))
                yield from (Relation(row, gate) for row in before)
                before = [gate]
            yield from (link._replace(before=b, after=a) for b in before for a in after)

    def _end(self, row: Row, *, last: bool) -> list[Row]:
        """Those of a summary's activities that can be its last to finish, or its first to start."""
        if not row.summary:
            return [row]
        if (row, last) not in self._ends:
            inside, beyond = set(self._below[row]), self._later if last else self._earlier
            self._ends[row, last] = [r for r in self._below[row] if inside.isdisjoint(beyond[r])]
        return self._ends[row, last]
