"""What a command line means, and what it refuses."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rps
from tests.commands import RPS, SWEEP, run
from tests.projects import seven_tasks
from tests.sweep.helpers import IN_PROCESS, timeless


def sweep(*arguments):
    return rps.run_sweep(*IN_PROCESS, "seeds=1", *arguments)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("deadline=100", "must be one of auto, medium, project, relaxed, tight; for another"),
        ("-m deadline=tight,100", "deadline=100: must be one of"),
        ("deadline=tihgt", "did you mean 'tight'"),
        ("method=gara3", "must be one of all, cpma, exact, gara1, gara2, gsa"),
        ("method=[cpma,gsa]", "must be one of all"),
        ("method.names=[best]", "method.names: must be one of cpma"),
        ("units=0", "units: must be a whole number from 1 to 100,000, not 0"),
        ("-m units=5,10,0", "units: must be a whole number"),
        ("units=many", "units: Value 'many' of type 'str' could not be converted to Integer"),
        ("units=5,10", "add -m"),
        ("-m units=5,5", "each only once"),
        ("unit=5", "unit: unknown key; accepted are network,"),
        ("+unit=5", "did you mean 'units'"),
        ("ga.mutation=5", "ga.mutation: must be from 0 to 1, not 5"),
        ("ga.mutation=nan", "ga.mutation: must be from 0 to 1"),
        ("ga.mutaton=0.1", "did you mean 'mutation'"),
        ("hydra.job.chdr=true", "did you mean 'chdir'"),
        ("hydra/sweeper=optuna hydra.sweeper.direction=minimize", "unknown key; accepted are"),
        ("+ga.size=3", "ga.size: unknown key"),
        ("ga.elites=50", "ga.elites: must be a whole number from 0 to 49"),
        ("ga.selection=best", "must be one of roulette, rank, tournament"),
        ("seeds=0", "seeds: must be a whole number from 1"),
        ("seeds=[1,1]", "each only once"),
        ("seeds=[4294967296]", "from 0 to 4,294,967,295"),
        ("deadline.days=-1", "deadline.days: must be from 0"),
        ("deadline.days=90 deadline.percent=5", "not both"),
        ("deadline=project", "has no due date"),
        ("exact.time_limit=0", "exact.time_limit: must be a number of seconds above 0"),
        ("network.file=absent.yaml", "absent.yaml"),
        ("network=generated network.generate.tasks=2", "network.generate.tasks: must be"),
        ("-m report=true,false", "cannot be swept"),
        ("+note={1:2,b:3}", "note: cannot store"),
        ("~ga.size", "'ga.size' does not exist"),
        ("-m ga.mutation=interval(0,1)", "an interval is for tuning"),
        ("+hydra.callbacks.mine._target_=absent.Callback", "hydra.callbacks.mine: "),
        ("hydra.launcher._target_=absent.Launcher", "hydra.launcher: "),
        ("--experimental-rerun config.pickle", "not supported"),
        ("units", "write key=value"),
        ("units=${nothing}", "nothing"),
        ("--config-dir absent", "absent: no such config folder"),
        ("--config-name absent", "absent"),
        ("-m units=range(1,1000000000)", "limit of 5,000 configurations"),
        ("seeds=100000", "400,001 runs, and the limit is 200,000"),
    ],
)
def test_a_wrong_key_or_value_is_refused_before_any_work(arguments, message):
    with pytest.raises(rps.RpsError, match=re.escape(message)) as error:
        sweep(*arguments.split())
    assert len(str(error.value)) < 300
    assert not Path("outputs").exists()


@pytest.mark.slow
def test_the_command_refuses_in_one_line(tmp_path):
    out, err = run([*SWEEP, "deadline=100"], tmp_path, code=1)
    assert (out, err.count("\n")) == ("", 1)


@pytest.mark.slow
def test_help_lists_groups_and_values(tmp_path):
    out, _ = run([*SWEEP, "--help"], tmp_path)
    assert "relaxed" in out
    assert "population: 50" in out


@pytest.mark.slow
def test_the_default_is_the_thesis_s_first_cell():
    rows = rps.run_sweep(*IN_PROCESS[:-1], "seeds=3", "hydra.run.dir=here")
    best = rows.groupby("method").cost.min().to_dict()
    assert best == {"cpma": 9016, "gsa": 10000, "gara1": 2784, "gara2": 2088, "exact": 2088}
    assert set(zip(rows.units, rows.deadline, rows.due, rows.optimum, strict=True)) == {
        (5, "tight", 85, 2088)
    }
    assert rows.gap.tolist() == pytest.approx(((rows.cost - 2088) / rows.cost).tolist())
    assert rows.groupby("method").own_optimum.first().to_dict() == best
    assert timeless(rps.read_sweep("here")) == timeless(rows)


def test_a_sweep_s_run_is_the_api_s_run():
    row = sweep("method=gara2", "units=20", "seeds=[7]", "ga.population=20").iloc[0]
    settings = rps.GASettings(population=20, generations=30)
    result = rps.optimize(seven_tasks(20, 265), "gara2", seed=7, ga=settings)
    assert (row.seed, row.cost, row.duration) == (7, result.cost, result.duration)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "label", "due"),
    [
        ("deadline=relaxed", "relaxed", 106),
        ("deadline.days=90", "90 days", 90),
        ("deadline=medium deadline.days=90", "90 days", 90),
        ("deadline=tight deadline.percent=0", "slack 0%", 71),
        ("network.file=own.yaml", "project", 99),
        ("network.file=own.yaml units=10", "tight", 145),
        ("network.file=own.yaml units=10 deadline=project", "project", 99),
    ],
)
def test_deadlines(arguments, label, due):
    rps.save(seven_tasks(due=99), "own.yaml")
    row = sweep("method=cpma", "prove=false", *arguments.split()).iloc[0]
    assert (row.deadline, row.due, row.optimum) == (label, due, None)


@pytest.mark.slow
def test_whatever_is_swept_gets_rows_of_its_own():
    swept = "method=cpma,gsa", "ga.population=20,50", "tardiness=100,2500", "seeds=1,2"
    rows = sweep("-m", *swept, "hydra.sweep.dir=s")
    table = pd.read_csv("s/table.csv")
    assert len(rows) == 24
    assert len(table.groupby(["method", "ga.population", "tardiness", "seeds"])) == len(table) == 16
    assert table.runs.tolist() == table.seeds.tolist()
    assert Path("s/table.md").read_text().count("## ") == 8


@pytest.mark.slow
def test_file_names_as_people_give_them():
    names = ["Tour (é) [2].xlsx", "a=b, c.csv", "it's.json"]
    for wage, name in enumerate(names, 1):
        project = seven_tasks()
        rps.save(replace(project, tasks=tuple(replace(t, wage=wage) for t in project.tasks)), name)
    assert sweep("method=exact", f"network.file={names[1]}").cost.item() > 0
    rows = sweep("-m", "method=exact", f"network.file={names[0]},{names[2]}")
    assert rows["network.file"].tolist() == [names[0], names[2]]
    assert rows.cost[1] == 3 * rows.cost[0]


@pytest.mark.slow
def test_generated_networks_are_swept_like_any_other():
    rows = sweep("-m", "network=generated", "network.generate.seed=0,1", "method=exact", "units=6")
    projects = [rps.with_slack(rps.generate(8, 6, seed=seed), 20) for seed in (0, 1)]
    assert rows.cost.tolist() == [rps.optimize(project).cost for project in projects]


@pytest.mark.slow
def test_the_user_s_own_configs_come_first():
    files = {
        "deadline/tight.yaml": "percent: 10",
        "deadline/handover.yaml": "days: 77",
        "ga/typo.yaml": "populaton: 3",
        "ga/broken.yaml": "population: [",
        "network/shed.yaml": "project: {units: 2, tardiness_per_day: 1, tasks: "
        "[{id: A, wage: 1, crews: [{size: 1, days: 50}]}]}",
    }
    for name, text in files.items():
        Path("mine", name).parent.mkdir(parents=True, exist_ok=True)
        Path("mine", name).write_text(text)
    own = "--config-dir", "mine", "method=exact"
    rows = sweep("-m", *own, "network=shed", "deadline=tight,handover")
    assert rows[["deadline", "due", "cost"]].to_numpy().tolist() == [
        ["tight", 110, 0],
        ["handover", 77, 23],
    ]
    with pytest.raises(rps.RpsError, match=r"ga/typo: ga\.populaton: unknown key"):
        rps.run_sweep(*own, "ga=typo")
    with pytest.raises(rps.RpsError, match=r"broken\.yaml.*line 1"):
        rps.run_sweep(*own, "ga=broken")
    with pytest.raises(rps.RpsError, match="hidden by the shipped one"):
        sweep("deadline=tight", "hydra.searchpath=[file://mine]")


@pytest.mark.slow
def test_rps_table_joins_folders_and_counts_a_seed_once(tmp_path):
    sweep("method=gsa", "seeds=[0,1]", "hydra.sweep.dir=a")
    sweep("-m", "method=gsa", "seeds=[1,2]", "units=5,10", "hydra.sweep.dir=b")
    shutil.copytree("a", "copy")
    Path("a/table.md").unlink()
    run([*RPS, "table", "a"], tmp_path)
    assert Path("a/table.md").read_text() == Path("copy/table.md").read_text()
    run([*RPS, "table", "a", "b", "copy", "--out", "all"], tmp_path)
    assert pd.read_csv("all/table.csv").runs.tolist() == [3, 2]
    assert "not a sweep folder" in run([*RPS, "table", "all"], tmp_path, code=1)[1]


@pytest.mark.slow
def test_projects_of_one_name_are_not_pooled():
    for folder, tasks in ("a", 4), ("b", 5):
        project = seven_tasks()
        rps.save(replace(project, tasks=project.tasks[:tasks]), "p.yaml")
        sweep("method=exact", "network.file=p.yaml", f"hydra.sweep.dir={folder}")
    assert rps.read_sweep("a", "b").content.nunique() == 2


@pytest.mark.slow
def test_a_file_s_code_page_is_a_key():
    text = "name,Башня\nunits,2\npenalty,9\ntask,wage,size,days\nA,1,1,2"
    Path("p.csv").write_bytes(text.encode("cp1251"))
    with pytest.raises(rps.RpsError, match=r"network\.encoding"):
        sweep("method=gsa", "network.file=p.csv")
    rows = sweep("method=gsa", "network.file=p.csv", "network.encoding=cp1251")
    assert rows.network.item() == "Башня"
