"""The clues to an activity's unit: its place in the outline, its codes and its name."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from rps.io.programmes.programme import Row, headings
from rps.io.programmes.repetition.name_parts import Name, Pattern, Splitter, by_numbers, splitters
from rps.io.programmes.repetition.words import Bag, Words, bag, text_of, words_of
from rps.io.programmes.timing import Activity

_DEEPEST = 8
_MOST_CODES = 40


class Entry(NamedTuple):
    """An activity, with what is asked of it again and again."""

    activity: Activity
    name: Name
    bag: Bag
    headings: tuple[Row, ...]
    position: int


class Mark(NamedTuple):
    """One activity's unit."""

    unit: Hashable
    label: tuple[str, ...]
    places: tuple[int, ...]
    """The words of its name that stand for the unit."""


Marks = list[Mark | None]


class Clue(NamedTuple):
    option: str
    """As `--units-from` takes it."""
    marks: Callable[[Sequence[Entry]], Marks]
    trust: float = 1.0
    """Scales its score. The planner's own structure counts for most."""

    @property
    def from_names(self) -> bool:
        return "name" in self.option.split("+")

    def joined(self, other: "Clue") -> "Clue":
        """Units that both tell apart, such as a floor in a block."""

        option = "+".join(dict.fromkeys([*self.option.split("+"), *other.option.split("+")]))

        def marks(entries: Sequence[Entry]) -> Marks:
            return joined_marks(option, entries, self.marks(entries), other.marks(entries))

        return Clue(option, marks, min(self.trust, other.trust))


def joined_marks(option: str, entries: Sequence[Entry], first: Marks, second: Marks) -> Marks:
    marks: Marks = []
    for entry, a, b in zip(entries, first, second, strict=True):
        places = tuple(sorted({place for mark in (a, b) if mark for place in mark.places}))
        if option == "name" and places:  # The two parts may overlap.
            unit = tuple([entry.name.words[at].text for at in places])
            marks.append(Mark(unit, (text_of(*entry.name[:2], places),), places))
        else:
            marks.append(Mark((a.unit, b.unit), a.label + b.label, places) if a and b else a or b)
    return marks


def entries_of(activities: Sequence[Activity]) -> list[Entry]:
    name_of = cache(Name.of)
    above = cache(lambda parent: (*headings(parent), parent) if parent else ())
    return [
        Entry(a, name := name_of(a.row.name), bag(name.words), above(a.row.parent), position)
        for position, a in enumerate(activities)
    ]


def depth_of(activities: Sequence[Activity]) -> int:
    return max(len(headings(row)) for row in {a.row.parent: a.row for a in activities}.values())


def clues(
    activities: Sequence[Activity], sample: Sequence[Entry], codes_are: str
) -> Iterator[Clue]:
    """Of two that explain as much, the earlier is the better."""
    depth = depth_of(activities)
    for level in range(1, min(depth, _DEEPEST) + 1):
        yield from outline_clues(level)
    if depth:
        yield Clue("wbs", _numbered_headings)
        yield Clue(
            "wbs",
            partial(_labelled, lambda e: _by_text(e.headings[-1].name) if e.headings else None),
        )
    codes = Counter(code for activity in activities for code in activity.row.codes)
    yield from (code_clue(codes_are, code) for code, _ in codes.most_common(_MOST_CODES))
    for splitter in splitters([entry.name for entry in sample]):
        yield Clue("name", partial(marks_in_names, splitter), 0.97)
    # These two fit any names that recur, and so they count only where nothing else does.
    yield Clue("name", _neighbours, 0.6)
    yield Clue("name", _occurrences, 0.4)


def outline_clues(level: int) -> Iterator[Clue]:
    """Each summary of a level is a unit, or all of them that share a name are one."""

    def summary(entry: Entry) -> tuple[Hashable, tuple[str, ...]] | None:
        path = entry.headings[:level]
        return (path[-1], tuple(row.name or row.id for row in path)) if path else None

    def name(entry: Entry) -> tuple[Hashable, tuple[str, ...]] | None:
        return _by_text(entry.headings[level - 1].name) if len(entry.headings) >= level else None

    return (Clue(f"wbs:{level}", partial(_labelled, label)) for label in (summary, name))


def code_clue(kind: str, code: str) -> Clue:
    def label(entry: Entry) -> tuple[Hashable, tuple[str, ...]] | None:
        return _by_text(entry.activity.row.codes.get(code, ""))

    return Clue(f"{kind}:{code}", partial(_labelled, label))


def _by_text(text: str) -> tuple[Hashable, tuple[str, ...]] | None:
    return (" ".join(text.casefold().split()), (text,)) if text else None


