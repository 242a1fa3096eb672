"""Changes to a run of neighbouring tasks. Each takes its randomness as uniform draws:

the run's length, the kind of change, a task, two for the details, and last one for accepting it.
"""

import numpy as np

from rps.engine.compiling import inner
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints
from rps.solvers.memetic.terrain import Paces

DRAWS = 6
LONGEST_RUN = 24


@inner
def run_length(draw: Floats, most: int) -> int:
    """Every order of magnitude is about as likely as another."""
    return min(most, int((LONGEST_RUN + 1) ** (draw[0] * draw[0] * 0.3 + draw[0] * 0.7)))


@inner
def propose(
    net: Network, paces: Paces, choice: Ints, allowed: Floats, low: int, high: int, draw: Floats
) -> None:
    """Change the options and allowed idle days of the tasks from `low` to `high`."""
    kind = draw[1]
    # Either end of the run may take its pace from the neighbour beyond it.
    model = min(max(low - 2 + int(draw[2] * (high - low + 4)), 0), len(choice) - 1)
    if kind < 0.55:
        pace = _pace(net, paces, choice, allowed, model)
        if kind < 0.3:
            model = low + int(draw[2] * (high - low))
            pace = _own_pace(net, paces, model, _any_option(net, model, draw[3]))
        for i in range(low, high):
            _keep_pace(net, paces, choice, allowed, i, pace, draw[4] < 0.85)
    elif kind < 0.8:
        change = (1 if draw[3] < 0.5 else -1) * 0.3 * 0.003 ** (2 * draw[3] % 1)
        change *= _pace(net, paces, choice, allowed, low + int(draw[2] * (high - low)))
        for i in range(low, high):
            pace = _pace(net, paces, choice, allowed, i) + change
            _keep_pace(net, paces, choice, allowed, i, pace, draw[4] < 0.5)
    else:
        i = low + int(draw[2] * (high - low))
        pace = _pace(net, paces, choice, allowed, i)
        if kind < 0.93:
            choice[i] = _any_option(net, i, draw[3])
            pace = pace if draw[4] < 0.6 else 0.0 if draw[4] < 0.85 else np.inf
            _keep_pace(net, paces, choice, allowed, i, pace, False)
        else:
            crews = net.first_crew[i + 1] - net.first_crew[i]
            crew = net.first_crew[i] + int(draw[3] * crews)
            days = (2 + allowed[crew]) ** (2 * draw[4] % 1) * (1 if draw[4] < 0.5 else -1)
            allowed[crew] = _on_grid(paces, allowed[crew] + days)


@inner
def _any_option(net: Network, i: int, draw: float) -> int:
    return int(draw * (net.first_option[i + 1] - net.first_option[i]))


@inner
def _own_pace(net: Network, paces: Paces, i: int, option: int) -> float:
    """The pace of an option's slowest crew, when it never waits."""
    pace, at = 0.0, net.first_option[i] + option
    for entry in range(paces.first_entry[at], paces.first_entry[at + 1]):
        if paces.reach[entry]:
            pace = max(pace, paces.busy[entry] / paces.reach[entry])
    return pace


@inner
def _pace(net: Network, paces: Paces, choice: Ints, allowed: Floats, i: int) -> float:
    pace, first = 0.0, paces.first_entry[net.first_option[i] + choice[i]] - net.first_crew[i]
    for crew in range(net.first_crew[i], net.first_crew[i + 1]):
        if paces.reach[first + crew]:
            pace = max(pace, (paces.busy[first + crew] + allowed[crew]) / paces.reach[first + crew])
    return pace


@inner
def _keep_pace(
    net: Network, paces: Paces, choice: Ints, allowed: Floats, i: int, pace: float, choose: bool
) -> None:
    """Allow a task the idle days of a pace. To `choose` takes the cheapest option that keeps it."""
    least = np.inf
    for option in range(net.first_option[i], net.first_option[i + 1] if choose else 0):
        cost, reach = net.work_cost[option] + net.fixed_cost[option], 0.0
        for entry in range(paces.first_entry[option], paces.first_entry[option + 1]):
            spare = pace * paces.reach[entry] - paces.busy[entry]
            cost += spare * net.idle_rate[option] if spare > -1e-6 else -1e18 * spare
            reach += paces.reach[entry]
        if reach and cost < least:
            least, choice[i] = cost, option - net.first_option[i]
    first = paces.first_entry[net.first_option[i] + choice[i]] - net.first_crew[i]
    for crew in range(net.first_crew[i], net.first_crew[i + 1]):
        days = min(pace, 1e12) * paces.reach[first + crew] - paces.busy[first + crew]
        allowed[crew] = _on_grid(paces, days)


@inner
def _on_grid(paces: Paces, days: float) -> float:
    return max(0.0, np.rint(days) if paces.step else days)
