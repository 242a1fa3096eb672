"""The files that a user's function depends on, found without running any of them."""

import ast
import sys
import sysconfig
from contextlib import suppress
from functools import lru_cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, resolve_name
from pathlib import Path


def source_files(module: str) -> dict[str, Path]:
    """A module, and the user's own modules that it imports at any depth, by name.

    Installed libraries are left out, but for the module's own package.
    """
    files: dict[str, Path] = {}
    own_package = module.partition(".")[0]
    waiting, seen = [module], {"", "__main__"}
    while waiting:
        name = waiting.pop()
        package = name.partition(".")[0]
        if name in seen or package == "rps":
            continue
        seen.add(name)
        waiting.append(name.rpartition(".")[0])
        path = _file_of(name)
        if path and (package == own_package or not is_installed(path)):
            files[name] = path
            if path.suffix == ".py":
                parent = name if path.stem == "__init__" else name.rpartition(".")[0]
                waiting += _imports(path.read_bytes(), parent)
    return files


def is_installed(path: Path) -> bool:
    in_library = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return in_library or path.is_relative_to(sysconfig.get_path("stdlib"))


def _file_of(module: str) -> Path | None:
    first, *rest = module.split(".")
    # An editable install is found by a hook, and not on the path.
    spec = PathFinder.find_spec(first)
    with suppress(ValueError):
        spec = spec if spec or first in sys.builtin_module_names else find_spec(first)
    for part in rest:
        folders = spec.submodule_search_locations if spec else None
        spec = PathFinder.find_spec(part, list(folders)) if folders else None
    path = Path(spec.origin) if spec and spec.origin and spec.has_location else None
    return path if path and path.is_file() else None


@lru_cache(maxsize=4_096)
def _imports(source: bytes, package: str) -> tuple[str, ...]:
    """Every name that may be a module, also of imports inside functions."""
    names = []
    with suppress(SyntaxError, ValueError):  # importing the module will tell the user
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    names += [f"{base}.{alias.name}" for alias in node.names]
    return tuple(names)
