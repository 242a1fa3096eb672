"""Values that differ by unit, as lists, as mappings, or as text such as `L3: 10; L5: 2`."""

import math
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar, cast

from rps.io.parsing.units import Units
from rps.io.parsing.value_reader import Fields
from rps.io.parsing.values import NOTHING, BadValue, expected, is_blank, is_list, shown
from rps.model.errors import Place
from rps.model.shapes import Measure
from rps.model.task import PerUnit

T = TypeVar("T")

# A comma between digits may be a decimal one, so it does not part values.
_BETWEEN_VALUES = re.compile(r"[;|\n]|,\s")
_BETWEEN_PAIRS = re.compile(r"[;\n]|,(?=[^,;:=]*[:=])")


class UnitValues:
    def __init__(self, fields: Fields, units: Units) -> None:
        self._fields = fields
        self._units = units
        self.as_written: dict[Place, Place] = {}
        """The model calls a unit by its name, where the file may have its number."""

    def each_unit(self, value: object, place: Place, measure: Measure) -> PerUnit:
        """One number for all units, or one for each."""
        fields = self._fields
        if isinstance(value, str):
            value = fields.convert(self._typed_values, value, place, cast(object, 0))
        if isinstance(value, Mapping):
            return self._every_unit(value, place, measure)
        if not is_list(value):
            return fields.number(value, place, measure)
        plain = None if fields.heading(place) else fields.numbers.read_plain(value)
        return plain or tuple(self._one(item, (*place, j), measure) for j, item in enumerate(value))

    def _one(self, value: object, place: Place, measure: Measure) -> float:
        """A dash skips the unit. A blank may be a slip, and 0 stands in for a faulty value."""
        if is_blank(value):
            self._fields.refuse(place, "is missing; give a number, or 0 or - to skip the unit")
            return 0.0
        if isinstance(value, str) and value.casefold() in NOTHING:
            return 0.0
        number = self._fields.number(value, place, measure)
        return 0.0 if math.isnan(number) else number

    def some_units(
        self, value: object, place: Place, read: Callable[[object, Place], T]
    ) -> dict[int, T] | T:
        """A value for some of the units, or one alone for the model to find its unit."""
        if isinstance(value, Mapping) or is_list(value) or re.search("[:={]", str(value)):
            return self._by_unit(value, place, read, self._units.kept)
        return read(value, place)

    def _typed_values(self, value: object) -> object:
        """One text as a list if it is one: "12; 12; 24", "12, 12, 24" or "[12]"."""
        text = str(value).strip()
        inner = text.removeprefix("[").removesuffix("]")
        if _BETWEEN_VALUES.search(inner):
            return [item.strip() for item in _BETWEEN_VALUES.split(inner.rstrip(";"))]
        if self._fields.numbers.has_decimal_commas and re.fullmatch(r"[\d.]+,\d+", text):
            return text
        for items in (inner.split(","), inner.split()):
            if len(items) == self._units.count > 1 and all(item[-1:].isdigit() for item in items):
                if inner == text and re.fullmatch(r"\d+,\d+|\d{1,3}(,\d{3})+(\.\d+)?", text):
                    raise BadValue(
                        f"{shown(text)} is ambiguous: write one number without commas, "
                        "or a value for each unit with semicolons between them"
                    )
                return items
        return text if inner == text else [inner]

    def _every_unit(
        self, value: Mapping[object, object], place: Place, measure: Measure
    ) -> PerUnit:
        names = self._units.names
        if names and value.keys() == set(names):  # Then none is a number, whatever it looks like.
            return tuple(self._one(value[name], (*place, name), measure) for name in names)
        before = len(self._fields.problems)
        numbers = self._by_unit(
            value, place, partial(self._one, measure=measure), self._units.number
        )
        if len(self._fields.problems) == before:
            for unit in range(1, max(self._units.count, len(numbers)) + 1):
                if unit not in numbers:
                    name = self._units.reference(unit) if unit <= self._units.count else unit
                    self._fields.refuse(place, f"has no value for unit {name}; 0 skips a unit")
                    break
        if len(self._fields.problems) > before:
            return 0.0
        return tuple(numbers[unit] for unit in sorted(numbers))

    def _by_unit(
        self,
        value: object,
        place: Place,
        read: Callable[[object, Place], T],
        number: Callable[[object], int],
    ) -> dict[int, T]:
        by_unit: dict[int, T] = {}
        pairs: list[tuple[object, object]] = self._fields.convert(_pairs, value, place, [])
        for reference, item in pairs:
            at = (*place, str(reference))
            unit = self._fields.convert(number, reference, at, None)
            converted = read(item, at)
            if unit in by_unit:
                self._fields.refuse(at, f"unit {unit} is given twice")
            elif unit is not None:
                by_unit[unit] = converted
                names = self._units.names
                self.as_written[
                    *place, names[unit - 1] if 0 < unit <= len(names) else str(unit)
                ] = at
        return by_unit


def _pairs(value: object) -> list[tuple[object, object]]:
    """Units and their values, from a mapping or from text such as "L3: 10; L5: 2"."""
    if isinstance(value, Mapping):
        return list(value.items())
    if is_blank(value) or value == []:
        return []
    if isinstance(value, str):
        items = filter(str.strip, _BETWEEN_PAIRS.split(value.strip().strip("{}")))
        pairs = [re.split("[:=]", item, maxsplit=1) for item in items]
        if all(len(pair) == 2 for pair in pairs):
            return [(unit.strip(), item.strip()) for unit, item in pairs]
    raise expected("a unit and its value, such as '3: 10'", value)
