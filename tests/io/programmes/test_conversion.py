"""Expected dates come from the plain forward pass that made the invented programmes."""

import re
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np
import pytest

import rps
from experiments.benchmarks.programme_files import WRITERS, Line, Wait, early
from tests.io.programmes.invented import LEVELS, cells_by_id, grid, irregular, times_by_id


def expected_times(lines, prefix=""):
    activities = ((row, line) for row, line in enumerate(lines, 1) if line.days is not None)
    return {f"{prefix}{row}": (line.start, line.start + line.days) for row, line in activities}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_every_activity_keeps_its_dates_in_every_format(seed, imported):
    lines, name = irregular(seed), list(WRITERS)[seed % len(WRITERS)]
    result = imported(lines, name)
    assert times_by_id(result.project) == expected_times(lines, "A" * name.startswith("p6"))
    assert not result.differences
    assert not any(task.not_before for task in result.project.tasks)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_the_links_and_routes_mean_the_same_with_other_durations(seed, imported):
    """No link is lost, and no rule adds one."""
    lines = irregular(seed)
    project = imported(lines).project
    ids = {cell: int(name) for name, cell in cells_by_id(project).items()}
    arcs = [(wait, row) for row, line in enumerate(lines, 1) for wait in line.after]
    for i, routes in enumerate(rps.schedule(project).schedule.routes):
        steps = (step for route in routes for step in pairwise(route.units))
        arcs += [(Wait(ids[i, a - 1]), ids[i, b - 1]) for a, b in steps]
    rng = np.random.default_rng(seed)
    for _ in range(3):
        days = {row: int(lines[row - 1].days and rng.choice([1, 4, 30])) for row in ids.values()}
        # Far from day 0, which a skipped unit cannot go before.
        start = dict.fromkeys(days, 100)
        for _ in days:
            for (before, kind, lag), row in arcs:
                since = start[before] + days[before] * (kind[0] == "F")
                start[row] = max(start[row], since + lag - days[row] * (kind[1] == "F"))
        tasks = [
            replace(
                task,
                crews=[replace(task.crews[0], days=[days.get(ids.get((i, j)), 0) for j in units])],
                not_before={j + 1: 100 for j in units if (i, j) in ids},
            )
            for units in [range(project.units)]
            for i, task in enumerate(project.tasks)
        ]
        times = times_by_id(replace(project, tasks=tasks))
        assert {int(name): begin for name, (begin, _) in times.items()} == start


def test_regular_links_become_one_rule_and_the_rest_single_links(imported):
    lines = grid(["Columns", "Slab", "Walls"])
    for row in range(5, 20, 3):
        lines[row - 1].after.append(Wait(row - 2, "FS", 1))
    lines[15].after.append(Wait(6, "SS", 2))
    columns, slab, walls, set_up, handover = imported(early(lines)).project.tasks
    assert set(columns.after) == {
        rps.Link(slab.id, "FS", 1, -1),
        rps.Link(set_up.id, from_unit=1, to_unit=1),
    }
    assert slab.after == (rps.Link(columns.id),)
    assert walls.after == (rps.Link(slab.id), rps.Link(slab.id, "SS", 2, from_unit=2, to_unit=5))
    assert (handover.units, handover.crews[0].days) == ((6,), 0)


def two_trades(*starts):
    digs = [Line(f"Dig plot {n}", 2, [], 1, 2 * n - 2) for n in range(1, len(starts) + 1)]
    return digs + [Line(f"Build plot {n}", 6, [], 1, at) for n, at in enumerate(starts, 1)]


@pytest.mark.parametrize(
    ("starts", "count", "units"),
    [
        ((2, 8, 14, 20), 1, None),
        ((2, 5, 8, 11), 2, None),
        ((2, 4, 6, 8), 3, None),
        ((2, 8, 10, 30), 1, ((1, 2), (3, 4))),
    ],
)
def test_a_trade_has_as_many_crews_as_it_works_units_at_once(starts, count, units, imported):
    build = imported(two_trades(*starts)).project.tasks[1]
    assert (build.crews[0].count, build.units) == (count, units)


def test_a_lead_against_the_order_of_dates_is_no_cycle(imported):
    lines = two_trades(20, 8, 26)
    lines[4].after = [Wait(4, "SS", -12)]
    assert times_by_id(imported(lines).project) == expected_times(lines)


