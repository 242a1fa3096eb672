"""Sweeps under faults, with real processes and real stores."""

import os
import shlex
import shutil
import signal
import sqlite3
import sys
from contextlib import chdir, closing
from pathlib import Path

import pandas as pd
import pytest

import rps
from rps.sweep.store import jobs
from rps.sweep.store.folder import FORMAT
from tests.commands import SWEEP, ended, run, start, wait_until
from tests.projects import seven_tasks, with_tasks
from tests.sweep.helpers import IN_PROCESS, OFF, census, client_of, stamps, timeless

SMALL = ["method=gara1", "seeds=2", "ga=quick", "report=false", "hydra.sweep.dir=s"]
SMALL_LOGGED = {"seed FINISHED": 2, "method FINISHED": 1, "sweep FINISHED": 1}
# The last job of this sweep waits while the file "gate" exists, so a blow always finds it at work.
GATED = ["-m", "units=5,6,7", "method.names=[gara2,gated]", "method._target_=gated.search"]
GATED += ["seeds=8", "ga=quick", "split=1"]
GATED_METHOD = """\
import os, time
import rps

def search(problem, seed):
    while problem.project.units == 7 and seed == 3 and os.path.exists("gate"):
        open(f"waiting.{os.getpid()}", "w").close()
        time.sleep(0.05)
    return rps.Plan((1 + seed % 3,) * 7, ("none",) * 7)
"""
pytestmark = pytest.mark.slow


def group_members(leader):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, group = stat.read_text().rpartition(") ")[2].split()[:3]
            if int(group) == leader and state != "Z":
                found.append((int(stat.parent.name), (stat.parent / "cmdline").read_text()))
        except OSError:
            continue
    return found


