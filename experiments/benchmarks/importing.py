"""`rps import` on 20,000 activities, against 2,000, with start-up and the writing of job.xlsx.

python -m experiments.benchmarks.importing
"""

import tempfile
from pathlib import Path

from experiments.benchmarks.measure import Measured, python, show_ratios
from experiments.benchmarks.programme_files import WRITERS, Line, tower, unrepeated


def imported(name: str, lines: list[Line]) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(WRITERS[name](lines), encoding="utf-8")
        return python(["-m", "rps.cli", "import", name, "--out", "job.xlsx"], Path(folder))


def main() -> None:
    imported("p6.xer", tower(3, 3))  # compiles the kernel
    cases = [(name, "40 trades", tower(40, 50), tower(40, 500)) for name in WRITERS]
    cases += [(name, "no repetition", unrepeated(2_000), unrepeated(20_000)) for name in WRITERS]
    rows = []
    for name, kind, *programmes in cases:
        small, large = (imported(name, lines) for lines in programmes)
        sizes = "20,000 / 2,000"
        rows += [
            (f"{name}, {kind}, seconds, {sizes}", large.seconds, small.seconds, "<= 12; a < 10"),
            (f"{name}, {kind}, MB, {sizes}", large.megabytes, small.megabytes, "a < 1,000"),
        ]
    show_ratios("importing", rows)


if __name__ == "__main__":
    main()
