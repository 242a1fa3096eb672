"""A part of a large programme in which its repetition still shows."""

import re
from collections import defaultdict

from rps.io.programmes.timing import Activity

_TAKEN_WHOLE = 2_500
_HALF = 600
_OF_ONE_NAME = 20
_DIGITS = re.compile(r"\d+")


def sample_of(activities: list[Activity]) -> list[Activity]:
    """A random choice would leave few activities that share a unit or a trade.

    So half are those of one stretch of time, where units that overlap meet. The others are
    some names' first few activities, which reach units that lie far apart.
    """
    if len(activities) <= _TAKEN_WHOLE:
        return activities
    first = (len(activities) - _HALF) // 2
    chosen = set(sorted(activities, key=lambda activity: activity.start)[first : first + _HALF])
    by_name: dict[str, list[Activity]] = defaultdict(list)
    for activity in activities:
        by_name[_DIGITS.sub("", activity.row.name)].append(activity)
    for named in sorted(by_name.values(), key=len, reverse=True):
        if len(chosen) >= 2 * _HALF:
            break
        chosen.update(named[:_OF_ONE_NAME])
    return [activity for activity in activities if activity in chosen]
