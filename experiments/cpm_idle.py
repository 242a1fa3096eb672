"""Section 5.2.6 and Appendix C: Eq. 5.2 and its iterative minimisation."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

import rps
from experiments.common import presentation as show
from experiments.common.claims import Claim, in_every_case, printed_value
from experiments.common.findings import Findings
from experiments.common.study import Workspace, main, seven_tasks

_SIZES = (5, 40)
_OTHER_TASKS = 6


def run(workspace: Workspace) -> Findings:
    project = seven_tasks()
    steps = rps.minimize_cpm_idle(project)
    values = [_idle(project, crews) for crews in steps]

    runs = workspace.sweep(
        "table_5_3", "method=cpma", "seeds=2", quick=["units=5,10"], name="cpm_idle"
    )
    cpma = runs.loc[runs.groupby(["units", "deadline"]).cost.idxmin()]
    others = pd.DataFrame(map(_other_network, range(2 if workspace.quick else 10)))

    rows = [
        [str(step), *_paces(project, crews), show.days(value)]
        for step, (crews, value) in enumerate(zip(steps, values, strict=True))
    ]
    headings = {
        "network_seed": "Network",
        "iterated": "Iteration ends at",
        "least": "Minimum",
        "least_with_more_units": f"Minimum with {_SIZES[1]} units",
    }
    blocks: list[show.Block] = [
        show.Table(
            ["Iteration", *(task.id for task in project.tasks), "Eq. 5.2"],
            rows,
            "Fig. C1. Each task's duration T and effective duration D. An iteration makes the one "
            "change of crew that lowers the sum of max(0, D - T) most.",
        ),
        show.frame_table(
            others,
            headings,
            f"Eq. 5.2 on generated networks of {_OTHER_TASKS} tasks and {_SIZES[0]} units. The "
            "minimum is over every choice of crews.",
        ),
    ]
    iterations = pd.DataFrame(steps, columns=[f"crew_{task.id}" for task in project.tasks])
    data = {"appendix_c": iterations.assign(idle=values), "cpm_idle": others}
    found = claims(values, _every_choice(project), cpma, others)
    return Findings("Section 5.2.6", found, blocks, data)


def claims(
    values: Sequence[float], choices: "pd.Series[float]", cpma: pd.DataFrame, others: pd.DataFrame
) -> list[Claim]:
    """`values` and `choices` are Eq. 5.2 at each iteration and for every choice of crews."""
    least, sizes = choices.min(), " and ".join(map(str, _SIZES))
    return [
        printed_value("Eq. 5.2 with the slowest crews", 36, values[0]),
        printed_value("The number of iterations", 2, len(values) - 1),
        printed_value("Eq. 5.2 after the last iteration", 11, values[-1]),
        Claim(
            "The iteration ends at the minimum.",
            bool(values[-1] == least),
            f"the least of all {len(choices):,} choices of crews is {least:g}",
        ),
        in_every_case(
            "CPMA's best schedule has Q - 1 times that many idle days, whatever the due date.",
            cpma.idle_days == (cpma.units - 1) * values[-1],
            settled=cpma.cost == cpma.own_optimum,
        ),
        in_every_case(
            "The iteration finds the minimum on other networks.", others.iterated == others.least
        ),
        in_every_case(
            f"On other networks, one choice of crews is best for both {sizes} units.",
            others.same_crews,
        ),
        in_every_case(
            f"On other networks, the minimum is the same for {sizes} units.",
            others.least == others.least_with_more_units,
        ),
    ]


def _idle(project: rps.Project, crews: tuple[int, ...]) -> float:
    """Eq. 5.2, such that values which differ only by rounding compare as equal."""
    return round(rps.cpm_idle(project, crews), 6)


def _every_choice(project: rps.Project) -> "pd.Series[float]":
    choices = product(*(range(1, len(task.crews) + 1) for task in project.tasks))
    return pd.Series([_idle(project, crews) for crews in choices])


def _other_network(seed: int) -> dict[str, float]:
    small, large = (rps.generate(_OTHER_TASKS, units, seed=seed) for units in _SIZES)
    few, many = _every_choice(small), _every_choice(large)
    return {
        "network_seed": seed,
        "iterated": _idle(small, rps.minimize_cpm_idle(small)[-1]),
        "least": few.min(),
        "least_with_more_units": many.min(),
        "same_crews": bool(((few == few.min()) & (many == many.min())).any()),
    }


def _paces(project: rps.Project, crews: tuple[int, ...]) -> list[str]:
    schedule = rps.schedule(project, rps.Plan(crews, (0,) * len(crews))).schedule
    durations = schedule.finish[:, 0] - schedule.start[:, 0]
    paces = zip(durations, rps.effective_durations(schedule), strict=True)
    return [f"T {show.days(own)}\nD {show.days(effective)}" for own, effective in paces]


if __name__ == "__main__":
    main("cpm_idle", run)
