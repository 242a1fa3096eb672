"""The project as a mixed-integer linear programme.

Columns: a binary and the idle days for each crew, the duration, the days late, and a start for
each activity that some row needs. A task's starts are chained by its crew's days between them, so
leaving out links in some units gives a smaller programme that still bounds the cost from below.
"""

import math
from typing import Any

import numpy as np

from rps.engine.network import Network
from rps.engine.scheduling import Timing
from rps.model.arrays import Floats, Ints, Mask
from rps.solvers.exact.programme import Builder
from rps.solvers.exact.spans import Spans


class Formulation:
    """The programme for the links marked in `linked` (link x column), and its columns' meaning."""

    def __init__(self, net: Network, idle_caps: Floats, linked: Mask, *, spans: bool) -> None:
        self.net = net
        self.worked = net.days[net.first_crew[:-1]] > 0
        self._task_of_crew = np.repeat(np.arange(len(net.order)), np.diff(net.first_crew))
        self.kept = self._needed_activities(linked)
        self._builder = add = Builder()
        self.choice = add.columns(len(net.days), cost=net.work_cost, upper=1.0, binary=True)
        self.idle = add.columns(len(net.days), cost=net.idle_rate, upper=idle_caps)
        self.duration, self.late = add.columns(2, cost=[net.overhead, net.tardiness])
        self.start = np.zeros(self.kept.shape, np.int64)
        earliest = (net.not_before + net.breaks)[self.kept]
        self.start[self.kept] = add.columns(len(earliest), lower=earliest)

        self._spans = Spans(add, net, idle_caps, self.choice, self.idle) if spans else None
        for i in range(len(net.order)):
            self._add_crew_rows(i, idle_caps)
            for link in net.links(i):
                self._add_link_rows(i, link, np.flatnonzero(linked[link]))
        add.rows(-net.due, math.inf, ([[self.late, self.duration]], [1.0, -1.0]))
        self.programme = add.build()

    def solution(self, values: Floats) -> tuple[Ints, Floats]:
        """The crews and allowed idle days that column values stand for."""
        idle = np.add.reduceat(values[self.idle], self.net.first_crew[:-1])
        return self._least(-values[self.choice]), np.maximum(idle, 0.0)

    def rounded(self, values: Floats) -> tuple[Ints, Floats]:
        """For blended crews: the cheapest crew that keeps each task's pace, and its idle days."""
        net, first = self.net, self.net.first_crew[:-1]
        work = net.days @ net.repeat
        on_site = np.add.reduceat(work * values[self.choice] + values[self.idle], first)
        idle = on_site[self._task_of_crew] - work
        crews = self._least(np.where(idle > -1e-3, net.idle_rate * idle + net.work_cost, np.inf))
        return crews, np.maximum(idle[first + crews], 0.0)

    def values(self, crews: Ints, timing: Timing) -> Floats:
        """The column values of a scheduled plan."""
        values = np.zeros(self._builder.width)
        rows = self.net.first_crew[:-1] + crews
        values[self.choice[rows]], values[self.idle[rows]] = 1.0, timing.idle
        values[self.duration] = timing.duration
        values[self.late] = max(0.0, timing.duration - self.net.due)
        values[self.start[self.kept]] = timing.start[self.kept]
        if self._spans:
            self._spans.fill(values, rows, timing.idle)
        return values

    def _least(self, by_crew: Floats) -> Ints:
        """For each task, its crew with the least value."""
        first = self.net.first_crew[:-1]
        return np.lexsort((by_crew, self._task_of_crew))[first] - first

    def _needed_activities(self, linked: Mask) -> Mask:
        net = self.net
        kept: Mask = (net.not_before > 0) | ((net.breaks > 0) & ~self.worked)
        for i, worked in enumerate(self.worked):
            kept[i, [np.argmax(worked), -1 - np.argmax(worked[::-1])]] = True
            for link in net.links(i):
                kept[i] |= linked[link]
                kept[net.predecessor[link], net.linked_columns(link)[linked[link]]] = True
        return kept

    def _add_crew_rows(self, i: int, idle_caps: Floats) -> None:
        net, add, rows = self.net, self._builder.rows, self.net.crew_rows(i)
        choice, idle, days = self.choice[rows], self.idle[rows], net.days[rows]
        add(1.0, 1.0, (choice[None], 1.0))
        add(0.0, math.inf, (choice[:, None], idle_caps[rows, None]), (idle[:, None], -1.0))

        units = np.flatnonzero(self.kept[i] & self.worked[i])
        ends = np.concatenate([units[-1:], np.flatnonzero(self.kept[i] & ~self.worked[i])])
        finishes = (self.start[i, ends, None], -1.0), (choice, -days[:, ends].T)
        add(0.0, math.inf, *finishes, (self.duration, 1.0))
        if len(units) < 2:
            return
        spent = days * net.repeat
        busy = (spent.cumsum(axis=1) - spent + (net.breaks[i] * self.worked[i]).cumsum()).T

        def waits(early: Ints, late: Ints) -> list[tuple[Any, Any]]:
            starts = np.stack([self.start[i, late], self.start[i, early]], axis=1)
            return [(starts, [1.0, -1.0]), (choice, busy[early] - busy[late])]

        add(0.0, 0.0, *waits(units[:1], units[-1:]), (idle, -1.0))
        if len(units) > 2:
            add(0.0, math.inf, *waits(units[:-1], units[1:]))

    def _add_link_rows(self, i: int, link: int, units: Ints) -> None:
        net = self.net
        p, theirs = net.predecessor[link], net.linked_columns(link)[units]
        own, other = net.crew_rows(i), net.crew_rows(p)
        slack = [
            (np.stack([self.start[i, units], self.start[p, theirs]], axis=1), [1.0, -1.0]),
            (self.choice[own], net.days[own][:, units].T * net.to_finish[link]),
            (self.choice[other], -net.days[other][:, theirs].T * net.from_finish[link]),
        ]
        if self._spans:
            slack.append((self._spans.overhang(int(p), i), -1.0 * (units == 0)[:, None]))
        self._builder.rows(net.lag[link] + net.breaks[i, units], math.inf, *slack)
