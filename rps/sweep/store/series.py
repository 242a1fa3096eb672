"""Reading sweep folders into series of runs."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache

from rps.model.errors import RpsWarning
from rps.model.method import Method
from rps.model.project import Project
from rps.model.sweep import Origin, Run, Series, Sweep
from rps.model.tolerance import reaches
from rps.sweep.store.folder import DamagedFileError, Folder
from rps.sweep.store.jobs import Job, Order
from rps.sweep.store.labels import told_apart


def read_folders(folders: Sequence[Folder]) -> Sweep:
    """Series that differ only in their seeds are joined, and each seed counts once."""
    found: dict[Hashable, dict[str, Series]] = defaultdict(dict)
    origins, variants = [], {}
    for folder in folders:
        manifest, read_project = folder.read_manifest(), cache(folder.read_project)
        configs = [job.config for job in manifest.jobs]
        origins.append(Origin(manifest.command, manifest.versions, configs))
        for job, method in ((each, name) for each in manifest.jobs for name in each.methods):
            series = read_series(folder, job, method, read_project)
            variant = job.variant(method)
            label = variant.cell, method, frozenset(variant.settings.items())
            variants[label] = variant
            content = f"{job.project[:8]} v{job.version}"
            earlier = found[label].get(content)
            found[label][content] = _joined(earlier, series) if earlier else series

    # Only their content tells apart two projects of one name, or two versions of the algorithm.
    ambiguous = any(len(contents) > 1 for contents in found.values())
    methods = told_apart(list(variants.values()))
    return Sweep(
        tuple(
            replace(
                series,
                method=described,
                settings={**series.settings, "content": content} if ambiguous else series.settings,
            )
            for described, contents in zip(methods, found.values(), strict=True)
            for content, series in contents.items()
        ),
        tuple(origins),
    )


def read_series(
    folder: Folder, job: Job, method: str, read_project: Callable[[str], Project]
) -> Series:
    stored: dict[str, Run | None] = {}
    runs, proofs = job.runs(method), job.proofs(method)
    orders = {order.key: order for order in runs + proofs}
    for key, order in orders.items():
        try:
            if folder.has(order):
                stored[key] = folder.read_run(order)
        except DamagedFileError as error:
            warnings.warn(f"{error}; resume the sweep to redo it", RpsWarning, stacklevel=1)

    def results(wanted: list[Order]) -> list[Run]:
        return [run for order in wanted if (run := stored.get(order.key))]

    exact = next(iter(results(proofs[:1])), None)
    own = next(iter(results(proofs[1:])), None)
    project, finished = read_project(job.project), tuple(results(runs))
    described = job.methods[method]
    return Series(
        network=job.network,
        deadline=job.deadline,
        settings=job.settings_of(method),
        method=described,
        project=project,
        runs=finished,
        missing=len(orders) - len(stored),
        exact=exact,
        own_optimum=own.cost if own else _own_optimum(described, project, exact, finished),
    )


def _own_optimum(
    method: Method, project: Project, exact: Run | None, runs: Sequence[Run]
) -> float | None:
    """For a method that stores none. It is worked out on reading, so that every folder has it."""
    if exact is None or exact.lower_bound is None or method.restricted:
        return None
    proved = exact.status == "optimal"
    if method.proves:
        return exact.cost if proved else None
    if method.section != "ga" or not runs:
        return None  # what it can express, or whether it takes this project, is not known
    bound = exact.cost if proved else exact.lower_bound
    if any(reaches(run.cost, bound) for run in runs):
        return bound
    from rps.solvers.genetic.reachable import least_reachable

    return least_reachable(project, method.name, exact.plan, bound)


def _joined(first: Series, second: Series) -> Series:
    both = first, second
    proofs = [series.exact for series in both if series.exact]
    exact = max(proofs, key=lambda run: (run.lower_bound, -run.cost), default=None)
    runs = {run.seed: run for series in both for run in series.runs}
    if first.method.proves and exact:
        runs = {0: exact}
    return replace(
        first,
        runs=tuple(runs[seed] for seed in sorted(runs)),
        missing=first.missing + second.missing,
        exact=exact,
        own_optimum=second.own_optimum if first.own_optimum is None else first.own_optimum,
    )
