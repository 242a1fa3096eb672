"""What a project under way is told: how it stands, what comes next, and what a recovery changes."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from rps.analysis.collisions import Collision, coming_collisions, out_of_sequence
from rps.engine.crew_time import crew_label, find_stops, finished_activities
from rps.engine.scheduling import schedule_plan
from rps.engine.under_way import before_progress
from rps.model.errors import RpsWarning
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.model.task import Task
from rps.model.task_rules import check_delay_count
from rps.model.tolerance import TOLERANCE, same_cost
from rps.report.common.dates import finish_text, length_text, start_text, unit_text
from rps.report.common.numbers import amount, days
from rps.report.common.page import Table

_ROWS = 15
_NAMED = 3


class ProgressReport:
    def __init__(self, result: Result) -> None:
        self.forecast = result.forecast or result.schedule
        self.recovery = result.schedule if result.forecast else None
        self._project, self._is_simulated = self.forecast.project, result.risk is not None

    @cached_property
    def plan(self) -> Schedule:
        """The file's own crews and delays, had nothing happened."""
        project = before_progress(self._project)
        tasks = map(partial(_with_plan_of, units=project.units), project.tasks, self._project.tasks)
        # A re-plan's sequence covers only what was left, which is no fault of the file.
        with warnings.catch_warnings(action="ignore", category=RpsWarning):
            return schedule_plan(replace(project, tasks=tuple(tasks)))

    @cached_property
    def collisions(self) -> list[Collision]:
        return coming_collisions(self.forecast, self.plan)

    def outlook(self) -> list[str]:
        if self._is_over():
            finish = finish_text(self._project, self.forecast.duration)
            return [f"All work was finished on {finish}, {self._against_plan()}."]
        return [self._standing(), self._next_collision()]

    def collision_table(self) -> Table:
        project = self._project
        rows = [
            [
                self._crew(collision),
                project.tasks[collision.awaited.task].label,
                project.unit_name(collision.waiting.unit),
                start_text(project, collision.day),
                days(collision.days),
                "no" if collision.is_planned else "yes",
            ]
            for collision in self.collisions[:_ROWS]
        ]
        caption = (
            "Each crew's next wait for another if nothing changes, with those that are longer than "
            "planned first. Days before the status date are not counted."
        )
        if len(self.collisions) > _ROWS:
            caption += f" These are the first {_ROWS} of {len(self.collisions):,}."
        header = ["Crew", "Runs into", "Unit", "When", "Days of waiting", "Longer than planned"]
        return Table(header, rows, caption, text_columns=4)

    def change_table(self) -> Table:
        """A row for each change that the recovery makes to a task's crews or their arrivals."""
        forecast, recovery, rows = self.forecast, self.recovery or self.forecast, []
        for i, task in enumerate(self._project.tasks):
            label, idle = task.label, [days(s.task_idle_days[i]) for s in (forecast, recovery)]
            for change in _changes(forecast, recovery, i):
                rows.append([label, change, *idle])
                label, idle = "", ["", ""]
        header = ["Task", "The recovery's change", "Idle days before", "After"]
        return Table(header, rows, text_columns=2)

    def _standing(self) -> str:
        project, forecast = self._project, self.forecast
        status, started = project.status_day or 0.0, sum(len(t.actual) for t in project.tasks)
        done = int(finished_activities(forecast).sum())
        pace = " at the pace shown so far" * (project.pace == "observed")
        return (
            f"By {start_text(project, status)}, {done:,} "
            f"{'activity is' if done == 1 else 'activities are'} finished and "
            f"{started - done:,} under way. If nothing changes, the forecast finish{pace} is "
            f"{finish_text(project, forecast.duration)}, {self._against_plan()}."
        )

    def _is_over(self) -> bool:
        left = self.forecast.worked & ~finished_activities(self.forecast)
        return not left.any() and self.forecast.duration <= (self._project.status_day or 0.0)

    def _against_plan(self) -> str:
        if abs(slip := self.forecast.duration - self.plan.duration) <= TOLERANCE:
            return "as planned"
        return (
            f"{length_text(abs(slip))} {'later' if slip > 0 else 'sooner'} than planned: "
            "without any progress, the file's plan ends on "
            f"{finish_text(self._project, self.plan.duration)}"
        )

    def _next_collision(self) -> str:
        if not self.collisions:
            return "No crew will run into another."
        project, first = self._project, self.collisions[0]
        awaited, wait = project.tasks[first.awaited.task].label, length_text(first.days)
        if first.awaited.unit != first.waiting.unit:
            wait += f" for its work in {unit_text(project, first.awaited.unit)}"
        where = unit_text(project, first.waiting.unit)
        return (
            f"Next, {self._crew(first)} runs into {awaited} at {where} "
            f"on {start_text(project, first.day)}, and waits {wait}"
            f"{', as planned' * first.is_planned}."
        )

    def saving(self) -> Iterator[str]:
        if (recovery := self.recovery) is None:
            return
        before, after = self.forecast.cost, recovery.cost
        change = f"{amount(abs(before - after))}{' more' * (after > before)}"
        costs = f"{'saves' if after < before else 'costs'} {change}"
        costs += f": {amount(after)} against {amount(before)}"
        yield (
            f"{'On paper, the' if self._is_simulated else 'The'} recovery finishes on "
            f"{finish_text(self._project, recovery.duration)} and "
            f"{'costs the same as carrying on' if same_cost(before, after) else costs}."
        )

    def _crew(self, collision: Collision) -> str:
        i = collision.waiting.task
        return crew_label(self._project.tasks[i], collision.crew, len(self.forecast.routes[i]))


