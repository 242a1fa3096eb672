"""Logging a stored sweep, as `rps sync` does."""

import os
from pathlib import Path

from rps.model.errors import RpsError, cause_of
from rps.report.common.progress import Show
from rps.sweep.store.folder import Folder, Manifest
from rps.sweep.store.published_files import published_files
from rps.sweep.tracking.background_logger import deleted_note, experiment_of
from rps.sweep.tracking.mlflow_store import DATABASE, Store
from rps.sweep.tracking.tracker import Tracker


def sync_folder(folder: Folder, experiment: str | None, show: Show) -> str:
    """Log what MLflow lacks, and say what was done. The caller holds the folder's lock."""
    manifest = folder.read_manifest()
    store = _store(folder, manifest)
    try:
        with store.open() as client:
            tracker = Tracker(folder, store, client, experiment or _experiment(manifest))
            for original in tracker.ledger.originals:
                if _content(original) == _content(folder):
                    tracker.save_views()
                    return f"logged 0 new runs to {store}, as it is a copy of {original.path}"
            with tracker.recording():
                series = manifest.series()
                for done, (job, method) in enumerate(series):
                    show(done / len(series), f"{done:,} of {len(series):,} series")
                    tracker.log_series(job, method)
                tracker.log_files(published_files(folder.path))
    except Exception as error:
        raise RpsError(f"{folder.path}: cannot log to {store}: {cause_of(error)}") from error
    deleted = f"; {deleted_note(len(tracker.deleted))}" if tracker.deleted else ""
    return f"logged {tracker.added:,} new runs to {store}{deleted}"


def _store(folder: Folder, manifest: Manifest) -> Store:
    """The current folder's, but none is begun among the files of a launch folder's sweeps."""
    own = Path(os.path.normpath(folder.path.resolve() / manifest.store))
    here = Path.cwd().resolve()
    among = here.is_relative_to(folder.path.resolve()) or here == own.parent
    return Store.find(own if among and own.exists() and not DATABASE.exists() else DATABASE)


def _experiment(manifest: Manifest) -> str:
    """As at a launch, the sweep's command line outranks the environment."""
    named = os.environ.get("MLFLOW_EXPERIMENT_NAME", "").strip()
    return (
        named
        if named and "tracking.experiment=" not in manifest.command
        else experiment_of(manifest)
    )


def _content(folder: Folder) -> object:
    return folder.read_manifest().jobs, {path.name for path in folder.path.glob("runs/*.json")}
