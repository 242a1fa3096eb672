"""A schedule as the charts draw it: each crew's idle days, break and work, unit after unit."""

import math
from dataclasses import dataclass

import numpy as np

from rps.engine.crew_time import Stops, find_stops, finished_activities
from rps.model.arrays import Floats, Ints, Mask
from rps.model.routes import unit_places
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

# More than these cannot be told apart in a chart, and only make its file large.
_MAX_STINTS = 20_000
_MAX_STINTS_OF_A_TASK = 1_000


@dataclass(frozen=True, eq=False)
class Stints:
    """An entry for each worked activity, or block of them, by task, by crew and along its route.

    The crew is on the move from `transfer_from`, idle from `idle_from`, on a break from
    `break_from`, and at work from `work_from` to `finish`. A block has the sums of its activities'
    days of each kind, in this order, and the least of their floats.
    Finished work cannot delay anything, so its float is infinite.
    """

    task: Ints
    route: Ints  # among the task's, from 0
    arrives: Mask  # whether it is its crew's first
    falls: Mask  # whether the crew works against the project's order of units
    first_unit: Ints  # from 1
    last_unit: Ints
    start: Floats
    transfer_from: Floats
    idle_from: Floats
    break_from: Floats
    work_from: Floats
    finish: Floats
    total_float: Floats
    index: Ints  # task x unit -> entry, or -1 for a skipped activity

    @property
    def in_transfer(self) -> Mask:
        return self.idle_from - self.transfer_from > TOLERANCE

    @property
    def idle(self) -> Mask:
        return self.break_from - self.idle_from > TOLERANCE

    @property
    def on_break(self) -> Mask:
        return self.work_from - self.break_from > TOLERANCE

    @property
    def critical(self) -> Mask:
        return self.total_float < TOLERANCE

    def by_task(self) -> dict[int, slice]:
        """The entries of each task that has any."""
        tasks, firsts, counts = np.unique(self.task, return_index=True, return_counts=True)
        return {
            int(task): slice(first, first + count)
            for task, first, count in zip(tasks, firsts, counts, strict=True)
        }


def units_per_block(schedule: Schedule) -> int:
    """How many units a chart has to draw as one. It is 1 for all but huge projects."""
    tasks, units = len(schedule.project.tasks), schedule.project.units
    return math.ceil(units / min(_MAX_STINTS_OF_A_TASK, _MAX_STINTS // tasks))


def find_stints(schedule: Schedule, block: int) -> Stints:
    """The stints of a schedule, with every `block` units of a route merged."""
    stops = find_stops(schedule)
    at = stops.task, stops.unit
    start, finish = schedule.start[at], schedule.finish[at]
    opens = stops.place % block == 0
    first, last = np.flatnonzero(opens), np.flatnonzero(np.roll(opens, -1))
    work, pause, idle, transfer = (
        np.add.reduceat(days, first)
        for days in (finish - start, stops.pause, stops.idle, stops.transfer)
    )
    work_from = finish[last] - work
    total_float = np.where(finished_activities(schedule), np.inf, schedule.total_float)
    index = np.full(schedule.start.shape, -1)
    index[at] = opens.cumsum() - 1
    return Stints(
        task=stops.task[first],
        route=stops.route[first],
        arrives=stops.place[first] == 0,
        falls=_falls(schedule, stops)[first],
        first_unit=stops.unit[first] + 1,
        last_unit=stops.unit[last] + 1,
        start=start[first],
        transfer_from=work_from - pause - idle - transfer,
        idle_from=work_from - pause - idle,
        break_from=work_from - pause,
        work_from=work_from,
        finish=finish[last],
        total_float=np.minimum.reduceat(total_float[at], first),
        index=index,
    )


def _falls(schedule: Schedule, stops: Stops) -> Mask:
    """A crew goes the way that joins it to a neighbouring unit, and else that of most steps."""
    places = unit_places(schedule.project.unit_order, schedule.project.units)
    height = places[stops.unit]
    came = np.where(stops.place > 0, height - np.roll(height, 1), 0)
    goes = np.roll(came, -1)
    crew = (stops.place == 0).cumsum() - 1
    own, shared = (np.bincount(group, np.sign(came))[group] for group in (crew, stops.task))
    way = np.select([np.abs(came) == 1, np.abs(goes) == 1, own != 0], [came, goes, own], shared)
    # Crews with a unit each go the way in which they are numbered.
    firsts = [[places[route.units[0] - 1] for route in routes] for routes in schedule.routes]
    downwards = np.array([bool(first) and first[-1] < first[0] for first in firsts])
    return np.where(way == 0, downwards[stops.task], way < 0)
