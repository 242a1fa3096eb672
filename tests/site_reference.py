"""The wider model in plain Python, activity by activity, sharing nothing with the engine."""

import itertools
import math
from dataclasses import replace
from graphlib import TopologicalSorter
from types import SimpleNamespace

import numpy as np
from scipy.optimize import linprog

import rps

LONG = 10_000


def crews_and_days(task, option, units):
    """Each working crew's units, and every unit's days. Units count from 1."""
    crew = task.crews[option - 1]

    def at(values, unit):
        return values[unit - 1] if isinstance(values, tuple) else values

    def plain(unit):
        quantity = 1 if task.quantity is None else at(task.quantity, unit)
        return quantity / crew.output if crew.output else at(crew.days, unit) * (quantity > 0)

    everywhere = list(range(1, units + 1))
    listed = {None: everywhere, "reverse": everywhere[::-1]}.get(task.units, task.units)
    if isinstance(listed[0], tuple):
        routes = [[unit for unit in route if plain(unit)] for route in listed]
    else:
        routes = [[] for _ in range(crew.count)]
        for n, unit in enumerate(filter(plain, listed)):
            routes[n % crew.count].append(unit)
    days = dict.fromkeys(everywhere, 0)
    for route in routes:
        for n, unit in enumerate(route, 1):
            days[unit] = plain(unit) * n ** math.log2(task.learning)
    return [route for route in routes if route], days


def awaited(link, unit, units):
    if link.to_unit in (None, unit):
        theirs = link.from_unit or min(unit + link.units_ahead, units)
        if theirs >= 1:
            yield link.task, theirs


