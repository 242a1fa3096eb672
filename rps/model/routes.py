"""Which units a task works, in which order, and which of its crews takes each."""

from typing import Literal

import numpy as np

from rps.model.arrays import Ints, Mask

Units = Literal["reverse"] | tuple[int, ...] | tuple[tuple[int, ...], ...] | None
"""All units in order, all from the last, some in a given order, or a route for each crew."""
Order = Literal["free"] | tuple[int, ...] | None
"""A project's order of units: as listed, for the optimiser to choose, or as given."""


def ordered_units(order: Order, count: int) -> Ints:
    """Every unit, from 0, in the project's order. Until a free order is chosen, it is as listed."""
    return np.arange(count) if order is None or order == "free" else np.array(order, np.int64) - 1


def unit_places(order: Order, count: int) -> Ints:
    """For each unit as listed, its place in the project's order, from 1."""
    return np.argsort(ordered_units(order, count)) + 1


def has_routes(units: Units) -> bool:
    """Whether the units are listed crew by crew."""
    return isinstance(units, tuple | list) and any(isinstance(u, tuple | list) for u in units)


def listed_orders(units: Units, count: int, order: Order = None) -> list[Ints]:
    """The units, from 0, that a task lists: as one order, or as one for each crew."""
    if units is None or isinstance(units, str):
        return [ordered_units(order, count)[:: -1 if units else 1]]
    routes = units if has_routes(units) else (units,)
    return [np.array(route, np.int64) - 1 for route in routes]


def crew_routes(units: Units, has_work: Mask, crews: int, order: Order = None) -> list[Ints]:
    """The units, from 0, of each crew that works. Without routes, crews take them in rotation."""
    routes = [own[has_work[own]] for own in listed_orders(units, len(has_work), order)]
    if not has_routes(units):
        routes = [routes[0][first::crews] for first in range(min(crews, len(routes[0])))]
    return [route for route in routes if len(route)]
