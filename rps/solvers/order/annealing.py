"""Annealing the order of units in turn with the crews, for any network.

A move of the order keeps each crew's limit of idle days, so it gains by idle days saved or by an
earlier end. The memetic method's sweeps then trade the one for the other.
"""

from collections.abc import Callable

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import NOISE, Pass, costs
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints
from rps.solvers.memetic.moves import DRAWS
from rps.solvers.memetic.paths import place
from rps.solvers.memetic.terrain import paces_of
from rps.solvers.memetic.workshop import Individual, Workshop
from rps.solvers.order.reordering import Pattern, lay_out, reorder

# Activities that the moves of one step may schedule, and the most moves.
_STEP, _MOST_MOVES = 5_000_000, 400
# Temperatures, as shares of what a move of the order usually costs.
_HOTTEST, _COLDEST = 0.3, 0.005
# The crews' share of a step: sweeps, and their moves for each group of tasks.
_SWEEPS, _CREW_MOVES = 5, 8


class OrderWorkshop(Workshop):
    """Its network is laid out for the order last used."""

    def __init__(
        self,
        net: Network,
        pattern: Pattern,
        rng: np.random.Generator,
        should_stop: Callable[[], bool],
    ) -> None:
        super().__init__(net, rng, should_stop, pace_moves=True)
        self._pattern = pattern
        self._moves = min(_MOST_MOVES, 10 * len(net.repeat), 1 + _STEP // net.breaks.size)

    def follow(self, order: Ints) -> None:
        reorder(self.net, self._pattern, order)
        self._paces, self._timed = paces_of(self.net), {}

    def reordered(
        self, order: Ints, plan: Individual, steps: int, hurry: Callable[[], float]
    ) -> tuple[Ints, Individual]:
        """The best of one cooling, which is at least as far along as the share `hurry` gives."""
        best = order, plan
        order, choice, idle = order.copy(), plan.choice.copy(), plan.idle.copy()
        rises = self._shuffle(order.copy(), choice, idle.copy(), 0.0)
        rises = rises[(rises > NOISE) & (rises < np.inf)]
        usual = float(np.median(rises)) if len(rises) else self._heat
        done = 0.0
        while done < 1 and not self.should_stop():
            temperature = usual * _HOTTEST * (_COLDEST / _HOTTEST) ** done
            self._shuffle(order, choice, idle, temperature)
            _relay(self.net, self._pattern, order, self._paces.first_entry, self._paces.busy)
            for _ in range(_SWEEPS):
                draws = self.rng.random((self._groups, _CREW_MOVES, DRAWS))
                cost = self._sweep(choice, idle, temperature, draws)
                if cost < best[1].cost or (best[1] is plan and done > 0.5):
                    best = order.copy(), Individual(choice.copy(), idle.copy(), cost)
            done = max(done + 1 / steps, hurry())
        self.follow(best[0])
        return best

    def _shuffle(self, order: Ints, choice: Ints, idle: Floats, temperature: float) -> Floats:
        draws, times = self.rng.random((self._moves, 5)), self._work.times
        self.evaluations += self._moves
        return _shuffle(self.net, self._pattern, times, order, choice, idle, temperature, draws)


@compiled
def _shuffle(
    net: Network,
    pattern: Pattern,
    times: Pass,
    order: Ints,
    choice: Ints,
    allowed: Floats,
    temperature: float,
    draws: Floats,
) -> Floats:
    """Try a move for each row of draws, in place, and give what each would add to the cost."""
    trial, limits, rises = order.copy(), allowed.copy(), np.empty(len(draws))
    undelayed, cost = np.zeros(len(allowed), np.bool_), np.inf
    # Move -1 changes nothing, and so prices the plan as it stands.
    for move in range(-1, len(draws)):
        draw = draws[move]
        for k in range(len(order)):
            trial[k] = order[k]
        if move >= 0:
            _move(trial, draw)
        for crew in range(len(allowed)):
            # A crew that waits and has no delay may be better off still without one.
            limits[crew] = np.inf if undelayed[crew] and draw[3] < 0.5 else allowed[crew]
        new = np.inf
        if lay_out(net, pattern, trial, choice):
            duration = 0.0
            for group in range(len(net.is_loop)):
                duration = max(duration, place(net, choice, limits, times, group))
            new = sum(costs(net, choice, times, duration))
        rises[move] = new - cost
        if new - cost <= -temperature * np.log(1 - draw[4]):
            cost = new
            for k in range(len(order)):
                order[k] = trial[k]
            for crew in range(len(allowed)):
                allowed[crew] = limits[crew]
                undelayed[crew] = limits[crew] > 0 and times.hold[crew] + times.delay[crew] == 0
    return rises


@inner
def _move(order: Ints, draw: Floats) -> None:
    """Swap two units, or carry one to another place. Short ways are the likelier."""
    units = len(order)
    way = 1 + int((units - 1) * draw[1] * draw[1])
    low = int(draw[2] * (units - way))
    source, target = (low, low + way) if draw[0] < 0.7 else (low + way, low)
    unit, step = order[source], 1 if target > source else -1
    if draw[0] < 0.4:
        order[source] = order[target]
    else:
        for k in range(source, target, step):
            order[k] = order[k + step]
    order[target] = unit


@compiled
def _relay(net: Network, pattern: Pattern, order: Ints, first_entry: Ints, busy: Floats) -> None:
    """Lay out every option, and renew the only part of the paces that follows the order."""
    reorder(net, pattern, order)
    for i in range(len(net.order)):
        for option in range(net.first_option[i], net.first_option[i + 1]):
            for crew in range(pattern.crews[option]):
                route, days = net.first_route[option] + crew, 0.0
                for stop in range(net.first_stop[route], net.first_stop[route + 1] - 1):
                    days += net.days[option, net.stops[stop]] + net.transfer[i]
                    days += net.breaks[i, net.stops[stop + 1]]
                busy[first_entry[option] + crew] = days
