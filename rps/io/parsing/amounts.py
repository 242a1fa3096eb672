"""Resources and their amounts, as a mapping or as text such as `crane: 1; workers: 30`."""

import re
from collections.abc import Mapping

from rps.io.parsing.numbers import number_text
from rps.io.parsing.value_reader import Fields
from rps.io.parsing.values import QUOTED, expected, is_list, quote, read_label, unquote
from rps.model.amounts import resource_name
from rps.model.errors import Place
from rps.model.shapes import Measure

# A comma between digits may be a decimal one, so it does not part the entries.
_ENTRY = re.compile(
    rf'[\s;,]*+({QUOTED}|[^:=;,\n"]++) *+(?:[:=]((?:[^;,\n]|(?<=[0-9]),(?=[0-9]))*+)|(?=[;,\n]|$))'
)
_PLAIN_NAME = re.compile(r"[^\W\d](?:[\w .-]*\w)?")


def read_amounts(value: object, place: Place, fields: Fields) -> dict[str, float]:
    """A name alone stands for 1 of it."""
    amounts: dict[str, float] = {}
    entries: list[tuple[object, object]] = fields.convert(_entries, value, place, [])
    for label, amount in entries:
        name = resource_name(fields.convert(read_label, label, place, ""))
        if name in amounts:
            fields.refuse((*place, name), f"{name!r} is given twice")
        amounts[name] = fields.number(amount, (*place, name), Measure.COUNT)
    return amounts


def amounts_text(amounts: Mapping[str, float]) -> str:
    names = ((name if _PLAIN_NAME.fullmatch(name) else quote(name), name) for name in amounts)
    return "; ".join(f"{text}: {number_text(amounts[name])}" for text, name in names) or "{}"


def _entries(value: object, *, listed: bool = False) -> list[tuple[object, object]]:
    if isinstance(value, Mapping):
        return list(value.items())
    if is_list(value) and not listed:
        return [entry for item in value for entry in _entries(item, listed=True)]
    entries: list[tuple[object, object]] = []
    if isinstance(value, str):
        text, at = value.strip().removeprefix("{").removesuffix("}").rstrip(";, \n"), 0
        while entry := _ENTRY.match(text, at):
            entries.append((unquote(entry[1].strip()), 1 if entry[2] is None else entry[2].strip()))
            at = entry.end()
        if at == len(text):
            return entries
    raise expected("a resource and its amount, such as 'crane: 1'", value)
