"""One sweep from its command line to its files."""

import os
import platform
import shlex
import sys
import threading
import uuid
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from rps.io.atomic import check_writable
from rps.model.errors import RpsWarning
from rps.model.sweep import Sweep
from rps.report.common.progress import progress_line
from rps.solvers.user_code.loading import importing_from
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.job_planning import plan_jobs
from rps.sweep.running.launch import Batch, launch
from rps.sweep.store.folder import DamagedFileError, Folder, Manifest
from rps.sweep.store.jobs import Job
from rps.sweep.store.publish import publish
from rps.sweep.store.series import read_folders
from rps.sweep.tracking.background_logger import BackgroundLogger, logging_to_mlflow
from rps.sweep.tracking.mlflow_store import DATABASE, Store

_PACKAGES = "rps-scheduler pygad numpy numba highspy scipy pandas hydra-core mlflow"


class Outcome(NamedTuple):
    folder: Path
    sweep: Sweep
    failures: list[str]
    resume: str
    """The command that does what is missing."""
    store: Store | None
    """Where the runs were logged, if they were."""


def carry_out(argv: Sequence[str]) -> Outcome | None:
    """None if the command line only asked a question, such as --help."""
    with Composer(argv) as composer:
        if composer.answer_query():
            return None
        path, config, composed = composer.compose()
        with importing_from(composer.code_folders):
            jobs, projects = plan_jobs(composed)
        folder, options = Folder(path), jobs[0].config
        words = ["python", "-m", "rps.run"]
        words += [w for w in argv if not w.startswith(("hydra.sweep.dir=", "hydra.run.dir="))]
        resume = shlex.join([*words, f"hydra.sweep.dir={path}"])
        try:
            with locked(folder):
                manifest = _write_manifest(folder, shlex.join(words), jobs)
                for key, document in projects.items():
                    folder.write_project(key, document)
                pending = _pending(folder, jobs)
                with _watched(folder, manifest, pending) as logger:
                    causes = launch(folder, pending, composer, config) if pending else {}
                    sweep = read_folders([folder])
                    failures = _failures(folder, pending, causes)
                    failures += publish(sweep, path, report=options["report"])
        except KeyboardInterrupt:
            raise KeyboardInterrupt(f"Finished runs are kept. Resume with:\n  {resume}") from None
    store = logger.store if logger and not logger.failed else None
    return Outcome(path, sweep, failures, resume, store)


@contextmanager
def locked(folder: Folder) -> Iterator[None]:
    """One command at a time works on a folder. The lock never outlives its process."""
    check_writable(folder.path)
    lock = FileLock(folder.path / ".lock")
    try:
        lock.acquire(timeout=1)
    except Timeout:
        print(f"Waiting for another command on {folder.path} to end.", file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _write_manifest(folder: Folder, command: str, jobs: list[Job]) -> Manifest:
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
    store = os.path.relpath(DATABASE.resolve(), folder.path.resolve())
    manifest = Manifest(sweep_id, command, store, versions, jobs)
    folder.write_manifest(manifest)
    return manifest


def _pending(folder: Folder, jobs: list[Job]) -> list[Batch]:
    """The orders without a sound result, each given to the first job that needs it."""
    for leftover in folder.path.glob("**/.*.partial"):
        leftover.unlink(missing_ok=True)
    seen: set[str] = set()
    batches = [Batch(job, []) for job in jobs]
    for job, missing in batches:
        for order in job.orders():
            if order.key in seen:
                continue
            seen.add(order.key)
            try:
                if folder.has(order):
                    folder.read_run(order)
                    continue
            except DamagedFileError as error:
                warnings.warn(f"{error}; it is redone", RpsWarning, stacklevel=1)
                folder.run_path(order).unlink()
            missing.append(order)
    batches = [batch for batch in batches if batch.orders]
    done = len(seen) - sum(len(batch.orders) for batch in batches)
    already = f", {done:,} already done" if done else ""
    print(f"{len(seen):,} runs and proofs{already}, in {folder.path}", file=sys.stderr)
    return batches


@contextmanager
def _watched(
    folder: Folder, manifest: Manifest, pending: list[Batch]
) -> Iterator[BackgroundLogger | None]:
    """Show progress and log to MLflow while the block runs, then wait for the logging to end."""
    wanted = {folder.run_path(order).name for batch in pending for order in batch.orders}
    ended = threading.Event()

    def show_progress() -> None:
        with progress_line() as show:
            while not ended.wait(0.25 + len(wanted) / 10_000):
                done = len(wanted.intersection(p.name for p in (folder.path / "runs").iterdir()))
                text = f"{done:,} of {len(wanted):,} runs"
                if logger and logger.progress:
                    text += f"; {logger.progress}"
                show(done / max(1, len(wanted)), text)

    (folder.path / "runs").mkdir(exist_ok=True)
    display = threading.Thread(target=show_progress, daemon=True)
    try:
        with logging_to_mlflow(folder, manifest) as logger:
            display.start()
            yield logger
    finally:
        ended.set()
        if display.ident:
            display.join()


def _failures(folder: Folder, pending: list[Batch], causes: dict[str, str]) -> list[str]:
    """A line for each job and cause."""
    lines = []
    for job, orders in pending:
        failed = defaultdict(list)
        for order in orders:
            if not folder.has(order):
                cause = causes.get(order.key, "its result file is missing")
                failed[cause.replace(order.key, "*")].append(order)
        for cause, alike in failed.items():
            more = f" and {len(alike) - 1:,} more" if len(alike) > 1 else ""
            lines.append(f"{job} ({alike[0]}{more}): {cause}")
    return lines
