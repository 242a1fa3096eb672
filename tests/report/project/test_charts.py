import subprocess
import sys
import warnings
from dataclasses import replace
from datetime import date
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import rps
from rps.engine.scheduling import schedule_plan
from rps.model.calendar import Calendar
from rps.model.errors import RpsError
from rps.model.outline import OutlineRow
from rps.model.project import Project
from rps.model.result import Result, TradeoffPoint
from rps.model.schedule import Plan
from rps.model.task import Crew, Link, Task
from rps.report.common.method_colours import method_colour
from rps.report.common.style import render
from rps.report.project.charts import plot_gantt, plot_line_of_balance, plot_tradeoff, plot_workers
from rps.report.project.charts.stints import find_stints
from rps.solvers.registry import REGISTRY
from tests.projects import seven_tasks, with_tasks
from tests.sites import random_site, random_site_plan
from tests.small_site import small_site

PLOTS = [plot_line_of_balance, plot_gantt, plot_workers]


def drain(**changes):
    """A works 0-2, has a break and works 3-6. B works 2-3, is idle and works 6-6.5."""
    dig = Task("A", (Crew(4, (2, 3)),), breaks={2: 1})
    lay = Task("B", (Crew(3, (1, 0.5)),), after=(Link("A"),))
    return schedule_plan(replace(Project((dig, lay), 2, due=8), **changes))


def chain(tasks, units):
    def task(i):
        after = (Link(f"T{i - 1}"),) if i else ()
        return Task(f"T{i}", (Crew(2, 1 + i % 3),), name="Formwork and rebar", after=after)

    return schedule_plan(Project(tuple(map(task, range(tasks))), units, name="Chain"))


def marks(ax):
    return {label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)}


def segments(points):
    return points[~np.isnan(points[:, 0])].reshape(-1, 4).tolist()


def waits(ax):
    return [segments(path.vertices) for path in ax.collections[1].get_paths()]


def spans(path):
    return [(box[0, 0], box[1, 0]) for box in path.vertices.reshape(-1, 5, 2)]


def texts(ax):
    svg = ElementTree.fromstring(render(ax.figure, "svg"))
    return [text.text for text in svg.findall(".//{*}text")]


def test_line_of_balance_tells_work_idle_breaks_and_critical_apart():
    ax = plot_line_of_balance(drain())
    assert [segments(path.vertices) for path in ax.collections[0].get_paths()] == [
        [[0, 0.5, 2, 1.5], [3, 1.5, 6, 2.5]],
        [[2, 0.5, 3, 1.5], [6, 1.5, 6.5, 2.5]],
    ]
    drawn = {label: segments(line.get_xydata()) for label, line in marks(ax).items()}
    assert drawn == {
        "Sets the duration": [[0, 0.5, 2, 1.5], [3, 1.5, 6, 2.5], [6, 1.5, 6.5, 2.5]],
        "Critical": [[0, 0.5, 2, 1.5], [3, 1.5, 6, 2.5], [6, 1.5, 6.5, 2.5]],
        "Idle": [],
        "Break": [[2, 1.5, 3, 1.5]],
        "Due day 8": [[8, 0, 8, 1]],
    }
    assert waits(ax) == [[], [[3, 1.5, 6, 1.5]]]


def test_a_wait_leads_in_the_crews_colour_to_its_next_unit():
    task = Task("A", (Crew(1, 2),), units=(1, 4), not_before={4: 5})
    ax = plot_line_of_balance(schedule_plan(Project((task,), 4)))
    assert waits(ax) == [[[2, 1.5, 5, 3.5]]]
    assert ax.collections[1].get_color().tolist() == ax.collections[0].get_color().tolist()


