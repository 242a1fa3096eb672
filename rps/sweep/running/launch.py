"""Handing the missing orders to Hydra's launcher, and going on when a worker dies."""

import copy
import itertools
import math
import os
import shutil
import uuid
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import joblib
from hydra.conf import HydraConf
from hydra.core.plugins import Plugins
from omegaconf import DictConfig, OmegaConf, read_write

from rps.model.errors import RpsError, cause_of
from rps.sweep.configuration.command_line import literal
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.recipe import as_current
from rps.sweep.running.callbacks import Callbacks
from rps.sweep.running.cluster import cluster_jobs
from rps.sweep.running.hydra_job import hydra_context
from rps.sweep.running.worker import Batch, Worker
from rps.sweep.store.folder import Folder

# So that a core that finishes early finds more to do.
_BATCHES_PER_CORE = 4


class Launcher:
    """Hydra's launcher carries each batch to a worker, which runs it as the job that it is part of.

    A launcher numbers what it is given from one number up. A job must keep its own number,
    however it is split and whichever jobs are already done.
    """

    def __init__(self, composer: Composer, callbacks: Callbacks) -> None:
        self._folder, self._multirun = Folder(composer.folder), composer.multirun
        self._numbers = itertools.count()
        config, queue = composer.master, composer.folder / ".queue" / uuid.uuid4().hex
        try:
            with as_current(config):
                options: Any = OmegaConf.to_container(config.hydra.launcher, resolve=True)
                self._options: dict[str, Any] = options
                self._at_once = config.hydra.sweeper.get("max_batch_size") or -1
                self._local = "Joblib" in self._options["_target_"]
                self._cores = joblib.effective_n_jobs(self._options["n_jobs"]) if self._local else 1
                self._worker = Worker(
                    self._folder,
                    queue,
                    os.getpid() if self._local else None,
                    composer.command.code_folders,
                    callbacks if self._multirun else Callbacks(),
                )
                self._launcher = Plugins.instance().instantiate_launcher(
                    hydra_context(_Carrier(), Callbacks()), self._worker, self._escaped(config)
                )
        except Exception as error:
            raise RpsError(f"hydra.launcher: {cause_of(error)}") from error

    def launch(self, jobs: Sequence[Batch], split: int | None) -> dict[str, str]:
        """Run the orders, and give the cause of each one that failed, by key."""
        # A job's callbacks are to surround all of its work, in one process.
        shares = self._cores > 1 and not self._worker.callbacks
        parts = split or (math.ceil(_BATCHES_PER_CORE * self._cores / len(jobs)) if shares else 1)
        batches = [
            Batch(job.recipe, job.orders[part::parts], leads=self._multirun and part == 0)
            for job in jobs
            for part in range(min(parts, len(job.orders)))
        ]
        size = self._at_once if self._at_once > 0 else len(batches)
        failures: dict[str, str] = {}
        try:
            for first in range(0, len(batches), size):
                failures |= self._run(batches[first : first + size])
        finally:
            shutil.rmtree(self._worker.queue.parent, ignore_errors=True)
        return failures

    def _escaped(self, config: DictConfig) -> DictConfig:
        """Hydra resolves a launcher's options twice, and one may hold a path with `${`."""
        config = copy.deepcopy(config)
        with read_write(config.hydra):
            for key, value in self._options.items():
                if isinstance(value, str):
                    config.hydra.launcher[key] = literal(literal(value))
        return config

    def _run(self, batches: list[Batch]) -> dict[str, str]:
        numbered = {next(self._numbers): batch for batch in batches}
        self._worker.enqueue(numbered)
        try:
            with self._looked_after():
                overrides = [batch.recipe.overrides for batch in batches]
                returns = self._launcher.launch(overrides, min(numbered))
        except Exception as error:
            return self._recover(numbered, error)
        failures: dict[str, str] = {}
        for batch, returned in zip(batches, returns, strict=True):
            try:
                failures |= returned.return_value
            except Exception as error:
                failures |= {order.key: cause_of(error) for order in batch.orders}
        return failures

    def _recover(self, numbered: dict[int, Batch], error: Exception) -> dict[str, str]:
        """One dead process takes joblib's whole pool with it. Try each suspect by itself."""
        retries = self._local and len(numbered) > 1
        suspects = [number for number in numbered if retries and self._worker.was_running(number)]
        failures: dict[str, str] = {}
        for number in suspects:
            failures |= self._run([numbered.pop(number)])
        rest = [
            batch for batch in numbered.values() if not all(map(self._folder.has, batch.orders))
        ]
        if suspects and rest:
            return failures | self._run(rest)
        return failures | {order.key: cause_of(error) for batch in rest for order in batch.orders}

    def _looked_after(self) -> AbstractContextManager[None]:
        if "submitit" not in (target := self._options["_target_"]):
            return nullcontext()
        folder = self._options["submitit_folder"]
        return cluster_jobs(folder, self._worker.queue.name, on_slurm="Slurm" in target)


class _Carrier:
    """Stands for the config loader: a batch travels with a config that writes no file."""

    def load_sweep_config(
        self, master_config: DictConfig, sweep_overrides: list[str]
    ) -> DictConfig:
        config = OmegaConf.create({"hydra": HydraConf(output_subdir=None)})
        # Hydra insists on a folder, and the root exists on every machine.
        config.hydra.sweep.dir, config.hydra.sweep.subdir = os.sep, ""
        config.hydra.job.name, config.hydra.job.chdir = "rps", False
        config.hydra.job_logging = {"root": None}
        return config
