"""The message for a file's problems: a line each, with position, task and cause."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from rps.io.parsing.source import Source
from rps.io.parsing.values import BadValue, is_list, read_label, shown
from rps.io.parsing.vocabulary import COLUMNS
from rps.model.errors import InputProblem, Place, listed
from rps.model.unit_shapes import EachUnit

_ITEMS = {"crews": "crew", "after": "link"} | {
    key: f"{key}, unit" for key, field in COLUMNS.items() if isinstance(field.shape, EachUnit)
}
_VALUES = re.compile(r"'[^']*'|[\d.,-]+")
_OWN_VALUE = re.compile(r", not .*|^'[^']*' is (?=in a column|not in)")
_MANY = 3
_PLACES_SHOWN = 6


class _Told(NamedTuple):
    order: list[int]
    line: str
    where: str
    kind: tuple[str, str]


def describe(problems: Iterable[InputProblem], source: Source, options: Mapping[str, str]) -> str:
    """`options` has the command-line option for each key that one overrides."""
    positions = source.positions()
    told: dict[str, _Told] = {}
    for problem in problems:
        place = problem.place
        if len(place) == 1 and place[0] in options:
            position, subject = "", options[str(place[0])]
        else:
            prefixes = (place[:end] for end in range(len(place), 0, -1))
            position = next((positions[key] for key in prefixes if key in positions), "")
            subject = _subject(place, source.document)
        where = ", ".join(filter(None, (source.name, position)))
        line = ": ".join(filter(None, (where, subject, problem.cause)))
        order = [int(number) for number in re.findall(r"(?:line|row) (\d+)", position)]
        told[line] = _Told(order, line, position or subject, _kind(problem))
    return listed(list(_once_each(sorted(told.values(), key=lambda problem: problem.order))))


def _kind(problem: InputProblem) -> tuple[str, str]:
    """Problems of one kind share their field, and their cause without the cell's own value."""
    if " is ambiguous: " in problem.cause:
        return "", _VALUES.sub("", problem.cause)
    keys = [key for key in problem.place if key in COLUMNS]
    return str(keys[0] if keys else ""), _OWN_VALUE.sub("", problem.cause)


def _once_each(problems: list[_Told]) -> Iterator[str]:
    alike: dict[tuple[str, str], list[_Told]] = defaultdict(list)
    for problem in problems:
        alike[problem.kind].append(problem)
    for problem in problems:
        first = alike[problem.kind][0]
        if len(alike[problem.kind]) < _MANY:
            yield problem.line
        elif problem is first:
            others = alike[problem.kind][1:]
            places = list(dict.fromkeys(other.where for other in others))
            some = "; ".join(places[:_PLACES_SHOWN]) + "; ..." * (len(places) > _PLACES_SHOWN)
            yield f"{first.line} (likewise in {len(others):,} more places: {some})"


def _subject(place: Place, document: object) -> str:
    """Words such as "task 'F', crew 2, days". Places that start with a number have none."""
    if not place or isinstance(place[0], int):
        return ""
    words: list[str] = []
    for key in place:
        if isinstance(key, str):
            words.append(key if key.isprintable() and len(key) < 40 else shown(key))
        elif words == ["tasks"]:
            words = [f"task {_task_name(document, key)}"]
        else:
            words[-1] = f"{_ITEMS.get(words[-1], words[-1])} {key + 1}"
    return ", ".join(words)


def _task_name(document: object, index: int) -> str:
    tasks = document.get("tasks") if isinstance(document, Mapping) else None
    if is_list(tasks) and isinstance(task := tasks[index], Mapping):
        with suppress(BadValue):
            return shown(read_label(task.get("id")))
    return f"number {index + 1}"
