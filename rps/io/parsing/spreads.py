"""An uncertainty as people type it: `0.85 to 1.4`, `-15% to +40%; correlation 0.7`."""

import re

from rps.io.parsing.numbers import NumberReader, number_text
from rps.io.parsing.values import BadValue, expected, is_list
from rps.model.declaration import declared_fields, field_problems
from rps.model.errors import ProjectError, RpsError
from rps.model.shapes import Measure, Scope
from rps.model.uncertainty import Uncertainty

_KEYS = tuple(declared_fields(Uncertainty))
_FORMS = "a range such as '0.85 to 1.4' or '-15% to +40%', and optionally '; correlation 0.7'"
_PART = re.compile(
    rf"(?:(?P<key>{'|'.join(_KEYS)})\s*[:=]?\s*)?(?P<number>[-+]?[0-9.,]+(?:e-?[0-9]+)?\s?%?)"
)
# A comma between digits may be a decimal one, and a dash after a digit is no sign.
_BETWEEN = re.compile(r"[;|\n/]|\.\.+|\bto\b|,(?![0-9.])|(?<![0-9]),|(?<=[0-9%])\s*[-\u2013]\s*")
_EITHER_WAY = re.compile(r"^(?:±|\+/?-)\s*([0-9.,]+\s?%)")
_CHANGE = re.compile(r"[-+].*%")
"""A percentage with a sign is a change. Any other number is the factor itself."""


def spread_keys(value: object, numbers: NumberReader) -> dict[str, object]:
    """The keys of an uncertainty that is given as text, or as a list of its numbers."""
    cells = value if is_list(value) else [value]
    parts = [part for cell in cells for part in (_parts(cell) if isinstance(cell, str) else [cell])]
    keys: dict[str, object] = {}
    for place, part in enumerate(parts):
        match = _PART.fullmatch(part) if isinstance(part, str) else None
        if place >= len(_KEYS) or (isinstance(part, str) and not match):
            raise expected(_FORMS, value)
        key = (match and match["key"]) or _KEYS[place]
        if key in keys:
            raise expected(_FORMS, value)
        keys[key] = part = match["number"] if match else part
        if isinstance(part, str) and key != "correlation" and _CHANGE.fullmatch(part):
            keys[key] = round(1 + numbers.read(part, Measure.SHARE), 12)
    if not keys.keys() >= set(_KEYS[:2]):
        raise expected(_FORMS, value)
    return keys


def read_uncertainty(value: object, where: str) -> Uncertainty:
    """From a command line or a configuration, where `where` names the option."""
    numbers = NumberReader(".")
    try:
        keys = spread_keys(value, numbers)
        found = Uncertainty(**{key: numbers.read(v, Measure.SHARE) for key, v in keys.items()})
    except BadValue as error:
        raise RpsError(f"{where}: {error}") from None
    if problems := list(field_problems(found, (where,), Scope())):
        raise ProjectError(problems)
    return found


def spread_text(uncertainty: Uncertainty) -> str:
    text = f"{number_text(uncertainty.low)} to {number_text(uncertainty.high)}"
    if declared_fields(Uncertainty)["correlation"].is_default(uncertainty.correlation):
        return text
    return f"{text}; correlation {number_text(uncertainty.correlation)}"


def _parts(text: str) -> list[str]:
    text = text.casefold().replace("\u2212", "-").strip("[]{}() ")
    parts = _BETWEEN.split(_EITHER_WAY.sub(r"-\1 to +\1", text))
    if "." in text or (len(parts) == 1 and not text.startswith(("0,", *_KEYS))):
        parts = [piece for part in parts for piece in part.split(",")]
    return [part.strip() for part in parts if part.strip()]
