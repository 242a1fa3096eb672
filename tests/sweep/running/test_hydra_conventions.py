"""What a user of Hydra expects of any Hydra application."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import OmegaConf

import rps
from rps.sweep.command import carry_out
from rps.sweep.configuration.command_line import CommandLine
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.hydra_setup import config_loader
from rps.sweep.store.folder import Folder
from rps.sweep.store.job_numbers import JobNumbers
from tests.commands import SWEEP, run
from tests.projects import seven_tasks
from tests.sweep.helpers import IN_PROCESS, OFF

TINY = ["method=gara1", "prove=false", "ga.generations=2", "hydra.sweep.dir=s"]
LISTENER = """\
import json
from pathlib import Path
from hydra.experimental.callback import Callback

class Listener(Callback):
    def __init__(self, log):
        self.log, self.heard = log, 0

    def note(self, event, config, **details):
        self.heard += 1
        status = details["job_return"].status.name if "job_return" in details else None
        job = config.units if "job" in event else None
        tables = Path(config.hydra.sweep.dir, "results.csv").exists()
        with open(self.log, "a") as log:
            print(json.dumps([event, job, status, tables, self.heard]), file=log)

for kind in "run", "multirun", "job":
    for event in f"on_{kind}_start", f"on_{kind}_end":
        setattr(Listener, event, lambda self, event=event, **given: self.note(event, **given))

def fails(problem):
    raise ValueError("no luck")
