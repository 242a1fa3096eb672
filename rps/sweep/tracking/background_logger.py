"""Logging to MLflow beside the runs. Only this process logs, so workers share no database."""

import shlex
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path

from rps.model.errors import RpsWarning, cause_of
from rps.sweep.store.folder import Folder, Manifest
from rps.sweep.store.jobs import Job
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.tracker import Tracker

_POLL_SECONDS = 0.3


class Follower(threading.Thread):
    """Logs each series as it is completed. A failure of MLflow is told once, and ends only this."""

    def __init__(self, folder: Folder, manifest: Manifest, store: Store, experiment: str) -> None:
        super().__init__(daemon=True)
        self.folder, self.manifest, self.store, self.experiment = (
            folder,
            manifest,
            store,
            experiment,
        )
        self.series = manifest.series()
        self.logged = 0
        self.failed = False
        self._files: Sequence[Path] = ()
        self._ending, self._abandoned = threading.Event(), threading.Event()

    def finish(self, files: Sequence[Path]) -> None:
        """No more results will come: log what there is, then these files."""
        self._files = files
        self._ending.set()

    def abandon(self) -> None:
        """Stop after the run in hand, so that none is left running."""
        self._abandoned.set()
        self._ending.set()
        self.join(3)

    def run(self) -> None:
        try:
            self._follow(Tracker(self.folder, self.manifest, self.store, self.experiment))
        except Exception as error:
            self.failed = True
            command = shlex.join(["rps", "sync", str(self.folder.path)])
            message = (
                f"MLflow at {self.store} cannot be used: {cause_of(error)[:300]}\n"
                f"The results are kept. Log them later with: {command}"
            )
            warnings.warn(message, RpsWarning, stacklevel=1)

    def _follow(self, tracker: Tracker) -> None:
        waiting = self.series
        while waiting and not self._abandoned.is_set():
            ending, later = self._ending.is_set(), []
            for job, method in waiting:
                if self._abandoned.is_set():
                    return
                if ending or self._complete(job, method):
                    tracker.log_series(job, method, self._abandoned.is_set)
                    self.logged += 1
                else:
                    later.append((job, method))
            waiting = later
            self._ending.wait(_POLL_SECONDS * (1 + len(waiting) / 100))
        self._ending.wait()
        if self._files and not self._abandoned.is_set():
            tracker.log_files(self._files)

    def _complete(self, job: Job, method: str) -> bool:
        has = self.folder.has
        return all(map(has, job.proofs(method))) and all(map(has, job.runs(method)))
