"""The thesis's ranking of the methods, put to any set of cases."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from experiments.common.claims import Claim, in_every_case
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
    """A row a case, which `keys`, the units and the deadline name, with each method's best cost.

    Its `_confirmed` cost rests on more than one run: it is the best if that is proved to be the
    method's optimum, and otherwise the second best.
    """
    case = [*keys, "units", "deadline"]
    costs = runs.pivot_table("cost", case, "method", "min", sort=False)[[*METHODS, "exact"]]
    costs["status"] = runs[runs.method == "exact"].set_index(case).status
    proved = (runs.cost == runs.own_optimum) | (runs.cost == runs.optimum)
    second = runs.groupby([*case, "method"]).cost.rank(method="first") > 1
    confirmed = runs.assign(cost=runs.cost.where(proved | second, math.inf))
    for method in METHODS:
        costs[f"{method}_confirmed"] = confirmed[runs.method == method].groupby(case).cost.min()
    return costs.rename_axis(columns=None).reset_index()


def ranking_claims(costs: pd.DataFrame, where: str = "") -> list[Claim]:
    """`costs` is from `best_costs`, and `where` ends each statement."""

    def claim(
        statement: str, cases: pd.DataFrame, one: str, relation: Callable[..., Any], *others: str
    ) -> Claim:
        # A case is settled if it comes out the same without either side's best run.
        outcomes = [
            relation(cases[one + mine], cases[[other + theirs for other in others]].min(axis=1))
            for mine in ("", "_confirmed")
            for theirs in ("", "_confirmed")
        ]
        settled = pd.concat(outcomes, axis=1).nunique(axis=1) == 1
        return in_every_case(f"{statement}{where}.", outcomes[0], settled)

    tight, later = costs[costs.deadline == "tight"], costs[costs.deadline != "tight"]
    relaxed, large = costs[costs.deadline == "relaxed"], costs[costs.units >= 10]
    at_most, above, equal = operator.le, operator.gt, operator.eq
    return [
        claim("GARA-I is never worse than CPMA or GSA", costs, "gara1", at_most, "cpma", "gsa"),
        claim("GSA is worse than CPMA under a tight due date", tight, "gsa", above, "cpma"),
        claim("CPMA is worse than GSA under later due dates", later, "cpma", above, "gsa"),
        claim("GSA equals GARA-I under a relaxed due date", relaxed, "gsa", equal, "gara1"),
        claim(
            "From 10 units, GARA-I is at least as good as GARA-II", large, "gara1", at_most, "gara2"
        ),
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
