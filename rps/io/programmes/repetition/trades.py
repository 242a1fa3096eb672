"""The trades that follow from a choice of units, and how much of the programme they explain."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rps.io.programmes.repetition.clues import Entry, Mark, Marks
from rps.io.programmes.repetition.words import Bag, bag, words_of


class Member(NamedTuple):
    entry: Entry
    mark: Mark


@dataclass(eq=False)
class Trade:
    """Like activities, at most one in a unit."""

    words: Bag
    heading: str = ""
    """What tells it from another trade of the same name."""
    repeat: int = 0
    """How many activities of its name come before it in a unit."""
    members: dict[Hashable, Member] = field(default_factory=dict)

    @property
    def first(self) -> Member:
        return next(iter(self.members.values()))


def trades_of(entries: Sequence[Entry], marks: Marks) -> list[Trade]:
    members = [Member(entry, mark) for entry, mark in zip(entries, marks, strict=True) if mark]
    rests = [bag(e.name.words, mark.places) if mark.places else e.bag for e, mark in members]
    seen = {(rest, mark.unit) for rest, (_, mark) in zip(rests, members, strict=True)}
    seen.update((entry.bag, mark.unit) for entry, mark in members)
    spread = Counter(words for words, _ in seen)
    named: dict[tuple[Bag, bool], list[Member]] = defaultdict(list)
    for rest, member in zip(rests, members, strict=True):
        entry = member.entry
        # "1st fix" keeps its number on level 1, since that name recurs on the other levels.
        if spread[entry.bag] > spread[rest] or (spread[entry.bag] == spread[rest] > 1 and not rest):
            rest, member = entry.bag, Member(entry, member.mark._replace(places=()))
        named[rest, entry.activity.days > 0].append(member)
    return [trade for (words, _), group in named.items() for trade in _told_apart(words, group)]


def _told_apart(words: Bag, members: list[Member]) -> list[Trade]:
    """A name that comes twice in a unit is two trades: by their summaries, or else in turn."""
    in_turn = _split(words, members, 0)
    if len(in_turn) > 1 or not words:
        for levels in (1, 2, 3):
            by_heading = _split(words, members, levels)
            # A name that is all unit, as "Handover" may seem, says nothing of its trade.
            lone = sum(len(t.members) == 1 for t in by_heading)
            spare = lone if not words and lone < len(members) / 2 else 0
            few = len(by_heading) - spare <= 1.5 * len(in_turn)
            if few and not any(t.repeat for t in by_heading):
                return by_heading
    return in_turn


def _split(words: Bag, members: list[Member], levels: int) -> list[Trade]:
    trades: dict[tuple[str, int], Trade] = {}
    taken: Counter[tuple[str, Hashable]] = Counter()
    for member in members:
        heading, unit = "", member.mark.unit
        if levels:
            above = [row.name for row in member.entry.headings if row.name not in member.mark.label]
            heading = ", ".join(above[-levels:])
        key = heading, taken[heading, unit]
        taken[heading, unit] += 1
        if key not in trades:
            trades[key] = Trade(words, *key)
        trades[key].members[unit] = member
    return list(trades.values())


def explained(repeating: Sequence[Trade]) -> float:
    """About the number of activities that need no row of their own, less a price for each unit.

    Trades and units form a grid that could be read either way round. It is the trades whose
    activities take similar times, and the units whose names are alike.
    """
    if not repeating:
        return 0.0
    by_unit: dict[Hashable, list[Member]] = defaultdict(list)
    for trade in repeating:
        for unit, member in trade.members.items():
            by_unit[unit].append(member)
    saved = sum((len(trade.members) - 1) * _weight(trade) for trade in repeating)
    price = sum(1 if len(members) == 1 else 0.4 for members in by_unit.values())
    in_trades = _scatter(list(trade.members.values()) for trade in repeating)
    in_units = _scatter(by_unit.values())
    steady = (in_units - in_trades) / (in_units + in_trades + 0.1)
    factors = (1 + steady / 3), (1 - _likeness(repeating) / 2), (1 + _coherence(repeating)) / 2
    # Without this, the longer side of the grid would pass for the units.
    return (saved - price) * math.prod(factors) * len(repeating) / (len(repeating) + 1)


def _weight(trade: Trade) -> float:
    """A name that comes twice in a unit suggests that the unit is too large."""
    if not trade.words:
        return 0 if trade.repeat else 1
    return 0.5 if trade.repeat or trade.heading else 1


def _scatter(groups: Iterable[list[Member]]) -> float:
    """How far, as a ratio, the days and workers of an activity are from those of its group."""
    total, count = 0.0, 0
    for members in groups:
        activities = [member.entry.activity for member in members]
        sizes = [math.log1p(a.days) + math.log1p(a.row.workers) for a in activities]
        mean = sum(sizes) / len(sizes)
        total, count = total + sum([abs(size - mean) for size in sizes]), count + len(sizes) - 1
    return total / max(1, count)


def _likeness(trades: Sequence[Trade]) -> float:
    """From 0 to 1: half if the names share a word, and half if only a counter differs."""
    names = [trade.words + bag(words_of(trade.heading)) for trade in trades if not trade.repeat]
    if len(names) < 2:
        return 0.0
    stems = Counter(tuple(text for text in name if not _is_counter(text)) for name in names)
    words = Counter(text for name in names for text in set(name))
    same_stem = sum(count * (count - 1) for count in stems.values()) / len(names)
    return (same_stem + max(words.values(), default=1) - 1) / (len(names) - 1) / 2


def _is_counter(text: str) -> bool:
    return text.lstrip("-")[:1].isnumeric() or (len(text) == 1 and text.upper() != text)


def _coherence(trades: Sequence[Trade]) -> float:
    """The share of links that stay within a unit or within a trade."""
    place = {m.entry.activity: (t, unit) for t in trades for unit, m in t.members.items()}
    links = [
        (theirs, own)
        for activity, own in place.items()
        for arc in activity.after
        if (theirs := place.get(arc.before))
    ]
    kept = sum(theirs[0] is own[0] or theirs[1] == own[1] for theirs, own in links)
    return (kept + 1) / (len(links) + 1)
