from dataclasses import replace

import pytest

from rps.model.method import Method
from rps.report.common import style
from rps.report.common.page import Table
from rps.report.sweep.contest import contest_of
from rps.report.sweep.groups import Groups
from rps.report.sweep.ranking import ranking_blocks
from tests.report.sweep.sweeps import HOSTILE, series, sweep


def problems(count, **costs):
    return [series(name, own, units=5 + n) for n in range(count) for name, own in costs.items()]


def contest(members):
    return contest_of(Groups(sweep(*members)))


def section(members):
    """Its text, the rows of its table, and its charts by kind."""
    charts = {}
    blocks = list(ranking_blocks(contest(members), lambda kind, _, ax: charts.setdefault(kind, ax)))
    rows = [list(row) for block in blocks if isinstance(block, Table) for row in block.rows]
    return " ".join(block for block in blocks if isinstance(block, str)), rows, charts


def test_searches_are_ranked_by_their_mean_and_the_exact_method_is_not():
    text, rows, charts = section(problems(6, gsa=[100, 900], gara2=[200, 200], exact=[]))
    assert rows == [["GARA-II", "1.00", "6", "0", "0"], ["GSA", "2.00", "0", "0", "0"]]
    assert "p = 0.0312. At 5%, GARA-II ranks ahead of GSA." in text
    assert "come from 1 network" in text
    lines = {line.get_label(): line.get_xydata()[:2].tolist() for line in charts["profile"].lines}
    assert lines["GSA"] == [[1, 0], [2.5, 1]]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        (problems(1, gsa=[1], gara2=[2]), "Ranks need two searches"),
        (problems(3, gsa=[1], exact=[]), "Ranks need two searches"),
        (problems(3, gsa=[], gara2=[]), "with no finished run: GSA and GARA-II"),
        (problems(3, gsa=[0], gara2=[0]), "tie on every problem"),
        (problems(3, gsa=[1], gara2=[2]), "No difference is shown"),
    ],
)
def test_little_evidence_ranks_no_search_ahead(members, words):
    text, _, _ = section(members)
    assert words in text
    assert "ranks ahead" not in text


def test_many_leads_are_counted_and_not_listed():
    members = [
        replace(s, method=Method(f"m{n}", f"M{n}"))
        for n in range(6)
        for s in problems(20, gsa=[100 + n])
    ]
    # Mean ranks are 1 apart, and the critical difference is 1.69.
    assert "M0 ranks ahead of M2, M3, M4 and M5; 3 more searches rank" in section(members)[0]


def test_a_problem_that_a_search_failed_is_left_out_and_named():
    failed = [series("gsa", [1], units=30), series("gara2", [], units=30, missing=1)]
    text, rows, _ = section([*problems(2, gsa=[5], gara2=[0]), *failed])
    assert rows == [["GARA-II", "1.00", "2", "0", "0"], ["GSA", "2.00", "0", "0", "2"]]
    assert "1 problem on which some search has no finished run (GARA-II on 1)" in text


def test_one_problem_under_two_names_counts_once():
    members = problems(2, gsa=[5], gara2=[3])
    found = contest([*members, *(replace(s, network="Copy") for s in members)])
    assert (found.costs.tolist(), found.repeats) == ([[5, 3], [5, 3]], 2)


def test_each_choice_of_ga_settings_is_a_search():
    members = problems(2, gara2=[3])
    small = [replace(s, settings={"ga.population": 20}) for s in problems(2, gara2=[4])]
    found = contest(members + small)
    assert found.costs.tolist() == [[3, 4], [3, 4]]
    assert len({search.label for search in found.searches}) == 2


@pytest.mark.slow
@pytest.mark.parametrize(("count", "kinds"), [(12, ["ranks", "profile"]), (41, ["profile"])])
def test_many_methods_with_any_names_are_drawn(count, kinds):
    labels = [f"{HOSTILE[n % len(HOSTILE)]} {n}" for n in range(count)]
    members = [
        replace(s, method=Method(f"m{n}", label))
        for n, label in enumerate(labels)
        for s in problems(3, gsa=[100 + n])
    ]
    text, rows, charts = section(members)
    assert [row[0] for row in rows] == labels
    assert list(charts) == kinds
    assert len(charts["profile"].lines) == 9
    assert "abridged to the 9 searches" in text
    for ax in charts.values():
        assert "&lt;b&gt;x&lt;/b&gt; 1" in style.render(ax.figure, "svg").decode()
