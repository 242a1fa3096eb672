"""How early and how late each activity may be, for the band around a line of balance."""

from typing import NamedTuple

import numpy as np

from rps.analysis.simulation.trial import Trial
from rps.model.arrays import Floats, Ints
from rps.model.risk import Risk

PERCENTS = (10, 50, 90)
# So that memory has a ceiling, the band is taken from the first samples only.
_MOST_SAMPLES, _MOST_VALUES = 1_000, 4_000_000


class Band(NamedTuple):
    start: Floats  # one of PERCENTS x activity
    finish: Floats
    samples: int


def band_of(risk: Risk, task: Ints, unit: Ints) -> Band:
    """For some activities, by their tasks' positions in the project and their units from 0."""
    trial = Trial(risk.schedule)
    at = np.argsort(trial.net.order)[task], unit
    samples = min(risk.samples, _MOST_SAMPLES, max(2, _MOST_VALUES // max(1, 2 * len(task))))
    times, done = np.empty((2, len(task), samples)), 0
    for batch in trial.sampled(samples, risk.seed):
        times[:, :, done : (done := done + len(batch.duration))] = batch.start[at], batch.finish[at]
    start, finish = (np.percentile(days, PERCENTS, axis=1, overwrite_input=True) for days in times)
    return Band(start, finish, samples)
