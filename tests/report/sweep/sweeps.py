"""Sweeps made by hand, with no search behind them."""

from dataclasses import replace

from rps.model.result import Improvement
from rps.model.schedule import Plan
from rps.model.sweep import Origin, Run, Series, Sweep
from rps.solvers.registry import REGISTRY
from tests.projects import seven_tasks

HOSTILE = ["=1+1", "<b>x</b>", "$a_b$", "50% & #1", "[x]", "Étage Čech ß", "東京", r"a|b\c{~^}--"]


def run(cost, seed=0, *, history=None, evaluations=1_000, method="gara2"):
    """`history` has pairs of evaluations and cost. By default the cost is reached after 200."""
    history = [(50, cost + 500), (200, cost)] if history is None else history
    return Run(
        method=method,
        seed=seed,
        status="feasible",
        lower_bound=None,
        cost=float(cost),
        duration=85.0,
        tardiness_cost=0.0,
        idle_days=6.0,
        idle_cost=float(cost),
        plan=Plan((1,) * 7, (0.0,) * 7),
        began=0.0,
        seconds=0.5,
        generations=20,
        evaluations=evaluations,
        history=tuple(Improvement(n, at, 0.1, float(to)) for n, (at, to) in enumerate(history)),
    )


def series(method, costs, *, units=5, optimum=100, proved=True, own=None, **changes):
    exact = None
    if optimum is not None:
        exact = replace(
            run(optimum if proved else optimum + 50, history=[], evaluations=0, method="exact"),
            status="optimal" if proved else "feasible",
            lower_bound=float(optimum),
        )
    runs = tuple(run(cost, seed, method=method) for seed, cost in enumerate(costs))
    fields = {
        "network": "Tower",
        "deadline": "tight",
        "settings": {"ga.population": 50},
        "project": seven_tasks(units),
        "runs": (exact,) if method == "exact" else runs,
        "missing": 0,
    }
    return Series(method=REGISTRY[method].method, exact=exact, own_optimum=own, **fields | changes)


def sweep(*members, configs=({"units": 5},), command="python -m rps.run"):
    return Sweep(members, (Origin(command, {"numpy": "2.4.6"}, configs),))
