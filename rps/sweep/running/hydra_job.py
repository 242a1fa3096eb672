"""Doing work as a Hydra job: with its folder, logging, environment and callbacks."""

from collections.abc import Callable
from typing import Any

from hydra.core.utils import JobReturn, run_job
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig

from rps.sweep.running.callbacks import Callbacks


def run_as_job(
    task: Callable[[DictConfig], object], config: DictConfig, callbacks: Callbacks
) -> JobReturn:
    """Run a task in the job's output folder. What it raises is kept in the return value."""
    single = config.hydra.mode == RunMode.RUN
    folder, sub = ("hydra.run.dir", None) if single else ("hydra.sweep.dir", "hydra.sweep.subdir")
    return run_job(task, config, folder, sub, hydra_context(None, callbacks))


def hydra_context(loader: Any, callbacks: Any) -> HydraContext:
    """Hydra has no public class for either, so they are given as objects with the same methods."""
    return HydraContext(loader, callbacks)
