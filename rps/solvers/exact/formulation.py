"""The activity network as a mixed-integer linear programme.

Columns: a binary and the idle days for each option, the duration, the days late, and a start for
each activity that some row needs. A crew's starts are chained by its days between them, so leaving
out some arcs gives a smaller programme that still bounds the cost from below.

Where a task's options differ in their routes, each start is the task's first start plus a share
for each layout of routes. A layout's shares obey its own chains, and are 0 unless it is chosen.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from rps.engine.bounds import Bounds
from rps.engine.network import SKIPPED, Network
from rps.engine.scheduling import Timing
from rps.model.arrays import Floats, Indices, Ints, Mask
from rps.solvers.exact.programme import Builder
from rps.solvers.exact.spans import Spans


class Reading(NamedTuple):
    """What column values say of a plan."""

    choice: Ints  # task
    idle: Floats  # crew
    first_start: Floats  # crew


class Formulation:
    """The programme for the arcs marked in `linked`, and its columns' meaning."""

    def __init__(self, net: Network, limits: Bounds, linked: Mask, *, spans: bool) -> None:
        self.net, self._limits = net, limits
        self._task_of_option = np.repeat(np.arange(len(net.order)), np.diff(net.first_option))
        self._layouts = [net.layouts(i) for i in range(len(net.order))]
        self._shares: list[tuple[int, Ints, Ints, Ints]] = []  # task, options, units, columns
        self.kept = self._needed_activities(linked)
        self._builder = add = Builder()
        prices = net.work_cost + net.fixed_cost
        self.choice = add.columns(len(net.days), cost=prices, upper=1.0, binary=True)
        self.idle = add.columns(len(net.days), cost=net.idle_rate, upper=limits.idle)
        self.duration, self.late = add.columns(2, cost=[net.overhead, net.tardiness])
        self.start = np.zeros(self.kept.shape, np.int64)
        earliest = (net.not_before + net.breaks)[self.kept]
        latest = np.where(net.started[self.kept], earliest, math.inf)
        self.start[self.kept] = add.columns(len(earliest), lower=earliest, upper=latest)
        self._milestones = add.columns(len(net.milestones), cost=net.milestone_rate)

        self._spans = Spans(add, net, limits.idle, self.choice, self.idle) if spans else None
        widths = [add.width]
        for i in range(len(net.order)):
            self._add_crew_rows(i)
            for link in net.links(i):
                self._add_link_rows(i, link, linked[net.link_arcs(link)])
            widths.append(add.width)
        for late, (i, j), due in zip(
            self._milestones, net.milestones, net.milestone_due, strict=True
        ):
            add.rows(-due, math.inf, *self._less_finish(i, np.array([j])), (late, 1.0))
        add.rows(-net.due, math.inf, ([[self.late, self.duration]], [1.0, -1.0]))
        self.programme = add.build()
        self._widths = widths

    def solution(self, values: Floats) -> Reading:
        """The plan that column values stand for."""
        idle = np.add.reduceat(values[self.idle], self.net.first_option[:-1])
        return self._reading(values, self.likeliest(values), idle)

    def rounded(self, values: Floats) -> Reading:
        """For blended options: the cheapest that keeps each task's pace, and its idle days."""
        net, first = self.net, self.net.first_option[:-1]
        work = net.days @ net.repeat
        on_site = np.add.reduceat(work * values[self.choice] + values[self.idle], first)
        idle = on_site[self._task_of_option] - work
        for i in np.flatnonzero(np.diff(net.first_crew) > 1).tolist():
            for options, routes in self._layouts[i]:
                waits = np.array([self._waits(values, i, options, route) for route in routes])
                idle[options] = np.where(waits.min(0) > -1e-3, waits.sum(0), waits.min(0))
        cost = net.idle_rate * idle + net.work_cost + net.fixed_cost
        # If no option keeps the pace, the one that falls least behind.
        choice = self._least(np.where(idle > -1e-3, cost, np.inf), -idle * (idle <= -1e-3))
        return self._reading(values, choice, idle[first + choice])

    def tasks(self) -> Ints:
        """The task that each column belongs to. The duration and lateness go with the last."""
        tasks = np.searchsorted(self._widths, np.arange(self._builder.width), side="right") - 1
        tasks[self.choice] = tasks[self.idle] = self._task_of_option
        tasks[[self.duration, self.late]] = len(self.net.order) - 1
        tasks[self.start[self.kept]] = np.nonzero(self.kept)[0]
        tasks[self._milestones] = self.net.milestones[:, 0]
        for task, (columns, _) in enumerate(self._spans.by_task if self._spans else ()):
            tasks[columns] = task
        return tasks

    def likeliest(self, values: Floats) -> Ints:
        """For each task, the option with the largest share."""
        return self._least(-values[self.choice])

    def values(self, choice: Ints, timing: Timing) -> Floats:
        """The column values of a scheduled plan."""
        net, values = self.net, np.zeros(self._builder.width)
        chosen = net.first_option[:-1] + choice
        idle = np.add.reduceat(timing.idle, net.first_crew[:-1])
        values[self.choice[chosen]], values[self.idle[chosen]] = 1.0, idle
        values[self.duration] = timing.duration
        values[self.late] = max(0.0, timing.duration - net.due)
        values[self.start[self.kept]] = timing.start[self.kept]
        finishes = timing.finish[net.milestones[:, 0], net.milestones[:, 1]]
        values[self._milestones] = np.maximum(finishes - net.milestone_due, 0.0)
        for i, options, units, columns in self._shares:
            if chosen[i] in options:
                values[columns] = timing.start[i, units] - timing.start[i, self._first_unit(i)]
        if self._spans:
            self._spans.fill(values, chosen, idle)
        return values

    def _reading(self, values: Floats, choice: Ints, task_idle: Floats) -> Reading:
        net = self.net
        idle, first_start = np.zeros((2, net.crew_count))
        idle[net.first_crew[:-1]] = task_idle
        for i in np.flatnonzero((np.diff(net.first_crew) > 1) | net.in_loop).tolist():
            option = net.first_option[i] + choice[i : i + 1]
            for crew, route in enumerate(net.routes(i, option[0]), net.first_crew[i]):
                idle[crew] = self._waits(values, i, option, route)[0]
                first_start[crew] = values[self.start[i, route[0]]]
        return Reading(choice, np.maximum(idle, 0.0), first_start)

    def _waits(self, values: Floats, i: int, options: Ints, route: Indices) -> Floats:
        """For each option, the days that a crew would wait between a route's two ends."""
        busy = self.net.busy(i, options, route)
        span = values[self.start[i, route[-1]]] - values[self.start[i, route[0]]]
        waits: Floats = span - (busy[:, -1] - busy[:, 0])
        return waits

    def _least(self, *by_option: Floats) -> Ints:
        """For each task, its option with the least value. Further values break ties."""
        first = self.net.first_option[:-1]
        return np.lexsort((*by_option[::-1], self._task_of_option))[first] - first

    def _first_unit(self, i: int) -> int:
        return int(self._layouts[i][0][1][0][0])

    def _needed_activities(self, linked: Mask) -> Mask:
        net = self.net
        kept: Mask = (net.not_before > 0) | ((net.breaks > 0) & ~net.worked) | route_ends(net)
        kept |= net.started
        kept[net.milestones[:, 0], net.milestones[:, 1]] = True
        link, theirs, own, _ = net.arcs[linked].T
        kept[net.successor[link], own] = kept[net.predecessor[link], theirs] = True
        return kept

    def _less_finish(self, i: int, units: Ints) -> list[tuple[Any, Any]]:
        own = self.net.options(i)
        return [
            (self.start[i, units, None], -1.0),
            (self.choice[own], -self.net.days[own, units].T),
        ]

    def _add_crew_rows(self, i: int) -> None:
        net, add, own = self.net, self._builder.rows, self.net.options(i)
        choice, layouts = self.choice[own], self._layouts[i]
        add(1.0, 1.0, (choice[None], 1.0))
        caps = self._limits.idle[own, None]
        add(0.0, math.inf, (choice[:, None], caps), (self.idle[own, None], -1.0))

        worked = net.crew_of[own.start] != SKIPPED
        lasts = np.unique([route[-1] for _, routes in layouts for route in routes]).astype(int)
        ends = np.concatenate([lasts, np.flatnonzero(self.kept[i] & ~worked)])
        add(0.0, math.inf, *self._less_finish(i, ends), (self.duration, 1.0))
        if len(layouts) == 1:
            self._add_chains(i, *layouts[0], self.start[i])
            return

        first, units = self._first_unit(i), np.flatnonzero(self.kept[i] & worked)
        shares = np.zeros((len(layouts), len(worked)), np.int64)
        for share, (options, routes) in zip(shares, layouts, strict=True):
            free = np.where(units == first, 0.0, math.inf)
            share[units] = self._builder.columns(len(units), lower=-free, upper=free)
            self._shares.append((i, options, units, share[units]))
            self._add_chains(i, options, routes, share)
            heads = np.array([route[0] for route in routes[1:]], int)
            for sign, limit in (1.0, self._limits.least), (-1.0, self._limits.most):
                chosen = self.choice[options], -sign * limit[i, heads, None]
                add(0.0, math.inf, (share[heads, None], sign), chosen)
        others = units[units != first]
        parts = (shares[:, others].T, 1.0), (self.start[i, first], 1.0)
        add(0.0, 0.0, (self.start[i, others, None], -1.0), *parts)

    def _add_chains(self, i: int, options: Ints, routes: list[Indices], start: Ints) -> None:
        """Each crew's order of units, and the sum of their waits as the options' idle days."""
        add, choice = self._builder.rows, self.choice[options]

        def waits(route: Indices, busy: Floats, early: Ints, late: Ints) -> list[tuple[Any, Any]]:
            starts = np.stack([start[route[late]], start[route[early]]], axis=1)
            return [(starts, [1.0, -1.0]), (choice, busy[early] - busy[late])]

        chains = [
            (route, self.net.busy(i, options, route).T, np.flatnonzero(self.kept[i, route]))
            for route in routes
            if len(route) > 1
        ]
        if chains:
            spans = [
                term for r, busy, stops in chains for term in waits(r, busy, stops[:1], stops[-1:])
            ]
            add(0.0, 0.0, *spans, (self.idle[options], -1.0))
        for route, busy, stops in chains:
            if len(stops) > 2 or len(chains) > 1:
                add(0.0, math.inf, *waits(route, busy, stops[:-1], stops[1:]))

    def _add_link_rows(self, i: int, link: int, linked: Mask) -> None:
        net, p = self.net, self.net.predecessor[link]
        units, theirs = (columns[linked] for columns in net.linked_columns(link))
        own, other = net.options(i), net.options(p)
        slack = [
            (np.stack([self.start[i, units], self.start[p, theirs]], axis=1), [1.0, -1.0]),
            (self.choice[own], net.days[own][:, units].T * net.to_finish[link]),
            (self.choice[other], -net.days[other][:, theirs].T * net.from_finish[link]),
        ]
        if self._spans:
            slack.append((self._spans.overhang(int(p), i), -1.0 * (units == 0)[:, None]))
        self._builder.rows(net.lag[link] + net.breaks[i, units], math.inf, *slack)


def route_ends(net: Network) -> Mask:
    """The first and last activity of every route, and of each task that has none."""
    ends = np.zeros(net.breaks.shape, bool)
    for i in range(len(net.order)):
        routes = [route for _, routes in net.layouts(i) for route in routes]
        ends[i, [end for route in routes for end in (route[0], route[-1])] or [0, -1]] = True
    return ends
