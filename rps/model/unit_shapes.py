"""The shapes of values that name units, or that differ by unit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rps.model import limits
from rps.model.actual import is_actual
from rps.model.checks import InputProblems, check_whole, must_be
from rps.model.declaration import Record
from rps.model.errors import InputProblem, Place, suggest
from rps.model.frozen_map import EMPTY, FrozenMap
from rps.model.routes import has_routes
from rps.model.shapes import Measure, Number, Scope, Shape, Whole, as_tuple, plain

NEEDS_UNIT = "needs its unit, as in '3: 10', unless the task lists only one unit"

_WHOLE = Whole(Measure.UNITS)
_NAMES_SUGGESTED = 200  # Finding the nearest name is linear in the units.


class UnitCount(Whole):
    """How many units a project has. A file may list their names in its place."""


class OneUnit(Shape):
    """A unit's number from 1. Its project turns a name into that."""

    def normalised(self, value: Any) -> Any:
        return _WHOLE.normalised(value)

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        return numbers.get(value, value) if isinstance(value, str) else value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, str):
            for problem in check_whole(value, place, 1, scope.units):
                yield InputProblem(place, f"the unit {problem.cause}")
        elif value in scope.unit_names:
            yield InputProblem(place, f"unit {value!r} is given twice")
        else:
            hint = suggest(value, scope.unit_names[:_NAMES_SUGGESTED])
            yield InputProblem(place, f"unknown unit {value!r}{hint}")


_UNIT = OneUnit()


@dataclass(frozen=True)
class EachUnit(Shape):
    """One number for all units, or a tuple with one for each."""

    item: Number

    @property
    def measure(self) -> Measure:
        return self.item.measure

    def normalised(self, value: Any) -> Any:
        items = as_tuple(value)
        if items is None:
            return plain(value)
        return items if _are_plain(items) else tuple(map(plain, items))

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, tuple):
            yield from self.item.problems(value, place, scope)
        elif len(value) != scope.units:
            yield InputProblem(place, f"has {len(value)} values for {scope.units} units")
        elif not self._all_within(value):
            for j, item in enumerate(value):
                yield from self.item.problems(item, (*place, j), scope)

    def _all_within(self, values: tuple[Any, ...]) -> bool:
        return (
            _are_plain(values)
            and self.item.low <= min(values) <= max(values) <= self.item.high
            and not math.isnan(sum(values))
        )


def _are_plain(values: tuple[Any, ...]) -> bool:
    return set(map(type, values)) <= {int, float}


@dataclass(frozen=True)
class SomeUnits(Shape):
    """A mapping from some of the units to a value each."""

    item: Shape

    @property
    def measure(self) -> Measure | None:
        return self.item.measure

    def normalised(self, value: Any) -> Any:
        if (
            isinstance(value, type)
            or not callable(getattr(value, "items", None))
            or is_actual(value)
        ):
            return EMPTY if as_tuple(value) == () else self.item.normalised(value)
        return FrozenMap({_UNIT.normalised(j): self.item.normalised(v) for j, v in value.items()})

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        if not isinstance(value, Mapping) or numbers.keys().isdisjoint(value):
            return value
        by_number = FrozenMap({_UNIT.numbered(j, numbers): item for j, item in value.items()})
        return by_number if len(by_number) == len(value) else value

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, Mapping):
            yield InputProblem(place, NEEDS_UNIT)
            return
        for unit, item in value.items():
            yield from _UNIT.problems(unit, place, scope)
            named = type(unit) is int and 1 <= unit <= len(scope.unit_names)
            at = (*place, str(scope.unit_names[unit - 1] if named else unit))
            yield from self.item.problems(
                item, at if isinstance(self.item, Record) else place, scope
            )


class UnitOrder(Shape):
    """The word reverse, a tuple of units, or such a tuple for each crew."""

    def normalised(self, value: Any) -> Any:
        items = as_tuple(value)
        if items is None:
            value = _UNIT.normalised(value)
            return value if isinstance(value, str) and value == "reverse" else (value,)
        return tuple(
            _UNIT.normalised(item) if route is None else tuple(map(_UNIT.normalised, route))
            for item, route in zip(items, map(as_tuple, items), strict=True)
        )

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        if not isinstance(value, tuple):
            return value
        items = tuple(
            (self if isinstance(item, tuple) else _UNIT).numbered(item, numbers) for item in value
        )
        return value if all(new is old for new, old in zip(items, value, strict=True)) else items

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        """Only the first, as a wrong range would give one for each of its units."""
        if isinstance(value, tuple) and (cause := self._first_cause(value, scope)):
            yield InputProblem(place, cause)

    def _first_cause(self, value: tuple[Any, ...], scope: Scope) -> str:
        if not value:
            return "is an empty list; leave it out for all units"
        routes = value if has_routes(value) else (value,)
        if not all(isinstance(route, tuple) for route in routes):
            return "must be a list of units, or a list for each crew, and not a mixture"
        if len(routes) > limits.MAX_COUNT:
            return f"{len(routes):,} routes exceed the limit of {limits.MAX_COUNT:,}"
        route_of: dict[int, int] = {}
        for k, route in enumerate(routes, 1):
            if not route:
                return f"route {k} is an empty list"
            for unit in route:
                if type(unit) is not int or not 1 <= unit <= scope.units:
                    for problem in _UNIT.problems(unit, (), scope):
                        return problem.cause
                if (first := route_of.get(unit)) is not None:
                    name = repr(scope.unit_names[unit - 1]) if scope.unit_names else unit
                    where = "listed twice" if first == k else f"in routes {first} and {k}"
                    return f"unit {name} is {where}"
                route_of[unit] = k
        return ""


class WholeOrder(UnitOrder):
    """The word free, or a tuple that has every unit once."""

    def normalised(self, value: Any) -> Any:
        items = as_tuple(value)
        return plain(value) if items is None else tuple(map(_UNIT.normalised, items))

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if isinstance(value, str) and value == "free":
            return
        if not isinstance(value, tuple) or has_routes(value):
            yield must_be("'free' or one list of all the units", value, place)
        elif cause := self._first_cause(value, scope):
            yield InputProblem(place, cause)
        elif missing := set(range(1, scope.units + 1)).difference(value):
            unit = min(missing)
            name = repr(scope.unit_names[unit - 1]) if scope.unit_names else unit
            others = f" and {len(missing) - 1:,} more" * (len(missing) > 1)
            yield InputProblem(place, f"must list every unit, but leaves out unit {name}{others}")
