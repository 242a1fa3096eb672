"""MLflow's UI on the right store, reachable from this machine only."""

import os
import socket
import subprocess
import sys
import threading
import time
import warnings
import webbrowser
from contextlib import closing
from http.client import HTTPConnection, HTTPException

from rps.model.errors import RpsError, RpsWarning, cause_of
from rps.sweep.tracking.mlflow_store import OFFLINE, Store
from rps.sweep.tracking.saved_views import latest_series, save_views

_HOST = "127.0.0.1"


def serve(store: Store, port: int, reset_views: bool, browse: bool = False) -> int:
    """Serve until Ctrl-C. With `browse`, a browser opens on the first view once it can."""
    if store.is_server:
        print(f"MLFLOW_TRACKING_URI names a server. Its UI is at {store}")
        addresses = _addresses(store, str(store).rstrip("/"), reset_views)
        print(_listed(addresses))
        if browse:
            webbrowser.open(next(iter(addresses.values())))
        return 0
    if store.database and not store.database.exists():
        raise RpsError(f"{store}: no such store; run this in the folder where sweeps were launched")
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise RpsError(f"--port {port}: cannot be used ({error}); choose another") from error
    addresses = _addresses(store, f"http://{_HOST}:{port}", reset_views)
    print(f"MLflow on {store}. Ctrl-C stops it. In a few seconds, open:")
    print(_listed(addresses), flush=True)
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--registry-store-uri", store.uri]
    command += ["--host", _HOST, "--port", str(port), "--workers", "1"]
    command += ["--uvicorn-opts", "--log-level warning"]
    environment = {**os.environ, **OFFLINE, "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    with subprocess.Popen(command, env=environment) as server:
        if browse:
            first = next(iter(addresses.values()))
            threading.Thread(target=_browse, args=(server, port, first), daemon=True).start()
        try:
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            server.wait()
            return 0


def has_browser() -> bool:
    """Whether someone is there to see one. Without a desktop, it would take over the terminal."""
    desktop = sys.platform in ("win32", "darwin") and "SSH_CONNECTION" not in os.environ
    desktop = desktop or any(map(os.environ.get, ["DISPLAY", "WAYLAND_DISPLAY"]))
    return bool(os.environ.get("BROWSER")) or (desktop and sys.stdout.isatty())


def _browse(server: "subprocess.Popen[bytes]", port: int, address: str) -> None:
    while server.poll() is None:
        try:
            with closing(HTTPConnection(_HOST, port, timeout=5)) as connection:
                connection.request("GET", "/health")
                connection.getresponse()
        except (OSError, HTTPException):
            time.sleep(0.3)
        else:
            webbrowser.open(address)
            return


def _listed(addresses: dict[str, str]) -> str:
    return "\n".join(f"  {name:<12} {address}" for name, address in addresses.items())


def _addresses(store: Store, site: str, reset: bool) -> dict[str, str]:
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
    return {name: f"{site}/#/{address}" for name, address in views.items()}
