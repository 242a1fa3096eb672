"""One sweep from its checked jobs to its files, with the events and records of a Hydra run."""

import contextlib
import itertools
import sys
from collections.abc import Callable
from pathlib import Path
from subprocess import Popen
from typing import NamedTuple, Protocol

from omegaconf import DictConfig, OmegaConf

from rps.io.atomic import write_file, writing
from rps.model.errors import RpsError
from rps.model.sweep import Sweep
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.job_planning import Work
from rps.sweep.configuration.recipe import as_current, written_values
from rps.sweep.running.callbacks import Callbacks
from rps.sweep.running.hydra_job import run_as_job
from rps.sweep.running.launch import Launcher
from rps.sweep.running.locking import locked
from rps.sweep.running.session import Session
from rps.sweep.store.folder import Folder
from rps.sweep.store.job_numbers import JobNumbers
from rps.sweep.store.publish import publish
from rps.sweep.store.series import read_folders
from rps.sweep.tracking.background_logger import follower_process
from rps.sweep.tracking.mlflow_store import Store


class Sweeper(Protocol):
    """What decides a sweep's jobs."""

    def first_work(self) -> Work:
        """Check the command, and give the jobs to begin with. Nothing is written."""

    def sweep(self, session: Session) -> str | None:
        """Run those jobs and any that follow from them. It may sum the results up in words."""


class Outcome(NamedTuple):
    folder: Path
    sweep: Sweep
    failures: list[str]
    resume: str
    """The command that does what is missing."""
    store: Store | None
    """Where the runs were logged, if they were."""
    summary: str | None
    """What the sweeper has to say in place of the usual table."""


def run(composer: Composer, sweeper: Sweeper) -> Outcome:
    """Everything is checked before the folder is made."""
    # Checking takes one core, so MLflow can load on another. A value that is worked out for each
    # job is not known yet, and then the process starts with the runs.
    tracking = written_values(composer.master).get("tracking") or {}
    is_tracked = isinstance(tracking, dict) and tracking.get("enabled") is True
    with follower_process() if is_tracked else contextlib.nullcontext() as follower:
        return _run(composer, sweeper, follower)


def _run(composer: Composer, sweeper: Sweeper, follower: Popen[bytes] | None) -> Outcome:
    folder, resume = Folder(composer.folder), composer.command.repeated(composer.folder)
    work = sweeper.first_work()
    callbacks = Callbacks.of(composer.master, composer.command.code_folders)
    launcher = Launcher(composer, callbacks)
    try:
        with locked(folder):
            if composer.numbers.is_stale():
                composer.numbers = JobNumbers(folder.path)
                work = sweeper.first_work()
            session = Session(composer, launcher, work)
            already = f", {session.reused:,} already done" if session.reused else ""
            print(
                f"{session.planned:,} runs and proofs{already}, in {folder.path}", file=sys.stderr
            )

            def finish() -> Outcome:
                with session.watched(follower) as logger:
                    summary = sweeper.sweep(session)
                    if logger:
                        logger.hurry()
                    sweep = read_folders([folder])
                    unwritten = publish(sweep, folder.path, report=work.jobs[0].config["report"])
                store = logger.store if logger and not logger.failed else None
                failures = session.failures + unwritten
                return Outcome(folder.path, sweep, failures, resume, store, summary)

            if composer.multirun:
                return _as_multirun(finish, composer.master, callbacks)
            return _as_single_run(finish, work.recipes[0].config(), callbacks)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"Finished runs are kept. Resume with:\n  {resume}") from None


def _as_multirun(work: Callable[[], Outcome], config: DictConfig, callbacks: Callbacks) -> Outcome:
    write_file(Path(config.hydra.sweep.dir, "multirun.yaml"), OmegaConf.to_yaml(config))
    _notify(callbacks, "on_multirun_start", config)
    outcome = work()
    _notify(callbacks, "on_multirun_end", config)
    return outcome


def _as_single_run(
    work: Callable[[], Outcome], config: DictConfig, callbacks: Callbacks
) -> Outcome:
    launch_folder, folder = Path.cwd(), Path(config.hydra.run.dir)
    ends: list[Outcome | Exception] = []

    def task(_config: DictConfig) -> None:
        # hydra.job.chdir is for the runs. The MLflow store is the launch folder's.
        with contextlib.chdir(launch_folder):
            try:
                ends.append(outcome := work())
            except Exception as error:
                ends.append(error)
                raise
        if outcome.failures:
            raise RpsError("\n".join(outcome.failures))

    _notify(callbacks, "on_run_start", config)
    with writing(folder):
        _keep_earlier_files(folder, config)
        returned = run_as_job(task, config, callbacks)
    _notify(callbacks, "on_run_end", config, job_return=returned)
    if isinstance(end := ends[0], Exception):
        raise end
    return end


def _keep_earlier_files(folder: Path, config: DictConfig) -> None:
    """Another configuration's `.hydra` becomes `.hydra.1`, as its runs stay in the folder too."""
    if name := config.hydra.output_subdir:
        earlier = folder / name / "config.yaml"
        now = OmegaConf.to_yaml(written_values(config)).splitlines()
        is_own = earlier.parent.resolve().parent == folder.resolve()
        if (
            is_own
            and earlier.is_file()
            and earlier.read_text("utf-8", "replace").splitlines() != now
        ):
            spare = (folder / f"{name}.{number}" for number in itertools.count(1))
            earlier.parent.rename(next(path for path in spare if not path.exists()))


def _notify(callbacks: Callbacks, event: str, config: DictConfig, **details: object) -> None:
    with as_current(config):
        callbacks.notify(event, config=config, config_name=config.hydra.job.config_name, **details)
