"""A schedule as a plain activity network in whole minutes, which is what MS Project can hold."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np

from rps.engine.crew_time import find_stops, started_activities
from rps.engine.expansion import full_network
from rps.engine.under_way import before_progress
from rps.model.arrays import Mask
from rps.model.project import Project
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
    overtaken: list[Relation] = field(default_factory=list)
    """Links from work that this started ahead of. With the crews' routes they may form a cycle."""


class ActivityNetwork:
    """The links and start constraints from which a forward pass gives the schedule back.

    Attributes:
        kept: True for each activity that gets a row. The links of the others pass through them.
        route: For each activity, which of its task's crews works it, from 0, or -1.
    """

    def __init__(self, schedule: Schedule, linked_as: Project | None = None) -> None:
        self._schedule, self._project = schedule, schedule.project
        self._network = full_network(linked_as or schedule.project)
        self.started = started_activities(schedule)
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
            network = self._as_planned if self.started[i, j] else self
            links = [
                self._relation(before, (i, j), cast(LinkType, kind), lag)
                for (before, kind), lag in network._waits((i, j), network._passed_on).items()
            ]
            pause = task.breaks.get(j + 1, 0.0)
            if (previous := int(self._previous[i, j])) >= 0:
                links.append(self._relation((i, previous), (i, j), "FS", task.transfer + pause))
            if self.started[i, j]:
                yield (i, j), self._fact((i, j), links)
                continue
            not_before = minutes(earliest[j + 1] + pause) if j + 1 in earliest else None
            yield (
                (i, j),
                _activity(int(self.start[i, j]), int(self.finish[i, j]), links, not_before),
            )

    @cached_property
    def _as_planned(self) -> "ActivityNetwork":
        """The network of a project under way has no links into the work that has started."""
        return ActivityNetwork(self._schedule, before_progress(self._project))

    def _fact(self, key: Key, links: list[Relation]) -> Activity:
        """Actual dates need no constraint."""

        def turn(key: Key) -> tuple[bool, int, int, int, int]:
            times = int(self.start[key]), int(self.finish[key])
            return not self.started[key], *times, self._rank[key[0]], key[1]

        _, start, finish, _, _ = own = turn(key)
        kept = _activity(start, finish, [k for k in links if turn(k.predecessor) < own], None)
        overtaken = [link for link in links if turn(link.predecessor) > own]
        return Activity(start, finish, kept.relations, kept.implied, None, overtaken)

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
        lag = minutes(days) if self.started[after] else min(minutes(days), room)
        return Relation(before, kind, lag, room - lag)


def minutes(days: float) -> int:
    return round(days * MINUTES_PER_DAY)


def _kept(schedule: Schedule) -> Mask:
    """The units that a task lists or gives a date, and one that finishes the project."""
    project = schedule.project
    kept = np.zeros(schedule.start.shape, bool)
    for row, task in zip(kept, project.tasks, strict=True):
        row[np.concatenate(listed_orders(task.units, project.units))] = True
        row[[unit - 1 for unit in (*task.due, *task.not_before, *task.actual)]] = True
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
