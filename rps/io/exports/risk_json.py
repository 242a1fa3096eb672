"""A simulation's figures as JSON. Each has its standard error beside it, under `NAME_error`."""

import json
from datetime import date
from typing import Any

from rps.model.project import Project
from rps.model.risk import COST_PARTS, Distribution, Estimate, Risk

FORMAT = 1
_FIGURES = ("mean", "p50", "p80", "p95")


def risk_json(risk: Risk) -> str:
    return json.dumps(risk_document(risk), allow_nan=False)


def risk_document(risk: Risk) -> dict[str, Any]:
    schedule, project = risk.schedule, risk.schedule.project
    duration = _figures(risk.duration)
    return {
        "format": FORMAT,
        "samples": risk.samples,
        "seed": risk.seed,
        "due": project.due_day,
        "on_time": risk.on_time,
        "on_time_error": None if risk.on_time is None else risk.on_time.error,
        "duration": duration,
        "finish": {name: _date(project, duration[name]) for name in _FIGURES},
        "cost": _figures(risk.cost),
        **_with_errors({name: getattr(risk, name) for name in COST_PARTS}),
        "planned": {"duration": schedule.duration, "cost": schedule.cost},
        "milestones": [_with_errors(milestone._asdict()) for milestone in risk.milestones],
        "tasks": [_with_errors(task._asdict()) for task in risk.tasks],
    }


def _figures(distribution: Distribution) -> dict[str, Any]:
    return _with_errors({name: getattr(distribution, name) for name in _FIGURES})


def _with_errors(values: dict[str, Any]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name, value in values.items():
        keys[name] = value
        if isinstance(value, Estimate):
            keys[f"{name}_error"] = value.error
    return keys


def _date(project: Project, finish: float) -> str | None:
    if project.calendar is None or finish > project.calendar.days_through(date.max):
        return None
    return project.calendar.finish_date(finish).isoformat()
