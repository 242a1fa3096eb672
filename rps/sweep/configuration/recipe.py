"""How a job's whole Hydra config is made, without composing it again."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from rps.sweep.configuration.command_line import literal


class Change(NamedTuple):
    """An override of one value."""

    key: str
    value: Any
    may_add: bool


class Recipe(NamedTuple):
    """Composing is slow, so jobs that differ only in values share one composition."""

    shared: DictConfig
    changes: list[Change]
    overrides: list[str]
    number: int = 0

    def config(self) -> DictConfig:
        """What Hydra composes for the job's overrides."""
        config = copy.deepcopy(self.shared)
        for key, value, may_add in self.changes:
            OmegaConf.update(config, key, value, merge=True, force_add=may_add)
        job = config.hydra.job
        job.id = job.num = self.number
        config.hydra.overrides.task = self.overrides
        style = job.config.override_dirname
        named = [line for line in self.overrides if key_of(line) not in style.exclude_keys]
        job.override_dirname = style.item_sep.join(sorted(named)).replace("=", style.kv_sep)
        return config


def key_of(override: str) -> str:
    """The key or group that an override sets."""
    return override.partition("=")[0].partition("@")[0].lstrip("+~")


def output_folder(config: DictConfig) -> Path:
    """A job's folder: that of a single run, or its own within a sweep's."""
    hydra = config.hydra
    with as_current(config):
        if hydra.mode == RunMode.RUN:
            return Path(hydra.run.dir)
        return Path(hydra.sweep.dir, str(hydra.sweep.subdir))


def written_values(config: DictConfig) -> dict[str, Any]:
    """A job's config without its `hydra` node, and with its interpolations as they are written."""
    values: Any = OmegaConf.to_container(config)
    return {key: value for key, value in values.items() if key != "hydra"}


def resolved_values(config: DictConfig) -> dict[str, Any]:
    """A job's config without its `hydra` node, as the job sees it."""
    config.hydra.runtime.output_dir = literal(str(output_folder(config)))
    with as_current(config):
        return {str(key): _resolved(config[key]) for key in config if key != "hydra"}


def _resolved(value: Any) -> Any:
    if OmegaConf.is_config(value):
        return OmegaConf.to_container(value, resolve=True, throw_on_missing=True)
    return value


@contextmanager
def as_current(config: DictConfig) -> Iterator[None]:
    """Within the block, `${hydra:...}` reads this config."""
    current = HydraConfig.instance()
    earlier = current.cfg
    current.set_config(config)
    try:
        yield
    finally:
        current.cfg = earlier
        OmegaConf.set_readonly(config.hydra, False)
