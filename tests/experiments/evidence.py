"""Made-up results for every study, at its full size: one set as the thesis has it, one against."""

from itertools import product

import numpy as np
import pandas as pd

from experiments import (
    chapter_3,
    complexity,
    cpm_idle,
    search_space,
    table_4_1,
    table_5_3,
    table_5_4,
    tuning,
)
from experiments.common.study import DATA

CHOSEN = (50, 0.9, 0.05)


def settings_runs(effort):
    """`effort` gives the evaluations to converge of some settings and a seed, or None for never."""
    grid = product(["gara1", "gara2"], [20, 50, 70], [0.85, 0.9, 0.95], [0.05, 0.01], range(10))
    runs = pd.DataFrame(grid, columns=["method", "population", "crossover", "mutation", "seed"])
    spent = pd.Series([effort(tuple(row[1:4]), row[4]) for row in runs.to_numpy()], dtype=float)
    return runs.assign(
        cost=spent.isna().astype(float),
        own_optimum=0.0,
        evaluations=500 * runs.population,
        evaluations_to_best=spent.fillna(20),
    )


def network_cases(effort, noise=0.05):
    """`effort` gives the evaluations for a number of tasks, an RT and a number of units."""
    grid = list(product([7, 8], [0.4, 0.6, 0.8], [5, 10, 20, 30, 40], range(10)))
    cases = pd.DataFrame(grid, columns=["tasks", "target", "units", "network_seed"])
    scatter = np.random.default_rng(0).lognormal(0, noise, len(grid))
    return cases.assign(evaluations=scatter * [effort(*case[:3]) for case in grid])


def method_runs(*cases, proved=True):
    """A case has units, a deadline, and the cost or costs of CPMA, GSA, GARA-I and GARA-II."""
    rows = [
        (units, deadline, method, cost, np.min(costs) if proved else np.nan)
        for units, deadline, *each in cases
        for method, costs in zip(
            ["cpma", "gsa", "gara1", "gara2", "exact"], [*each, -1], strict=True
        )
        for cost in np.atleast_1d(costs).astype(float)
    ]
    runs = pd.DataFrame(rows, columns=["units", "deadline", "method", "cost", "own_optimum"])
    unused = dict.fromkeys(["due", "duration", "tardiness_cost", "idle_days", "idle_cost"], 0)
    return runs.assign(optimum=-1.0, status="optimal", **unused)


def printed_case(units, deadline):
    table = pd.read_csv(DATA / "table_5_3.csv").set_index(["units", "deadline", "method"]).printed
    costs = (table[units, deadline, method] for method in ["cpma", "gsa", "gara1", "gara2"])
    return units, deadline, *np.nan_to_num(list(costs))


def _chapter_3(agree):
    critical = "D1 F1 F2 F3 F4 F5 G1 G2 G3 G4 G5"
    printed = 96, 12.5, 28, 112, critical, f"A1 B1 {critical}", 26, "B5 C5 D5", 122, 28, 28, 122, ""
    other = 95, 12, 27, 111, "D1", "", 25, "B1 C5 D5", 121, 28, 27, 121, "A1"
    return chapter_3.claims(chapter_3.Recomputed(*(printed if agree else other)))


def _table_4_1(agree):
    def effort(settings, seed):
        small_and_timid = settings[0] == 20 or settings[2] == 0.01
        if small_and_timid == agree:
            return None
        return 300 + seed if settings == CHOSEN else 900 + 7 * seed

    return table_4_1.claims(settings_runs(effort))


def _table_5_3(agree):
    if agree:
        return table_5_3.claims(method_runs(printed_case(10, "tight"), printed_case(10, "relaxed")))
    contrary = (10, "tight", 90_000, 50_000, 60_000, 30_000), (10, "relaxed", 1, 2, 3, 1)
    return table_5_3.claims(method_runs(*contrary))


def _table_5_4(agree):
    printed = {"CPMA": (9_016, 80), "GSA": (10_000, 89), "GARA-I": (2_784, 85)}
    printed |= dict.fromkeys(["GARA-II", "GARA-II with G's crew of 4"], (2_390, 85))
    other = {name: (cost, days + 1) for name, (cost, days) in printed.items()}
    return table_5_4.claims(printed, 2_390) if agree else table_5_4.claims(other, 2_389)


def _complexity(agree):
    if agree:
        return complexity.claims(network_cases(lambda n, rt, q: 2**n * (1 + q / 100)), 24)
    return complexity.claims(network_cases(lambda n, rt, q: 500 * rt), 23)


def _cpm_idle(agree):
    cpma = pd.DataFrame({"units": [5], "idle_days": 44, "cost": 9, "own_optimum": 9})
    others = {"iterated": 3, "least": 3 if agree else 2, "least_with_more_units": 3}
    others = pd.DataFrame(others | {"same_crews": [agree]})
    return cpm_idle.claims([36, 16, 11] if agree else [31, 12], pd.Series([40, 11]), cpma, others)


def _search_space(agree):
    sizes = pd.DataFrame({"units": [11, 21], "gara1": [8, 8 if agree else 9]})
    sizes["gara2"] = (sizes.units - 1) ** (6 if agree else 5)
    return search_space.claims(sizes, *([117, 117] if agree else [116, 153]))


def tuning_runs(gains):
    """A network and a seed for each gain in the mean gap, which is 20% before tuning."""
    rows = [(n, "thesis", 0.2) for n in range(len(gains))]
    rows += [(n, "tuned", 0.2 - gain) for n, gain in enumerate(gains)]
    runs = pd.DataFrame(rows, columns=["seed", "settings", "gap"])
    return runs.assign(**{"network.generate.seed": runs.seed})


def _tuning(agree):
    runs = tuning_runs(2 * ([0.1, 0.11, 0.12] if agree else [0, -0.001, 0.001]))
    return tuning.claims(runs, runs)


STUDIES = (
    _tuning,
    _chapter_3,
    _table_4_1,
    _table_5_3,
    _table_5_4,
    _complexity,
    _cpm_idle,
    _search_space,
)
"""Each gives its claims. The other studies put the ranking of Table 5.3 to their own cases."""
