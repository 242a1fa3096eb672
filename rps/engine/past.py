"""What a task's actual dates say: who did what, what that cost, and where its crews now stand.

The past follows from the actual dates alone, so it is the same whichever option does the rest.
Crews are numbered as in the plan: a started unit belongs to the crew whose route has it.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats, Ints
from rps.model.project import Project
from rps.model.routes import crew_routes
from rps.model.schedule import Route
from rps.model.task import Task


class PastCrew(NamedTuple):
    """The time on site of a crew that has started, up to the status date."""

    units: list[int]  # from 0, in the order started
    last: int  # the unit that it leaves last
    idle_days: float
    idle_cost: float
    work_cost: float  # its wages for work and transfers


class Past:
    """Units and options count from 0."""

    def __init__(self, project: Project, task: Task) -> None:
        self._project, self._task = project, task
        self.times = {unit - 1: span for unit, span in project.actual_days(task).items()}
        """The start and finish of each started unit. One under way ends after the status date."""
        self.option = {unit - 1: (done.crew or task.crew) - 1 for unit, done in task.actual.items()}
        self._planned = [
            task.days(k + 1, project.units, unit_order=project.unit_order)
            for k in range(len(task.crews))
        ]
        self._routes = [
            [r.tolist() for r in crew_routes(task.units, days > 0, crew.count, project.unit_order)]
            for crew, days in zip(task.crews, self._planned, strict=True)
        ]
        # Options that differ only in their count are the same crews, who stay if it changes.
        kinds = [replace(crew, count=1) for crew in task.crews]
        self._kind = [kinds.index(kind) for kind in kinds]
        by_crew: dict[int, list[int]] = {}
        for option in set(self.option.values()):
            for number, route in enumerate(self._routes[option]):
                for unit in route:
                    if self.option.get(unit) == option:
                        by_crew.setdefault(number, []).append(unit)
        self.crews = {number: self._crew(number, units) for number, units in by_crew.items()}

    @cached_property
    def pace(self) -> float:
        """The days that the started units take, as a multiple of their planned days."""
        planned = sum(self._planned[option][unit] for unit, option in self.option.items())
        taken = sum(finish - start for start, finish in self.times.values())
        return float(taken / planned) if planned and taken else 1.0

    def numbers(self, option: int) -> list[int]:
        """The crews that have worked or, under an option, will."""
        return sorted({*self._left(option), *self.crews})

    def routes(self, option: int) -> list[Ints]:
        """What is left for each crew. One that has started sets out from its last unit."""
        left = self._left(option)
        routes = [
            ([self.crews[number].last] if number in self.crews else []) + left.get(number, [])
            for number in self.numbers(option)
        ]
        return [np.array(route, np.int64) for route in routes]

    def days(self, option: int) -> Floats:
        """The actual days of the started units, and the forecast for the others."""
        task, project = self._task, self._project
        days = replace(task, learning=1.0).days(option + 1, project.units)
        days *= self.pace if project.pace == "observed" else 1.0
        for number, units in self._left(option).items():
            practice = sum(kind == self._kind[option] for kind in self._kinds_at(number))
            days[units] *= (practice + np.arange(1, len(units) + 1)) ** math.log2(task.learning)
        for unit, (start, finish) in self.times.items():
            days[unit] = finish - start
        return days

    def wages_for_work(self, option: int) -> float:
        days = self.days(option)
        left = sum(
            days[units].sum() + self._task.transfer * (len(units) - (number not in self.crews))
            for number, units in self._left(option).items()
        )
        return sum(crew.work_cost for crew in self.crews.values()) + self._rate(option) * left

    def fixed_costs(self, option: int) -> list[float]:
        """For each of the option's routes. Every kind of crew that works on it is hired once."""
        left, costs = self._left(option), []
        for number in self.numbers(option):
            kinds = {*self._kinds_at(number), *[self._kind[option]] * (number in left)}
            costs.append(sum(self._task.crews[kind].fixed_cost for kind in kinds))
        return costs

    def idle_days(self, option: int) -> float:
        """What the past adds to the idle days of an option's routes."""
        return sum(c.idle_days for c in self.crews.values()) - sum(self._counted(option).values())

    def idle_cost(self, option: int) -> float:
        """What the past adds to the idle cost of an option's routes.

        A route counts the wait up to the status date for itself, but at the option's own wages.
        """
        counted = sum(self._counted(option).values())
        return sum(crew.idle_cost for crew in self.crews.values()) - counted * self._rate(option)

    def joined(self, routes: tuple[Route, ...], option: int) -> tuple[Route, ...]:
        """An option's scheduled routes, with all of the past in place of each one's first stop."""
        counted, by_last = self._counted(option), {c.last: c for c in self.crews.values()}

        def whole(route: Route) -> Route:
            if (crew := by_last.get(route.units[0] - 1)) is None:
                return route
            idle_days = max(0.0, route.idle_days - counted[crew.last]) + crew.idle_days
            return Route((*(unit + 1 for unit in crew.units), *route.units[1:]), 0.0, idle_days)

        return tuple(map(whole, routes))

    def _counted(self, option: int) -> dict[int, float]:
        left = self._left(option)
        return {c.last: self._standby(c.last, left.get(k, [])) for k, c in self.crews.items()}

    def _left(self, option: int) -> dict[int, list[int]]:
        routes = ([u for u in route if u not in self.times] for route in self._routes[option])
        return {number: units for number, units in enumerate(routes) if units}

    def _kinds_at(self, number: int) -> list[int]:
        units = self.crews[number].units if number in self.crews else []
        return [self._kind[self.option[unit]] for unit in units]

    def _rate(self, option: int) -> float:
        return self._task.crews[option].size * self._task.wage

    def _wait(self, after: int, unit: int, start: float) -> float:
        called = start - self._task.breaks.get(unit + 1, 0.0)
        return max(0.0, called - self.times[after][1] - self._task.transfer)

    def _standby(self, last: int, left: list[int]) -> float:
        return self._wait(last, left[0], self._project.status_day or 0.0) if left else 0.0

    def _crew(self, number: int, units: list[int]) -> PastCrew:
        """A wait and a transfer are paid at the wages of the work before them."""
        units = sorted(units, key=lambda unit: (*self.times[unit], unit))
        last, idle_days, idle_cost, work_cost = units[0], 0.0, 0.0, 0.0
        for unit in units:
            start, finish = self.times[unit]
            work_cost += (finish - start) * self._rate(self.option[unit])
            if unit != units[0]:
                wait, rate = self._wait(last, unit, start), self._rate(self.option[last])
                idle_days, idle_cost = idle_days + wait, idle_cost + wait * rate
                work_cost += self._task.transfer * rate
                last = unit if finish >= self.times[last][1] else last
        wait = self._standby(last, self._left(self.option[last]).get(number, []))
        idle_cost += wait * self._rate(self.option[last])
        return PastCrew(units, last, idle_days + wait, idle_cost, work_cost)
