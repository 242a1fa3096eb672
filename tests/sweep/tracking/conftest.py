import gc
import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from rps.sweep.tracking.mlflow_store import Store
from tests.sweep.tracking.stores import sweep, sync


@pytest.fixture(scope="session")
def blank_store(tmp_path_factory):
    """MLflow takes seconds to build its schema, so the tests copy one."""
    store = Store.find(tmp_path_factory.mktemp("blank") / "mlflow.db")
    with store.open():
        gc.freeze()  # or each full collection would search all that MLflow has loaded
        return store.database


@pytest.fixture
def launch(blank_store, tmp_path, monkeypatch):
    """The current folder, with an empty store."""
    (tmp_path / "launch/outputs").mkdir(parents=True)
    shutil.copy(blank_store, tmp_path / "launch/outputs")
    monkeypatch.chdir(tmp_path / "launch")
    return Path.cwd()


@pytest.fixture(scope="session")
def stored_sweep(tmp_path_factory):
    with chdir(tmp_path_factory.mktemp("stored")):
        return Path(sweep()).absolute()


@pytest.fixture
def logged_sweep(launch, stored_sweep):
    """outputs/s, with one series of two seeds, logged."""
    assert "logged 2 new" in sync(shutil.copytree(stored_sweep, "outputs/s"))
    return Path("outputs/s")
