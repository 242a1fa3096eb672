"""The figures that MLflow gets for a run and for a series."""

import statistics
import time
from collections.abc import Mapping

from rps.model.result import fitness_of
from rps.model.sweep import Run, Series
from rps.sweep.tracking.logged_runs import Point

Figures = Mapping[str, float | None]


def run_metrics(series: Series, run: Run) -> list[Point]:
    figures = {
        **_measures(series, run),
        "seconds": run.seconds,
        "evaluations": run.evaluations,
        "seconds_to_best": run.found.seconds,
        "generation_of_best": run.found.generation,
        "evaluations_to_best": run.found.evaluations,
    }
    return _points(figures) + curve("convergence", run, by_evaluations=False)


def median_curve(run: Run) -> list[Point]:
    """Methods differ in what a generation is, so their curves are compared by evaluations."""
    return curve("convergence_by_evaluations", run, by_evaluations=True)


def series_metrics(series: Series) -> list[Point]:
    if (best := series.best) is None:
        return _points({"runs": 0})
    costs = [run.cost for run in series.runs]
    return _points(
        {
            **_measures(series, best),
            "runs": len(costs),
            "cost_best": best.cost,
            "cost_mean": statistics.fmean(costs),
            "cost_std": statistics.stdev(costs) if len(costs) > 1 else 0.0,
            "cost_worst": max(costs),
            "seeds_at_optimum": series.at_optimum,
            "own_optimum": series.own_optimum,
        }
    )


def curve(metric: str, run: Run, by_evaluations: bool) -> list[Point]:
    """The least cost so far. It is a staircase, so its corners say all of it."""
    steps = [point.evaluations if by_evaluations else point.generation for point in run.history]
    corners: dict[int, tuple[float, float]] = {}
    for step, before, point in zip(steps[1:], run.history, run.history[1:], strict=False):
        corners.setdefault(max(0, step - 1), (point.seconds, before.cost))
    corners |= {step: (p.seconds, p.cost) for step, p in zip(steps, run.history, strict=True)}
    last = run.evaluations if by_evaluations else run.generations
    corners[last] = corners.get(last, (run.seconds,))[0], run.cost
    return [
        Point(metric, cost, run.began + seconds, step)
        for step, (seconds, cost) in sorted(corners.items())
    ]


def _measures(series: Series, run: Run) -> Figures:
    return {
        "cost": run.cost,
        "fitness": fitness_of(run.cost),
        "duration": run.duration,
        "tardiness_cost": run.tardiness_cost,
        "idle_days": run.idle_days,
        "idle_cost": run.idle_cost,
        "optimum" if series.proved else "lower_bound": series.optimum,
        "gap": series.gap(run),
        **(run.risk._asdict() if run.risk else {}),
    }


def _points(figures: Figures) -> list[Point]:
    now = time.time()
    return [Point(name, value, now, 0) for name, value in figures.items() if value is not None]
