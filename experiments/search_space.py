"""Appendix A: the size of each method's search space, counted exactly."""

import math
from dataclasses import replace

import pandas as pd

import rps
from experiments.common import presentation as show
from experiments.common.claims import Claim, printed_value
from experiments.common.findings import Findings
from experiments.common.ranking import METHODS
from experiments.common.study import Workspace, main, seven_tasks

_UNITS = (5, 10, 20, 30, 40)
_ESTIMATE = "3^7 (Q - 1)^6 of Eq. A.1"


def run(workspace: Workspace) -> Findings:
    projects = [seven_tasks(units) for units in (_UNITS[:2] if workspace.quick else _UNITS)]
    sizes = pd.DataFrame(
        {"units": p.units, **{method: rps.search_space(p, method) for method in METHODS}}
        for p in projects
    )
    sizes["estimate"] = 3**7 * (sizes.units - 1) ** 6

    a = rps.Task("A", (rps.Crew(1, 10),))
    b = rps.Task("B", (rps.Crew(1, 8),), after=(rps.Link("A"),))
    c = rps.Task("C", (rps.Crew(1, 5),), after=(rps.Link("B"),))
    every, for_b, for_c = (
        rps.search_space(rps.Project(tasks, 5), "gara2")
        for tasks in ((a, b, c), (a, b), (a, replace(b, must_be_continuous=True), c))
    )
    (ax,) = show.panels(["Search spaces of the seven tasks"])
    lines = sizes.set_index("units").rename(columns={"estimate": _ESTIMATE})
    show.plot_lines(ax, lines, "Units", "Plans", log="y")
    headings = {"units": "Units"} | {method: show.METHOD_LABELS[method] for method in METHODS}
    blocks: list[show.Block] = [
        "A GARA-II plan gives each task a crew and a whole number of days of delay, up to the "
        "delay that makes it continuous. That limit depends on the crews and delays before it, "
        "which the product of Eq. A.1 leaves out.",
        show.frame_table(sizes, headings | {"estimate": _ESTIMATE}, "Plans of the seven tasks."),
        show.chart(ax, "Fig. A1. The exact counts beside the leading term of the estimate."),
    ]
    found = claims(sizes, for_b * for_c, every)
    return Findings("Appendix A", found, blocks, {"search_space": sizes})


def claims(sizes: pd.DataFrame, delays: int, plans: int) -> list[Claim]:
    """`delays` and `plans` are counted on the project of Table A1."""
    smaller, larger = sizes.iloc[-2], sizes.iloc[-1]
    power = math.log(larger.gara2 / smaller.gara2, (larger.units - 1) / (smaller.units - 1))
    return [
        printed_value("Table A1: B's delays times C's, with B continuous,", 117, delays),
        printed_value("The number of GARA-II's plans for that project", 117, plans),
        Claim(
            "GARA-I's space does not depend on the number of units.",
            bool((sizes.gara1 == larger.gara1).all()),
            ", ".join(f"{row.gara1:,} at {row.units}" for _, row in sizes.iterrows()) + " units",
        ),
        Claim(
            "At these sizes, GARA-II's space grows as Q - 1 to the power 6, give or take a half.",
            abs(power - 6) <= 0.5,
            f"the power is {power:.2f} from {smaller.units} to {larger.units} units",
        ),
    ]


if __name__ == "__main__":
    main("search_space", run)
