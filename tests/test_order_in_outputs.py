"""An order of units shows wherever a result does."""

import csv
import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import rps
from rps.api.notes import notes_on
from rps.io.exports.result_json import result_json
from rps.report.project.charts.line_of_balance import LineOfBalance
from rps.report.project.charts.scene import Scene
from rps.report.project.schedule_tables import matrix_table
from rps.report.project.summary import result_text
from tests.orders import allowed_orders, free_site
from tests.projects import houses

# By Johnson's rule, the only shortest order: 10 days, against 14 as listed.
BEST = ["Elm", "Ash", "Oak"]


def test_the_summary_json_and_matrix_have_the_order():
    result = rps.schedule(replace(houses(), unit_order=BEST))
    assert "Order of units: Elm, Ash, Oak." in result_text(result)
    assert json.loads(result_json(result))["unit_order"] == [2, 3, 1]
    assert [row[0] for row in matrix_table(result.schedule).rows] == BEST


def test_an_order_that_was_not_chosen_is_as_listed():
    assert "Order of units: as listed" in result_text(rps.schedule(houses()))
    plain = rps.schedule(replace(houses(), unit_order=None))
    assert "Order of units" not in result_text(plain)
    assert json.loads(result_json(plain))["unit_order"] == [1, 2, 3]


def test_a_due_date_is_out_of_reach_only_for_the_order_at_hand():
    (note,) = notes_on(rps.schedule(replace(houses(), due=11, tardiness_per_day=1)))
    assert "can reach in this order of units: the project needs at least 14 days" in note


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_the_line_of_balance_is_that_of_the_units_listed_anew(seed):
    project = free_site(seed)
    *_, (order, listed) = allowed_orders(project)
    ours, theirs = (
        LineOfBalance(Scene(rps.schedule(p))) for p in (replace(project, unit_order=order), listed)
    )
    np.testing.assert_allclose(ours.work, theirs.work)
    assert sorted(ours.milestone_heights) == sorted(theirs.milestone_heights)


@pytest.mark.slow
def test_the_files_of_an_optimised_order(tmp_path):
    result = rps.optimize(houses())
    assert [
        label.get_text() for label in rps.plot_line_of_balance(result).get_yticklabels()
    ] == BEST
    rps.export(result, tmp_path)
    assert "Order of units: Elm, Ash, Oak." in (tmp_path / "report.html").read_text("utf-8")
    rows = csv.DictReader((tmp_path / "schedule.csv").read_text().splitlines())
    assert {row["unit_name"]: row["place"] for row in rows} == {"Elm": "1", "Ash": "2", "Oak": "3"}
    names = ElementTree.parse(tmp_path / "msproject.xml").iterfind("{*}Tasks/{*}Task/{*}Name")
    assert [name.text[4:] for name in names if name.text.startswith("A - ")] == BEST
    again = rps.schedule(rps.load(tmp_path / "project.yaml"))
    assert again.schedule.start.tolist() == [[4, 0, 1], [9, 1, 6]]


@pytest.mark.slow
def test_a_trade_off_refuses_a_free_order_unless_the_units_are_alike():
    with pytest.raises(rps.RpsError, match="unit_order: a trade-off does not choose the order"):
        rps.tradeoff(houses())
    alike = rps.generate(4, 4)
    free, listed = (rps.tradeoff(replace(alike, unit_order=o), points=2) for o in ("free", None))
    assert [point.crew_cost for point in free] == [point.crew_cost for point in listed]
