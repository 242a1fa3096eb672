"""The thesis's ranking of the methods, put to any set of cases."""

from collections.abc import Sequence

import pandas as pd

from experiments.common.findings import Claim, in_every_case
from experiments.common.presentation import METHOD_LABELS

METHODS = ["cpma", "gsa", "gara1", "gara2"]
COST_HEADINGS = {method: METHOD_LABELS[method] for method in METHODS} | {
    "exact": "Exact",
    "status": "Exact is",
}


def best_runs(runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The cheapest run of each group, and the shortest among those that tie."""
    return runs.sort_values(["cost", "duration"]).drop_duplicates(keys).sort_index()


def best_costs(runs: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """A row a case, which `keys`, the units and the deadline name, with each method's best cost."""
    case = [*keys, "units", "deadline"]
    costs = runs.pivot_table("cost", case, "method", "min", sort=False)[[*METHODS, "exact"]]
    costs["status"] = runs[runs.method == "exact"].set_index(case).status
    return costs.rename_axis(columns=None).reset_index()


def ranking_claims(costs: pd.DataFrame, where: str = "") -> list[Claim]:
    """`costs` is from `best_costs`, and `where` ends each statement."""
    tight, relaxed = costs.deadline == "tight", costs.deadline == "relaxed"
    return [
        in_every_case(f"{statement}{where}.", cases)
        for statement, cases in {
            "GARA-I is never worse than CPMA or GSA": (
                (costs.gara1 <= costs.cpma) & (costs.gara1 <= costs.gsa)
            ),
            "GSA is worse than CPMA under a tight due date": (costs.gsa > costs.cpma)[tight],
            "CPMA is worse than GSA under later due dates": (costs.cpma > costs.gsa)[~tight],
            "GSA equals GARA-I under a relaxed due date": (costs.gsa == costs.gara1)[relaxed],
            "From 10 units, GARA-I is at least as good as GARA-II": (
                (costs.gara1 <= costs.gara2)[costs.units >= 10]
            ),
        }.items()
    ]


def optimum_sentence(costs: pd.DataFrame) -> str:
    proved = costs[costs.status == "optimal"]
    counts = (f"{METHOD_LABELS[m]} in {(proved[m] == proved.exact).sum()}" for m in METHODS)
    return (
        f"The best of all schedules is proved in {len(proved)} of {len(costs)} cases. "
        f"The best run reaches it with {', '.join(counts)}. GARA-II beats GARA-I in "
        f"{(costs.gara2 < costs.gara1).sum()} and loses to it in "
        f"{(costs.gara2 > costs.gara1).sum()}."
    )
