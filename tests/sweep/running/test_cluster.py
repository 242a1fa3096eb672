"""Submitted jobs are waited for and cancelled, and those of other sweeps are left alone."""

import sys
from pathlib import Path

import pytest
import submitit

from rps.sweep.running.cluster import cluster_jobs
from tests.commands import wait_until

pytestmark = pytest.mark.slow


def submit(script, mark):
    executor = submitit.LocalExecutor("logs/%j")
    return executor.submit(submitit.helpers.CommandFunction(["sh", "-c", script, mark]))


def test_the_other_jobs_are_waited_for_when_one_fails():
    with pytest.raises(ValueError), cluster_jobs("logs/%j", "this-launch", on_slurm=False):
        submit("touch done", "this-launch")
        raise ValueError
    assert Path("done").exists()


def test_ctrl_c_cancels_only_the_jobs_of_this_launch(capfd):
    script = "touch $0; while [ -e $0 ]; do sleep 0.1; done"
    marks = "this-launch", "another-launch"
    try:
        with pytest.raises(KeyboardInterrupt), cluster_jobs("logs/%j", marks[0], on_slurm=False):
            own, other = (submit(script, mark) for mark in marks)
            wait_until(lambda: all(Path(mark).exists() for mark in marks))
            raise KeyboardInterrupt
        wait_until(own.done)
        wait_until(lambda: own.state != "RUNNING")
        assert not other.done()
        assert not capfd.readouterr().err
    finally:
        for mark in marks:
            Path(mark).unlink(missing_ok=True)


def test_slurm_is_asked_to_cancel_each_job_by_its_id(monkeypatch, tmp_path):
    scancel = tmp_path / "bin" / "scancel"
    scancel.parent.mkdir()
    scancel.write_text(f"#!{sys.executable}\nimport sys\nprint(sys.argv[1], file=open('ids', 'a'))")
    scancel.chmod(0o755)
    monkeypatch.setenv("PATH", str(scancel.parent))
    with pytest.raises(KeyboardInterrupt), cluster_jobs("logs/%j", "mine", on_slurm=True):
        for job, mark in ("41_0", "mine"), ("41_1", "mine"), ("42", "theirs"):
            Path("logs", job).mkdir(parents=True)
            Path("logs", job, f"{job}_submitted.pkl").write_text(mark)
        raise KeyboardInterrupt
    assert Path("ids").read_text().split() == ["41_0", "41_1"]
