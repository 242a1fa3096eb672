from dataclasses import replace

import pytest

from rps.model.method import Method
from rps.report.sweep import best_costs
from rps.report.sweep.best_costs import text_summary
from rps.report.sweep.groups import Groups
from rps.report.sweep.winners import who_wins
from tests.report.sweep.sweeps import series, sweep


def cell(gsa, gara2, **where):
    return series("gsa", gsa, **where), series("gara2", gara2, **where)


def sentence(*members):
    groups = Groups(sweep(*members))
    return who_wins(groups, groups.cells())


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_row_has_the_optimum_and_each_best_cost():
    lines = words(
        text_summary(
            sweep(
                *cell([400, 500], [140, 100]),
                *cell([900], [], units=10, proved=False, missing=1),
                series("gsa", [70], units=20, optimum=None),
            )
        )
    )
    assert "Units Deadline Optimum GSA GARA-II" in lines
    assert "5 tight 100 400 *100" in lines
    assert "10 tight >= 100 900 (incomplete) failed" in lines
    assert "20 tight unknown 70 not run" in lines


def test_the_sentence_says_who_wins_where():
    members = [
        *(s for units in (5, 10) for s in cell([400], [100], units=units)),
        *cell([100], [100], deadline="relaxed"),
        *cell([120], [130], deadline="relaxed", units=10),
    ]
    assert sentence(*members) == (
        "GARA-II is the cheapest search in 2 of 4 cells (tight). "
        "GSA is the cheapest search in 1 of 4 cells (relaxed at 10 units). "
        "GSA and GARA-II tie for cheapest in 1 of 4 cells (relaxed at 5 units). "
        "The optimum is proved in all 4 cells, and reached by GARA-II in 3 and GSA in 1."
    )


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        (
            cell([0], [1e-9], optimum=0),
            "GSA and GARA-II tie for cheapest. "
            "The optimum is proved, and reached by GSA and GARA-II.",
        ),
        (
            cell([200], []),
            "Not every search has a result. The optimum is proved, and reached by no search.",
        ),
        (
            cell([120], [200], proved=False),
            "GSA is the cheapest search. The optimum is not proved, and a search beats the exact "
            "method's plan.",
        ),
        (
            [series("gsa", [5], optimum=None)],
            "There is no second search and no optimum to compare with.",
        ),
    ],
)
def test_one_cell_is_given_no_more_than_it_shows(members, expected):
    assert sentence(*members) == expected


def test_many_methods_of_ones_own_fit_the_terminal(monkeypatch):
    monkeypatch.setattr(best_costs, "terminal_width", lambda: 80)
    members = [
        replace(series("gsa", [7_000 + n]), method=Method(f"m{n}", f"my_search (tries={n})"))
        for n in range(20)
    ]
    text = text_summary(sweep(*members))
    assert max(map(len, text.splitlines())) <= 80
    assert [text.count(f"7,{n:03}") for n in range(20)] == [1] * 20
    assert "my_search (tries=0) is the cheapest search." in text
