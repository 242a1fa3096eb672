import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import yaml

from rps.model.sweep import Sweep
from rps.report.sweep import sweep_report
from rps.report.sweep.best_costs import best_cost_table
from rps.report.sweep.groups import Groups
from rps.report.sweep.sweep_report import sweep_report_files
from tests.browser import browser, open_page  # noqa: F401
from tests.report.sweep.sweeps import HOSTILE, run, series, sweep


@pytest.fixture
def show(open_page):  # noqa: F811
    """Opens a sweep's report, which must fit the window and be free of numbers that are none."""

    def open_report(results):
        files = sweep_report_files(results)
        page = open_page(files.pop("report.html"))
        assert not re.search(r"\b(nan|inf|None)\b", page.inner_text("body"))
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert page.locator("figure > svg").count() == len(files)
        for path, content in files.items():
            assert re.fullmatch(r"sweep_charts/[a-z0-9-]{1,100}\.svg", path)
            assert ElementTree.fromstring(content).tag.endswith("svg")
        return page

    return open_report


def section(page, title):
    return page.locator("section", has=page.locator(f"h2:text-is('{title}')"))


def rows(page, title):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent).join('|'))"
    return section(page, title).locator("tbody tr").evaluate_all(script)


@pytest.mark.slow
def test_a_full_report(show):
    page = show(
        sweep(
            series("gsa", [400] * 4, own=400),
            series("gara2", [100, 100, 100, 140], own=100),
            series("exact", []),
            series("gsa", [900], units=10),
        )
    )
    charts = ("Cost against units", "Convergence", "Spread over seeds", "Best schedules")
    assert [section(page, title).locator("figure").count() for title in charts] == [1, 2, 2, 2]
    assert rows(page, "Statistics") == [
        "5 units, tight|GSA|4|400|400|400|400|0|all runs equal",
        # 110 +- 3.1824 x 20 / 2
        "|GARA-II|4|100|100|140|110|20|78.18 to 141.82",
        "10 units, tight|GSA|1|900|900|900|900|one run|one run",
        "5 units, tight|GSA|0/4 (0% to 49%)|out of reach|4/4 (51% to 100%)|200",
        # (3 x 200 + 1,000) / 3
        "|GARA-II|3/4 (30% to 95%)|533|3/4 (30% to 95%)|533",
        "10 units, tight|GSA|0/1 (0% to 79%)|no success in 1,000|not proved|no target",
        # 2 of the 70 splits
        "5 units, tight|GSA|GARA-II|second is cheaper|0.00 (large)|0.0286|0.0286",
    ]
    assert section(page, "Best schedules").locator("figcaption").all_text_contents() == [
        "5 units, tight: cost 100 in 85 days, by GARA-II, seed 0",
        "10 units, tight: cost 900 in 85 days, by GSA, seed 0",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("members", "statements"),
    [
        ([series("gsa", [100]), series("cpma", [200])], ["one run is too few to test"]),
        ([series("gsa", [100] * 3), series("cpma", [100] * 3)], ["all runs tie"]),
        ([series("gsa", [100] * 3), series("cpma", [200] * 3)], ["no difference shown"]),
        ([series("gsa", [200, 300], proved=False)], ["not proved", "Lower bound", "No group has"]),
        ([series("gsa", [0, 0], optimum=None)], ["no target", "Sweep units"]),
        ([series("exact", [])], ["No run of a search", "by Exact"]),
        ([series("gsa", [], missing=3)], ["1 finished no run", "no schedule to show"]),
        ([series("gsa", [100], missing=1), series("cpma", [], missing=2)], ["1 (incomplete)"]),
    ],
)
def test_what_cannot_be_computed_is_said_in_words(show, members, statements):
    text = show(sweep(*members)).inner_text("body")
    assert [statement for statement in statements if statement not in text] == []


def test_ga_settings_are_compared_with_each_other_and_never_pooled(show):
    page = show(
        sweep(
            series("gara2", [100] * 4, settings={"ga.population": 20}),
            series("gara2", [300] * 4, settings={"ga.population": 70}),
        )
    )
    assert rows(page, "Statistics")[:2] == [
        "5 units, tight, ga.population=20|GARA-II|4|100|100|100|100|0|all runs equal",
        "5 units, tight, ga.population=70|GARA-II|4|300|300|300|300|0|all runs equal",
    ]
    assert rows(page, "GA settings")[-1] == (
        "5 units, tight, GARA-II|ga.population=20|ga.population=70|first is cheaper|1.00 (large)|"
        "0.0286|0.0286"
    )


def test_other_problems_are_never_compared():
    groups = Groups(
        sweep(
            series("gsa", [1], settings={"tardiness": 1, "ga.elites": 1}),
            series("gsa", [1], settings={"tardiness": 2, "ga.elites": 2}),
            series("cpma", [1], settings={"tardiness": 1, "ga.elites": 1}, network="Road"),
        )
    )
    assert groups.settings() == []
    assert [group.title for group in groups.problems()] == [
        "Tower, tardiness=1, 5 units, tight",
        "Tower, tardiness=2, 5 units, tight",
        "Road, tardiness=1, 5 units, tight",
    ]
    assert len(groups.cells()) == len(groups.deadlines()) == 3


