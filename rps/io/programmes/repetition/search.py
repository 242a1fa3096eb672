"""Choosing the clue to the units that explains most of a programme."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from rps.io.parsing.values import BadValue, shown
from rps.io.programmes.repetition.clues import (
    Clue,
    Entry,
    Marks,
    clues,
    code_clue,
    depth_of,
    entries_of,
    joined_marks,
    outline_clues,
)
from rps.io.programmes.repetition.islands import without_islands
from rps.io.programmes.repetition.sample import sample_of
from rps.io.programmes.repetition.strays import (
    merged,
    numbered_series,
    shortened_labels,
)
from rps.io.programmes.repetition.trades import Trade, explained, trades_of
from rps.io.programmes.repetition.unit_order import ordered_units
from rps.io.programmes.repetition.words import text_without
from rps.io.programmes.timing import Activity, TimedProgramme
from rps.model.errors import suggest

# Clues are ranked on a sample, and only the best few are tried on all activities.
_FINALISTS = 3
_PARTNERS = 4
_LEAST_SHARE = 0.05


class Work(NamedTuple):
    """What becomes a task: a trade's activities by unit from 0, or a single one."""

    name: str
    activities: dict[int, Activity]


@dataclass(frozen=True)
class Repetition:
    units_from: str = "none"
    units: list[str] = field(default_factory=list)
    trades: list[Work] = field(default_factory=list)
    homes: dict[Activity, int] = field(default_factory=dict)
    """The unit of each one-off activity that names one."""
    matched_in_order: list[str] = field(default_factory=list)


class _Reading(NamedTuple):
    score: float
    clue: Clue
    marks: Marks
    trades: list[Trade]


def find_repetition(programme: TimedProgramme, units_from: str | None) -> Repetition:
    activities = [a for a in programme.activities if a.row.id and not a.row.level_of_effort]
    if units_from == "none" or not activities:
        return Repetition()
    sample = entries_of(sample_of(activities))
    offered = list(clues(activities, sample, programme.source.codes_are))
    if units_from is None:
        readings = _with_pairs(_ranked(offered, sample), sample)
    else:
        readings = _as_asked(units_from, offered, activities, sample)
    best = readings[0]
    if units_from is None and best.score <= _LEAST_SHARE * len(sample):
        return Repetition()
    entries = sample
    if len(sample) < len(activities):
        entries = entries_of(activities)
        best = _ranked(_finalists(readings), entries)[0]
    found = _repetition(best, entries)
    if units_from is not None and not found.trades:
        raise BadValue(f"--units-from {units_from}: no activity recurs in two of those units")
    return found


def _finalists(readings: list[_Reading]) -> list[Clue]:
    """Those that are close to the best on the sample, and yet find other units."""
    different: dict[Hashable, Clue] = {}
    for reading in readings[:_FINALISTS]:
        if not different or reading.score >= 0.7 * readings[0].score:
            different.setdefault(_partition(reading.marks), reading.clue)
    return list(different.values())


def _partition(marks: Marks) -> Hashable:
    numbers: dict[Hashable, int] = {}
    return tuple([mark and numbers.setdefault(mark.unit, len(numbers)) for mark in marks])


def _effect(marks: Marks) -> Hashable:
    return _partition(marks), tuple([mark and frozenset(mark.places) for mark in marks])


def _reading(clue: Clue, marks: Marks, entries: Sequence[Entry]) -> _Reading:
    trades = trades_of(entries, marks)
    kept = without_islands(trades, marks, from_names=clue.from_names)
    return _Reading(clue.trust * explained(kept), clue, marks, trades)


def _best_first(readings: Iterable[_Reading]) -> list[_Reading]:
    return sorted(readings, key=lambda reading: -round(reading.score, 6))


def _ranked(offered: Iterable[Clue], entries: Sequence[Entry]) -> list[_Reading]:
    """Clues that part the activities alike are scored once."""
    readings: dict[Hashable, _Reading] = {}
    for clue in offered:
        marks = clue.marks(entries)
        if (key := _effect(marks)) not in readings:
            readings[key] = _reading(clue, marks, entries)
    return _best_first(readings.values())


def _joined(pairs: Iterable[tuple[_Reading, _Reading]], entries: Sequence[Entry]) -> list[_Reading]:
    """Of each pair, the one with fewer units, such as the block, is named first."""
    readings: dict[Hashable, _Reading] = {}
    for pair in pairs:
        outer, inner = sorted(pair, key=_count_units)
        clue = outer.clue.joined(inner.clue)
        marks = joined_marks(clue.option, entries, outer.marks, inner.marks)
        if (key := _effect(marks)) not in readings:
            readings[key] = _reading(clue, marks, entries)
    return _best_first(readings.values())


def _count_units(reading: _Reading) -> int:
    return len({mark.unit for mark in reading.marks if mark})


