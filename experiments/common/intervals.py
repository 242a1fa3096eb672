"""Confidence intervals of effects. The seed is the unit, since runs that share one are alike."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

CONFIDENCE = 0.95


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float

    def within(self, least: float, most: float = math.inf) -> bool | None:
        """Whether the true value lies between these. None if it may lie on either side."""
        if least < self.low and self.high <= most:
            return True
        return False if self.high <= least or most < self.low else None


def ratio(above: "pd.Series[float]", below: "pd.Series[float]", family: int = 1) -> Interval:
    """The geometric mean of the ratios, seed by seed, with Student's interval of their logarithms.

    Bonferroni's correction makes a `family` of so many intervals hold all at once.
    """
    logarithms = (above / below).dropna().map(math.log)
    with np.errstate(over="ignore"):
        return Interval(*np.exp(_mean(logarithms, family)).tolist())


def difference(first: "pd.Series[float]", second: "pd.Series[float]") -> Interval:
    """The mean of the differences, pair by pair, with Student's interval."""
    return _mean((first - second).dropna())


def rate_difference(first: "pd.Series[bool]", second: "pd.Series[bool]") -> Interval:
    """The first success rate less the second, from runs indexed by their seeds.

    Student's interval over the seeds allows for the runs that share one, but has no width where
    all seeds agree. So it is widened to hold Newcombe's interval over the runs.
    """
    rates = [runs.astype(float).groupby(level=0).mean() for runs in (first, second)]
    by_seed = _mean(rates[0] - rates[1])
    a, b = _wilson(first), _wilson(second)
    difference = a.estimate - b.estimate
    low = difference - math.hypot(a.estimate - a.low, b.high - b.estimate)
    high = difference + math.hypot(a.high - a.estimate, b.estimate - b.low)
    return Interval(difference, max(-1, min(low, by_seed.low)), min(1, max(high, by_seed.high)))


def _mean(values: "pd.Series[float]", family: int = 1) -> Interval:
    mean, reach = float(values.mean()), math.inf
    if len(values) > 1:
        tail = (1 - CONFIDENCE) / (2 * family)
        reach = float(stats.t.isf(tail, len(values) - 1) * stats.sem(values))
    return Interval(mean, mean - reach, mean + reach)


def _wilson(successes: "pd.Series[bool]") -> Interval:
    test = stats.binomtest(int(successes.sum()), len(successes))
    return Interval(test.statistic, *map(float, test.proportion_ci(CONFIDENCE, "wilson")))
