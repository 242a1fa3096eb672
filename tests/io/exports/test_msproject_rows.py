"""An imported programme goes home with its own rows."""

from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rps
from experiments.benchmarks.programme_files import p6_xer
from rps.io.exports.msproject import write_msproject
from tests.io.programmes.invented import dates_by_id, grid, irregular

FLATS = Path(__file__).parents[3] / "examples/programmes/flats.xml"


def rows(path, *tags):
    tasks = ElementTree.parse(path).iterfind("{*}Tasks/{*}Task")
    return [tuple(task.findtext(f".//{{*}}{tag}") for tag in tags) for task in tasks]


def test_the_optimised_plan_has_the_source_s_ids_names_and_outline(tmp_path):
    """Unique ids differ from the row numbers, and a blank row leaves a gap in those."""
    text = FLATS.read_text(encoding="utf-8").replace("<ID>91<", "<ID>93<")
    for tag in ("UID", "PredecessorUID", "TaskUID"):
        text = text.replace(f"<{tag}>17<", f"<{tag}>500<")
    (source := tmp_path / "source.xml").write_text(
        text.replace("Piling</Name>", "Piling</Name><WBS>G.3</WBS>")
    )
    rps.save(rps.import_programme(source).project, tmp_path / "job.xlsx")
    result = rps.optimize(rps.load(tmp_path / "job.xlsx"))
    write_msproject(result.schedule, home := tmp_path / "home.xml")
    tags = ("UID", "ID", "Name", "OutlineLevel", "WBS", "Summary")
    assert rows(home, *tags) == rows(source, *tags)
    assert rows(home, "Start") != rows(source, "Start")
    again = rps.import_programme(home)
    assert not again.differences
    assert rps.schedule(again.project).cost == pytest.approx(result.cost)


@pytest.mark.parametrize("seed", range(5))
def test_p6_s_ids_go_in_a_text_field_and_the_dates_come_back(seed, tmp_path):
    lines = irregular(seed)
    (tmp_path / "a.xer").write_text(p6_xer(lines))
    project = rps.import_programme(tmp_path / "a.xer").project
    write_msproject(rps.schedule(project).schedule, home := tmp_path / "home.xml")
    assert rows(home, "Value", "Name", "OutlineLevel") == [
        (None if line.days is None else f"A{row}", line.name, str(line.level))
        for row, line in enumerate(lines, 1)
    ]
    again = dates_by_id(rps.import_programme(home).project)
    assert {f"A{row}": dates for row, dates in again.items()} == dates_by_id(project)


def test_added_work_follows_and_removed_work_is_noted(tmp_path):
    (tmp_path / "a.xer").write_text(p6_xer(grid(["Dig", "Slab"], ["L1", "L2"])))
    project = rps.import_programme(tmp_path / "a.xer").project
    tasks = [*project.tasks[:-1], rps.Task("NEW", [rps.Crew(1, 2)], units=[2])]
    with pytest.warns(rps.RpsWarning, match=r"left out .*: 1 \(id A6\)"):
        write_msproject(rps.schedule(replace(project, tasks=tasks)).schedule, tmp_path / "a.xml")
    assert rows(tmp_path / "a.xml", "ID", "Name", "OutlineNumber")[-3:] == [
        ("5", "L2 Slab", "5"),
        ("6", "NEW", "6"),
        ("7", "NEW - L2", "6.1"),
    ]
