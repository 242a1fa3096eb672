"""`rps import`, and the guide that starts from it."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import pytest

import rps
from rps.cli.import_commands import import_

ROOT = Path(__file__).parents[2]
FLATS = ROOT / "examples/programmes/flats.xml"


@pytest.mark.slow
def test_the_guide_quotes_the_costs_of_the_flats():
    guide = (ROOT / "docs/guide.md").read_text(encoding="utf-8")
    project = rps.import_programme(FLATS).project
    before, after = rps.schedule(project), rps.optimize(project)
    assert after.duration == before.duration
    assert f"from {before.cost:,.0f} to {after.cost:,.0f}" in guide
    tasks = list(project.tasks)
    for i, crew in ((1, rps.Crew(12, 5)), (6, rps.Crew(2, 4.5))):
        tasks[i] = replace(tasks[i], crews=(*tasks[i].crews, crew))
    assert f"falls to {rps.optimize(replace(project, tasks=tasks)).cost:,.0f}" in guide


@pytest.mark.parametrize("name", ["a b.xml", "a.XER", "a.mpp", "a.pp"])
def test_a_programme_given_as_a_project_points_to_import(name):
    with pytest.raises(rps.RpsError, match=f"rps import '?{name}'? --out job.xlsx"):
        rps.load(name)


def test_the_programme_is_never_overwritten(tmp_path):
    (path := tmp_path / "plan.csv").write_text("ID,Duration\n1,2")
    with pytest.raises(rps.RpsError, match="would overwrite it"):
        import_(Namespace(file=path, out=path, units_from=None, encoding=None))


def test_without_out_only_the_summary_is_printed(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert import_(Namespace(file=FLATS, out=None, units_from="none", encoding=None)) == 0
    assert capsys.readouterr().out.startswith("No repetition: 81 one-off activities.")
    assert not list(tmp_path.iterdir())
