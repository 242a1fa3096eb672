"""What a tuning searches, read from Hydra's syntax for sweeps."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydra.core.override_parser.types import IntervalSweep, Override, RangeSweep
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)

from rps.model.errors import RpsError
from rps.sweep.configuration.grid import MAX_JOBS, swept_values

_SEARCHED = ("ga.", "method.")
_FIXED = ("ga", "method", "method.names", "method._target_", "seeds")
_DIGITS = 6


@dataclass(frozen=True)
class Dimension:
    """One setting that is searched. Optuna draws a number, or a place in a list of `values`."""

    key: str
    line: str
    """As the user wrote it."""
    distribution: BaseDistribution
    values: Sequence[str] | range | None = None

    def override(self, drawn: Any) -> str:
        if self.values is not None:
            drawn = self.values[drawn]
        elif isinstance(span := self.distribution, FloatDistribution):
            drawn = min(max(float(f"{drawn:.{_DIGITS}g}"), span.low), span.high)
        return f"{self.line.partition('=')[0]}={drawn}"

    def extremes(self) -> list[Any]:
        """The draws that are checked before any work: both ends, or every choice."""
        if isinstance(span := self.distribution, FloatDistribution | IntDistribution):
            return [span.low, span.high]
        return list(range(len(self.values or ())))

    def draw_of(self, value: Any) -> Any:
        """The draw that gives this value, or None if the search does not hold it."""
        is_number = type(value) in (int, float)
        if isinstance(self.values, range):
            return self.values.index(value) if is_number and value in self.values else None
        if self.values is not None:
            texts = [text.strip("'\"").lower() for text in self.values]
            return texts.index(text) if (text := str(value).lower()) in texts else None
        low, high = self.extremes()
        return value if is_number and low <= value <= high and value == type(low)(value) else None


def split_overrides(overrides: Sequence[Override]) -> tuple[list[Dimension], list[Override]]:
    """The settings to search, and the overrides that give the cells and the starting settings."""
    searched, others = {}, []
    for override in overrides:
        key, line = override.key_or_group, override.input_line
        if override.is_sweep_override() and key in _FIXED:
            raise RpsError(f"{line}: a tuning takes one value of {key}")
        if override.is_sweep_override() and key.startswith(_SEARCHED):
            searched[key] = override
        elif override.is_interval_sweep():
            raise RpsError(f"{line}: only the keys under ga and method can be searched")
        else:
            searched.pop(key, None)
            others.append(override)
    if not searched:
        example = "'ga.mutation=interval(0.005,0.2)'"
        raise RpsError(f"hydra/sweeper=optuna: name a setting to search, such as {example}")
    return [_dimension(override) for override in searched.values()], others


def _dimension(override: Override) -> Dimension:
    key, line, sweep = override.key_or_group, str(override.input_line), override.value()
    tags: set[str] = getattr(sweep, "tags", set())
    if tags - ({"log"} if isinstance(sweep, IntervalSweep) else set()):
        raise RpsError(f"{line}: the only tag is log, and it is for an interval")
    if isinstance(sweep, IntervalSweep):
        low, high = sweep.start, sweep.end
        assert low is not None and high is not None
        if not -math.inf < low < high < math.inf or (tags and low <= 0):
            rule = ", above 0" if tags else ""
            raise RpsError(f"{line}: needs two finite numbers{rule}, the lower first")
        if isinstance(low, int) and isinstance(high, int):
            return Dimension(key, line, IntDistribution(low, high, log=bool(tags)))
        return Dimension(key, line, FloatDistribution(low, high, log=bool(tags)))
    if isinstance(sweep, RangeSweep):
        steps = sweep.range()
        values: Sequence[str] | range = (
            steps
            if isinstance(steps, range)
            else [f"{x:.12g}" for x in itertools.islice(steps, MAX_JOBS + 1)]
        )
        if not values or (isinstance(values, list) and len(values) > MAX_JOBS):
            raise RpsError(f"{line}: needs 1 to {MAX_JOBS:,} values; for more, use an interval")
        return Dimension(key, line, IntDistribution(0, len(values) - 1), values)
    choices = swept_values(override)
    return Dimension(key, line, CategoricalDistribution(range(len(choices))), choices)
