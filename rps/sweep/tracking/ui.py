"""MLflow's UI on the right store, reachable from this machine only."""

import os
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

from rps.model.errors import RpsError
from rps.sweep.tracking.mlflow_store import OFFLINE, Store

_HOST = "127.0.0.1"


def serve(store: Store, port: int) -> int:
    if store.is_server:
        print(f"MLFLOW_TRACKING_URI names a server. Its UI is at {store}")
        return 0
    if store.database and not store.database.exists():
        raise RpsError(f"{store}: no such store; run this in the folder where sweeps were launched")
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise RpsError(f"--port {port}: cannot be used ({error}); choose another") from error
    print(f"MLflow on {store}. Ctrl-C stops it. In a few seconds, open:")
    print(f"  http://{_HOST}:{port}/#/{_latest_experiment(store)}?workflowType=machine_learning")
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--host", _HOST, "--port", str(port), "--workers", "1"]
    command += ["--uvicorn-opts", "--log-level warning"]
    environment = {**os.environ, **OFFLINE, "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    sys.stdout.flush()
    with subprocess.Popen(command, env=environment) as server:
        try:
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            server.wait()
            return 0


def _latest_experiment(store: Store) -> str:
    """The page of its runs. MLflow would open on a view for language models, which is empty."""
    if store.database:
        query = "select experiment_id from runs where deleted_time is null order by rowid desc"
        with suppress(sqlite3.Error), closing(sqlite3.connect(store.database)) as database:
            if latest := database.execute(query).fetchone():
                return f"experiments/{latest[0]}/runs"
    return "experiments"
