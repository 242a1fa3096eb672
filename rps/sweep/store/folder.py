"""A sweep's folder: the record from which tables, reports and MLflow are made.

sweep.json      the command and its jobs
projects/*.json each project, named by the digest of its content
runs/*.json     each finished order, named by its key
"""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from rps.io.atomic import write_file
from rps.io.projects.document import project_from_document
from rps.model.errors import RpsError
from rps.model.method import Method
from rps.model.project import Project
from rps.model.result import Improvement
from rps.model.schedule import Plan
from rps.model.sequence import Handover
from rps.model.sweep import Run, RunRisk
from rps.solvers.registry import REGISTRY
from rps.sweep.store.jobs import Job, Order, digest
from rps.sweep.store.labels import told_apart

FORMAT = 2
"""In format 1, a job did not describe its methods, which were all built in."""


class DamagedFileError(RpsError):
    pass


@dataclass(frozen=True)
class Manifest:
    id: str
    """Stays with the folder through every resumption, and finds its runs in MLflow."""
    command: str
    store: str
    """The SQLite file of the launch folder, relative to the sweep's folder."""
    versions: dict[str, str]
    jobs: list[Job]

    def series(self) -> list[tuple[Job, str]]:
        """Each method of each job, the job having that method's own settings and label."""
        pairs = [(job, name) for job in self.jobs for name in job.methods]
        methods = told_apart([job.variant(name) for job, name in pairs])
        return [
            (replace(job, settings=job.settings_of(name), methods=job.methods | {name: m}), name)
            for (job, name), m in zip(pairs, methods, strict=True)
        ]


@dataclass(frozen=True)
class Folder:
    path: Path

    @property
    def manifest_path(self) -> Path:
        return self.path / "sweep.json"

    def run_path(self, order: Order) -> Path:
        return self.path / "runs" / f"{order.key}.json"

    def read_manifest(self) -> Manifest:
        if not self.manifest_path.exists():
            raise RpsError(f"{self.path}: not a sweep folder, as it has no sweep.json")
        content = _read(self.manifest_path)
        content["jobs"] = [_job(job) for job in content["jobs"]]
        return Manifest(**content)

    def write_manifest(self, manifest: Manifest) -> None:
        _write(self.manifest_path, asdict(manifest))

    def read_project(self, key: str) -> Project:
        path = self.path / "projects" / f"{key}.json"
        return project_from_document(_read(path), str(path))

    def write_project(self, key: str, document: dict[str, Any]) -> None:
        _write(self.path / "projects" / f"{key}.json", document)

    def has(self, order: Order) -> bool:
        return self.run_path(order).is_file()

    def read_run(self, order: Order) -> Run | None:
        """None for an own optimum that was too costly to prove."""
        content = _read(self.run_path(order))
        if content.get("order") != asdict(order):
            raise DamagedFileError(f"{self.run_path(order)}: damaged: it holds another run")
        if (run := content["run"]) is None:
            return None
        delays = (tuple(d) if isinstance(d, list) else d for d in run["plan"]["delays"])
        units = tuple(run["plan"].get("unit_order") or ()) or None
        sequence = tuple(Handover(*entry) for entry in run["plan"].get("sequence", ()))
        plan = Plan(tuple(run["plan"]["crews"]), tuple(delays), unit_order=units, sequence=sequence)
        history = tuple(Improvement(*point) for point in run["history"])
        risk = RunRisk(*run["risk"]) if run.get("risk") else None
        return Run(**run | {"plan": plan, "history": history, "risk": risk})

    def write_run(self, order: Order, run: Run | None) -> None:
        _write(self.run_path(order), {"order": asdict(order), "run": run and asdict(run)})


def _job(stored: dict[str, Any]) -> Job:
    # The configuration has the order, which the digest of a mapping does not guard.
    names, described = stored["config"]["method"]["names"], stored.get("methods")
    methods = {n: Method(**described[n]) if described else REGISTRY[n].method for n in names}
    stored["methods"] = methods
    return Job(**stored)


def _write(path: Path, content: dict[str, Any]) -> None:
    write_file(path, json.dumps({"format": FORMAT, "digest": digest(content), "content": content}))


def _read(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise RpsError(f"{path}: has format {stored['format']}, which needs a newer rps")
        content: dict[str, Any] = stored["content"]
        if stored["digest"] == digest(content):
            return content
    except OSError as error:
        raise DamagedFileError(f"{path}: cannot read: {error.strerror}") from error
    except (ValueError, KeyError, TypeError) as error:
        raise DamagedFileError(f"{path}: damaged: it is not a whole rps file") from error
    raise DamagedFileError(f"{path}: damaged: its content does not match its digest")
