"""The order in which the tasks of a network can be scheduled."""

import re
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter


def precedence_order(predecessors: Mapping[str, Iterable[str]]) -> list[str]:
    """Ids by depth and then by name, so that the order in a file has no effect.

    Raises graphlib.CycleError.
    """
    sorter = TopologicalSorter(predecessors)
    sorter.prepare()
    order: list[str] = []
    while ready := sorter.get_ready():
        order += sorted(ready, key=_natural)
        sorter.done(*ready)
    return order


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name), name
