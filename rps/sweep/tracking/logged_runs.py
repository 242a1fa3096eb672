"""One sweep's runs in an experiment, by key, and the calls that add to them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

_PAGE = 500
_COLOUR = "mlflow.runColor"
_NAME = "mlflow.runName"


class Point(NamedTuple):
    metric: str
    value: float
    time: float
    """In seconds since 1970."""
    step: int


@dataclass(slots=True)
class Logged:
    run_id: str
    status: str
    tags: dict[str, str]


def search(client: "MlflowClient", experiment: str, query: str, deleted: bool) -> Iterator["Run"]:
    """Every page of a search, with or without the deleted runs."""
    from mlflow.entities import ViewType

    which, token = ViewType.ALL if deleted else ViewType.ACTIVE_ONLY, None
    while True:
        page = client.search_runs([experiment], query, which, _PAGE, None, token)
        yield from page
        if not (token := page.token):
            return


class LoggedRuns:
    def __init__(
        self, client: "MlflowClient", experiment: str, sweep_id: str, ever_logged: Iterable[str]
    ) -> None:
        """Any run that a killed process left running is ended."""
        self._client, self._experiment, self._sweep_id = client, experiment, sweep_id
        self.active: dict[str, Logged] = {}
        self.known = set(ever_logged)
        """The keys of the active runs and of the deleted ones."""
        for run in search(client, experiment, f"tags.`rps.sweep_id` = '{sweep_id}'", deleted=True):
            info, key = run.info, run.data.tags.get("rps.key", "")
            self.known.add(key)
            if info.lifecycle_stage == "active":
                if info.status == "RUNNING":
                    client.set_terminated(info.run_id, "KILLED")
                self.active[key] = Logged(info.run_id, info.status, dict(run.data.tags))

    def is_deleted(self, key: str) -> bool:
        return key in self.known and key not in self.active

    def is_current(self, key: str, state: str) -> bool:
        """Whether the run was logged to its end, from data with the digest `state`."""
        run = self.active.get(key)
        ended = run is not None and run.status in ("FINISHED", "FAILED")
        return ended and self.active[key].tags.get("rps.state") == state

    def open(
        self, key: str, state: str, began: float, tags: Mapping[str, object], origin: dict[str, str]
    ) -> str:
        """The run's id. A new run is created, and one that exists gets the tags that it lacks."""
        if key in self.active:
            self.retag(key, tags)
        else:
            own = {"rps.sweep_id": self._sweep_id, "rps.key": key, "rps.state": state}
            texts = _texts({**origin, **tags, **own})
            name = texts[_NAME] = texts["rps.name"]
            run = self._client.create_run(self._experiment, _ms(began), texts, name)
            self.active[key] = Logged(run.info.run_id, "RUNNING", texts)
            self.known.add(key)
        return self.active[key].run_id

    def retag(self, key: str, tags: Mapping[str, object]) -> None:
        """Bring a run's tags up to date, except for a name or a colour that the user gave it."""
        from mlflow.entities import RunTag

        run = self.active[key]
        changed = {tag: text for tag, text in _texts(tags).items() if run.tags.get(tag) != text}
        if _COLOUR in run.tags:
            changed.pop(_COLOUR, None)
        if "rps.name" in changed and run.tags.get("rps.name") == run.tags.get(_NAME):
            self._client.update_run(run.run_id, name=changed["rps.name"])
            run.tags[_NAME] = changed["rps.name"]
        if changed:
            self._client.log_batch(run.run_id, tags=[RunTag(*tag) for tag in changed.items()])
            run.tags |= changed

    def log(self, key: str, points: Iterable[Point], params: Mapping[str, object]) -> None:
        from mlflow.entities import Metric, Param

        self._client.log_batch(
            self.active[key].run_id,
            [Metric(p.metric, float(p.value), _ms(p.time), int(p.step)) for p in points],
            [Param(*param) for param in _texts(params).items()],
            synchronous=True,
        )

    def close(self, key: str, state: str, ended: float, status: str = "FINISHED") -> None:
        self.retag(key, {"rps.state": state})
        self._client.set_terminated(self.active[key].run_id, status, _ms(ended))
        self.active[key].status = status


def _ms(seconds: float) -> int:
    return round(1000 * seconds)


def _texts(values: Mapping[str, object]) -> dict[str, str]:
    return {
        name: f"{value:.12g}" if isinstance(value, float) else str(value)[:5_000]
        for name, value in values.items()
    }
