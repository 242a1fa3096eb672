import signal
from itertools import pairwise

import pytest
from pytest import approx

import rps
from tests import site_reference
from tests.projects import seven_tasks, table_5_3
from tests.sites import random_site
from tests.sweep.helpers import IN_PROCESS

pytestmark = pytest.mark.slow


def large():
    return rps.with_slack(rps.generate(150, 20, variation=0.5, site=True), 10)


def test_the_optima_of_table_5_3():
    for seed, row in enumerate(row for row in table_5_3() if row["method"] == "gara2"):
        project = seven_tasks(int(row["units"]), int(row["due"]))
        assert rps.optimize(project, "memetic", seed=seed).cost == int(row["optimum"])


def test_small_sites_get_the_least_cost_of_a_plain_model():
    for seed in range(20):
        project = random_site(seed, 4, 5, 2)
        result = rps.optimize(project, "memetic", seed=seed, stall=3)
        assert result.cost == approx(site_reference.least_cost(project), abs=1e-4)
        assert (result.status, result.lower_bound) == ("feasible", None)


def test_a_seed_decides_the_run():
    first, again, other = (
        rps.optimize(large(), "memetic", seed=seed, generations=2, population=2, sweeps=4)
        for seed in (5, 5, 6)
    )
    assert first.schedule.plan == again.schedule.plan != other.schedule.plan
    assert (first.seed, first.generations, first.evaluations) == (5, 2, again.evaluations)
    assert all(a.cost > b.cost for a, b in pairwise(first.history))
    assert first.history[-1].cost == first.cost


def test_a_time_limit_and_ctrl_c_leave_a_plan():
    seen = []
    limited = rps.optimize(large(), "memetic", time_limit=1e-6, on_progress=seen.append)
    assert limited.cost == approx(seen[-1].cost)
    with pytest.warns(rps.RpsWarning, match="interrupted"):
        stopped = rps.optimize(
            large(), "memetic", stall=1000, on_progress=lambda _: signal.raise_signal(signal.SIGINT)
        )
    assert stopped.cost <= limited.cost


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ({"sweeps": 0}, "sweeps: must be a whole"),
        ({"splicing": 2}, "true or false"),
        ({"sweep": 3}, "no setting sweep"),
    ],
)
def test_bad_settings(setting, message):
    with pytest.raises(rps.RpsError, match=message):
        rps.optimize(seven_tasks(), "memetic", **setting)


def test_its_settings_can_be_swept(tmp_path):
    arguments = ["-m", "method=memetic", "method.stall=2,3", "units=5", "seeds=2", *IN_PROCESS]
    runs = rps.run_sweep(*arguments, f"hydra.sweep.dir={tmp_path}")
    assert list(runs.cost) == list(runs.optimum) == [2088] * 4
