"""Ways to tell which words of a name stand for its unit."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, product
from typing import NamedTuple

from rps.io.programmes.repetition.words import Bag, Words, bag, words_of

Pattern = tuple[str, ...]
"""A name's words, with a blank for each number."""


class Name(NamedTuple):
    text: str
    words: Words
    pattern: Pattern

    @classmethod
    def of(cls, text: str) -> "Name":
        words = words_of(text)
        return cls(text, words, tuple(["" if word.number else word.text for word in words]))


class Part(NamedTuple):
    key: str
    """Equal for the same unit, however it is spelled."""
    places: tuple[int, ...]
    """Which of the name's words."""
    serials: tuple[int, ...] = ()
    """Running numbers, which belong neither to the unit nor to the trade."""


Splitter = Callable[[Sequence[Name]], list[Part | None]]

_SEPARATOR = re.compile(r"\s[-\u2013\u2014]|[-\u2013\u2014]\s|[:;,/|_(\[]")
_LONGEST_PART = 3
_FURTHEST_PART = 6
_COMMONEST_WORDS = 4
# A word belongs to the unit's name if it stands by the number in this share of the trades.
_ANCHOR_SHARE = 0.3


def splitters(names: Sequence[Name]) -> Iterator[Splitter]:
    yield by_numbers
    yield _with_qualifiers
    counts = Counter(text for n in names for text in {w.text: 0 for w in n.words if not w.number})
    rules: list[Callable[[Name], range]] = [
        partial(_beside, word, side)
        for word, count in counts.most_common(_COMMONEST_WORDS)
        if count >= len(names) / 5
        for side in (1, -1)
    ]
    rules.append(lambda name: range(len(name.words)))  # under a summary for each trade
    for from_end in (False, True):
        rules.append(partial(_up_to_separator, from_end))
        rules += [partial(_at_edge, from_end, n + 1) for n in range(_LONGEST_PART)]
    yield from (partial(_by_rule, rule) for rule in rules)


def _beside(anchor: str, side: int, name: Name) -> range:
    """A common word and its neighbour, as in "Block A" or "ground floor"."""
    for at, word in enumerate(name.words):
        if word.text == anchor and 0 <= at + side < len(name.words):
            return range(min(at, at + side), max(at, at + side) + 1)
    return range(0)


def _up_to_separator(from_end: bool, name: Name) -> range:
    words = name.words
    cuts = [
        at
        for at in range(1, len(words))
        if _SEPARATOR.search(name.text, words[at - 1].end, words[at].begin)
    ]
    return range(0) if not cuts else range(cuts[-1], len(words)) if from_end else range(cuts[0])


def _at_edge(from_end: bool, count: int, name: Name) -> range:
    size = len(name.words)
    return range(0) if size < count else range(size - count, size) if from_end else range(count)


def _by_rule(rule: Callable[[Name], range], names: Sequence[Name]) -> list[Part | None]:
    return _with_other_units(names, [_part(name, rule(name)) for name in names])


def _part(name: Name, places: range) -> Part | None:
    key = " ".join(word.text for word in name.words[places.start : places.stop])
    return Part(key, tuple(places)) if key else None


def by_numbers(names: Sequence[Name]) -> list[Part | None]:
    """The numbers that differ between names which are otherwise alike."""
    alike: dict[Pattern, list[int]] = defaultdict(list)
    for i, name in enumerate(names):
        alike[name.pattern].append(i)
    varying = {
        pattern: [
            at
            for at, text in enumerate(pattern)
            if not text and len({names[i].words[at].text for i in members}) > 1
        ]
        for pattern, members in alike.items()
    }
    anchors = _anchors(varying)
    spans: dict[int, list[tuple[int, range]]] = {}
    serials: dict[int, tuple[int, ...]] = {}
    bare = []
    for pattern, members in alike.items():
        anchored = [at for at, text in enumerate(pattern) if not text and anchors(pattern, at)]
        unique = [
            at
            for at in varying[pattern]
            if len({names[i].words[at].text for i in members}) == len(members)
        ]
        chosen = anchored or unique[-1:] or varying[pattern]
        if chosen and not anchored:
            bare.append(members)
        for i in members if chosen else ():
            spans[i] = [(at, _span(names[i].words, at, anchors(pattern, at))) for at in chosen]
            serials[i] = tuple(at for at in unique if at not in chosen)
    parts: list[Part | None] = [None] * len(names)
    for i, part in _keyed(names, spans):
        parts[i] = part._replace(serials=serials[i]) if serials[i] else part
    _take_in_ranges(names, parts)
    _drop_other_counts(parts, bare)
    if sum(map(bool, varying.values())) > 2:
        parts = _widened(names, _widened(names, parts, -1), 1)
    return _with_other_units(names, parts)


