"""A project's limits and demands as arrays, to go with its network."""

from typing import NamedTuple

import numpy as np

from rps.engine.network import Network
from rps.model.arrays import Floats, Ints, Mask
from rps.model.demands import demands
from rps.model.project import Project
from rps.model.tolerance import TOLERANCE

SPARE = 1e-11
"""The share by which a sum of fractional demands may pass a limit through rounding."""


class Resources(NamedTuple):
    limit: Floats  # resource
    demand: Floats  # option x resource -> what one crew holds while it works
    started: Ints  # the activities, numbered task by task, that have started
    held: Floats  # each of those x resource -> what it still holds on the status date

    def by_activity(self, options: Ints, columns: int) -> Floats:
        """Activity x resource. `options` has an entry for each task."""
        demand = self.demand[options].repeat(columns, axis=0)
        demand[self.started] = self.held
        return demand

    @property
    def fits(self) -> Mask:
        """For each option, whether it can work at all."""
        return np.asarray((self.demand <= self.limit).all(axis=1))

    def are_kept(self, options: Ints, start: Floats, finish: Floats) -> bool:
        """`options` has an entry for each task, and the times a row. Moments do not count."""
        task, column = np.nonzero(finish - start > TOLERANCE)
        times = np.concatenate([finish[task, column] - TOLERANCE / 2, start[task, column]])
        in_turn = np.argsort(times, kind="stable")
        needs = self.by_activity(options, start.shape[1])[task * start.shape[1] + column]
        for limit, demand in zip(self.limit, needs.T, strict=True):
            use = np.concatenate([-demand, demand])[in_turn].cumsum()
            if use.max(initial=0.0) > limit * (1 + 10 * SPARE):
                return False
        return True

    def shortest(self, net: Network) -> float:
        """The days that the scarcest resource needs for its work, if it never stands still."""
        return self._least(net, self.load_on_scarcest(net))

    def load_on_scarcest(self, net: Network) -> Floats:
        """For each option, the days for which its work would take all of the scarcest resource."""
        work, some = days_left(net) @ net.repeat, self.limit > 0
        loads = self.demand.T[some] * work / self.limit[some, None]
        return max(loads, key=lambda load: self._least(net, load), default=np.zeros(len(work)))

    def _least(self, net: Network, load: Floats) -> float:
        fitting = np.where(self.fits, load, np.inf)
        return float(np.minimum.reduceat(fitting, net.first_option[:-1]).sum())


def resources_of(project: Project, net: Network) -> Resources:
    names = sorted(project.resources)
    tasks = (project.tasks[i] for i in net.order)
    needs = [demands(task, crew) for task in tasks for crew in task.crews]
    demand = np.array([[need.get(name, 0.0) for name in names] for need in needs], float)
    limit = np.array([project.resources[name] for name in names], float)
    held = _held(project, net, limit, demand)
    demand[~days_left(net).any(axis=1)] = 0.0
    return Resources(limit, demand, np.flatnonzero(net.started), held)


def days_left(net: Network) -> Floats:
    """Option x column: the days of the activities that have not started."""
    return net.days * ~net.started.repeat(np.diff(net.first_option), axis=0)


def _held(project: Project, net: Network, limit: Floats, demand: Floats) -> Floats:
    """Work under way may be over a limit. It then counts as all of it, until enough has ended."""
    task, column = np.nonzero(net.started)
    finish = net.not_before[task, column] + net.days[net.first_option[task], column]
    held, left = np.zeros((len(task), len(limit))), limit.copy()
    for k in np.argsort(-finish, kind="stable"):
        if finish[k] > (project.status_day or 0.0) + TOLERANCE:
            own = project.tasks[net.order[task[k]]]
            option = net.first_option[task[k]] + (own.actual[column[k] + 1].crew or own.crew) - 1
            held[k] = np.minimum(demand[option], left)
            left -= held[k]
    return held
