"""Beyond the thesis: the memetic search against its methods, and what each of its parts adds."""

from collections.abc import Iterator

import pandas as pd

from experiments.common import presentation as show
from experiments.common.claims import Claim, in_every_case, times_text
from experiments.common.findings import Findings
from experiments.common.intervals import ratio
from experiments.common.ranking import METHODS
from experiments.common.study import Workspace, main

_FAMILIES = {
    "identical": [],
    "unequal": ["network.generate.variation=0.5"],
    "site": ["network.generate.variation=0.5", "network.generate.site=true"],
}
_PARTS = {
    "moves of whole runs": "pace_moves=false",
    "splicing": "splicing=false",
    "exact timing": "exact_timing=false",
    "the population": "population=1",
}
_MEMETIC = ["method=memetic", "method.time_limit=1", "method.stall=1000"]
_QUICK = ["network.generate.tasks=8", "network.generate.units=4", "network.generate.seed=100"]
_CASE = ["family", "network", "seed"]


def run(workspace: Workspace) -> Findings:
    return findings(pd.concat(_runs(workspace), ignore_index=True))


def findings(runs: pd.DataFrame) -> Findings:
    best = runs.groupby(_CASE[:2]).cost.transform("min")
    # One unit of money more keeps the ratios defined at a cost of 0.
    runs = runs.assign(ratio=(runs.cost + 1) / (best + 1))
    # Runs on one network are alike, so the network is the unit.
    means, least, most = (
        runs.pivot_table("ratio", _CASE[:2], "search", f) for f in ("mean", "min", "max")
    )
    claims = [
        in_every_case(
            f"In the same time, {label}'s best run is dearer than the memetic search's worst.",
            least[label] > most["Memetic"],
        )
        for label in (show.METHOD_LABELS[method] for method in METHODS)
    ]
    claims += [_helps(means, part) for part in _PARTS]

    excess = 100 * (runs.pivot_table("ratio", "search", "family", sort=False) - 1).round(4)
    headings = {"search": "Search"} | {family: family.capitalize() for family in _FAMILIES}
    caption = (
        "The mean cost, as a percentage above the least that any search or the exact method found."
    )
    table = show.frame_table(excess.reset_index(), headings, caption)
    data = runs[[*_CASE, "search", "cost", "seconds", "evaluations"]]
    return Findings("The memetic search", claims, [table], {"memetic": data})


def _helps(means: pd.DataFrame, part: str) -> Claim:
    effect = ratio(means[f"Memetic without {part}"], means["Memetic"], len(_PARTS))
    statement = f"In the same time, the search ends dearer without {part}."
    return Claim(statement, effect.within(1.0), f"its cost is {times_text(effect, digits=3)}")


def _runs(workspace: Workspace) -> Iterator[pd.DataFrame]:
    for family, network in _FAMILIES.items():
        # Each search's label, or none for the methods' own, and its overrides.
        searches = {"": [f"method.names=[{','.join(METHODS)},exact]"], "Memetic": _MEMETIC}
        for part, setting in _PARTS.items():
            searches[f"Memetic without {part}"] = [*_MEMETIC, f"method.{setting}"]
        for number, (label, overrides) in enumerate(searches.items()):
            quick = [*_QUICK, "method.generations=1" if label else "ga.generations=30"]
            name = f"memetic_{family}_{number}"
            runs = workspace.sweep(
                "memetic", *network, *overrides, "prove=false", quick=quick, name=name
            )
            yield runs.assign(family=family, search=label or runs.method.map(show.METHOD_LABELS))


if __name__ == "__main__":
    main("memetic", run)