class Site:
    """A project under one choice of options. An activity is a task's id and a unit."""

    def __init__(self, project, options):
        self.project, self.options = project, options
        self.task = {task.id: task for task in project.tasks}
        self.days, self.routes, self.before, self.rate = {}, {}, {}, {}
        self.crew_cost = 0
        for task, option in zip(project.tasks, options, strict=True):
            routes, days = crews_and_days(task, option, project.units)
            self.days |= {(task.id, unit): length for unit, length in days.items()}
            self.routes[task.id] = [[(task.id, unit) for unit in route] for route in routes]
            self.rate[task.id] = task.crews[option - 1].size * task.wage
            for route in self.routes[task.id]:
                self.before |= {b: a for a, b in itertools.pairwise(route)}
                paid = sum(map(self.days.get, route)) + task.transfer * (len(route) - 1)
                self.crew_cost += task.crews[option - 1].fixed_cost
                self.crew_cost += paid * self.rate[task.id] * (project.objective == "total")
        # For each activity: another, and the least days from its start to this one's call.
        self.arcs = {(name, unit): list(self._arcs(name, unit)) for name, unit in self.days}
        graph = {a: [tail for tail, _ in arcs] for a, arcs in self.arcs.items()}
        self.order = list(TopologicalSorter(graph).static_order())

    def _arcs(self, name, unit):
        for link in self.task[name].after:
            for tail in awaited(link, unit, self.project.units):
                lead = self.days[tail] * (link.type[0] == "F")
                yield tail, lead + link.lag - self.days[name, unit] * (link.type[1] == "F")
        if tail := self.before.get((name, unit)):
            yield tail, self.days[tail] + self.task[name].transfer

    def pause(self, activity):
        return self.task[activity[0]].breaks.get(activity[1], 0)

    def earliest(self, activity):
        return self.task[activity[0]].not_before.get(activity[1], 0)

    def starts(self, delays, slips=None):
        start = {}
        for a in self.order:
            ready = max([self.earliest(a), *(start[tail] + days for tail, days in self.arcs[a])])
            start[a] = max(ready + delays.get(a, 0) + self.pause(a), (slips or {}).get(a, 0))
        return start

    def duration(self, start):
        return max(start[a] + days for a, days in self.days.items())

    def idle(self, route, start):
        return sum(
            start[b] - self.pause(b) - start[a] - self.days[a] - self.task[a[0]].transfer
            for a, b in itertools.pairwise(route)
        )

    def milestones(self):
        for task in self.project.tasks:
            own = task.tardiness_per_day
            for unit, due in task.due.items():
                yield (task.id, unit), due, self.project.tardiness_per_day if own is None else own

    def cost(self, start):
        project, duration = self.project, self.duration(start)
        late = 0 if project.due is None else max(0, duration - project.due)
        cost = self.crew_cost + late * project.tardiness_per_day
        cost += duration * project.overhead_per_day
        cost += sum(max(0, start[a] + self.days[a] - due) * x for a, due, x in self.milestones())
        for name, routes in self.routes.items():
            cost += self.rate[name] * sum(self.idle(route, start) for route in routes)
        return cost

    def loops(self):
        """Sets of tasks that reach each other, predecessors first."""
        reach = {task.id: {task.id, *(k.task for k in task.after)} for task in self.project.tasks}
        for _ in reach:
            reach = {name: set().union(*map(reach.get, found)) for name, found in reach.items()}
        loops = {frozenset(b for b in reach[a] if a in reach[b]): len(reach[a]) for a in reach}
        return sorted(loops, key=loops.get)

    def schedule(self, continuity):
        """A full delay is a long one, less the most that it makes any crew of the loop late."""
        wanted = {}
        for task, given in zip(self.project.tasks, continuity, strict=True):
            for n, route in enumerate(self.routes[task.id]):
                wanted[route[0]] = given[n] if isinstance(given, tuple) else given
        delays = {a: days for a, days in wanted.items() if not isinstance(days, str)}
        for loop in self.loops():
            lasts = [route[-1] for name in loop for route in self.routes[name]]
            must = {a for a in wanted if a[0] in loop and self.task[a[0]].must_be_continuous}
            before = self.starts(delays | dict.fromkeys(must, 0))
            for a in self.order:
                if a in must or (a[0] in loop and wanted.get(a) == "full"):
                    held = self.starts(delays | dict.fromkeys(must, 0) | {a: LONG})
                    full = LONG - max(held[last] - before[last] for last in lasts)
                    delays[a] = max(delays.get(a, 0), full)
        start, units = self.starts(delays), range(1, self.project.units + 1)
        return SimpleNamespace(
            start=np.array([[start[name, unit] for unit in units] for name in self.task]),
            routes=[[[unit for _, unit in r] for r in self.routes[name]] for name in self.task],
            idle=[self.idle(route, start) for name in self.task for route in self.routes[name]],
            duration=self.duration(start),
            cost=self.cost(start),
        )

    def least_cost(self, max_duration=None):
        """By a linear programme in which every activity may start when it likes."""
        project, milestones = self.project, list(self.milestones())
        names = [*self.days, "end", "late", *range(len(milestones))]
        rows, sides, prices, constant = [], [], dict.fromkeys(names, 0), self.crew_cost

        def at_least(later, earlier, days):
            rows.append([(name == earlier) - (name == later) for name in names])
            sides.append(-days)

        for a in self.days:
            at_least(a, None, self.earliest(a) + self.pause(a))
            at_least("end", a, self.days[a])
            for tail, days in self.arcs[a]:
                at_least(a, tail, days + self.pause(a))
        for name, routes in self.routes.items():
            for route in routes:
                busy = -self.idle(route, dict.fromkeys(route, 0))
                prices[route[-1]] += self.rate[name]
                prices[route[0]] -= self.rate[name]
                constant -= busy * self.rate[name]
                if self.task[name].must_be_continuous:
                    at_least(route[0], route[-1], -busy)
        for m, (a, due, prices[m]) in enumerate(milestones):
            at_least(m, a, self.days[a] - due)
        if project.due is not None:
            at_least("late", "end", -project.due)
        if max_duration is not None:
            at_least(None, "end", -max_duration)
        prices["late"], prices["end"] = project.tardiness_per_day, project.overhead_per_day
        solved = linprog(list(prices.values()), rows, sides)
        self.best_starts = dict(zip(self.days, solved.x, strict=False)) if solved.success else None
        return solved.fun + constant if solved.success else math.inf


def least_cost(project, max_duration=None):
    choices = itertools.product(*(range(1, len(task.crews) + 1) for task in project.tasks))
    return min(Site(project, options).least_cost(max_duration) for options in choices)


def as_one_off_activities(project, plan):
    """A project of one unit with a task for each activity, and its plan. Delays must be days."""
    site, tasks = Site(project, plan.crews), []
    delays = {
        route[0]: given[n] if isinstance(given, tuple) else given
        for task, given in zip(project.tasks, plan.delays, strict=True)
        for n, route in enumerate(site.routes[task.id])
    }
    for (name, unit), days in site.days.items():
        task = site.task[name]
        after = [
            rps.Link(str(tail), link.type, link.lag)
            for link in task.after
            for tail in awaited(link, unit, project.units)
        ]
        if (name, unit) in site.before:
            after.append(rps.Link(str(site.before[name, unit]), lag=task.transfer))
        own = {
            key: {1: getattr(task, key)[unit]}
            for key in ("breaks", "not_before", "due")
            if unit in getattr(task, key)
        }
        own |= {"tardiness_per_day": task.tardiness_per_day, "after": tuple(after)}
        delay = delays.get((name, unit), 0)
        tasks.append(rps.Task(str((name, unit)), (rps.Crew(1, days),), continuity=delay, **own))
    return replace(project, tasks=tuple(tasks), units=1)
