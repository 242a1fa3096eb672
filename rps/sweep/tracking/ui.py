"""MLflow's UI on the right store, reachable from this machine only."""

import os
import socket
import subprocess
import sys
import warnings

from rps.model.errors import RpsError, RpsWarning, cause_of
from rps.sweep.tracking.mlflow_store import OFFLINE, Store
from rps.sweep.tracking.saved_views import latest_series, save_views

_HOST = "127.0.0.1"


def serve(store: Store, port: int, reset_views: bool) -> int:
    if store.is_server:
        print(f"MLFLOW_TRACKING_URI names a server. Its UI is at {store}")
        print(_addresses(store, str(store).rstrip("/"), reset_views))
        return 0
    if store.database and not store.database.exists():
        raise RpsError(f"{store}: no such store; run this in the folder where sweeps were launched")
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise RpsError(f"--port {port}: cannot be used ({error}); choose another") from error
    addresses = _addresses(store, f"http://{_HOST}:{port}", reset_views)
    print(f"MLflow on {store}. Ctrl-C stops it. In a few seconds, open:\n{addresses}", flush=True)
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--host", _HOST, "--port", str(port), "--workers", "1"]
    command += ["--uvicorn-opts", "--log-level warning"]
    environment = {**os.environ, **OFFLINE, "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    with subprocess.Popen(command, env=environment) as server:
        try:
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            server.wait()
            return 0


def _addresses(store: Store, site: str, reset: bool) -> str:
    """Those of the latest sweep's views. MLflow's start page is for language models, and empty."""
    views = {}
    try:
        with store.open() as client:
            experiments = [found.experiment_id for found in client.search_experiments()]
            if latest := latest_series(client, experiments):
                views = save_views(client, latest.info.experiment_id, reset)
    except Exception as error:
        message = f"{store}: the saved views are not up to date: {cause_of(error)[:300]}"
        warnings.warn(message, RpsWarning, stacklevel=1)
    views = views or {"Experiments": "experiments?workflowType=machine_learning"}
    return "\n".join(f"  {name:<12} {site}/#/{address}" for name, address in views.items())
