"""Hydra's part: from a command line to the checked configuration of every job.

rps stands where Hydra's basic sweeper would, because that one starts jobs before it has checked
their values, cannot leave out finished work, and stops at the first failure.
"""

import copy
import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path, get_args_parser
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException, MissingConfigException, OverrideParseException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict
from omegaconf.errors import ConfigAttributeError, ConfigKeyError, OmegaConfBaseException

from rps.model.errors import RpsError, suggest
from rps.sweep.configuration.schema import SweepConfig

MAX_JOBS = 5_000

_PACKAGE = Path(__file__).resolve().parents[2]
_CONF = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent / "conf"
_PATH_KEYS = ("network.file", "hydra.sweep.dir", "hydra.run.dir")
_GROUP_HINTS = {
    "deadline": "; for another due date, use deadline.days=N or deadline.percent=P",
    "network": "; for a project file, use network.file=PATH",
}


class Composed(NamedTuple):
    """One job of the sweep."""

    overrides: list[str]
    swept: dict[str, str]
    """The overrides that differ between jobs."""
    choices: Mapping[str, str]
    """The option chosen in each group."""
    config: dict[str, Any]


class Composer:
    """Use as a context manager, which frees Hydra's global state."""

    def __init__(self, argv: Sequence[str]) -> None:
        self._parser = get_args_parser()
        self._parser.prog = "python -m rps.run"
        self.args = self._parser.parse_intermixed_args(argv)
        self._overrides = [_open_method(_quote_paths(line)) for line in self.args.overrides]
        self._config_folders = list(filter(None, (self.args.config_dir, self.args.config_path)))
        self.code_folders = tuple(Path(name).resolve() for name in (*self._config_folders, "."))
        """Where the user's own modules are looked for."""
        self.config_name = self.args.config_name or "config"
        self._compositions: dict[tuple[str, ...], tuple[DictConfig, dict[str, str]]] = {}

    def __enter__(self) -> "Composer":
        version.setbase("1.3")
        ConfigStore.instance().store("schema", SweepConfig)
        search_path = create_config_search_path(f"file://{_CONF}")
        for folder in self._config_folders:
            if not Path(folder).is_dir():
                raise RpsError(f"{folder}: no such config folder")
            # Ahead of the shipped configs, so that the user's file of the same name is not ignored.
            path = f"file://{Path(folder).resolve()}"
            search_path.prepend("command-line", path, SearchPathQuery(provider="main"))
        if GlobalHydra.instance().is_initialized():
            raise RpsError("a sweep cannot start inside another Hydra application")
        self.hydra = Hydra.create_main_hydra2("rps", search_path)
        self._groups = self.hydra.config_loader.list_groups("")
        return self

    def __exit__(self, *_: object) -> None:
        GlobalHydra.instance().clear()

    def answer_query(self) -> bool:
        """Act on --help, --cfg and the like, and say whether there was one."""
        args, hydra, name = self.args, self.hydra, self.config_name
        with _explained():
            if args.help or args.hydra_help:
                (hydra.app_help if args.help else hydra.hydra_help)(name, self._parser, args)
            elif args.cfg:
                hydra.show_cfg(name, self._overrides, args.cfg, args.package, args.resolve)
            elif args.info:
                hydra.show_info(args.info, name, self._overrides)
            elif args.shell_completion or args.experimental_rerun:
                raise RpsError("shell completion and --experimental-rerun are not supported")
            else:
                return False
        return True

    def compose(self) -> tuple[Path, DictConfig, list[Composed]]:
        """The sweep's folder, the configuration that the launcher takes, and the jobs."""
        with _explained():
            self._parse(self._overrides)
            master = self._master(self._overrides)
            multirun = self.args.multirun or master.hydra.mode == RunMode.MULTIRUN
            folder = Path((master.hydra.sweep if multirun else master.hydra.run).dir).absolute()
            master = self._master([*self._overrides, f"hydra.sweep.dir={quoted(str(folder))}"])
            self._check_hydra(master)
            # A group that only hydra.searchpath provides is known once it has been chosen.
            self._groups += [key for key in master.hydra.runtime.choices if "@" not in key]
            params = (master.hydra.sweeper.params or {}) if multirun else {}
            lines = [_open_method(f"{key}={value}") for key, value in params.items()]
            typed: Any = OmegaConf.to_container(master.hydra.overrides.task)
            overrides = self._parse(lines + typed)
            swept = _swept_keys(overrides, multirun)
            jobs = BasicSweeper.split_arguments(overrides, None)[0]
            return folder, master, [self._job(master, job, swept) for job in jobs]

    def _master(self, overrides: list[str]) -> DictConfig:
        return self.hydra.compose_config(self.config_name, overrides, RunMode.MULTIRUN)

    def _parse(self, lines: list[str]) -> list[Override]:
        loader = self.hydra.config_loader
        overrides = OverridesParser.create(loader).parse_overrides(lines)
        for override in overrides:
            key = override.key_or_group
            if override.is_delete():
                raise RpsError(f"{override.input_line}: keys cannot be removed; set one to null")
            if override.is_sweep_override() or not self._is_group(override):
                continue
            if not isinstance(override.value(), str):
                raise _not_an_option(
                    key, override.get_value_string(), loader.get_group_options(key)
                )
        return overrides

    def _is_group(self, override: Override) -> bool:
        return override.key_or_group in self._groups or "/" in override.key_or_group

    def _check_hydra(self, master: DictConfig) -> None:
        if not master.hydra.sweeper._target_.endswith(".BasicSweeper"):
            raise RpsError("hydra/sweeper: only the basic sweeper's grids are supported")
        for source in master.hydra.runtime.config_sources:
            for group, option in master.hydra.runtime.choices.items():
                own, shipped = (
                    Path(root, group, f"{option}.yaml") for root in (source.path, _CONF)
                )
                if "searchpath" in source.provider and own.is_file() and shipped.is_file():
                    raise RpsError(f"{own}: hidden by the shipped one; use --config-dir instead")

    def _job(self, master: DictConfig, overrides: list[str], swept: set[str]) -> Composed:
        parsed = self._parse(overrides)
        # Composing is slow, so jobs that differ only in values share one composition.
        groups = tuple(str(o.input_line) for o in parsed if self._is_group(o))
        if groups not in self._compositions:
            config = self.hydra.config_loader.load_sweep_config(master, list(groups))
            with open_dict(config):
                self._compositions[groups] = config, dict(config.pop("hydra").runtime.choices)
        values, choices = copy.deepcopy(self._compositions[groups])
        ConfigLoaderImpl._apply_overrides_to_config(
            [o for o in parsed if not self._is_group(o)], values
        )
        resolved: Any = OmegaConf.to_container(values, resolve=True, throw_on_missing=True)
        # Checked against the schema once more, since +key=value gets past Hydra's check.
        checked: Any = OmegaConf.to_container(OmegaConf.merge(SweepConfig, resolved))
        varied = {o.key_or_group: str(o.value()) for o in parsed if o.key_or_group in swept}
        return Composed(overrides, varied, choices, checked)


