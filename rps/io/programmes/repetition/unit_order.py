"""The order in which a programme works its units."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from statistics import median

from rps.io.programmes.repetition.trades import Trade

_FURTHEST_MOVE = 30
_CLEAR_LEAD = 1 / 3  # of the trades: two in one order for each in the other


def ordered_units(trades: Sequence[Trade]) -> list[Hashable]:
    """By their middle dates, and then moved where more trades work them in another order."""
    starts: dict[Hashable, dict[Trade, float]] = defaultdict(dict)
    listed: dict[Hashable, int] = {}
    for trade in trades:
        for unit, (entry, _) in trade.members.items():
            starts[unit][trade] = entry.activity.start
            listed[unit] = min(entry.position, listed.get(unit, entry.position))

    def lead(unit: Hashable, other: Hashable) -> int:
        """How many more trades start a unit before the other than after it."""
        own, theirs = starts[unit], starts[other]
        return sum([(own[t] < theirs[t]) - (own[t] > theirs[t]) for t in own if t in theirs])

    order: list[Hashable] = []
    for unit in sorted(starts, key=lambda unit: (median(starts[unit].values()), listed[unit])):
        gain = best = steps = 0
        for step, other in enumerate(order[: -_FURTHEST_MOVE - 1 : -1], 1):
            gain += lead(unit, other)
            if gain > best:
                best, steps = gain, step
            elif gain < -2 * len(starts[unit]):
                break
        order.insert(len(order) - steps, unit)

    # Two floors that are worked side by side belong in the order in which they are listed.
    for at in range(1, len(order)):
        for here in range(at, max(0, at - _FURTHEST_MOVE), -1):
            below, unit = order[here - 1 : here + 1]
            shared = len(starts[below].keys() & starts[unit].keys())
            if listed[below] < listed[unit] or lead(below, unit) >= _CLEAR_LEAD * shared:
                break
            order[here - 1 : here + 1] = unit, below
    return order
