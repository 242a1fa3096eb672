"""What MLflow holds after a sweep, through its client and its UI."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import rps
from rps.sweep.store.folder import Folder
from rps.sweep.tracking import tracker as tracking
from rps.sweep.tracking.mlflow_store import Store
from tests.browser import browser  # noqa: F401
from tests.commands import RPS, SWEEP, free_port, run, serving
from tests.sweep.helpers import census, client_of, logged

COMMAND = [*SWEEP, "-m", "units=5,20", "ga=quick", "hydra.sweep.dir=outputs/first"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A launch folder whose sweep was run with two seeds, and then with three."""
    folder = tmp_path_factory.mktemp("home")
    run([*COMMAND, "seeds=2"], folder)
    out, _ = run([*COMMAND, "seeds=3"], folder)
    assert all(text in out for text in ("GARA-II", "12,528", "results.csv", "rps ui"))
    return folder


def test_a_parent_for_each_series_and_a_child_for_each_seed(home):
    client, rows = client_of(home), pd.read_csv(home / "outputs/first/results.csv")
    assert census(client) == {"seed FINISHED": 26, "method FINISHED": 10, "sweep FINISHED": 1}
    query = "tags.sweep = 'first' and params.units = '20' and tags.deadline = 'tight'"
    runs = {r.info.run_name: r for r in logged(client, f"{query} and params.method = 'gara2'")}
    rows = rows[(rows.units == 20) & (rows.method == "gara2")]
    parent = runs.pop("20 units, tight, GARA-II")
    summary = [parent.data.metrics[name] for name in ("cost_best", "cost_mean", "cost_std")]
    assert summary == approx([rows.cost.min(), rows.cost.mean(), rows.cost.std()])
    assert len(runs) == len(rows) == parent.data.metrics["runs"] == 3
    for row in rows.itertuples():
        child = runs[f"20 units, tight, GARA-II, seed {row.seed}"]
        assert child.data.tags["mlflow.parentRunId"] == parent.info.run_id
        assert child.data.params["ga.population"] == "50"
        assert child.data.metrics.pop("convergence") == row.cost
        assert child.data.metrics == approx({k: getattr(row, k) for k in child.data.metrics})
        assert {"fitness", "idle_cost", "gap", "generation_of_best"} < set(child.data.metrics)
        curve = client.get_metric_history(child.info.run_id, "convergence")
        curve = sorted((point.step, point.value) for point in curve)
        assert (curve[0][0], curve[-1]) == (0, (30, row.cost))
        assert min(step for step, cost in curve if cost == row.cost) == row.generation_of_best

    best = client.download_artifacts(parent.info.run_id, "best_project.yaml", ".")
    assert rps.schedule(rps.load(best)).cost == rows.cost.min()


def test_the_report_is_logged_with_its_charts(home):
    client = client_of(home)
    run_id = logged(client, "tags.level = 'sweep'")[0].info.run_id
    assert {"report.html", "results.csv"} < {file.path for file in client.list_artifacts(run_id)}
    assert client.list_artifacts(run_id, "sweep_charts")


def test_sync_sees_past_the_first_page(home, monkeypatch):
    monkeypatch.setattr(tracking, "_PAGE", 5)
    folder = Folder(home / "outputs/first")
    manifest = folder.read_manifest()
    tracker = tracking.Tracker(folder, manifest, Store.find(home / "outputs/mlflow.db"), "rps")
    for job in manifest.jobs:
        for method in job.methods:
            tracker.log_series(job, method)
    assert sum(census(client_of(home)).values()) == 37


def test_the_ui_needs_a_store(tmp_path):
    assert "no such store" in run([*RPS, "ui"], tmp_path, code=1)[1]
    assert not Path("outputs").exists()


def test_the_ui_shows_the_runs(home, browser):  # noqa: F811
    port = free_port()
    with serving([*RPS, "ui", "--port", str(port)], port, home) as address:
        page = browser.new_page()
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page.goto(f"{address}/#/experiments/1/runs?workflowType=machine_learning")
        page.get_by_text("20 units, tight, GARA-II").first.wait_for(timeout=120_000)
        assert "cannot be used" in run([*RPS, "ui", "--port", port], home, code=1)[1]
