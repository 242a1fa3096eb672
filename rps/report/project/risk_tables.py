"""The figures of a simulation, for the terminal and the report alike."""

import math
from collections.abc import Callable, Iterator, Sequence

from rps.analysis.simulation.factors import uncertainties
from rps.engine.crew_time import finished_activities
from rps.model.project import Project
from rps.model.result import Result
from rps.model.risk import COST_PARTS, Estimate, Risk, TaskRisk
from rps.model.uncertainty import Uncertainty
from rps.report.common.dates import deadline_text, due_text, finish_text
from rps.report.common.numbers import amount, days
from rps.report.common.page import Table
from rps.report.common.terminal import one_line, text_table

_TASKS_IN_TERMINAL = 10
_FIGURES = {"mean": "mean", "p50": "50% by", "p80": "80% by", "p95": "95% by"}


def with_error(estimate: Estimate, scale: float = 1.0, unit: str = "") -> str:
    """With the digits that its error leaves meaning in, as in "26,072 ± 171" or "82.1% ± 0.4"."""
    value, error = scale * estimate, scale * estimate.error
    if error < 0.005:
        return amount(value) + unit
    digits = min(2, max(0, -math.floor(math.log10(error / 2))))
    return f"{value:z,.{digits}f}{unit} ± {error:,.{digits}f}"


def chance(share: Estimate, risk: Risk) -> str:
    """What never happened in n samples is, at 95% confidence, rarer than 3 in n."""
    if share.error or not risk.duration.mean.error:
        return with_error(share, 100, "%")
    rare = min(1.0, math.ceil(30_000 / risk.samples) / 10_000)
    return f"over {days(100 - 100 * rare)}%" if share else f"under {days(100 * rare)}%"


def finish(project: Project, day: Estimate) -> str:
    """Such as "day 85.2 ± 0.3", or "28 Jun 2027 (day 85.2 ± 0.3)"."""
    return finish_text(project, day).replace(f"day {days(day)}", f"day {with_error(day)}")


def range_text(uncertainty: Uncertainty) -> str:
    low, high = (days(100 * abs(factor - 1)) for factor in (uncertainty.low, uncertainty.high))
    return "none" if uncertainty.low == uncertainty.high else f"-{low}% to +{high}%"


def sampling_note(risk: Risk) -> str:
    return (
        f"From {risk.samples:,} samples with seed {risk.seed}. After ± stands the standard error: "
        "the true figure is within twice that in 19 runs out of 20."
    )


def figures_table(result: Result) -> Table:
    """A column for the result's plan, and one for the plan that it is compared with."""
    assert result.risk
    risks, header = [result.risk], ["Under uncertainty", "This plan"]
    if (other := result.deterministic) and other.risk:
        risks.append(other.risk)
        header.append("Optimum on paper" if other.status == "optimal" else "Best found on paper")
    return Table(header, list(_figures(risks)))


def _figures(risks: Sequence[Risk]) -> Iterator[list[str]]:
    project = risks[0].schedule.project

    def row(name: str, text: Callable[[Risk], str]) -> list[str]:
        return [name, *map(text, risks)]

    if project.due is not None:
        yield row("Due", lambda risk: due_text(project))
        yield row("On time", lambda risk: chance(risk.on_time or Estimate(0), risk))
    yield row("Finish on paper", lambda risk: finish_text(project, risk.schedule.duration))
    for key, words in _FIGURES.items():
        yield [f"Finish, {words}", *(finish(project, getattr(r.duration, key)) for r in risks)]
    yield row("Cost on paper", lambda risk: amount(risk.schedule.cost))
    yield row("Cost, mean", lambda risk: with_error(risk.cost.mean))
    for part in COST_PARTS:
        if any(means := [getattr(risk, part) for risk in risks]):
            yield [f"of which {part.replace('_', ' ')}", *map(with_error, means)]
    for key in ("p50", "p80", "p95"):
        yield [f"Cost, {key[1:]}% within", *(with_error(getattr(r.cost, key)) for r in risks)]


def milestones_table(risk: Risk) -> Table:
    project, rows = risk.schedule.project, []
    for milestone in risk.milestones:
        task = project.tasks[project.index[milestone.task]]
        rows.append(
            [
                task.label,
                project.unit_name(milestone.unit),
                deadline_text(project, task.due[milestone.unit], milestone.due),
                chance(milestone.on_time, risk),
                finish(project, milestone.finish),
                with_error(milestone.days_late),
            ]
        )
    header = ["Milestone", "Unit", "Due", "Met", "Mean finish", "Mean days late"]
    return Table(header, rows, text_columns=3)


def drivers(risk: Risk) -> list[TaskRisk]:
    """The ranking, without the tasks that have no work left, such as milestones."""
    project = risk.schedule.project
    left = risk.schedule.worked & ~finished_activities(risk.schedule)
    return [task for task in risk.tasks if left[project.index[task.id]].any()] or list(risk.tasks)


def drivers_table(risk: Risk, most: int | None = None) -> Table:
    project = risk.schedule.project
    ranges = uncertainties(project)
    rows = [
        [
            project.tasks[project.index[task.id]].label,
            range_text(ranges[project.index[task.id]]),
            f"{task.correlation:z.3f} ± {task.correlation.error:.3f}",
            chance(task.critical, risk),
            with_error(task.idle_days),
        ]
        for task in drivers(risk)[:most]
    ]
    header = ["Task", "Days may vary", "Correlation", "On the chain", "Mean idle days"]
    return Table(header, rows, text_columns=2)


def risk_text(result: Result, *, named: bool = False) -> str:
    risk = result.risk
    assert risk
    hidden = len(drivers(risk)) - _TASKS_IN_TERMINAL
    ranking = text_table(drivers_table(risk, _TASKS_IN_TERMINAL))
    parts = [
        one_line(risk.schedule.project.name) if named else "",
        text_table(figures_table(result)),
        text_table(milestones_table(risk)) if risk.milestones else "",
        f"The tasks that drive the finish:\n{ranking}"
        + (f"\n... and {hidden:,} more, which --out and --json list" if hidden > 0 else ""),
        sampling_note(risk),
    ]
    return "\n\n".join(filter(None, parts))
