"""Keeping a SQLite store's artifacts beside it, wherever it is moved or copied.

MLflow records absolute paths and has no call that changes them, so this alone writes to its tables.
"""

import shutil
import sqlite3
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

BESIDE_STORE = "mlflow.rps.artifacts_beside_store"
"""Marks an experiment whose artifacts follow the store. The UI hides tags that begin so."""


def artifact_root(database: Path) -> Path:
    return database.parent / "mlartifacts"


def relocate_artifacts(connection: sqlite3.Connection, database: Path) -> None:
    """Point the experiments that rps made, and their runs, to the folder beside `database`."""
    root = artifact_root(database)
    elsewhere = connection.execute(
        "SELECT experiment_id, artifact_location, experiment_id IN"
        " (SELECT experiment_id FROM experiment_tags WHERE key = ?)"
        " FROM experiments WHERE artifact_location != ?",
        (BESIDE_STORE, root.as_uri()),
    )
    for experiment, location, marked in elsewhere.fetchall():
        query = "SELECT run_uuid FROM runs WHERE experiment_id = ? AND instr(artifact_uri, ?) = 1"
        runs = [run for (run,) in connection.execute(query, (experiment, location))]
        # Earlier releases left no mark. Their artifacts are known by having come along.
        alike = location.startswith("file:") and location.endswith(f"/{root.name}")
        if not (marked or (alike and any((root / run).is_dir() for run in runs))):
            continue
        former = Path(url2pathname(urlsplit(location).path))
        for run in runs:
            # Copied and not moved, as the former place may belong to a store that is still in use.
            if (former / run).is_dir() and not (root / run).is_dir():
                partial = root / f".{run}"
                shutil.copytree(former / run, partial, dirs_exist_ok=True)
                partial.rename(root / run)
        connection.executemany(
            "UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?",
            [(f"{root.as_uri()}/{run}/artifacts", run) for run in runs],
        )
        connection.execute(
            "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
            (root.as_uri(), experiment),
        )
