"""`rps risk` and `rps optimize --risk`, as a planner types them."""

import json
from dataclasses import replace

import pytest

import rps
from rps.cli import main
from tests.projects import seven_tasks

pytestmark = pytest.mark.slow


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    rps.save(seven_tasks(), "seven.yaml")

    def run(line, code=0):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        out, err = capsys.readouterr()
        assert stop.value.code == code, err
        return out, err

    return run


def test_the_thesis_s_project_with_twenty_units(command, tmp_path):
    # The figures are those of an independent simulation and search.
    line = "optimize seven.yaml --units 20 --due 298 --risk --uncertainty 0.85,1.4 --time-limit 900"
    found = json.loads(command(f"{line} --json --out safer")[0])
    risk, paper = found["risk"], found["deterministic"]
    assert (found["status"], paper["status"], paper["cost"]) == ("feasible", "optimal", 696)
    assert risk["cost"]["mean"] < 26_100 + 3 * risk["cost"]["mean_error"]
    assert risk["on_time"] == pytest.approx(0.82, abs=0.03)
    assert json.loads(command("risk safer/project.yaml --json")[0]) == risk
    page = (tmp_path / "safer/report.html").read_text(encoding="utf-8")
    assert "Optimum on paper" in page and "Proved" not in page
    assert page.count("<svg") == 6


def test_the_figures_have_dates_and_errors(command):
    command("template job.xlsx")
    risk = json.loads(command("risk job.xlsx --json --samples 500")[0])
    project = rps.load("job.xlsx")
    assert risk["finish"]["p80"] == str(project.calendar.finish_date(risk["duration"]["p80"]))
    assert risk["duration"]["p50"] < risk["duration"]["p80"] < risk["duration"]["p95"]
    assert risk["on_time"] == rps.risk(project, samples=500).on_time
    assert [(m["task"], m["on_time_error"] > 0) for m in risk["milestones"]] == [("ROOF", True)]
    text = command("risk job.xlsx --samples 500")[0]
    assert f"{100 * risk['on_time']:.1f}% ± " in text and "ROOF Roofing" in text


def test_the_option_leaves_a_task_s_own_range_with_a_notice(command):
    project = seven_tasks()
    tasks = [replace(project.tasks[0], uncertainty=(1, 3)), *project.tasks[1:]]
    rps.save(replace(project, tasks=tasks), "own.csv")
    out, err = command("risk own.csv --uncertainty 1,1 --samples 100")
    assert "own range of 1 task" in err
    assert "+200%" in out and "file's own plan" in out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("risk seven.yaml", "seven.yaml: has no uncertainty"),
        ("optimize seven.yaml --risk", "--uncertainty 0.85,1.4"),
        ("optimize seven.yaml --samples 9", "only with --risk"),
        ("risk seven.yaml --uncertainty 20%", "--uncertainty: must be a range"),
        ("risk seven.yaml --uncertainty 1.4,0.85", "--uncertainty, low: must be from 0 to 1"),
        ("risk seven.yaml --uncertainty 0.9,1.2 --samples 0", "samples: must be"),
    ],
)
def test_bad_input(command, line, cause):
    assert cause in command(line, 1)[1]
