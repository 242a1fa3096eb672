"""Beyond the thesis: does its ranking of the methods hold on other networks?"""

from collections.abc import Iterator

import pandas as pd

from experiments.common import presentation as show
from experiments.common.claims import Claim
from experiments.common.findings import Findings
from experiments.common.ranking import (
    COST_HEADINGS,
    METHODS,
    best_costs,
    optimum_sentence,
    ranking_claims,
)
from experiments.common.study import Workspace, main

_QUICK_CASE = ["deadline=tight", "units=3"]
_QUICK = [*_QUICK_CASE, "network.generate.seed=0"]


def run(workspace: Workspace) -> Findings:
    families = {name: best_costs(runs, ["network"]) for name, runs in _families(workspace)}
    claims: list[Claim] = []
    blocks: list[show.Block] = [
        "The PSPLIB-shaped networks are generated here, with the size, the three modes and the "
        "restrictiveness of a multi-mode j30 file. They hold none of PSPLIB's data."
    ]
    axes = show.panels(f"On {name}" for name in families)
    headings = {"network": "Network", "deadline": "Deadline", "units": "Units"} | COST_HEADINGS
    for ax, (name, costs) in zip(axes, families.items(), strict=True):
        means = costs.groupby("deadline", sort=False)[[*METHODS, "exact"]].mean()
        show.plot_lines(ax, means, "Due date", "Mean cost")
        claims += ranking_claims(costs, f", on {name}")
        caption = f"Each method's best run on {name}. {optimum_sentence(costs)}"
        blocks.append(show.frame_table(costs, headings, caption, text_columns=2))
    blocks.insert(1, show.chart(axes[0], "The best run's cost, as a mean over the networks."))
    data = pd.concat(families, names=["family"]).reset_index("family")
    return Findings("Other networks", claims, blocks, {"networks": data})


def _families(workspace: Workspace) -> Iterator[tuple[str, pd.DataFrame]]:
    generated = workspace.sweep("generated", quick=_QUICK)
    unequal = pd.to_numeric(generated["network.generate.variation"]) > 0
    yield "generated networks", generated[~unequal]
    yield "networks of unequal units", generated[unequal]
    yield "PSPLIB-shaped networks", workspace.sweep("psplib_shaped", quick=_QUICK)
    own = [
        workspace.sweep(
            "ranking", f"network.file={path}", quick=_QUICK_CASE, name=f"psplib_{number}"
        ).assign(network=str(path))
        for number, path in enumerate(workspace.psplib_files, 1)
    ]
    if own:
        yield "the given PSPLIB files", pd.concat(own)


if __name__ == "__main__":
    main("networks", run, takes_files=True)
