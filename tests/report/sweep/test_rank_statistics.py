import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rps.report.sweep.rank_charts import profile
from rps.report.sweep.rank_statistics import friedman, performance_ratios, ranks_of


def costs(*rows):
    return np.array(rows, float)


@pytest.mark.parametrize("seed", range(5))
def test_friedman_agrees_with_scipy_where_costs_tie(seed):
    table = np.random.default_rng(seed).integers(0, 4, (20, 3 + seed)).astype(float)
    table[0] = 7
    test, expected = friedman(table), stats.friedmanchisquare(*table.T)
    assert (test.statistic, test.p) == approx(tuple(expected))
    assert test.mean_ranks == approx(stats.rankdata(table, axis=1).mean(axis=0))


def test_few_problems_get_the_exact_p_value():
    table = costs([1, 2, 3], [1, 1, 3], [2, 1, 3], [1, 3, 2])

    def spread(*columns, axis):
        return (stats.rankdata(columns, axis=0).sum(axis=axis) ** 2).sum(axis=0)

    expected = stats.permutation_test(
        table.T, spread, permutation_type="samples", alternative="greater", n_resamples=np.inf
    )
    assert friedman(table).p == approx(expected.pvalue)
    # Of the 6 ** 3 ways to order three problems, 6 are unanimous.
    assert friedman(costs(*[[1, 2, 3]] * 3)).p == approx(1 / 36)


@pytest.mark.parametrize(("searches", "q"), [(3, 2.343), (4, 2.569), (10, 3.164)])
def test_the_critical_difference_is_that_of_the_published_table(searches, q):
    """The values of q are Nemenyi's at 5%, as in Table 5 of Demšar (2006)."""
    test = friedman(costs(*[range(searches)] * 14))
    expected = q * math.sqrt(searches * (searches + 1) / (6 * 14))
    assert test.critical_difference == approx(expected, rel=1e-3)


def test_bars_join_searches_that_are_not_shown_to_differ():
    # Mean ranks are 1 apart, and the critical difference is 1.25.
    assert friedman(costs(*[[3, 1, 2, 4]] * 14)).cliques() == [[1, 2], [2, 0], [0, 3]]
    assert friedman(costs([1, 2, 3], [3, 2, 1])).cliques() == [[0, 1, 2]]


@pytest.mark.parametrize(
    ("wins", "losses", "p", "differ"),
    [(5, 0, 2 / 32, False), (6, 0, 2 / 64, True), (8, 1, 20 / 512, True), (7, 2, 92 / 512, False)],
)
def test_two_searches_get_the_sign_test_without_their_ties(wins, losses, p, differ):
    test = friedman(costs(*[[1, 2]] * wins, *[[2, 1]] * losses, *[[4, 4]] * 3))
    assert (test.p, test.differ(0, 1)) == (approx(p), differ)


def test_costs_that_differ_by_rounding_tie():
    table = costs([0.1 + 0.2, 0.3, 0.3], [0, 1e-9, 0])
    assert ranks_of(table).tolist() == [[2, 2, 2]] * 2
    assert performance_ratios(table).tolist() == [[1, 1, 1]] * 2
    assert (friedman(table).p, friedman(table).cliques()) == (1, [[0, 1, 2]])


def test_no_factor_covers_a_search_that_misses_a_cost_of_zero():
    ratios = performance_ratios(costs([0, 5], [0, 0], [10, 20], [30, 10]))
    assert ratios.tolist() == [[1, math.inf], [1, 1], [1, 2], [3, 1]]
    factors, shares = profile(ratios[:, 1], end=4)
    assert (factors.tolist(), shares.tolist()) == ([1, 2, 4], [0.5, 0.75, 0.75])
