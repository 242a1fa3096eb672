"""One command's work on a sweep's folder, which may come in several rounds of jobs."""

import os
import platform
import threading
import uuid
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from subprocess import Popen
from typing import NamedTuple

from rps.model.errors import RpsWarning
from rps.report.common.progress import progress_line
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.job_planning import Work
from rps.sweep.running.launch import Launcher
from rps.sweep.running.worker import Batch
from rps.sweep.store.folder import DamagedFileError, Folder, Manifest
from rps.sweep.store.jobs import Job, Order
from rps.sweep.tracking.background_logger import BackgroundLogger, logging_to_mlflow
from rps.sweep.tracking.mlflow_store import DATABASE

_PACKAGES = "rps-scheduler pygad numpy numba highspy scipy pandas hydra-core mlflow optuna"


class _Pending(NamedTuple):
    job: Job
    batch: Batch


class Session:
    """Records jobs in the folder, and runs what they lack. The caller holds the folder's lock."""

    def __init__(self, composer: Composer, launcher: Launcher, first: Work) -> None:
        self.folder = Folder(composer.folder)
        self.stage = ""
        """What the line of progress begins with."""
        self.failures: list[str] = []
        """A line for each job and cause."""
        self.planned = self.reused = 0
        """How many runs and proofs the jobs need, and how many of them the folder had."""
        self._composer, self._launcher = composer, launcher
        self._seen: set[str] = set()
        self._projects: set[str] = set()
        self._pending: list[_Pending] = []
        self._wanted: frozenset[str] = frozenset()
        for leftover in self.folder.path.glob("**/.*.partial"):
            leftover.unlink(missing_ok=True)
        self.manifest = _new_manifest(self.folder, composer.command.repeated())
        self.add(first)

    def add(self, work: Work) -> None:
        """Record more jobs. Each order without a sound result goes to the first that needs it."""
        self.manifest = replace(self.manifest, jobs=self.manifest.jobs + work.jobs)
        self.folder.write_manifest(self.manifest)
        for key in work.projects.keys() - self._projects:
            self.folder.write_project(key, work.projects[key])
            self._projects.add(key)
        self._composer.numbers.save()
        for job, recipe in zip(work.jobs, work.recipes, strict=True):
            if missing := [order for order in job.orders() if self._is_wanted(order)]:
                self._pending.append(_Pending(job, Batch(recipe, missing)))
        orders = (order for _, batch in self._pending for order in batch.orders)
        self._wanted = frozenset(self.folder.run_path(order).name for order in orders)

    def run(self) -> None:
        """Run what the recorded jobs lack."""
        pending, self._pending = self._pending, []
        if pending:
            split = pending[0].job.config["split"]
            causes = self._launcher.launch([batch for _, batch in pending], split)
            for job, batch in pending:
                self.failures += self._failures(job, batch.orders, causes)

    @contextmanager
    def watched(self, follower: Popen[bytes] | None) -> Iterator[BackgroundLogger | None]:
        """Show progress and log to MLflow while the block runs, then wait for the logging."""
        runs, ended = self.folder.path / "runs", threading.Event()

        def show_progress() -> None:
            with progress_line() as show:
                while not ended.wait(0.25 + len(self._wanted) / 10_000):
                    wanted = self._wanted
                    done = len(wanted.intersection(path.name for path in runs.iterdir()))
                    parts = [self.stage, f"{done:,} of {len(wanted):,} runs"]
                    parts.append(logger.progress if logger else "")
                    show(done / max(1, len(wanted)), "; ".join(filter(None, parts)))

        runs.mkdir(exist_ok=True)
        display = threading.Thread(target=show_progress, daemon=True)
        try:
            with logging_to_mlflow(self.folder, self.manifest, follower) as logger:
                display.start()
                yield logger
        finally:
            ended.set()
            if display.ident:
                display.join()

    def _is_wanted(self, order: Order) -> bool:
        if order.key in self._seen:
            return False
        self._seen.add(order.key)
        self.planned += 1
        try:
            if self.folder.has(order):
                self.folder.read_run(order)
                self.reused += 1
                return False
        except DamagedFileError as error:
            warnings.warn(f"{error}; it is redone", RpsWarning, stacklevel=1)
            self.folder.run_path(order).unlink()
        return True

    def _failures(self, job: Job, orders: list[Order], causes: dict[str, str]) -> Iterator[str]:
        failed = defaultdict(list)
        for order in orders:
            if not self.folder.has(order):
                cause = causes.get(order.key, "its result file is missing")
                failed[cause.replace(order.key, "*")].append(order)
        for cause, alike in failed.items():
            more = f" and {len(alike) - 1:,} more" if len(alike) > 1 else ""
            yield f"{job} ({alike[0]}{more}): {cause}"


def _new_manifest(folder: Folder, command: str) -> Manifest:
    # Kept apart from the manifest too, so that damage to one cannot log every run twice.
    names = sorted(path.suffix[1:] for path in folder.path.glob(".id.*"))
    sweep_id = names[0] if names else uuid.uuid4().hex
    if folder.manifest_path.exists():
        try:
            sweep_id = folder.read_manifest().id
        except DamagedFileError as error:
            warnings.warn(f"{error}; it is written anew", RpsWarning, stacklevel=1)
    (folder.path / f".id.{sweep_id}").touch()
    versions = {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES.split()}
    try:
        store = os.path.relpath(DATABASE.resolve(), folder.path.resolve())
    except ValueError:  # on Windows, no relative path leads to another drive
        store = str(DATABASE.resolve())
    return Manifest(sweep_id, command, store, versions, [])
