"""Columns with unknown headings: units, misspellings, and those that cannot be skipped."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date

from rps.io.parsing.headings import BRACKETS
from rps.io.parsing.languages import LINK_TYPES, plain_letters
from rps.io.parsing.misspellings import misspelt
from rps.io.parsing.sheet import TOTAL
from rps.io.parsing.table_measures import are_sizes, measures_fault
from rps.io.parsing.values import shown
from rps.io.parsing.vocabulary import ALL_COLUMN_WORDS, COLUMNS, NOTES
from rps.io.projects.sheets.headers import Column

_NUMERIC = re.compile(r"\W{0,2}\d[\d.,' ]*\D{0,20}")
_NOT_A_UNIT = re.compile(
    r"\b(?:totals?|sum|average|avg|mean|costs?|price|budget|value|amount|rate|pay|weight|length|"
    r"volume|priority|order|seq|sequence|float|slack|lag|progress|complete|start|finish|end|date|"
    r"time|hours?|weeks?|wk|days?|months?|years?|min|max|people|labou?r|staff|outline|wbs|"
    r"optimistic|likely|pessimistic|estimate|dur[a-z]*|effort|m[23]|sqm|kg|tonnes)\b|[%$€£]|^(?:area|level|floor|unit|zone)$"
)
_UNIT_LIKE = re.compile(r"\d|floor|level|ground|roof|basement|block|house|plot|zone|section")
# A sheet without one of these still runs, so a heading that seems to be meant for it must not pass.
_TELLING = {
    "after": re.compile(r"predec|preced|depend|prereq|follows|\bpreds?\b|\blinks?\b|\bafter\b"),
    "wage": re.compile(r"\bwages?\b|\bday rate|\bdaily rate"),
    "size": re.compile(r"(?:crew|gang|team) size|\bworkers\b|manpower|headcount"),
    "learning": re.compile(r"\blearning\b"),
}
_SUCCESSORS = re.compile(r"^(?:succ|nachfolger|sucesor|followed by)")
_LAG = re.compile(r"(?:link |start )?(?:lags?|lead|overlap)(?: days| time)?")
_SHORT = 5
_FOR_PEOPLE = f"If it is only for people to read, head it {NOTES!r}"


def label(cell: object) -> str:
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def is_numeric(cell: object) -> bool:
    return not isinstance(cell, date | bool) and bool(_NUMERIC.fullmatch(str(cell)[:100]))


def unit_columns(names: Mapping[int, str], values: Callable[[int], list[object]]) -> list[int]:
    """Those that hold numbers and are headed as a unit may be, if there are several."""
    stems = Counter(re.sub(r"\d", "", name) for name in names.values())
    chosen = []
    for at, name in names.items():
        cells = values(at)
        if _NOT_A_UNIT.search(plain_letters(name)) or 2 * sum(map(is_numeric, cells)) < len(cells):
            continue
        in_series = stems[re.sub(r"\d", "", name)] > 1
        if in_series or (cells and not (len(name) > _SHORT and misspelt(name, ALL_COLUMN_WORDS))):
            chosen.append(at)
    # Beside a cost or a weight, the other numbers may be such facts too.
    facts = (at for at, name in names.items() if at not in chosen and not TOTAL.fullmatch(name))
    if any(any(map(is_numeric, values(at))) for at in facts):
        chosen *= any(_UNIT_LIKE.search(plain_letters(names[at])) for at in chosen)
    return chosen if len(chosen) > 1 else []


def fault(heading: str, values: Sequence[object], present: Collection[Column]) -> str:
    """Why the sheet would be misread if this column were skipped, or nothing."""
    name, plain = shown(heading), plain_letters(BRACKETS.sub("", heading)).strip()
    keys = {column.key for column in present}
    if meant := _meant(plain, values, present):
        return f"unknown column {name}; did you mean {meant!r}? {_FOR_PEOPLE}"
    texts = {str(value) for value in values}
    if texts and _SUCCESSORS.match(plain) and "after" not in keys:
        return f"{name} is not read; give each task's predecessors, or use rps import"
    is_type = (
        texts - {"FS"} and texts <= LINK_TYPES.keys() and not texts.isdisjoint(("FS", "SS", "FF"))
    )
    if "after" in keys and (is_type or (_LAG.fullmatch(plain) and texts - {"0"})):
        return f"{name} is not read; put types and lags with the predecessors, as in 'A SS+2'"
    if cause := measures_fault(values):
        return f"{name} {cause}. {_FOR_PEOPLE}"
    return ""


def _meant(heading: str, values: Sequence[object], present: Collection[Column]) -> str | None:
    keys = {column.key for column in present}
    head, _, unit = heading.partition(":")
    if word := misspelt(re.sub(r"\b(?:crew|option|mode) \d+", "", head), ALL_COLUMN_WORDS):
        key = ALL_COLUMN_WORDS[word]
        if key != NOTES and (len(word) > _SHORT or unit or _is_needed(key, head, values, present)):
            return word
    lacking = (key for key, signs in _TELLING.items() if key not in keys and signs.search(heading))
    return next((COLUMNS[key].heading for key in lacking if values), None)


def _is_needed(key: str, head: str, values: Sequence[object], present: Collection[Column]) -> bool:
    """A short word is a slip away from many others: "Site" from "size", and "Page" from "wage"."""
    crews = [int(number) for number in re.findall(r"\d{1,2}", head)] or [0, 1]
    if any(column.key == key and column.crew in crews for column in present):
        return False
    if key in ("id", "name"):
        return all(column.key not in ("id", "name") for column in present)
    if key == "units":
        return not are_sizes(values)
    return key == "after" or not values or any(map(is_numeric, values))
