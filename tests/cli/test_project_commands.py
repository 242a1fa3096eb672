"""The commands on a project file, as a planner types them."""

import json
import os
import signal
import sys
from pathlib import Path

import pandas as pd
import pytest

import rps
from tests.commands import RPS, ended, run, start
from tests.projects import seven_tasks, with_tasks

HEAVY = {"mlflow", "hydra", "numba", "matplotlib", "matplotlib.pyplot", "pandas", "numpy"}


@pytest.fixture
def command(tmp_path):
    rps.save(seven_tasks(), tmp_path / "seven.yaml")
    return lambda line, code=0, **env: run([*RPS, *line.split()], tmp_path, code, **env)


def loaded_by(code, folder):
    watch = f"import atexit, sys\natexit.register(lambda: print(*sys.modules))\n{code}"
    return HEAVY & set(run([sys.executable, "-c", watch], folder)[0].split())


def test_help_loads_nothing_heavy(tmp_path):
    assert loaded_by("from rps.cli import main\nmain(['--help'])", tmp_path) == set()


@pytest.mark.slow
def test_five_lines_of_python_need_no_hydra_mlflow_or_pyplot(command, tmp_path):
    code = "import rps\nresult = rps.optimize(rps.load('seven.yaml'))\n"
    code += "rps.plot_line_of_balance(result).figure.savefig('chart.png')"
    assert loaded_by(code, tmp_path) & {"hydra", "mlflow", "matplotlib.pyplot"} == set()
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_summary_says_what_the_plan_saves(command):
    out, _ = command("optimize seven.yaml")
    assert "Proved optimal" in out
    assert "saves 6,928 against starting every task early (9,016" in out
    assert "saves 7,912 against keeping every crew continuous (10,000" in out


@pytest.mark.slow
def test_json_is_alone_on_standard_output(command):
    out, err = command("optimize seven.yaml --json --units 10 --due 100 --tardiness 1")
    result = json.loads(out)
    assert "shorter than any plan can reach: the project needs at least 121 days" in err
    tasks = result.pop("tasks")
    assert (
        result.items()
        >= {
            "format": 1,
            "method": "exact",
            "status": "optimal",
            "lower_bound": 59,
            "units": 10,
            "due": 100,
            "duration": 159,
            "cost": 59,
            "tardiness_cost": 59,
            "idle_cost": 0,
            "idle_days": 0,
        }.items()
    )
    assert [task["id"] for task in tasks] == list("ABCDEFG")
    assert {len(task[key]) for task in tasks for key in ("start", "finish", "total_float")} == {10}
    assert tasks[0].items() >= {"crew": 1, "delay": 0, "idle_days": 0}.items()


@pytest.mark.slow
def test_a_ga_never_claims_a_proof(command):
    result = json.loads(command("optimize seven.yaml --json --method gara1 --seed 0 --slack 50")[0])
    assert [result[key] for key in ("status", "lower_bound", "due", "cost")] == [
        "feasible",
        None,
        106,
        0,
    ]


@pytest.mark.slow
def test_the_saved_plan_is_reproduced_and_can_be_edited(command, tmp_path):
    best = json.loads(command("optimize seven.yaml --json --out plan")[0])
    names = {path.name for path in (tmp_path / "plan").iterdir()}
    assert names > {"report.html", "gantt.svg", "gantt.png", "schedule.xlsx", "msproject.xml"}
    assert json.loads(command("schedule plan/project.yaml --json")[0])["tasks"] == best["tasks"]

    saved = tmp_path / "plan/project.yaml"
    saved.write_text(edited := "# what if\n" + saved.read_text().replace("due: 85", "due: 84"))
    assert json.loads(command("schedule plan/project.yaml --json --out plan")[0])["cost"] == 4588
    assert "would overwrite it" in command("optimize plan/project.yaml --out plan", 1)[1]
    assert saved.read_text() == edited