def _with_pairs(readings: list[_Reading], entries: Sequence[Entry]) -> list[_Reading]:
    """Two or three clues are taken together where that explains clearly more."""
    sound = [r for r in readings if r.clue.trust > 0.9 and r.score > max(0, readings[0].score / 8)]
    # A clue to the blocks alone explains little, but has few units.
    coarse = sorted(sound[_PARTNERS:], key=_count_units)[:_PARTNERS]
    partners = sound[:_PARTNERS] + coarse
    pairs = [(a, b) for at, a in enumerate(sound[:_PARTNERS]) for b in partners[at + 1 :]]
    for _ in range(2):
        joined = _joined(pairs, entries)
        if not joined or joined[0].score <= 1.02 * readings[0].score + 1:
            break
        readings = [joined[0], *readings]
        pairs = [(joined[0], other) for other in partners]
    return readings


def _as_asked(
    option: str, offered: list[Clue], activities: Sequence[Activity], sample: Sequence[Entry]
) -> list[_Reading]:
    readings: list[_Reading] = []
    for part in re.split(r"\+(?=wbs|name|code:|column:)", option, maxsplit=3):
        own = _ranked(_named_clues(part.strip(), offered, activities), sample)
        if part == "name":
            own = _with_pairs(own, sample)
        pairs = product(readings[:_PARTNERS], own[: 2 * _PARTNERS])
        readings = _joined(pairs, sample) if readings else own
    return readings


def _named_clues(option: str, offered: list[Clue], activities: Sequence[Activity]) -> list[Clue]:
    kind, _, name = (text.strip() for text in option.partition(":"))
    depth = depth_of(activities)
    fault = f"--units-from {option[:60]}"
    if kind == "wbs" and not depth:
        raise BadValue(f"{fault}: the programme has no summary rows")
    if kind in ("wbs", "name") and not name:
        return [clue for clue in offered if clue.option.partition(":")[0] == kind]
    if kind == "wbs":
        if name not in map(str, range(1, depth + 1)):
            raise BadValue(f"{fault}: the summary rows have levels 1 to {depth}")
        return list(outline_clues(int(name)))
    if kind not in ("code", "column") or not name:
        raise BadValue(f"{fault}: must be wbs:LEVEL, name, code:NAME, column:NAME or none")
    codes = list(dict.fromkeys(code for activity in activities for code in activity.row.codes))
    if fitting := [code for code in codes if code.casefold() == name.casefold()]:
        return [code_clue(kind, code) for code in fitting]
    known = f"; it has {', '.join(map(shown, codes[:12]))}" if codes else ""
    raise BadValue(f"{fault}: the programme has no such {kind}{suggest(name, codes) or known}")


def _repetition(reading: _Reading, entries: Sequence[Entry]) -> Repetition:
    trades = without_islands(
        merged(reading.trades), reading.marks, from_names=reading.clue.from_names
    )
    if not trades:
        return Repetition()
    labels = _labels(trades)
    placed = {member.entry.position for trade in trades for member in trade.members.values()}
    homes = {
        entry.activity: mark.unit
        for entry, mark in zip(entries, reading.marks, strict=True)
        if mark and mark.unit in labels and entry.position not in placed
    }
    loose = [e for e in entries if e.position not in placed and e.activity not in homes]
    series = [] if reading.clue.option == "name" else list(numbered_series(loose, labels))
    if series:
        trades += [trade for trade, _ in series]
        labels = _labels(trades)
    numbers = {unit: number for number, unit in enumerate(labels)}
    return Repetition(
        reading.clue.option,
        distinct(", ".join(label) for label in shortened_labels(labels).values()),
        [
            Work(_name(trade), {numbers[u]: m.entry.activity for u, m in trade.members.items()})
            for trade in trades
        ],
        {activity: numbers[unit] for activity, unit in homes.items()},
        [_name(trade) for trade, in_order in series if in_order],
    )


def _labels(trades: Sequence[Trade]) -> dict[Hashable, tuple[str, ...]]:
    """Each unit's commonest spelling, in the order of the units."""
    counts = Counter((u, m.mark.label) for trade in trades for u, m in trade.members.items())
    labels = dict(pair for pair, _ in reversed(counts.most_common()))
    return {unit: labels[unit] for unit in ordered_units(trades)}


def _name(trade: Trade) -> str:
    members = list(trade.members.values())[:20]
    names = Counter(text_without(*entry.name[:2], set(mark.places)) for entry, mark in members)
    name = ": ".join(filter(None, (trade.heading, names.most_common(1)[0][0])))
    return (name or members[0].entry.name.text) + (f" ({trade.repeat + 1})" if trade.repeat else "")


def distinct(names: Iterable[str]) -> list[str]:
    """A name that is taken, in any letter case, gets a number."""
    taken: Counter[str] = Counter()
    result = []
    for name in names:
        unique = name
        while unique.casefold() in taken:
            taken[name.casefold()] += 1
            unique = f"{name} ({taken[name.casefold()]})"
        taken[unique.casefold()] = 1
        result.append(unique)
    return result
