"""Which searches of a sweep can be ranked across which problems."""

import statistics
from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats
from rps.model.method import Method
from rps.model.project import Project
from rps.model.sweep import Series
from rps.report.sweep.groups import Groups


class Contest(NamedTuple):
    """Searches, and the problems on which every one of them finished a run."""

    searches: list[Method]
    """A method under each choice of the GA's settings is a search, with a label of its own."""
    costs: Floats
    """Problem x search: the mean over the seeds, which unlike the best does not gain from more."""
    networks: int
    absent: list[str]
    """The searches that finished no run on any problem, and so take no part."""
    lacking: Counter[str]
    """For each search, the problems that are left out for want of its runs."""
    left_out: int
    repeats: int
    """How often a problem came again under another name, and was not counted again."""
    incomplete: int
    """The series that take part with some runs or proofs missing."""


def contest_of(groups: Groups) -> Contest:
    problems, repeats = _distinct_problems(groups)
    everyone = {name: s.method for members in problems for name, s in members.items()}
    ran = {name for members in problems for name, series in members.items() if series.runs}
    names = sorted((name for name in everyone if name in ran), key=lambda n: everyone[n].rank)
    wanting = [[n for n in names if n not in each or not each[n].runs] for each in problems]
    whole = [
        [members[name] for name in names]
        for members, wanted in zip(problems, wanting, strict=True)
        if names and not wanted
    ]
    searches = [replace(everyone[name], label=name) for name in names]
    if len({search.look for search in searches}) < len(searches):
        searches = [replace(search, look=look) for look, search in enumerate(searches)]
    costs = [[statistics.fmean(run.cost for run in s.runs) for s in row] for row in whole]
    return Contest(
        searches=searches,
        costs=np.array(costs, float).reshape(len(whole), len(names)),
        networks=len({row[0].network for row in whole}),
        absent=[name for name in everyone if name not in ran],
        lacking=Counter(name for wanted in wanting for name in wanted),
        left_out=len(problems) - len(whole),
        repeats=repeats,
        incomplete=sum(series.missing > 0 for row in whole for series in row),
    )


def _distinct_problems(groups: Groups) -> tuple[list[dict[str, Series]], int]:
    """The searches of each project by name, and how many repeats were folded into them.

    A swept key that changes no project, such as `seeds`, would count the same evidence twice.
    """
    alike: dict[object, list[tuple[Project, dict[str, Series]]]] = defaultdict(list)
    repeats = 0
    for _, members in groups.problems():
        searches = {name: s for name, s in members.items() if not s.method.proves}
        if not searches:
            continue
        project = next(iter(searches.values())).project
        known = alike[project.units, project.due_day, project.tardiness_per_day]
        if (earlier := next((found for p, found in known if p == project), None)) is None:
            known.append((project, searches))
            continue
        repeats += 1
        for name, series in searches.items():
            earlier[name] = max(earlier.get(name, series), series, key=lambda s: len(s.runs))
    return [members for known in alike.values() for _, members in known], repeats
