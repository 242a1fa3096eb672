"""Seeded sites that have started, and a plain reference for them."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

import rps
from tests.site_reference import Site, crews_and_days


def reported(project, schedule, status):
    """The project as a site would report it on a day, had it kept to a schedule."""
    tasks = []
    for i, task in enumerate(project.tasks):
        actual = {}
        for j, (start, finish) in enumerate(
            zip(schedule.start[i], schedule.finish[i], strict=True)
        ):
            if start < min(status, finish):
                done = finish <= status
                left = None if done else finish - status
                actual[j + 1] = rps.Actual(start, finish if done else None, remaining=left)
        tasks.append(replace(task, actual=actual))
    return replace(project, tasks=tasks, status_date=status)


def astray(project, seed):
    """The project with actual dates that mind neither its links, its routes nor its days."""
    rng = random.Random(f"astray {seed}")
    status, tasks = rng.randint(0, 25), []
    for task in project.tasks:
        task, actual = replace(task, crew=rng.randint(1, len(task.crews)), continuity="none"), {}
        share = rng.choice([0, 0.3, 0.6, 1])
        for unit, days in crews_and_days(task, 1, project.units)[1].items():
            if days and rng.random() < share:
                start = rng.randint(0, status)
                finish = start + rng.randint(0, 9)
                crew = rng.choice([None, None, None, rng.randint(1, len(task.crews))])
                done = finish <= status
                left = None if done else finish - status
                actual[unit] = rps.Actual(
                    start, finish if done else None, remaining=left, crew=crew
                )
        tasks.append(replace(task, actual=actual))
    return replace(project, tasks=tasks, status_date=status)


class Rest(Site):
    """What is left of a project without learning. Its costs leave out what no timing changes."""

    def __init__(self, project, options):
        super().__init__(project, options)
        self.facts, self.before, self.chains = {}, {}, []
        for task in project.tasks:
            for unit, actual in task.actual.items():
                finish = actual.finish
                finish = project.status_date + actual.remaining if finish is None else finish
                self.facts[task.id, unit] = actual.start
                self.days[task.id, unit] = finish - actual.start
        for task in project.tasks:
            for number, route in enumerate(self.routes[task.id]):
                past = [(task.id, u) for u in task.actual if self._crew_number(task, u) == number]
                past.sort(key=lambda a: self.facts[a] + self.days[a])
                if chain := past[-1:] + [a for a in route if a not in self.facts]:
                    self.chains.append(chain)
                    self.before |= {b: a for a, b in itertools.pairwise(chain)}
        self.arcs = {a: [] if a in self.facts else list(self._arcs(*a)) for a in self.days}

    def _crew_number(self, task, unit):
        routes = crews_and_days(task, task.actual[unit].crew or task.crew, self.project.units)[0]
        return next(number for number, route in enumerate(routes) if unit in route)

    def soonest(self, a):
        floor = self.project.status_date if self.days[a] else 0
        return self.facts.get(a, max(floor, self.earliest(a) + self.pause(a)))

    def early_starts(self):
        start = {a: self.soonest(a) for a in self.days}
        for _ in self.days:
            for a, arcs in self.arcs.items():
                start[a] = max([start[a], *(start[b] + days + self.pause(a) for b, days in arcs)])
        return start

    def timing_cost(self, start):
        project, end = self.project, self.duration(start)
        cost = end * project.overhead_per_day
        cost += 0 if project.due is None else max(0, end - project.due) * project.tardiness_per_day
        cost += sum(max(0, start[a] + self.days[a] - due) * x for a, due, x in self.milestones())
        return cost + sum(self.rate[c[0][0]] * (start[c[-1]] - start[c[0]]) for c in self.chains)

    def best_starts(self):
        """By a linear programme in which every activity that has not started is free."""
        project, milestones = self.project, list(self.milestones())
        names = [*self.days, "end", "late", *range(len(milestones))]
        rows, sides, prices = [], [], dict.fromkeys(names, 0)

        def at_least(later, earlier, days):
            rows.append([(name == earlier) - (name == later) for name in names])
            sides.append(-days)

        for a in self.days:
            at_least(a, None, self.soonest(a))
            at_least("end", a, self.days[a])
            for tail, days in self.arcs[a]:
                at_least(a, tail, days + self.pause(a))
        for a, day in self.facts.items():
            at_least(None, a, -day)
        for chain in self.chains:
            prices[chain[-1]] += self.rate[chain[0][0]]
            prices[chain[0]] -= self.rate[chain[0][0]]
            if self.task[chain[0][0]].must_be_continuous and chain[0] not in self.facts:
                at_least(chain[0], chain[-1], self.idle(chain, dict.fromkeys(chain, 0)))
        for m, (a, due, prices[m]) in enumerate(milestones):
            at_least(m, a, self.days[a] - due)
        if project.due is not None:
            at_least("late", "end", -project.due)
        prices["late"], prices["end"] = project.tardiness_per_day, project.overhead_per_day
        return dict(zip(self.days, linprog(list(prices.values()), rows, sides).x, strict=False))


def starts_of(schedule):
    tasks = schedule.project.tasks
    return {(tasks[i].id, j + 1): day for (i, j), day in np.ndenumerate(schedule.start)}


def least_cost_of_the_rest(project):
    """For each choice of options, a checked schedule's cost less what the best timing saves."""
    least = math.inf
    for options in itertools.product(*(range(1, len(task.crews) + 1) for task in project.tasks)):
        rest = Rest(project, options)
        early = rps.schedule(project, rps.Plan(options, ("none",) * len(options))).schedule
        saving = rest.timing_cost(starts_of(early)) - rest.timing_cost(rest.best_starts())
        least = min(least, early.cost - saving)
    return least


def without_learning(project):
    return replace(project, tasks=[replace(task, learning=1) for task in project.tasks])