def quoted(text: str) -> str:
    """Text as an override's value, with nothing in it taken for Hydra's syntax."""
    return QuotedString(text.replace("${", r"\${"), Quote.single).with_quotes()


def _quote_paths(override: str) -> str:
    """Paths hold brackets, accents and commas that Hydra's grammar would otherwise read."""
    key, _, value = override.partition("=")
    if key.lstrip("+") not in _PATH_KEYS or re.match(r"""['"]|null$|.*\$\{""", value):
        return override
    several = key.endswith("file") and "," in value and not Path(value).exists()
    return f"{key}={','.join(map(quoted, value.split(',') if several else [value]))}"


def _open_method(override: str) -> str:
    """A method's settings are checked against its function, and not against one config file."""
    return re.sub(r"^\+?(?=method\.(?!names=))", "++", override)


def _swept_keys(overrides: list[Override], multirun: bool) -> set[str]:
    counts = {}
    for override in overrides:
        counts[override.key_or_group] = 1
        if override.is_sweep_override() and not multirun:
            raise RpsError(f"{override.input_line}: add -m to sweep over several values")
        if override.is_discrete_sweep():
            values = list(itertools.islice(override.sweep_string_iterator(), MAX_JOBS + 1))
            if not values or len(set(values)) < len(values):
                raise RpsError(f"{override.input_line}: needs one value or more, each only once")
            counts[override.key_or_group] = len(values)
    if math.prod(counts.values()) > MAX_JOBS:
        raise RpsError(f"the sweep has more than the limit of {MAX_JOBS:,} configurations")
    return {key for key, count in counts.items() if count > 1}


def _not_an_option(group: str, value: str, options: Sequence[str]) -> RpsError:
    hint = suggest(value, options) or _GROUP_HINTS.get(group, "")
    return RpsError(f"{group}={value}: must be one of {', '.join(options)}{hint}")


@contextmanager
def _explained() -> Iterator[None]:
    """Hydra's and OmegaConf's errors as one line that says what is accepted."""
    try:
        yield
    except OverrideParseException as error:
        cause = "cannot be read; write key=value, and put quotes around unusual text"
        raise RpsError(f"{error.override}: {cause}") from error
    except MissingConfigException as error:
        group, _, option = (error.missing_cfg_file or "").rpartition("/")
        if error.options:
            raise _not_an_option(group, option, error.options) from error
        hint = "; install rps-scheduler[cluster]" if "submitit" in option else ""
        raise RpsError(f"the config {error.missing_cfg_file} does not exist{hint}") from error
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError, OSError) as error:
        raise RpsError(_describe(error)) from error


def _describe(error: BaseException) -> str:
    inner = error.__cause__ or error.__context__ or error
    inner = error if isinstance(error, OmegaConfBaseException) else inner
    if not isinstance(inner, OmegaConfBaseException) or not inner.full_key:
        return " ".join(str(error).split())
    source = re.match(r"In '(.*?)'", str(error))
    key = f"{source[1]}: {inner.full_key}" if source else inner.full_key
    if isinstance(inner, ConfigAttributeError | ConfigKeyError):
        parent, _, name = str(inner.full_key).rpartition(".")
        known = OmegaConf.select(OmegaConf.structured(SweepConfig), parent)
        if isinstance(known, DictConfig):
            names = list(map(str, known))
            return f"{key}: unknown key; accepted are {', '.join(names)}{suggest(name, names)}"
    return f"{key}: {str(inner).splitlines()[0]}"
