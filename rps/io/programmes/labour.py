"""Crew sizes and wages, from the labour that a programme assigns."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from rps.io.programmes.repetition.search import Work


class Labour(NamedTuple):
    size: float
    wage: float


def labour_of(works: Sequence[Work], day_hours: float, notices: list[str]) -> list[Labour]:
    """A task's averages over its days. One that has none takes the middle values of the others."""
    stated = [_averages(work, day_hours) for work in works]
    sizes, wages = (list(filter(None, values)) for values in zip(*stated, strict=True))
    usual = Labour(_rounded(median(sizes or [1.0])), _rounded(median(wages or [1.0])))
    working = [own for own, w in zip(stated, works, strict=True) if _days(w)]
    if not sizes and not wages:
        notices.append("No labour is assigned, so idle time is priced in crew-days.")
    elif not wages:
        notices.append("The labour has no rates, so idle time is priced in worker-days.")
    if sizes and (lacking := sum(not own.size for own in working)):
        notices.append(f"Tasks with no labour, given a crew of {usual.size:g}: {lacking:,}.")
    if wages and (lacking := sum(not own.wage for own in working)):
        notices.append(f"Tasks with no rate, given a wage of {usual.wage:,g}: {lacking:,}.")
    return [Labour(own.size or usual.size, own.wage or usual.wage) for own in stated]


def _days(work: Work) -> float:
    return sum(activity.days for activity in work.activities.values())


def _averages(work: Work, day_hours: float) -> Labour:
    manned = [a for a in work.activities.values() if a.row.workers and a.days]
    paid = [a for a in manned if a.row.hourly_cost]
    size = sum(a.row.workers * a.days for a in manned) / (sum(a.days for a in manned) or 1)
    cost = sum(a.row.hourly_cost * a.days for a in paid) * day_hours
    return Labour(_rounded(size), _rounded(cost / (sum(a.row.workers * a.days for a in paid) or 1)))


def _rounded(value: float) -> float:
    return round(value, 2) or value
