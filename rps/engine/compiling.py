"""Compiling with Numba, with the machine code kept on disk wherever there is a place for it."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from rps.model.errors import RpsWarning

_Function = TypeVar("_Function", bound=Callable[..., object])


def compiled(function: _Function) -> _Function:
    try:
        return cast(_Function, njit(cache=True, nogil=True)(function))
    except RuntimeError:  # Numba found no folder that it may write to.
        _tell_of_no_cache()
        return cast(_Function, njit(nogil=True)(function))


def inner(function: _Function) -> _Function:
    """For a part of compiled code that allocates nothing, and that Python never calls.

    Counting references would take most of its time, and a wrapper most of the time to compile it.
    """
    options: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, njit(forceinline=True, **options)(function))


@contextmanager
def on_compiling(tell: Callable[[], None]) -> Iterator[None]:
    """Call `tell` once, when the block first needs code that is not on disk."""
    with event.install_listener("numba:compile", _FirstCompilation(tell)):
        yield


class _FirstCompilation(event.Listener):
    def __init__(self, tell: Callable[[], None]) -> None:
        self._tell = cache(tell)

    def on_start(self, event: event.Event) -> None:
        self._tell()

    def on_end(self, event: event.Event) -> None:
        pass


@cache
def _tell_of_no_cache() -> None:
    message = (
        "neither the installation nor the home folder can be written to, so every run compiles "
        "anew; set NUMBA_CACHE_DIR to a writable folder to save that time"
    )
    warnings.warn(message, RpsWarning, stacklevel=1)
