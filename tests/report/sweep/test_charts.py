import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from rps.model.errors import RpsError
from rps.report.common.style import render
from rps.report.sweep.charts import (
    convergence,
    plot_convergence,
    plot_cost_against_units,
    plot_spread,
)
from rps.solvers.registry import REGISTRY
from tests.report.sweep.sweeps import run, series

RUNS = pd.DataFrame(
    [("gsa", 10, 70), ("gsa", 5, 30), ("gsa", 5, 20), ("exact", 5, 10)],
    columns=["method", "units", "cost"],
).assign(method=lambda runs: [REGISTRY[name].method for name in runs.method])


def test_cost_against_units_takes_each_methods_best_run():
    ax = plot_cost_against_units(RUNS)
    drawn = {line.get_label(): (line.get_xydata().tolist(), line.get_color()) for line in ax.lines}
    assert drawn == {
        "GSA": ([[5, 20], [10, 70]], "#CC79A7"),
        "Exact": ([[5, 10]], "#000000"),
    }


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (RUNS[:0], "at least one run"),
        (RUNS.assign(deadline=list("aabb")), "one deadline"),
        (RUNS.assign(network=list("aabb")), "one network"),
    ],
)
def test_cost_against_units_refuses_to_pool(frame, cause):
    with pytest.raises(RpsError, match=cause):
        plot_cost_against_units(frame)


def test_convergence_holds_each_cost_until_the_next_and_after_a_stop():
    runs = [
        run(10, history=[(50, 90), (100, 10)], evaluations=100),
        run(30, history=[(50, 70), (300, 30)], evaluations=500),
        run(50, history=[(50, 50)], evaluations=500),
    ]
    evaluations, quartiles = convergence(runs)
    assert evaluations.tolist() == [50, 100, 300, 500]
    assert quartiles.T.tolist() == [[60, 70, 80], [30, 50, 60], [20, 30, 40], [20, 30, 40]]


def test_a_long_history_is_thinned_but_keeps_its_ends():
    history = [(50 + n, 5_000 - n) for n in range(5_000)]
    evaluations, (_, median, _) = convergence([run(1, history=history, evaluations=5_049)])
    assert len(evaluations) <= 120
    assert evaluations[[0, -1]].tolist() == [50, 5_049]
    assert np.array_equal(median, 5_050 - evaluations)


@pytest.mark.parametrize(
    ("proved", "base", "places"), [(True, "optimum", [20, 320]), (False, "best run", [0, 300])]
)
def test_spread_has_a_dot_for_each_excess_cost(proved, base, places):
    ax = plot_spread({"GSA": series("gsa", [120, 120, 420], proved=proved)})
    dots = ax.collections[-1]
    assert dots.get_offsets()[:, 0].tolist() == places
    assert dots.get_sizes()[0] > dots.get_sizes()[1]
    assert {to_hex(colour).upper() for colour in dots.get_facecolors()} == {"#CC79A7"}
    assert base in ax.get_xlabel()


@pytest.mark.parametrize("costs", [[0], [0, 0], [0, 0.004], [0.02, 3e12]])
def test_every_axis_has_a_label_and_two_ticks_or_more_from_zero_up(costs):
    one = series("gsa", costs, optimum=0)
    frame = pd.DataFrame(
        {"method": REGISTRY["gsa"].method, "units": [5, 6], "cost": [costs[0], costs[-1]]}
    )
    charts = (plot_convergence([one]), plot_spread({"a": one, "b": one}))
    for ax in (*charts, plot_cost_against_units(frame)):
        render(ax.figure, "svg")
        for axis in (ax.xaxis, ax.yaxis):
            low, high = sorted(axis.get_view_interval())
            ticks = [tick for tick in axis.get_majorticklocs() if low <= tick <= high]
            assert axis.get_label_text()
            assert len(ticks) >= 2
            assert min(ticks) >= 0
