"""Section 5.2.5 and Appendix B: GARA-I's convergence against restrictiveness, units and tasks."""

import pandas as pd
from scipy import stats

import rps
from experiments.common import presentation as show
from experiments.common.findings import SIGNIFICANCE, Claim, Findings, p_text, printed_value, tested
from experiments.common.network_chart import plot_network
from experiments.common.study import Workspace, main, seven_tasks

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
        "tests compare networks, since the runs on one network are not independent.",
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
    claims = [printed_value("The count of ones in the reachability matrix", 24, matrix.sum())]
    return Findings("Section 5.2.5", claims + _claims(cases), blocks, {"complexity": cases})


def _with_effort(runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs.assign(**{name: pd.to_numeric(runs[key]) for key, name in _NETWORK.items()})
    networks = runs[list(_NETWORK.values())].drop_duplicates()
    networks["rt"] = [
        rps.restrictiveness(_network(*row)) for row in networks.itertuples(index=False)
    ]
    converged = runs.cost == runs.own_optimum
    return runs.assign(
        converged=converged,
        evaluations=runs.evaluations_to_best.where(converged, runs.evaluations),
        milliseconds=1_000 * runs.seconds_to_best.where(converged, runs.seconds),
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


def _claims(cases: pd.DataFrame) -> list[Claim]:
    by_units = cases.pivot_table("evaluations", list(_NETWORK.values()), "units")
    networks = by_units.mean(axis=1)

    by_rt = networks.groupby("target")
    rt_p = float(stats.kruskal(*(group for _, group in by_rt)).pvalue)
    rt_efforts = ", ".join(f"{effort:,.0f} at RT {rt}" for rt, effort in by_rt.median().items())

    fewest, most = by_units.iloc[:, 0], by_units.iloc[:, -1]
    units_p = float(stats.wilcoxon(most, fewest).pvalue) if (most != fewest).any() else 1.0
    times = cases.groupby("units").milliseconds.median()
    ends = ", ".join(
        f"{by_units[units].median():,.0f} evaluations and {times[units]:.1f} ms at {units} units"
        for units in by_units.columns[[0, -1]]
    )

    seven, eight = (group for _, group in networks.groupby("tasks"))
    return [
        Claim(
            "Restrictiveness has no significant effect on convergence.",
            rt_p >= SIGNIFICANCE,
            f"evaluations {rt_efforts}; Kruskal-Wallis on {len(networks)} networks; "
            + p_text(rt_p),
        ),
        tested(
            "Convergence takes longer with more units.",
            (most > fewest).sum() > (most < fewest).sum(),
            units_p,
            f"{ends}; Wilcoxon on evaluations",
        ),
        tested(
            "An eighth task slows convergence, by a factor of about two.",
            round(eight.median() / seven.median()) == 2,
            float(stats.mannwhitneyu(eight, seven).pvalue),
            f"{eight.median() / seven.median():.2f} times the evaluations; Mann-Whitney",
        ),
    ]


if __name__ == "__main__":
    main("complexity", run)
