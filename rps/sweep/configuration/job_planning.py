"""From composed configurations to jobs, with every value and project checked before any work."""

import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from rps.analysis.generator import generate
from rps.engine.scheduling import with_slack
from rps.io.projects.document import project_from_document, project_to_document
from rps.io.projects.formats import read_project
from rps.model import limits
from rps.model.errors import InputProblem, ProjectError, RpsError, RpsWarning
from rps.model.project import Project
from rps.model.risk import MAX_SAMPLES, MIN_SAMPLES
from rps.model.settings import MAX_SEED, GASettings, check_time_limit
from rps.model.sweep import RunRisk, Setting, Sweep
from rps.model.validation import check_number, check_whole
from rps.report.sweep.dataframes import comparison_frame, results_frame
from rps.solvers.entry import Entry
from rps.solvers.registry import EXACT
from rps.sweep.configuration.composer import Composed
from rps.sweep.configuration.method_planning import plan_methods
from rps.sweep.configuration.recipe import Recipe
from rps.sweep.configuration.schema import WHOLE_SWEEP
from rps.sweep.configuration.uncertainty_planning import (
    LABELLED_KEYS,
    uncertainty_label,
    with_uncertainty,
)
from rps.sweep.store.jobs import Job, digest

MAX_RUNS = 200_000

_TIGHT = 20.0
# Swept keys that a job's other labels already tell.
_LABELLED = ("units", "deadline", "method", "ga", "tardiness")
# Left out at their defaults, so that the runs stored before they existed keep their keys.
_LATER_GA_KEYS = (("mutation_type", GASettings.mutation_type),)

Document = dict[str, Any]


class Work(NamedTuple):
    """Checked jobs, and what is needed to run them."""

    jobs: list[Job]
    recipes: list[Recipe]
    """One for each job."""
    projects: dict[str, Document]
    """By digest."""


def plan_jobs(composed: Sequence[Composed]) -> Work:
    """Check every value, method and project, and read each project."""
    for job in composed:
        if problems := [f"{'.'.join(map(str, p.place))}: {p.cause}" for p in _problems(job)]:
            raise RpsError("\n".join(problems))
        GASettings(**job.config["ga"])
    methods = plan_methods(composed)
    runs = sum(
        len(_seeds(job.config)) if entry.method.seeded else 1
        for job, planned in zip(composed, methods, strict=True)
        for entry, _ in planned
    )
    if runs > MAX_RUNS:
        raise RpsError(f"the sweep has {runs:,} runs, and the limit is {MAX_RUNS:,}")

    unset = _unset_later_keys(composed)
    jobs: dict[str, Job] = {}
    recipes: dict[str, Recipe] = {}
    documents = {}
    loaded: tuple[object, Project] | None = None
    for job, planned in zip(composed, methods, strict=True):
        config = job.config
        source = [config[key] for key in ("network", "units", "tardiness")]
        if loaded is None or loaded[0] != source:
            loaded = source, _project(*source)
        deadline, project = _with_deadline(loaded[1], job)
        project = with_uncertainty(project, config)
        entries = [entry for entry, _ in planned]
        _check_support(entries, project, config["prove"])
        document = project_to_document(project)
        documents[key := digest(document)] = document
        settings = {k: value for k, value in _settings(job, project).items() if k not in unset}
        config["ga"] = {k: v for k, v in config["ga"].items() if (k, v) not in _LATER_GA_KEYS}
        # Jobs are alike where they differed only in a setting that their methods do not take.
        recipes.setdefault(alike := repr([deadline, settings, key, config]), job.recipe)
        jobs.setdefault(
            alike,
            Job(
                network=config["network"]["name"] or project.name,
                units=project.units,
                deadline=deadline,
                settings=settings,
                project=key,
                seeds=list(_seeds(config)),
                overrides=job.overrides,
                config=config,
                methods={entry.method.name: entry.method for entry in entries},
                method_settings={entry.method.name: own for entry, own in planned if own},
            ),
        )
    return Work(list(jobs.values()), list(recipes.values()), documents)


def _unset_later_keys(composed: Sequence[Composed]) -> list[str]:
    return [
        f"ga.{key}"
        for key, default in _LATER_GA_KEYS
        if all(
            job.config["ga"][key] == default and f"ga.{key}" not in job.swept for job in composed
        )
    ]


def _check_support(entries: Sequence[Entry], project: Project, prove: bool) -> None:
    for entry in entries:
        entry.check_project(project)
    if prove:
        try:
            EXACT.check_project(project)
        except RpsError as error:
            raise RpsError(f"{error}; set prove=false") from error


