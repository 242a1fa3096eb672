"""Statistics over the seeds of a search. What the runs cannot tell is None, never NaN."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import stats

from rps.model.arrays import Floats
from rps.model.sweep import Run
from rps.model.tolerance import reaches, same_cost

CONFIDENCE = 0.95
# Up to six runs a side. There the normal approximation gives p values far too small for tied costs.
_EXACT_SPLITS = 1_000


class Summary(NamedTuple):
    mean: float
    median: float
    deviation: float | None
    """The sample standard deviation, which one run does not have."""
    interval: tuple[float, float] | None
    """Student's t interval of the mean, where the runs differ."""


class Success(NamedTuple):
    """How often and how soon runs reach a target."""

    hits: int
    interval: tuple[float, float]
    """Wilson's interval of the success rate."""
    evaluations: int
    """Over all runs, each up to the target, or to its end if it fell short."""

    @property
    def expected_evaluations(self) -> float | None:
        """The expected running time of restarting until the target is reached."""
        return self.evaluations / self.hits if self.hits else None


class PairTest(NamedTuple):
    first: str
    second: str
    effect: float
    """Vargha and Delaney's A: the chance that a run of the first is cheaper, ties counting half."""
    tied: bool
    """Whether all runs of both cost the same."""
    p: float | None
    """None if either side has only one run."""
    holm_p: float | None


def summarise(costs: Sequence[float]) -> Summary:
    mean, median = float(np.mean(costs)), float(np.median(costs))
    if same_cost(min(costs), max(costs)):
        return Summary(mean, median, 0.0 if len(costs) > 1 else None, None)
    deviation = float(np.std(costs, ddof=1))
    low, high = stats.t.interval(CONFIDENCE, len(costs) - 1, mean, deviation / len(costs) ** 0.5)
    return Summary(mean, median, deviation, (float(low), float(high)))


def success(runs: Sequence[Run], target: float) -> Success:
    hits = sum(reaches(run.cost, target) for run in runs)
    spent = sum(
        next((at.evaluations for at in run.history if reaches(at.cost, target)), run.evaluations)
        for run in runs
    )
    interval = stats.binomtest(hits, len(runs)).proportion_ci(CONFIDENCE, "wilson")
    return Success(hits, (float(interval.low), float(interval.high)), spent)


def pair_tests(costs: Mapping[str, Sequence[float]]) -> list[PairTest]:
    """Two-sided Mann-Whitney tests of every pair, corrected as one family."""
    tests = [
        _pair_test(*first, *second) for first, second in itertools.combinations(costs.items(), 2)
    ]
    corrected = iter(holm([test.p for test in tests if test.p is not None]))
    return [test if test.p is None else test._replace(holm_p=next(corrected)) for test in tests]


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction, which SciPy lacks, in the order given."""
    order = np.argsort(p_values)
    stepped = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return [min(1.0, float(p)) for p in stepped[np.argsort(order)]]


def _pair_test(first: str, a: Sequence[float], second: str, b: Sequence[float]) -> PairTest:
    places = levels(np.concatenate([a, b]))
    x, y = np.sort(places[: len(a)]), np.sort(places[len(a) :])
    dearer = 2 * len(y) - np.searchsorted(y, x, "left") - np.searchsorted(y, x, "right")
    effect, tied = float(dearer.mean()) / (2 * len(y)), not places.any()
    if min(len(a), len(b)) < 2:
        return PairTest(first, second, effect, tied, None, None)
    return PairTest(first, second, effect, tied, 1.0 if tied else _p_value(x, y), None)


def levels(costs: Floats) -> Floats:
    """Each cost's place among the distinct ones. Costs that differ only by rounding are one."""
    distinct, places = np.unique(costs, return_inverse=True)
    rises = [not same_cost(*pair) for pair in itertools.pairwise(distinct.tolist())]
    return np.cumsum([0.0, *rises])[places]


def _p_value(x: Floats, y: Floats) -> float:
    size = len(x) + len(y)
    if size < _EXACT_SPLITS and math.comb(size, len(x)) <= _EXACT_SPLITS:
        return _exact_p_value(tuple(x), tuple(y))
    return float(stats.mannwhitneyu(x, y).pvalue)


@lru_cache(maxsize=1_000)
def _exact_p_value(x: tuple[float, ...], y: tuple[float, ...]) -> float:
    every_split = stats.PermutationMethod(n_resamples=_EXACT_SPLITS)
    return float(stats.mannwhitneyu(x, y, method=every_split).pvalue)
