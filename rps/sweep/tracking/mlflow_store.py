"""Finding and opening the MLflow store.

Opening it changes the environment and the loggers, so only processes of rps's own may do it.
"""

import logging
import os
import re
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from filelock import FileLock

from rps.io.atomic import write_file, writing
from rps.model.errors import RpsError
from rps.sweep.tracking.artifacts import BESIDE_STORE, artifact_root, relocate_artifacts

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Experiment

DATABASE = Path("outputs", "mlflow.db")
OFFLINE = {"MLFLOW_DISABLE_TELEMETRY": "true", "MLFLOW_MODEL_CATALOG_URI": ""}

_DEFAULTS = {
    # MLflow would retry an absent server for minutes.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "10",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    # MLflow's own set-up of logging would close the handlers of every other logger.
    "MLFLOW_CONFIGURE_LOGGING": "false",
}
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
        return str(self.database or without_password(self.uri))

    @contextmanager
    def open(self) -> Iterator["MlflowClient"]:
        """A client. A file is made if it is new, and mended if it was moved."""
        if self.database is None:
            if self.uri.startswith(("postgresql", "mysql", "mssql")):
                from sqlalchemy import NullPool, create_engine

                # MLflow would retry an absent database for minutes too.
                create_engine(self.uri, poolclass=NullPool).connect().close()
            yield _client(self.uri)
            return
        if "?" in self.uri:
            raise RpsError("a store with ? in its path needs SQLAlchemy 2.1 or later")
        with ExitStack() as stack:
            # Two processes that create the schema at once both crash.
            with writing(self.database), FileLock(f"{self.database}.lock", timeout=120):
                if not self.database.exists():
                    _create(self.database)
                with closing(sqlite3.connect(self.database, timeout=_LOCKED_SECONDS)) as database:
                    database.execute("BEGIN IMMEDIATE")
                    relocate_artifacts(database, self.database)
                    database.commit()
                stack.enter_context(_write_ahead(self.database))
                client = _client(self.uri)
            yield client

    def experiment(self, client: "MlflowClient", name: str) -> "Experiment":
        """The experiment of this name, which is made if it is new."""
        from mlflow.exceptions import MlflowException

        if (found := client.get_experiment_by_name(name)) is None:
            artifacts = artifact_root(self.database).as_uri() if self.database else None
            tags = {"mlflow.experimentKind": "custom_model_development"}
            tags |= {BESIDE_STORE: "true"} if artifacts else {}
            try:
                return client.get_experiment(client.create_experiment(name, artifacts, tags))
            except MlflowException:
                # Another sweep may have been quicker.
                if (found := client.get_experiment_by_name(name)) is None:
                    raise
        if found.lifecycle_stage == "deleted":
            raise RpsError(
                f"the experiment {name!r} is deleted; restore it with 'mlflow experiments restore "
                f"-x {found.experiment_id}', or log to another with 'rps sync --experiment NAME'"
            )
        return found


def without_password(uri: str) -> str:
    return re.sub(r"//[^/]*@", "//", uri)


def _sqlite_uri(database: Path) -> str:
    # SQLAlchemy unquotes a path from 2.1 on. In the wrong form, one with %20 opens another file.
    path = database.as_posix()
    quotes = not version("sqlalchemy").startswith("2.0.")
    return f"sqlite:///{quote(os.fsencode(path), safe='/:') if quotes else path}"


def load_mlflow() -> type["MlflowClient"]:
    """Import MLflow, quiet and without telemetry."""
    os.environ.update(_DEFAULTS | dict(os.environ) | OFFLINE)
    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    from mlflow import MlflowClient

    return MlflowClient


def _client(uri: str) -> "MlflowClient":
    return load_mlflow()(uri)


def _create(database: Path) -> None:
    """Build the schema elsewhere, so that an interruption cannot leave half of one."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        draft = Path(scratch, "mlflow.db")
        with _write_ahead(draft):
            # MLflow's own experiment, "Default", would keep its artifacts in the working folder.
            _client(_sqlite_uri(draft)).set_experiment_tag("0", BESIDE_STORE, "true")
        write_file(database, draft.read_bytes())


@contextmanager
def _write_ahead(database: Path) -> Iterator[None]:
    """Have MLflow's connections use SQLite's write-ahead log, and leave a single file again.

    MLflow commits four times for a run, and with the usual journal each commit waits for the disk.
    With this one, a power cut can lose the last runs, but cannot damage the file.
    """
    from sqlalchemy import Pool, event

    opened = []

    def on_connect(connection: sqlite3.Connection, pooled: Any) -> None:
        opened.append(pooled)
        with suppress(sqlite3.OperationalError):  # it is only slower without
            if connection.execute("PRAGMA journal_mode = WAL").fetchone()[0] == "wal":
                connection.execute("PRAGMA synchronous = NORMAL")

    event.listen(Pool, "connect", on_connect)
    try:
        yield
    finally:
        event.remove(Pool, "connect", on_connect)
        for pooled in opened:
            pooled.close()
        # This fails while another program has the file open, and the next to log will do it.
        with suppress(sqlite3.Error), closing(sqlite3.connect(database, timeout=0)) as last:
            last.execute("PRAGMA journal_mode = DELETE")
