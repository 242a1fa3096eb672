"""Which of an experiment's runs are a sweep folder's, through moves, copies and deletions.

For each folder, the experiment has a tag with the folder's place and the name of a list of every
run that was logged for it. The list is in the folder. A run that is on the list and not in the
store was deleted for good. A new store has no tag, and a restored one names an older list, so both
are filled again.
"""

import json
import os
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rps.model.errors import RpsError
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import digest
from rps.sweep.tracking.mlflow_store import DATABASE, Store
from rps.sweep.tracking.records import read_records, write_record

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Experiment


class _Entry(NamedTuple):
    place: str
    """Relative to a SQLite store, which may move together with the folder."""
    logged: str


class Ledger:
    """A folder that was moved keeps its runs, and a copy gets an `id` of its own."""

    def __init__(
        self, folder: Folder, store: Store, client: "MlflowClient", experiment: "Experiment"
    ) -> None:
        self._folder, self._client, self._experiment = folder, client, experiment.experiment_id
        self._path = folder.path.resolve()
        self._base = (store.database or DATABASE.resolve()).parent
        self._place = str(self._path)
        if store.database:
            with suppress(ValueError):  # on another drive
                self._place = Path(os.path.relpath(self._path, self._base)).as_posix()
        self._first_id = folder.read_manifest().id
        self._prefix = f"mlflow.rps.sweep.{self._first_id}."
        self._entries = {
            name.removeprefix(self._prefix): _Entry(**json.loads(value))
            for name, value in experiment.tags.items()
            if name.startswith(self._prefix)
        }
        self.originals: list[Folder] = []
        """If the folder is a copy that was never logged, the others that hold the same sweep."""
        self.id = self._identify()
        lists = self._lists(self._entries[self.id].logged) if self.id in self._entries else []
        self.logged: set[str] = {key for _, keys in lists for key in keys}
        """The keys of the runs that were ever logged."""

    def record(self, keys: Iterable[str]) -> None:
        self.logged.update(keys)
        listed = sorted(self.logged)
        entry = _Entry(self._place, digest([self.id, listed]))
        if not self._lists(entry.logged):
            write_record(self._folder, f"logged-{entry.logged}", listed)
        if entry != self._entries.get(self.id):
            value = json.dumps(entry._asdict())
            self._client.set_experiment_tag(self._experiment, self._prefix + self.id, value)
            self._entries[self.id] = entry

    def _identify(self) -> str:
        places = {key: (self._base / entry.place).resolve() for key, entry in self._entries.items()}
        if self._first_id not in places and (unlisted := self._place_by_name()):
            places[self._first_id] = unlisted
        for key, place in places.items():
            if place == self._path:
                return key

        held = {key: Folder(place) for key, place in places.items() if self._is_held(place)}
        left = [key for key in places if key not in held]
        # A copy has its original's lists as well, but its own are the later ones.
        own = [(when, key) for key in left for when, _ in self._lists(self._entries[key].logged)]
        if own:
            return max(own)[1]
        if left and not self._lists("*"):
            return left[0]
        self.originals = list(held.values())
        return uuid.uuid4().hex if self._first_id in places else self._first_id

    def _place_by_name(self) -> Path | None:
        """Earlier releases kept no ledger, and tagged the runs with their folder's name alone."""
        from mlflow.entities import ViewType

        query = f"tags.`rps.sweep_id` = '{self._first_id}'"
        first = self._client.search_runs([self._experiment], query, ViewType.ALL, 1, ["start_time"])
        name = first[0].data.tags.get("sweep") if first else None
        near = [self._base, self._base.parent, self._path.parent] if name else []
        return next(filter(self._is_held, ((place / str(name)).resolve() for place in near)), None)

    def _is_held(self, place: Path) -> bool:
        try:
            return Folder(place).read_manifest().id == self._first_id
        except (RpsError, OSError):
            return False

    def _lists(self, name: str) -> list[tuple[float, list[str]]]:
        return read_records(self._folder, f"logged-{name}")
