"""How each method's best plan fares under uncertainty, for the terminal and the page."""

from collections.abc import Sequence

from rps.model.risk import Estimate
from rps.model.sweep import RunRisk
from rps.report.common.page import Table
from rps.report.project.risk_tables import with_error
from rps.report.sweep.groups import Group, Groups

RISK_LEGEND = (
    "The expected cost is a plan's mean cost when its days vary. After it, and after the chance of "
    "being on time, stands the standard error of the simulation."
)


def risk_figures(risk: RunRisk) -> tuple[str, str]:
    """The expected cost, and the chance of being on time."""
    cost = Estimate(risk.expected_cost, risk.expected_cost_error)
    return with_error(cost), with_error(Estimate(risk.on_time, risk.on_time_error), 100, "%")


def risk_table(groups: Groups, cells: Sequence[Group]) -> Table | None:
    """A row for each cell that was simulated, if any was."""
    simulated = [
        (groups.factors(next(iter(cell.members.values()))), risks)
        for cell in cells
        if (risks := {n: s.best.risk for n, s in cell.members.items() if s.best and s.best.risk})
    ]
    if not simulated:
        return None
    labels = list(dict.fromkeys(label for _, risks in simulated for label in risks))
    rows = [
        [*factors.values(), *(_brief(risks.get(label)) for label in labels)]
        for factors, risks in simulated
    ]
    caption = "Under uncertainty: each best plan's expected cost, and its chance of being on time."
    return Table([*simulated[0][0], *labels], rows, caption, text_columns=len(simulated[0][0]))


def _brief(risk: RunRisk | None) -> str:
    return f"{risk.expected_cost:,.0f} ({risk.on_time:.0%})" if risk else ""
