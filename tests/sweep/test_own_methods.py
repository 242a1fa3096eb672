"""A researcher's own methods and operators, in sweeps."""

import json
import re
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rps
from rps.sweep.store.folder import Folder
from tests.commands import SWEEP, run
from tests.projects import seven_tasks
from tests.sweep.helpers import IN_PROCESS, OFF, client_of, logged, stamps, timeless

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples" / "methods"
STORED = ROOT / "tests" / "data" / "format_2" / "sweep"
MODULE = """\
import sys
import rps

def same_crew(problem, seed, delay="none"):
    from lab.choices import CREW
    return rps.Plan((CREW,) * 7, (delay,) * 7)

def needy(problem, seed, tries):
    pass

def moody(problem, seed):
    if seed == 0:
        raise ValueError("no luck")
    if seed == 1:
        sys.exit()
    return [None, rps.Plan((0,) * 7, (0,) * 7), same_crew(problem, seed)][seed - 2]

def all_first(offspring, ga):
    return 0 * offspring
"""
pytestmark = pytest.mark.slow


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")


def configure(**keys):
    keys = {"names": ["mine"], "_target_": "own.same_crew"} | keys
    write("mine/method/mine.yaml", json.dumps(keys, ensure_ascii=False))


def sweep(*arguments, folder="s"):
    own = "-m", "--config-dir", "mine", f"hydra.sweep.dir={folder}"
    method = [] if any(word.startswith("method=") for word in arguments) else ["method=mine"]
    return rps.run_sweep(*own, *IN_PROCESS, "seeds=1", "prove=false", *method, *arguments)


def same_crew_cost(crew, delay="none"):
    return rps.schedule(seven_tasks(), rps.Plan((crew,) * 7, (delay,) * 7)).cost


@pytest.fixture(autouse=True)
def own_files(in_scratch_folder):
    """The module is in the launch folder, and its helper in the config folder."""
    write("own.py", MODULE)
    write("mine/lab/choices.py", "CREW = 1\n")
    configure()
    yield
    for name in "own", "lab", "lab.choices", "my_methods":
        sys.modules.pop(name, None)


def test_the_examples_stand_beside_a_built_in_method_everywhere(tmp_path):
    rows = sweep(
        *("--config-dir", str(EXAMPLES), "method=random_search,evolution,gara2", "seeds=2"),
        *("method.tries=20,40", "method.generations=5", "prove=true"),
        *("report=true", "tracking.enabled=true"),
    )
    assert rows.method.tolist() == ["random_search"] * 4 + ["evolution"] * 2 + ["gara2"] * 2
    assert rows.evaluations.tolist()[:6] == [20, 20, 40, 40, 300, 300]
    assert rows["method.tries"].fillna(0).tolist() == [20, 20, 40, 40, 0, 0, 0, 0]
    assert rows.gap.tolist() == pytest.approx((1 - 2088 / rows.cost).tolist())

    labels = ["GARA-II", "random_search (tries=20)", "random_search (tries=40)"]
    labels += ["Differential evolution"]
    (curves,) = Path("s/sweep_charts").glob("convergence*")
    assert all(label in curves.read_text() for label in labels)
    assert Path("s/table.md").read_text().count("## ") == 1
    page = Path("s/report.html").read_text()
    assert len(re.findall("no difference shown|all runs tie", page)) == 6

    client = client_of(tmp_path)
    seeds = {run.info.run_name: run for run in logged(client, "tags.level = 'seed'")}
    assert set(seeds) == {f"5 units, tight, {name}, seed {n}" for name in labels for n in (0, 1)}
    one = seeds["5 units, tight, random_search (tries=40), seed 1"]
    assert (one.data.params["method.tries"], one.data.metrics["cost"]) == ("40", rows.cost[3])
    curve = client.get_metric_history(one.info.run_id, "convergence")
    assert max((point.step, point.value) for point in curve) == (39, rows.cost[3])


@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_workers_in_other_processes_find_the_modules(launcher, tmp_path):
    given = ["method=mine", "seeds=2", "prove=false", "method.delay=full", "split=1"]
    command = [*SWEEP, "-m", "--config-dir", "mine", *given, *OFF, f"hydra/launcher={launcher}"]
    run([*command, "hydra.sweep.dir=s"], tmp_path)
    assert pd.read_csv("s/results.csv").cost.tolist() == [same_crew_cost(1, "full")] * 2


def test_only_the_method_whose_settings_or_source_changed_is_run_again():
    def rerun(*arguments):
        before = stamps(Path("s"))
        costs = sweep(*arguments).set_index("method").cost
        return costs["mine"], len(stamps(Path("s")).items() - before.items())

    configure(names=["mine", "gara2"])
    assert rerun() == (same_crew_cost(1), 2)
    configure(names=["mine", "gara2"], _label_="Mine")
    assert rerun() == (same_crew_cost(1), 0)
    assert rerun("method.delay=full") == (same_crew_cost(1, "full"), 1)
    shutil.copytree("s", "earlier")
    write("mine/lab/choices.py", "CREW = 2\n")
    assert rerun("method.delay=full") == (same_crew_cost(2, "full"), 1)
    joined = rps.read_sweep("earlier", "s")
    assert joined.method.tolist() == ["mine", "gara2", "mine"]
    write("own.py", MODULE.replace('delay="none"', 'delay="full"'))
    assert rerun() == (same_crew_cost(2, "full"), 1)


