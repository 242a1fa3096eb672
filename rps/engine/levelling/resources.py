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

    @property
    def fits(self) -> Mask:
        """For each option, whether it can work at all."""
        return np.asarray((self.demand <= self.limit).all(axis=1))

    def are_kept(self, options: Ints, start: Floats, finish: Floats) -> bool:
        """`options` has an entry for each task, and the times a row. Moments do not count."""
        task, column = np.nonzero(finish - start > TOLERANCE)
        times = np.concatenate([finish[task, column] - TOLERANCE / 2, start[task, column]])
        in_turn = np.argsort(times, kind="stable")
        for limit, demand in zip(self.limit, self.demand[options].T, strict=True):
            use = np.concatenate([-demand[task], demand[task]])[in_turn].cumsum()
            if use.max(initial=0.0) > limit * (1 + 10 * SPARE):
                return False
        return True

    def shortest(self, net: Network) -> float:
        """The days that the scarcest resource needs for its work, if it never stands still."""
        work = self.demand * (net.days @ net.repeat)[:, None]
        work[~self.fits] = np.inf
        least = np.minimum.reduceat(work, net.first_option[:-1]).sum(axis=0)
        return float((least[self.limit > 0] / self.limit[self.limit > 0]).max(initial=0.0))


def resources_of(project: Project, net: Network) -> Resources:
    names = sorted(project.resources)
    tasks = (project.tasks[i] for i in net.order)
    needs = [demands(task, crew) for task in tasks for crew in task.crews]
    demand = np.array([[need.get(name, 0.0) for name in names] for need in needs], float)
    demand[~net.days.any(axis=1)] = 0.0
    return Resources(np.array([project.resources[name] for name in names], float), demand)
