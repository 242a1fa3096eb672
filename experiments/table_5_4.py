"""Tables 5.4 and 5.5 and Figs. 5.3, 5.4 and 5.6: five units under the tight due date."""

from collections.abc import Mapping
from dataclasses import fields, replace

import pandas as pd

import rps
from experiments.common import presentation as show
from experiments.common.claims import Claim, printed_value
from experiments.common.findings import Findings
from experiments.common.ranking import best_runs
from experiments.common.study import Workspace, main, seven_tasks

_GARA2_DELAYS = (0, 7, 6, 3, 0, 0, 24)
# Each printed plan, with its printed cost and duration.
_PRINTED = {
    "CPMA": (rps.Plan((1, 3, 3, 3, 3, 1, 3), ("none",) * 7), 9_016, 80),
    "GSA": (rps.Plan((1, 1, 2, 3, 2, 1, 1), ("full",) * 7), 10_000, 89),
    "GARA-I": (
        rps.Plan((1, 3, 1, 3, 3, 1, 1), ("full", "full", "full", "none", "full", "full", "full")),
        2_784,
        85,
    ),
    "GARA-II": (rps.Plan((1, 3, 2, 3, 3, 1, 3), _GARA2_DELAYS), 2_390, 85),
    "GARA-II with G's crew of 4": (rps.Plan((1, 3, 2, 3, 3, 1, 1), _GARA2_DELAYS), 2_390, 85),
}
_PLACES = {
    "cpma": ("Table 5.4", "Figs. 5.3 and 5.4"),
    "gsa": ("Table 5.4", "Fig. 5.4"),
    "gara1": ("Tables 5.4 and 5.5", "Figs. 5.4 and 5.6"),
    "gara2": ("Table 5.5", "Fig. 5.6"),
}


def run(workspace: Workspace) -> Findings:
    runs = workspace.sweep("table_5_4")
    best = {row.method: row for _, row in best_runs(runs, ["method"]).iterrows()}
    project = replace(seven_tasks(runs.units.iloc[0].item()), due=runs.due.iloc[0].item())
    printed = {name: rps.schedule(project, plan).schedule for name, (plan, *_) in _PRINTED.items()}
    outcomes = {name: (schedule.cost, schedule.duration) for name, schedule in printed.items()}

    blocks: list[show.Block] = []
    rows = []
    for method, (table, figure) in _PLACES.items():
        schedule = _repeat(project, method, best[method])
        outcome = _outcome(schedule.cost, schedule.duration)
        caption = f"{show.METHOD_LABELS[method]}'s best run: {outcome}."
        blocks += [
            replace(show.crew_table(schedule), caption=f"{table}. {caption}"),
            show.line_of_balance(schedule, f"{figure}. {caption}"),
        ]
        rows += [
            (method, task.id, *choice, schedule.cost, schedule.duration)
            for task, *choice in zip(
                project.tasks, schedule.crews, schedule.delays, schedule.task_idle_days, strict=True
            )
        ]
    columns = ["method", "task", "crew", "delay", "idle_days", "project_cost", "project_duration"]
    data = {"table_5_4": pd.DataFrame(rows, columns=columns)}
    return Findings("Tables 5.4 and 5.5", claims(outcomes, best["gara2"].own_optimum), blocks, data)


def claims(outcomes: Mapping[str, tuple[float, float]], gara2_optimum: float) -> list[Claim]:
    """`outcomes` has the cost and duration that each printed plan really has."""
    plans = [
        Claim(
            f"The printed plan of {name} costs {_outcome(cost, days)}.",
            _outcome(*outcomes[name]) == _outcome(cost, days),
            _outcome(*outcomes[name]),
        )
        for name, (_, cost, days) in _PRINTED.items()
    ]
    return [*plans, printed_value("GARA-II's best cost", 2_390, gara2_optimum)]


def _repeat(project: rps.Project, method: str, row: pd.Series) -> rps.Schedule:
    """A sweep's rows hold no plans, but the same seed and settings find the same one again."""
    settings = {f.name: row.get(f"ga.{f.name}", f.default) for f in fields(rps.GASettings)}
    return rps.optimize(project, method, seed=row.seed, ga=rps.GASettings(**settings)).schedule


def _outcome(cost: float, duration: float) -> str:
    return f"{show.amount(cost)} in {show.days(duration)} days"


if __name__ == "__main__":
    main("table_5_4", run)
