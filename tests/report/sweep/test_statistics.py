import itertools
import math
import random

import pytest

from rps.report.sweep.statistics import holm, pair_tests, success, summarise
from tests.report.sweep.sweeps import run


def pair(a, b):
    (test,) = pair_tests({"a": a, "b": b})
    return test


def test_summary_against_the_t_table():
    # The squared deviations sum to 32, and t is 2.365 at 7 degrees of freedom.
    found = summarise([2, 4, 4, 4, 5, 5, 7, 9])
    assert found[:3] == pytest.approx((5, 4.5, math.sqrt(32 / 7)))
    half = 2.365 * math.sqrt(32 / 7 / 8)
    assert found.interval == pytest.approx((5 - half, 5 + half), abs=1e-3)


def test_one_run_has_no_deviation_and_equal_runs_no_interval():
    assert summarise([7.0]) == (7, 7, None, None)
    assert summarise([0.1 + 0.2, 0.3, 0.3])[2:] == (0, None)


def test_expected_running_time_counts_the_runs_that_fell_short():
    runs = [
        run(80, history=[(50, 300), (150, 100), (900, 80)]),
        run(100, history=[(50, 100 + 1e-9)]),
        run(120, evaluations=700),
    ]
    found = success(runs, 100)
    assert (found.hits, found.expected_evaluations) == (2, (150 + 50 + 700) / 2)
    never = success(runs, 10)
    assert (never.hits, never.evaluations, never.expected_evaluations) == (0, 2_700, None)


@pytest.mark.parametrize(
    ("hits", "runs", "interval"),
    # Wilson's (2k + z^2 +- z sqrt(z^2 + 4k(n - k)/n)) / 2(n + z^2), with z = 1.96.
    [(0, 20, (0, 0.1611)), (1, 29, (0.0061, 0.1718)), (10, 10, (0.7225, 1))],
)
def test_interval_of_the_success_rate(hits, runs, interval):
    found = success([run(int(seed >= hits)) for seed in range(runs)], 0)
    assert found.interval == pytest.approx(interval, abs=1e-4)


def test_holm_steps_down_never_falls_and_stops_at_one():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]
    assert holm([]) == []


def test_few_runs_get_the_exact_p_value_even_with_ties():
    # 2 of the 20 ways to split six runs are as extreme. The normal approximation gives 0.047.
    assert pair([1, 1, 1], [2, 2, 2])[2:5] == (1, False, pytest.approx(0.1))
    # U = 2, and 4 of the 252 splits have U <= 2.
    assert pair([1, 2, 3, 4, 7], [5, 6, 8, 9, 10])[2:5] == pytest.approx((23 / 25, False, 8 / 252))


def test_more_runs_get_the_normal_approximation_corrected_for_ties():
    variance = 10 * 10 / 12 * (21 - 2 * (10**3 - 10) / (20 * 19))
    expected = math.erfc((50 - 0.5) / math.sqrt(2 * variance))
    assert pair([5] * 10, [3] * 10)[2:5] == (0, False, pytest.approx(expected))


def test_costs_that_differ_by_rounding_tie():
    assert pair([0.1 + 0.2] * 10, [0.3] * 10)[2:] == (0.5, True, 1, 1)


def test_untested_pairs_stay_out_of_the_family():
    tests = pair_tests({"a": [1, 1, 1], "one": [9], "b": [2, 2, 2], "c": [3, 3, 3]})
    assert [test.holm_p for test in tests] == pytest.approx([None, 0.3, 0.3, None, None, 0.3])


@pytest.mark.parametrize("seed", range(15))
def test_effect_and_p_value_against_counting(seed):
    rng = random.Random(seed)
    a, b = ([rng.randint(0, 3) for _ in range(rng.randint(2, 5))] for _ in "ab")

    def wins(first, second):
        return sum((x < y) + (x == y) / 2 for x in first for y in second)

    pooled = dict(enumerate(a + b))
    splits = [
        wins([pooled[i] for i in chosen], [pooled[i] for i in pooled if i not in chosen])
        for chosen in itertools.combinations(pooled, len(a))
    ]
    tail = min(sum(w <= wins(a, b) for w in splits), sum(w >= wins(a, b) for w in splits))
    assert pair(a, b).effect == pytest.approx(wins(a, b) / len(a) / len(b))
    assert pair(a, b).p == pytest.approx(min(1, 2 * tail / len(splits)))
