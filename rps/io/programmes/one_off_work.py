"""The unit in which each one-off activity stands. That decides where it is drawn, and no date."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from rps.io.programmes.repetition.search import Repetition, Work
from rps.io.programmes.timing import Activity


def one_off_work(activities: Sequence[Activity], repetition: Repetition) -> list[Work]:
    """In its own unit, or that of the work before or after it, or the one under way at its time."""
    repeating = {a: unit for trade in repetition.trades for unit, a in trade.activities.items()}
    units = repetition.homes | repeating
    in_order = sorted(activities, key=lambda activity: activity.rank) if units else []
    for activity in in_order:
        placed = [arc.before for arc in activity.after if arc.before in units]
        if placed and activity not in units:
            units[activity] = units[max(placed, key=lambda before: before.finish)]
    led_to: dict[Activity, int] = {}
    for activity in reversed(in_order):
        if (unit := units.get(activity, led_to.get(activity))) is not None:
            for before, _, _ in activity.after:
                led_to[before] = min(unit, led_to.get(before, unit))
    units = led_to | units

    times: dict[int, list[float]] = defaultdict(list)
    for activity, unit in repeating.items():
        times[unit].append(_middle(activity))
    middles = sorted((median(own), unit) for unit, own in times.items()) or [(0.0, 0)]
    borders = [(a + b) / 2 for (a, _), (b, _) in pairwise(middles)]
    return [
        Work(a.row.name, {units.get(a, middles[bisect_left(borders, _middle(a))][1]): a})
        for a in activities
        if a not in repeating
    ]


def _middle(activity: Activity) -> float:
    return activity.start + activity.days / 2
