"""Beam search for a flow line's shortest order, placing units from both ends.

No order that completes some placed units is shorter than any task's two fronts with its remaining
work between them. That prunes, and the least such figure among what the beam had no room for
bounds every order. A beam that had room for all is a proof.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.model.arrays import Floats, Ints
from rps.model.tolerance import TOLERANCE
from rps.solvers.order.flow_line import FlowLine, advance

_UNPLACED = -1
# What the crews' waiting weighs in the guide, against the bound.
_WASTE = 0.3


class Beam(NamedTuple):
    """Partial orders. Side 1 counts its tasks from the last."""

    fronts: Floats  # node x side x task, and one more
    done: Floats  # node x side x task -> the work placed
    place: Ints  # node x unit
    placed: Ints  # node x side -> how many units


class BeamSearch:
    """After its last step, `order` is one shorter than `to_beat` or None, and `bound` holds."""

    def __init__(self, line: FlowLine, kinds: Ints, width: int, to_beat: float) -> None:
        self._line, self._width, self._limit = line, width, to_beat - TOLERANCE
        self.order: Ints | None = None
        self.bound = to_beat
        # A unit waits for its twin, the one before it of its kind.
        self._twin = np.empty(len(kinds), np.int64)
        last: dict[int, int] = {}
        for unit, kind in enumerate(kinds.tolist()):
            self._twin[unit], last[kind] = last.get(kind, unit), unit

    def steps(self) -> Iterator[None]:
        line, (units, tasks) = self._line, self._line.forward.length.shape
        total = np.array([(side.length * side.worked).sum(axis=0) for side in line])
        beam = Beam(
            np.array([[side.empty for side in line]]),
            np.zeros((1, 2, tasks)),
            np.full((1, units), _UNPLACED),
            np.zeros((1, 2), np.int64),
        )
        for depth in range(units):
            yield
            sides, bounds, guides = _branch(line, beam, total, self._twin, self._limit, depth)
            kept = self._fitting(bounds.ravel(), guides.ravel())
            if not len(kept):
                return
            nodes, chosen = np.divmod(kept, units)
            beam = Beam._make(values[nodes] for values in beam)
            _place(line, beam, sides[nodes], chosen)
        durations = bounds.ravel()[kept]
        self.order = np.argsort(beam.place[durations.argmin()])
        self.bound = min(self.bound, float(durations.min()))

    def _fitting(self, bounds: Floats, guides: Floats) -> Ints:
        """The children that the beam has room for. Ties go to the first, on every machine."""
        alive = np.flatnonzero(bounds < np.inf)
        if len(alive) <= self._width:
            return alive
        guides = guides[alive]
        limit = np.partition(guides, self._width - 1)[self._width - 1]
        fits = guides < limit
        fits[np.flatnonzero(guides == limit)[: self._width - fits.sum()]] = True
        self.bound = min(self.bound, float(bounds[alive[~fits]].min()))
        kept: Ints = alive[fits]
        return kept


@compiled
def _branch(
    line: FlowLine, beam: Beam, total: Floats, twin: Ints, limit: float, depth: int
) -> tuple[Ints, Floats, Floats]:
    """For each node the side with fewer children, and for each unit there a bound and a guide."""
    (nodes, units), tasks = beam.place.shape, total.shape[1]
    sides = np.empty(nodes, np.int64)
    bounds, guides = np.empty((nodes, units)), np.empty((nodes, units))
    both, rows = np.empty((2, 2, units)), np.empty((3, tasks + 1))
    new, ends, rest = rows[0], rows[1], rows[2]
    share = (depth + 1) / units
    for node in range(nodes):
        best = np.inf
        for s in range(2):
            side, front, done = line[s], beam.fronts[node, s], beam.done[node, s]
            other, other_done = beam.fronts[node, 1 - s], beam.done[node, 1 - s]
            other_waste, score = 0.0, 0.0
            for i in range(tasks):
                mirror = tasks - 1 - i
                rest[i] = total[s, i] - done[i] - other_done[mirror] + other[mirror]
                other_waste += _waste(other[i], other_done[i])
            for unit in range(units):
                both[s, 0, unit] = np.inf
                waits = twin[unit] != unit and beam.place[node, twin[unit]] == _UNPLACED
                if waits or beam.place[node, unit] != _UNPLACED:
                    continue
                advance(side, unit, front, new, ends)
                bound, waste = max(new[tasks], other[tasks]), other_waste
                for i in range(tasks):
                    days = side.length[unit, i] * side.worked[unit, i]
                    bound = max(bound, new[i] + rest[i] - days)
                    waste += _waste(new[i], done[i] + days)
                if bound < limit:
                    # Early on the bound says little, and crews that have waited little say more.
                    guide = bound * (share + (1 - share) * _WASTE * waste / tasks)
                    both[s, 0, unit], both[s, 1, unit] = bound, guide
                    score += 1 - bound / (units * limit)
            if score < best:
                best, sides[node] = score, s
        for unit in range(units):
            bounds[node, unit] = both[sides[node], 0, unit]
            guides[node, unit] = both[sides[node], 1, unit]
    return sides, bounds, guides


@inner
def _waste(free: float, work: float) -> float:
    """The share of its time so far that a crew has not worked."""
    return 1 - work / max(free, work) if work > 0 else 1.0


@compiled
def _place(line: FlowLine, beam: Beam, sides: Ints, units: Ints) -> None:
    ends = np.empty(beam.done.shape[2])
    for node in range(len(units)):
        s, unit = sides[node], units[node]
        side, count = line[s], beam.placed[node, s]
        advance(side, unit, beam.fronts[node, s], beam.fronts[node, s], ends)
        for i in range(len(ends)):
            beam.done[node, s, i] += side.length[unit, i] * side.worked[unit, i]
        beam.place[node, unit] = beam.place.shape[1] - 1 - count if s else count
        beam.placed[node, s] += 1