def _take_in_ranges(names: Sequence[Name], parts: list[Part | None]) -> None:
    """The 500 of "Ch 250 to 500" is no running number, since other trades have it there too."""
    ends = {
        i: (part, at, (part.key, names[i].words[at].text))
        for i, part in enumerate(parts)
        if part
        for at in part.serials[::-1]
        if 0 < at - part.places[-1] <= 2
    }
    counts = Counter(pair for _, _, pair in ends.values())
    for i, (part, at, pair) in ends.items():
        if counts[pair] > 1:
            places = (*part.places, *range(part.places[-1] + 1, at + 1))
            parts[i] = Part(part.key, places, tuple(s for s in part.serials if s not in places))


def _drop_other_counts(parts: list[Part | None], bare: list[list[int]]) -> None:
    """Where most numbers stand by a word such as "level", "Crane 2" must have most of theirs."""
    loose = {i for members in bare for i in members}
    keys = [part.key for i, part in enumerate(parts) if part and i not in loose]
    usual = set(keys)
    for members in bare if len(keys) > len(loose) else ():
        if len(usual.intersection(p.key for i in members if (p := parts[i]))) <= len(usual) / 2:
            for i in members:
                parts[i] = None


def _widened(names: Sequence[Name], parts: list[Part | None], side: int) -> list[Part | None]:
    """Take in one more word where all the names have the same, as in "Pier P3"."""
    beside = {}
    for i, part in enumerate(parts):
        if part and 0 <= (at := side + part.places[-(side > 0)]) < len(names[i].words):
            beside[i] = names[i].words[at].text, at
    texts = Counter(text for text, _ in beside.values())
    common = {text for text, count in texts.items() if count >= 0.9 * sum(map(bool, parts))}
    for i, (text, at) in beside.items():
        if text in common and (part := parts[i]):
            parts[i] = part._replace(places=tuple(sorted((*part.places, at))))
    return parts


def _with_qualifiers(names: Sequence[Name]) -> list[Part | None]:
    """Numbers, with words beside them that go with most trades, as in "Level 2 east"."""
    parts = by_numbers(names)
    for count, side in product(range(1, _LONGEST_PART + 1), (1, -1)):
        parts = _qualified(names, parts, side, count)
    return _with_other_units(names, _widened(names, _widened(names, parts, -1), 1))


def _qualified(
    names: Sequence[Name], parts: list[Part | None], side: int, count: int
) -> list[Part | None]:
    """Words qualify a unit if the trades that they stand by occur without them too."""
    rests, wider = {}, {}
    trades: dict[str, set[Bag]] = defaultdict(set)
    for i, (name, part) in enumerate(zip(names, parts, strict=True)):
        if part:
            rests[i] = bag(name.words, part.places + part.serials)
            first = part.places[-1] + 1 if side > 0 else part.places[0] - count
            span = range(first, first + count)
            if first >= 0 and span.stop <= len(name.words) and (extra := _part(name, span)):
                wider[i] = extra, bag(name.words, part.places + part.serials + extra.places)
                trades[extra.key].add(wider[i][1])
    seen = Counter(chain(set(rests.values()), *trades.values()))
    shared = {key: sum(seen[rest] > 1 for rest in own) for key, own in trades.items()}
    fitting = {key for key, own in trades.items() if shared[key] >= max(2, 0.6 * len(own))}
    left = Counter(
        wider[i][1] if i in wider and wider[i][0].key in fitting else rest
        for i, rest in rests.items()
    )
    least = sum(times > 1 for times in left.values()) / 2
    for i, (extra, _) in wider.items():
        if extra.key in fitting and shared[extra.key] > least and (part := parts[i]):
            places = tuple(sorted(part.places + extra.places))
            parts[i] = Part(f"{part.key} {extra.key}", places, part.serials)
    return parts


