"""The report of a sweep: an HTML page and its charts as files."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import pandas as pd
from matplotlib.axes import Axes

from rps.engine.scheduling import schedule_plan
from rps.model.sweep import Run, Series, Sweep
from rps.report.common import style
from rps.report.common.numbers import amount, counted, days
from rps.report.common.page import Block, Chart, Gallery, Section, render_page
from rps.report.project.charts import plot_line_of_balance
from rps.report.sweep.best_costs import best_cost_table
from rps.report.sweep.charts import (
    CURVE_RUNS,
    plot_convergence,
    plot_cost_against_units,
    plot_spread,
    small_axes,
)
from rps.report.sweep.comparison_tables import comparison_grids, grid_parts, grid_table, legend_of
from rps.report.sweep.contest import contest_of
from rps.report.sweep.groups import Group, Groups, searched
from rps.report.sweep.origin import origin_blocks
from rps.report.sweep.ranking import ranking_blocks
from rps.report.sweep.risk_table import risk_table
from rps.report.sweep.statistics_tables import cost_table, pair_table, success_table
from rps.report.sweep.winners import who_wins

# These bound the time and the page's size, whatever the size of the sweep.
_MAX_CHARTS = 18
_MAX_CHART_ROWS = 144
_MAX_ACTIVITIES = 50_000
_MAX_ROWS = 800
_MAX_PAIRS = 1_000
_MAX_SETTINGS = 40
_MAX_COMPARED_CELLS = 60
_TABLE_CELLS = 9
_NO_SEARCH = "No run of a search has finished or was asked for, so there is nothing to show."


def sweep_report_files(sweep: Sweep) -> dict[str, bytes]:
    """The content of report.html and of each chart, by path within the sweep's folder."""
    groups, files = Groups(sweep), _ChartFiles()
    cells = groups.cells()
    searches, settings = searched(cells), searched(groups.settings())
    tests = searched(groups.tests())
    parts = {
        **({"Tuning": _tuning(tests, files)} if tests else {}),
        "Best costs": _best_costs(sweep, groups, cells),
        "Ranks across cells": ranking_blocks(contest_of(groups), files.add),
        "Comparison": _comparison(sweep, cells),
        "Cost against units": _cost_against_units(groups.deadlines(), files),
        "Convergence": _convergence(searches, files),
        "Spread over seeds": _spread(searches, files),
        "Statistics": _statistics(searches, "Method"),
        **({"GA settings": _settings(settings, files)} if settings else {}),
        "Best schedules": _schedules(groups.problems(), files),
        "How to repeat it": origin_blocks(sweep),
    }
    sections = [Section(title, list(blocks)) for title, blocks in parts.items()]
    page = render_page("Sweep report", sections)
    return {"report.html": page.encode(errors="xmlcharrefreplace"), **files.contents}


class _ChartFiles:
    def __init__(self) -> None:
        self.contents: dict[str, bytes] = {}

    def add(self, kind: str, title: str, ax: Axes, remark: str = "") -> Chart:
        """The number keeps apart titles that differ only in characters unsafe in a file's name."""
        words = "-".join(re.findall("[a-z0-9]+", title.lower()))[:80]
        start = f"sweep_charts/{kind}-"
        number = 1 + sum(path.startswith(start) for path in self.contents)
        svg = style.render(style.figure_of(ax), "svg")
        self.contents[f"{start}{number:02}-{words}".rstrip("-") + ".svg"] = svg
        return Chart(svg, title + remark)


def _abridge(
    groups: Sequence[Group],
    budget: int,
    size: Callable[[Group], int] = lambda _: 1,
    what: str = "groups",
) -> tuple[Sequence[Group], list[str]]:
    """The first groups whose sizes fit the budget, at least one, and a note if any are left out."""
    count = max(1, sum(total <= budget for total in itertools.accumulate(map(size, groups))))
    note = (
        f"Abridged to the first {count:,} of {len(groups):,} {what}. table.csv has every series "
        "and results.csv every run."
    )
    return groups[:count], [note] if count < len(groups) else []


def _rows(group: Group) -> int:
    return len(group.members)


def _tuning(tests: Sequence[Group], files: _ChartFiles) -> Iterator[Block]:
    yield (
        "These are the starting settings and the best trial, if it beat them, on seeds that the "
        "search did not use. Judge the tuning by them, as the search's own seeds flatter the best "
        "trial. optimization_results.yaml has the verdict."
    )
    shown, note = _abridge(tests, _MAX_ROWS, _rows)
    yield from note
    yield cost_table(shown, "Settings")
    yield success_table(shown, "Settings")
    yield from _spread(tests, files, "tuning")


def _best_costs(sweep: Sweep, groups: Groups, cells: Sequence[Group]) -> Iterator[Block]:
    shown, note = _abridge(cells, _MAX_COMPARED_CELLS, what="cells")
    if cells:
        yield who_wins(groups, cells)
        yield best_cost_table(groups, shown)
        yield from filter(None, [risk_table(groups, shown)])
        yield from note
    runs = sum(len(series.runs) for series in sweep.series)
    yield (
        f"{counted(runs, 'run')} in {counted(len(cells), 'cell')}. A cell is a network at one size "
        "and deadline, under one choice of every setting. A series is one method's runs in a cell."
    )
    if incomplete := [series for series in sweep.series if series.missing]:
        empty = sum(not series.runs for series in incomplete)
        yield (
            f"This sweep is incomplete: runs or proofs failed or are not yet done in "
            f"{len(incomplete):,} series, of which {empty:,} finished no run. Charts and "
            "statistics use the finished runs only. Resume the sweep to do the rest."
        )


