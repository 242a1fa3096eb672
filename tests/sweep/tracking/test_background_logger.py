"""Logging beside a running sweep, in a real process."""

import os
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import rps
from rps.sweep.store.folder import Folder
from rps.sweep.tracking.background_logger import logging_to_mlflow
from tests.commands import SWEEP, ended, run, start, wait_until
from tests.sweep.helpers import IN_PROCESS, census, client_of
from tests.sweep.tracking.stores import ONE_SERIES, runs, sweep, sync

pytestmark = pytest.mark.slow

TRACKED = [*IN_PROCESS, *ONE_SERIES, "tracking.enabled=true"]
LOGGED = {"seed FINISHED": 2, "method FINISHED": 1, "sweep FINISHED": 1}

CALLER = """
import logging, os, sys, rps

def state():
    names = "mlflow", "alembic", "urllib3"
    own = {name: value for name, value in os.environ.items() if name.startswith("MLFLOW")}
    return own, [(logging.getLogger(n).level, logging.getLogger(n).handlers[:]) for n in names]

before = state()
rps.run_sweep(*sys.argv[1:])
assert state() == before
assert "mlflow" not in sys.modules
"""


def test_a_caller_keeps_its_own_set_up_of_mlflow(launch, monkeypatch):
    for name in list(os.environ):
        if name.startswith("MLFLOW_") and name != "MLFLOW_DISABLE_TELEMETRY":
            monkeypatch.delenv(name)
    Path("study.py").write_text(CALLER)
    run([sys.executable, "study.py", *TRACKED], launch, MLFLOW_EXPERIMENT_NAME="mine")
    assert census(client_of(launch), "mine") == LOGGED
    sources = {found.data.tags["mlflow.source.name"] for found in runs("", "mine").values()}
    assert sources == {"study.py"}


def test_jobs_that_join_the_manifest_are_logged_and_deleted_runs_are_told(logged_sweep, launch):
    client_of(launch).delete_run(runs()["5 units, tight, GARA-I, seed 0"].info.run_id)
    folder = Folder(Path(sweep("-m", "ga.population=50,10")))
    whole = folder.read_manifest()
    whole.jobs[0].config["tracking"]["enabled"] = True
    folder.write_manifest(first := replace(whole, jobs=whole.jobs[:1]))
    note = pytest.warns(rps.RpsWarning, match="left out 1 run that was deleted")
    with note, logging_to_mlflow(folder, first) as logger:
        wait_until(lambda: "1 of 1" in logger.progress)
        folder.write_manifest(whole)
        wait_until(lambda: "2 of 2" in logger.progress)
    names = {f"5 units, tight, GARA-I, ga.population={size}" for size in (50, 10)}
    assert runs("tags.level = 'method'").keys() == names
    assert len(runs("tags.level = 'seed'")) == 3


def test_a_locked_store_is_told_once_and_synced_later(launch):
    with closing(sqlite3.connect("outputs/mlflow.db")) as other_program:
        other_program.execute("BEGIN EXCLUSIVE")
        with pytest.warns(rps.RpsWarning, match="(?s)database is locked.*rps sync") as notes:
            rps.run_sweep(*TRACKED, "hydra.sweep.dir=s")
    assert sum(note.category is rps.RpsWarning for note in notes) == 1
    assert "logged 2 new runs" in sync("s")
    assert census(client_of(launch)) == LOGGED


def test_a_killed_logger_is_told_and_costs_no_result(logged_sweep):
    folder = Folder(logged_sweep)
    manifest = folder.read_manifest()
    manifest.jobs[0].config["tracking"] |= {"enabled": True, "experiment": "my own"}
    note = pytest.warns(rps.RpsWarning, match="rps sync outputs/s --experiment 'my own'")
    with note, logging_to_mlflow(folder, manifest) as logger:
        logger._process.kill()
    assert logger.failed


def test_two_sweeps_start_together_in_an_awkward_new_folder(tmp_path):
    home = tmp_path / "é what? 50%20 #1"
    home.mkdir()
    for started in [start([*SWEEP, *TRACKED], home) for _ in range(2)]:
        out, err = ended(started)
        assert "rps ui" in out
        assert "rps sync" not in err
    assert [path.name for path in tmp_path.iterdir()] == [home.name]
    assert len(list(home.glob("outputs/*/results.csv"))) == 2
    assert len(list(home.glob("outputs/mlartifacts/**/best_schedule.csv"))) == 2
    assert census(client_of(home)) == {name: 2 * count for name, count in LOGGED.items()}
