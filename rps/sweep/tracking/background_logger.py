"""Logging to MLflow beside a sweep's runs, in one process of its own.

So workers share no database, logging never waits for the interpreter's lock, and MLflow is neither
imported nor set up in a program that calls `rps.run_sweep`.
"""

import json
import os
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from rps.io.shell import shell_line
from rps.model.errors import RpsWarning
from rps.sweep.store.folder import Folder, Manifest
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.provenance import record_launch

DEFAULT_EXPERIMENT = "rps"

_STOP_SECONDS = 3
# The collector is off while the process loads its modules, none of which is garbage.
_PROGRAM = "import gc; gc.disable(); from rps.sweep.tracking.follower import main; main()"


@contextmanager
def follower_process() -> Iterator[subprocess.Popen[bytes]]:
    """A process that loads MLflow and waits for a folder. It writes nothing until it has one."""
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


class BackgroundLogger:
    """Talks with follower.py. A failure is told once, and ends only the logging."""

    def __init__(self, folder: Folder, experiment: str, process: subprocess.Popen[bytes]) -> None:
        self.store = Store.find()
        self.failed = False
        self.progress = ""
        self._folder, self._experiment, self._stopped = folder, experiment, False
        self._process = process
        # A callback or `hydra.job.env_set` may have named the store since the process began.
        self._say(f"{json.dumps([str(folder.path.absolute()), dict(os.environ)])}\n".encode())
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def hurry(self) -> None:
        """The workers have ended, so there are cores to spare: hold no series back."""
        self._say(b"hurry\n")

    def finish(self) -> None:
        """No more results will come: wait until they and the sweep's files are logged."""
        self._say(b"finish\n")
        self._listener.join()

    def stop(self) -> None:
        """End after the run in hand, so that none is left running."""
        self._stopped = True
        self._say(b"stop\n")
        with suppress(subprocess.TimeoutExpired):
            try:
                self._process.wait(_STOP_SECONDS)
            finally:
                self._process.kill()
                self._listener.join()

    def _say(self, word: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has ended, and the listener tells why
            self._process.stdin.write(word)

    def _listen(self) -> None:
        assert self._process.stdout
        cause = None
        for line in self._process.stdout:
            news = json.loads(line)
            self.progress, cause = news.get("progress", ""), news.get("failure")
            if deleted := news.get("deleted"):
                warnings.warn(deleted_note(deleted), RpsWarning, stacklevel=1)
        if (code := self._process.wait()) and not self._stopped:
            self.failed = True
            command = ["rps", "sync", str(self._folder.path)]
            command += ["--experiment", self._experiment] * (self._experiment != DEFAULT_EXPERIMENT)
            cause = cause or f"the process that logs ended with code {code}"
            message = (
                f"MLflow at {self.store} cannot be used: {cause[:300]}\n"
                f"The results are kept. Log them later with: {shell_line(command)}"
            )
            warnings.warn(message, RpsWarning, stacklevel=1)


@contextmanager
def logging_to_mlflow(
    folder: Folder, manifest: Manifest, started: subprocess.Popen[bytes] | None = None
) -> Iterator[BackgroundLogger | None]:
    """Log each series that the block completes, then the published files, unless tracking is off.

    The block may write the manifest again with more jobs, and they are logged too.
    """
    record_launch(folder)
    if not manifest.jobs[0].config["tracking"]["enabled"]:
        yield None
        return
    with nullcontext(started) if started else follower_process() as process:
        logger = BackgroundLogger(folder, experiment_of(manifest), process)
        try:
            yield logger
            logger.finish()
        finally:
            logger.stop()


def experiment_of(manifest: Manifest) -> str:
    # To MLflow, an empty MLFLOW_EXPERIMENT_NAME is one that is not set.
    name: str = manifest.jobs[0].config["tracking"]["experiment"]
    return name if name.strip() else DEFAULT_EXPERIMENT


def deleted_note(count: int) -> str:
    runs = "1 run that was" if count == 1 else f"{count:,} runs that were"
    return f"left out {runs} deleted in MLflow"
