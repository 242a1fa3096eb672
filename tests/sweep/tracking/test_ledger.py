"""A sweep's runs through copies, moves and deletions."""

import shutil
from pathlib import Path

import pytest

from tests.sweep.helpers import census, client_of, logged
from tests.sweep.tracking.stores import (
    artifact,
    collect_garbage,
    lay_first_release,
    runs,
    sweep,
    sync,
)

pytestmark = pytest.mark.slow

PARENT = "5 units, tight, GARA-I"


def seeds_of(sweep_name):
    found = runs(f"tags.sweep = '{sweep_name}' and tags.level = 'seed'")
    return sorted(int(run.data.params["seed"]) for run in found.values())


def assert_own_summary(folder):
    summary = runs("tags.level = 'sweep'")[f"{Path(folder).name}: report and tables"]
    assert artifact(summary, "results.csv") == Path(folder, "results.csv").read_text()


def delete(*found):
    for run in found:
        client_of(Path.cwd()).delete_run(run.info.run_id)


def test_a_copy_run_with_other_seeds_is_a_sweep_of_its_own(logged_sweep):
    shutil.copytree(logged_sweep, "outputs/copy")
    assert "logged 2 new" in sync(sweep("seeds=[5,6]", folder="outputs/copy"))
    assert (seeds_of("s"), seeds_of("copy")) == ([0, 1], [5, 6])
    assert runs("tags.sweep = 's'")[PARENT].data.metrics["runs"] == 2
    assert_own_summary("outputs/s")
    assert_own_summary("outputs/copy")

    # Each keeps its own runs when both move.
    moved = Path("outputs/copy").rename("b"), logged_sweep.rename("a")
    assert all("logged 0 new" in sync(folder) for folder in moved)
    assert (seeds_of("a"), seeds_of("b")) == ([0, 1], [5, 6])
    assert_own_summary("a")
    assert_own_summary("b")


def test_a_copy_does_not_take_over_from_an_original_that_went_on(logged_sweep):
    shutil.copytree(logged_sweep, "copy")
    sync(sweep("seeds=3"))
    logged_sweep.rename("away")
    assert "logged 2 new" in sync("copy")
    assert seeds_of("s") == [0, 1, 2]


def test_a_backup_is_not_logged_twice(logged_sweep):
    said = sync(shutil.copytree(logged_sweep, "outputs/backup"))
    assert said.endswith(f"a copy of {logged_sweep.resolve()}")
    assert len(runs()) == 4


@pytest.mark.parametrize("place", ["outputs/copy", "elsewhere/first"])
def test_a_copy_of_a_sweep_that_the_first_release_logged(launch, place):
    lay_first_release(launch)
    summary = runs()["first: report and tables"]
    shutil.copytree("outputs/first", place)
    assert "logged 2 new" in sync(sweep(folder=place))
    assert artifact(summary, "results.csv") == Path("outputs/first/results.csv").read_text()
    assert "logged 0 new" in sync("outputs/first")
    assert census(client_of(launch))["sweep FINISHED"] == 2


def test_a_renamed_sweep_that_the_first_release_logged(launch):
    lay_first_release(launch)
    assert "logged 0 new" in sync(Path("outputs/first").rename("outputs/second"))
    assert len(runs("tags.sweep = 'second'")) == len(runs()) == 29


@pytest.mark.parametrize("for_good", [False, True])
def test_deleted_runs_stay_deleted_and_new_seeds_are_logged(logged_sweep, launch, for_good):
    from mlflow.entities import ViewType

    delete(*runs().values())
    if for_good:
        collect_garbage()
        assert client_of(launch).search_runs(["1"], run_view_type=ViewType.ALL) == []
    assert sync(logged_sweep).endswith("left out 4 runs that were deleted in MLflow")
    assert runs() == {}

    assert "logged 2 new" in sync(sweep("seeds=4"))
    assert "logged 0 new" in sync(logged_sweep.rename("moved"))
    assert seeds_of("moved") == [2, 3]
    found = runs()
    assert found[f"{PARENT}, seed 2"].data.tags["mlflow.parentRunId"] == found[PARENT].info.run_id
    assert_own_summary("moved")


def test_new_seeds_gather_the_old_under_a_new_parent(logged_sweep):
    delete(runs()[PARENT])
    sync(sweep("seeds=3"))
    assert len(runs(f"tags.mlflow.parentRunId = '{runs()[PARENT].info.run_id}'")) == 3


def test_a_run_deleted_from_a_store_of_the_first_release_stays_deleted(launch):
    lay_first_release(launch)
    delete(logged(client_of(launch), "tags.level = 'seed'")[0])
    sync("outputs/first")
    collect_garbage()
    assert "left out 1 run that was" in sync("outputs/first")
    assert len(runs()) == 28


def test_a_restored_store_and_a_new_one_are_filled_again(logged_sweep, blank_store):
    shutil.copy("outputs/mlflow.db", "backup.db")
    sync(sweep("seeds=3"))
    shutil.copy("backup.db", "outputs/mlflow.db")
    assert "logged 1 new" in sync(logged_sweep)
    shutil.copy(blank_store, "outputs/mlflow.db")
    assert "logged 3 new" in sync(logged_sweep)


def test_damaged_records_lose_no_run_and_double_none(logged_sweep):
    for path in logged_sweep.glob("tracking/*.json"):
        path.write_text("[")
    assert "logged 1 new" in sync(sweep("seeds=3"))
    assert len(runs()) == 5
