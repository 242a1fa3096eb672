import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from experiments.common.intervals import Interval, rate_difference, ratio


@pytest.mark.parametrize(("family", "level"), [(1, 0.95), (5, 0.99)])
def test_a_ratio_is_the_paired_t_interval_of_the_logarithms(family, level):
    a, b = np.random.default_rng(1).lognormal(5, 1, (2, 9))
    expected = np.exp(stats.ttest_rel(np.log(a), np.log(b)).confidence_interval(level))
    found = ratio(pd.Series(a), pd.Series(b)[::-1], family)
    assert found == approx((stats.gmean(a / b), *expected))


def test_one_seed_bounds_nothing():
    assert ratio(pd.Series([9.0]), pd.Series([3.0])) == approx((3, 0, math.inf))


def test_seeds_that_agree_get_newcombes_interval():
    # Example (a) of Newcombe (1998), 56/70 against 48/80, with two seeds that hold half each.
    first = pd.Series([True] * 56 + [False] * 14, [0, 1] * 35)
    second = pd.Series([True] * 48 + [False] * 32, [0, 1] * 40)
    assert rate_difference(first, second) == approx((0.2, 0.0524, 0.3339), abs=5e-5)


def test_runs_that_repeat_their_seed_add_no_evidence():
    seeds = np.repeat(range(10), 50)
    found = rate_difference(pd.Series(seeds < 6, seeds), pd.Series(seeds < 4, seeds))
    expected = stats.ttest_1samp([1, 1] + [0] * 8, 0).confidence_interval()
    assert found == approx((0.2, *expected))


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [(2.1, 2.9, True), (1, 1.9, False), (3.1, 4, False), (1.9, 2.5, None), (1, 4, None)],
)
def test_an_interval_decides_only_from_wholly_inside_or_outside(low, high, verdict):
    assert Interval((low + high) / 2, low, high).within(2, 3) is verdict
