"""Where `rps sync` logs to, and in whose name."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

import rps
from tests.sweep.helpers import census, client_of
from tests.sweep.tracking.stores import runs, sweep, sync

pytestmark = pytest.mark.slow


def test_sweeps_are_gathered_in_the_current_folder(logged_sweep, launch, blank_store):
    (launch / "gathered/outputs").mkdir(parents=True)
    shutil.copy(blank_store, "gathered/outputs")
    os.chdir("gathered")
    assert f"logged 2 new runs to {Path.cwd()}" in sync(launch / logged_sweep)
    assert census(client_of(Path.cwd())) == census(client_of(launch))


@pytest.mark.parametrize("place", ["outputs", "outputs/s", "outputs/s/runs"])
def test_no_store_is_begun_among_the_sweeps(logged_sweep, launch, place):
    os.chdir(place)
    assert sync(launch / logged_sweep) == f"logged 0 new runs to {launch}/outputs/mlflow.db"


def test_the_experiment_is_chosen_by_command_line_then_environment(launch, monkeypatch):
    def chosen(*arguments):
        client = client_of(launch)
        before = {found.name for found in client.search_experiments()}
        sync(*arguments)
        return {found.name for found in client.search_experiments()} - before

    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "at launch")
    sweep()
    monkeypatch.delenv("MLFLOW_EXPERIMENT_NAME")
    assert chosen("outputs/s") == {"at launch"}
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "at sync")
    assert chosen("outputs/s") == {"at sync"}
    assert chosen("outputs/s", "flag") == {"flag"}
    assert chosen(sweep("tracking.experiment=typed")) == {"typed"}
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "")
    assert chosen(sweep()) == {"rps"}


def test_a_deleted_experiment_gets_a_way_out(logged_sweep, launch):
    client_of(launch).delete_experiment("1")
    with pytest.raises(rps.RpsError, match=r"'rps' is deleted.*--experiment NAME"):
        sync(logged_sweep)
    assert "logged 2 new" in sync(logged_sweep, "new")


@pytest.mark.skipif(not shutil.which("git"), reason="no Git on PATH")
def test_a_run_has_the_user_and_the_commit_of_its_launch(launch, monkeypatch):
    def git(*words):
        author = "-c", "user.name=test", "-c", "user.email=test@example.org"
        return subprocess.check_output(["git", *author, *words], text=True).strip()

    git("init", "-q", "-b", "trial")
    git("remote", "add", "origin", "https://name:secret@example.org/study.git")
    expected = []
    for seeds, user in enumerate(["first", "second", "later"], 1):
        monkeypatch.setenv("LOGNAME", user)
        git("commit", "-q", "--allow-empty", "-m", user)
        if user != "later":
            sweep(f"seeds={seeds}")
            expected.append((user, git("rev-parse", "HEAD")))
    sync("outputs/s")
    seeds = [run for _, run in sorted(runs("tags.level = 'seed'").items())]
    assert [(r.info.user_id, r.data.tags["mlflow.source.git.commit"]) for r in seeds] == expected
    for run in runs().values():
        assert run.data.tags["mlflow.source.git.branch"] == "trial"
        assert run.data.tags["mlflow.source.git.repoURL"] == "https://example.org/study.git"
        assert run.data.tags["mlflow.source.name"]
