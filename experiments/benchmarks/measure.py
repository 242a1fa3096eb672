"""Timing and reporting that the benchmarks share."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    """The peak memory of the largest process."""
    output: str


def seconds_of(work: Callable[[], object], repeats: int = 1) -> float:
    """The least of several timings."""
    timings = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        timings.append(time.perf_counter() - began)
    return min(timings)


def python(
    arguments: Sequence[str], folder: Path | None = None, code: Path | None = None
) -> Measured:
    """Run Python in a process of its own, start-up included. `code` is another checkout to use."""
    environment = os.environ | ({"PYTHONPATH": str(code)} if code else {})
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        process = subprocess.Popen(
            [sys.executable, *arguments], cwd=folder, env=environment, stdout=out, stderr=err
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise SystemExit(err.read())
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Measured(seconds, megabytes, out.read())


def sweep(*arguments: str, code: Path | None = None) -> Measured:
    """Run a sweep in an empty folder, so with a new MLflow store."""
    with tempfile.TemporaryDirectory() as folder:
        return python(["-m", "rps.run", *arguments], Path(folder), code)


def show(name: str, table: pd.DataFrame) -> None:
    """Print a table, and keep it under outputs/benchmarks."""
    path = Path("outputs", "benchmarks", f"{name}.csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(path, index=False)
    print(table.to_markdown(index=False, floatfmt=",.3f"), flush=True)


def show_ratios(name: str, rows: Sequence[tuple[str, float, float, str]]) -> None:
    """Each row is what was compared, the two measurements, and the target for their ratio."""
    table = pd.DataFrame(rows, columns=["a / b", "a", "b", "target"])
    table.insert(3, "ratio", table.a / table.b)
    show(name, table)
