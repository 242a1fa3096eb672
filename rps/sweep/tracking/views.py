"""The three dashboards of a sweep, in the form in which MLflow's UI saves a view.

MLflow does not document that form, so the tests open each view in a browser.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rps.solvers.registry import REGISTRY

if TYPE_CHECKING:
    from mlflow.entities import RunData

State = dict[str, Any]

_CELL = ("units", "deadline", "network")
_THESIS_SETTINGS = ("ga.population", "ga.crossover", "ga.mutation")
# The UI always shows these three, and the first two at the left.
_NAME, _CREATED, _WALL_TIME = "attributes.`Run Name`", "runDateAndNestInfo", "duration"


def sweep_views(parents: Sequence["RunData"]) -> dict[str, State]:
    """By name, from the parent runs of one sweep."""
    # Runs that an earlier release logged lack the tags `rps.order` and `median` until a sync.
    synced = all("rps.order" in run.tags for run in parents)
    order = "rps.order" if synced else "mlflow.runName"
    parents = sorted(parents, key=lambda run: run.tags.get(order, ""))
    longest = max(len(run.tags.get("mlflow.runName", "")) for run in parents)
    sweep = _clauses(parents[0].tags, ["rps.sweep_id"])

    # The cell with the most units is the hardest, and has the most to show.
    largest = max(parents, key=lambda run: int(run.params.get("units", 0)))
    # A proof is no search: it has neither a curve nor settings to compare.
    proofs = [name for name, entry in REGISTRY.items() if entry.method.proves]
    cell = [*_clauses(largest.tags, _CELL), *(f"tags.method != '{n}'" for n in proofs), *sweep]
    searches = [
        run
        for run in parents
        if all(run.tags.get(label) == largest.tags.get(label) for label in _CELL)
        and run.tags.get("method") not in proofs
    ]
    swept = _swept(searches) or list(_THESIS_SETTINGS)
    figures = ["cost", "gap", "duration", "tardiness_cost", "idle_cost"]
    figures += ["expected_cost", "on_time"] * any("on_time" in run.metrics for run in parents)
    return {
        "Comparison": _table(
            ["tags.level = 'method'", *sweep],
            f"tags.`{order}`",
            longest,
            _columns("metrics", [*figures, "cost_mean", "seeds_at_optimum"]),
        ),
        "Convergence": _table(
            ["tags.median = 'true'" if synced else "tags.level = 'seed'", *cell],
            "metrics.`cost`",
            longest + len(", seed 100"),
            _columns("metrics", ["cost", "gap", "evaluations_to_best", "generation_of_best"]),
        )
        | _charts("Convergence", _curves(searches), columns=1),
        "Settings": _table(
            ["tags.level = 'method'", *cell],
            "metrics.`cost_mean`",
            longest,
            _columns("metrics", ["cost_mean", "cost_best"]) + _columns("params", swept),
        )
        | _charts("Settings", _settings_charts(swept), columns=min(len(swept), 2)),
    }


def _clauses(tags: Mapping[str, str], names: Iterable[str]) -> list[str]:
    """MLflow's filters have no escapes, so a wildcard stands for a quote or a backslash."""
    clauses = []
    for name in names:
        text, replaced = re.subn(r"""['"`\\\x00-\x1f]""", "_", tags.get(name, ""))
        key = f"`{name}`" if "." in name else name
        clauses.append(f"tags.{key} {'LIKE' if replaced else '='} '{text}'")
    return clauses


def _swept(runs: Sequence["RunData"]) -> list[str]:
    """The settings that differ between the series of one method."""
    values = defaultdict(set)
    for run in runs:
        for name, value in run.params.items():
            values[name, run.tags.get("method")].add(value)
    return sorted({name for (name, _), found in values.items() if len(found) > 1} - {"due"})


def _columns(kind: str, names: Iterable[str]) -> list[str]:
    return [f"{kind}.`{name}`" for name in names]


def _table(clauses: list[str], order: str, name_length: int, columns: list[str]) -> State:
    widths = {column: max(95, 32 + 7 * len(column.split("`")[1])) for column in columns}
    return {
        "searchFilter": " and ".join(clauses),
        # In any order but the default one, the UI also lists a child without its parent.
        "orderByKey": order,
        "orderByAsc": True,
        "selectedColumns": columns,
        "columnOrder": [_NAME, _CREATED, *columns, _WALL_TIME],
        "columnWidths": widths | {_NAME: min(640, 60 + round(6.2 * name_length)), _CREATED: 40},
        "runsHiddenMode": "SHOW_ALL",
    }


def _charts(section: str, charts: list[State], columns: int) -> State:
    common = {"metricSectionId": section, "isGenerated": False, "runsCountToCompare": 100}
    layout = {"display": True, "isReordered": True, "columns": columns, "cardHeight": 440}
    return {
        "compareRunCharts": [
            {"uuid": f"{section}-{place}", **common, **chart} for place, chart in enumerate(charts)
        ],
        "compareRunSections": [{"uuid": section, "name": section, **layout}],
        "isAccordionReordered": True,
        # Beside charts, the list of runs cuts their names, and the legends do not.
        "runListHidden": True,
    }


def _curves(runs: Sequence["RunData"]) -> list[State]:
    positive = all(run.metrics.get("cost_best", 1) > 0 for run in runs)
    return [
        {
            "type": "LINE",
            "metricKey": metric,
            "xAxisKey": "step",
            "xAxisScaleType": steps,
            "scaleType": "log" if positive else "linear",
            "lineSmoothness": 0,
            "displayPoints": False,
        }
        # Generations count from 0, which a logarithmic axis would drop.
        for metric, steps in (("convergence_by_evaluations", "log"), ("convergence", "linear"))
    ]


def _settings_charts(swept: list[str]) -> list[State]:
    charts: list[State] = [
        {
            "type": "SCATTER",
            "xaxis": {"key": name, "type": "PARAM"},
            "yaxis": {"key": "cost_mean", "type": "METRIC"},
        }
        for name in swept[:12]
    ]
    together = {"selectedParams": ["method", *swept[:12]], "selectedMetrics": ["cost_mean"]}
    return [*charts, {"type": "PARALLEL", **together}]
