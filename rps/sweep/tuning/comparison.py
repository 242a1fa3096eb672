"""The tuned settings against the starting ones, on seeds that the search did not use."""

import itertools
import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rps.model.sweep import Series
from rps.sweep.tuning.objectives import MEAN_GAP, Objective

SIGNIFICANCE = 0.05
_ALL_SWAPS_UP_TO = 13
_SWAPS = 9_999


class Figures(NamedTuple):
    """Of one choice of settings, over its cells and seeds."""

    objective: float
    mean_gap: float
    at_optimum: int
    runs: int
    mean_evaluations: float
    mean_evaluations_to_best: float

    @classmethod
    def of(cls, series: Sequence[Series], objective: Objective) -> "Figures":
        runs = [run for one in series for run in one.runs]
        spent = statistics.fmean(run.evaluations for run in runs)
        needed = statistics.fmean(run.found.evaluations for run in runs)
        hits = sum(one.at_optimum or 0 for one in series)
        values = objective.of(series), MEAN_GAP.of(series)
        return cls(*values, hits, len(runs), spent, needed)

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better. Objectives tie where no run reaches the optimum, or every run does."""
        return self.objective, self.mean_gap, self.mean_evaluations_to_best


class Comparison(NamedTuple):
    seeds: list[int]
    start: Figures
    tuned: Figures
    p_value: float

    @classmethod
    def of(
        cls, start: Sequence[Series], tuned: Sequence[Series], objective: Objective
    ) -> "Comparison":
        first, second = objective.by_seed(start), objective.by_seed(tuned)
        seeds = sorted(first)
        p_value = swap_test([first[seed] for seed in seeds], [second[seed] for seed in seeds])
        return cls(seeds, Figures.of(start, objective), Figures.of(tuned, objective), p_value)

    @property
    def verdict(self) -> str:
        if self.p_value >= SIGNIFICANCE:
            return "no difference shown"
        return "better" if self.tuned.objective < self.start.objective else "worse"


def swap_test(first: Sequence[tuple[float, float]], second: Sequence[tuple[float, float]]) -> float:
    """The two-sided p-value of a permutation test on two ratios of sums, paired by seed.

    If the settings did not matter, any seed's two results could be swapped. The seed is the unit,
    since the runs that share one in several cells may be alike.
    """
    a, b, count = np.array(first, float), np.array(second, float), len(first)
    if count <= _ALL_SWAPS_UP_TO:
        swaps = np.array(list(itertools.product((False, True), repeat=count)))
    else:
        swaps = np.random.default_rng(0).integers(0, 2, (_SWAPS + 1, count), dtype=bool)
        swaps[0] = False
    moved = np.array([(b - a)[swap].sum(axis=0) for swap in swaps])
    # The angle of a ratio is in the same order as the ratio, and is finite if no run succeeds.
    apart = np.abs(np.arctan2(*(a.sum(axis=0) + moved).T) - np.arctan2(*(b.sum(axis=0) - moved).T))
    return float(np.mean(apart >= apart[0] - 1e-14))
