"""rps against a plain MILP, plain CP-SAT and PyJobShop, with the same time, cores and reductions.

python -m experiments.benchmarks.exact [FILE...] [--seconds 10] [--seeds 3] [--cores 1]
"""

import argparse
import itertools
import json
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from queue import Queue

import joblib
import pandas as pd

import rps
from experiments.benchmarks import measure
from experiments.benchmarks.peers import Found, cp_sat, plain_milp, pyjobshop
from experiments.benchmarks.projects import PROJECTS


def own(method: str, project: rps.Project, seconds: float, seed: int) -> Found | None:
    if method.startswith("gara") and (project.resources or project.unit_order == "free"):
        return None
    endless, threads = rps.GASettings(generations=10_000_000), joblib.cpu_count()
    result = rps.optimize(
        project, method, seed=seed, time_limit=seconds, ga=endless, threads=threads
    )
    return Found(result.cost, result.lower_bound or 0.0, result.status == "optimal")


SOLVERS: dict[str, Callable[[rps.Project, float, int], Found | None]] = {
    **{method: partial(own, method) for method in ("exact", "memetic", "gara1", "gara2")},
    "milp": plain_milp,
    "cpsat": cp_sat,
    "pyjobshop": pyjobshop,
}
Case = tuple[str, int, Path]


def generated(folder: Path, seeds: int) -> Iterator[Case]:
    for (name, make), seed in itertools.product(PROJECTS.items(), range(seeds)):
        rps.save(make(seed), path := folder / f"{name} {seed}.json")
        yield name, seed, path


def solve_here(solver: str, path: Path, seconds: float, seed: int) -> None:
    """One solve, after a brief one that loads the solver's code."""
    project = rps.load(path)
    SOLVERS[solver](project if solver in ("exact", "memetic") else rps.generate(4, 2), 0.01, seed)
    began = time.perf_counter()
    found = SOLVERS[solver](project, seconds, seed)
    print(json.dumps(found and {**found._asdict(), "seconds": time.perf_counter() - began}))


def compare(cases: list[Case], solvers: list[str], seconds: float, cores: int) -> pd.DataFrame:
    """Each run has cores of its own, and as many run at once as that allows."""
    allowed = sorted(os.sched_getaffinity(0))
    free: Queue[list[int]] = Queue()
    for first in range(0, max(1, len(allowed) - cores + 1), cores):
        free.put(allowed[first : first + cores])

    def row(case: Case, solver: str) -> dict[str, object] | None:
        name, seed, path = case
        os.sched_setaffinity(0, mine := free.get())  # of this thread, and so of its child
        try:
            arguments = ["--here", str(seed), "--solvers", solver, "--seconds", str(seconds)]
            run = measure.python(["-m", "experiments.benchmarks.exact", str(path), *arguments])
        finally:
            free.put(mine)
        labels = {"project": name, "seed": seed, "solver": solver, "MB": run.megabytes}
        found = json.loads(run.output)
        return labels | found if found else None

    with ThreadPoolExecutor(free.qsize()) as pool:
        rows = pool.map(lambda run: row(*run), itertools.product(cases, solvers))
        return pd.DataFrame(list(filter(None, rows)))


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Means over the seeds, as percentages of the least cost that any solver found."""
    least = runs.groupby(["project", "seed"]).cost.transform("min").clip(lower=1e-9)
    shares = runs.assign(above=100 * (runs.cost / least - 1).clip(lower=0))
    shares["below"] = 100 * (1 - runs.bound / least).clip(lower=0) * (least > 1e-9)
    figures = {"above": "mean", "below": "mean", "proved": "sum", "seconds": "mean", "MB": "max"}
    table = shares.groupby(["project", "solver"], sort=False).agg(figures).reset_index()
    return table.rename(columns={"above": "plan above, %", "below": "bound below, %"})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", help="default: generated projects")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seeds", type=int, default=3, help="of the projects and the solvers")
    parser.add_argument("--cores", type=int, default=1, help="for each run")
    default = [solver for solver in SOLVERS if not solver.startswith("gara")]
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=default)
    parser.add_argument("--here", type=int, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.here is not None:
        solve_here(args.solvers[0], args.files[0], args.seconds, args.here)
        return
    with tempfile.TemporaryDirectory() as folder:
        cases = [(path.stem, seed, path) for path in args.files for seed in range(args.seeds)]
        cases = cases or list(generated(Path(folder), args.seeds))
        runs = compare(cases, args.solvers, args.seconds, args.cores)
    measure.show("exact_runs", runs)
    measure.show("exact", summary(runs))


if __name__ == "__main__":
    main()
