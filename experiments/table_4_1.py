"""Table 4.1: how often and how soon the GA converges under 18 settings."""

import pandas as pd

from experiments.common import presentation as show
from experiments.common.claims import LEAST_EFFECT, Claim, times_text
from experiments.common.findings import Findings
from experiments.common.intervals import rate_difference, ratio
from experiments.common.study import DATA, Workspace, converged, main

_SETTINGS = ["population", "crossover", "mutation"]
_CHOSEN = (50, 0.9, 0.05)
# The usual penalty for a failed run, in budgets of the longest run (PAR10).
_FAILURE = 10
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
    reached = converged(runs)
    table = runs.assign(
        converged=reached,
        evaluations=runs.evaluations_to_best.where(reached),
        milliseconds=1_000 * runs.seconds_to_best.where(reached),
    )
    table = table.groupby(["method", *_SETTINGS], sort=False, as_index=False).agg(
        converged=("converged", "sum"),
        runs=("converged", "size"),
        evaluations=("evaluations", "mean"),
        milliseconds=("milliseconds", "mean"),
    )
    table = table.merge(pd.read_csv(DATA / "table_4_1.csv")).round(
        {"evaluations": 0, "milliseconds": 1}
    )
    blocks: list[show.Block] = [
        f"The project has {runs.units.iloc[0]} units. The thesis names neither the due date nor "
        "the method, so both GARA methods are run under the tight one. A run has converged when "
        "it reaches its method's proved optimum, and the means are over those runs.",
        "Settings are compared seed by seed. The effort of a run is its evaluations until it "
        f"converges, or {_FAILURE} times those of the longest run if it never does. The chosen "
        "settings are best if every other choice takes more effort, and are not if one takes "
        "less. Those intervals are widened to hold all at once.",
    ]
    for method, rows in table.groupby("method"):
        caption = f"Table 4.1 for {show.METHOD_LABELS[str(method)]}."
        blocks.append(show.frame_table(rows, _HEADINGS, caption))
    return Findings("Table 4.1", claims(runs), blocks, {"table_4_1": table})


def claims(runs: pd.DataFrame) -> list[Claim]:
    found = []
    for method, own in runs.assign(converged=converged(runs)).groupby("method"):
        label = show.METHOD_LABELS[str(method)]
        found += [
            _converges_more_often(own, "population", f"A larger population helps {label}"),
            _converges_more_often(own, "mutation", f"The higher mutation rate helps {label}"),
            _chosen_is_best(own, label),
        ]
    return found


def _converges_more_often(runs: pd.DataFrame, setting: str, statement: str) -> Claim:
    """The setting's highest value against its lowest."""
    by_value = dict(list(runs.set_index("seed").groupby(setting).converged))
    lowest, *_, highest = by_value.values()
    gain = rate_difference(highest, lowest)
    counts = ", ".join(f"{own.sum()} of {len(own)} at {value!s}" for value, own in by_value.items())
    return Claim(
        f"{statement} converge more often.",
        gain.within(LEAST_EFFECT),
        f"{counts}; a gain of {gain.estimate:.0%} of the runs ({gain.low:.0%} to {gain.high:.0%})",
    )


def _chosen_is_best(runs: pd.DataFrame, label: str) -> Claim:
    effort = runs.evaluations_to_best.where(runs.converged, _FAILURE * runs.evaluations.max())
    efforts = runs.assign(effort=effort).pivot_table("effort", "seed", _SETTINGS)
    rivals = dict(efforts.items())
    chosen = rivals.pop(_CHOSEN)
    others = {name: ratio(own, chosen, len(rivals)) for name, own in rivals.items()}
    worse = sum(other.low > 1 + LEAST_EFFECT for other in others.values())
    better = sum(other.high < 1 / (1 + LEAST_EFFECT) for other in others.values())
    rival = min(others, key=lambda name: others[name].estimate)
    return Claim(
        f"Population 50, crossover 0.9 and mutation 0.05 are the best settings for {label}.",
        False if better else True if worse == len(others) else None,
        f"of {len(others)} others, {worse} are shown to be worse and {better} better; the best "
        f"of them, {rival}, takes {times_text(others[rival])} the effort",
    )


if __name__ == "__main__":
    main("table_4_1", run)
