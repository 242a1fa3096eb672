"""Handing the missing orders to Hydra's launcher, and going on when a worker dies."""

import itertools
import math
import os
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, NamedTuple

import joblib
from hydra._internal.callbacks import Callbacks
from hydra.core.plugins import Plugins
from hydra.types import HydraContext
from omegaconf import DictConfig

from rps.model.errors import cause_of
from rps.sweep.configuration.composer import Composer
from rps.sweep.running.worker import Worker
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import Job, Order

# So that a core that finishes early finds more to do.
_BATCHES_PER_CORE = 4


class Batch(NamedTuple):
    job: Job
    orders: list[Order]


def local_cores(config: DictConfig) -> int:
    launcher = config.hydra.launcher
    return int(joblib.effective_n_jobs(launcher.n_jobs)) if "Joblib" in launcher._target_ else 1


def launch(
    folder: Folder, pending: Sequence[Batch], composer: Composer, config: DictConfig
) -> dict[str, str]:
    """Run the orders, and give the cause of each one that failed, by key."""
    target = config.hydra.launcher._target_
    local, cores = "Joblib" in target, local_cores(config)
    parts = pending[0].job.config["split"]
    parts = parts or (math.ceil(_BATCHES_PER_CORE * cores / len(pending)) if cores > 1 else 1)
    batches = [
        Batch(job, orders[part::parts])
        for job, orders in pending
        for part in range(min(parts, len(orders)))
    ]
    queue = folder.path / ".queue"
    worker = Worker(
        folder, queue / uuid.uuid4().hex, os.getpid() if local else None, composer.code_folders
    )
    loader, callbacks = composer.hydra.config_loader, Callbacks(config)
    launcher = Plugins.instance().instantiate_launcher(
        hydra_context=HydraContext(loader, callbacks), task_function=worker, config=config
    )
    numbers = itertools.count()
    failures: dict[str, str] = {}

    def run(group: list[Batch]) -> None:
        numbered = {next(numbers): batch for batch in group}
        for number, batch in numbered.items():
            worker.enqueue(number, batch.orders)
        try:
            with _cluster_jobs() if "submitit" in target else nullcontext():
                returns = launcher.launch([batch.job.overrides for batch in group], min(numbered))
        except Exception as error:
            # One dead process takes joblib's whole pool with it. Try each suspect by itself.
            suspects = [n for n in numbered if local and len(group) > 1 and worker.was_running(n)]
            for number in suspects:
                run([numbered.pop(number)])
            rest = [batch for batch in numbered.values() if not all(map(folder.has, batch.orders))]
            if suspects and rest:
                run(rest)
            else:
                failures.update({o.key: cause_of(error) for batch in rest for o in batch.orders})
            return
        for batch, returned in zip(group, returns, strict=True):
            try:
                failures.update(returned.return_value)
            except Exception as error:
                failures.update({order.key: cause_of(error) for order in batch.orders})

    try:
        callbacks.on_multirun_start(config=config, config_name=config.hydra.job.config_name)
        run(batches)
        callbacks.on_multirun_end(config=config, config_name=config.hydra.job.config_name)
    finally:
        shutil.rmtree(queue, ignore_errors=True)
    return failures


@contextmanager
def _cluster_jobs() -> Iterator[None]:
    """Wait for the other jobs when one fails, and cancel them all at Ctrl-C.

    Hydra's Submitit launcher does neither, and keeps the jobs to itself.
    """
    from unittest.mock import patch

    from submitit import AutoExecutor

    jobs: list[Any] = []
    submit = AutoExecutor.map_array

    def recorded(*args: Any) -> list[Any]:
        jobs.extend(submit(*args))
        return jobs

    try:
        try:
            with patch.object(AutoExecutor, "map_array", recorded):
                yield
        except Exception:
            for job in jobs:
                job.wait()
            raise
    except KeyboardInterrupt:
        for job in jobs:
            with suppress(Exception):
                job.cancel(check=False)
        raise
