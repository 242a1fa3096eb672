"""A sweep's results as pandas frames: a row a run, and a row a series."""

import statistics
from collections.abc import Iterable
from typing import Any

import pandas as pd

from rps.model.result import fitness_of
from rps.model.sweep import Run, RunRisk, Series, Sweep

_LABELS = ["network", "units", "deadline", "due", "method"]
_MEASURES = ["cost", "duration", "tardiness_cost", "idle_days", "idle_cost"]
_AGAINST = ["optimum", "optimum_status", "excess", "gap", "own_optimum"]
_SEARCH = ["at_optimum", "fitness", "status", "seconds", "generations", "evaluations"]
_SEARCH += ["seconds_to_best", "generation_of_best", "evaluations_to_best"]
_OVER_SEEDS = [
    "runs",
    "missing",
    "seeds_at_optimum",
    "seeds_at_own_optimum",
    "cost_mean",
    "cost_std",
]


def results_frame(sweep: Sweep) -> pd.DataFrame:
    """A row a run."""
    rows = (
        [*_labels(series), run.seed, *_measures(series, run), *_search(series, run)]
        for series in sweep.series
        for run in series.runs
    )
    columns = [*_LABELS, "seed", *_MEASURES, *_AGAINST, *_SEARCH]
    return _frame(sweep, rows, columns, [(s, run) for s in sweep.series for run in s.runs])


def comparison_frame(sweep: Sweep) -> pd.DataFrame:
    """A row a series, with the figures of its best run."""
    rows = (
        [*_labels(series), *_measures(series, series.best), *_over_seeds(series)]
        for series in sweep.series
    )
    return _frame(
        sweep,
        rows,
        [*_LABELS, *_MEASURES, *_AGAINST, *_OVER_SEEDS],
        [(s, s.best) for s in sweep.series],
    )


def _frame(
    sweep: Sweep,
    rows: Iterable[list[Any]],
    columns: list[str],
    owners: list[tuple[Series, Run | None]],
) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=columns)
    risks = [run.risk if run else None for _, run in owners]
    for name in RunRisk._fields if any(risks) else ():
        frame[name] = pd.Series([getattr(risk, name, None) for risk in risks], dtype=float)
    for name in dict.fromkeys(name for series in sweep.series for name in series.settings):
        frame[name] = [series.settings.get(name) for series, _ in owners]
    return frame


def _labels(series: Series) -> list[Any]:
    project = series.project
    return [series.network, project.units, series.deadline, project.due_day, series.method.name]


def _measures(series: Series, run: Run | None) -> list[Any]:
    optimum, gap = series.optimum, series.gap(run) if run else None
    status = None if optimum is None else "proved" if series.proved else "bound"
    excess = run.cost - optimum if run and gap and optimum is not None else gap
    own = [getattr(run, name, None) for name in _MEASURES]
    return [*own, optimum, status, excess, gap, series.own_optimum]


def _search(series: Series, run: Run) -> list[Any]:
    at_optimum = series.gap(run) == 0 if series.proved else None
    effort = [run.seconds, run.generations, run.evaluations]
    until_best = [run.found.seconds, run.found.generation, run.found.evaluations]
    return [at_optimum, fitness_of(run.cost), run.status, *effort, *until_best]


def _over_seeds(series: Series) -> list[Any]:
    costs = [run.cost for run in series.runs]
    counts = [len(costs), series.missing, series.at_optimum, series.reaching(series.own_optimum)]
    mean = statistics.fmean(costs) if costs else None
    return [*counts, mean, statistics.stdev(costs) if len(costs) > 1 else None]
