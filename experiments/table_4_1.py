"""Table 4.1: how often and how soon the GA converges under 18 settings."""

import numpy as np
import pandas as pd
from scipy.stats import fisher_exact

from experiments.common import presentation as show
from experiments.common.findings import Claim, Findings, tested
from experiments.common.study import DATA, Workspace, main

_SETTINGS = ["population", "crossover", "mutation"]
_CHOSEN = (50, 0.9, 0.05)
_HEADINGS = {
    "population": "Population",
    "crossover": "Crossover",
    "mutation": "Mutation",
    "printed": "Converged in print, of 10",
    "converged": "Converged",
    "runs": "Runs",
    "evaluations": "Mean evaluations",
    "milliseconds": "Mean milliseconds",
}


def run(workspace: Workspace) -> Findings:
    runs = workspace.sweep("table_4_1", quick=["ga.population=20,50", "ga.crossover=0.9"])
    runs = runs.rename(columns={f"ga.{name}": name for name in _SETTINGS})
    converged = runs.cost == runs.own_optimum
    runs = runs.assign(
        converged=converged,
        evaluations=runs.evaluations_to_best.where(converged),
        milliseconds=1_000 * runs.seconds_to_best.where(converged),
    )
    table = runs.groupby(["method", *_SETTINGS], sort=False, as_index=False).agg(
        converged=("converged", "sum"),
        runs=("converged", "size"),
        evaluations=("evaluations", "mean"),
        milliseconds=("milliseconds", "mean"),
    )
    table = table.merge(pd.read_csv(DATA / "table_4_1.csv")).round(
        {"evaluations": 0, "milliseconds": 1}
    )
    claims = []
    blocks: list[show.Block] = [
        f"The project has {runs.units.iloc[0]} units. The thesis names neither the due date nor "
        "the method, so both GARA methods are run under the tight one. A run has converged when "
        "it reaches its method's proved optimum, and the means are over those runs."
    ]
    for method, rows in table.groupby("method"):
        label = show.METHOD_LABELS[str(method)]
        claims += [
            _converges_more_often(rows, "population", f"A larger population helps {label}"),
            _converges_more_often(rows, "mutation", f"The higher mutation rate helps {label}"),
            _chosen_is_best(rows, label),
        ]
        blocks.append(show.frame_table(rows, _HEADINGS, f"Table 4.1 for {label}."))
    return Findings("Table 4.1", claims, blocks, {"table_4_1": table})


def _converges_more_often(rows: pd.DataFrame, setting: str, statement: str) -> Claim:
    """Fisher's exact test of the setting's highest value against its lowest."""
    totals = rows.groupby(setting)[["converged", "runs"]].sum()
    low, high = totals.iloc[0], totals.iloc[-1]
    outcomes = np.array([[end.converged, end.runs - end.converged] for end in (low, high)])
    counts = (f"{row.converged} of {row.runs} at {value}" for value, row in totals.iterrows())
    agrees = high.converged > low.converged
    return tested(
        f"{statement} converge.", agrees, float(fisher_exact(outcomes).pvalue), ", ".join(counts)
    )


def _chosen_is_best(rows: pd.DataFrame, label: str) -> Claim:
    ranked = rows.sort_values(["converged", "evaluations"], ascending=[False, True])
    settings = list(ranked[_SETTINGS].itertuples(index=False, name=None))
    place = settings.index(_CHOSEN)
    chosen, first = (
        f"{row.converged} of {row.runs} converge"
        + (f" after {row.evaluations:,.0f} evaluations" if row.converged else "")
        for row in (ranked.iloc[place], ranked.iloc[0])
    )
    return Claim(
        f"Population 50, crossover 0.9 and mutation 0.05 are the best settings for {label}.",
        # A few runs a setting cannot refute it, as the order of near settings is chance.
        True if place == 0 and ranked.converged.any() else None,
        f"place {place + 1} of {len(settings)}, where {chosen}; first is {settings[0]}, "
        f"where {first}",
    )


if __name__ == "__main__":
    main("table_4_1", run)
