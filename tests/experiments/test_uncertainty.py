"""The study of uncertainty judges by its results, whichever way they fall."""

from pathlib import Path

import pandas as pd
import pytest
import yaml

from experiments import uncertainty

ROOT = Path(__file__).parents[2]

METHODS = ["cpma", "gsa", "gara1", "gara2", "exact"]
ON_PAPER = {"tight": [900, 1_200, 300, 400, 200], "relaxed": [900, 100, 100, 150, 50]}
UPSET = {"tight": [1_000, 500, 2_000, 900, 3_000], "relaxed": [500, 1_000, 2_000, 900, 3_000]}
SYMMETRIC, OVERRUN = uncertainty.SPREADS


def verdicts(on_site, error=1.0, on_paper=ON_PAPER):
    """`on_site` has the expected costs under each spread."""
    rows = [
        (spread, 10, deadline, method, cost, expected, error, 0.5)
        for spread, costs in on_site.items()
        for deadline in on_paper
        for method, cost, expected in zip(METHODS, on_paper[deadline], costs[deadline], strict=True)
    ]
    columns = "uncertainty units deadline method cost expected_cost expected_cost_error on_time"
    plans = uncertainty.best_plans(pd.DataFrame(rows, columns=columns.split()))
    return [claim.holds for claim in uncertainty.claims(plans)]


def test_every_verdict_comes_out_each_way_and_for_each_spread():
    assert verdicts({SYMMETRIC: ON_PAPER, OVERRUN: UPSET}) == [True] * 6 + [False] * 6
    assert verdicts({SYMMETRIC: UPSET, OVERRUN: ON_PAPER}) == [False] * 6 + [True] * 6


def test_too_few_samples_leave_every_verdict_open():
    assert verdicts({SYMMETRIC: ON_PAPER, OVERRUN: UPSET}, error=5_000) == [None] * 12


def test_what_is_false_on_paper_has_nothing_to_survive():
    assert verdicts({SYMMETRIC: UPSET, OVERRUN: UPSET}, on_paper=UPSET) == [None] * 12


def test_plans_that_tie_on_paper_count_alike():
    runs = pd.DataFrame({"cost": [5, 5, 6], "expected_cost": [10, 20, 1], "on_time": [0, 1, 1]})
    runs = runs.assign(uncertainty="", units=5, deadline="", method="", expected_cost_error=12)
    (plan,) = uncertainty.best_plans(runs).itertuples()
    assert (plan.expected_cost, plan.on_time, plan.error) == (15, 0.5, 13)


def test_one_spread_keeps_the_mean_and_both_vary_alike():
    def moments(name, label):
        low, high = yaml.safe_load((ROOT / f"conf/uncertainty/{name}.yaml").read_text()).values()
        assert label == f"{low} to {high}"
        return (low + 1 + high) / 3, ((low**2 + high**2 + 1 - low * high - low - high) / 18) ** 0.5

    symmetric, overrun = moments("symmetric", SYMMETRIC), moments("overrun", OVERRUN)
    assert (symmetric[0], overrun[0]) == pytest.approx((1, 1.08), abs=0.004)
    assert symmetric[1] == pytest.approx(overrun[1], rel=0.02)
