"""The cheapest starts for given crews and a given sequence: a linear programme, in real days."""

import math

import numpy as np

from rps.engine.levelling.activities import Activities
from rps.engine.levelling.handovers import handovers
from rps.engine.levelling.sequenced import sequenced
from rps.model.arrays import Floats, Ints
from rps.solvers.exact.programme import Builder, Programme, SolverError, solve
from rps.solvers.resources.site import Site, Timetable


def retimed(
    site: Site, choice: Ints, start: Floats, seconds: float, days: Floats | None = None
) -> Timetable | None:
    """The best timetable that hands the resources on as these starts do, if there is one.

    The starts may have been made for rounded `days`. Only their sequence is taken from them.
    """
    activities = site.activities(choice)
    arcs = handovers(activities, start, activities.days if days is None else days)
    if arcs is None:
        return None
    programme = _programme(site, activities, np.array(arcs, np.int64).reshape(-1, 2))
    try:
        answer = solve(programme, seconds)
    except SolverError:  # In real days, the sequence makes a continuous crew wait.
        return None
    if not answer.solved:
        return None
    found = sequenced(activities, answer.values[: len(activities)].round(10), arcs)
    return found and site.priced(activities, found.start)._replace(sequenced=found)


def _programme(site: Site, activities: Activities, arcs: Ints) -> Programme:
    net, days, builder = site.net, activities.days, Builder()
    started = net.started.ravel()
    latest = np.where(started, activities.release, np.inf)
    start = builder.columns(len(activities), lower=activities.release, upper=latest)[:, None]
    tail, head = np.append(activities.tail, arcs[:, 0]), np.append(activities.head, arcs[:, 1])
    gap = np.append(activities.gap, days[arcs[:, 0]])
    builder.rows(gap, math.inf, (start[head], 1.0), (start[tail], -1.0))

    task = activities.first // activities.columns
    rate = net.idle_rate[activities.options[task]]
    most = np.where(net.continuous[task] & ~started[activities.first], 0, np.inf)
    idle = builder.columns(len(task), cost=rate, upper=most)[:, None]
    ends = (start[activities.last], 1.0), (start[activities.first], -1.0)
    builder.rows(-math.inf, activities.busy, *ends, (idle, -1.0))

    duration = builder.columns(1, cost=net.overhead + site.trifle, upper=site.max_duration)
    last = np.ones(len(days), bool)
    last[activities.tail[activities.gap + days[activities.head] >= days[activities.tail]]] = False
    builder.rows(-math.inf, -days[last], (start[last], 1.0), (duration, -1.0))
    if math.isfinite(net.due):
        late = builder.columns(1, cost=net.tardiness)
        builder.rows(-math.inf, net.due, (duration[:, None], 1.0), (late, -1.0))
    due = net.milestones @ (activities.columns, 1)
    late = builder.columns(len(due), cost=net.milestone_rate)[:, None]
    builder.rows(-math.inf, net.milestone_due - days[due], (start[due], 1.0), (late, -1.0))
    return builder.build()
