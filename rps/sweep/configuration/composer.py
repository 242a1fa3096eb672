"""From a command line to the configuration of every job, through Hydra's config loader."""

import difflib
import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from hydra.core.config_loader import ConfigLoader
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from rps.model.errors import RpsError, suggest
from rps.sweep.configuration.command_line import CommandLine, literal, open_method, quoted
from rps.sweep.configuration.hydra_errors import explained, not_an_option
from rps.sweep.configuration.hydra_setup import CONF
from rps.sweep.configuration.recipe import (
    Change,
    Recipe,
    as_current,
    resolved_values,
    written_values,
)
from rps.sweep.configuration.schema import WHOLE_SWEEP, SweepConfig
from rps.sweep.store.job_numbers import JobNumbers
from rps.sweep.store.jobs import digest

_TUNER = "rps.sweep.tuning.sweeper.OptunaSweeper"
_KEYS = [field.name for field in fields(SweepConfig)]
# Alike enough for "unit" to be a slip for "units", while "rep" is none for "report".
_SLIP = 0.85


class Composed(NamedTuple):
    """One job of the sweep."""

    overrides: list[str]
    swept: dict[str, str]
    """The overrides that differ between jobs."""
    choices: Mapping[str, str]
    """The option chosen in each group."""
    config: dict[str, Any]
    recipe: Recipe


class Composer:
    """Composes the config of a command as a whole, and then those of its jobs."""

    def __init__(self, command: CommandLine, loader: ConfigLoader) -> None:
        self.command, self.loader = command, loader
        self._parser = OverridesParser.create(loader)
        self._groups = loader.list_groups("")
        self._parsed: dict[str, Override] = {}
        self._compositions: dict[tuple[str, ...], DictConfig] = {}
        with explained():
            self._parse(command.overrides)
            self.master = _with_literal_cwd(
                loader.load_configuration(command.config_name, command.overrides, RunMode.MULTIRUN)
            )
            hydra = self.master.hydra
            self.tunes = _tunes(hydra.sweeper)
            self.multirun: bool = command.multirun or self.tunes or hydra.mode == RunMode.MULTIRUN
            with as_current(self.master):
                self.folder = Path((hydra.sweep if self.multirun else hydra.run).dir).absolute()
                params = dict(hydra.sweeper.get("params") or {}) if self.multirun else {}
            self._pin_folder_and_mode()
            _refuse_hidden_configs(self.master)
            # A group that only hydra.searchpath provides is known once it has been chosen.
            self._groups += [key for key in hydra.runtime.choices if "@" not in key]
            lines = [open_method(f"{key}={value}") for key, value in params.items()]
            typed: Any = OmegaConf.to_container(hydra.overrides.task)
            self.overrides = self._parse(lines + typed)
            """Those of `hydra.sweeper.params`, and then those that were typed."""
        self.numbers = JobNumbers(self.folder)

    def job(self, overrides: list[str], swept: Collection[str], numbered: bool = True) -> Composed:
        """One job, which takes a number unless it is only to be checked."""
        with explained():
            parsed = self._parse(overrides)
            late = [o for o in parsed if o.key_or_group in swept and self._is_free(o, parsed)]
            shared = self._composition([str(o.input_line) for o in parsed if o not in late])
            changes = [Change(o.key_or_group, o.value(), o.is_force_add()) for o in late]
            recipe = Recipe(shared, changes, overrides)
            config, choices = recipe.config(), dict(shared.hydra.runtime.choices)
            written = written_values(config)
            number = self.numbers.of(_identity(written, choices)) if numbered else self.numbers.next
            config.hydra.job.id = config.hydra.job.num = number
            checked = _checked(resolved_values(config), written)
            varied = {o.key_or_group: str(o.value()) for o in parsed if o.key_or_group in swept}
            return Composed(overrides, varied, choices, checked, recipe._replace(number=number))

    def _pin_folder_and_mode(self) -> None:
        """So that every job has them, whatever the folder's name was made from."""
        hydra, path = self.master.hydra, str(self.folder)
        hydra.mode = RunMode.MULTIRUN if self.multirun else RunMode.RUN
        hydra.overrides.hydra.append(f"hydra.mode={hydra.mode.name}")
        for node in ["sweep"] if self.multirun else ["sweep", "run"]:
            hydra[node].dir = literal(path)
            hydra.overrides.hydra.append(f"hydra.{node}.dir={quoted(path)}")

    def _parse(self, lines: Sequence[str]) -> list[Override]:
        for line in lines:
            if line not in self._parsed:
                (override,) = self._parser.parse_overrides([line])
                chooses = not (override.is_sweep_override() or override.is_delete())
                if chooses and self._is_group(override) and not isinstance(override.value(), str):
                    options = self.loader.get_group_options(override.key_or_group)
                    raise not_an_option(override.key_or_group, override.get_value_string(), options)
                self._parsed[line] = override
        return [self._parsed[line] for line in lines]

    def _is_group(self, override: Override) -> bool:
        return override.key_or_group in self._groups or "/" in override.key_or_group

    def _is_free(self, override: Override, others: Sequence[Override]) -> bool:
        """Whether it only sets a value, and means the same if it is applied last."""
        if self._is_group(override) or override.package or override.is_hydra_override():
            return False
        key = f"{override.key_or_group}."
        keys = [f"{o.key_or_group}." for o in others if not self._is_group(o)]
        overlapping = sum(key.startswith(other) or other.startswith(key) for other in keys)
        return overlapping == 1 and not (override.is_add() or override.is_delete())

    def _composition(self, lines: list[str]) -> DictConfig:
        if (key := tuple(lines)) not in self._compositions:
            self._compositions[key] = _with_literal_cwd(
                self.loader.load_sweep_config(self.master, lines)
            )
        return self._compositions[key]


