"""Running a user's code so that a seed decides it, and its failure is one clear line."""

import random
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rps.model.errors import RpsError, cause_of
from rps.solvers.user_code.sources import is_installed

_PACKAGE = Path(__file__).parents[2]


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Any failure becomes an `RpsError`, whose cause keeps the traceback."""
    try:
        yield
    except (Exception, SystemExit) as error:
        raise RpsError(f"{name} {describe(error)}") from error


def describe(error: BaseException) -> str:
    """What happened, and at which line of the user's own code."""
    what = f"raised {cause_of(error).removesuffix(': ')}"
    if isinstance(error, SystemExit):
        what = f"called sys.exit({'' if error.code is None else repr(error.code)})"
    elif isinstance(error, RpsError):
        what = f"failed: {cause_of(error)}"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename)
        if not (path.is_relative_to(_PACKAGE) or is_installed(path) or path.name[:1] == "<"):
            return f"{what} ({path.name}, line {frame.lineno})"
    return what


@contextmanager
def global_seed(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random`, which much code draws from, and restore them after."""
    import numpy as np

    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed(seed)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)
