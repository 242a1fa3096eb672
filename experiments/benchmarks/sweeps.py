"""A sweep on two cores against one, with tracking against without, and at ten times the size.

python -m experiments.benchmarks.sweeps [--tracking]
"""

import argparse
import re
import statistics
import tempfile
from pathlib import Path

import pandas as pd

from experiments.benchmarks.measure import python, show_ratios, sweep
from experiments.benchmarks.speed import MAIN, RUNS

COMPUTE_BOUND = (
    *("-m", "network=generated", "network.generate.tasks=40", "network.generate.variation=0.5"),
    *("units=30,40", "deadline=tight,medium", "method=gara1,gara2", "seeds=30", "prove=false"),
)


def tracking(*arguments: str) -> tuple[str, float, float, str]:
    """In the order with, without, without, with, so that a drift in the machine's speed cancels."""
    seconds: dict[bool, list[float]] = {True: [], False: []}
    for enabled in True, False, False, True:
        seconds[enabled].append(sweep(*arguments, f"tracking.enabled={enabled}").seconds)
    tracked, untracked = map(statistics.fmean, seconds.values())
    return "seconds, tracked / untracked", tracked, untracked, "<= 1.4"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tracking", action="store_true", help="measure only what tracking costs")
    only_tracking = parser.parse_args().tracking
    sweep("method=gara2", "seeds=1")  # compiles the kernel
    show_ratios("tracking", [tracking(*MAIN)])
    if only_tracking:
        return
    serial = sweep(*COMPUTE_BOUND, "hydra/launcher=basic")
    parallel = sweep(*COMPUTE_BOUND, "hydra.launcher.n_jobs=2")
    small = sweep(*MAIN)
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        large = python(["-m", "rps.run", *MAIN, "seeds=100", "hydra.sweep.dir=s"], home)
        rows = int((pd.read_csv(home / "s" / "results.csv").method != "exact").sum())
        again = python(["-m", "rps.cli", "sync", "s"], home).output
    twice = int(re.findall(r"logged ([\d,]+)", again)[0].replace(",", ""))
    show_ratios(
        "sweeps",
        [
            ("seconds, one core / two", serial.seconds, parallel.seconds, ">= 1.7"),
            ("seconds a run, 6,000 / 600", large.seconds / rows, small.seconds / RUNS, "<= 1.3"),
            ("peak MB, 6,000 runs / 600", large.megabytes, small.megabytes, "<= 1.3"),
            ("GA runs in results.csv / planned", rows, 10 * RUNS, "= 1"),
            ("runs that a later sync logs / planned", twice, 10 * RUNS, "= 0"),
        ],
    )


if __name__ == "__main__":
    main()
