"""Objectives, the final comparison and the search space, without running anything."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from scipy import stats

from rps.model.errors import RpsError
from rps.model.result import Improvement
from rps.model.sweep import Series
from rps.sweep.tuning.comparison import Comparison, swap_test
from rps.sweep.tuning.objectives import OBJECTIVES
from rps.sweep.tuning.space import split_overrides
from tests.projects import seven_tasks


def series(*costs, status="optimal"):
    """Runs of 1,000 evaluations that find their cost after 100, where the optimum is 100."""
    runs = [
        SimpleNamespace(seed=n, cost=end.cost, evaluations=1000, history=[end], found=end)
        for n, end in enumerate(Improvement(1, 100, 0, cost) for cost in costs)
    ]
    exact = SimpleNamespace(lower_bound=100, status=status)
    return [Series("net", "tight", {}, None, seven_tasks(), runs, 0, exact, None)]


def test_the_objectives():
    gap, effort = OBJECTIVES["mean_gap"], OBJECTIVES["expected_evaluations"]
    assert gap.of(series(100, 200) + series(400)) == pytest.approx((0 + 0.5 + 0.75) / 3)
    assert effort.of(series(100, 200) + series(100, 400, 101)) == (2 * 100 + 3 * 1000) / 2
    assert effort.of(series(101)) == math.inf
    with pytest.raises(RpsError, match="net, 5 units, tight: the optimum is not proved"):
        effort.of(series(100, status="feasible"))


@pytest.mark.parametrize("objective", OBJECTIVES.values())
def test_the_verdict_comes_out_each_way(objective):
    def verdict(start, tuned):
        return Comparison.of(series(*start), series(*tuned), objective).verdict

    good, bad = [100] * 8, [150] * 8
    assert (verdict(bad, good), verdict(good, bad)) == ("better", "worse")
    undecided = (bad, bad), (bad[:3], good[:3]), ([100, 150] * 4, [150, 100] * 4)
    assert {verdict(*pair) for pair in undecided} == {"no difference shown"}


@pytest.mark.parametrize(("count", "tolerance"), [(8, 1e-12), (14, 0.02)])
def test_the_p_value_is_scipy_s(count, tolerance):
    gaps = np.random.default_rng(count).uniform(0, 0.2, (2, count))
    expected = stats.permutation_test(
        gaps,
        lambda a, b, axis: a.mean(axis) - b.mean(axis),
        permutation_type="samples",
        n_resamples=np.inf,
    )
    found = swap_test(*([(gap, 1) for gap in own] for own in gaps))
    assert found == pytest.approx(expected.pvalue, abs=tolerance)


def space(line):
    return split_overrides(OverridesParser.create().parse_overrides(line.split()))


@pytest.mark.parametrize(
    ("sweep", "extremes", "inside", "outside"),
    [
        ("interval(0.005,0.2)", "0.005 0.2", 0.05, 0.3),
        ("tag(log,int(interval(2,90)))", "2 90", 50, 2.5),
        ("range(10,50,10)", "10 40", 20, 50),
        ("range(0.1,0.45,0.1)", "0.1 0.4", 0.3, 0.25),
        ("rank,'a=b',true", "rank 'a=b' True", "a=b", None),
    ],
)
def test_hydra_s_sweeps_are_searched(sweep, extremes, inside, outside):
    (dimension,), (cells,) = space(f"units=5,10 ga.x={sweep}")
    assert cells.input_line == "units=5,10"
    assert [dimension.override(d) for d in dimension.extremes()] == [
        f"ga.x={value}" for value in extremes.split()
    ]
    assert dimension.override(dimension.draw_of(inside))[5:].strip("'") == str(inside)
    assert dimension.draw_of(outside) is None


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("units=5,10", "name a setting to search"),
        ("ga.x=1,2 ga.x=3", "name a setting to search"),
        ("tardiness=interval(1,9)", "only the keys under ga and method"),
        ("method=gara1,gara2", "takes one value of method"),
        ("ga.x=interval(2,1)", "the lower first"),
        ("ga.x=tag(log,interval(0,1))", "above 0"),
        ("ga.x=tag(log,range(1,9))", "the only tag is log"),
        ("ga.x=range(3,3)", "needs 1 to 5,000 values"),
    ],
)
def test_a_space_that_cannot_be_searched_is_refused(line, message):
    with pytest.raises(RpsError, match=message):
        space(line)