def rows_in_store(query):
    try:
        with closing(sqlite3.connect("file:outputs/mlflow.db?mode=ro", uri=True)) as store:
            return store.execute(f"select count(*) from runs where {query}").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    (folder / "gated.py").write_text(GATED_METHOD)
    with chdir(folder):
        rps.run_sweep(*GATED, *OFF, "hydra/launcher=basic", "hydra.sweep.dir=.")
    sys.modules.pop("gated")
    return timeless(folder)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A finished sweep, to copy."""
    folder = tmp_path_factory.mktemp("small")
    rps.run_sweep(*SMALL, *IN_PROCESS, f"hydra.sweep.dir={folder}")
    return folder


@pytest.fixture
def gate(in_scratch_folder):
    Path("gated.py").write_text(GATED_METHOD)
    (path := Path("gate").absolute()).touch()
    yield path
    path.unlink(missing_ok=True)


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_sweep_resumes(blow, tmp_path, uninterrupted, gate):
    command, folder = [*SWEEP, *GATED, "report=false", "hydra.sweep.dir=my sweep"], Path("my sweep")
    sweep = start(command, tmp_path)
    wait_until(lambda: rows_in_store("status = 'RUNNING'"))
    if blow == signal.SIGINT:
        os.killpg(sweep.pid, blow)
        resume = shlex.split(ended(sweep, 130)[1].splitlines()[-1])
        command = [sys.executable, *resume[1:]]
        assert not rows_in_store("status = 'RUNNING'")
    else:
        sweep.kill()
        ended(sweep, -9)
    wait_until(lambda: not group_members(sweep.pid))
    kept = stamps(folder)
    assert 0 < len(kept) < 48 + 3

    gate.unlink()
    run(command, tmp_path)
    assert stamps(folder).items() >= kept.items()
    assert timeless(folder) == uninterrupted
    expected = {"seed FINISHED": 48, "method FINISHED": 6, "sweep FINISHED": 1}
    assert census(client_of(tmp_path)) == expected


def test_a_killed_worker_loses_nothing(tmp_path, uninterrupted, gate):
    sweep = start([*SWEEP, *GATED, *OFF, "hydra.launcher.n_jobs=2", "hydra.sweep.dir=s"], tmp_path)
    (waiting,) = wait_until(lambda: list(Path().glob("waiting.*")))
    worker = int(waiting.suffix[1:])
    assert "LokyProcess" in dict(group_members(sweep.pid))[worker]
    os.kill(worker, signal.SIGKILL)
    gate.unlink()
    ended(sweep)
    assert timeless(Path("s")) == uninterrupted


def test_only_what_changed_is_run_again(monkeypatch):
    def new_files(*arguments):
        before = stamps(Path("s"))
        own = "network.file=p.yaml", "method=gara2", "prove=false", "hydra.sweep.dir=s"
        rps.run_sweep(*IN_PROCESS, *own, *arguments)
        return len(stamps(Path("s")).items() - before.items())

    rps.save(seven_tasks(), "p.yaml")
    assert [new_files("seeds=2"), new_files("seeds=2"), new_files("seeds=5")] == [2, 0, 3]
    assert new_files("seeds=2", "ga.mutation=0.1") == 2
    rps.save(with_tasks(seven_tasks(), D={"wage": 59}), "p.yaml")
    assert new_files("seeds=2") == 2
    monkeypatch.setattr(jobs, "ALGORITHM_VERSION", jobs.ALGORITHM_VERSION + 1)
    assert new_files("seeds=2") == 2
    assert len(pd.read_csv("s/results.csv")) == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda text, other: text[:100],
        lambda text, other: "",
        lambda text, other: "[]",
        lambda text, other: text.replace('"duration": ', '"duration": 1'),
        lambda text, other: other,
    ],
)
def test_a_damaged_result_is_named_and_redone(damage, small):
    shutil.copytree(small, "s")
    first, second = sorted(Path("s/runs").iterdir())[:2]
    first.write_text(damage(first.read_text(), second.read_text()))
    with pytest.warns(rps.RpsWarning, match=f"{first.name}: damaged"):
        rps.run_sweep(*SMALL, *IN_PROCESS)
    assert timeless(Path("s")) == timeless(small)


def test_a_folder_of_a_later_format_is_left_alone(small):
    shutil.copytree(small, "s")
    manifest = Path("s/sweep.json")
    later = manifest.read_text().replace(f'"format": {FORMAT}', f'"format": {FORMAT + 1}')
    manifest.write_text(later)
    with pytest.raises(rps.RpsError, match="needs a newer rps"):
        rps.run_sweep(*SMALL, *IN_PROCESS)
    assert manifest.read_text() == later


def test_a_failing_job_does_not_stop_the_others(tmp_path):
    # With 100,000 chromosomes, the larger network passes the GA's limit on genes.
    sizes = "network=generated", "network.generate.tasks=201,4", "ga.population=100000"
    command = [*SWEEP, "-m", *sizes, "ga.generations=1", "method=cpma", "seeds=2", "prove=false"]
    out, err = run([*command, "hydra.sweep.dir=s"], tmp_path, code=1)
    assert "network.generate.tasks=201" in err
    assert "(cpma, seed 0 and 1 more): ga.population: 20,100,000 genes exceed" in err
    assert pd.read_csv("s/table.csv")[["runs", "missing"]].to_numpy().tolist() == [[0, 2], [2, 0]]
    assert all("failed" in text for text in (out, Path("s/report.html").read_text()))
    assert census(client_of(tmp_path))["method FAILED"] == 1


def test_a_report_that_cannot_be_written_keeps_the_tables(tmp_path):
    Path("s/report.html").mkdir(parents=True)
    _, err = run([*SWEEP, *SMALL, *IN_PROCESS, "report=true"], tmp_path, code=1)
    assert "report.html: cannot write" in err
    assert len(pd.read_csv("s/results.csv")) == 2


def test_a_disk_that_takes_no_more_gets_a_clear_error(tmp_path):
    limited = ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *SWEEP, *SMALL]
    rps.optimize(seven_tasks(), "gara1")  # so that the compiled kernel is on disk already
    assert "sweep.json: cannot write: File too large" in run(limited, tmp_path, code=1)[1]
    Path("file").touch()
    _, err = run([*SWEEP, "hydra.sweep.dir=file/s"], tmp_path, code=1)
    assert "file is not a folder" in err


def test_a_cluster_gives_the_same_results_and_logs_them(tmp_path, small):
    cluster = ["hydra/launcher=submitit_local", "split=2", "hydra.sweep.dir=c"]
    run([*SWEEP, *SMALL[:-1], *cluster], tmp_path)
    assert len(list(Path("c/.submitit").glob("*/*result.pkl"))) == 2
    assert timeless(Path("c")) == timeless(small)
    assert census(client_of(tmp_path)) == SMALL_LOGGED