def _problems(job: Composed) -> Iterator[InputProblem]:
    config = job.config
    for key in job.swept:
        if key.split(".")[0] in WHOLE_SWEEP:
            yield InputProblem((key,), "applies to the whole sweep, and cannot be swept")
    for key, check, low, high in (
        ("units", check_whole, 1, limits.MAX_UNITS),
        ("split", check_whole, 1, 1_000),
        ("tardiness", check_number, 0, int(limits.MAX_AMOUNT)),
        ("deadline.days", check_number, 0, int(limits.MAX_DAYS)),
        ("deadline.percent", check_number, -100, 100_000),
        ("uncertainty.samples", check_whole, MIN_SAMPLES, MAX_SAMPLES),
        ("uncertainty.seed", check_whole, 0, MAX_SEED),
        ("exact.threads", check_whole, 1, 2),
    ):
        group, _, name = key.rpartition(".")
        if (value := (config[group] if group else config)[name]) is not None:
            yield from check(value, (key,), low, high)
    for problem in check_time_limit(config["exact"]["time_limit"]):
        yield InputProblem(("exact", *problem.place), problem.cause)
    experiment = config["tracking"]["experiment"]
    if not experiment.strip() and experiment != os.environ.get("MLFLOW_EXPERIMENT_NAME"):
        yield InputProblem(("tracking.experiment",), "needs a name")
    yield from seed_problems(config["seeds"], "seeds")


def seed_problems(seeds: object, key: str) -> Iterator[InputProblem]:
    """What is wrong with a count of seeds, or a list of them."""
    if not isinstance(seeds, list):
        for problem in check_whole(seeds, (key,), 1, MAX_RUNS):
            yield InputProblem(
                problem.place, f"{problem.cause}; for given seeds, write a list: [0,7]"
            )
    for seed in seeds if isinstance(seeds, list) else ():
        yield from check_whole(seed, (key,), 0, MAX_SEED)
    if isinstance(seeds, list) and not 0 < len(seeds) == len(set(map(str, seeds))):
        yield InputProblem((key,), "needs one value or more, each only once")


def _seeds(config: Document) -> Sequence[int]:
    seeds: int | list[int] = config["seeds"]
    return seeds if isinstance(seeds, list) else range(seeds)


def _project(network: Document, units: int | None, tardiness: float | None) -> Project:
    if network["file"] is not None:
        reading = {key: network[key] for key in ("encoding", "resources")}
        project = read_project(network["file"], units=units, tardiness=tardiness, **reading)
    elif network["generate"] is not None:
        try:
            project = generate(**network["generate"] | ({"units": units} if units else {}))
        except ProjectError as error:
            raise RpsError(f"network.generate.{error}") from error
        if tardiness is not None:
            project = replace(project, tardiness_per_day=tardiness)
    elif isinstance(network["project"], dict):
        document = {"name": "Project"} | network["project"]
        project = project_from_document(
            document, "network.project", units=units, tardiness=tardiness
        )
    else:
        raise RpsError("network: set one of network.file, network.generate and network.project")
    if tardiness is None and not project.tardiness_per_day:
        message = f"{project.name}: lateness has no price; set one with tardiness=COST"
        warnings.warn(message, RpsWarning, stacklevel=1)
    return project


def _with_deadline(project: Project, job: Composed) -> tuple[str, Project]:
    """The deadline's label, and the project with its due date."""
    deadline = job.config["deadline"]
    given = [key for key in ("days", "percent") if deadline[key] is not None]
    typed = [key for key in given if any(f"deadline.{key}=" in line for line in job.overrides)]
    if len(typed or given) > 1:
        raise RpsError("deadline: set either deadline.days or deadline.percent, not both")
    if given:
        key = (typed or given)[0]
        value = deadline[key]
        label = f"{value:.12g} days" if key == "days" else f"slack {value:.12g}%"
        name = deadline["name"] or job.choices.get("deadline", "auto")
        if not typed and name not in ("auto", "project"):
            label = name
        return label, replace(project, due=value) if key == "days" else with_slack(project, value)
    is_auto = deadline["name"] == "auto" or "~deadline" in job.overrides
    if is_auto and (project.due is None or job.config["units"] is not None):
        return "tight", with_slack(project, _TIGHT)
    if project.due is None:
        raise RpsError(f"deadline: {project.name} has no due date; set deadline.days or a tier")
    return "project", project


def _settings(job: Composed, project: Project) -> dict[str, Setting]:
    tardiness = float(project.tardiness_per_day)
    settings: dict[str, Setting] = {f"ga.{key}": value for key, value in job.config["ga"].items()}
    settings["tardiness"] = int(tardiness) if tardiness.is_integer() else tardiness
    for key, value in job.swept.items():
        if key.split(".")[0] not in _LABELLED and key not in LABELLED_KEYS:
            settings[f"{key}.config" if key in _columns() else key] = value
    return settings | uncertainty_label(job, project)


@cache
def _columns() -> set[str]:
    """The names that the tables have taken, which a swept key must not overwrite."""
    nothing = Sweep((), ())
    return {*results_frame(nothing).columns, *comparison_frame(nothing).columns, *RunRisk._fields}
