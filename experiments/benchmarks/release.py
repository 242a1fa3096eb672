"""This checkout against an earlier commit, and scheduling at ten times the size.

python -m experiments.benchmarks.release [COMMIT]
"""

import argparse
import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import rps
from experiments.benchmarks.measure import seconds_of, show_ratios, sweep
from experiments.benchmarks.speed import MAIN

_CHECKOUT = Path(__file__).parents[2]
# For each line that it reads, it gives the mean seconds of a run of the four methods.
_GA_RUNS = """
import sys, time, rps
project = rps.with_slack(rps.generate({}), 20)
for _ in sys.stdin:
    began = time.perf_counter()
    for method in "cpma", "gsa", "gara1", "gara2":
        rps.optimize(project, method)
    print((time.perf_counter() - began) / 4, flush=True)
"""
_PROJECTS = {"7 tasks x 20": ("7, 20", 30), "40 tasks x 30 unequal": ("40, 30, variation=0.5", 4)}


def in_turn(
    measure: Callable[[Path], float], earlier: Path, rounds: int = 1
) -> tuple[float, float]:
    """In the order now, then, then, now, so that a drift in the machine's speed cancels."""
    times = [list(map(measure, (_CHECKOUT, earlier, earlier, _CHECKOUT))) for _ in range(rounds)]
    now, then, again, last = map(statistics.fmean, zip(*times, strict=True))
    return (now + last) / 2, (then + again) / 2


def ga_runs(arguments: str, earlier: Path, rounds: int) -> tuple[float, float]:
    """Both processes stay, so that their turns are too short for the machine's speed to change."""
    with ExitStack() as stack:
        processes = {
            code: stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", _GA_RUNS.format(arguments)],
                    cwd=code,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    bufsize=0,
                )
            )
            for code in (_CHECKOUT, earlier)
        }

        def turn(code: Path) -> float:
            process = processes[code]
            assert process.stdin and process.stdout
            process.stdin.write(b"\n")
            return float(process.stdout.readline())

        in_turn(turn, earlier)  # loads the compiled code
        return in_turn(turn, earlier, rounds)


def main_sweep(code: Path) -> float:
    return sweep(*MAIN, code=code).seconds


def scheduling(tasks: int, units: int) -> tuple[float, float]:
    """Against 100 x 100. One large schedule takes turns with ten small, for a like exposure."""
    large, small = (
        rps.generate(*size, variation=0.5, site=True) for size in ((tasks, units), (100, 100))
    )
    rps.schedule(large), rps.schedule(small)
    turns = [
        (
            seconds_of(partial(rps.schedule, large)),
            seconds_of(lambda: [rps.schedule(small) for _ in range(10)]) / 10,
        )
        for _ in range(15)
    ]
    return statistics.fmean(t for t, _ in turns), statistics.fmean(t for _, t in turns)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="55bfbd8", help="default: the first release")
    archive = ["git", "archive", parser.parse_args().commit]
    files = subprocess.run(archive, cwd=_CHECKOUT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(files)) as tar:
        tar.extractall(earlier := Path(folder), filter="data")
        for code in _CHECKOUT, earlier:
            sweep("seeds=1", "method=all", code=code)  # compiles the kernel
        rows = [
            (f"a GA run, {name}, now / then", *ga_runs(arguments, earlier, rounds), "<= 1.15")
            for name, (arguments, rounds) in _PROJECTS.items()
        ]
        rows.append(("main sweep, now / then", *in_turn(main_sweep, earlier), "<= 1.15"))
    rows.append(("scheduling a site, 10 times the units", *scheduling(100, 1_000), "<= 12"))
    rows.append(("scheduling a site, 10 times the tasks", *scheduling(1_000, 100), "<= 12"))
    show_ratios("release", rows)


if __name__ == "__main__":
    main()