@pytest.mark.parametrize(
    ("units", "falling"),
    [
        ((5, 1, 2, 7), []),
        ((7, 4, 1), [7, 4, 1]),
        ((1, 2, 7, 6), [7, 6]),
        (((5, 6, 7), (1,)), []),
        (((4,), (2,)), [4, 2]),
    ],
)
def test_a_line_falls_only_where_its_crew_works_downwards(units, falling):
    stints = find_stints(schedule_plan(Project((Task("A", (Crew(1, 2),), units=units),), 7)), 1)
    assert stints.first_unit[stints.falls].tolist() == falling


def test_gantt_tells_work_idle_breaks_and_critical_apart():
    ax = plot_gantt(drain())
    bars = [span for path in ax.collections[0].get_paths() for span in spans(path)]
    assert bars == [(0, 2), (3, 6), (2, 3), (6, 6.5)]
    assert spans(marks(ax)["Idle"].get_path()) == [(3, 6)]
    assert spans(marks(ax)["Break"].get_path()) == [(2, 3)]
    assert spans(marks(ax)["Critical (underlined)"].get_path()) == [(0, 2), (3, 6), (6, 6.5)]


def test_workers_count_idle_crews_but_not_crews_on_a_break():
    drawn = marks(plot_workers(drain()))
    assert drawn["Working"].get_data().values == pytest.approx([4, 4, 3, 4, 4, 4, 1.5])
    assert drawn["Idle"].get_data().values == pytest.approx([4, 4, 3, 7, 7, 7, 1.5])


def test_a_site_has_a_line_a_crew_falling_lines_transfers_and_milestones():
    ax = plot_line_of_balance(schedule_plan(small_site()))
    _, _, walls, paint = (segments(path.vertices) for path in ax.collections[0].get_paths())
    assert walls == [[6, 0.5, 9, 1.5], [12, 2.5, 15, 3.5], [9, 1.5, 12, 2.5]]
    assert paint == [[15, 3.5, 17, 2.5], [17, 2.5, 19, 1.5], [19, 1.5, 21, 0.5]]
    drawn = {label: line.get_xydata() for label, line in marks(ax).items()}
    assert segments(drawn["Transfer"]) == [[9, 1.5, 10, 2.5]]
    assert waits(ax)[2] == [[10, 2.5, 12, 2.5]]
    assert [drawn[f"Milestone{kind}"].tolist() for kind in ("", " met", " missed", " due")] == [
        [[21, 1]],
        [[9, 1.5]],
        [[15, 3.5]],
        [[10, 1.5], [14, 3.5]],
    ]
    assert {"OPEN", "+1", "One-off work"} <= set(texts(ax))


def test_crews_that_share_a_task_have_a_lane_each_and_all_their_workers_count():
    schedule = schedule_plan(small_site())
    ax = plot_gantt(schedule)
    paths = ax.collections[0].get_paths()[4:6]
    tops = {x: y for path in paths for x, y in path.vertices[::5].tolist()}
    assert tops[6] == tops[12] < tops[9]
    assert spans(marks(ax)["Transfer"].get_path()) == [(9, 10)]
    # On day 10 the second crew works, the first moves, and the six of the slab wait.
    drawn = marks(plot_workers(schedule))
    stacked = [drawn[kind].get_data().values[9] for kind in ("Working", "Transfer", "Idle")]
    assert stacked == pytest.approx([4, 8, 14])


