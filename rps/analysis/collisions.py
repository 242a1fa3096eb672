"""Where a crew will catch up with the work ahead of it, and where the site has overtaken a link."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rps.engine.crew_time import find_stops
from rps.engine.expansion import full_network
from rps.engine.network import Network
from rps.model.graph import linked_units
from rps.model.routes import ordered_units
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE


class Activity(NamedTuple):
    task: int  # its position in the project
    unit: int  # from 1


class Collision(NamedTuple):
    """A crew is free for an activity from `day`, but must wait `days` for another."""

    waiting: Activity
    crew: int  # among the task's, from 1
    awaited: Activity
    day: float
    days: float
    is_planned: bool  # whether the plan has a wait there that is as long


def coming_collisions(forecast: Schedule, plan: Schedule) -> list[Collision]:
    """Each crew's next collision, with the soonest first. Those that are not planned go before.

    A plan may have waits of its own, as in every floor cycle, and they would hide the news.
    """
    status, network = forecast.project.status_day or 0.0, full_network(forecast.project)
    stops, planned_stops = find_stops(forecast), find_stops(plan)
    planned = np.zeros(plan.start.shape)
    planned[planned_stops.task, planned_stops.unit] = planned_stops.idle
    as_planned = stops.idle <= planned[stops.task, stops.unit] + TOLERANCE
    called = forecast.start[stops.task, stops.unit] - stops.pause
    since = np.maximum(called - stops.idle, status)
    waits = np.flatnonzero((called - since > TOLERANCE) & ~stops.started)
    found: dict[tuple[int, int], Collision] = {}
    for n in waits[np.lexsort((-called[waits], since[waits], as_planned[waits]))].tolist():
        waiting, crew = (
            Activity(int(stops.task[n]), int(stops.unit[n]) + 1),
            int(stops.route[n]) + 1,
        )
        if (waiting.task, crew) not in found and (awaited := _awaited(forecast, network, waiting)):
            wait = float(since[n]), float(called[n] - since[n]), bool(as_planned[n])
            found[waiting.task, crew] = Collision(waiting, crew, awaited, *wait)
    return list(found.values())


def _awaited(schedule: Schedule, network: Network, activity: Activity) -> Activity | None:
    """The work that sets an activity's start, through any skipped ones. None if a date does."""
    rank = np.argsort(network.order)
    while True:
        i, j = activity.task, activity.unit - 1
        called = schedule.start[i, j] - network.breaks[rank[i], j]
        for link, task, column in network.arcs_into(rank[i], j):
            at = int(network.order[task]), column
            day = (schedule.finish if network.from_finish[link] else schedule.start)[at]
            day -= (schedule.finish[i, j] - schedule.start[i, j]) * network.to_finish[link]
            if day + network.lag[link] > called - TOLERANCE:
                activity = Activity(at[0], column + 1)
                break
        else:
            return None
        if schedule.finish[at] > schedule.start[at]:
            return activity


def out_of_sequence(schedule: Schedule) -> Iterator[tuple[Activity, Activity]]:
    """Each started activity that has not waited for a predecessor, and that predecessor."""
    project = schedule.project
    ordered = ordered_units(project.unit_order, project.units)
    for i, task in enumerate(project.tasks):
        for link in task.after if task.actual else ():
            p, (own, theirs) = project.index[link.task], linked_units(link, ordered)
            event = (schedule.finish if link.from_finish else schedule.start)[p, theirs] + link.lag
            early = event - (schedule.finish if link.to_finish else schedule.start)[i, own]
            for k in np.flatnonzero(early > TOLERANCE).tolist():
                unit, other = int(own[k]) + 1, int(theirs[k]) + 1
                actual, before = task.actual.get(unit), project.tasks[p].actual.get(other)
                # A unit may change hands during a day, which dates cannot tell.
                if actual and not (before and before.finish == actual.start and early[k] <= 1):
                    yield Activity(i, unit), Activity(p, other)
