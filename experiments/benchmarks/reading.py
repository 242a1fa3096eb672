"""Reading and scheduling a project, against one with ten times the activities.

python -m experiments.benchmarks.reading
"""

import tempfile
from functools import partial
from pathlib import Path

import rps
from experiments.benchmarks.measure import seconds_of, show_ratios


def read_and_schedule(path: Path) -> None:
    rps.schedule(rps.load(path))


def main() -> None:
    rows = []
    # Every activity has its own days for each of three crews, which makes the largest file.
    sizes = [(500, 200), (5_000, 200), (500, 2_000)]
    projects = [rps.generate(tasks, units, variation=0.5) for tasks, units in sizes]
    rps.schedule(projects[0])  # loads the compiled code
    for ending in ("yaml", "json", "csv", "xlsx"):
        with tempfile.TemporaryDirectory() as folder:
            path, seconds = Path(folder, f"project.{ending}"), []
            for project in projects:
                rps.save(project, path)
                seconds.append(seconds_of(partial(read_and_schedule, path), 2))
        rows.append((f"{ending}, seconds, 5,000 x 200 / 500 x 200", seconds[1], seconds[0], "~ 10"))
        rows.append((f"{ending}, seconds, 500 x 2,000 / 500 x 200", seconds[2], seconds[0], "~ 10"))
    show_ratios("reading", rows)


if __name__ == "__main__":
    main()
