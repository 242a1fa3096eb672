"""Artifacts follow their store."""

import os
import shutil
from pathlib import Path

import pytest

from tests.sweep.helpers import client_of
from tests.sweep.tracking.stores import artifact, lay_first_release, runs, sweep, sync

pytestmark = pytest.mark.slow


def assert_all_are_here(experiment="rps"):
    names = {"method": "best_schedule.csv", "sweep": "results.csv"}
    for run in runs("tags.level != 'seed'", experiment).values():
        assert run.info.artifact_uri.startswith(Path.cwd().as_uri() + "/outputs/")
        assert "," in artifact(run, names[run.data.tags["level"]])


@pytest.mark.parametrize("made_by", ["first release", "rps", "Default"])
def test_a_moved_launch_folder_is_whole_and_its_old_place_stays_empty(
    launch, stored_sweep, made_by
):
    experiment = "Default" if made_by == "Default" else "rps"
    if made_by == "first release":
        lay_first_release(launch)
    else:
        sync(shutil.copytree(stored_sweep, "outputs/first"), experiment)
    os.chdir(launch.rename(launch.with_name("é moved 50%20")))
    assert "logged 2 new" in sync(sweep("units=6"), experiment)
    assert "logged 0 new" in sync("outputs/first", experiment)
    assert not launch.exists()
    assert_all_are_here(experiment)


def test_what_the_first_release_wrote_to_the_old_place_is_fetched(launch):
    lay_first_release(launch)
    os.chdir(launch.rename(launch.with_name("moved")))
    for stray in sorted(Path("outputs/mlartifacts").iterdir())[:4]:
        shutil.move(stray, launch / stray)
    sync("outputs/first")
    shutil.rmtree(launch)
    assert_all_are_here()


@pytest.mark.parametrize("left_behind", [(), ("mlartifacts",)])
def test_a_copied_launch_folder_leaves_the_original_alone(logged_sweep, launch, left_behind):
    def files():
        return {path: path.read_bytes() for path in launch.rglob("*") if path.is_file()}

    before = files()
    ignore = shutil.ignore_patterns(*left_behind)
    os.chdir(shutil.copytree(launch, launch.with_name("copy"), ignore=ignore))
    assert "logged 0 new" in sync(logged_sweep)
    assert_all_are_here()
    assert "logged 1 new" in sync(sweep("seeds=3"))
    assert files() == before


def test_a_place_that_the_user_chose_is_kept(launch, stored_sweep):
    shared = (launch.parent / "shared/mlartifacts").as_uri()
    client_of(launch).create_experiment("theirs", shared)
    sync(shutil.copytree(stored_sweep, "outputs/s"), "theirs")
    sync("outputs/s", "theirs")
    assert all(run.info.artifact_uri.startswith(shared) for run in runs("", "theirs").values())