def test_names_stay_text(show):
    name = " ".join([*HOSTILE, "../../x", "</svg>"])
    members = [
        series("gsa", [100, 200], network=name, deadline=name, settings={"ga.selection": value})
        for value in ("$a_b$ <b>x</b>", "東京")
    ]
    page = show(sweep(*members, command=name, configs=[{name: name}, {name: "<b>"}]))
    assert page.locator("b").count() == 0
    assert all(name in caption for caption in page.locator("figcaption").all_text_contents())
    assert "ga.selection=$a_b$ <b>x</b>" in page.locator("svg text").all_text_contents()
    assert page.locator("pre").first.text_content() == name


def test_how_to_repeat_it_gives_what_the_jobs_share_once(show):
    configs = [
        {"units": units, "ga": {"population": 50, "stall": stall}, "seeds": [0, 1, 2, 7]}
        for units, stall in ((5, None), (10, 30))
    ]
    one = series("gsa", [], runs=tuple(run(100, seed) for seed in (0, 1, 2, 7)))
    page = show(sweep(one, configs=configs, command="python -m rps.run -m units=5,10"))
    command, shared = page.locator("pre").all_text_contents()
    assert command == "python -m rps.run -m units=5,10"
    assert yaml.safe_load(shared) == {"ga": {"population": 50}, "seeds": [0, 1, 2, 7]}
    assert rows(page, "How to repeat it") == ["0|5|null", "1|10|30", "numpy|2.4.6"]
    assert "0 to 2, 7." in page.inner_text("body")


@pytest.mark.slow
def test_a_large_sweep_is_abridged_and_says_so(show, monkeypatch):
    limits = {"CHARTS": 1, "ROWS": 6, "PAIRS": 2, "COMPARED_CELLS": 4, "SETTINGS": 2}
    for name, limit in limits.items():
        monkeypatch.setattr(sweep_report, f"_MAX_{name}", limit)
    members = [
        series(method, [100, 200], units=units, settings={"ga.elites": elites})
        for units in (5, 10)
        for elites in range(3)
        for method in ("gsa", "cpma")
    ]
    page = show(sweep(*members, configs=[{"units": units} for units in range(250)]))
    assert page.locator("figure").count() == 7
    notes = re.findall(r"Abridged to the first (\d+(?: of \d+)?)", page.inner_text("body"))
    assert notes == [
        *("4 of 6", "4 of 6", "1 of 3", "1 of 6", "1 of 6", "3 of 6", "2 of 6"),
        *("2", "1 of 4", "3 of 4", "2 of 4", "1 of 2", "200 of 250"),
    ]


@pytest.mark.slow
def test_the_same_sweep_gives_the_same_bytes():
    results = Sweep((series("gsa", [100, 200]),), ())
    assert sweep_report_files(results) == sweep_report_files(results)


def tuning(method, trials):
    """On two problems, with a cost of its own for each trial."""
    return sweep(
        *(
            series(method, [cost, cost + 2], units=units, settings={"trial": trial})
            for trial, cost in trials.items()
            for units in (5, 10)
        )
    )


TRIALS = {"start": 300, "1": 200, "start on test seeds": 310, "1 on test seeds": 250}


@pytest.mark.parametrize("method", ["gara2", "memetic"])
def test_the_trials_of_a_tuning_are_searches_of_the_same_problems(method):
    problems = Groups(tuning(method, TRIALS)).problems()
    assert [(title, len(members)) for title, members in problems] == [
        ("5 units, tight", 4),
        ("10 units, tight", 4),
    ]


def test_a_tuned_method_has_one_column_and_its_settings_name_the_rows():
    def trial(name, sweeps):
        one = series("memetic", [100 + sweeps], settings={"trial": name, "method.sweeps": sweeps})
        return replace(one, method=replace(one.method, label=f"Memetic (sweeps={sweeps})"))

    groups = Groups(sweep(trial("start", 20), trial("1", 5)))
    table = best_cost_table(groups, groups.cells())
    assert table.header[2:] == ["trial", "method.sweeps", "Optimum", "Memetic"]
    assert [row[2:] for row in table.rows] == [
        ["start", "20", "100", "120"],
        ["1", "5", "100", "105"],
    ]


def test_a_users_own_key_named_trial_makes_no_tuning():
    groups = Groups(tuning("gara2", {1: 200, 2: 300}))
    assert len(groups.problems()) == 4
    assert not groups.tests()


@pytest.mark.slow
def test_the_report_of_a_tuning_opens_with_the_test_seeds(show):
    page = show(tuning("gara2", TRIALS))
    assert page.locator("h2").first.inner_text() == "Tuning"
    assert [row.split("|")[1:4] for row in rows(page, "Tuning")[:2]] == [
        ["GARA-II, trial=start on test seeds", "2", "310"],
        ["GARA-II, trial=1 on test seeds", "2", "250"],
    ]
    assert section(page, "Best schedules").locator("figure").count() == 2
