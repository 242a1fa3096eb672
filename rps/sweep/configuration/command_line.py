"""A sweep's command line, which has the flags of any Hydra application."""

import json
import re
from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hydra.core.override_parser.types import Quote, QuotedString

from rps.io.shell import shell_line
from rps.sweep.configuration.schema import defaults

_FOLDER_KEYS = ("hydra.sweep.dir", "hydra.run.dir")
_PATH_KEYS = ("network.file", *_FOLDER_KEYS)


@dataclass(frozen=True)
class CommandLine:
    words: tuple[str, ...]
    overrides: list[str]
    multirun: bool
    config_name: str
    config_folders: list[str]
    """The user's, of which a later one wins."""
    question: list[str]
    """The flags that ask Hydra something, such as --help, instead of starting a sweep."""
    reruns: bool

    @classmethod
    def parse(cls, words: Sequence[str]) -> "CommandLine":
        args = _parser().parse_intermixed_args(words)
        shown = ["--resolve"] * args.resolve + [f"--package={args.package}"] * bool(args.package)
        questions = (
            (args.version, ["--version"]),
            (args.help, ["--help", *shown]),
            (args.hydra_help, ["--hydra-help"]),
            (args.cfg, [f"--cfg={args.cfg}", *shown]),
            (args.info, [f"--info={args.info}"]),
            (args.shell_completion, ["--shell-completion"]),
        )
        return cls(
            words=tuple(words),
            overrides=[open_method(_quote_paths(_reset(line))) for line in args.overrides],
            multirun=args.multirun,
            config_name=args.config_name or "config",
            config_folders=list(filter(None, [*args.config_dir, args.config_path])),
            question=next((flags for asked, flags in questions if asked), []),
            reruns=args.experimental_rerun is not None,
        )

    @property
    def code_folders(self) -> tuple[Path, ...]:
        """Where the user's own modules are looked for."""
        return tuple(Path(name).resolve() for name in (*reversed(self.config_folders), "."))

    def repeated(self, folder: Path | None = None) -> str:
        """The command as the user's shell takes it, resuming `folder` or else starting anew."""
        words = [w for w in self.words if w.lstrip("+").partition("=")[0] not in _FOLDER_KEYS]
        if folder:
            path = str(folder)
            words.append(f"hydra.sweep.dir={quoted(path) if '${' in path else path}")
        return shell_line(["python", "-m", "rps.run", *words])


def literal(text: str) -> str:
    """Text as a config's value, with nothing in it taken for an interpolation."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def quoted(text: str) -> str:
    """Text as an override's value, with nothing in it taken for Hydra's syntax."""
    return QuotedString(literal(text), Quote.single).with_quotes()


def open_method(override: str) -> str:
    """A method's settings are checked against its function, and not against one config file."""
    return re.sub(r"^\+?(?=method\.(?!names=))", "++", override)


def _reset(override: str) -> str:
    """A typed key cannot leave its config, so to remove it is to give it the schema's default."""
    if override.startswith("~") and (key := override[1:]) in (known := defaults()):
        return f"{key}={json.dumps(known[key])}"
    return override


def _quote_paths(override: str) -> str:
    """Paths hold brackets, accents and commas that Hydra's grammar would otherwise read."""
    key, _, value = override.partition("=")
    if key.lstrip("+") not in _PATH_KEYS or re.match(r"""['"]|null$|.*\$\{""", value):
        return override
    several = key.endswith("file") and "," in value and not Path(value).exists()
    return f"{key}={','.join(map(quoted, value.split(',') if several else [value]))}"


def _parser() -> ArgumentParser:
    parser = ArgumentParser("python -m rps.run", add_help=False)
    parser.add_argument("overrides", nargs="*")
    for names in "--help -h", "--multirun -m", "--run -r", "--shell-completion -sc":
        parser.add_argument(*names.split(), action="store_true")
    for name in "--hydra-help", "--version", "--resolve":
        parser.add_argument(name, action="store_true")
    for names in "--package -p", "--config-path -cp", "--config-name -cn", "--experimental-rerun":
        parser.add_argument(*names.split())
    parser.add_argument("--config-dir", "-cd", action="append", default=[])
    parser.add_argument("--cfg", "-c", choices=["job", "hydra", "all"])
    topics = ["all", "config", "defaults", "defaults-tree", "plugins", "searchpath"]
    parser.add_argument("--info", "-i", nargs="?", const="all", choices=topics)
    return parser
