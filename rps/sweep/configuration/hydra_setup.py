"""Starting Hydra on the shipped configs and the user's, and leaving no trace of it afterwards."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

import hydra
from hydra.core.config_loader import ConfigLoader
from hydra.core.config_search_path import ConfigSearchPath, SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.plugins.search_path_plugin import SearchPathPlugin

from rps.model.errors import RpsError
from rps.sweep.configuration.command_line import CommandLine
from rps.sweep.configuration.hydra_errors import explained
from rps.sweep.configuration.schema import SweepConfig

_PACKAGE = Path(__file__).resolve().parents[2]
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent / "conf"

_VERSION_BASE = "1.3"
# A shell completes the words of a program, and `python -m rps.run` is none.
_PROGRAM = "rps-sweep"
_folders: ContextVar[tuple[Path, ...]] = ContextVar("config folders", default=())


class OwnConfigsFirst(SearchPathPlugin):
    """Hydra would ignore a user's file that has the name of a shipped one."""

    def manipulate_search_path(self, search_path: ConfigSearchPath) -> None:
        for folder in reversed(_folders.get()):
            search_path.prepend("command-line", f"file://{folder}", SearchPathQuery("main"))


@contextmanager
def config_loader(command: CommandLine) -> Iterator[ConfigLoader]:
    """Hydra's loader of configs, for as long as the block runs."""
    with _prepared(command), hydra.initialize_config_dir(str(CONF), "rps", _VERSION_BASE):
        yield GlobalHydra.instance().config_loader()


def answer_question(command: CommandLine) -> None:
    """Let Hydra answer --help, --cfg and the like, as it does for any application."""
    arguments, environment = sys.argv, dict(os.environ)
    # @hydra.main reads the process's own arguments, and prints tracebacks unless it may raise.
    sys.argv = [_PROGRAM, *command.question, *command.overrides]
    os.environ["HYDRA_FULL_ERROR"] = "1"
    line = re.sub(r"^\s*\S+ +-m +rps\.run", _PROGRAM, os.environ.get("COMP_LINE", _PROGRAM))
    os.environ["COMP_LINE"] = line
    try:
        with _prepared(command), explained():
            hydra.main(str(CONF), command.config_name, _VERSION_BASE)(lambda _config: None)()
    except SystemExit as end:
        if end.code:
            raise
    finally:
        sys.argv = arguments
        for name in "HYDRA_FULL_ERROR", "COMP_LINE":
            del os.environ[name]
        os.environ.update(environment)


@contextmanager
def _prepared(command: CommandLine) -> Iterator[None]:
    for folder in command.config_folders:
        if not Path(folder).is_dir():
            raise RpsError(f"{folder}: no such config folder")
    if GlobalHydra.instance().is_initialized():
        raise RpsError("a sweep cannot start inside another Hydra application")
    ConfigStore.instance().store("schema", SweepConfig)
    Plugins.instance().register(OwnConfigsFirst)
    token = _folders.set(tuple(Path(folder).resolve() for folder in command.config_folders))
    try:
        yield
    finally:
        _folders.reset(token)
        GlobalHydra.instance().clear()
        HydraConfig.instance().cfg = None
