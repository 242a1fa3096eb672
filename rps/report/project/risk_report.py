"""The sections and the chart files that a simulation adds to a report."""

from rps.model.result import Result
from rps.report.common.page import Chart, Section
from rps.report.common.style import figure_of, render
from rps.report.project.charts.risk import RiskChart, plot_risk
from rps.report.project.risk_tables import (
    drivers_table,
    figures_table,
    milestones_table,
    sampling_note,
)

_RULES = (
    "In each sample, every activity takes more or fewer days than planned. Each crew arrives on "
    "its planned first start and is paid from then, and every activity starts as soon as its links "
    "and its crew allow. The summary and the sections after these three show the plan on paper."
)
_CAPTIONS: dict[RiskChart, str] = {
    "finish": "For each day, the share of the samples in which the project had finished by then.",
    "tasks": (
        "The higher its correlation, the more a task's own overruns move the finish. A task is on "
        "the chain if the finish waited for it. That chain begins where a crew's planned arrival "
        "held the work back, so the tasks before a generous buffer are seldom on it."
    ),
    "line_of_balance": (
        "The lines are the plan on paper. A crew runs ahead of its band in one sample out of ten, "
        "and behind it in another. No crew comes before its planned day, so most of a band lies "
        "to the right of its line."
    ),
}
RISK_FILES = tuple(f"risk_{chart}.{ending}" for chart in _CAPTIONS for ending in ("svg", "png"))


def risk_report(result: Result) -> tuple[list[Section], dict[str, bytes]]:
    """Nothing, for a result that has no simulation."""
    if (risk := result.risk) is None:
        return [], {}
    files, charts = {}, {}
    for name, caption in _CAPTIONS.items():
        figure = figure_of(plot_risk(result, name))
        files[f"risk_{name}.svg"] = svg = render(figure, "svg")
        files[f"risk_{name}.png"] = render(figure, "png")
        charts[name] = Chart(svg, caption)
    tables = [figures_table(result), *([milestones_table(risk)] if risk.milestones else [])]
    sections = [
        Section("Risk", [_RULES, charts["finish"], *tables, sampling_note(risk)]),
        Section("What drives the finish", [charts["tasks"], drivers_table(risk)]),
        Section("Where the crews may be", [charts["line_of_balance"]]),
    ]
    return sections, files