def test_much_one_off_work_gets_lanes_where_long_names_are_whole_and_apart():
    name = "Inspection and approval of the temporary works"
    trades = chain(17, 9).project.tasks
    lone = tuple(
        Task(f"A{i}", (Crew(2, i % 4),), name=name, units=(1,), not_before={1: 1.5 * i})
        for i in range(50)
    )
    ax = plot_line_of_balance(schedule_plan(Project(trades + lone, 9)))
    assert {task.label for task in lone} <= set(texts(ax))
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 50
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(ax.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_workers_of_a_long_project_are_means_that_keep_the_total():
    ax = plot_workers(chain(1, 4_001))
    heights, edges, _ = marks(ax)["Working"].get_data()
    assert "mean of 3 days" in ax.get_ylabel()
    assert heights @ np.diff(edges) == pytest.approx(2 * 4_001)


@pytest.mark.slow
@pytest.mark.parametrize("block", [1, 2, 5])
@pytest.mark.parametrize("seed", range(25))
def test_stints_keep_each_crews_idle_and_working_days(seed, block):
    project = random_site(seed, units=7)
    schedule = schedule_plan(project, random_site_plan(project, seed))
    stints = find_stints(schedule, block)

    def by_task(days):
        return np.bincount(stints.task, days, len(project.tasks))

    work = [
        task.days(crew, project.units).sum()
        for task, crew in zip(project.tasks, schedule.crews, strict=True)
    ]
    assert by_task(stints.finish - stints.work_from) == pytest.approx(work)
    idle = by_task(stints.break_from - stints.idle_from)
    assert idle == pytest.approx(schedule.task_idle_days, abs=1e-7)


@pytest.mark.slow
def test_thirty_tasks_are_all_named_and_the_names_do_not_overlap():
    schedule = chain(30, 60)
    labels = {task.label for task in schedule.project.tasks}
    assert labels <= set(texts(plot_gantt(schedule)))
    ax = plot_line_of_balance(schedule)
    assert labels <= set(texts(ax))
    names = ax.child_axes[0].get_xticklabels()
    points = [ax.transData.transform(name.get_position())[0] * 72 / ax.figure.dpi for name in names]
    across = np.sin(np.radians(names[0].get_rotation()))
    assert all((b - a) * across > names[0].get_fontsize() for a, b in pairwise(points))


@pytest.mark.slow
@pytest.mark.parametrize("plot", [plot_line_of_balance, plot_gantt])
def test_thirty_long_names_stay_whole_and_leave_the_legend_on_the_figure(plot):
    name = "Mechanical, electrical and public-health first fix to corridors and risers"
    project = replace(chain(30, 4).project, due=70, calendar=Calendar(date(2027, 3, 1)))
    tasks = (replace(t, name=name, due={2: 30}, transfer=0.5) for t in project.tasks)
    ax = plot(schedule_plan(replace(project, tasks=tuple(tasks))))
    assert " ".join(texts(ax)).count(name) == 30
    corners = ax.get_legend().get_window_extent().corners()
    assert all(ax.figure.bbox.contains(*corner) for corner in corners)


@pytest.mark.parametrize("plot", PLOTS)
def test_a_calendar_puts_dates_on_the_axis(plot):
    calendar = Calendar(date(2027, 3, 1), holidays=(date(2027, 3, 4),))
    shown = texts(plot(drain(calendar=calendar, due=date(2027, 3, 13))))
    assert {"1 Mar 2027", "8 Mar 2027", "Due 13 Mar 2027 (day 9)"} <= set(shown)
    assert "4 Mar 2027" not in shown


@pytest.mark.parametrize("plot", PLOTS)
def test_a_distant_due_date_does_not_squeeze_the_chart(plot):
    ax = plot(drain(due=9_999_999, calendar=Calendar(date(2027, 3, 1))))
    assert ax.get_xlim()[1] < 8
    assert "Due day 9,999,999, off the chart" in texts(ax)


@pytest.mark.parametrize("plot", [plot_line_of_balance, plot_gantt])
def test_names_stay_text_on_the_callers_axes(plot):
    names = ["$a_b$", r"$\bad{$", r"\$1 or $2", "<b>x</b>", "=1+1", "_x", "基礎 🏗", "a\x00b"]
    tasks = tuple(Task(name, (Crew(1, 1),)) for name in names)
    schedule = schedule_plan(Project(tasks, 2, unit_names=("$u_1$", "$")))
    ax = Figure().add_subplot()
    with warnings.catch_warnings(action="error"):
        assert plot(schedule, ax) is ax
        assert {*names[:-1], "a b", "$u_1$", "$"} <= set(texts(ax))
        assert render(ax.figure, "png").startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
@pytest.mark.parametrize("plot", PLOTS)
def test_the_legend_stays_on_the_callers_figure(plot, layout):
    figure = Figure(dpi=150, layout=layout)
    legend = plot(drain(), figure.add_subplot()).get_legend()
    render(figure, "png")
    assert all(figure.bbox.contains(*corner) for corner in legend.get_window_extent().corners())


def test_tradeoff_marks_unproved_points_and_the_due_date():
    project = with_tasks(seven_tasks(), B={"wage": 0})
    early, continuous = (
        schedule_plan(project, Plan((1,) * 7, (delay,) * 7)) for delay in ("none", "full")
    )
    ax = plot_tradeoff([TradeoffPoint(continuous, "optimal"), TradeoffPoint(early, "feasible")])
    drawn = marks(ax)
    assert drawn["Proved cheapest"].get_xydata().tolist() == [[continuous.duration, 0]]
    assert drawn["Not proved"].get_xydata().tolist() == [[71, early.idle_cost]]
    assert drawn["Not proved"].get_markerfacecolor() == "white"
    assert list(drawn["Due day 85"].get_xdata()) == [85, 85]


def test_tradeoff_of_one_point_or_none():
    assert "Proved cheapest" in texts(plot_tradeoff([TradeoffPoint(drain(), "optimal")]))
    with pytest.raises(RpsError, match="at least one point"):
        plot_tradeoff([])


@pytest.mark.slow
@pytest.mark.parametrize("file_format", ["svg", "png"])
def test_rendering_is_reproducible_and_leaves_matplotlib_as_it_was(file_format):
    before = matplotlib.rcParams.copy()
    first, second = (plot_line_of_balance(drain()).figure for _ in range(2))
    assert render(first, file_format) == render(second, file_format) == render(first, file_format)
    assert dict.items(matplotlib.rcParams) == dict.items(before)


@pytest.mark.slow
def test_a_report_never_loads_pyplot():
    code = """
import sys
import rps
from rps.engine.scheduling import schedule_plan
from rps.model.outline import OutlineRow
from rps.model.project import Project
from rps.model.result import Result
from rps.model.task import Crew
from rps.model.task import Task
from rps.report.project.project_report import report_files
report_files(Result(schedule_plan(Project((Task("A", (Crew(1, 1),)),), 2)), "plan"))
print("matplotlib.pyplot" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_every_method_has_a_colour_of_its_own():
    assert len({method_colour(entry.method) for entry in REGISTRY.values()}) == len(REGISTRY)


@pytest.mark.slow
@pytest.mark.parametrize("plot", [plot_line_of_balance, plot_gantt, plot_workers])
def test_a_result_is_drawn_as_its_schedule(plot):
    schedule = schedule_plan(seven_tasks())
    pictures = [render(plot(x).figure, "svg") for x in (schedule, Result(schedule, "plan"))]
    assert pictures[0] == pictures[1]


@pytest.mark.parametrize("name", ["plot_line_of_balance", "plot_gantt", "plot_workers", "export"])
def test_a_project_in_place_of_its_schedule_is_refused(name, tmp_path):
    with pytest.raises(RpsError, match="not a Project"):
        getattr(rps, name)(seven_tasks(), tmp_path if name == "export" else None)


@pytest.mark.slow
def test_a_lane_names_the_unit_of_one_off_work_unless_an_import_chose_it():
    lone = tuple(Task(f"A{i}", (Crew(1, 1),), units=(i + 1,)) for i in range(9))
    project = Project(lone, 9, outline=(OutlineRow(1, "7", "Cellar", "A8", "9"),))
    assert {"A7 (8)", "A8"} <= set(texts(plot_line_of_balance(schedule_plan(project))))
    few = replace(project, tasks=lone[7:])
    assert "One-off" in texts(plot_line_of_balance(schedule_plan(few)))