def _comparison(sweep: Sweep, cells: Sequence[Group]) -> Iterator[Block]:
    shown, note = _abridge(cells, _MAX_COMPARED_CELLS, what="cells")
    yield from [legend_of(sweep), *note]
    yield Gallery(
        [
            grid_table(part, title)
            for title, grid in comparison_grids(sweep, _members(shown))
            for part in grid_parts(grid, _TABLE_CELLS)
        ]
    )


def _members(groups: Iterable[Group]) -> list[Series]:
    return [series for group in groups for series in group.members.values()]


def _cost_against_units(deadlines: Sequence[Group], files: _ChartFiles) -> Iterator[Block]:
    def sizes(group: Group) -> int:
        return len({series.project.units for series in group.members.values() if series.runs})

    def chart(group: Group) -> Chart:
        rows = [(s.method, s.project.units, run.cost) for _, s, run in _best_runs(group)]
        frame = pd.DataFrame(rows, columns=["method", "units", "cost"])
        ax = plot_cost_against_units(frame, small_axes(3.0))
        return files.add("cost", group.title, ax)

    swept = [group for group in deadlines if sizes(group) > 1]
    if not swept:
        yield "No deadline has results at two sizes or more. Sweep units to get this chart."
        return
    shown, note = _abridge(swept, _MAX_CHARTS, what="charts")
    yield "The cost of each method's best run, with a chart for each deadline."
    yield from note
    yield Gallery([chart(group) for group in shown])


def _convergence(cells: Sequence[Group], files: _ChartFiles) -> Iterator[Block]:
    if not cells:
        yield _NO_SEARCH
        return
    shown, note = _abridge(cells, _MAX_CHARTS, what="cells")
    yield (
        "The line is the median over the seeds of the best cost so far, and the band holds the "
        "middle half of the runs. A run that has stopped keeps its last cost."
    )
    if any(len(series.runs) > CURVE_RUNS for series in _members(shown)):
        yield f"Abridged to the first {CURVE_RUNS:,} seeds of each series."
    yield from note
    yield Gallery(
        [files.add("convergence", g.title, plot_convergence(_members([g]))) for g in shown]
    )


def _spread(cells: Sequence[Group], files: _ChartFiles, kind: str = "spread") -> Iterator[Block]:
    if not cells:
        yield _NO_SEARCH
        return
    least = _MAX_CHART_ROWS // _MAX_CHARTS
    shown, note = _abridge(cells, _MAX_CHART_ROWS, lambda group: max(least, _rows(group)), "charts")
    yield (
        "A dot marks each final cost, and grows with the share of runs that ended there. The "
        "stroke is the median. The band holds the middle half of the runs, and the line all."
    )
    yield from note
    yield Gallery([files.add(kind, g.title, plot_spread(g.members)) for g in shown])


def _statistics(groups: Sequence[Group], member: str) -> Iterator[Block]:
    if not groups:
        yield _NO_SEARCH
        return
    shown, note = _abridge(groups, _MAX_ROWS, _rows)
    yield from note
    yield cost_table(shown, member)
    yield success_table(shown, member)
    if paired := [group for group in groups if _rows(group) > 1]:
        shown, note = _abridge(paired, _MAX_PAIRS, lambda group: math.comb(_rows(group), 2))
        yield from note
        yield pair_table(shown)
    else:
        yield "No group has two searches to test against each other."


def _settings(groups: Sequence[Group], files: _ChartFiles) -> Iterator[Block]:
    yield "Each group is one method at one size and deadline, under each choice of GA settings."
    if any(_rows(group) > _MAX_SETTINGS for group in groups):
        yield f"Abridged to the first {_MAX_SETTINGS} choices of settings. table.csv has all."
    groups = [
        Group(title, dict(itertools.islice(members.items(), _MAX_SETTINGS)))
        for title, members in groups
    ]
    yield from _spread(groups, files, "settings")
    yield from _statistics(groups, "Settings")


def _schedules(problems: Sequence[Group], files: _ChartFiles) -> Iterator[Block]:
    # A huge project's chart merges units, and so grows no further.
    least, most = _MAX_ACTIVITIES // _MAX_CHARTS, _MAX_ACTIVITIES // 3

    def activities(group: Group) -> int:
        project = _members([group])[0].project
        return max(least, min(len(project.tasks) * project.units, most))

    def chart(group: Group) -> Chart:
        name, series, run = min(
            _best_runs(group), key=lambda best: (round(best[2].cost, 6), best[2].duration)
        )
        schedule = schedule_plan(series.project, run.plan)
        ax = plot_line_of_balance(schedule, style.new_axes(5.1, 3.8))
        seed = f", seed {run.seed}" if series.method.seeded else ""
        remark = f": cost {amount(run.cost)} in {days(run.duration)} days, by {name}{seed}"
        return files.add("schedule", group.title, ax, remark)

    solved = [group for group in problems if any(s.runs for s in group.members.values())]
    if not solved:
        yield "No run has finished, so there is no schedule to show."
        return
    shown, note = _abridge(solved, _MAX_ACTIVITIES, activities, "schedules")
    yield "The line-of-balance chart of the cheapest plan for each network, size and deadline."
    yield from note
    yield Gallery([chart(group) for group in shown])


def _best_runs(group: Group) -> list[tuple[str, Series, Run]]:
    return [(name, series, run) for name, series in group.members.items() if (run := series.best)]
