"""Beyond the thesis: does its ranking of the methods hold at other tardiness penalties?"""

import numpy as np

from experiments.common import presentation as show
from experiments.common.findings import Findings
from experiments.common.ranking import (
    COST_HEADINGS,
    METHODS,
    best_costs,
    optimum_sentence,
    ranking_claims,
)
from experiments.common.study import Workspace, main


def run(workspace: Workspace) -> Findings:
    runs = workspace.sweep("penalty", quick=["units=10", "tardiness=50,2500", "deadline=tight"])
    costs = best_costs(runs, ["tardiness"])
    cases = costs.sort_values("units", kind="stable").groupby(["units", "deadline"], sort=False)
    axes = show.panels((f"{units} units, {deadline}" for (units, deadline), _ in cases), height=2.9)
    for ax, (_, rows) in zip(axes, cases, strict=True):
        lines = rows.set_index("tardiness")[[*METHODS, "exact"]]
        show.plot_lines(ax, lines, "Cost of a day late", "Cost", log="x")
        # GSA's cost grows with the penalty without limit, and would flatten the other lines.
        ax.set_ylim(top=1.7 * lines.drop(columns="gsa").to_numpy().max())
        for line in ax.get_lines():
            line.set_clip_on(np.max(line.get_ydata()) > ax.get_ylim()[1])
    headings = {"deadline": "Deadline", "units": "Units", "tardiness": "Cost of a day late"}
    blocks: list[show.Block] = [
        "The thesis prices a late day at 2,500, and leaves open whether its ranking depends on "
        f"that. {optimum_sentence(costs)}",
        show.chart(axes[0], "Cost against the penalty. A line that leaves a panel goes on rising."),
        show.frame_table(
            costs,
            headings | COST_HEADINGS,
            f"The best of {runs.seed.nunique()} runs on the seven tasks.",
        ),
    ]
    claims = ranking_claims(costs, ", at any penalty")
    return Findings("Other penalties", claims, blocks, {"penalty": costs})


if __name__ == "__main__":
    main("penalty", run)
