"""The GA and the main sweep against stock PyGAD.

python -m experiments.benchmarks.speed
"""

import statistics
from functools import partial

import rps
from experiments.benchmarks.measure import seconds_of, show_ratios, sweep
from experiments.benchmarks.stock_ga import run_stock
from experiments.common.study import seven_tasks

UNITS = (5, 10, 20, 40, 60)
METHODS = ("cpma", "gsa", "gara1", "gara2")
MAIN = ("-m", "units=5,10,20,40,60", "deadline=tight,medium,relaxed")
RUNS = 600


def tight(units: int) -> rps.Project:
    return rps.with_slack(seven_tasks(units), 20)


def main() -> None:
    rps.optimize(tight(5), "gara2")  # loads the compiled code
    # The deadline and the seed do not change the work of a run, so 20 runs stand for the 600.
    cells = [(tight(units), method) for units in UNITS for method in METHODS]
    stock = statistics.fmean(seconds_of(partial(run_stock, *cell, seed=0)) for cell in cells)
    ours = statistics.fmean(seconds_of(partial(rps.optimize, *cell)) for cell in cells)
    small, large = (
        statistics.fmean(seconds_of(partial(rps.optimize, tight(q), m), 5) for m in METHODS)
        for q in (5, 10_000)
    )
    command, serial = sweep(*MAIN), sweep(*MAIN, "hydra/launcher=basic")
    show_ratios(
        "speed",
        [
            ("seconds a run, stock / rps", stock, ours, ">= 40"),
            ("seconds a run, 10,000 units / 5 units", large, small, "<= 1.5"),
            ("main sweep, one core for runs, stock / rps", RUNS * stock, serial.seconds, ">= 20"),
            ("main sweep, basic launcher / joblib", serial.seconds, command.seconds, ""),
            ("main sweep, peak MB / 1 GB", max(command.megabytes, serial.megabytes), 1024, "< 1"),
        ],
    )


if __name__ == "__main__":
    main()
