"""The report's comparison across cells: mean ranks, Friedman's test and a performance profile."""

from collections.abc import Callable, Iterator

import numpy as np
from matplotlib.axes import Axes

from rps.model.arrays import Floats
from rps.report.common.numbers import counted
from rps.report.common.page import Block, Chart, Gallery, Table
from rps.report.sweep.contest import Contest
from rps.report.sweep.rank_charts import plot_critical_difference, plot_performance_profile
from rps.report.sweep.rank_statistics import Friedman, friedman, performance_ratios
from rps.report.sweep.statistics import CONFIDENCE
from rps.report.sweep.wording import listed

_MAX_SEARCHES = 40
_MAX_LINES = 9
_MAX_NAMED = 6
_MAX_LEADS = 3
_LEVEL = f"{1 - CONFIDENCE:.0%}"


def ranking_blocks(
    contest: Contest, add_chart: Callable[[str, str, Axes], Chart]
) -> Iterator[Block]:
    """`add_chart` takes a kind, a title and the axes."""
    problems, searches = contest.costs.shape
    if searches < 2 or problems < 2:
        yield (
            "Ranks need two searches that have both finished runs on two problems. "
            "Sweep method, and units, deadline or network."
        )
        yield from _omissions(contest)
        return
    test, ratios = friedman(contest.costs), performance_ratios(contest.costs)
    yield (
        f"{searches:,} searches are ranked on each of {problems:,} problems by their mean cost "
        "over the seeds, each with the budget that it was given. A problem is a network at one "
        "size and deadline. The exact method is the yardstick, and is not ranked."
    )
    yield from _omissions(contest)
    yield _finding(contest, test)
    if contest.networks < problems:
        yield (
            f"The problems come from {counted(contest.networks, 'network')}. The test takes them "
            "as independent, which variants of one network are not, so p may be too small and "
            "says nothing of other networks."
        )
    yield _table(contest, test, ratios)
    yield from _charts(contest, test, ratios, add_chart)


def _omissions(contest: Contest) -> Iterator[str]:
    if contest.absent:
        yield f"Left out, with no finished run: {listed(contest.absent, _MAX_NAMED)}."
    if contest.lacking:
        names = [f"{name} on {count:,}" for name, count in contest.lacking.items()]
        yield (
            f"Left out: {counted(contest.left_out, 'problem')} on which some search has no "
            f"finished run ({listed(names, _MAX_NAMED)}). That flatters a search that failed there."
        )
    if contest.repeats:
        yield (
            f"Counted once: {counted(contest.repeats, 'repeat')} of a problem under another name "
            "or setting. Each search keeps its series with the most runs."
        )
    if contest.incomplete:
        yield f"Incomplete, and ranked by the finished runs: {contest.incomplete:,} series."


def _finding(contest: Contest, test: Friedman) -> str:
    """What the test shows, and no more."""
    names = [search.label for search in contest.searches]
    if (performance_ratios(contest.costs) == 1).all():
        return "The searches tie on every problem, so there is nothing to test."
    p = "p < 0.0001" if test.p < 0.0001 else f"p = {test.p:.4f}"
    freedom = f"{counted(len(names) - 1, 'degree')} of freedom"
    figures = {
        "sign test": f"Friedman's test, which for two searches is the sign test, gives {p}",
        "exact": f"Friedman's statistic is {test.statistic:.2f}, with an exact {p}",
        "chi-squared": f"Friedman's test gives χ² = {test.statistic:.2f} on {freedom}, {p}",
    }[test.source]
    if not test.significant:
        return f"{figures}. No difference is shown at {_LEVEL}, which does not make them equal."
    beaten = {
        first: [names[other] for other in test.order[place + 1 :] if test.differ(first, other)]
        for place, first in enumerate(test.order)
    }
    leads = [
        f"{names[first]} ranks ahead of {listed(others, _MAX_NAMED)}"
        for first, others in beaten.items()
        if others
    ]
    if not leads:
        return f"{figures}. The searches differ at {_LEVEL}, but no single pair is shown to."
    if len(leads) > _MAX_LEADS:
        leads[1:] = [f"{len(leads) - 1:,} more searches rank ahead of some other"]
    by = "" if test.source == "sign test" else " by Nemenyi's test"
    return f"{figures}. At {_LEVEL}{by}, {'; '.join(leads)}."


def _table(contest: Contest, test: Friedman, ratios: Floats) -> Table:
    cheapest = ratios == 1
    alone = cheapest & (cheapest.sum(axis=1, keepdims=True) == 1)
    counts = np.array([alone, cheapest & ~alone, np.isinf(ratios)]).sum(axis=1)
    rows = [
        [contest.searches[n].label, f"{test.mean_ranks[n]:.2f}", *(f"{c:,}" for c in counts[:, n])]
        for n in test.order
    ]
    header = ["Search", "Mean rank", "Cheapest alone", "Tied for cheapest", "Misses a cost of 0"]
    caption = "Searches that tie share the mean of their ranks. The other columns count problems."
    return Table(header, rows, caption)


def _charts(
    contest: Contest, test: Friedman, ratios: Floats, add_chart: Callable[[str, str, Axes], Chart]
) -> Iterator[Block]:
    charts, searches = [], contest.searches
    if len(searches) <= _MAX_SEARCHES:
        yield "In the chart of mean ranks, a bar joins searches that are not shown to differ."
        charts.append(add_chart("ranks", "Mean ranks", plot_critical_difference(searches, test)))
    else:
        yield f"The chart of mean ranks is left out, as it has room for {_MAX_SEARCHES} searches."
    yield (
        "The performance profile gives the share of problems on which a search is within a factor "
        "of the cheapest. Higher is better."
    )
    if np.isinf(ratios).any():
        yield "A search that misses another's cost of 0 is within no factor, and stays below 100%."
    if len(searches) > _MAX_LINES:
        yield f"The profile is abridged to the {_MAX_LINES} searches with the best mean ranks."
    shown = sorted(test.order[:_MAX_LINES])
    ax = plot_performance_profile([searches[n] for n in shown], ratios[:, shown])
    yield Gallery([*charts, add_chart("profile", "Performance profile", ax)])
