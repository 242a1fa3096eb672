"""Table 5.3 at its true sizes, with Figs. 5.2 and 5.5."""

import numpy as np
import pandas as pd

from experiments.common import presentation as show
from experiments.common.claims import Claim, in_every_case
from experiments.common.findings import Findings
from experiments.common.ranking import (
    METHODS,
    best_costs,
    best_runs,
    optimum_sentence,
    ranking_claims,
)
from experiments.common.study import DATA, Workspace, main

_CELL = ["units", "deadline", "method"]
_CASE = {"units": "Units", "deadline": "Deadline", "due": "Due"}
_DETAILS = {
    "method": "Method",
    "cost": "Cost",
    "duration": "Duration",
    "tardiness_cost": "Tardiness cost",
    "idle_days": "Idle days",
    "idle_cost": "Idle cost",
    "runs_at_optimum": "Runs at the optimum",
}


def cells(runs: pd.DataFrame) -> pd.DataFrame:
    """Each cell's best run, judged against the printed cost or else the method's optimum."""
    runs = runs[runs.method.isin(METHODS)]
    runs = runs.assign(optimum=runs.own_optimum, runs_at_optimum=runs.cost == runs.own_optimum)
    runs["runs_at_optimum"] = runs.groupby(_CELL).runs_at_optimum.transform("sum")
    best = best_runs(runs, _CELL)
    printed = pd.read_csv(DATA / "table_5_3.csv", usecols=[*_CELL, "printed"])
    table = best[[*_CASE, *_DETAILS, "optimum"]].merge(printed, how="left", on=_CELL)
    excess = table.cost - table.printed.fillna(table.optimum)
    table["verdict"] = np.select(
        [excess < 0, excess > 0, excess == 0], ["better", "worse", "equal"], "not shown"
    )
    table["against"] = np.where(table.printed.isna(), "optimum", "printed")
    return table


def run(workspace: Workspace) -> Findings:
    runs = workspace.sweep("table_5_3", quick=["units=5,10"])
    table, costs = cells(runs), best_costs(runs, [])
    legible = table.dropna(subset="printed")
    tally = ", ".join(f"{(legible.verdict == v).sum()} {v}" for v in ("equal", "better", "worse"))

    deadlines = list(runs.deadline.unique())
    by_units = show.panels(f"{deadline.capitalize()} due date" for deadline in deadlines)
    for ax, deadline in zip(by_units, deadlines, strict=True):
        show.plot_cost_against_units(runs[runs.deadline == deadline], ax)
    sizes = costs.groupby("units")
    by_deadline = show.panels((f"{units} units" for units, _ in sizes), height=2.9)
    for ax, (_, rows) in zip(by_deadline, sizes, strict=True):
        show.plot_lines(ax, rows.set_index("deadline")[[*METHODS, "exact"]], "Due date", "Cost")

    return Findings(
        "Table 5.3",
        claims(runs),
        [
            f"Against the {len(legible)} legible printed costs, ours are: {tally}. "
            + optimum_sentence(costs),
            _comparison(table, runs.seed.nunique()),
            show.chart(by_units[0], "Fig. 5.2. Cost against the number of units."),
            show.chart(by_deadline[0], "Fig. 5.5. The best run's cost against the due date."),
            show.frame_table(
                table,
                _CASE | _DETAILS,
                "The other rows of Table 5.3. Of runs that tie on cost, the shortest is given.",
                text_columns=4,
            ),
        ],
        {"table_5_3": table},
    )


def claims(runs: pd.DataFrame) -> list[Claim]:
    legible = cells(runs).dropna(subset="printed")
    # A search that falls short shows nothing. Only a proof puts a cost out of reach.
    settled = (legible.cost <= legible.printed) | legible.optimum.notna()
    reachable = legible.printed >= legible.optimum.fillna(legible.cost)
    return [
        in_every_case("Every legible cost can be reached.", reachable, settled),
        *(_printed_are_optimal(legible, method) for method in METHODS),
        *ranking_claims(best_costs(runs, [])),
    ]


def _printed_are_optimal(legible: pd.DataFrame, method: str) -> Claim:
    rows = legible[legible.method == method]
    statement = f"The printed {show.METHOD_LABELS[method]} costs are the best that it can reach."
    settled = rows.optimum.notna() | (rows.cost < rows.printed)
    return in_every_case(statement, rows.printed == rows.optimum, settled)


def _comparison(table: pd.DataFrame, seeds: int) -> show.Table:
    rows = [
        [
            str(units),
            str(deadline),
            show.days(case.due.iloc[0]),
            *(_cell(cell) for _, cell in case.set_index("method").loc[METHODS].iterrows()),
        ]
        for (units, deadline), case in table.groupby(["units", "deadline"], sort=False)
    ]
    caption = (
        f"Table 5.3. The best of {seeds} runs, the printed cost, the proved optimum of the method, "
        "and our verdict against the printed cost. Cells that differ are shaded."
    )
    header = [*_CASE.values(), *(show.METHOD_LABELS[method] for method in METHODS)]
    return show.Table(header, rows, caption, text_columns=2)


def _cell(cell: pd.Series) -> str | show.Marked:
    legible = cell.against == "printed"
    lines = [
        f"ours {show.amount(cell.cost)}",
        f"printed {show.amount(cell.printed)}" if legible else "print illegible",
        "optimum not proved" if pd.isna(cell.optimum) else f"optimum {show.amount(cell.optimum)}",
        cell.verdict if legible else f"{cell.verdict} (against optimum)",
    ]
    return "\n".join(lines) if cell.verdict == "equal" else show.Marked("\n".join(lines))


if __name__ == "__main__":
    main("table_5_3", run)
