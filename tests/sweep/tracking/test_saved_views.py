"""Which runs the saved views select, and when they are rewritten."""

import json
import shutil
from pathlib import Path

import pytest

import rps
from rps.sweep.tracking.saved_views import save_views
from tests.sweep.helpers import IN_PROCESS, client_of
from tests.sweep.tracking.stores import lay_first_release, runs, sweep, sync

pytestmark = pytest.mark.slow

TAG = "mlflow.sharedViewState.rps-"


def saved():
    tags = client_of(Path.cwd()).get_experiment_by_name("rps").tags
    return {name.removeprefix(TAG): text for name, text in tags.items() if name.startswith(TAG)}


def shown(view):
    state = json.loads(json.loads(saved()[view])["state"])
    client = client_of(Path.cwd())
    return client.search_runs(["1"], state["searchFilter"], order_by=[state["orderByKey"]])


def test_the_views_follow_the_sweep_that_ran_last(launch, stored_sweep):
    def sweeps_shown():
        return {run.data.tags["sweep"] for view in saved() for run in shown(view)}

    earlier, later = shutil.copytree(stored_sweep, "earlier"), sweep("units=6", folder="later")
    sync(later)
    sync(earlier)
    assert sweeps_shown() == {"later"}
    for run in runs("tags.sweep = 'later'").values():
        client_of(launch).delete_run(run.info.run_id)
    sync(earlier)
    assert sweeps_shown() == {"earlier"}


def test_a_changed_view_and_a_deleted_one_are_left_so_until_a_reset(logged_sweep, launch):
    client, before = client_of(launch), saved()
    changed = before["comparison"].replace("idle_cost", "idle_days")
    client.set_experiment_tag("1", f"{TAG}comparison", changed)
    client.delete_experiment_tag("1", f"{TAG}settings")
    sync(sweep(folder="later"))
    assert saved().keys() == {"comparison", "convergence"}
    assert saved()["comparison"] == changed
    assert saved()["convergence"] != before["convergence"]
    assert "searchFilter=" in save_views(client, "1")["Settings"]

    save_views(client, "1", reset=True)
    assert [shown(view)[0].data.tags["sweep"] for view in saved()] == ["later"] * 3


def test_any_name_of_a_network_can_be_filtered(launch, monkeypatch):
    name = 'O\'Neil "a\\b" `c` 5% é (x) and 1=1'
    monkeypatch.setenv("NAME", name)
    sync(sweep("network.name=${oc.env:NAME}"))
    assert [[run.data.tags["network"] for run in shown(view)] for view in saved()] == [[name]] * 3


def test_a_researcher_s_method_has_its_curves_and_settings_in_the_views(launch):
    own = "--config-dir", str(Path(__file__).parents[3] / "examples/methods")
    swept = "-m", "method=random_search,gara2", "method.tries=30,60", "hydra.sweep.dir=s"
    rps.run_sweep(*own, *swept, *IN_PROCESS, "seeds=1", "prove=false")
    sync("s")
    seeds = {run.data.params.get("method.tries"): run for run in shown("convergence")}
    assert len({run.data.tags["mlflow.runColor"] for run in seeds.values()}) == 3
    for tries in 30, 60:
        run = seeds[str(tries)].info
        assert f"(tries={tries})" in run.run_name
        curve = client_of(launch).get_metric_history(run.run_id, "convergence_by_evaluations")
        assert max(point.step for point in curve) == tries
    charts = json.loads(json.loads(saved()["settings"])["state"])["compareRunCharts"]
    assert [chart["xaxis"]["key"] for chart in charts if "xaxis" in chart] == ["method.tries"]


def test_a_store_of_the_first_release_has_views_without_its_folders(launch):
    lay_first_release(launch)
    save_views(client_of(launch), "1")
    counts = {view: len(shown(view)) for view in saved()}
    assert counts == {"comparison": 10, "convergence": 16, "settings": 8}
