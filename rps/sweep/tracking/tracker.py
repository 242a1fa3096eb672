"""MLflow as a view of a sweep's folder. Logging the same folder again adds only what is new."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rps.engine.scheduling import planned_project, schedule_plan
from rps.io.exports.schedule_table import write_schedule_csv
from rps.io.projects.formats import write_project
from rps.model.result import fitness_of
from rps.model.sweep import Run, Series, variant_name, varied_settings
from rps.sweep.store.folder import Folder, Manifest
from rps.sweep.store.jobs import Job, digest
from rps.sweep.store.series import read_series
from rps.sweep.tracking.mlflow_store import Store

_PAGE = 500

Metrics = Mapping[str, float | None]


class Logged(NamedTuple):
    run_id: str
    status: str
    state: str
    """A digest of what was logged, or "deleted"."""


class Tracker:
    """One run for the sweep, a parent run for each series, and a child for each seed."""

    def __init__(self, folder: Folder, manifest: Manifest, store: Store, experiment: str) -> None:
        self.folder, self.manifest = folder, manifest
        self.client, self.experiment = store.open(experiment)
        self.added = 0
        self._read_project = cache(folder.read_project)
        self._varied = varied_settings([job.settings for job in manifest.jobs])
        self._several_networks = len({job.network for job in manifest.jobs}) > 1
        self._logged = dict(self._search())

    def log_series(
        self, job: Job, method: str, stopped: Callable[[], bool] = lambda: False
    ) -> None:
        series = read_series(self.folder, job, method, self._read_project)
        labels = {"network": job.network, "units": job.units, "deadline": job.deadline}
        key = digest([job.project, job.version, labels, job.settings, method])
        state = digest([[run.seed for run in series.runs], series.missing, series.optimum])
        if self._is_current(key, state):
            return
        labels["method"] = method
        proof = digest(series.optimum)
        params = {**labels, "due": series.project.due_day, **job.settings}
        name = [job.network] * self._several_networks
        name += [f"{job.units} units", job.deadline, job.methods[method].label]
        name += filter(None, [variant_name(job.settings, self._varied)])
        began = min((run.began for run in series.runs), default=time.time())
        parent = self._open(key, state, ", ".join(name), began, {**labels, "level": "method"})
        for run in series.runs:
            if stopped():
                self.client.set_terminated(parent, "KILLED")
                return
            if not self._is_current(child := f"{key}-{run.seed}", proof):
                tags = {**labels, "level": "seed", "mlflow.parentRunId": parent}
                run_id = self._open(
                    child, proof, ", ".join([*name, f"seed {run.seed}"]), run.began, tags
                )
                self._log_run(run_id, series, run, {**params, "seed": run.seed})
                self._close(child, proof, run.began + run.seconds)
                self.added += 1
        self._log(parent, params, _summary(series))
        if best := series.best:
            with tempfile.TemporaryDirectory() as scratch:
                schedule = schedule_plan(series.project, best.plan)
                write_schedule_csv(schedule, Path(scratch, "best_schedule.csv"))
                write_project(planned_project(schedule), Path(scratch, "best_project.yaml"))
                self.client.log_artifacts(parent, scratch)
        ended = max((run.began + run.seconds for run in series.runs), default=began)
        self._close(key, state, ended, "FAILED" if series.missing else "FINISHED")

    def log_files(self, files: Sequence[Path]) -> None:
        """The tables, the report and its charts."""
        state = digest([[path.name, path.stat().st_mtime_ns] for path in files])
        if not self._is_current("sweep", state):
            name = f"{self.folder.path.name}: report and tables"
            run_id = self._open("sweep", state, name, time.time(), {"level": "sweep"})
            self.client.set_tag(run_id, "command", self.manifest.command[:5_000])
            for path in files:
                subfolder = path.parent.relative_to(self.folder.path).name
                self.client.log_artifact(run_id, str(path), subfolder or None)
            self._close("sweep", state, time.time())

    def _search(self) -> Iterator[tuple[str, Logged]]:
        """This sweep's runs. Any that a killed process left running is ended."""
        from mlflow.entities import ViewType

        query, token = f"tags.`rps.sweep_id` = '{self.manifest.id}'", None
        while True:
            page = self.client.search_runs(
                [self.experiment], query, ViewType.ALL, _PAGE, None, token
            )
            for run in page:
                info, tags = run.info, run.data.tags
                active = info.lifecycle_stage == "active"
                if active and info.status == "RUNNING":
                    self.client.set_terminated(info.run_id, "KILLED")
                state = tags.get("rps.state", "") if active else "deleted"
                yield tags["rps.key"], Logged(info.run_id, info.status, state)
            if not (token := page.token):
                return

    def _is_current(self, key: str, state: str) -> bool:
        """A run that the user deleted stays deleted."""
        if (logged := self._logged.get(key)) is None:
            return False
        ended = logged.status in ("FINISHED", "FAILED")
        return logged.state == "deleted" or (ended and logged.state == state)

    def _open(
        self, key: str, state: str, name: str, began: float, tags: Mapping[str, object]
    ) -> str:
        if key not in self._logged:
            own = {"sweep": self.folder.path.name, "rps.sweep_id": self.manifest.id, "rps.key": key}
            texts = {
                tag: str(value)[:5_000]
                for tag, value in {**tags, **own, "rps.state": state}.items()
            }
            run = self.client.create_run(self.experiment, _ms(began), texts, name[:250])
            self._logged[key] = Logged(run.info.run_id, "RUNNING", state)
        return self._logged[key].run_id

    def _close(self, key: str, state: str, ended: float, status: str = "FINISHED") -> None:
        run_id = self._logged[key].run_id
        if state != self._logged[key].state:
            self.client.set_tag(run_id, "rps.state", state)
        self.client.set_terminated(run_id, status, _ms(ended))
        self._logged[key] = Logged(run_id, status, state)

    def _log_run(self, run_id: str, series: Series, run: Run, params: Mapping[str, Any]) -> None:
        metrics = {
            **_measures(series, run),
            "seconds": run.seconds,
            "evaluations": run.evaluations,
            "seconds_to_best": run.found.seconds,
            "generation_of_best": run.found.generation,
            "evaluations_to_best": run.found.evaluations,
        }
        # The curve is a staircase, so its corners say all of it.
        corners = {run.generations: (run.seconds, run.cost)}
        for before, point in zip(run.history, run.history[1:], strict=False):
            corners[point.generation - 1] = point.seconds, before.cost
        corners |= {point.generation: (point.seconds, point.cost) for point in run.history}
        curve = [
            ("convergence", cost, _ms(run.began + seconds), step)
            for step, (seconds, cost) in sorted(corners.items())
        ]
        self._log(run_id, params, metrics, curve)

    def _log(
        self,
        run_id: str,
        params: Mapping[str, Any],
        metrics: Metrics,
        curve: Sequence[tuple[str, float, int, int]] = (),
    ) -> None:
        from mlflow.entities import Metric, Param

        now = _ms(time.time())
        points = [(name, value, now, 0) for name, value in metrics.items() if value is not None]
        self.client.log_batch(
            run_id,
            [Metric(name, float(value), at, step) for name, value, at, step in [*points, *curve]],
            [Param(name, _text(value)) for name, value in params.items()],
        )


def _measures(series: Series, run: Run) -> Metrics:
    return {
        "cost": run.cost,
        "fitness": fitness_of(run.cost),
        "duration": run.duration,
        "tardiness_cost": run.tardiness_cost,
        "idle_days": run.idle_days,
        "idle_cost": run.idle_cost,
        "optimum" if series.proved else "lower_bound": series.optimum,
        "gap": series.gap(run),
    }


def _summary(series: Series) -> Metrics:
    if (best := series.best) is None:
        return {"runs": 0}
    costs = [run.cost for run in series.runs]
    return {
        **_measures(series, best),
        "runs": len(costs),
        "cost_best": best.cost,
        "cost_mean": statistics.fmean(costs),
        "cost_std": statistics.stdev(costs) if len(costs) > 1 else 0.0,
        "cost_worst": max(costs),
        "seeds_at_optimum": series.at_optimum,
        "own_optimum": series.own_optimum,
    }


def _ms(seconds: float) -> int:
    return round(1000 * seconds)


def _text(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)[:5_000]
