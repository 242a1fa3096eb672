"""What a tuning makes small. Each objective is a ratio of two sums over the runs."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rps.model.errors import RpsError
from rps.model.sweep import Run, Series
from rps.model.tolerance import reaches


class Objective(NamedTuple):
    words: str
    terms: Callable[[Series, Run], tuple[float, float]]
    """What a run adds above and below the line."""
    pattern: str

    def of(self, series: Sequence[Series]) -> float:
        above, below = map(sum, zip(*self.by_seed(series).values(), strict=True))
        return float(above / below) if below else math.inf

    def by_seed(self, series: Sequence[Series]) -> dict[int, tuple[float, float]]:
        sums: dict[int, tuple[float, float]] = {}
        for one in series:
            for run in one.runs:
                (above, below), earlier = self.terms(one, run), sums.get(run.seed, (0, 0))
                sums[run.seed] = earlier[0] + above, earlier[1] + below
        return sums

    def text(self, value: float) -> str:
        return self.pattern.format(value) if math.isfinite(value) else "never reached"


def _gap(series: Series, run: Run) -> tuple[float, float]:
    if (gap := series.gap(run)) is None:
        raise RpsError(f"{_cell(series)}: there is no bound to measure a gap against")
    return gap, 1


def _effort(series: Series, run: Run) -> tuple[float, float]:
    """A run that fails is paid for in full, as if the search were restarted until it succeeds."""
    if not series.proved or (optimum := series.optimum) is None:
        raise RpsError(
            f"{_cell(series)}: the optimum is not proved, so evaluations to it cannot be counted; "
            "raise exact.time_limit, or set hydra.sweeper.objective=mean_gap"
        )
    if not reaches(run.cost, optimum):
        return run.evaluations, 0
    hits = (point.evaluations for point in run.history if reaches(point.cost, optimum))
    return next(hits, run.evaluations), 1


def _cell(series: Series) -> str:
    return f"{series.network}, {series.project.units} units, {series.deadline}"


MEAN_GAP = Objective("mean gap", _gap, "{:.3%}")
OBJECTIVES = {
    "mean_gap": MEAN_GAP,
    "expected_evaluations": Objective("expected evaluations to the optimum", _effort, "{:,.0f}"),
}
