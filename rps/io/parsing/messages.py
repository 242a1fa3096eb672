"""The message for a file's problems: a line each, with position, task and cause."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from rps.io.parsing.source import Source
from rps.io.parsing.values import BadValue, is_list, read_label, shown
from rps.io.parsing.vocabulary import COLUMNS
from rps.model.errors import InputProblem, Place, listed
from rps.model.unit_shapes import EachUnit

_ITEMS = {"crews": "crew", "after": "link"} | {
    key: f"{key}, unit" for key, field in COLUMNS.items() if isinstance(field.shape, EachUnit)
}


def describe(problems: Iterable[InputProblem], source: Source, options: Mapping[str, str]) -> str:
    """`options` has the command-line option for each key that one overrides."""
    positions = source.positions()
    lines: dict[str, list[int]] = {}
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
        lines[line] = [int(number) for number in re.findall(r"(?:line|row) (\d+)", position)]
    return listed(sorted(lines, key=lines.__getitem__))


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
