"""An amount for each of some resources: the site's limits, or what a crew needs."""

from collections.abc import Mapping
from typing import Any

from rps.model import limits
from rps.model.checks import InputProblems, check_number, must_be
from rps.model.errors import InputProblem, Place
from rps.model.frozen_map import EMPTY, FrozenMap
from rps.model.shapes import Measure, Scope, Shape, Text, as_tuple, plain

WORKERS = "workers"
"""The resource of which every working crew needs its size."""


class Amounts(Shape):
    """A mapping from the names of resources to numbers."""

    @property
    def measure(self) -> Measure:
        return Measure.COUNT

    def normalised(self, value: Any) -> Any:
        if isinstance(value, type) or not callable(getattr(value, "items", None)):
            return EMPTY if as_tuple(value) == () else plain(value)
        amounts = FrozenMap({resource_name(name): plain(x) for name, x in value.items()})
        return amounts if len(amounts) == len(value) else FrozenMap(value)

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if not isinstance(value, Mapping):
            yield must_be("resources with their amounts, such as {'crane': 1}", value, place)
        elif len(value) > limits.MAX_RESOURCES:
            cause = f"{len(value):,} resources exceed the limit of {limits.MAX_RESOURCES:,}"
            yield InputProblem(place, cause)
        else:
            for name, amount in value.items():
                if not isinstance(name, str) or not name.strip():
                    yield must_be("the name of a resource", name, place)
                elif resource_name(name) != name:
                    yield InputProblem(place, f"{name!r} is given twice")
                else:
                    yield from check_number(amount, (*place, name), 0, limits.MAX_AMOUNT)


def resource_name(name: object) -> Any:
    """Under another spelling, a cap on the workers would silently limit nothing."""
    text = Text().normalised(name)
    return WORKERS if isinstance(text, str) and text.strip().casefold() == WORKERS else text
