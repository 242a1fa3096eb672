"""Refusing a public function's argument that is of another kind than its annotation."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from operator import attrgetter
from os import PathLike
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin

from rps.model.errors import RpsError

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")

# These have ranges or choices, so the function says more about them than their kind.
_LEFT_TO_THE_FUNCTION = {int, float, bool, Literal, Any}
_ALSO_SERVES: dict[object, Any] = {Path: PathLike, Sequence: Iterable, tuple: Iterable}
_WORDS: dict[object, str] = {
    NoneType: "None",
    str: "text",
    PathLike: "a path",
    Iterable: "a list",
    Callable: "a function",
}
_PARTS = ("schedule", "plan", "project", "schedule.plan", "schedule.project")


def checked(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Raise an `RpsError` that names the argument, in place of an error from deep inside."""
    signature = inspect.signature(function)
    wanted = {name: _kinds(each.annotation) for name, each in signature.parameters.items()}

    @wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Returned:
        for name, given in signature.bind_partial(*args, **kwargs).arguments.items():
            many = signature.parameters[name].kind is inspect.Parameter.VAR_POSITIONAL
            for value in given if many else [given]:
                if (kinds := wanted[name]) and not isinstance(value, kinds):
                    raise RpsError(f"{name}: {_mismatch(value, kinds)}")
        return function(*args, **kwargs)

    return call


def _kinds(annotation: object) -> tuple[type, ...]:
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    kinds = [get_origin(member) or member for member in members]
    if _LEFT_TO_THE_FUNCTION.intersection(kinds):
        return ()
    return tuple(_ALSO_SERVES.get(kind, kind) for kind in kinds)


def _mismatch(value: object, kinds: tuple[type, ...]) -> str:
    names = [_name(kind) for kind in kinds if kind is not NoneType]
    cause = f"must be {' or '.join(names)}, not {_name(type(value))}"
    if isinstance(value, str | PathLike) and "a Project" in names:
        return f"{cause}; rps.load reads a file"
    if type(value).__name__ == "Project" and "a Result" in names:
        return f"{cause}; rps.schedule and rps.optimize give a result"
    for part in _PARTS:
        try:
            if isinstance(attrgetter(part)(value), kinds):
                return f"{cause}; give its .{part}"
        except AttributeError:
            continue
    return cause


def _name(kind: type) -> str:
    name = kind.__name__
    return _WORDS.get(kind, f"{'an' if name[0] in 'AEIOaeio' else 'a'} {name}")
