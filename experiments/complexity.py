"""Section 5.2.5 and Appendix B: GARA-I's convergence against restrictiveness, units and tasks."""

from itertools import combinations
from statistics import geometric_mean

import pandas as pd

import rps
from experiments.common import presentation as show
from experiments.common.claims import (
    LEAST_EFFECT,
    SAME_EFFORT,
    Claim,
    all_hold,
    printed_value,
    times_text,
)
from experiments.common.findings import Findings
from experiments.common.intervals import ratio
from experiments.common.network_chart import plot_network
from experiments.common.study import Workspace, converged, main, seven_tasks

_NETWORK = {
    "network.generate.tasks": "tasks",
    "network.generate.restrictiveness": "target",
    "network.generate.seed": "network_seed",
}
_QUICK = ["network.generate.restrictiveness=0.4,0.8", "network.generate.seed=0,1", "units=5,10"]
_FIGURES = {7: ("5.7", "5.8"), 8: ("5.9", "5.10")}
_EFFORT = {"evaluations": "Evaluations", "milliseconds": "Milliseconds"}


def run(workspace: Workspace) -> Findings:
    runs = _with_effort(workspace.sweep("complexity", quick=_QUICK))
    cases = runs.groupby([*_NETWORK.values(), "rt", "units"], as_index=False).agg(
        optimum=("own_optimum", "first"),
        converged=("converged", "sum"),
        runs=("converged", "size"),
        evaluations=("evaluations", "mean"),
        milliseconds=("milliseconds", "mean"),
    )
    thesis = seven_tasks()
    matrix, rt = rps.reachability(thesis).astype(int), rps.restrictiveness(thesis)
    names = [task.id for task in thesis.tasks]
    blocks: list[show.Block] = [
        show.Table(
            ["From", *names],
            [[name, *map(str, row)] for name, row in zip(names, matrix, strict=True)],
            f"Appendix B. The reachability matrix of the seven tasks, which gives RT = {rt:g}.",
        ),
        f"The thesis's networks are not available, so these are ours: {runs.network_seed.nunique()}"
        " generated for each size and RT, under the tight due date. A run converges at GARA-I's "
        "optimum, found by enumeration, and one that does not counts with all its effort. "
        "Effort is the mean over a network's runs, and then the median over the networks. The "
        "verdicts rest on ratios of evaluations within each seed of the generator, since the "
        "networks of one seed have much in common. The intervals for RT hold all at once.",
        f"In {(cases.optimum == 0).sum()} of the {len(cases)} cases the optimum is 0: some plan "
        "is on time with no idle day.",
    ]
    for tasks, figures in _FIGURES.items():
        blocks += _figures(cases[cases.tasks == tasks], tasks, *figures)
    summary = cases.groupby(["tasks", "target"], as_index=False).agg(
        dict.fromkeys(["converged", "runs"], "sum") | dict.fromkeys(["rt", *_EFFORT], "median")
    )
    headings = {"tasks": "Tasks", "rt": "RT", "converged": "Converged", "runs": "Runs"} | _EFFORT
    summary = summary.round({"evaluations": 0, "milliseconds": 1})
    blocks.append(show.frame_table(summary, headings, "Convergence over all numbers of units."))
    return Findings("Section 5.2.5", claims(cases, matrix.sum()), blocks, {"complexity": cases})


def _with_effort(runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs.assign(**{name: pd.to_numeric(runs[key]) for key, name in _NETWORK.items()})
    networks = runs[list(_NETWORK.values())].drop_duplicates()
    networks["rt"] = [
        rps.restrictiveness(_network(*row)) for row in networks.itertuples(index=False)
    ]
    reached = converged(runs)
    return runs.assign(
        converged=reached,
        evaluations=runs.evaluations_to_best.where(reached, runs.evaluations),
        milliseconds=1_000 * runs.seconds_to_best.where(reached, runs.seconds),
    ).merge(networks)


def _network(tasks: int, target: float, seed: int) -> rps.Project:
    return rps.generate(tasks, 1, restrictiveness=target, seed=seed)


def _figures(cases: pd.DataFrame, tasks: int, drawn: str, measured: str) -> list[show.Block]:
    seed = int(cases.network_seed.min())
    networks = [_network(tasks, target, seed) for target in cases.target.unique()]
    drawings = show.panels((f"RT {rps.restrictiveness(n):.2f}" for n in networks), height=2.2)
    for network, ax in zip(networks, drawings, strict=True):
        plot_network(network, ax)
    curves = show.panels(["Evaluations to converge", "Time to converge"])
    for ax, (measure, label) in zip(curves, _EFFORT.items(), strict=True):
        lines = cases.pivot_table(measure, "units", "target", "median").add_prefix("RT ")
        show.plot_lines(ax, lines, "Units", label)
    return [
        show.chart(
            drawings[0], f"Fig. {drawn}. The first of our {tasks}-task networks at each RT."
        ),
        show.chart(curves[0], f"Fig. {measured}. GARA-I's convergence with {tasks} tasks."),
    ]


def claims(cases: pd.DataFrame, ones: int) -> list[Claim]:
    """`ones` counts those of the seven tasks' reachability matrix."""
    by_rt, by_units, by_tasks = (
        cases.pivot_table("evaluations", "network_seed", factor, geometric_mean)
        for factor in ("target", "units", "tasks")
    )
    pairs = list(combinations(by_rt.columns, 2))
    rts = {(a, b): ratio(by_rt[b], by_rt[a], len(pairs)) for a, b in pairs}
    fewest, most = by_units.columns[[0, -1]]
    units, eighth = ratio(by_units[most], by_units[fewest]), ratio(by_tasks[8], by_tasks[7])
    return [
        printed_value("The count of ones in the reachability matrix", 24, ones),
        Claim(
            "Restrictiveness has no effect on the evaluations to converge.",
            all_hold(rt.within(1 / SAME_EFFORT, SAME_EFFORT) for rt in rts.values()),
            "; ".join(f"RT {b} takes {times_text(rt)} those of {a}" for (a, b), rt in rts.items()),
        ),
        Claim(
            "Convergence takes more evaluations with more units.",
            units.within(1 + LEAST_EFFECT),
            f"{most} units take {times_text(units)} those of {fewest}",
        ),
        Claim(
            "An eighth task about doubles the evaluations to converge.",
            eighth.within(2 / SAME_EFFORT, 2 * SAME_EFFORT),
            times_text(eighth),
        ),
    ]


if __name__ == "__main__":
    main("complexity", run)
