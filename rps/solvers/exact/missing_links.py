"""Finding the links that a solution breaks in units that its programme left out."""

import numpy as np
from numba import njit

from rps.engine.network import Network
from rps.model.arrays import Floats, Mask
from rps.model.tolerance import TOLERANCE
from rps.solvers.exact.formulation import Formulation


def missing_links(formulation: Formulation, values: Floats) -> Mask:
    """The worst broken link (link x column) of each stretch that a crew works without a wait.

    If there are none, the solution extends to every activity at the same cost.
    """
    net = formulation.net
    days = np.add.reduceat(net.days * values[formulation.choice, None], net.first_crew[:-1])
    start = values[formulation.start]
    duration = values[formulation.duration]
    return _broken(net, formulation.kept, formulation.worked, days, start, duration)


@njit(cache=True, nogil=True)
def _broken(
    net: Network, kept: Mask, worked: Mask, days: Floats, start: Floats, duration: float
) -> Mask:
    tasks, columns = start.shape
    broken = np.zeros((len(net.lag), columns), np.bool_)
    latest, stretch = np.empty(columns), np.empty(columns, np.int64)
    for i in range(tasks):
        # The latest starts that leave the kept activities where they are.
        needed, current = np.inf, -1
        for j in range(columns - 1, -1, -1):
            if worked[i, j]:
                limit = needed - days[i, j] * net.repeat[j]
                latest[j] = start[i, j] if kept[i, j] else limit
                current = j if latest[j] < limit - TOLERANCE else current
                needed, stretch[j] = latest[j] - net.breaks[i, j], current
            else:
                latest[j], stretch[j] = start[i, j] if kept[i, j] else duration, j
            if not kept[i, j]:
                start[i, j] = net.breaks[i, j]

        for link in range(net.first_link[i], net.first_link[i + 1]):
            excess, worst = np.full(columns, TOLERANCE), np.full(columns, -1)
            for j in range(columns):
                p, unit = net.predecessor[link], min(j + net.ahead[link], columns - 1)
                day = start[p, unit] + days[p, unit] * net.from_finish[link] + net.lag[link]
                day += net.breaks[i, j] - days[i, j] * net.to_finish[link]
                if day - latest[j] > excess[stretch[j]]:
                    excess[stretch[j]], worst[stretch[j]] = day - latest[j], j
                start[i, j] = max(start[i, j], min(day, latest[j]))
            for j in worst:
                if j >= 0:
                    broken[link, j] = True

        free = -np.inf
        for j in range(columns):
            if worked[i, j]:
                start[i, j] = max(start[i, j], free + net.breaks[i, j])
                free = start[i, j] + days[i, j] * net.repeat[j]
    return broken