def _with_literal_cwd(config: DictConfig) -> DictConfig:
    """Hydra would read a `${` in the launch folder's path as an interpolation."""
    config.hydra.runtime.cwd = literal(str(Path.cwd()))
    return config


def _tunes(sweeper: DictConfig | None) -> bool:
    target = str(sweeper and sweeper.get("_target_"))
    if target != _TUNER and not target.endswith(".BasicSweeper"):
        raise RpsError("hydra/sweeper: must be basic, or the optuna that comes with rps")
    return target == _TUNER


def _identity(written: Mapping[str, Any], choices: Mapping[str, str]) -> str:
    """The same for a job, whichever launcher runs it and whatever is made of its results."""
    values = {key: value for key, value in written.items() if key not in WHOLE_SWEEP}
    groups = {key: value for key, value in choices.items() if not key.startswith("hydra/")}
    return digest(repr([values, groups]))


def _checked(values: Mapping[str, Any], written: Mapping[str, Any]) -> dict[str, Any]:
    """The values with the schema's types and defaults, since + and ~ get past Hydra's check."""
    added = {key: value for key, value in values.items() if key not in _KEYS}
    for key, value in added.items():
        if json.loads(json.dumps(value, default=repr)) != value:
            raise RpsError(f"{key}: cannot store {value!r}; avoid nan, and keys that are no text")
        is_used = re.search(rf"\$\{{[^}}]*\b{re.escape(key)}\b", repr(written))
        if not is_used and difflib.get_close_matches(key, _KEYS, cutoff=_SLIP):
            raise RpsError(f"{key}: nothing reads this key{suggest(key, _KEYS)}")
    known = {key: value for key, value in values.items() if key in _KEYS}
    checked: Any = OmegaConf.to_container(OmegaConf.merge(SweepConfig, known))
    return dict(checked) | added


def _refuse_hidden_configs(master: DictConfig) -> None:
    sources: Any = OmegaConf.to_container(master.hydra.runtime.config_sources)
    for source in sources:
        for group, option in master.hydra.runtime.choices.items():
            own, shipped = (Path(root, group, f"{option}.yaml") for root in (source["path"], CONF))
            if "searchpath" in source["provider"] and own.is_file() and shipped.is_file():
                raise RpsError(f"{own}: hidden by the shipped one; use --config-dir instead")
