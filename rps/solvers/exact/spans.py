"""Rows that tighten the programme for identical units.

A task's span is the time from its first start to its last. Where a predecessor's span is the
longer, the link has at least the difference, the overhang, as slack in the first unit. The plain
relaxation escapes that by blending crews into an average span. Here a span is a blend of levels,
and the overhang is summed band by band between levels, so that blending gains little. Whole-number
solutions are unaffected.
"""

import math

import numpy as np

from rps.engine.network import Network
from rps.model.arrays import Floats, Ints
from rps.solvers.exact.programme import Builder

# Levels come from the crews this many links upstream, and are thinned to so many a task.
_REACH = 2
_MAX_LEVELS = 20


class Spans:
    def __init__(
        self, add: Builder, net: Network, idle_caps: Floats, choice: Ints, idle: Ints
    ) -> None:
        self._add = add
        transfer = np.repeat(net.transfer, np.diff(net.first_option)) * (net.days[:, 0] > 0)
        self._busy = (net.days[:, 0] + transfer) * net.repeat[0]
        self._levels = _levels(net, self._busy)
        self._by_option: list[tuple[Ints, Floats]] = []  # the weights' columns, and their spans
        self.by_task: list[tuple[Ints, Floats]] = []
        self._bands: list[tuple[int, int, Floats, Ints]] = []
        for i, levels in enumerate(self._levels):
            for row in range(net.first_option[i], net.first_option[i + 1]):
                least, most = self._busy[row], self._busy[row] + idle_caps[row]
                spans = np.unique(np.clip([least, most, *levels], least, most))
                weights = add.columns(len(spans), upper=1.0)
                add.rows(0.0, 0.0, (weights[None], 1.0), (choice[row], -1.0))
                add.rows(0.0, 0.0, (weights[None], spans - least), (idle[row], -1.0))
                self._by_option.append((weights, spans))
            columns, values = zip(*self._by_option[net.options(i)], strict=True)
            self.by_task.append((np.concatenate(columns), np.concatenate(values)))

    def overhang(self, predecessor: int, task: int) -> Ints:
        """New columns whose sum is at least the days by which the predecessor's span is longer."""
        (theirs, their_spans), (own, own_spans) = self.by_task[predecessor], self.by_task[task]
        # Only between levels that both tasks have does a blend fill a band as its mean does.
        edges = np.intersect1d(self._levels[predecessor], self._levels[task])
        edges = np.unique(np.clip(edges, own_spans.min(), their_spans.max()))
        days = self._add.columns(max(0, len(edges) - 1))
        low, high = edges[:-1, None], edges[1:, None]
        filled = np.clip(np.concatenate([their_spans, own_spans]), low, high)
        # Weights sum to 1, so a band may be measured from either edge: take the sparser.
        filled -= np.where((filled > low).sum(1) > (filled < high).sum(1), high.T, low.T).T
        filled[:, : len(theirs)] *= -1
        self._add.rows(0.0, math.inf, (days[:, None], 1.0), (np.concatenate([theirs, own]), filled))
        self._bands.append((predecessor, task, edges, days))
        return days

    def fill(self, values: Floats, rows: Ints, idle: Floats) -> None:
        """Set these columns for a plan, given each task's option and idle days."""
        span = self._busy[rows] + idle
        for row, days in zip(rows, span, strict=True):
            weights, spans = self._by_option[row]
            position = np.interp(days, spans, np.arange(len(spans)))
            values[weights] = np.maximum(0.0, 1 - np.abs(np.arange(len(spans)) - position))
        for predecessor, task, edges, columns in self._bands:
            values[columns] = np.diff(np.clip(edges, span[task], max(span[[predecessor, task]])))


def _levels(net: Network, busy: Floats) -> list[Floats]:
    """For each task, the spans at which it may match a neighbour. None if it is skipped."""
    tasks = range(len(net.order))
    links = [(net.predecessor[link], i) for i in tasks for link in net.links(i)]
    own = [set(busy[net.options(i)].tolist()) - {0.0} for i in tasks]
    levels = own
    for pairs in [links] * _REACH + [[(i, p) for p, i in links]]:
        wider = [set(spans) for spans in levels]
        for source, target in pairs:
            wider[target] |= levels[source]
        levels = [set(_thinned(spans)) for spans in wider]
    return [np.array(sorted(levels[i] | own[i]) if own[i] else []) for i in tasks]


def _thinned(spans: set[float]) -> list[float]:
    return sorted(spans, reverse=True)[:: max(1, math.ceil(len(spans) / _MAX_LEVELS))]
