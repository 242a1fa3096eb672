"""Small sweeps and stores, made in this process."""

import json
import os
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

import rps
from rps.sweep.store.folder import Folder
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.sync import sync_folder
from tests.sweep.helpers import IN_PROCESS, client_of, logged

STORED = Path(__file__).parents[2] / "data/format_1"
ONE_SERIES = ["method=gara1", "seeds=2", "prove=false"]


def sweep(*arguments, folder="outputs/s"):
    """Run a sweep without tracking."""
    rps.run_sweep(*IN_PROCESS, *ONE_SERIES, f"hydra.sweep.dir={folder}", *arguments)
    return folder


def sync(folder, experiment=None):
    from mlflow.tracking._tracking_service.utils import _artifact_repos_cache

    # A command begins in a new process, where MLflow remembers no run's place.
    _artifact_repos_cache.clear()
    return sync_folder(Folder(Path(folder).absolute()), experiment, lambda *_: None)


def runs(query="", experiment="rps"):
    """The current folder's active runs, by name."""
    found = logged(client_of(Path.cwd()), query, experiment)
    by_name = {run.info.run_name: run for run in found}
    assert len(by_name) == len(found)
    return by_name


def artifact(run, name):
    """Its text, from where the store now says that it is."""
    from mlflow.artifacts import load_text

    return load_text(f"{client_of(Path.cwd()).get_run(run.info.run_id).info.artifact_uri}/{name}")


def collect_garbage():
    from mlflow.cli import gc

    uri = Store.find().uri
    with patch.dict(os.environ, MLFLOW_TRACKING_URI=uri):
        gc.main(["--backend-store-uri", uri], standalone_mode=False)


def lay_first_release(launch):
    """Fill an empty store as release 0.1.0 did from outputs/first: 10 series, with 18 seeds.

    The archive has that store's artifacts, and its rows with LAUNCH for the launch folder.
    """
    shutil.copytree(STORED / "sweep", launch / "outputs/first")
    with zipfile.ZipFile(STORED / "mlflow.zip") as archive:
        archive.extractall(launch / "outputs", set(archive.namelist()) - {"tables.json"})
        tables = json.loads(archive.read("tables.json").decode().replace("LAUNCH", launch.as_uri()))
    with closing(sqlite3.connect(launch / "outputs/mlflow.db")) as store, store:
        for name, table in tables.items():
            columns, marks = ",".join(table["columns"]), ",".join("?" * len(table["columns"]))
            store.executemany(f"INSERT INTO {name} ({columns}) VALUES ({marks})", table["rows"])