def progress_notices(schedule: Schedule) -> Iterator[str]:
    """Where the site has departed from the project's rules, which the forecast accepts."""
    project = schedule.project
    if early := list(dict(out_of_sequence(schedule)).items()):
        named = "; ".join(
            f"{project.tasks[own.task].id} in {unit_text(project, own.unit)} has not waited for "
            f"{project.tasks[other.task].id} in {unit_text(project, other.unit)}"
            for own, other in early[:_NAMED]
        )
        more = f"; and {len(early) - _NAMED:,} more" if len(early) > _NAMED else ""
        yield f"work is out of sequence, and its actual dates are kept: {named}{more}"
    stops = find_stops(schedule)
    waiting = np.unique(stops.task[(stops.idle > TOLERANCE) & ~stops.started]).tolist()
    if ids := [project.tasks[i].id for i in waiting if project.tasks[i].must_be_continuous]:
        names = ", ".join(ids)
        yield f"must_be_continuous cannot hold back a crew that has started: {names} will wait"


def _changes(forecast: Schedule, recovery: Schedule, i: int) -> Iterator[str]:
    project = forecast.project
    task, option = project.tasks[i], recovery.crews[i]
    if all(unit in task.actual for route in recovery.routes[i] for unit in route.units):
        return
    if option != forecast.crews[i]:
        old, new = (_staffing(task, each.crews[i]) for each in (forecast, recovery))
        yield f"Use option {option} ({new}) in place of option {forecast.crews[i]} ({old})."
    arrivals = {route.units[0]: route for route in forecast.routes[i]}
    for number, route in enumerate(recovery.routes[i], 1):
        if (unit := route.units[0]) in task.actual:
            continue
        was, day = forecast.start[i, unit - 1], recovery.start[i, unit - 1]
        who = f"#{number} starts" if len(recovery.routes[i]) > 1 else "Start"
        if unit not in arrivals:
            yield f"{who} on {start_text(project, day)}."
        elif abs(day - was) > TOLERANCE:
            way = "later" if day > was else "sooner"
            yield f"{who} on {start_text(project, day)}, {length_text(abs(day - was))} {way}."


def _staffing(task: Task, option: int) -> str:
    crew = task.crews[option - 1]
    return f"{crew.count} x " * (crew.count > 1) + f"{days(crew.size)} workers"


def _with_plan_of(task: Task, given: Task, units: int) -> Task:
    delays = given.continuity
    # A re-plan may hold delays for crews that its option no longer has.
    if isinstance(delays, tuple) and any(
        check_delay_count(task, task.crew, units, len(delays), ())
    ):
        delays = "none"
    return replace(task, continuity=delays, sequence=given.sequence)