def test_operators_are_swept_and_a_changed_one_is_run_again():
    given = "method=gara2", "ga.generations=2", "ga.mutation_type=per_gene,swap,own.all_first"
    rows = sweep(*given)
    assert rows["ga.mutation_type"].tolist() == ["per_gene", "swap", "own.all_first"]
    assert "GARA-II (" not in Path("s/table.md").read_text()
    write("own.py", MODULE.replace("0 * offspring", "offspring[:1]"))
    with pytest.raises(rps.RpsError, match="must return 49 rows") as error:
        sweep(*given)
    assert len(str(error.value).splitlines()) == 1
    assert timeless(rps.read_sweep("s").iloc[:, :25]) == timeless(rows.iloc[:2, :25])


def test_an_edit_during_a_sweep_is_not_stored_under_the_old_source():
    edits = "    open('mine/lab/choices.py', 'a').write('#')\n    return rps.Plan((CREW"
    write("own.py", MODULE.replace("    return rps.Plan((CREW", edits))
    with pytest.raises(rps.RpsError, match=r"seed 1\): the source of own.same_crew has changed"):
        sweep("seeds=2")


def test_failed_runs_are_told_and_the_others_go_on():
    configure(names=["mine", "gara2"], _target_="own.moody")
    with pytest.raises(rps.RpsError) as error:
        sweep("seeds=5")
    causes = [line.partition("(mine, ")[2] for line in str(error.value).splitlines()]
    assert causes[:2] == [
        "seed 0): mine raised ValueError: no luck (own.py, line 13)",
        "seed 1): mine called sys.exit() (own.py, line 15)",
    ]
    assert causes[2].startswith("seed 2): mine returned None")
    assert causes[3].startswith("seed 3): mine returned a bad plan: crews 1")
    assert rps.read_sweep("s").method.value_counts().to_dict() == {"gara2": 5, "mine": 1}


@pytest.mark.parametrize(
    ("keys", "arguments", "message"),
    [
        ({"dealy": 1}, "", "method.dealy: mine has no setting dealy; it takes delay, time_limit"),
        ({}, "method=gara2,mine method.dealy=1", "did you mean 'delay'"),
        ({}, "method=gara2 method.delay=1", "method.delay: gara2 has no setting delay"),
        ({"_target_": "own.needy"}, "", "mine needs the setting tries"),
        ({"_target_": "own.same_crow"}, "", "no function same_crow; did you mean 'same_crew'"),
        ({"_target_": "absent.search"}, "", "there is no module absent in the launch folder"),
        ({"_target_": "broken.search"}, "", "No module named 'absent' (broken.py, line 1)"),
        ({"_target_": "same_crew"}, "", "must be like my_methods.search"),
        ({"_target_": None}, "", "a method of your own needs method._target_"),
        ({"names": ["gara2"]}, "", "rps itself uses gara2; give own.same_crew a name of its own"),
        ({"names": ["a", "b"]}, "", "_target_ is for one method"),
        ({"time_limit": 0}, "", "mine: time_limit: must be a number of seconds above 0"),
        ({}, "method.delay=nan", "method.delay: cannot store nan"),
        ({"_supports_": []}, "network.file=back.yaml", "mine does not support a task with its"),
        ({}, "method=gara2 ga.selection=own.all_first", "must take (fitness, num_parents, ga)"),
    ],
)
def test_a_mistake_is_told_before_any_work(keys, arguments, message):
    write("broken.py", "import absent\n")
    project = seven_tasks()
    tasks = (replace(project.tasks[0], units="reverse"), *project.tasks[1:])
    rps.save(replace(project, tasks=tasks), "back.yaml")
    configure(**keys)
    with pytest.raises(rps.RpsError, match=re.escape(message)):
        sweep(*arguments.split())
    assert not Path("s").exists()


def test_a_delay_for_each_crew_is_read_back_as_it_was():
    sweep()
    folder = Folder(Path("s"))
    (order,) = folder.read_manifest().jobs[0].orders()
    stored = replace(folder.read_run(order), plan=rps.Plan((1, 2), ((0.0, 2.5), 1.0)))
    folder.write_run(order, stored)
    assert folder.read_run(order) == stored


def test_a_stored_sweep_opens_whole_without_its_code(monkeypatch):
    write("my_methods.py", "open('imported', 'w')")
    monkeypatch.syspath_prepend(".")
    rows, then = rps.read_sweep(STORED), pd.read_csv(STORED / "results.csv")
    # It is worked out on reading, and cannot be proved for a method of one's own.
    then["own_optimum"] = then.own_optimum.where(then.method == "gara2")
    filled = then.dropna(axis=1, how="all")
    pd.testing.assert_frame_equal(rows[filled.columns], filled, check_dtype=False)
    assert set(rows.method) == {"random_search", "gara2"}
    assert not Path("imported").exists()
