"""The statistics of groups of series as tables, with words where there is no figure."""

from collections.abc import Callable, Iterator, Sequence

from rps.model.sweep import Series
from rps.model.tolerance import reaches
from rps.report.common.numbers import amount
from rps.report.common.page import Marked, Table
from rps.report.sweep.groups import Group
from rps.report.sweep.statistics import CONFIDENCE, PairTest, pair_tests, success, summarise

_LEVEL = 1 - CONFIDENCE
_INTERVAL = f"{CONFIDENCE:.0%} interval"
# Vargha and Delaney (2000).
_EFFECT_SIZES = ((0.71, "large"), (0.64, "medium"), (0.56, "small"), (0.5, "negligible"))

Row = list[str | Marked]


def cost_table(groups: Sequence[Group], member: str) -> Table:
    """`member` is the heading for what differs within a group."""
    header = ["Group", member, "Runs", "Best", "Median", "Worst", "Mean", "Deviation", _INTERVAL]
    caption = (
        "Final cost over the seeds, with the sample standard deviation and Student's t interval "
        "of the mean. The interval is rough where most runs end at one cost, and may then reach "
        "below any possible cost."
    )
    return Table(header, _by_member(groups, _costs), caption, text_columns=2)


def success_table(groups: Sequence[Group], member: str) -> Table:
    header = ["Group", member, "At the optimum", "Evaluations to it"]
    header += ["At its own optimum", "Evaluations to it"]
    caption = (
        f"Success rates, with Wilson's {_INTERVAL} in brackets. Evaluations are the expected "
        "running time: those of all runs, each up to the target or else to its end, divided by "
        "the runs that reached it. 'Out of reach' means that the method's chromosome cannot "
        "express an optimal plan."
    )
    return Table(header, _by_member(groups, _successes), caption, text_columns=2)


def pair_table(groups: Sequence[Group]) -> Table:
    def rows(group: Group) -> Iterator[Row]:
        costs = {name: [run.cost for run in s.runs] for name, s in group.members.items()}
        for test in pair_tests(costs):
            figures = [_effect(test), _p_text(test.p), _p_text(test.holm_p)]
            yield [test.first, test.second, _verdict(test), *figures]

    header = ["Group", "First", "Second", "Finding", "Effect A", "p", "Holm's p"]
    caption = (
        "Two-sided Mann-Whitney tests of final cost, with Holm's correction over the pairs of "
        f"each group, judged at {_LEVEL:.0%}. Vargha and Delaney's A is the chance that a run of "
        "the first is cheaper than a run of the second, with ties counting half."
    )
    return Table(header, _titled(groups, rows), caption, text_columns=4)


def _titled(groups: Sequence[Group], rows: Callable[[Group], Iterator[Row]]) -> list[Row]:
    return [
        ["" if n else group.title, *row] for group in groups for n, row in enumerate(rows(group))
    ]


def _by_member(groups: Sequence[Group], figures: Callable[[Series], list[str]]) -> list[Row]:
    return _titled(groups, lambda group: ([name, *figures(s)] for name, s in group.members.items()))


def _costs(series: Series) -> list[str]:
    costs = [run.cost for run in series.runs]
    mean, median, deviation, interval = summarise(costs)
    if deviation is None:
        spread = ["one run", "one run"]
    else:
        spread = [amount(deviation), " to ".join(map(amount, interval or ())) or "all runs equal"]
    runs = f"{len(costs):,}" + (" (incomplete)" if series.missing else "")
    return [runs, *map(amount, (min(costs), median, max(costs), mean)), *spread]


def _successes(series: Series) -> list[str]:
    optimum, own = series.optimum if series.proved else None, series.own_optimum
    overall = _success(series, optimum)
    if optimum is not None and own is not None and not reaches(own, optimum):
        overall[1] = "out of reach"
    if own is None and series.method.section != "ga":
        return [*overall, "not known", "no target"]
    return overall + _success(series, own)


def _success(series: Series, target: float | None) -> list[str]:
    if target is None:
        return ["not proved", "no target"]
    found = success(series.runs, target)
    low, high = found.interval
    expected = found.expected_evaluations
    return [
        f"{found.hits:,}/{len(series.runs):,} ({low:.0%} to {high:.0%})",
        f"no success in {found.evaluations:,}" if expected is None else f"{expected:,.0f}",
    ]


def _verdict(test: PairTest) -> str | Marked:
    if test.holm_p is None:
        return "one run is too few to test"
    if test.tied:
        return "all runs tie"
    if test.holm_p > _LEVEL:
        return "no difference shown"
    return Marked(f"{'first' if test.effect > 0.5 else 'second'} is cheaper")


def _effect(test: PairTest) -> str:
    chance = test.effect
    if test.p is None:
        return f"{chance:.2f}"
    size = next(word for least, word in _EFFECT_SIZES if round(max(chance, 1 - chance), 2) >= least)
    return f"{chance:.2f} ({size})"


def _p_text(p: float | None) -> str:
    return "no test" if p is None else "< 0.0001" if p < 0.0001 else f"{p:.4f}"
