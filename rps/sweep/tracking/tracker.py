"""MLflow as a view of a sweep's folder. Logging the same folder again adds only what is new."""

import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from rps.engine.scheduling import planned_project, schedule_plan
from rps.io.exports.schedule_table import write_schedule_csv
from rps.io.projects.formats import write_project
from rps.model.sweep import Run, Series, variant_name, varied_settings
from rps.report.common.method_colours import method_colour
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import Job, digest
from rps.sweep.store.series import read_series
from rps.sweep.tracking.ledger import Ledger
from rps.sweep.tracking.logged_runs import LoggedRuns
from rps.sweep.tracking.metrics import median_curve, run_metrics, series_metrics
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.provenance import Provenance
from rps.sweep.tracking.saved_views import save_views

if TYPE_CHECKING:
    from mlflow import MlflowClient

Tags = dict[str, object]

_SUMMARY = "sweep"


class Tracker:
    """One run for the sweep, a parent run for each series, and a child for each seed.

    A run that the user deleted stays deleted. A parent or the sweep's run is made anew only when
    there are new seeds for it to hold.
    """

    def __init__(self, folder: Folder, store: Store, client: "MlflowClient", name: str) -> None:
        experiment = store.experiment(client, name)
        self._folder, self._client, self._experiment = folder, client, experiment.experiment_id
        self.ledger = Ledger(folder, store, client, experiment)
        self.added = 0
        """How many seeds were logged."""
        self.deleted: set[str] = set()
        """The keys of the runs that were left out, as the user had deleted them."""
        self._runs = LoggedRuns(client, self._experiment, self.ledger.id, self.ledger.logged)
        self._medians: dict[str, set[str]] = defaultdict(set)
        for key, logged in self._runs.active.items():
            if logged.tags.get("median") == "true":
                self._medians[key.partition("-")[0]].add(key)
        self._provenance = Provenance(folder)
        self._read_project = cache(folder.read_project)
        self._folder_name = folder.path.resolve().name
        self.read_manifest()

    def read_manifest(self) -> None:
        self.manifest = self._folder.read_manifest()
        jobs = self.manifest.jobs
        self._varied = varied_settings([job.settings for job in jobs])
        self._several_networks = len({job.network for job in jobs}) > 1

    @contextmanager
    def recording(self) -> Iterator[None]:
        """Around all logging, to keep the ledger and the saved views up to date."""
        self.ledger.record(self._runs.known)
        try:
            yield
        except BaseException:
            with suppress(Exception):  # the first cause is the one to tell
                self.ledger.record(self._runs.known)
            raise
        self.ledger.record(self._runs.known)
        self.save_views()

    def save_views(self) -> None:
        save_views(self._client, self._experiment)

    def name_of(self, job: Job, method: str) -> str:
        words = [job.network] * self._several_networks
        words += [f"{job.units} units", job.deadline, job.methods[method].label]
        return ", ".join(filter(None, [*words, variant_name(job.settings, self._varied)]))[:230]

    def log_series(
        self, job: Job, method: str, stopped: Callable[[], bool] = lambda: False
    ) -> None:
        series, key = (
            read_series(self._folder, job, method, self._read_project),
            key_of(job, method),
        )
        seeds = {f"{key}-{run.seed}": run for run in series.runs}
        kept = {child: run for child, run in seeds.items() if not self._stays_deleted(child)}
        params: Tags = {**_labels(job), "method": method}
        tags = params | {
            "sweep": self._folder_name,
            "mlflow.runColor": method_colour(series.method),
        }
        params |= {"due": series.project.due_day, **job.settings}
        name = self.name_of(job, method)

        state = digest([[run.seed for run in series.runs], series.missing, series.optimum])
        began = min((run.began for run in series.runs), default=time.time())
        has_parent = not (kept.keys() <= self._runs.known and self._stays_deleted(key))
        if has_parent:
            own = {"level": "method", "rps.name": name, "rps.order": _order(series)}
            parent = self._runs.open(key, state, began, tags | own, self._provenance.tags(began))
            tags["mlflow.parentRunId"] = parent
        median = _median(kept) if kept and not series.method.proves else None
        for child, run in kept.items():
            if stopped():
                if has_parent and not self._runs.is_current(key, state):
                    self._runs.close(key, state, time.time(), "KILLED")
                return
            own = {"level": "seed", "rps.name": f"{name}, seed {run.seed}"}
            if child == median and child not in self._runs.active:
                # Marking it afterwards would cost two more calls.
                own["median"] = "true"
                self._medians[key].add(child)
            self._log_seed(child, series, run, tags | own, params)
        if median:
            self._mark_median(key, median, kept[median])
        if has_parent and not self._runs.is_current(key, state):
            self._runs.log(key, series_metrics(series), params)
            self._log_best(parent, series)
            ended = max((run.began + run.seconds for run in series.runs), default=began)
            self._runs.close(key, state, ended, "FAILED" if series.missing else "FINISHED")

    def log_files(self, files: Sequence[Path]) -> None:
        """The tables, the report and its charts."""
        if not self.added and self._stays_deleted(_SUMMARY):
            return
        state = digest([[path.name, path.stat().st_mtime_ns] for path in files])
        name, now = f"{self._folder_name[:230]}: report and tables", time.time()
        tags = {"level": "sweep", "sweep": self._folder_name, "rps.name": name}
        tags["command"] = self.manifest.command
        run_id = self._runs.open(_SUMMARY, state, now, tags, self._provenance.tags(now))
        if not self._runs.is_current(_SUMMARY, state):
            for path in files:
                subfolder = path.parent.relative_to(self._folder.path).name
                self._client.log_artifact(run_id, str(path), subfolder or None)
            self._runs.close(_SUMMARY, state, time.time())

    def _stays_deleted(self, key: str) -> bool:
        if deleted := self._runs.is_deleted(key):
            self.deleted.add(key)
        return deleted

    def _log_seed(self, key: str, series: Series, run: Run, tags: Tags, params: Tags) -> None:
        state = digest(series.optimum)
        self._runs.open(key, state, run.began, tags, self._provenance.tags(run.began))
        if not self._runs.is_current(key, state):
            points = run_metrics(series, run)
            if self._runs.active[key].tags.get("median") == "true":
                points += median_curve(run)
            self._runs.log(key, points, params | {"seed": run.seed})
            self._runs.close(key, state, run.began + run.seconds)
            self.added += 1

    def _mark_median(self, key: str, median: str, run: Run) -> None:
        for former in self._medians[key] - {median}:
            self._runs.retag(former, {"median": "false"})
        if median not in self._medians[key]:
            self._runs.log(median, median_curve(run), {})
            self._runs.retag(median, {"median": "true"})
        self._medians[key] = {median}

    def _log_best(self, run_id: str, series: Series) -> None:
        if best := series.best:
            with tempfile.TemporaryDirectory() as scratch:
                schedule = schedule_plan(series.project, best.plan)
                write_schedule_csv(schedule, Path(scratch, "best_schedule.csv"))
                write_project(planned_project(schedule), Path(scratch, "best_project.yaml"))
                self._client.log_artifacts(run_id, scratch)


def key_of(job: Job, method: str) -> str:
    """What finds a series again in a store. Stores hold it, so it must never change."""
    return digest([job.project, job.version, _labels(job), job.settings, method])


def _median(seeds: dict[str, Run]) -> str:
    """The key of the seed that stands for its series in the view Convergence."""
    ranked = sorted(seeds, key=lambda key: (seeds[key].cost, seeds[key].found.evaluations))
    return ranked[(len(ranked) - 1) // 2]


def _labels(job: Job) -> Tags:
    return {"network": job.network, "units": job.units, "deadline": job.deadline}


def _order(series: Series) -> str:
    """A text that sorts by cell, method and settings, since a view can sort by one column only."""
    project, method = series.project, series.method
    parts = [series.network, project.units, project.due_day, series.deadline]
    parts += [*method.rank, method.name, *series.settings.values()]
    return " ".join(f"{p:019.6f}" if isinstance(p, int | float) else str(p) for p in parts)