def _labelled(
    label: Callable[[Entry], tuple[Hashable, tuple[str, ...]] | None], entries: Sequence[Entry]
) -> Marks:
    """Names may say their unit again, in the label's words or in words of their own."""
    labels = list(map(label, entries))
    members: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry, found in zip(entries, labels, strict=True):
        if found:
            members[found[0]].append(entry)
    bound = _bound_words(members)
    common = _common_words(members, bound)
    said = {unit: words_of(" ".join(label)) for unit, label in dict(filter(None, labels)).items()}
    texts = {u: {w.text for w in said[u] if not w.number} | bound[u] - common for u in said}
    numbers = {unit: {w.number for w in words if w.number} for unit, words in said.items()}
    # "Coat 1" has the number of level 1 by chance, as the same name on other levels shows.
    agreeing: Counter[Pattern] = Counter()
    for unit, own in members.items():
        for entry in own if numbers[unit] else ():
            agrees = any(word.number in numbers[unit] for word in entry.name.words)
            agreeing[entry.name.pattern] += 1 if agrees else -2
    marks: Marks = []
    for entry, found in zip(entries, labels, strict=True):
        own_numbers = numbers[found[0]] if found and agreeing[entry.name.pattern] > 0 else set()
        marks.append(
            found and Mark(*found, _places(entry.name.words, texts[found[0]], own_numbers, common))
        )
    return marks


def _bound_words(members: dict[Hashable, list[Entry]]) -> dict[Hashable, set[str]]:
    """The words that most activities of a unit share, where few other activities have them."""
    shared: dict[Hashable, dict[str, int]] = {}
    everywhere: Counter[str] = Counter()
    within: Counter[str] = Counter()
    for unit, entries in members.items():
        counts = Counter([text for entry in entries for text in set(entry.bag)])
        shared[unit] = {text: n for text, n in counts.items() if n >= max(2, 0.6 * len(entries))}
        everywhere.update(counts)
        within.update(shared[unit])
    return {
        unit: {t for t in texts if t[0].isdigit() or within[t] >= 0.6 * everywhere[t]}
        for unit, texts in shared.items()
    }


def _common_words(
    members: dict[Hashable, list[Entry]], bound: dict[Hashable, set[str]]
) -> set[str]:
    """Those of several units, unless they are all that parts two names, as "north" may be."""
    spread = Counter(text for own in bound.values() for text in own if not text[0].isdigit())
    common = {text for text, count in spread.items() if count > 1}
    first: dict[Bag, set[str]] = {}
    parting: set[str] = set()
    for unit, entries in members.items() if common else ():
        for entry in entries:
            own = bound[unit].intersection(entry.bag)
            rest = tuple([text for text in entry.bag if text not in own])
            parting |= own ^ first.setdefault(rest, own)
    return common - parting


def _places(words: Words, texts: set[str], numbers: set[str], common: set[str]) -> tuple[int, ...]:
    """Each word once, so that "Level 1 coat 1" keeps a number.

    A word that is `common` to units may be "level" or "of", and counts only beside another.
    """
    found = {word.text: at for at, word in enumerate(words) if word.text in texts}
    if numbers:
        missing = numbers - {words[at].number for at in found.values()}
        found |= {word.number: at for at, word in enumerate(words) if word.number in missing}
    for at, word in enumerate(words) if common and found else ():
        if word.text in common and not {at - 1, at + 1}.isdisjoint(found.values()):
            found.setdefault(word.text, at)
    # A name that only repeats its summary's, such as "Handover", is a trade's.
    whole = len(found) == len(words) and not any(word.number for word in words)
    return () if whole else tuple(found.values())


def marks_in_names(splitter: Splitter, entries: Sequence[Entry]) -> Marks:
    parts = splitter([entry.name for entry in entries])
    return [
        part
        and Mark(part.key, (text_of(*entry.name[:2], part.places),), part.places + part.serials)
        for entry, part in zip(entries, parts, strict=True)
    ]


def _numbered_headings(entries: Sequence[Entry]) -> Marks:
    """For "Frame, level 3" and "Finishes, level 3", at whatever depth they stand."""
    paths = list(dict.fromkeys(entry.headings for entry in entries))
    names = [Name.of(" / ".join(row.name for row in path)) for path in paths]
    labels = {
        path: (part.key, (text_of(*name[:2], part.places),))
        for path, name, part in zip(paths, names, by_numbers(names), strict=True)
        if part
    }
    return _labelled(lambda entry: labels.get(entry.headings), entries)


def _counted(groups: Iterator[list[Entry]], entries: Sequence[Entry]) -> Marks:
    marks = {
        entry.position: Mark(number, (f"Unit {number}",), ())
        for group in groups
        if len(group) > 1 and group[0].bag
        for number, entry in enumerate(sorted(group, key=lambda e: e.activity.start), 1)
    }
    return [marks.get(entry.position) for entry in entries]


def _neighbours(entries: Sequence[Entry]) -> Marks:
    """Rows of one name, one below the other, are a trade's first, second and third unit."""
    return _counted((list(run) for _, run in groupby(entries, lambda e: e.bag)), entries)


def _occurrences(entries: Sequence[Entry]) -> Marks:
    by_name = sorted(entries, key=lambda entry: entry.bag)
    return _counted((list(run) for _, run in groupby(by_name, lambda e: e.bag)), entries)
