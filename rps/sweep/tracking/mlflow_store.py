"""Finding and opening the MLflow store."""

import logging
import os
import re
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from filelock import FileLock

from rps.io.atomic import write_file, writing
from rps.model.errors import RpsError

if TYPE_CHECKING:
    from mlflow import MlflowClient

DATABASE = Path("outputs", "mlflow.db")
OFFLINE = {"MLFLOW_DISABLE_TELEMETRY": "true", "MLFLOW_MODEL_CATALOG_URI": ""}

# By default, MLflow retries an absent server for minutes.
_IMPATIENT = {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1", "MLFLOW_HTTP_REQUEST_TIMEOUT": "10"}
_LOCKED_SECONDS = 10


@dataclass(frozen=True)
class Store:
    uri: str
    database: Path | None
    """The SQLite file, where the store is one."""

    @classmethod
    def find(cls, database: Path = DATABASE) -> "Store":
        """The store that MLFLOW_TRACKING_URI names, or else the given file."""
        if uri := os.environ.get("MLFLOW_TRACKING_URI"):
            if not uri.startswith("sqlite:///"):
                return cls(uri, None)
            from sqlalchemy import make_url

            database = Path(make_url(uri).database or "")
        database = database.resolve()
        return cls(_sqlite_uri(database), database)

    @property
    def is_server(self) -> bool:
        return self.uri.startswith(("http://", "https://"))

    def __str__(self) -> str:
        return str(self.database or re.sub(r"//[^/]*@", "//", self.uri))

    def open(self, experiment: str) -> tuple["MlflowClient", str]:
        """A client and the experiment's id. Both the store and the experiment are made if new."""
        if self.database is None:
            client = _client(self.uri)
            return client, _experiment(client, experiment, None)
        # Two processes that create the schema at once both crash.
        with writing(self.database), FileLock(f"{self.database}.lock", timeout=120):
            if not self.database.exists():
                _create(self.database)
            with closing(sqlite3.connect(self.database, timeout=_LOCKED_SECONDS)) as probe:
                probe.execute("BEGIN IMMEDIATE")
            client = _client(self.uri)
            artifacts = (self.database.parent / "mlartifacts").as_uri()
            return client, _experiment(client, experiment, artifacts)


def _sqlite_uri(database: Path) -> str:
    # Unquoted, a path with ? or %20 opens another file.
    return f"sqlite:///{quote(os.fsencode(database.as_posix()), safe='/:')}"


def _client(uri: str) -> "MlflowClient":
    os.environ.update(OFFLINE)
    for name, value in _IMPATIENT.items():
        os.environ.setdefault(name, value)
    os.environ.setdefault("MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT", "true")
    # MLflow's own set-up of logging would close the handlers of every other logger.
    os.environ.setdefault("MLFLOW_CONFIGURE_LOGGING", "false")
    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    from mlflow import MlflowClient
    from mlflow.store.db import utils

    utils.MAX_RETRY_COUNT = 3
    return MlflowClient(uri)


def _create(database: Path) -> None:
    """Build the schema elsewhere, so that an interruption cannot leave half of one."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        draft = Path(scratch, "mlflow.db")
        _client(_sqlite_uri(draft))
        write_file(database, draft.read_bytes())


def _experiment(client: "MlflowClient", name: str, artifacts: str | None) -> str:
    from mlflow.exceptions import MlflowException

    if (found := client.get_experiment_by_name(name)) is None:
        try:
            return client.create_experiment(
                name, artifacts, {"mlflow.experimentKind": "custom_model_development"}
            )
        except MlflowException:
            # Another sweep may have been quicker.
            if (found := client.get_experiment_by_name(name)) is None:
                raise
    if found.lifecycle_stage == "deleted":
        raise RpsError(
            f"the experiment {name!r} is deleted; restore it with 'mlflow experiments restore "
            f"-x {found.experiment_id}', or add '--experiment NAME' to the command below"
        )
    return str(found.experiment_id)
