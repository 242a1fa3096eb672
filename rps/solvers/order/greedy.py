"""Iterated greedy for a flow line's shortest order (Ruiz and Stützle, 2007), compiled.

A few units are taken out and put back where they fit best, and then every unit is moved while that
helps. All places for a unit are tried in one pass over the fronts, as Taillard (1990) showed.
"""

from collections.abc import Iterator

import numpy as np

from rps.engine.compiling import compiled
from rps.model.arrays import Floats, Ints
from rps.model.tolerance import TOLERANCE
from rps.solvers.order.flow_line import FlowLine, advance, meet

_TAKEN_OUT = 4
# The temperature, in activities of the mean length.
_WARMTH = 0.04
# Activities scheduled in one compiled call.
_STEP = 5_000_000


class IteratedGreedy:
    """`best` is the shortest order so far, and `duration` its own."""

    def __init__(self, line: FlowLine, order: Ints, rng: np.random.Generator) -> None:
        self._line, self._rng = line, rng
        self._units, self._tasks = line.forward.length.shape
        self._fronts = np.empty((2, self._units + 1, self._tasks + 1))
        self._fronts[:, 0] = [side.empty for side in line]
        self.restart(order)

    def restart(self, order: Ints) -> None:
        self.best, self._current = order.copy(), order.copy()
        self.duration = self._reinsert(order.copy(), order[:0], self._units)
        self._current_duration = self.duration

    def steps(self) -> Iterator[int]:
        """Search for ever, and yield the activities scheduled at each step."""
        units, rng = self._units, self._rng
        temperature = _WARMTH * self._line.forward.length.mean()
        per_unit, out = 2 * units * self._tasks, min(_TAKEN_OUT, units - 1)
        while True:
            taken = rng.permutation(units)[:out]
            kept = np.ones(units, bool)
            kept[taken] = False
            order = np.append(self._current[kept[self._current]], taken)
            before, duration = np.inf, self._reinsert(order, taken, units - out)
            while duration < before - TOLERANCE:
                before, turns, size = duration, rng.permutation(units), 1 + _STEP // per_unit
                for first in range(0, units, size):
                    duration = self._reinsert(order, some := turns[first : first + size], units)
                    if duration < self.duration - TOLERANCE:
                        self.best, self.duration = order.copy(), duration
                    yield len(some) * per_unit
            if duration - self._current_duration <= temperature * rng.exponential():
                self._current, self._current_duration = order, duration

    def _reinsert(self, order: Ints, units: Ints, count: int) -> float:
        return _reinsert(
            self._line, self._fronts, order, count, units, self._rng.random(len(units))
        )


@compiled
def _reinsert(
    line: FlowLine, fronts: Floats, order: Ints, count: int, units: Ints, draws: Floats
) -> float:
    """Put each unit in its best place among the first `count` of `order`, and give the duration."""
    heads, tails = fronts[0], fronts[1]
    new, ends = np.empty(heads.shape[1]), np.empty(heads.shape[1])
    # So many units from each end have their fronts.
    known_heads = known_tails = 0
    for turn in range(len(units)):
        unit, old = units[turn], 0
        while old < count and order[old] != unit:
            old += 1
        if old < count:
            count -= 1
            for place in range(old, count):
                order[place] = order[place + 1]
            known_heads, known_tails = min(known_heads, old), min(known_tails, count - old)
        for k in range(known_heads, count):
            advance(line.forward, order[k], heads[k], heads[k + 1], ends)
        for k in range(known_tails, count):
            advance(line.backward, order[count - 1 - k], tails[k], tails[k + 1], ends)
        # Beginning anywhere breaks ties by chance.
        best, shortest, first = 0, np.inf, int(draws[turn] * (count + 1))
        for k in range(first, first + count + 1):
            place = k if k <= count else k - count - 1
            advance(line.forward, unit, heads[place], new, ends)
            duration = meet(new, tails[count - place])
            if duration < shortest - TOLERANCE:
                best, shortest = place, duration
        for place in range(count, best, -1):
            order[place] = order[place - 1]
        order[best], known_heads, known_tails = unit, best, count - best
        count += 1
    for k in range(known_heads, count):
        advance(line.forward, order[k], heads[k], heads[k + 1], ends)
    return float(heads[count, -1])
