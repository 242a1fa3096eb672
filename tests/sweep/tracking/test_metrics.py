"""A logged curve, drawn as MLflow draws it, is the least cost so far."""

import random
from types import SimpleNamespace

import numpy as np
import pytest

from rps.model.result import Improvement
from rps.sweep.tracking.metrics import curve


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("by_evaluations", [False, True])
def test_straight_lines_between_the_points_give_every_step(seed, by_evaluations):
    draw = random.Random(seed)
    costs = [draw.randint(0, 40) for _ in range(draw.randint(1, 60))]
    size = draw.choice([1, 4])  # evaluations in a generation
    history = [
        Improvement(done // size, done + 1, done / 100, cost)
        for done, cost in enumerate(costs)
        if cost < min(costs[:done], default=99)
    ]
    run = SimpleNamespace(began=0, seconds=1, cost=min(costs), history=history)
    run.evaluations, run.generations = len(costs), (len(costs) - 1) // size

    points = curve("c", run, by_evaluations)
    steps = range(1, len(costs) + 1) if by_evaluations else range(run.generations + 1)
    expected = [min(costs[: step if by_evaluations else (step + 1) * size]) for step in steps]
    drawn = np.interp(steps, [point.step for point in points], [point.value for point in points])
    assert drawn.tolist() == expected
    assert (points[0].step, points[-1].step) == (steps[0], steps[-1])