def _anchors(
    varying: dict[Pattern, list[int]],
) -> Callable[[Pattern, int], list[int]]:
    """Finds the sides, -1 or 1, on which a number has a word such as "level"."""

    def neighbour(pattern: Pattern, at: int, side: int) -> tuple[str, int]:
        return pattern[at + side] if 0 <= at + side < len(pattern) else "", side

    counts = Counter(
        neighbour(pattern, at, side)
        for pattern, places in varying.items()
        for at in places
        for side in (-1, 1)
    )
    del counts["", -1], counts["", 1]
    least = max(2, _ANCHOR_SHARE * sum(map(bool, varying.values())))

    def sides(pattern: Pattern, at: int) -> list[int]:
        found = {side: counts[neighbour(pattern, at, side)] for side in (-1, 1)}
        return [side for side, count in found.items() if count >= max(least, *found.values())]

    return sides


def _span(words: Words, at: int, sides: list[int]) -> range:
    joined = at > 0 and words[at - 1].end == words[at].begin and len(words[at - 1].text) < 3
    return range(at - (-1 in sides or (joined and not sides)), at + 1 + (1 in sides))


def _keyed(
    names: Sequence[Name], spans: dict[int, list[tuple[int, range]]]
) -> Iterator[tuple[int, Part]]:
    """ "L3" and "Level 3" are one unit, but not "B1" and "L1" where one trade works both."""
    found = {}
    spellings: dict[tuple[object, str], set[str]] = defaultdict(set)
    for i, own in spans.items():
        text, words, _ = names[i]
        places = tuple(sorted({place for _, span in own for place in span}))
        value = " ".join([words[at].number for at, _ in own])
        written = "".join([text[words[span[0]].begin : words[span[-1]].end] for _, span in own])
        spelling = re.sub(r"[\d\s]", "", written.casefold())
        found[i] = value, spelling, places
        spellings[bag(words, places), value].add(spelling)
    counts = Counter(spelling for _, spelling, _ in found.values())
    apart = {
        spelling
        for rivals in spellings.values()
        for spelling in sorted(rivals, key=lambda s: (-counts[s], s))[1:]
    }
    for i, (value, spelling, places) in found.items():
        yield i, Part(f"{spelling} {value}" if spelling in apart else value, places)


def _with_other_units(names: Sequence[Name], parts: list[Part | None]) -> list[Part | None]:
    """Once "slab" and "walls" are trades, "Roof slab" and "Roof walls" name one more unit."""
    rests = [
        bag(n.words, part.places + part.serials) if part else ()
        for n, part in zip(names, parts, strict=True)
    ]
    counts = Counter(filter(None, rests))
    shared = Counter(part.key for part in parts if part)
    guesses = {}
    for i, name in enumerate(names):
        size = len(name.words)
        settled = (own := parts[i]) and counts[rests[i]] > 1 and shared[own.key] > 1
        for count in () if settled else range(1, min(size, _LONGEST_PART + 1)):
            firsts = (0, size - count, *range(1, min(size - count, _FURTHEST_PART)))
            spans = (range(first, first + count) for first in firsts)
            fitting = [span for span in spans if counts[bag(name.words, span)] > 1]
            if fitting and (part := _part(name, fitting[0])):
                guesses[i] = part
                break
    trades = Counter(part.key for part in guesses.values())
    for i, part in guesses.items():
        if trades[part.key] + shared[part.key] > 1:
            parts[i] = part
    return parts
