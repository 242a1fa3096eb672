"""A schedule as a plain activity network in whole minutes, which is what MS Project can hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from rps.engine.crew_time import find_stops
from rps.engine.expansion import full_network
from rps.model.arrays import Mask
from rps.model.routes import listed_orders
from rps.model.schedule import Schedule
from rps.model.task import LinkType

MINUTES_PER_DAY = 480

Key = tuple[int, int]
"""The positions of a task and of a unit, from 0."""
_Waits = dict[tuple[Key, str], float]
"""The lag in days, by predecessor and type of link."""


@dataclass(frozen=True)
class Relation:
    predecessor: Key
    type: LinkType
    lag: int
    slack: int
    """How much earlier than planned this link alone would let the activity start."""


@dataclass(frozen=True)
class Activity:
    """Times are working minutes from the project's start."""

    start: int
    finish: int
    relations: list[Relation]
    implied: list[Relation]
    """Looser links to the same predecessors: MS Project allows one link between two activities."""
    not_before: int | None


class ActivityNetwork:
    """The links and start constraints from which a forward pass gives the schedule back.

    Attributes:
        kept: True for each activity that gets a row. The links of the others pass through them.
        route: For each activity, which of its task's crews works it, from 0, or -1.
    """

    def __init__(self, schedule: Schedule) -> None:
        self._project = schedule.project
        self._network = full_network(schedule.project)
        self._position: list[int] = self._network.order.tolist()
        self._rank: list[int] = np.argsort(self._network.order).tolist()
        # Rounding the dates, and not the durations, keeps errors from adding up.
        self.start, self.finish = (
            np.rint(np.round(days * MINUTES_PER_DAY, 4)).astype(np.int64)
            for days in (schedule.start, schedule.finish)
        )
        self.kept = _kept(schedule)
        stops = find_stops(schedule)
        self.route, self._previous = np.full((2, *self.kept.shape), -1)
        self.route[stops.task, stops.unit] = stops.route
        self._previous[stops.task, stops.unit] = np.where(stops.place, np.roll(stops.unit, 1), -1)

    def activities(self, i: int) -> Iterator[tuple[Key, Activity]]:
        """The kept activities of the task at position `i`, unit by unit."""
        task = self._project.tasks[i]
        earliest = self._project.earliest_days(task)
        for j in np.flatnonzero(self.kept[i]).tolist():
            links = [
                self._relation(before, (i, j), cast(LinkType, kind), lag)
                for (before, kind), lag in self._waits((i, j), self._passed_on).items()
            ]
            pause = task.breaks.get(j + 1, 0.0)
            if (previous := int(self._previous[i, j])) >= 0:
                links.append(self._relation((i, previous), (i, j), "FS", task.transfer + pause))
            not_before = minutes(earliest[j + 1] + pause) if j + 1 in earliest else None
            yield (
                (i, j),
                _activity(int(self.start[i, j]), int(self.finish[i, j]), links, not_before),
            )

    @cached_property
    def _passed_on(self) -> dict[Key, _Waits]:
        """What each activity without a row waits for, if one with a row depends on it."""
        network = self._network
        if self.kept.all():
            return {}
        needed, without_row = self.kept[network.order], []
        for task, j in network.sequence[::-1].tolist():
            if needed[task, j]:
                for _, predecessor, unit in network.arcs_into(task, j):
                    needed[predecessor, unit] = True
                if not self.kept[key := (self._position[task], j)]:
                    without_row.append(key)
        passed_on: dict[Key, _Waits] = {}
        for key in reversed(without_row):
            passed_on[key] = self._waits(key, passed_on)
        return passed_on

    def _waits(self, key: Key, passed_on: dict[Key, _Waits]) -> _Waits:
        network, task = self._network, self._rank[key[0]]
        waits: _Waits = {}
        for link, predecessor, unit in reversed(list(network.arcs_into(task, key[1]))):
            # A break follows whatever the activity waits for, so it lengthens every lag.
            lag = float(network.lag[link] + network.breaks[task, key[1]])
            theirs = "F" if network.from_finish[link] else "S"
            ours = "F" if network.to_finish[link] else "S"
            direct = (self._position[predecessor], unit)
            for (before, kind), more in passed_on.get(direct, {(direct, theirs): 0.0}).items():
                wait = (before, kind[0] + ours)
                waits[wait] = max(waits.get(wait, -np.inf), lag + more)
        return waits

    def _relation(self, before: Key, after: Key, kind: LinkType, days: float) -> Relation:
        first, second = (self.finish if end == "F" else self.start for end in kind)
        room = int(second[after] - first[before])
        # A rounded lag can be a minute longer than the rounded dates leave room for.
        lag = min(minutes(days), room)
        return Relation(before, kind, lag, room - lag)


def minutes(days: float) -> int:
    return round(days * MINUTES_PER_DAY)


def _kept(schedule: Schedule) -> Mask:
    """The units that a task lists or gives a date, and one that finishes the project."""
    project = schedule.project
    kept = np.zeros(schedule.start.shape, bool)
    for row, task in zip(kept, project.tasks, strict=True):
        row[np.concatenate(listed_orders(task.units, project.units))] = True
        row[[unit - 1 for unit in (*task.due, *task.not_before)]] = True
    if schedule.finish[kept].max() < schedule.finish.max():
        kept.flat[schedule.finish.argmax()] = True
    return kept


def _activity(start: int, finish: int, links: list[Relation], not_before: int | None) -> Activity:
    tightest: dict[Key, Relation] = {}
    implied = []
    for link in sorted(links, key=lambda link: link.slack):
        if tightest.setdefault(link.predecessor, link) is not link:
            implied.append(link)
    if all(link.slack for link in links):
        not_before = start
    elif not_before is not None:
        not_before = min(not_before, start)
    return Activity(start, finish, list(tightest.values()), implied, not_before)
