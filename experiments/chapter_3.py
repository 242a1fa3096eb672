"""Chapter 3: the recurrence equations' worked examples, their charts and their floats."""

from dataclasses import replace
from datetime import date
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import rps
from experiments.common import presentation as show
from experiments.common.claims import Claim, printed_value
from experiments.common.findings import Findings
from experiments.common.study import DATA, Workspace, main, seven_tasks

_EVERY_DAY = rps.Calendar(date(2004, 6, 14), ("mon", "tue", "wed", "thu", "fri", "sat", "sun"))
_CRITICAL = "D1 F1 F2 F3 F4 F5 G1 G2 G3 G4 G5"
_LEAST_FLOAT_PATH = f"A1 B1 {_CRITICAL}"
_FLOATS = 7 * 5


class Recomputed(NamedTuple):
    """What the worked examples really give. Activities are named as in "A1 B2"."""

    early_duration: float
    effective_duration: float
    continuous_delay: float
    continuous_duration: float
    critical: str
    least_float_path: str
    longest_slip: float
    pushed: str
    uneven_duration: float
    equation_delay: float
    least_delay: float
    least_duration: float
    other_floats: str


def run(_: Workspace) -> Findings:
    # Table 3.2's durations are those of the second crews of Table 5.1.
    project = _changed(seven_tasks(), **{name: {"crew": 2} for name in "ABCDEFG"})
    early = _schedule(project)
    steady = _schedule(_changed(project, **{name: {"continuity": "full"} for name in "ABCDEFG"}))
    dated = rps.schedule(replace(project, calendar=_EVERY_DAY), steady.plan).schedule
    slipped = _slip_first_activity(steady, 10)
    pushed = slipped.start > steady.start
    pushed[project.index["A"]] = False
    slack = next(
        n for n in count() if _slip_first_activity(steady, n + 1).duration > steady.duration
    )

    crossing = _example(
        _task("X", 15), _task("Y", 10, not_before={1: 15}), _task("Z", 14, after="XY")
    )
    gaps = _example(_task("F", 12), _task("G", 5, after="F"))
    special = _example(_task("A", 10, breaks={4: 10}), _task("B", (15, 15, 30, 30, 15), after="A"))

    doubled = {"crews": (rps.Crew(8, (3, 6, 6, 6, 3)),), "crew": 1, "continuity": "full"}
    uneven = _changed(project, C={"continuity": "full"}, D=doubled)
    least = _schedule(_changed(uneven, F={"breaks": {3: 10}}))
    # The thesis puts D's undoubled 3 days into Eq. 3.6.
    d = project.index["D"]
    delay = (project.units - 1) * (rps.effective_durations(least)[d] - 3)
    as_printed = _schedule(_changed(uneven, D={"continuity": delay}, F={"not_before": {3: 81}}))
    printed = pd.read_csv(DATA / "table_3_3.csv", index_col="task")
    floats = pd.DataFrame(as_printed.total_float, printed.index, printed.columns)
    differs = (floats != printed).to_numpy()

    found = Recomputed(
        early_duration=early.duration,
        effective_duration=rps.effective_durations(crossing)[2],
        continuous_delay=gaps.idle_days,
        continuous_duration=steady.duration,
        critical=_names(project, steady.critical),
        least_float_path=_names(project, rps.least_float_path(steady)),
        longest_slip=slack,
        pushed=_names(project, pushed),
        uneven_duration=as_printed.duration,
        equation_delay=as_printed.delays[d],
        least_delay=least.delays[d],
        least_duration=least.duration,
        other_floats=_names(project, differs),
    )
    matrix = show.matrix_table(dated)
    blocks: list[show.Block] = [
        _figure("3.1", early, "Every activity starts as early as it can"),
        _figure("3.2", crossing, "Z follows X and Y, whose lines cross"),
        _figure("3.3", gaps, "G waits for the slower F between units"),
        _figure(
            "3.4",
            special,
            "A breaks for 10 days before unit 4, and B's work doubles in units 3 and 4 (A's 10 "
            "days a unit are our choice)",
        ),
        _figure("3.6", steady, "Every task is continuous"),
        replace(
            matrix,
            caption=f"Fig. 3.7. {matrix.caption} A finish is the last day worked, where the "
            "thesis gives the next morning.",
        ),
        _figure(
            "3.8",
            slipped,
            "A1 slips by 10 days, and other activities move only if pushed",
        ),
        _figure(
            "3.9",
            as_printed,
            "C and D are continuous, D's work doubles in units 2 to 4, and F3 waits for day 81",
        ),
        _float_table(floats, printed),
    ]
    return Findings("Chapter 3", claims(found), blocks, {"table_3_3": floats.reset_index()})


