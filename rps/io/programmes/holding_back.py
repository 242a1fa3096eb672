"""The waiting that later starts remove, in one pass, for a programme too large to optimise."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rps.io.programmes.crew_routes import Order
from rps.model.tolerance import TOLERANCE


class Saving(NamedTuple):
    starts: int
    days: float


def sure_saving(routes: Sequence[Order], finish: float) -> Saving:
    """Everything starts as late as it can while each crew's last unit stays where it is.

    The optimum may save more, since it also lets a crew finish later.
    """
    crews = [route for route in routes if len(route) > 1 and route[0].days]
    latest = {
        a: max(a.start, min(finish, finish if a.due is None else a.due) - a.days)
        for route in routes
        for a in route
    }
    latest |= {route[-1]: route[-1].start for route in crews}
    latest |= {activity: activity.start for activity in latest if activity.started}
    comes_from = {later: earlier for route in crews for earlier, later in pairwise(route)}
    for activity in sorted(latest, key=lambda activity: -activity.rank):
        if activity.started:
            continue
        start = latest[activity]
        for before, kind, lag in activity.after:
            limit = start + activity.days * (kind[1] == "F") - lag - before.days * (kind[0] == "F")
            latest[before] = min(latest[before], limit)
        if earlier := comes_from.get(activity):
            latest[earlier] = min(latest[earlier], start - earlier.days)
    firsts = (route[0] for route in crews)
    holds = [hold for first in firsts if (hold := latest[first] - first.start) > TOLERANCE]
    return Saving(len(holds), sum(holds))
