"""The jobs of a grid: every combination of the values that are swept."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from hydra.core.override_parser.types import Override

from rps.model.errors import RpsError

MAX_JOBS = 5_000


class Grid(NamedTuple):
    jobs: list[list[str]]
    """The overrides of each, in the order of Hydra's basic sweeper."""
    swept: set[str]
    """The keys that differ between jobs."""


def grid_of(overrides: Sequence[Override], multirun: bool) -> Grid:
    """Of two overrides of one key, the later counts."""
    lines, counts = {}, {}
    for override in overrides:
        key = override.get_key_element()
        lines[key] = [key + value for value in _values(override, multirun)]
        counts[override.key_or_group] = len(lines[key])
    if math.prod(map(len, lines.values())) > MAX_JOBS:
        raise RpsError(f"the sweep has more than the limit of {MAX_JOBS:,} configurations")
    jobs = [list(job) for job in itertools.product(*lines.values())]
    return Grid(jobs, {key for key, count in counts.items() if count > 1})


def _values(override: Override, multirun: bool) -> list[str]:
    line = str(override.input_line)
    if not override.is_sweep_override():
        return [f"={override.get_value_element_as_str()}" if "=" in line else ""]
    if not override.is_discrete_sweep():
        raise RpsError(f"{line}: an interval is for tuning, with hydra/sweeper=optuna")
    if not multirun:
        raise RpsError(f"{line}: add -m to sweep over several values")
    return [f"={value}" for value in swept_values(override)]


def swept_values(override: Override) -> list[str]:
    """The values of a choice, a range or a glob, each as an override would write it."""
    values = list(itertools.islice(override.sweep_string_iterator(), MAX_JOBS + 1))
    if not values or len(set(values)) < len(values):
        raise RpsError(f"{override.input_line}: needs one value or more, each only once")
    return values