def claims(found: Recomputed) -> list[Claim]:
    pushed, differing = found.pushed.split(), found.other_floats.split()
    return [
        printed_value("Fig. 3.1: the duration with early starts", 96, found.early_duration),
        printed_value("Fig. 3.2: Z's effective duration", 12.5, found.effective_duration),
        printed_value("Fig. 3.3: the delay that makes G continuous", 28, found.continuous_delay),
        printed_value(
            "Fig. 3.6: the duration with all tasks continuous", 112, found.continuous_duration
        ),
        _activities("Fig. 3.7: the critical activities", _CRITICAL, found.critical),
        _activities(
            "The activities of the least-float path", _LEAST_FLOAT_PATH, found.least_float_path
        ),
        printed_value(
            "Fig. 3.8: the longest slip of A1 that keeps the finish", 26, found.longest_slip
        ),
        Claim(
            "Fig. 3.8: after A, only late activities of B, C and D move.",
            {name[0] for name in pushed} == set("BCD") and all(name[1] != "1" for name in pushed),
            found.pushed or "none",
        ),
        printed_value("Fig. 3.9: the duration", 122, found.uneven_duration),
        Claim(
            "Eq. 3.6 gives the least delay that makes a task continuous.",
            bool(found.least_delay == found.equation_delay),
            f"with D's unequal units it gives {found.equation_delay:g} days; the least is "
            f"{found.least_delay:g}, and the project then takes {found.least_duration:g}",
        ),
        Claim(
            "The floats of Table 3.3.",
            not differing,
            f"{_FLOATS - len(differing)} of {_FLOATS} match; differing: "
            + (found.other_floats or "none"),
        ),
    ]


def _task(name: str, days: float | tuple[float, ...], after: str = "", **more: Any) -> rps.Task:
    return rps.Task(name, (rps.Crew(1, days),), after=tuple(map(rps.Link, after)), **more)


def _example(*tasks: rps.Task) -> rps.Schedule:
    return _schedule(rps.Project(tasks, 5))


def _schedule(project: rps.Project) -> rps.Schedule:
    return rps.schedule(project).schedule


def _changed(project: rps.Project, **changes: dict[str, Any]) -> rps.Project:
    tasks = tuple(replace(task, **changes.get(task.id, {})) for task in project.tasks)
    return replace(project, tasks=tasks)


def _slip_first_activity(schedule: rps.Schedule, days: int) -> rps.Schedule:
    """Other activities keep their dates unless pushed, so crews may lose their continuity."""
    starts = schedule.start.copy()
    starts[0, 0] += days
    held = {
        task.id: {"continuity": "none", "not_before": dict(enumerate(row.tolist(), 1))}
        for task, row in zip(schedule.project.tasks, starts, strict=True)
    }
    return _schedule(_changed(schedule.project, **held))


def _names(project: rps.Project, mask: NDArray[np.bool_]) -> str:
    return " ".join(f"{project.tasks[i].id}{j + 1}" for i, j in np.argwhere(mask))


def _activities(subject: str, printed: str, found: str) -> Claim:
    return Claim(f"{subject} are {printed}.", found == printed, found or "none")


def _figure(number: str, schedule: rps.Schedule, text: str) -> show.Block:
    outcome = f"{schedule.duration:g} days, with {schedule.idle_days:g} idle crew days"
    return show.line_of_balance(schedule, f"Fig. {number}. {text}: {outcome}.")


def _float_table(floats: pd.DataFrame, printed: pd.DataFrame) -> show.Table:
    rows = [
        [task]
        + [
            f"{ours:g}" if ours == theirs else show.Marked(f"{ours:g} (printed {theirs})")
            for ours, theirs in zip(floats.loc[task], printed.loc[task], strict=True)
        ]
        for task in floats.index
    ]
    header = ["Task", *(f"Unit {unit}" for unit in floats.columns)]
    return show.Table(header, rows, "Table 3.3. The total floats of Fig. 3.9, in days.")


if __name__ == "__main__":
    main("chapter_3", run)
