"""The table, chart and page of a trade-off between duration and crew cost."""

from collections.abc import Sequence

import pandas as pd

from rps.model.result import TradeoffPoint
from rps.report.common.dates import finish_text
from rps.report.common.numbers import amount, days
from rps.report.common.page import Chart, Section, Table, render_page
from rps.report.common.style import figure_of, render
from rps.report.project.charts import plot_tradeoff


def plan_name(number: int) -> str:
    return f"plan-{number:02}.yaml"


def tradeoff_table(points: Sequence[TradeoffPoint]) -> Table:
    rows = [
        [
            plan_name(number),
            finish_text(point.schedule.project, point.duration),
            amount(point.crew_cost),
            days(point.schedule.idle_days),
            amount(point.schedule.cost),
            "yes" if point.status == "optimal" else "no",
        ]
        for number, point in enumerate(points, 1)
    ]
    header = ["Plan", "Finish", "Crew cost", "Idle days", "Total cost", "Proved"]
    paid_for_work = points[0].schedule.project.objective == "total"
    caption = (
        f"Crew cost is {'all' if paid_for_work else 'idle'} wages and any fixed costs. "
        f"Total cost adds lateness{' and overhead' * paid_for_work}."
    )
    return Table(header, rows, caption, text_columns=2)


def tradeoff_files(points: Sequence[TradeoffPoint]) -> dict[str, bytes]:
    figure = figure_of(plot_tradeoff(points))
    svg = render(figure, "svg")
    chart = Chart(svg, "Each mark is the plan with the least crew cost for its duration.")
    section = Section("Duration against crew cost", [chart, tradeoff_table(points)])
    page = render_page(points[0].schedule.project.name or "Trade-off", [section])
    table = pd.DataFrame(
        {
            "duration": point.duration,
            "crew_cost": point.crew_cost,
            "idle_days": point.schedule.idle_days,
            "cost": point.schedule.cost,
            "status": point.status,
            "plan": plan_name(number),
        }
        for number, point in enumerate(points, 1)
    )
    return {
        "tradeoff.csv": table.to_csv(index=False).encode(),
        "tradeoff.svg": svg,
        "tradeoff.png": render(figure, "png"),
        "tradeoff.html": page.encode(errors="xmlcharrefreplace"),
    }
