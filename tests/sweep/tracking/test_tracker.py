"""What MLflow holds of a sweep."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import rps
from rps.sweep.tracking import logged_runs
from tests.sweep.helpers import census, client_of
from tests.sweep.tracking.stores import artifact, lay_first_release, runs, sweep, sync

pytestmark = pytest.mark.slow


def test_a_parent_for_each_series_and_a_child_for_each_seed(launch):
    command = "-m", "units=5,20", "method=gara2,exact", "prove=true"
    sync(sweep(*command))
    assert "logged 2 new" in sync(sweep(*command, "seeds=3"))
    client, rows = client_of(launch), pd.read_csv("outputs/s/results.csv")
    assert census(client) == {"seed FINISHED": 8, "method FINISHED": 4, "sweep FINISHED": 1}
    query = "tags.sweep = 's' and params.units = '20' and tags.deadline = 'tight'"
    found = runs(f"{query} and params.method = 'gara2'")
    rows = rows[(rows.units == 20) & (rows.method == "gara2")]
    parent = found.pop("20 units, tight, GARA-II")
    summary = [parent.data.metrics[name] for name in ("cost_best", "cost_mean", "cost_std")]
    assert summary == approx([rows.cost.min(), rows.cost.mean(), rows.cost.std()])
    assert len(found) == len(rows) == parent.data.metrics["runs"] == 3
    for row in rows.itertuples():
        child = found[f"20 units, tight, GARA-II, seed {row.seed}"]
        metrics = child.data.metrics
        assert child.data.tags["mlflow.parentRunId"] == parent.info.run_id
        assert child.data.params["ga.population"] == "50"
        assert metrics.pop("convergence") == row.cost
        assert metrics.pop("convergence_by_evaluations", row.cost) == row.cost
        assert metrics == approx({name: getattr(row, name) for name in metrics})
        assert {"fitness", "idle_cost", "gap", "generation_of_best"} < set(metrics)
        curve = client.get_metric_history(child.info.run_id, "convergence")
        curve = sorted((point.step, point.value) for point in curve)
        assert (curve[0][0], curve[-1]) == (0, (30, row.cost))
        assert min(step for step, cost in curve if cost == row.cost) == row.generation_of_best

    Path("best.yaml").write_text(artifact(parent, "best_project.yaml"))
    assert rps.schedule(rps.load("best.yaml")).cost == rows.cost.min()


def test_one_seed_is_the_median_as_seeds_change(launch):
    medians = set()
    for seeds in "[0,1,2]", "[0,1,2,3,4]", "[7,8,9]":
        sync(sweep("units=20", "ga.generations=1", "ga.population=4", f"seeds={seeds}"))
        (median,) = runs("tags.median = 'true'").values()
        assert median.data.metrics["convergence_by_evaluations"] == approx(
            pd.read_csv("outputs/s/results.csv").cost.median()
        )
        medians.add(median.info.run_id)
    assert len(medians) > 1


def test_sync_sees_past_the_first_page(logged_sweep, monkeypatch):
    monkeypatch.setattr(logged_runs, "_PAGE", 1)
    assert sync(logged_sweep).endswith("mlflow.db")
    assert len(runs()) == 4


def test_a_name_and_a_colour_that_the_user_gave_are_kept(logged_sweep, launch):
    client, before = client_of(launch), runs("tags.level = 'seed'")
    mine = before["5 units, tight, GARA-I, seed 0"].info.run_id
    client.update_run(mine, name="mine")
    client.set_tag(mine, "mlflow.runColor", "#123456")
    sync(sweep("-m", "ga.population=50,10"))
    assert runs()["mine"].data.tags["mlflow.runColor"] == "#123456"
    renamed = runs()["5 units, tight, GARA-I, ga.population=50, seed 1"]
    assert renamed.info.run_id == before["5 units, tight, GARA-I, seed 1"].info.run_id


def test_the_store_is_left_as_one_ordinary_file(logged_sweep):
    assert {path.name for path in Path("outputs").glob("mlflow.db-*")} == set()
    with closing(sqlite3.connect("outputs/mlflow.db")) as store:
        assert store.execute("PRAGMA journal_mode").fetchone() == ("delete",)


def test_a_store_of_the_first_release_keeps_its_runs_and_gains_the_views(launch):
    lay_first_release(launch)
    before = runs()
    assert "logged 0 new" in sync("outputs/first")
    after = runs()
    assert after.keys() == before.keys()
    for name, run in before.items():
        assert after[name].info.run_id == run.info.run_id
        assert after[name].data.params == run.data.params
        assert after[name].data.metrics.items() >= run.data.metrics.items()
    assert len(runs("tags.median = 'true'")) == 8
    tags = client_of(launch).get_experiment_by_name("rps").tags
    assert sum(name.startswith("mlflow.sharedViewState.") for name in tags) == 3
