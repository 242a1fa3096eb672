"""The links between activities as rules between tasks, where a rule asks for nothing more."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rps.io.programmes.repetition.search import Work
from rps.io.programmes.timing import Activity, Arc
from rps.model.graph import linked_units
from rps.model.routes import ordered_units
from rps.model.task import Link, LinkType
from rps.model.tolerance import TOLERANCE

Cell = tuple[int, int]
"""A task and a unit, from 0. It is skipped if it holds no activity."""

# Trying a rule takes a step for each unit, so one that stands for few links is not tried.
_STEPS_FOR_A_LINK = 20
_LONGEST_SEARCH = 200


class _Kind(NamedTuple):
    before: int
    after: int
    type: LinkType
    lag: float


class _Step(NamedTuple):
    """A link of a skipped cell: the far cell, the end of it that is linked, and the lag."""

    cell: Cell
    end: str
    lag: float


class _TooLongError(Exception):
    pass


class LinkRules:
    """A rule holds in every unit, and a skipped unit passes its links on.

    So a rule may tie activities that the source left free. It is used only if each such
    tie follows from the source's links and the crews' routes anyway.
    """

    def __init__(
        self,
        works: Sequence[Work],
        ids: Sequence[str],
        units: int,
        comes_from: dict[Activity, Activity],
    ) -> None:
        self._works, self._ids, self._units, self._comes_from = works, ids, units, comes_from
        self._cells = {
            a: (i, j) for i, work in enumerate(works) for j, a in work.activities.items()
        }
        self._finish = max(activity.finish for activity in self._cells)
        self._into: dict[Cell, list[_Step]] = defaultdict(list)
        self._out_of: dict[Cell, list[_Step]] = defaultdict(list)

    def links(self) -> list[list[Link]]:
        """Each task's links."""
        pairs: dict[_Kind, dict[tuple[int, int], None]] = defaultdict(dict)
        for activity, (i, j) in self._cells.items():
            for arc in activity.after:
                # A crew's route holds this link already, and can change with the crews.
                if arc != (self._comes_from.get(activity), "FS", 0):
                    task, unit = self._cells[arc.before]
                    pairs[_Kind(task, i, arc.type, round(arc.lag, 12))][unit, j] = None
        links: list[list[Link]] = [[] for _ in self._works]
        for kind in sorted(pairs, key=lambda kind: -len(pairs[kind])):
            links[kind.after] += self._cover(kind, pairs[kind])
        return links

    def _cover(self, kind: _Kind, pairs: dict[tuple[int, int], None]) -> Iterator[Link]:
        common = self._ids[kind.before], kind.type, kind.lag
        if self._units == 1:
            yield Link(*common)
            return
        rules: dict[Link, list[tuple[int, int]]] = defaultdict(list)
        for theirs, own in pairs if len(pairs) > 1 else ():
            rules[Link(*common, theirs - own)].append((theirs, own))
            rules[Link(*common, from_unit=theirs + 1)].append((theirs, own))
        for rule in sorted(rules, key=lambda rule: -len(rules[rule])):
            left = sum(pair in pairs for pair in rules[rule])
            if left >= max(2, self._units / _STEPS_FOR_A_LINK) and (
                held := self._adopt(kind, rule)
            ):
                yield rule
                for pair in held:
                    pairs.pop(pair, None)
        yield from (Link(*common, from_unit=theirs + 1, to_unit=own + 1) for theirs, own in pairs)

    def _adopt(self, kind: _Kind, rule: Link) -> list[tuple[int, int]]:
        """The pairs of units that a rule links, or none if it would ask too much."""
        own, theirs = linked_units(rule, ordered_units(None, self._units))
        pairs = list(zip(theirs.tolist(), own.tolist(), strict=True))
        added: list[list[_Step]] = []
        for unit_before, unit_after in pairs:
            tail = _Step((kind.before, unit_before), kind.type[0], kind.lag)
            head = _Step((kind.after, unit_after), kind.type[1], kind.lag)
            if not self._is_harmless(tail, head):
                for steps in added:
                    steps.pop()
                return []
            for near, far, links in ((tail, head, self._out_of), (head, tail, self._into)):
                if not self._activity(near.cell):
                    links[near.cell].append(far)
                    added.append(links[near.cell])
        return pairs

    def _activity(self, cell: Cell) -> Activity | None:
        return self._works[cell[0]].activities.get(cell[1])

    def _is_harmless(self, tail: _Step, head: _Step) -> bool:
        try:
            sources = self._reached(tail, self._into)
            targets = self._reached(head._replace(lag=0.0), self._out_of)
        except _TooLongError:
            return False
        for source in sources:
            before = self._activity(source.cell)
            since = 0.0 if not before else before.finish if source.end == "F" else before.start
            for target in targets:
                after, lag = self._activity(target.cell), source.lag + target.lag
                if source.cell == target.cell:
                    return False
                if before and after:
                    if not self._follows(after, target.end, before, source.end, lag):
                        return False
                    # A chain of links proves nothing if work on it started out of sequence.
                    if after.started:
                        continue
                until = (
                    self._finish
                    if not after
                    else after.finish
                    if target.end == "F"
                    else after.start
                )
                if since + lag > until + TOLERANCE / 2:
                    return False
        return True

    def _reached(self, first: _Step, links: dict[Cell, list[_Step]]) -> list[_Step]:
        """A cell and all that it reaches through skipped ones, with the lags added up."""
        reached = [first]
        for step in reached:
            reached += [far._replace(lag=far.lag + step.lag) for far in links.get(step.cell, ())]
            if len(reached) > _LONGEST_SEARCH:
                raise _TooLongError
        return reached

    def _follows(
        self, after: Activity, end: str, before: Activity, from_end: str, lag: float
    ) -> bool:
        """Whether a nearby chain of links keeps two ends `lag` apart, whatever the durations."""
        chains = [(after, end, 0.0)]
        for activity, at, length in chains:
            arcs = activity.after
            if activity in self._comes_from:
                arcs = [*arcs, Arc(self._comes_from[activity], "FS", 0.0)]
            for arc in arcs:
                if arc.type[1] == "F" and at == "S":
                    continue
                reached = arc.type[0] == "F" or from_end == "S"
                if arc.before is before and reached and length + arc.lag >= lag - 1e-9:
                    return True
                if len(chains) < _LONGEST_SEARCH:
                    chains.append((arc.before, arc.type[0], length + arc.lag))
        return False
