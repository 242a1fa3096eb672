"""Beyond the thesis: does its ranking of the methods survive days that vary?"""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd
from scipy import stats

from experiments.common import presentation as show
from experiments.common.claims import LEAST_EFFECT, Claim, in_every_case
from experiments.common.findings import Findings
from experiments.common.intervals import CONFIDENCE, Interval
from experiments.common.ranking import METHODS
from experiments.common.study import Workspace, main

SPREADS = {
    "0.72 to 1.28": "when days vary but are right on average",
    "0.85 to 1.4": "when days tend to overrun",
}
"""The uncertainties `symmetric` and `overrun`, as a sweep's results name them."""
_CASE = ["uncertainty", "units", "deadline"]
_MORE = 1 + LEAST_EFFECT
# The ratios of two costs for which each relation is true.
_NO_WORSE, _WORSE, _EQUAL = (-math.inf, _MORE), (_MORE, math.inf), (1 / _MORE, _MORE)


def best_plans(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each case and method, with the figures of its cheapest plans on paper.

    Plans that tie on paper may differ on site, so the figures are means over the runs that tie.
    """
    keys = [*_CASE, "method"]
    tied = runs[runs.cost == runs.groupby(keys).cost.transform("min")].groupby(keys, sort=False)
    plans = tied[["cost", "expected_cost", "on_time"]].mean()
    between_runs = tied.expected_cost.sem().fillna(0)
    plans["error"] = (tied.expected_cost_error.mean() ** 2 + between_runs**2) ** 0.5
    return plans.reset_index()


def claims(plans: pd.DataFrame) -> Iterator[Claim]:
    """`plans` is from `best_plans`. A statement is put to the cases where it is true on paper."""
    for spread, when in SPREADS.items():
        own = plans[plans.uncertainty == spread]
        cases = [rows.set_index("method") for _, rows in own.groupby(_CASE, sort=False)]
        tight = [case for case in cases if case.deadline.iloc[0] == "tight"]
        later = [case for case in cases if case.deadline.iloc[0] != "tight"]
        relaxed = [case for case in cases if case.deadline.iloc[0] == "relaxed"]
        large = [case for case in cases if case.units.iloc[0] >= 10]
        for statement, chosen, one, relation, others in (
            ("GARA-I stays no worse than CPMA or GSA", cases, "gara1", _NO_WORSE, ["cpma", "gsa"]),
            ("GSA stays worse than CPMA under a tight due date", tight, "gsa", _WORSE, ["cpma"]),
            ("CPMA stays worse than GSA under later due dates", later, "cpma", _WORSE, ["gsa"]),
            (
                "GSA stays equal to GARA-I under a relaxed due date",
                relaxed,
                "gsa",
                _EQUAL,
                ["gara1"],
            ),
            (
                "From 10 units, GARA-I stays as good as GARA-II",
                large,
                "gara1",
                _NO_WORSE,
                ["gara2"],
            ),
            (
                "The optimum on paper stays no worse than any method",
                cases,
                "exact",
                _NO_WORSE,
                METHODS,
            ),
        ):
            verdicts = pd.Series(
                [
                    _ratio(case, one, others).within(*relation)
                    for case in chosen
                    if relation[0]
                    < _divided(case.cost[one], case.cost[others].min())
                    <= relation[1]
                ],
                dtype=object,
            )
            yield in_every_case(f"{statement}, {when}.", verdicts.eq(True), verdicts.notna())


def _divided(above: float, below: float) -> float:
    return above / below if below else math.inf if above else 1.0


def _ratio(case: pd.DataFrame, one: str, others: list[str]) -> Interval:
    """Against the cheapest of the others. As the plans met the same samples, it is rather wide."""
    rows: Any = case.loc[[one, case.expected_cost[others].idxmin()]]
    ratio = _divided(*rows.expected_cost)
    reach = stats.norm.isf((1 - CONFIDENCE) / 2) * math.hypot(
        *(rows.error / rows.expected_cost).fillna(0)
    )
    return Interval(ratio, ratio * math.exp(-reach), ratio * math.exp(reach))


def _winners(plans: pd.DataFrame) -> str:
    sentences = []
    for spread, when in SPREADS.items():
        own = plans[(plans.uncertainty == spread) & plans.method.isin(METHODS)]
        least = own.groupby(_CASE).expected_cost.transform("min")
        near = own[own.expected_cost <= _MORE * least].method.value_counts()
        counts = ", ".join(f"{show.METHOD_LABELS[m]} in {near.get(m, 0)}" for m in METHODS)
        sentences.append(
            f"Of {len(own) // len(METHODS)} cases {when}, the methods come within "
            f"{LEAST_EFFECT:.0%} of the least expected cost of the four: {counts}."
        )
    return " ".join(sentences)


def run(workspace: Workspace) -> Findings:
    quick = ["units=10", "deadline=tight", "uncertainty.samples=200"]
    runs = workspace.sweep("uncertainty", quick=quick)
    plans = best_plans(runs)
    groups = plans.groupby(["uncertainty", "deadline"], sort=False)
    cells = sorted(groups, key=lambda group: str(group[0][0]))
    axes = show.panels(
        (f"Days x {spread}, {deadline}" for (spread, deadline), _ in cells), height=2.9
    )
    for ax, (_, rows) in zip(axes, cells, strict=True):
        lines = rows.pivot_table("expected_cost", "units", "method")[[*METHODS, "exact"]]
        show.plot_lines(ax, lines, "Units", "Expected cost")
    headings = {
        "uncertainty": "Days x",
        "deadline": "Deadline",
        "method": "Method",
        "units": "Units",
    }
    headings |= {"cost": "Cost on paper", "expected_cost": "Expected cost", "error": "Its error"}
    shown = plans.sort_values(["uncertainty", "units"], kind="stable")
    shown = shown.assign(on_time=100 * shown.on_time).round(
        {"expected_cost": 0, "error": 0, "on_time": 1}
    )
    blocks: list[show.Block] = [
        "The thesis takes every duration as certain. Here each method's best plan is simulated "
        "under two spreads that vary about as much. One leaves an activity's mean days as planned, "
        "and the other adds 8% to them, which tells the effect of variation from that of overrun. "
        f"Each statement is put to the cases in which it is true on paper. {_winners(plans)}",
        show.chart(axes[0], "The mean cost of each method's best plan on paper, when days vary."),
        show.frame_table(
            shown,
            headings | {"on_time": "On time, %"},
            f"The best of {runs.seed.nunique()} runs, or the mean of those that tie.",
            text_columns=3,
        ),
    ]
    return Findings("Uncertain durations", list(claims(plans)), blocks, {"uncertainty": plans})


if __name__ == "__main__":
    main("uncertainty", run)
