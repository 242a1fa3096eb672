"""The chain that sets the duration, as a short table."""

from collections.abc import Iterator, Sequence

from rps.analysis.driving_chain import Step
from rps.model.demands import demands
from rps.model.graph import task_groups
from rps.model.project import Project
from rps.model.schedule import Schedule
from rps.model.task import Link
from rps.report.common.dates import length_text, period, start_text, unit_text
from rps.report.common.numbers import days
from rps.report.common.page import Table

_MAX_ROWS = 100
_MAX_NAMES = 6
_CAPTION = "Each row is timed by the one above it, and the last ends the project."
_RUNNING_BACK = (
    " Where the units run back, a crew starts late so as to reach a later unit just as it is "
    "ready, and the trades behind it wait for its earlier units."
)


def chain_table(schedule: Schedule, chain: Sequence[Step]) -> Table:
    """A row for each stretch of the chain that stays, going one way, in a task or in a loop."""
    project = schedule.project
    stretches, caption = list(_stretches(project, chain)), _CAPTION
    caption += _RUNNING_BACK * any(step.cause == "continuity" for step in chain)
    rows = []
    for number, steps in enumerate(stretches[:_MAX_ROWS]):
        start = min(schedule.start[step.task, step.unit - 1] for step in steps)
        finish = max(schedule.finish[step.task, step.unit - 1] for step in steps)
        labels = list(dict.fromkeys(project.tasks[step.task].label for step in steps))
        work = ", ".join(labels[:_MAX_NAMES] + ["..."] * (len(labels) > _MAX_NAMES))
        units = dict.fromkeys(project.unit_name(step.unit) for step in (steps[0], steps[-1]))
        way = " back to " if steps[-1].cause == "continuity" else " to "
        why = _reasons(schedule, stretches[number - 1][-1], steps)
        rows.append([work, way.join(units), period(project, start, finish), " ".join(why)])
    if len(stretches) > _MAX_ROWS:
        caption += f" Abridged to the first {_MAX_ROWS} of {len(stretches):,} rows."
    return Table(["Work", "Units", "When", "Why then"], rows, caption, text_columns=4)


def _stretches(project: Project, chain: Sequence[Step]) -> Iterator[list[Step]]:
    groups = enumerate(task_groups(project.tasks))
    group = {project.index[task.id]: number for number, tasks in groups for task in tasks}
    steps = [chain[0]]
    for step in chain[1:]:
        last = steps[-1]
        turns = (step.cause == "continuity") != (last.cause == "continuity")
        # The activity from which the chain runs back opens that row, if it has no row yet.
        turns &= len(steps) > 1 or last.cause == "continuity"
        if turns or step.delay or group[step.task] != group[last.task]:
            yield steps
            steps = []
        steps.append(step)
    yield steps


def _reasons(schedule: Schedule, before: Step, steps: Sequence[Step]) -> Iterator[str]:
    project = schedule.project
    first, task = steps[0], project.tasks[steps[0].task]
    awaited = f"{project.tasks[before.task].id} in {unit_text(project, before.unit)}"
    if first.cause == "start" and first.unit in task.actual:
        yield f"Started on {start_text(project, first.lag)}."
    elif (
        first.cause == "start" and first.lag + task.breaks.get(first.unit, 0) == project.status_day
    ):
        yield "Goes on from the status date."
    elif first.cause == "start":
        earliest = start_text(project, first.lag)
        yield f"Cannot start before {earliest}." if first.lag else "Ready on day 0."
    elif first.cause == "link" and (shared := _handed_over(schedule, before, first)):
        yield f"Waits for {awaited} to release: {', '.join(shared)}."
    elif first.cause != "continuity":
        lag = f"{'+' * (first.lag > 0)}{days(first.lag)}" if first.lag else ""
        plain = first.ends == "FS" and not lag
        yield f"Follows {awaited}{'' if plain else f' ({first.ends}{lag})'}."
    if first.delay:
        yield f"The plan delays the crew by {length_text(first.delay)}."
    if first.unit not in task.actual and (pause := task.breaks.get(first.unit)):
        yield f"A break takes {length_text(pause)}."
    if steps[-1].cause == "continuity":
        met = awaited if first.cause == "continuity" else unit_text(project, first.unit)
        yield f"Held back for continuity, to be just in time for {met}."
    elif len({step.task for step in steps}) > 1:
        yield "Then they wait for each other in turn."
    elif len(steps) > 1:
        yield "Then one unit follows another."


def _handed_over(schedule: Schedule, before: Step, step: Step) -> list[str]:
    """The resources that both hold, if a link of the plan's sequence joins them."""
    project = schedule.project
    link = Link(project.tasks[before.task].id, from_unit=before.unit, to_unit=step.unit)
    if link not in project.tasks[step.task].sequence:
        return []
    pair = ((project.tasks[s.task], schedule.crews[s.task]) for s in (before, step))
    needs = [demands(task, task.crews[option - 1]) for task, option in pair]
    return [name for name in sorted(project.resources) if all(need.get(name) for need in needs)]
