"""A result as the JSON object that `--json` prints."""

import json
from collections.abc import Sequence
from typing import Any

from rps.model.result import Result, TradeoffPoint

FORMAT = 1


def result_json(result: Result) -> str:
    return json.dumps(_document(result), allow_nan=False)


def tradeoff_json(points: Sequence[TradeoffPoint]) -> str:
    documents = [
        {**_document(Result(point.schedule, "exact", point.status)), "crew_cost": point.crew_cost}
        for point in points
    ]
    return json.dumps({"format": FORMAT, "points": documents}, allow_nan=False)


def _document(result: Result) -> dict[str, Any]:
    schedule, project = result.schedule, result.schedule.project
    return {
        "format": FORMAT,
        "method": result.method,
        "status": result.status,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "seed": result.seed,
        "seconds": result.seconds,
        "units": project.units,
        "due": project.due_day,
        "duration": schedule.duration,
        "cost": schedule.cost,
        "tardiness_cost": schedule.tardiness_cost,
        "idle_cost": schedule.idle_cost,
        "work_cost": schedule.work_cost,
        "overhead_cost": schedule.overhead_cost,
        "idle_days": schedule.idle_days,
        "tasks": [
            {
                "id": task.id,
                "name": task.name,
                "crew": schedule.crews[i],
                "delay": schedule.delays[i],
                "idle_days": schedule.task_idle_days[i],
                "start": schedule.start[i].tolist(),
                "finish": schedule.finish[i].tolist(),
                "total_float": schedule.total_float[i].tolist(),
            }
            for i, task in enumerate(project.tasks)
        ],
    }
