"""Statements and their verdicts. Either verdict needs evidence, or the question stays open."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from experiments.common.intervals import CONFIDENCE, Interval
from experiments.common.presentation import days

LEAST_EFFECT = 0.05
"""An effect counts from this share of the effort, or of the runs."""
SAME_EFFORT = 1.25
"""Efforts within this factor of each other count as the same."""
RULES = (
    "A statement about cases holds if it is true in every case that was run, and falls with one "
    "that is false. A case that turns on one lucky run, or on an optimum that is not proved, is "
    f"open. A statement about an effect holds if the effect's {CONFIDENCE:.0%} interval lies "
    "wholly where the statement puts it, and does not hold if it lies wholly elsewhere. An effect "
    f"counts from {LEAST_EFFECT:.0%}, and efforts within a factor of {SAME_EFFORT} are the same. "
    'All else is "not shown": the evidence cannot tell.'
)

_VERDICTS = {True: "holds", False: "does not hold", None: "not shown"}


class Claim(NamedTuple):
    """A statement of the thesis, or one that extends it. `holds` is None if the run cannot tell."""

    statement: str
    holds: bool | None
    evidence: str

    @property
    def verdict(self) -> str:
        return _VERDICTS[self.holds]


def all_hold(verdicts: Iterable[bool | None]) -> bool | None:
    found = set(verdicts)
    return False if False in found else True if found == {True} else None


def printed_value(subject: str, printed: float, found: float) -> Claim:
    """`found` is NaN if it is not proved."""
    statement = f"{subject} is {days(printed)}."
    if math.isnan(found):
        return Claim(statement, None, "not proved")
    return Claim(statement, days(found) == days(printed), days(found))


def in_every_case(
    statement: str, cases: "pd.Series[bool]", settled: "pd.Series[bool] | bool" = True
) -> Claim:
    """A case that is not `settled` counts neither for the statement nor against it."""
    if cases.empty:
        return Claim(statement, None, "no such case was run")
    true, false = int((cases & settled).sum()), int((~cases & settled).sum())
    undecided = len(cases) - true - false
    evidence = f"true in {true} of {len(cases)} cases"
    if undecided:
        evidence += f", false in {false} and open in {undecided}"
    return Claim(statement, False if false else None if undecided else True, evidence)


def times_text(ratio: Interval, digits: int = 2) -> str:
    """Such as "1.39 times (0.90 to 2.15)"."""
    estimate, low, high = (f"{value:.{digits}f}" for value in ratio)
    span = f"{low} to {high}" if ratio.high < 1e6 else "too few seeds to bound"
    return f"{estimate} times ({span})"
