"""A result as the JSON object that `--json` prints."""

import json
from collections.abc import Sequence
from datetime import date
from typing import Any

from rps.analysis.milestones import find_milestones
from rps.analysis.resource_use import resource_use
from rps.engine.crew_time import activity_options, finished_activities, started_activities
from rps.io.exports.risk_json import risk_document
from rps.model.result import Result, TradeoffPoint
from rps.model.schedule import Schedule

FORMAT = 1


def result_json(result: Result) -> str:
    document = _document(result)
    if result.deterministic:
        document["deterministic"] = _document(result.deterministic)
    return json.dumps(document, allow_nan=False)


def tradeoff_json(points: Sequence[TradeoffPoint]) -> str:
    documents = [
        {**_document(Result(point.schedule, "exact", point.status)), "crew_cost": point.crew_cost}
        for point in points
    ]
    return json.dumps({"format": FORMAT, "points": documents}, allow_nan=False)


def _limits(schedule: Schedule) -> dict[str, Any]:
    uses = resource_use(schedule)
    return {
        "resources": [{"name": use.name, "limit": use.limit, "peak": use.peak} for use in uses],
        "sequence": [handover._asdict() for handover in schedule.plan.sequence],
    }


def _progress(result: Result) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The keys that only a project under way has: its own, and those of each task."""
    schedule, project, forecast = result.schedule, result.schedule.project, result.forecast
    if (status := project.status_date) is None:
        return {}, [{}] * len(project.tasks)
    keys = {
        "status_date": str(status) if isinstance(status, date) else status,
        "status_day": project.status_day,
        "pace": project.pace,
        "forecast": forecast and {"duration": forecast.duration, "cost": forecast.cost},
    }
    columns = (
        started_activities(schedule),
        finished_activities(schedule),
        activity_options(schedule),
    )
    return keys, [
        {"started": started.tolist(), "finished": finished.tolist(), "unit_crews": crews.tolist()}
        for started, finished, crews in zip(*columns, strict=True)
    ]


def _document(result: Result) -> dict[str, Any]:
    schedule, project = result.schedule, result.schedule.project
    progress, task_progress = _progress(result)
    return {
        "format": FORMAT,
        "method": result.method,
        "status": result.status,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "seed": result.seed,
        "seconds": result.seconds,
        "units": project.units,
        "unit_order": schedule.unit_order,
        "due": project.due_day,
        "duration": schedule.duration,
        "cost": schedule.cost,
        "tardiness_cost": schedule.tardiness_cost,
        "idle_cost": schedule.idle_cost,
        "work_cost": schedule.work_cost,
        "overhead_cost": schedule.overhead_cost,
        "fixed_cost": schedule.fixed_cost,
        "idle_days": schedule.idle_days,
        **(_limits(schedule) if project.resources else {}),
        "milestones": [
            {
                "task": project.tasks[milestone.task].id,
                "unit": milestone.unit,
                "finish": milestone.finish,
                "due": milestone.due,
                "days_late": milestone.days_late,
                "tardiness_cost": milestone.tardiness_cost,
            }
            for milestone in find_milestones(schedule)
        ],
        "tasks": [
            {
                "id": task.id,
                "name": task.name,
                "crew": schedule.crews[i],
                "delay": schedule.delays[i],
                "idle_days": schedule.task_idle_days[i],
                "routes": [route.units for route in schedule.routes[i]],
                "route_delays": [route.delay for route in schedule.routes[i]],
                "route_idle_days": [route.idle_days for route in schedule.routes[i]],
                "start": schedule.start[i].tolist(),
                "finish": schedule.finish[i].tolist(),
                "total_float": schedule.total_float[i].tolist(),
                **task_progress[i],
            }
            for i, task in enumerate(project.tasks)
        ],
        **progress,
        **({"risk": risk_document(result.risk)} if result.risk else {}),
    }