@pytest.mark.slow
def test_tradeoff_removes_an_earlier_ones_plans_and_nothing_else(command, tmp_path):
    folder = tmp_path / "t"
    folder.mkdir()
    mine = ["plan-00.yaml", "plan-7.yaml", "plan-07-mine.yaml", "plan-b.yaml"]
    for name in ["plan-02.yaml", "plan-09.yaml", "plan-100.yaml", *mine]:
        (folder / name).write_text((tmp_path / "seven.yaml").read_text())
    assert "would overwrite it" in command("tradeoff t/plan-09.yaml --points 2 --out t", 1)[1]
    command("tradeoff seven.yaml --points 2 --out t")
    listed = pd.read_csv(folder / "tradeoff.csv").plan
    assert {path.name for path in folder.glob("*.yaml")} == {*listed, *mine}


@pytest.mark.slow
def test_tradeoff_saves_each_plan(command, tmp_path):
    assert "plan-05.yaml" in command("tradeoff seven.yaml --points 5 --out t")[0]
    table = pd.read_csv(tmp_path / "t/tradeoff.csv")
    assert (table.duration.iloc[0], table.duration.iloc[-1], table.crew_cost.min()) == (71, 89, 0)
    assert table.set_index("duration").crew_cost[85] == 2088
    for row in table.itertuples():
        schedule = rps.schedule(rps.load(tmp_path / "t" / row.plan)).schedule
        assert (schedule.duration, schedule.idle_cost) == (row.duration, row.crew_cost)


@pytest.mark.slow
def test_from_template_to_schedule(command):
    command("template start.csv")
    assert "Total cost" in command("optimize start.csv")[0]
    assert "already exists" in command("template start.csv", 1)[1]


@pytest.mark.slow
def test_names_survive_a_plain_terminal(command, tmp_path):
    rps.save(with_tasks(seven_tasks(), A={"name": "柱 [red]\x1b[2J"}), tmp_path / "odd.json")
    assert r"A \u67f1 [red] [2J" in command("schedule odd.json", PYTHONIOENCODING="ascii")[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("optimize absent.yaml", "absent.yaml"),
        ("optimize seven.yaml --units 0", "units"),
        ("optimize seven.yaml --due 5 --slack 5", "not both"),
        ("optimize seven.yaml --slack nan", "slack: must be"),
        ("optimize seven.yaml --time-limit 0", "must be a number of seconds above 0"),
        ("optimize seven.yaml --seed -1", "seed: must be"),
        ("optimize seven.yaml --out seven.yaml", "is not a folder"),
        ("tradeoff seven.yaml --points 1", "points: must be"),
    ],
)
def test_bad_input_gets_one_line(command, line, message):
    out, err = command(line, 1)
    (error,) = (text for text in err.splitlines() if not text.startswith("Compiling"))
    assert not out and message in error


@pytest.mark.slow
def test_a_first_run_says_that_it_compiles(command, tmp_path):
    first, second = (
        command("schedule seven.yaml", NUMBA_CACHE_DIR=str(tmp_path / "cache"))[1] for _ in "12"
    )
    assert (first.count("Compiling"), second) == (1, "")


@pytest.mark.slow
def test_ctrl_c_prints_the_best_plan_so_far(tmp_path):
    hard = rps.generate(1000, 40, restrictiveness=0.99)
    rps.save(rps.with_slack(hard, 10), tmp_path / "hard.json")
    search = start([*RPS, "optimize", "hard.json", "--json", "--time-limit", "500"], tmp_path)
    assert any("best cost" in line for line in search.stderr)
    os.killpg(search.pid, signal.SIGINT)
    result = json.loads(ended(search)[0])
    assert result["status"] == "feasible"
    assert result["lower_bound"] < result["cost"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "example", sorted((Path(__file__).parents[2] / "examples").glob("*.[cxy]*"))
)
def test_each_example_gets_a_proved_plan_and_a_report(example, tmp_path):
    out, _ = run([*RPS, "optimize", example, "--out", "plan"], tmp_path)
    assert "Proved optimal" in out
    assert "<svg" in (tmp_path / "plan/report.html").read_text()


@pytest.mark.slow
def test_a_code_page_is_named_on_the_command_line(command, tmp_path):
    (tmp_path / "p.csv").write_bytes("task,days\n基础,2".encode("gbk"))
    out, _ = command("schedule p.csv --units 2 --encoding gbk --json")
    assert json.loads(out)["tasks"][0]["id"] == "基础"
