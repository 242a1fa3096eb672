"""The task that Hydra's launcher runs. Results go back through files, as on a cluster they must."""

import json
import os
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from rps.io.atomic import write_file
from rps.model.errors import RpsError, cause_of
from rps.model.method import SOURCE, TARGET
from rps.model.project import Project
from rps.model.result import Result
from rps.model.sweep import Run
from rps.solvers.entry import Request
from rps.solvers.function_entry import FunctionEntry
from rps.solvers.registry import REGISTRY
from rps.solvers.user_code.loading import current_source, importing_from
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import Order


@dataclass(frozen=True)
class Worker:
    """Takes the batch of orders that has its Hydra job's number."""

    folder: Folder
    queue: Path
    parent: int | None
    """The process that a local worker must not outlive."""
    code_folders: tuple[Path, ...]

    def enqueue(self, number: int, orders: Sequence[Order]) -> None:
        write_file(self._batch(number), json.dumps([asdict(order) for order in orders]))

    def was_running(self, number: int) -> bool:
        return self._batch(number).with_suffix(".running").exists()

    def __call__(self, _config: DictConfig) -> dict[str, str]:
        """The cause of each order that failed, by key."""
        if self.parent not in (None, os.getpid()):
            _follow(self.parent)
        batch = self._batch(HydraConfig.get().job.num)
        running = batch.with_suffix(".running")
        running.touch()
        with importing_from(self.code_folders):
            failures = dict(self._run([Order(**order) for order in json.loads(batch.read_bytes())]))
        running.unlink()
        return failures

    def _batch(self, number: int) -> Path:
        return self.queue / f"{number}.json"

    def _run(self, orders: list[Order]) -> Iterator[tuple[str, str]]:
        read_project = cache(self.folder.read_project)
        for order in orders:
            try:
                if not self.folder.has(order):
                    self.folder.write_run(order, _solve(read_project(order.project), order))
            except Exception as error:
                yield order.key, cause_of(error)


def _solve(project: Project, order: Order) -> Run | None:
    settings = dict(order.settings)
    target, source = settings.pop(TARGET, None), settings.pop(SOURCE, "")
    targets = [target] if target else REGISTRY[order.method].targets(settings)
    if source and current_source(targets) != source:
        raise RpsError(f"the source of {', '.join(targets)} has changed since the sweep began")
    entry = FunctionEntry.of(order.method, target) if target else REGISTRY[order.method]
    began = time.time()
    if order.seed is None:
        best = entry.own_optimum(project)
        seconds = time.time() - began
        return Run.of(Result(best, order.method, seconds=seconds), began) if best else None
    return Run.of(entry.run(Request(project, order.seed, settings)), began)


@cache
def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even by kill -9."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        os.nice(5)  # logging to MLflow cannot be shared out, so it should not wait for a core
        threading.Thread(target=watch, daemon=True).start()
