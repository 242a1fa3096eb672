"""The time of a simulation against plain NumPy, and its memory against the number of samples.

python -m experiments.benchmarks.risk
"""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import stats

import rps
from experiments.benchmarks.measure import show_ratios
from rps.model.arrays import Floats

SAMPLES, TARGET_SECONDS = 10_000, 2.0


def plain_costs(schedule: rps.Schedule, samples: int, seed: int = 0) -> Floats:
    """Each sample's cost, with all samples held at once. It knows only plain links and one crew."""
    project, spread = schedule.project, schedule.project.uncertainty
    assert spread and project.due_day is not None
    rng, width = np.random.default_rng(seed), spread.high - spread.low
    draws = rng.standard_normal((samples, len(project.tasks), 1 + project.units)).transpose(1, 2, 0)
    normal = spread.correlation**0.5 * draws[:, :1] + (1 - spread.correlation) ** 0.5 * draws[:, 1:]
    factors = stats.triang.ppf(stats.norm.cdf(normal), (1 - spread.low) / width, spread.low, width)
    days = (schedule.finish - schedule.start)[..., None] * factors
    finish, cost = np.empty(days.shape), np.zeros(samples)
    for i in project.order:
        task, free = project.tasks[i], np.full(samples, schedule.start[i, 0])
        for j in range(project.units):
            start = np.max([free, *(finish[project.index[k.task], j] for k in task.after)], axis=0)
            cost += (start - free) * task.crews[schedule.crews[i] - 1].size * task.wage
            free = finish[i, j] = start + days[i, j]
    cost += np.maximum(finish.max(axis=(0, 1)) - project.due_day, 0) * project.tardiness_per_day
    return cost


def cpu_seconds(work: Callable[[], object]) -> float:
    """The least of three, in this process's CPU time, so that other work does not count."""
    timings = []
    for _ in range(3):
        began = time.process_time()
        work()
        timings.append(time.process_time() - began)
    return min(timings)


def megabytes(work: Callable[[], object]) -> float:
    """The most that the work allocates at once."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> None:
    project = rps.with_slack(rps.generate(30, 30, variation=0.5), 20)
    schedule = rps.schedule(replace(project, uncertainty=rps.Uncertainty(0.85, 1.4))).schedule

    def with_band(samples: int) -> None:
        rps.plot_risk(rps.risk(schedule, samples=samples), "line_of_balance")

    with_band(2)  # Compiling and importing are not measured.
    own = cpu_seconds(lambda: rps.risk(schedule, samples=SAMPLES))
    plain = cpu_seconds(lambda: plain_costs(schedule, SAMPLES))
    few, some, many = (megabytes(partial(with_band, n)) for n in (1_000, SAMPLES, 100_000))
    held = megabytes(lambda: plain_costs(schedule, SAMPLES))
    rows = [
        ("30 x 30, 10,000 samples, seconds: rps / the target", own, TARGET_SECONDS, "< 1"),
        ("30 x 30, 10,000 samples, seconds: rps / plain NumPy", own, plain, "< 1"),
        ("30 x 30, 10,000 samples, MB: rps with the band / plain NumPy", some, held, "< 0.1"),
        ("30 x 30 with the band, MB: 100,000 samples / 1,000", many, few, "< 1.5"),
    ]
    show_ratios("risk", rows)


if __name__ == "__main__":
    main()
