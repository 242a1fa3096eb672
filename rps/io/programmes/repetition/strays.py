"""Activities that belong to the repetition, though named a little differently from the rest."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from rps.io.programmes.repetition.clues import Entry, Mark, marks_in_names
from rps.io.programmes.repetition.name_parts import by_numbers
from rps.io.programmes.repetition.trades import Member, Trade, trades_of
from rps.io.programmes.repetition.words import Bag, words_of

_SHORTEST_STEM = 4
_SHORTEST_SERIES = 3


def merged(trades: list[Trade]) -> list[Trade]:
    """Join trades that share no unit, and differ by a word's ending or by a word or two more."""
    vocabulary = {word for trade in trades for word in trade.words}
    known: dict[tuple[Bag, bool], Trade] = {}
    kept = []
    for trade in sorted(trades, key=lambda trade: (-len(trade.members), len(trade.words))):
        stems = tuple(sorted(_stem(word, vocabulary) for word in trade.words))
        works = trade.first.entry.activity.days > 0
        if not trade.heading and not trade.repeat and stems:
            like = filter(None, (known.get((words, works)) for words in _shortened(stems)))
            apart = (t for t in like if t.members.keys().isdisjoint(trade.members))
            # Two lone names that differ by a whole word are more likely two things.
            into = next(
                (t for t in apart if len(t.members) > 1 or len(t.words) == len(stems)), None
            )
            if into:
                into.members.update(trade.members)
                continue
            known.setdefault((stems, works), trade)
        kept.append(trade)
    return kept


def _stem(word: str, vocabulary: set[str]) -> str:
    stems = (word[:-2], word[:-1]) if word.isalpha() else ()
    return next((s for s in stems if len(s) >= _SHORTEST_STEM and s in vocabulary), word)


def _shortened(words: Bag) -> Iterator[Bag]:
    """The words, and then all but one of them, as long as most of the letters remain."""
    yield words
    letters = sum(map(len, words))
    for at, word in enumerate(words):
        if len(word) < letters / 2:
            yield words[:at] + words[at + 1 :]


def numbered_series(
    loose: Sequence[Entry], labels: dict[Hashable, tuple[str, ...]]
) -> Iterator[tuple[Trade, bool]]:
    """Trades outside the units' summaries or codes, that say their unit by a number.

    `labels` are in the units' order. Where their numbers are not the series's, one of about
    their length is matched in turn, up to the last unit. Each comes with whether it was.
    """
    marks = [m and m._replace(unit=("series", m.unit)) for m in marks_in_names(by_numbers, loose)]
    units = _units_by_number(labels)
    counted = list(labels)
    if len(units) == len(labels):
        counted.sort(key=lambda unit: [(len(n), n) for n in _numbers(labels[unit])])
    for trade in trades_of(loose, marks):
        series = sorted(trade.members.values(), key=lambda member: member.entry.activity.start)
        if len(series) < _SHORTEST_SERIES:
            continue
        found = [units.get(_numbers(member.mark.label)) for member in series]
        in_order = len(set(found) - {None}) < max(_SHORTEST_SERIES, len(series) / 2)
        if in_order:
            if not 0.75 <= len(series) / len(labels) <= 1.25:
                continue
            found = [*[None] * len(series), *counted][-len(series) :]
        trade.members = {}
        for (entry, mark), unit in zip(series, found, strict=True):
            if unit is not None and unit not in trade.members:
                mark = Mark(unit, labels[unit], mark.places)
            trade.members[mark.unit] = Member(entry, mark)
        yield trade, in_order


def _numbers(label: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(word.number for word in words_of(" ".join(label)) if word.number)


def _units_by_number(labels: dict[Hashable, tuple[str, ...]]) -> dict[tuple[str, ...], Hashable]:
    by_number: dict[tuple[str, ...], list[Hashable]] = defaultdict(list)
    for unit, label in shortened_labels(labels).items():
        by_number[_numbers(label)].append(unit)
    return {numbers: units[0] for numbers, units in by_number.items() if len(units) == 1}


def shortened_labels(labels: dict[Hashable, tuple[str, ...]]) -> dict[Hashable, tuple[str, ...]]:
    """Without the summaries that hold every unit."""
    counts = Counter(part for label in labels.values() for part in set(label))
    return {
        unit: tuple(dict.fromkeys(p for p in label if counts[p] < len(labels))) or label[-1:]
        for unit, label in labels.items()
    }
