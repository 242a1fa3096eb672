"""Doing work as a Hydra job: with its folder, logging, environment and callbacks."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hydra.core.utils import JobReturn, run_job
from hydra.types import HydraContext
from omegaconf import DictConfig

from rps.sweep.configuration.recipe import output_folder
from rps.sweep.running.callbacks import Callbacks


def run_as_job(
    task: Callable[[DictConfig], object], config: DictConfig, callbacks: Callbacks
) -> JobReturn:
    """Run a task in the job's output folder. What it raises is kept in the return value."""
    with _plain_path(output_folder(config).absolute()) as folder:
        config.hydra.runtime.output_dir = str(folder)
        return run_job(
            task, config, "hydra.runtime.output_dir", None, hydra_context(None, callbacks)
        )


@contextmanager
def _plain_path(folder: Path) -> Iterator[Path]:
    """Hydra reads `${` in a job's path as an interpolation, so such a job gets a link to it."""
    if "${" not in str(folder):
        yield folder
        return
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        link = Path(scratch, "job")
        link.symlink_to(folder, target_is_directory=True)
        yield link


def hydra_context(loader: Any, callbacks: Any) -> HydraContext:
    """Hydra has no public class for either, so they are given as objects with the same methods."""
    return HydraContext(loader, callbacks)