def test_dates_that_no_logic_explains_are_kept_and_counted(imported):
    lines = grid()
    lines[9].start += 40
    result = imported(early(lines))
    assert times_by_id(result.project) == expected_times(lines)
    assert [dict(task.not_before) for task in result.project.tasks if task.not_before] == [
        {2: result.project.calendar.start_date(lines[9].start)}
    ]
    assert "Dates that no logic explains, kept as not_before: 1." in result.notices


def test_a_date_before_its_links_allow_is_reported(imported):
    result = imported([Line("Dig", 3), Line("Pour", 1, [Wait(1)], start=1)])
    assert result.differences == {"2": 2}
    assert "The dates of 1 differ from the source's, by up to 2 days: 2 Pour (+2)" in result.summary


@pytest.mark.parametrize(
    ("kind", "starts"), [("FS", (8, 8)), ("SS", (3, 3)), ("FF", (0, 4)), ("SF", (0, 0))]
)
def test_a_link_between_summaries_holds_their_activities(kind, starts, imported):
    lines = [Line("Set up", 2), Line("Frame", after=[Wait(1)])]
    lines += [Line("Columns", 2, level=2), Line("Slab", 5, level=2)]
    lines += [Line("Fit-out", after=[Wait(2, kind, 1)])]
    lines += [Line("Walls", 3, level=2), Line("Paint", 4, level=2)]
    times = times_by_id(imported(lines, "export.csv").project)
    assert [times[row][0] for row in "3467"] == [2, 2, *starts]


def test_links_between_large_summaries_pass_through_a_milestone(imported):
    lines = [Line("Early"), *(Line("ab" * n, n, level=2) for n in range(1, 11))]
    lines += [Line("Late", after=[Wait(1, "FS", 2)])]
    lines += [Line("cd" * n, 1, level=2) for n in range(1, 11)]
    project = imported(lines, "export.csv", units_from="none").project
    assert sum(len(task.after) for task in project.tasks) == 20
    assert {times_by_id(project)[str(row)] for row in range(13, 23)} == {(12, 13)}


def test_the_summary_gives_the_idle_days_and_what_holding_back_removes(imported):
    """The walls wait 2 days before each of 5 floors, and nothing follows them."""
    result = imported(grid(["Dig", "Slab", "Walls"], LEVELS))
    assert result.summary.startswith("3 trades over 6 units, and 2 one-off activities.")
    assert "wait 10 days; holding back 1 start removes 10 of them with the same" in result.summary
    assert "No labour is assigned, so idle time is priced in crew-days." in result.notices


def test_the_quick_saving_of_a_large_programme_is_never_beyond_the_optimum(imported, monkeypatch):
    def saved(lines):
        removed = re.search(r"removes ([\d.]+) of", imported(lines).summary)
        return float(removed[1] if removed else 0)

    programmes = [grid(["Dig", "Slab", "Walls"]), *map(irregular, range(10))]
    most = np.array([saved(lines) for lines in programmes])
    monkeypatch.setattr("rps.api.import_summary._MOST_OPTIMISED", 0)
    quick = np.array([saved(lines) for lines in programmes])
    assert (quick <= most).all()
    assert quick[0] == 10


@pytest.mark.parametrize("seed", range(6))
def test_optimising_does_not_move_the_finish(seed, imported):
    lines = irregular(seed)
    result = imported(lines)
    before, best = rps.schedule(result.project).schedule, rps.optimize(result.project).schedule
    finish = max(line.start + line.days for line in lines if line.days is not None)
    assert best.duration == pytest.approx(finish) == result.project.due_day
    removed = re.search(r"removes ([\d.]+) of", result.summary)
    assert float(removed[1] if removed else 0) == pytest.approx(before.idle_days - best.idle_days)


@pytest.mark.parametrize("ending", ["xlsx", "csv", "yaml", "json"])
def test_an_import_is_saved_whole(ending, imported, tmp_path):
    lines = irregular(3)
    lines[0].name, lines[1].name = '="x"; 1,5', "# none"
    project = imported(lines).project
    rps.save(project, tmp_path / f"job.{ending}")
    assert rps.load(tmp_path / f"job.{ending}") == project
    assert project.calendar.start == date(2027, 3, 1)


@pytest.mark.parametrize("seed", range(6))
def test_a_large_import_s_own_times_are_those_of_its_schedule(seed, imported, monkeypatch):
    scheduled = imported(irregular(seed))
    monkeypatch.setattr("rps.io.programmes.imported_times._MOST_SCHEDULED", 0)
    assert imported(irregular(seed)).summary == scheduled.summary
