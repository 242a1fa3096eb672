"""The task that Hydra's launcher runs. Results go back through files, as on a cluster they must."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cloudpickle
import yaml
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from rps.api.simulation import risk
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
from rps.sweep.configuration.recipe import Recipe, output_folder
from rps.sweep.running.callbacks import Callbacks
from rps.sweep.running.hydra_job import run_as_job
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import SIMULATION, Order


class Batch(NamedTuple):
    """The orders of a job, or a share of them."""

    recipe: Recipe
    orders: list[Order]
    leads: bool = True
    """Whether it stands for its job: writes its `.hydra` files, and tells the callbacks."""


@dataclass(frozen=True)
class Worker:
    """Takes the batch that has the number which the launcher gave it."""

    folder: Folder
    queue: Path
    parent: int | None
    """The process that a local worker must not outlive."""
    code_folders: tuple[Path, ...]
    callbacks: Callbacks

    def enqueue(self, batches: Mapping[int, Batch]) -> None:
        shared: dict[int, bytes] = {}
        for number, batch in batches.items():
            if (key := id(batch.recipe.shared)) not in shared:
                # Hydra reloads its plug-ins, after which pickle cannot find their classes.
                shared[key] = cloudpickle.dumps(batch.recipe.shared)
            write_file(
                self._batch(number), pickle.dumps((shared[key], batch.recipe[1:], batch[1:]))
            )

    def was_running(self, number: int) -> bool:
        return self._batch(number).with_suffix(".running").exists()

    def __call__(self, _config: DictConfig) -> dict[str, str]:
        """The cause of each order that failed, by key."""
        if self.parent not in (None, os.getpid()):
            _follow(self.parent)
        path = self._batch(HydraConfig.get().job.num)
        running = path.with_suffix(".running")
        running.touch()
        shared, recipe, batch = pickle.loads(path.read_bytes())
        with importing_from(self.code_folders):
            failures = self._work(Batch(Recipe(pickle.loads(shared), *recipe), *batch))
        running.unlink()
        return failures

    def _batch(self, number: int) -> Path:
        return self.queue / f"{number}.pickle"

    def _work(self, batch: Batch) -> dict[str, str]:
        config, launched = batch.recipe.config(), HydraConfig.get().job
        if self.parent is None and str(launched.id) != str(launched.num):
            config.hydra.job.id = launched.id  # the cluster's
        files = config.hydra.output_subdir
        if not batch.leads or (files and _holds(output_folder(config) / files, config)):
            config.hydra.output_subdir = None
        failures: dict[str, str] = {}

        def task(_config: DictConfig) -> None:
            failures.update(self._run(batch.orders))
            if failures:
                raise RpsError(next(iter(failures.values())))

        try:
            run_as_job(task, config, self.callbacks if batch.leads else Callbacks())
        except Exception as error:  # such as a job's folder that cannot be made
            return {order.key: cause_of(error) for order in batch.orders}
        return failures

    def _run(self, orders: list[Order]) -> Iterator[tuple[str, str]]:
        read_project = cache(self.folder.read_project)
        for order in orders:
            try:
                if not self.folder.has(order):
                    self.folder.write_run(order, _solve(read_project(order.project), order))
            except Exception as error:
                yield order.key, cause_of(error)


def _holds(folder: Path, config: DictConfig) -> bool:
    """Whether an earlier launch of this job wrote its `.hydra` files there."""
    try:
        stored = yaml.safe_load((folder / "hydra.yaml").read_bytes())
        return bool(stored["hydra"]["job"]["num"] == config.hydra.job.num)
    except (OSError, yaml.YAMLError, KeyError, TypeError):
        return False


def _solve(project: Project, order: Order) -> Run | None:
    settings = dict(order.settings)
    target, source = settings.pop(TARGET, None), settings.pop(SOURCE, "")
    simulation = settings.pop(SIMULATION, None)
    targets = [target] if target else REGISTRY[order.method].targets(settings)
    if source and current_source(targets) != source:
        raise RpsError(f"the source of {', '.join(targets)} has changed since the sweep began")
    entry = FunctionEntry.of(order.method, target) if target else REGISTRY[order.method]
    began = time.time()
    if order.seed is None:
        best = entry.own_optimum(project)
        seconds = time.time() - began
        return Run.of(Result(best, order.method, seconds=seconds), began) if best else None
    result = entry.run(Request(project, order.seed, settings))
    if simulation:
        result = replace(result, risk=risk(result, **simulation))
    return Run.of(result, began)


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
