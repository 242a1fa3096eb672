"""What is left of each resource over time, while activities are booked one by one. Compiled.

Row k of `steps` holds a day, and then what is free from that day until the next row's.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import NOISE
from rps.engine.levelling.resources import SPARE, Resources
from rps.model.arrays import Floats, Ints


class Profile(NamedTuple):
    steps: Floats
    size: Ints  # one entry: the rows in use, of which the last has an infinite day
    limit: Floats


def empty_profile(resources: Resources, bookings: int) -> Profile:
    steps = np.empty((2 * bookings + 2, 1 + len(resources.limit)))
    return Profile(steps, np.zeros(1, np.int64), resources.limit * (1 + SPARE))


@compiled
def book_first_fit(
    profile: Profile, ready: float, offsets: Floats, days: Floats, demand: Floats
) -> float:
    """Book activities that start fixed `offsets` after one day, the first from `ready` to fit."""
    if not profile.size[0]:
        clear(profile)
    fitted = k = 0
    while fitted < len(days):
        day = earliest_fit(profile, ready + offsets[k], days[k], demand)
        if day > ready + offsets[k]:
            ready, fitted = max(day - offsets[k], np.nextafter(ready, np.inf)), 0
        else:
            fitted, k = fitted + 1, (k + 1) % len(days)
    for k in range(len(days)):
        book(profile, ready + offsets[k], days[k], demand, 1.0)
    return ready


@inner
def clear(profile: Profile) -> None:
    profile.size[0] = 2
    profile.steps[0, 0], profile.steps[1, 0] = -np.inf, np.inf
    for r in range(len(profile.limit)):
        profile.steps[0, 1 + r] = profile.steps[1, 1 + r] = profile.limit[r]


@inner
def earliest_fit(profile: Profile, day: float, days: float, demand: Floats) -> float:
    steps, k = profile.steps, _row(profile, day + NOISE)
    while steps[k, 0] < day + days - NOISE:
        if _is_short(steps, k, demand):
            day = steps[k + 1, 0]
        k += 1
    return day


@inner
def latest_fit(profile: Profile, day: float, days: float, demand: Floats) -> float:
    steps, k = profile.steps, _row(profile, day + days - NOISE)
    while k >= 0 and steps[k + 1, 0] > day + NOISE:
        if _is_short(steps, k, demand):
            day = steps[k, 0] - days
        k -= 1
    return day


@inner
def book(profile: Profile, day: float, days: float, demand: Floats, times: float) -> None:
    """Booking -1 times gives the resources back."""
    first = _split(profile, day)
    for k in range(first, _split(profile, day + days)):
        for r in range(len(demand)):
            profile.steps[k, 1 + r] -= times * demand[r]


@inner
def _is_short(steps: Floats, k: int, demand: Floats) -> bool:
    short = False
    for r in range(len(demand)):
        short |= steps[k, 1 + r] < demand[r]
    return short


@inner
def _row(profile: Profile, day: float) -> int:
    """The last row that begins no later than `day`."""
    low, count = 0, profile.size[0] - 1
    while count > 1:
        half = count >> 1
        low += half if profile.steps[np.uintp(low + half), 0] <= day else 0
        count -= half
    return low


@inner
def _split(profile: Profile, day: float) -> int:
    """The row that begins on `day`, which is added if there is none."""
    steps, k = profile.steps, _row(profile, day + NOISE)
    if steps[k, 0] >= day - NOISE:
        return k
    flat, width = steps.flat, steps.shape[1]
    for cell in range(profile.size[0] * width - 1, k * width - 1, -1):
        flat[np.uintp(cell + width)] = flat[np.uintp(cell)]
    profile.size[0] += 1
    steps[k + 1, 0] = day
    return k + 1