"""
LISTEN = [
    *("--config-dir", "mine", "+hydra.callbacks.mine._target_=listener.Listener"),
    "+hydra.callbacks.mine.log=${hydra:runtime.cwd}/events",
]
pytestmark = pytest.mark.slow


def sweep(*arguments):
    return rps.run_sweep(*IN_PROCESS, *TINY, "seeds=1", *arguments)


def read(path):
    return yaml.safe_load(Path(path).read_bytes())


def hydra_files():
    return {path: path.stat().st_mtime_ns for path in Path("s").glob("jobs/*/.hydra/*")}


@pytest.fixture
def events():
    Path("mine").mkdir()
    Path("mine/listener.py").write_text(LISTENER)
    yield lambda: [tuple(json.loads(line)) for line in Path("events").read_text().splitlines()]
    sys.modules.pop("listener", None)


def test_a_job_s_values_can_read_hydra_s(tmp_path):
    rps.save(seven_tasks(), "p.yaml")
    rows = sweep(
        *("-m", "units=5,6", "network.file=${hydra:runtime.cwd}/p.yaml"),
        *("seeds=[${hydra:job.num}]", "network.name=${hydra:runtime.choices.ga}"),
        "+out=${hydra:runtime.output_dir}",
    )
    assert rows[["seed", "network"]].to_numpy().tolist() == [[0, "quick"], [1, "quick"]]
    stored = [job.config["out"] for job in Folder(Path("s")).read_manifest().jobs]
    assert stored == [str(tmp_path / "s" / "jobs" / number) for number in "01"]
    assert not GlobalHydra.instance().is_initialized() and not HydraConfig.initialized()


@pytest.mark.parametrize(
    "overrides",
    [
        "units=7 deadline=tight ga.mutation=0.2 ++method.tries=3",
        "exact.threads=1 exact={threads:2} ~seeds +note=x units=${ga.population}",
    ],
)
def test_a_job_s_config_is_the_one_that_hydra_composes(overrides):
    lines, command = overrides.split(), CommandLine.parse(["-m"])
    with config_loader(command) as loader:
        composer = Composer(command, loader)
        swept = [line.partition("=")[0].lstrip("+~") for line in lines]
        recipe = composer.job(lines, swept).recipe
        expected = loader.load_sweep_config(composer.master, lines)
    expected.hydra.job.id = expected.hydra.job.num = 0
    assert recipe.changes
    assert OmegaConf.to_container(recipe.config()) == OmegaConf.to_container(expected)


def test_a_job_keeps_its_number_and_its_files():
    sweep("-m", "units=5,6", "seeds=2", "split=2")
    first = hydra_files()
    assert len(first) == 6
    assert "units=5,6" in read("s/multirun.yaml")["hydra"]["overrides"]["task"]
    for path in Path("s/runs").iterdir():
        path.unlink()
    sweep("-m", "units=7,6,5", "seeds=2")
    assert hydra_files().items() > first.items()
    for number, units in enumerate([5, 6, 7]):
        assert read(f"s/jobs/{number}/.hydra/config.yaml")["units"] == units
        assert read(f"s/jobs/{number}/.hydra/hydra.yaml")["hydra"]["job"]["num"] == number
        assert f"units={units}" in read(f"s/jobs/{number}/.hydra/overrides.yaml")


def test_a_job_without_a_folder_fails_alone():
    Path("s/jobs").mkdir(parents=True)
    Path("s/jobs/u5").touch()
    with pytest.raises(rps.RpsError, match=r"units=5 \(gara1, seed 0\): FileExistsError"):
        sweep("-m", "units=5,6", "hydra.sweep.subdir=jobs/u${units}")
    assert rps.read_sweep("s").units.tolist() == [6]


def test_job_folders_that_have_no_record_keep_their_numbers():
    Path("s/jobs/7").mkdir(parents=True)
    Path("s/.job-numbers.json").write_text("[")
    first, second = JobNumbers(Path("s")), JobNumbers(Path("s"))
    assert [first.of(key) for key in "aba"] == [8, 9, 8]
    first.save()
    assert (first.is_stale(), second.is_stale()) == (False, True)


def test_a_single_run_has_its_files_and_keeps_those_of_another_configuration():
    for units in 5, 5, 6:
        sweep(f"units={units}")
    assert {p.name: read(p / "config.yaml")["units"] for p in Path("s").glob(".hydra*")} == {
        ".hydra": 6,
        ".hydra.1": 5,
    }
    assert read("s/.hydra/hydra.yaml")["hydra"]["mode"] == "RUN"
    assert not Path("s/multirun.yaml").exists()


def test_a_single_run_tells_each_event_once(events):
    sweep(*LISTEN, "units=5", "seeds=4", "split=4", "hydra.job.chdir=true")
    assert events() == [
        ("on_run_start", None, None, False, 1),
        ("on_job_start", 5, None, False, 2),
        ("on_job_end", 5, "COMPLETED", True, 3),
        ("on_run_end", None, "COMPLETED", True, 4),
    ]


def test_a_multirun_tells_each_event_once_on_several_cores(events, tmp_path):
    cores = "hydra.launcher.n_jobs=2"
    run([*SWEEP, "-m", *OFF, *TINY, *LISTEN, "units=5,6", "seeds=4", cores], tmp_path)
    first, *jobs, last = events()
    assert first == ("on_multirun_start", None, None, False, 1)
    assert sorted(jobs) == [
        *[("on_job_end", units, "COMPLETED", False, 3) for units in (5, 6)],
        *[("on_job_start", units, None, False, 2) for units in (5, 6)],
    ]
    assert last == ("on_multirun_end", None, None, True, 2)


@pytest.mark.parametrize(("flags", "last"), [(["-m"], "on_multirun_end"), ([], "on_run_end")])
def test_callbacks_hear_of_a_failure(events, flags, last):
    with pytest.raises(rps.RpsError, match="no luck"):
        sweep(*flags, *LISTEN, "method.names=[mine]", "method._target_=listener.fails")
    assert [event[2] for event in events() if event[0] == "on_job_end"] == ["FAILED"]
    assert events()[-1][0] == last


def test_a_callback_that_raises_is_told_and_stops_nothing(events):
    with pytest.warns(rps.RpsWarning, match="Listener.on_.* raised IsADirectoryError"):
        assert len(sweep(*LISTEN, "hydra.callbacks.mine.log=mine")) == 1


def test_keys_can_be_added_and_removed():
    rows = sweep("-m", "+note=x", "+seed=3,4", "seeds=[${seed}]", "~ga.generations", "~deadline")
    assert rows[["seed", "seed.config", "generations", "deadline"]].to_numpy().tolist() == [
        [3, "3", 500, "tight"],
        [4, "4", 500, "tight"],
    ]
    assert read("s/jobs/1/.hydra/config.yaml")["note"] == "x"


@pytest.mark.parametrize("program", ["rps-sweep", "python -m rps.run"])
def test_the_shell_completes_options(program, monkeypatch, capsys):
    monkeypatch.setenv("COMP_LINE", f"{program} deadline=t")
    before = list(sys.argv), dict(os.environ)
    carry_out(["-sc", "query=bash"])
    assert capsys.readouterr().out.split() == ["deadline=tight"]
    assert (sys.argv, dict(os.environ)) == before


def test_bash_takes_the_completion_script(capsys):
    carry_out(["-sc", "install=bash"])
    script = capsys.readouterr().out + "\ncomplete -p rps-sweep"
    assert "hydra_bash_completion" in subprocess.check_output(["bash", "-c", script], text=True)


def test_a_question_sees_the_user_s_configs_and_fails_in_one_line(capsys):
    Path("mine/ga").mkdir(parents=True)
    Path("mine/ga/thesis.yaml").write_text("population: 12")
    carry_out(["-m", "--cfg", "job", "--config-dir", "mine", "-p", "ga.population"])
    assert capsys.readouterr().out == "12\n"
    with pytest.raises(rps.RpsError, match="did you mean 'tight'"):
        carry_out(["--cfg", "job", "deadline=tihgt"])


def test_a_folder_on_another_drive_names_its_store_in_full(monkeypatch, tmp_path):
    def no_path(*_):
        raise ValueError("path is on mount 'C:', start on mount 'D:'")

    monkeypatch.setattr(os.path, "relpath", no_path)
    sweep()
    assert Folder(Path("s")).read_manifest().store == str(tmp_path / "outputs" / "mlflow.db")


def test_rps_imports_nothing_private_of_hydra():
    for path in Path(rps.__file__).parent.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        assert "hydra._internal" not in source and "unittest.mock" not in source, path


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words"),
    [("a${b}", []), ("a${b", ["-m"]), ("a${b", ["-m", "hydra/launcher=submitit_local"])],
)
def test_a_folder_may_have_the_sign_of_an_interpolation_in_its_name(name, words):
    escaped = name.replace("${", r"\${")
    launcher = [] if len(words) > 1 else ["hydra/launcher=basic"]
    rps.run_sweep(*words, *OFF, *launcher, *TINY[:-1], "seeds=1", f"hydra.sweep.dir='{escaped}'")
    assert list(Path().iterdir()) == [Path(name)]
    assert len(list(Path(name).glob("runs/*.json"))) == 1
    assert len(list(Path(name).glob("**/.hydra/config.yaml"))) == 1


@pytest.mark.slow
def test_so_may_the_launch_folder(monkeypatch):
    Path("a${b}/mine").mkdir(parents=True)
    monkeypatch.chdir("a${b}")
    rps.run_sweep("--config-dir=mine", *IN_PROCESS, *TINY, "seeds=1", "+note=${hydra:runtime.cwd}")
    assert Folder(Path("s")).read_manifest().jobs[0].config["note"] == str(Path.cwd())


def test_an_unescaped_sign_is_explained():
    with pytest.raises(rps.RpsError, match=r"'b' not found; write \\\$\{ if"):
        rps.run_sweep(*OFF, "hydra.sweep.dir=a${b}")
