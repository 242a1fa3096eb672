"""Importing a function by its dotted path, as its files are now."""

import hashlib
import importlib
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

from rps.model.errors import RpsError, suggest
from rps.solvers.user_code.calling import describe
from rps.solvers.user_code.sources import is_installed, source_files

_imported: dict[str, tuple[dict[str, Path], str]] = {}
"""For each module, the files and their digest when it was last made current."""


def load_function(target: str) -> Callable[..., Any]:
    name, _, attribute = target.rpartition(".")
    try:
        module = importlib.import_module(name)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
            where = "the launch folder, the config folder or Python's path"
            raise RpsError(f"{target}: there is no module {name} in {where}") from error
        raise RpsError(f"{target}: importing {name} {describe(error)}") from error
    function: Callable[..., Any] | None = getattr(module, attribute, None)
    if not callable(function):
        hint = suggest(attribute, [key for key, value in vars(module).items() if callable(value)])
        raise RpsError(f"{target}: {name} has no function {attribute}{hint}")
    return function


def current_source(targets: Sequence[str]) -> str:
    """A digest of the code behind these functions, or "" if none of it is the user's.

    A process outlives an edit, in a notebook or a pool of workers. So modules that may be older
    than their files are forgotten, and the next import gives the code that the digest stands for.
    """
    importlib.invalidate_caches()
    digests = []
    for target in targets:
        if target.startswith("__main__."):
            raise RpsError(f"{target}: a sweep's workers cannot import a script; use a module")
        module = target.rpartition(".")[0]
        if files := source_files(module):
            digests.append(_digest([(n, path.read_bytes()) for n, path in sorted(files.items())]))
            if _imported.get(module) != (files, digests[-1]):
                _forget(files)
                _imported[module] = files, digests[-1]
    # Without the prefix, a spreadsheet would read some digests as numbers.
    return "sha-" + _digest([(digest, b"") for digest in digests]) if digests else ""


@contextmanager
def importing_from(folders: Sequence[Path]) -> Iterator[None]:
    added = list(map(str, folders))
    sys.path[:0] = added
    try:
        yield
    finally:
        for folder in added:
            with suppress(ValueError):
                sys.path.remove(folder)


def _digest(files: Sequence[tuple[str, bytes]]) -> str:
    """The same on every machine, whatever its line endings."""
    parts = [(name, content.replace(b"\r\n", b"\n")) for name, content in files]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _forget(files: dict[str, Path]) -> None:
    for name, path in files.items():
        if path.suffix == ".py" and not is_installed(path):
            sys.modules.pop(name, None)
            # Python takes its bytecode as current after an edit of the same size in one second.
            with suppress(OSError):
                Path(cache_from_source(str(path))).unlink()
