"""A task's units as people type them: `reverse`, `L3-L8; Roof`, or `1; 3 | 2; 4` for two crews."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, cast

from rps.io.parsing.units import Units
from rps.io.parsing.values import (
    NOTHING,
    QUOTED,
    BadValue,
    expected,
    is_list,
    read_label,
    split_list,
    unquote,
)
from rps.model import routes

_REVERSE = ("reverse", "reversed", "top down", "top-down")
_ALL = NOTHING - {"none"} | {"all"}
_RANGE_MARK = re.compile(r"\s+to\s+|[-\u2013\u2014]|\.\.+", re.IGNORECASE)
_BAR = re.compile(rf"{QUOTED}|(\|)")
_BETWEEN_BRACKETS = re.compile(r"\]\s*[,;]?\s*\[")
_LONGEST_RANGE = 200
_SHORTEST_WRITTEN_RANGE = 3


def read_unit_order(value: object, units: Units) -> routes.Units:
    """The value of a task's `units`. The model refuses repeats, and numbers beyond the last."""
    if isinstance(value, str):
        text = value.strip()
        if text == "reverse":
            return "reverse"
        if not units.has_name(text) and text.casefold() in (*_REVERSE, *_ALL):
            return "reverse" if text.casefold() in _REVERSE else None
        value = [value] if units.has_name(text) else _typed_routes(text)
    elif not is_list(value):
        value = [value]
    assert is_list(value)
    if not any(map(is_list, value)):
        return _route(value, units)
    if not all(map(is_list, value)):
        raise BadValue("must be a list of units, or a list for each crew, and not a mixture")
    read: list[tuple[int, ...]] = []
    listed = 0
    for route in filter(is_list, value):
        if listed <= units.count:  # Beyond that a unit is repeated, and ranges could fill memory.
            read.append(_route(route, units))
            listed += len(read[-1])
    return tuple(read)


def read_whole_order(value: object, units: Units) -> routes.Order:
    """The value of a project's `unit_order`. The model refuses a list that leaves a unit out."""
    word = value.strip().casefold() if isinstance(value, str) else ""
    if word == "free":
        return "free"
    if word in ("listed", "as listed"):
        return None
    try:
        order = read_unit_order(value, units)
    except BadValue:
        if word.isalpha() and not units.has_name(str(value).strip()):
            raise expected("'free' or a list of all the units", value) from None
        raise
    return tuple(range(units.count, 0, -1)) if order == "reverse" else cast(routes.Order, order)


def _typed_routes(text: str) -> Sequence[object]:
    if text.startswith("[") and text.endswith("]"):
        parts = _BETWEEN_BRACKETS.split(text.lstrip("[ ").rstrip("] "))
    else:
        bars = [match.start() for match in _BAR.finditer(text) if match[1]]
        parts = [text[a + 1 : b] for a, b in zip([-1, *bars], [*bars, len(text)], strict=True)]
    lists = [[unquote(item) for item in split_list(part)] for part in parts]
    if len(lists) == 1:
        return lists[0]
    return lists[:1] if lists[1:] == [[]] else lists


def _route(items: Sequence[object], units: Units) -> tuple[int, ...]:
    route: list[int] = []
    for item in items:
        if len(route) <= units.count:
            route += _unit_or_range(item, units)
    return tuple(route)


def _unit_or_range(item: object, units: Units) -> Sequence[int]:
    try:
        text = read_label(item)
    except BadValue:
        raise expected("a unit, or a range such as '3 to 8'", item) from None
    ranges = set() if units.has_name(text) else set(_ranges(text, units))
    if len(ranges) > 1:
        raise BadValue(f"the range {text!r} is ambiguous: put ' to ' between its two ends")
    if not ranges:
        ends = _RANGE_MARK.split(text)
        if len(ends) == 2 and not units.has_name(text) and any(map(units.may_be, ends)):
            for end in filter(str.strip, ends):
                units.kept(end.strip())  # Names the end that is wrong.
        return [units.kept(text)]
    first, last = (units.kept(end) for end in ranges.pop())
    if max(first, last) > units.count:
        return first, last
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def _ranges(text: str, units: Units) -> Iterator[tuple[str, str]]:
    """Each way to part the text into two units, whose names may have dashes of their own."""
    for mark in _RANGE_MARK.finditer(text if len(text) <= _LONGEST_RANGE else ""):
        ends = text[: mark.start()].strip(), text[mark.end() :].strip()
        if all(map(units.may_be, ends)):
            yield ends


def unit_order_text(order: routes.Units, units: Units) -> str:
    """Text that `read_unit_order` reads back as this order, with names where they allow it."""
    if not isinstance(order, tuple):
        return order or ""
    text = _text(order, units.reference)
    with suppress(BadValue):
        if read_unit_order(text, units) == order:
            return text
    return _text(order, "#{}".format, ranges=False)


def _text(order: Any, name: Callable[[int], str], *, ranges: bool = True) -> str:
    if routes.has_routes(order):
        texts = [_text(route, name, ranges=ranges) for route in order]
        return " | ".join(texts) + " |" * (len(texts) == 1)
    items: list[str] = []
    for run in _runs(order):
        if ranges and len(run) >= _SHORTEST_WRITTEN_RANGE:
            # A spreadsheet would take 3-8 for a date.
            items.append(f"{name(run[0])} to {name(run[-1])}")
        else:
            items += map(name, run)
    return "; ".join(items)


def _runs(route: Sequence[int]) -> list[list[int]]:
    """No unit is repeated, so a run of neighbours never turns back."""
    runs: list[list[int]] = []
    for unit in route:
        if runs and abs(unit - runs[-1][-1]) == 1:
            runs[-1].append(unit)
        else:
            runs.append([unit])
    return runs
