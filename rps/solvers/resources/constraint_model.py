"""A site, or a window of a timetable, as a CP-SAT model on a grid of ticks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from rps.engine.levelling.resources import days_left
from rps.model.arrays import Floats, Indices, Ints
from rps.solvers.resources.grid import Grid
from rps.solvers.resources.site import Site, Timetable
from rps.solvers.resources.window import Window

Term = Any
"""A whole number, a variable, or a linear expression."""


class ConstraintModel:
    """The timetable gives all that lies outside the window, and the first solution to try."""

    def __init__(
        self, site: Site, grid: Grid, horizon: float, timetable: Timetable, window: Window
    ) -> None:
        self.site, self.grid, self.window, self._net = site, grid, window, site.net
        self.model: Any = cp_model.CpModel()
        net, time = site.net, grid.time
        self._columns, self._end = len(net.repeat), int(np.floor(horizon * time.steps))
        self.days, self._given = time.down(net.days), time.down(timetable.start)
        self._chosen = net.first_option[:-1] + timetable.choice
        self._prices: list[tuple[Term, int, int]] = []  # with the value in the timetable
        self._open = np.asarray((window.free | ~site.to_do).reshape(net.breaks.shape).all(axis=1))
        self._options = [self._choose(i) for i in range(len(net.order))]
        self._place()
        self._link()
        for i in range(len(net.order)):
            self._route(i)
        self._finish()
        spans = list(self._spans())
        for resource in range(len(grid.amounts)):
            self._limit(resource, spans)
        terms, weights, _ = zip(*self._prices, strict=True)
        self.cost: Term = cp_model.LinearExpr.weighted_sum(terms, weights)
        self.given_cost = sum(weight * value for _, weight, value in self._prices)

    def read(self, solution: Any) -> tuple[Ints, Floats]:
        """The options, and the starts in days."""
        chosen = [next(o for o, x in each.items() if solution.value(x)) for each in self._options]
        ticks = self._given + self.window.later * solution.value(self._shift)
        for a in np.flatnonzero(self.window.free).tolist():
            ticks[a] = solution.value(self._starts[a])
        return np.array(chosen) - self._net.first_option[:-1], ticks / self.grid.time.steps

    def _variable(self, low: int, high: int, given: int) -> Term:
        variable = self.model.new_int_var(int(low), int(max(low, high)), "")
        self.model.add_hint(variable, int(given))
        return variable

    def _choose(self, i: int) -> dict[int, Term]:
        """For each option that task `i` may take, whether it does."""
        net, chosen, fits = self._net, int(self._chosen[i]), self.site.resources.fits
        allowed = [o for o in range(*net.first_option[i : i + 2]) if self._open[i] and fits[o]]
        options: dict[int, Term] = {chosen: 1}
        if len(allowed) > 1:
            options = {o: self._variable(0, 1, o == chosen) for o in allowed}
            self.model.add_exactly_one(options.values())
        for o, taken in options.items():
            price = (net.work_cost[o] + net.fixed_cost[o]) * self.grid.time.steps
            self._prices.append((taken, int(self.grid.money.down(price)), int(o == chosen)))
        return options

    def _by_option(self, i: int, values: Ints) -> Term:
        """The value, among those of all options, of the one that task `i` takes."""
        options = self._options[i]
        if len({values[o] for o in options}) == 1:
            return int(values[self._chosen[i]])
        return sum(int(values[o]) * taken for o, taken in options.items())

    def _place(self) -> None:
        window, time, given = self.window, self.grid.time, self._given
        release = time.down(self._net.not_before + self._net.breaks).ravel()
        low, high = int(time.down(window.earliest)), min(self._end, int(time.up(window.latest)))
        most = int(time.down(window.shift))
        least = int((release - given)[window.later].max(initial=-most))
        self._shift = self._variable(min(least, 0), most, 0) if window.later.any() else 0
        self._starts = {
            a: self._variable(max(low, release[a]), high, given[a])
            for a in np.flatnonzero(window.free).tolist()
        }
        self._finishes: dict[int, Term] = {}
        self._given_finish = given + self.days[self._chosen].ravel()

    def _start(self, a: int) -> Term:
        if a in self._starts:
            return self._starts[a]
        return int(self._given[a]) + (self._shift if self.window.later[a] else 0)

    def _end_of(self, a: int) -> Term:
        if a not in self._finishes:
            days = self._by_option(a // self._columns, self.days[:, a % self._columns])
            self._finishes[a] = self._start(a) + days
        return self._finishes[a]

    def _may_part(self, tail: Ints, head: Ints) -> list[int]:
        free, later = self.window.free, self.window.later
        parting = np.flatnonzero(free[tail] | free[head] | (later[tail] != later[head]))
        return list(parting.tolist())

    def _link(self) -> None:
        net, time, link = self._net, self.grid.time, self._net.arcs[:, 0]
        tail = net.predecessor[link] * self._columns + net.arcs[:, 1]
        head = net.successor[link] * self._columns + net.arcs[:, 2]
        # A finish on the grid may lie one tick before the real one rounded down.
        slip = net.to_finish[link] * (not time.is_exact)
        lag = time.down(net.lag[link] + net.breaks.ravel()[head]) - slip
        for arc in self._may_part(tail, head):
            before = (self._end_of if net.from_finish[link[arc]] else self._start)(int(tail[arc]))
            after = (self._end_of if net.to_finish[link[arc]] else self._start)(int(head[arc]))
            self.model.add(after >= before + int(lag[arc]))

    def _route(self, i: int) -> None:
        net, first = self._net, i * self._columns
        layouts = [
            (allowed, routes)
            for options, routes in net.layouts(i)
            if (allowed := [o for o in options.tolist() if o in self._options[i]])
        ]
        pause = self.grid.time.down(net.transfer[i] + net.breaks[i])
        for options, routes in layouts:
            used = []
            if len(layouts) > 1:
                used = [self._variable(0, 1, self._chosen[i] in options)]
                self.model.add(used[0] == sum(self._options[i][o] for o in options))
            for route in routes:
                stops = first + route.astype(np.int64)
                moves = list(pairwise(stops.tolist()))
                for a, b in (moves[k] for k in self._may_part(stops[:-1], stops[1:])):
                    free = self._end_of(a) + int(pause[b - first])
                    self.model.add(self._start(b) >= free).only_enforce_if(used)
                if moves:
                    self._wait(i, options, route, used)

    def _wait(self, i: int, options: list[int], route: Indices, used: list[Term]) -> None:
        net, time, taken = self._net, self.grid.time, self._options[i]
        first, last = (i * self._columns + int(route[k]) for k in (0, -1))
        busy = time.up(net.busy(i, np.array(options), route)[:, -1] - net.breaks[i, route[0]])
        # Rounding both ends of a span can add a tick to it, which must not be paid for.
        busy += not time.is_exact
        room = []
        for o, ticks in zip(options, busy.tolist(), strict=True):
            room.append(ticks * taken[o])
            if not net.never_waits(i, route):
                given = max(0, self._given[last] - self._given[first] - ticks)
                room.append(self._charge(net.idle_rate[o], given * (o == self._chosen[i])))
                if len(taken) > 1:
                    self.model.add(room[-1] == 0).only_enforce_if(~taken[o])
        self.model.add(self._start(last) - self._start(first) <= sum(room)).only_enforce_if(used)

    def _charge(self, rate: float, given: int, beyond: int = 0) -> Term:
        """A number of ticks that are paid for."""
        ticks = self._variable(0, self._end + beyond, given)
        self._prices.append((ticks, int(self.grid.money.down(rate)), int(given)))
        return ticks

    def _finish(self) -> None:
        net, window, finish = self._net, self.window, self._given_finish
        self.duration = self._charge(net.overhead, finish.max())
        blocks = (np.flatnonzero(x) for x in (window.later, ~window.later & ~window.free))
        for a in [*self._starts, *(int(x[finish[x].argmax()]) for x in blocks if x.size)]:
            self.model.add(self.duration >= self._end_of(a))
        dates = [(self.duration, finish.max(), net.due, net.tardiness)]
        for m, a in enumerate((net.milestones @ (self._columns, 1)).tolist()):
            dates.append((self._end_of(a), finish[a], net.milestone_due[m], net.milestone_rate[m]))
        for end, given, day, rate in dates:
            if rate and day * self.grid.time.steps < self._end:
                due = int(self.grid.time.up(day))
                self.model.add(self._charge(rate, max(0, given - due), max(0, -due)) >= end - due)

    def _limit(self, resource: int, spans: list[tuple[Floats, Any]]) -> None:
        scale, resources = self.grid.amounts[resource], self.site.resources
        most, needs = int(scale.up(resources.limit[resource])), [d[resource] for d, _ in spans]
        held = [(s, n) for (_, s), n in zip(spans, scale.down(needs).tolist(), strict=True) if n]
        if held:
            self.model.add_cumulative(*zip(*held, strict=True), most)
        # The solver does not see by itself that all the work must fit before the end.
        if held and self._open.all() and most * self._end * len(self.days) < 2**60:
            days = self.grid.time.down(days_left(self._net)).sum(axis=1).clip(max=self._end + 1)
            work = scale.down(resources.demand[:, resource] * resources.fits) * days
            total = sum(self._by_option(i, work) for i in range(len(self._options)))
            self.model.add(total <= most * self.duration)

    def _spans(self) -> Iterator[tuple[Floats, Any]]:
        """A demand and an interval for each option of each activity near the window."""
        window, time, resources = self.window, self.grid.time, self.site.resources
        reach = time.up(window.latest + window.shift) + self.days.max()
        since = time.down(window.earliest - window.shift)
        near = window.free | ((self._given_finish > since) & (self._given < reach))
        facts = dict(zip(resources.started.tolist(), resources.held, strict=True))
        new = self.model.new_optional_fixed_size_interval_var
        for a in np.flatnonzero(near).tolist():
            for o, taken in self._options[a // self._columns].items():
                demand = facts.get(a, resources.demand[o])
                if demand.any() and (days := int(self.days[o, a % self._columns])):
                    yield demand, new(self._start(a), days, taken, "")
