"""The part of a timetable that the constraint solver may change."""

from typing import NamedTuple

import numpy as np

from rps.model.arrays import Mask
from rps.solvers.resources.site import Site, Timetable


class Window(NamedTuple):
    """What is neither free nor later stays. A task that is free throughout may change crews."""

    free: Mask  # activity -> whether it may start on any day from `earliest` to `latest`
    later: Mask  # activity -> whether it moves with all such, by at most `shift` either way
    earliest: float
    latest: float
    shift: float


def whole(site: Site, horizon: float) -> Window:
    return Window(~site.net.started.ravel(), np.zeros(site.size, bool), 0.0, horizon, 0.0)


def around(site: Site, timetable: Timetable, first: int, count: int) -> Window:
    """So many activities to do, in the order of their starts, and the skipped ones nearby."""
    start, worked, movable = timetable.start, site.to_do, ~site.net.started.ravel()
    inside = np.flatnonzero(worked)[np.argsort(start[worked], kind="stable")][first : first + count]
    low, high = start[inside[0]], start[inside[-1]]
    days = site.net.days[site.net.first_option[:-1] + timetable.choice].ravel()
    margin = (high - low) / 4 + days[inside].max()
    free = movable & ~worked & (start >= low - margin) & (start <= high + margin)
    free[inside] = True
    later = movable & ~free & (start >= high)
    return Window(free, later, max(low - margin, 0.0), high + margin, margin)
