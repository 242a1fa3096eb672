"""A project brought up to a status date, with the actual dates of a filled-in schedule."""

from dataclasses import replace
from datetime import date

from rps.io.parsing.source import notify
from rps.io.parsing.value_reader import Fields
from rps.io.progress.progress_sheet import ACTUAL_KEYS, ProgressSheet
from rps.io.progress.sheet_actuals import Key, Reported, SheetActuals
from rps.model.errors import InputProblem, ProjectError, RpsError, listed
from rps.model.progress_rules import When
from rps.model.project import Pace, Project

_NAMED = 3


class Update:
    """The status date is the one given, or else the sheet's, or else the project's."""

    def __init__(
        self, sheet: ProgressSheet | None, status: float | date | str | None, pace: Pace | None
    ) -> None:
        self._sheet, self._pace = sheet, pace
        self.status: When | None = None
        self._blamed = {"pace": "--pace"} if pace else {}
        if status is not None:
            fields = Fields(".")
            self.status, self._blamed["status_date"] = fields.day(status, ()), "--status-date"
            if fields.problems:
                raise RpsError(f"--status-date: {fields.problems[0].cause}")
        elif sheet and sheet.status is not None:
            self.status, self._blamed["status_date"] = sheet.status, sheet.status_place

    def applied_to(self, project: Project, source: str) -> Project:
        """`source` is the name of the project's file."""
        sheet = self._sheet
        status = project.status_date if self.status is None else self.status
        rows = SheetActuals(sheet, project) if sheet else None
        reported = rows.read() if rows else {}
        if sheet and status is None:
            sheet.raise_faults()
            raise RpsError(
                f"{sheet.path}: there is no status date; give --status-date D, or fill in "
                "status_date in the sheet Summary or in the project file"
            )
        actuals = [dict(task.actual) for task in project.tasks]
        for (i, unit), entry in reported.items():
            actuals[i][unit] = entry.actual
        tasks = tuple(replace(t, actual=a) for t, a in zip(project.tasks, actuals, strict=True))
        try:
            updated = replace(
                project, tasks=tasks, status_date=status, pace=self._pace or project.pace
            )
        except ProjectError as error:
            lines = [self._located(p, project, reported, source) for p in error.problems]
            raise RpsError(listed([*(sheet.faults if sheet else ()), *lines])) from None
        if sheet and rows:
            sheet.raise_faults()
            rows.notify_of_other_crews(source)
            if not reported:
                notify(str(sheet.path), "no actual date is filled in")
        _notify_of_old_estimates(project, updated, source)
        return updated

    def _located(
        self, problem: InputProblem, project: Project, reported: dict[Key, Reported], source: str
    ) -> str:
        place = problem.place
        if place and place[0] in self._blamed:
            return f"{self._blamed[str(place[0])]}: {problem.cause}"
        if len(place) < 4 or place[2] != "actual":
            return f"{source}: {problem}"
        i, name, key = int(place[1]), str(place[3]), str(place[-1])
        unit = project.unit_names.index(name) + 1 if name in project.unit_names else int(name)
        if self._sheet and (entry := reported.get((i, unit))):
            cell = entry.line.place(key if key in ACTUAL_KEYS else "start")
            return f"{self._sheet.path}, {cell}: {problem.cause}"
        return f"{source}: task {project.tasks[i].id!r}, actual, {name}, {key}: {problem.cause}"


def _notify_of_old_estimates(old: Project, new: Project, source: str) -> None:
    """Days remaining count from the status date, so they slip with it unless they are renewed."""
    kept = [
        f"{task.id} in unit {old.unit_name(unit)}"
        for task, updated in zip(old.tasks, new.tasks, strict=True)
        for unit, actual in task.actual.items()
        if actual.remaining and updated.actual[unit] == actual
    ]
    if kept and old.status_day != new.status_day:
        names = "; ".join(kept[:_NAMED]) + "; ..." * (len(kept) > _NAMED)
        notify(
            source,
            f"the status date has moved, but the days remaining have not changed, and count from "
            f"the new date: {names}",
        )
