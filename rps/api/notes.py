"""The sentences that put a result in context, for the terminal and the report alike."""

from collections.abc import Iterator

from rps.model.graph import task_groups
from rps.model.method import GIVEN_PLAN
from rps.model.project import Project
from rps.model.result import Result
from rps.model.risk import Distribution, Estimate
from rps.model.tolerance import same_cost
from rps.report.common.dates import due_text
from rps.report.common.numbers import amount, days
from rps.report.project.risk_tables import with_error
from rps.solvers.baselines import baseline, unreachable_due


def notes_on(result: Result, *, savings: bool = True) -> list[str]:
    searched = savings and result.method != GIVEN_PLAN and not result.risk
    return [*_mean_savings(result), *_due_date(result), *(_savings(result) if searched else ())]


def _due_date(result: Result) -> Iterator[str]:
    project = result.schedule.project
    if project.due_day is None:
        yield "There is no due date, so lateness costs nothing. Set one with --due or --slack."
        return
    if not project.tardiness_per_day:
        yield "Lateness has no price, so the due date has no effect. Set one with --tardiness."
    if (needed := unreachable_due(result.schedule)) is not None:
        yield (
            f"The due date, {due_text(project)}, is shorter than any plan can reach"
            f"{_in_this_order(project)}: the project needs at least {days(needed)} days."
        )


def _savings(result: Result) -> Iterator[str]:
    project = result.schedule.project
    where = _in_this_order(project)
    for method, practice in ("cpma", "starting every task early"), ("gsa", _continuity(project)):
        cost, proved = baseline(result.schedule, method)
        crews = f"the best crews{'' if proved else ' found'}"
        if project.resources:
            crews = "the same crews, by the priority rule"
        against = f"{practice}{where} ({amount(cost)} with {crews})"
        if same_cost(cost, result.cost):
            yield f"The plan costs the same as {against}."
        elif cost > result.cost:
            yield f"The plan saves {amount(cost - result.cost)} against {against}."
        else:
            yield f"The plan costs {amount(result.cost - cost)} more than {against}."


def _continuity(project: Project) -> str:
    """No delay keeps a crew from waiting in a loop, for a resource, or once it has started."""
    in_loops = len(task_groups(project.tasks)) < len(project.tasks)
    if in_loops or project.resources or any(task.actual for task in project.tasks):
        return "holding crews back for continuity"
    return "keeping every crew continuous"


def _mean_savings(result: Result) -> Iterator[str]:
    other = result.deterministic
    if not (result.risk and other and other.risk):
        return
    # Both plans met the same samples, so the differences have an error of their own.
    saving = Distribution(other.risk.cost.values - result.risk.cost.values).mean
    if other.schedule is result.schedule:
        yield "The search found no plan with a lower mean cost than the best plan on paper."
    elif saving >= 0:
        yield f"On average the plan saves {with_error(saving)} against the best plan on paper."
    else:
        excess = with_error(Estimate(-saving, saving.error))
        yield f"On the fresh samples the plan costs {excess} more than the best plan on paper."


def _in_this_order(project: Project) -> str:
    """The notes try no other order of units, and this one may have been free."""
    return " in this order of units" if project.unit_order else ""
