"""Tuning from its command line to its files."""

import re
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

import rps
from rps.sweep.command import carry_out
from tests.projects import seven_tasks
from tests.sweep.helpers import IN_PROCESS, stamps

TUNE = [*IN_PROCESS, "hydra/sweeper=optuna", "hydra.sweep.dir=s", "seeds=2"]
MUTATION = "ga.mutation=interval(0.005,0.2)"
MODULE = """\
import rps

def held(problem, seed, days=0):
    if days == 13:
        raise ValueError("unlucky")
    return rps.Plan((1,) * 7, (0, days, 0, 0, 0, 0, 0))
"""
OWN = ["method=gara2", "method.names=[held]", "method._target_=tunable.held"]
pytestmark = pytest.mark.slow


def tune(*arguments, trials=3, test_seeds=2):
    sizes = f"hydra.sweeper.n_trials={trials}", f"hydra.sweeper.test_seeds={test_seeds}"
    return carry_out([*TUNE, "method=gara2", *sizes, *arguments])


def results():
    return yaml.safe_load(Path("s/optimization_results.yaml").read_bytes())


@pytest.fixture
def own_method():
    Path("tunable.py").write_text(MODULE)
    yield
    sys.modules.pop("tunable", None)


def mean_gap(seeds, **settings):
    ga = rps.GASettings(generations=30, **settings)
    costs = [rps.optimize(seven_tasks(), "gara2", seed=seed, ga=ga).cost for seed in seeds]
    return sum(1 - 2088 / cost for cost in costs) / len(costs)


def test_trials_are_scored_compared_and_resumed():
    outcome = tune(MUTATION)
    trials, found = pd.read_csv("s/trials.csv"), results()
    assert trials.trial.tolist() == ["start", "1", "2", "3"]
    assert trials["ga.mutation"].between(0.005, 0.2).all() and trials["ga.mutation"].is_unique
    gaps = [mean_gap([0, 1], mutation=rate) for rate in trials["ga.mutation"]]
    assert trials.objective.tolist() == pytest.approx(gaps)
    assert found["best_value"] == pytest.approx(min(gaps))

    tuned = yaml.safe_load(Path("s/tuned/ga/tuned.yaml").read_bytes())["mutation"]
    assert (
        tuned
        == trials.sort_values(["objective", "mean_evaluations_to_best"])["ga.mutation"].iloc[0]
    )
    assert found["test"]["seeds"] == [2, 3]
    for name, rate in ("start", 0.05), ("tuned", tuned):
        assert found["test"][name]["objective"] == pytest.approx(mean_gap([2, 3], mutation=rate))
    assert "On 2 seeds that the search did not use, no difference is shown" in outcome.summary

    lost = next(Path("s/runs").iterdir())
    lost.unlink()
    before = stamps(Path("s"))
    tune(MUTATION, "hydra/launcher=joblib", "hydra.launcher.n_jobs=1", trials=5)
    assert lost.exists() and stamps(Path("s")).items() > before.items()
    pd.testing.assert_frame_equal(pd.read_csv("s/trials.csv")[:4], trials)
    assert set(rps.read_sweep("s").trial) > {"start", "1", "5", "start on test seeds"}


def test_an_own_method_is_tuned_over_cells_and_its_file_can_be_used(own_method):
    def cost(units, days):
        plan = rps.Plan((1,) * 7, (0, days, 0, 0, 0, 0, 0))
        return rps.schedule(rps.with_slack(seven_tasks(units), 20), plan).cost

    assert all(cost(units, 10) < cost(units, 0) for units in (5, 6))
    outcome = tune(*OWN, "units=5,6", "method.days=10,13", "seeds=1", test_seeds=6, trials=4)
    assert (results()["best_params"], results()["test"]["verdict"]) == (
        {"method.days": 10},
        "better",
    )
    assert "unlucky" in outcome.failures[0]
    trials = pd.read_csv("s/trials.csv")
    assert trials.failure.notna().tolist() == (trials["method.days"] == 13).tolist()

    words = outcome.summary.split("add to a command:")[1].split()[:3]
    rows = rps.run_sweep(*IN_PROCESS, *words, "seeds=1", "prove=false")
    assert (rows.method.item(), rows.cost.item()) == ("held", cost(5, 10))


def test_the_start_stays_if_no_trial_beats_it(own_method):
    given = "method.days=10", "method.days=range(0,5)", "seeds=1"
    outcome = tune(*OWN, *given, "hydra.sweeper.objective=expected_evaluations", trials=2)
    assert "None beat the start" in outcome.summary and "never reached" in outcome.summary
    assert "no difference to test" in outcome.summary
    assert yaml.safe_load(Path("s/tuned/method/tuned.yaml").read_bytes())["days"] == 10


def test_settings_that_do_not_go_together_fail_only_their_trial():
    space = "ga.population=4,60", "ga.elites=2,55", "hydra/sweeper/sampler=random"
    with pytest.warns(rps.RpsWarning, match="is left out: ga.elites: must be"):
        assert not tune(*space, "ga.generations=1", "seeds=1", trials=12).failures
    trials = pd.read_csv("s/trials.csv")
    assert (
        trials.failure.notna().tolist() == (trials["ga.elites"] > trials["ga.population"]).tolist()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ga.mutation=interval(0,2)", "ga.mutation: must be from 0 to 1, not 2"),
        ("ga.population=interval(10,90)", "search int(interval(LOW,HIGH))"),
        ("method=memetic", "the keys under ga have no effect on memetic"),
        ("prove=false", "measures against the optimum"),
        ("hydra.sweeper.objective=cost", "must be one of mean_gap, expected_evaluations"),
        ("hydra.sweeper.test_seeds=[1,9]", "the search uses seed 1 too"),
        ("+hydra.sweeper.sampler.x=1", "sampler: Type"),
        ("+hydra.sweeper.storage=x", "hydra.sweeper.storage: unknown key"),
        ("hydra.sweeper.n_trials=5000 seeds=100", "the limits are 5,000 and 200,000"),
    ],
)
def test_a_mistake_is_told_before_any_work(arguments, message):
    with pytest.raises(rps.RpsError, match=re.escape(message)):
        tune(MUTATION, *arguments.split())
    assert not Path("s").exists()
