"""The charts and figures of a simulation show what was simulated."""

from dataclasses import replace

import numpy as np
import pytest

import rps
from rps import Crew, Project, Task
from rps.model.risk import Estimate
from rps.report.project.risk_tables import chance, with_error

pytestmark = pytest.mark.slow

NAME = "<b>$x$</b>"
DIG = Project([Task(NAME, [Crew(1, 100)])], 1, due=100, uncertainty=(0.8, 1.25))


def test_the_s_curve_is_the_triangle_s():
    ax = rps.plot_risk(rps.risk(DIG))
    days, shares = next(line for line in ax.lines if line.get_label() == "This plan").get_data()
    assert np.interp([100, 108.23], days, shares) == pytest.approx([4 / 9, 0.75], abs=0.02)


def test_the_band_runs_from_the_tenth_to_the_ninetieth_percentile():
    ax = rps.plot_risk(rps.risk(DIG), "line_of_balance")
    days = ax.collections[-1].get_paths()[0].vertices[:4, 0]
    early, late = 80 + (0.1 * 45 * 20) ** 0.5, 125 - (0.1 * 45 * 25) ** 0.5
    assert days == pytest.approx([0, early, late, 0], abs=1.5)
    assert ax.get_xlim()[1] > late


def test_the_longest_task_leads_the_ranking_and_one_without_work_is_left_out():
    tasks = [Task("short", [Crew(1, 2)]), Task("long", [Crew(1, 20)], after=["short"])]
    tasks.append(Task("milestone", [Crew(1, 0)], after=["long"]))
    ax = rps.plot_risk(rps.risk(replace(DIG, tasks=tasks), samples=200), "tasks")
    assert [label.get_text() for label in ax.get_yticklabels()] == ["long", "short"]


def test_a_report_keeps_names_as_text_and_no_chart_outlives_its_plan(tmp_path):
    rps.export(rps.risk(DIG, uncertainty=(1, 1), samples=2), tmp_path)
    assert "<b>" not in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(list(tmp_path.glob("risk_*"))) == 6
    rps.export(rps.schedule(DIG), tmp_path)
    assert not list(tmp_path.glob("risk_*"))


def test_a_figure_has_no_more_digits_than_its_error_allows():
    assert with_error(Estimate(26_071.37, 149.2)) == "26,071 ± 149"
    assert with_error(Estimate(0.8243, 0.0038), 100, "%") == "82.4% ± 0.4"
    late = rps.risk(replace(DIG, due=50), samples=1_000)
    assert chance(late.on_time, late) == "under 0.3%"
    certain = rps.risk(DIG, uncertainty=(1, 1), samples=9)
    assert chance(certain.on_time, certain) == "100%"


def test_a_result_without_a_simulation_has_no_such_chart():
    with pytest.raises(rps.RpsError, match="no simulation"):
        rps.plot_risk(rps.schedule(DIG))
