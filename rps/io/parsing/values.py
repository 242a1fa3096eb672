"""Text, yes-or-no values and lists in a document, and the error for a value of the wrong kind."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from numbers import Real
from typing import TypeGuard

from rps.io.parsing.source import Unreadable

QUOTED = r'"(?:[^"\\]|\\.)*"'
NOTHING = frozenset(("", "-", "--", "\u2013", "\u2014", "n/a", "na", "none", "null", "nil"))
"""What people put in a cell to say that it is empty on purpose."""

_YES = ("true", "yes", "y", "on", "x", "1", "wahr", "vrai", "ja", "oui")
_NO = ("false", "no", "n", "off", "0", "falsch", "faux", "nein", "non")
_SURROGATE = re.compile("[\ud800-\udfff]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u2028\u2029\ufeff\ufffe\uffff]")


class BadValue(Exception):
    """The cause alone. Whoever catches it knows the place."""


def expected(what: str, value: object) -> BadValue:
    if isinstance(value, Unreadable):
        return BadValue(value.cause)
    if is_blank(value):
        return BadValue(f"is missing; give {what}")
    return BadValue(f"must be {what}, not {shown(value)}")


def shown(value: object) -> str:
    """A value in a message, kept short and on one line."""
    if isinstance(value, Mapping):
        return "keys and values"
    if is_list(value):
        return "a list"
    if isinstance(value, date):
        return f"the date {value}"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_list(value: object) -> TypeGuard[Sequence[object]]:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def read_label(value: object) -> str:
    """An id or a name, which a spreadsheet or JSON may hold as a number."""
    if isinstance(value, str) and value.strip() and not _SURROGATE.search(value):
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    raise expected("text", value)


def read_flag(value: object) -> bool:
    word = str(value).strip().casefold() if isinstance(value, str | int) else None
    if word not in _YES + _NO:
        raise expected("yes or no", value)
    return word in _YES


def split_list(text: str) -> list[str]:
    """The items of a list typed as one text. Double quotes protect an item's separators."""
    items = re.findall(rf"\s*({QUOTED}[^,;\n]*|[^,;\n]+)", text)
    return [item.strip() for item in items if item.strip()]


def quote(text: str) -> str:
    quoted = json.dumps(text, ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)


def unquote(text: str) -> str:
    if text.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(text))
    return text


def quote_if_needed(text: str) -> str:
    """Text for a cell, from which a reader trims spaces and takes off double quotes."""
    return quote(text) if unquote(text.strip()) != text or _UNPRINTABLE.search(text) else text
