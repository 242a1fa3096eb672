"""`exact` against GARA-I, GARA-II, a plain MILP and CP-SAT, at equal time limits.

python -m experiments.benchmarks.exact [FILE...] [--seconds 20] [--solvers exact milp]
"""

import argparse
import json
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import pandas as pd

import rps
from experiments.benchmarks import measure
from experiments.benchmarks.peers import Found, cp_sat, plain_milp

# Tasks, units, crews, restrictiveness and variation. A project's seed is its place in the list.
PROJECTS = [
    (20, 20, 3, 0.6, 0.0),
    (60, 40, 5, 0.8, 0.0),
    (100, 40, 3, 0.4, 0.0),
    (200, 40, 3, 0.95, 0.0),
    (500, 40, 3, 0.95, 0.0),
    (20, 30, 3, 0.8, 0.5),
    (60, 50, 3, 0.8, 0.5),
    (150, 40, 3, 0.95, 0.5),
]
SLACK = 10


def own(method: str, project: rps.Project, seconds: float) -> Found:
    endless = rps.GASettings(generations=10_000_000)
    result = rps.optimize(project, method, time_limit=seconds, ga=endless)
    return Found(result.cost, result.lower_bound or 0.0, result.status == "optimal")


SOLVERS: dict[str, Callable[[rps.Project, float], Found]] = {
    **{method: partial(own, method) for method in ("exact", "gara1", "gara2")},
    "milp": plain_milp,
    "cpsat": cp_sat,
}


def generated(folder: Path) -> Iterator[Path]:
    for seed, (tasks, units, crews, rt, variation) in enumerate(PROJECTS):
        project = rps.generate(
            tasks, units, crews=crews, restrictiveness=rt, variation=variation, seed=seed
        )
        path = folder / f"{'varied' if variation else 'identical'}-{tasks}x{units}.json"
        rps.save(rps.with_slack(project, SLACK), path)
        yield path


def solve_here(solver: str, path: Path, seconds: float) -> None:
    """One solve, after a small one that loads the solver's code."""
    SOLVERS[solver](rps.with_slack(rps.generate(6, 5), SLACK), 0.1)
    project, began = rps.load(path), time.perf_counter()
    found = SOLVERS[solver](project, seconds)
    print(json.dumps({**found._asdict(), "seconds": time.perf_counter() - began}))


def compare(paths: list[Path], solvers: list[str], seconds: float) -> pd.DataFrame:
    rows = []
    for path in paths:
        for solver in solvers:
            arguments = ["--here", "--solvers", solver, "--seconds", str(seconds), str(path)]
            run = measure.python(["-m", "experiments.benchmarks.exact", *arguments])
            found = json.loads(run.output)
            rows.append({"project": path.stem, "solver": solver, **found, "MB": run.megabytes})
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", help="default: generated projects")
    parser.add_argument("--seconds", type=float, default=20.0)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.here:
        solve_here(args.solvers[0], args.files[0], args.seconds)
        return
    with tempfile.TemporaryDirectory() as folder:
        table = compare(args.files or list(generated(Path(folder))), args.solvers, args.seconds)
    measure.show("exact", table)
    if {"exact", "milp"} <= set(args.solvers):
        # A solver that proved nothing counts as the limit, which favours the slower one.
        table["to_proof"] = table.seconds.where(table.proved, args.seconds)
        times = table.pivot_table("to_proof", "project", "solver")
        ratio = statistics.geometric_mean(times.milp / times.exact)
        print(f"\nTime to proof, plain MILP / exact, geometric mean: {ratio:.1f} (target: 3)")


if __name__ == "__main__":
    main()
