"""Keeping an experiment's saved views on its latest sweep."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING
from urllib.parse import urlencode

from rps.sweep.store.jobs import digest
from rps.sweep.tracking.logged_runs import search
from rps.sweep.tracking.views import State, sweep_views

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

_GIVEN = "mlflow.rps.views"
"""The views that the experiment was given once. One of them that is missing was deleted."""
_PARENT = "tags.level = 'method' and tags.`rps.sweep_id` != ''"


def latest_series(client: "MlflowClient", experiments: Sequence[str]) -> "Run | None":
    """The parent whose runs ended last, whenever they were logged."""
    query = f"{_PARENT} and attributes.status != 'RUNNING'"
    found = client.search_runs(list(experiments), query, max_results=1, order_by=["end_time DESC"])
    return found[0] if found else None


def save_views(client: "MlflowClient", experiment: str, reset: bool = False) -> dict[str, str]:
    """Give each view's address within the UI, by name.

    A view that the user has changed or deleted is left so, unless `reset`.
    """
    if (latest := latest_series(client, [experiment])) is None:
        return {}
    query = f"{_PARENT} and tags.`rps.sweep_id` = '{latest.data.tags['rps.sweep_id']}'"
    views = sweep_views([run.data for run in search(client, experiment, query, deleted=False)])
    tags = client.get_experiment(experiment).tags
    given = tags.get(_GIVEN, "").split()
    addresses = {}
    for place, (name, state) in enumerate(views.items()):
        key = f"rps-{name.lower()}"
        tag = f"mlflow.sharedViewState.{key}"
        # The menu lists the newest view first.
        value = _sealed(name, latest.info.end_time - place, state)
        ours = reset or (_is_unchanged(tags[tag]) if tag in tags else name not in given)
        if ours and tags.get(tag) != value:
            client.set_experiment_tag(experiment, tag, value)
        if ours or tag in tags:
            # Whether the table or the charts are shown is no part of a saved view.
            mode = {"compareRunsMode": "CHART"} if "compareRunCharts" in state else {}
            choice = urlencode({"viewStateShareKey": key, **mode})
        else:
            choice = urlencode({"searchFilter": state["searchFilter"]})
        addresses[name] = f"experiments/{experiment}/runs?workflowType=machine_learning&{choice}"
    if given != list(views):
        client.set_experiment_tag(experiment, _GIVEN, " ".join(views))
    return addresses


def _sealed(name: str, created: int, state: State) -> str:
    view = {"name": name, "createdAt": created, "state": json.dumps(state)}
    return json.dumps(view | {"rpsDigest": digest(view)})


def _is_unchanged(value: str) -> bool:
    try:
        view = json.loads(value)
        return bool(view.pop("rpsDigest") == digest(view))
    except (ValueError, KeyError, TypeError, AttributeError):
        return False
