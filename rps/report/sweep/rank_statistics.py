"""Statistics across problems, on costs with a row for each problem and a column for each search."""

import itertools
import math
from typing import Literal, NamedTuple

import numpy as np
from scipy import stats

from rps.model.arrays import Floats
from rps.report.sweep.statistics import CONFIDENCE, levels

_LEVEL = 1 - CONFIDENCE
# Up to 8 problems for three searches and 5 for four, where chi-squared is a poor fit.
_EXACT_ORDERS = 350_000


class Friedman(NamedTuple):
    mean_ranks: Floats
    statistic: float
    """Chi-squared, corrected for ties."""
    p: float
    source: Literal["sign test", "exact", "chi-squared"]
    """Where `p` comes from."""
    critical_difference: float
    """Mean ranks this far apart differ. Infinite if the problems are too few for any to."""

    @property
    def significant(self) -> bool:
        return self.p <= _LEVEL

    def differ(self, first: int, second: int) -> bool:
        distance = abs(self.mean_ranks[first] - self.mean_ranks[second])
        return self.significant and bool(distance >= self.critical_difference - 1e-12)

    @property
    def order(self) -> list[int]:
        """The searches, best first."""
        return [int(search) for search in np.argsort(self.mean_ranks, kind="stable")]

    def cliques(self) -> list[list[int]]:
        """The longest runs of `order`, of two searches or more, in which no two differ."""
        order, found = self.order, list[list[int]]()
        for place, first in enumerate(order):
            clique = [other for other in order[place:] if not self.differ(first, other)]
            if len(clique) > 1 and not (found and found[-1][-1] == clique[-1]):
                found.append(clique)
        return found


def ranks_of(costs: Floats) -> Floats:
    """From 1 for each problem's cheapest. Searches that tie share the mean of their ranks."""
    return np.array([stats.rankdata(levels(row)) for row in costs])


def friedman(costs: Floats) -> Friedman:
    """Friedman's test, with Nemenyi's critical difference. For two searches it is the sign test."""
    ranks = ranks_of(costs)
    problems, searches = ranks.shape
    means, centred = ranks.mean(axis=0), ranks - (searches + 1) / 2
    untied = centred[centred.any(axis=1)]
    if not len(untied):
        return Friedman(means, 0.0, 1.0, "exact", math.inf)
    statistic = float((searches - 1) * (untied.sum(axis=0) ** 2).sum() / (untied**2).sum())
    if searches == 2:
        p = stats.binomtest(int((untied[:, 0] < 0).sum()), len(untied)).pvalue
        return Friedman(
            means, statistic, float(p), "sign test", _least_lead(len(untied)) / problems
        )
    spread = math.sqrt(searches * (searches + 1) / (12 * problems))
    nemenyi = float(stats.studentized_range.ppf(CONFIDENCE, searches, np.inf)) * spread
    if math.lgamma(searches + 1) * (len(untied) - 1) <= math.log(_EXACT_ORDERS):
        return Friedman(means, statistic, _exact_p_value(untied), "exact", nemenyi)
    p = stats.chi2.sf(statistic, searches - 1)
    return Friedman(means, statistic, float(p), "chi-squared", nemenyi)


def performance_ratios(costs: Floats) -> Floats:
    """Each cost over its problem's least: 1 for a tie, and infinite above a least of 0."""
    least = costs.min(axis=1, keepdims=True).round(6)
    ratios = np.divide(costs, least, out=np.full(costs.shape, np.inf), where=least > 0)
    return np.where([levels(row) == 0 for row in costs], 1.0, ratios)


def _least_lead(untied: int) -> float:
    """The fewest wins over losses that the sign test finds significant."""
    losses = int((2 * stats.binom.cdf(np.arange(untied), untied, 0.5) <= _LEVEL).sum()) - 1
    return untied - 2 * losses if losses >= 0 else math.inf


def _exact_p_value(centred: Floats) -> float:
    """Over every order of each problem's ranks. By symmetry, the first problem's may stay."""
    sums = centred[:1]
    for row in centred[1:]:
        orders = np.array(list(itertools.permutations(row)))
        sums = (sums[:, None] + orders).reshape(-1, len(row))
    return float(((sums**2).sum(axis=1) >= (centred.sum(axis=0) ** 2).sum()).mean())
