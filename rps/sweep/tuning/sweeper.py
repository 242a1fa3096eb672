"""The sweeper of `hydra/sweeper=optuna`.

The study is kept nowhere but in the runs. The sampler is seeded and is told of stored results in
the same order, so a repeated command asks for the same trials, and runs only those that it lacks.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import optuna
from optuna.trial import TrialState, create_trial

from rps.model.errors import RpsError, RpsWarning
from rps.model.method import SOURCE, TARGET
from rps.model.sweep import Series
from rps.report.sweep.groups import ON_TEST_SEEDS, START
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.grid import MAX_JOBS
from rps.sweep.configuration.job_planning import MAX_RUNS, Work
from rps.sweep.running.session import Session
from rps.sweep.store.folder import Folder
from rps.sweep.store.series import read_series
from rps.sweep.tuning.comparison import Comparison, Figures
from rps.sweep.tuning.findings import Findings, Tried, forget_findings
from rps.sweep.tuning.objectives import OBJECTIVES
from rps.sweep.tuning.options import Options
from rps.sweep.tuning.trials import Trial, TrialPlanner


class OptunaSweeper:
    """Runs the starting settings, then Optuna's trials, then both ends on other seeds."""

    def __init__(self, composer: Composer) -> None:
        self._options = Options.of(composer.master)
        self._objective = OBJECTIVES[self._options.objective]
        self._sampler = self._options.new_sampler(composer.command.code_folders)
        self._planner = TrialPlanner(composer)
        self._space = {d.key: d.distribution for d in self._planner.dimensions}
        self._folder = Folder(composer.folder)
        self._read_project = cache(self._folder.read_project)
        self._tried: list[Tried] = []

    def first_work(self) -> Work:
        self._start = self._planner.plan(START, {})
        jobs = self._start.work.jobs
        self._test_seeds = self._options.unused_seeds({seed for job in jobs for seed in job.seeds})
        self._check_methods()
        self._check_size()
        self._planner.check_extremes()
        return self._start.work

    def sweep(self, session: Session) -> str | None:
        forget_findings(self._folder.path)
        session.stage = "the starting settings"
        session.run()
        if not self._record(self._start):
            return None  # the failures are told, and there is nothing to improve on
        with _quiet():
            best = self._search(session)
        findings = Findings(self._options.objective, self._tried, best, self._test(session, best))
        findings.write(self._folder.path)
        return findings.text(self._folder.path)

    def _search(self, session: Session) -> Trial:
        study = optuna.create_study(direction="minimize", sampler=self._sampler)
        best, start = self._start, self._tried[0].figures
        assert start
        draws = {d.key: d.draw_of(best.settings[d.key]) for d in self._planner.dimensions}
        if None not in draws.values():
            known = create_trial(value=start.objective, params=draws, distributions=self._space)
            study.add_trial(known)
        least = start.rank
        total, at_once = self._options.n_trials, self._options.n_jobs
        for first in range(1, total + 1, at_once):
            session.stage = f"trial {first:,} of {total:,}"
            numbers = range(first, min(first + at_once, total + 1))
            asked = {str(number): study.ask(self._space) for number in numbers}
            trials = [self._add(session, name, one) for name, one in asked.items()]
            session.run()
            for one, trial in zip(asked.values(), trials, strict=True):
                if isinstance(trial, Tried):
                    self._tried.append(trial)
                elif figures := self._record(trial):
                    study.tell(one, figures.objective)
                    if figures.rank < least:
                        best, least = trial, figures.rank
                    continue
                study.tell(one, state=TrialState.FAIL)
        return best

    def _add(self, session: Session, name: str, asked: optuna.Trial) -> Trial | Tried:
        """Settings that are each in range may still not go together, which fails only the trial."""
        try:
            trial = self._planner.plan(name, asked.params)
        except RpsError as error:
            warnings.warn(f"trial {name} is left out: {error}", RpsWarning, stacklevel=1)
            lines = {d.key: d.override(asked.params[d.key]) for d in self._planner.dimensions}
            drawn = {key: line.partition("=")[2] for key, line in lines.items()}
            return Tried(name, drawn, None, str(error))
        if [job.seeds for job in trial.work.jobs] != [job.seeds for job in self._start.work.jobs]:
            raise RpsError("seeds: must be the same in every trial")
        session.add(self._unchanged(trial).work)
        return trial

    def _record(self, trial: Trial) -> Figures | None:
        series = self._series(trial)
        figures = Figures.of(series, self._objective) if series else None
        self._tried.append(
            Tried(trial.name, trial.settings, figures, "a run failed" * (not series))
        )
        return figures

    def _test(self, session: Session, best: Trial) -> Comparison | str:
        methods = best.work.jobs[0].methods.values()
        if not any(method.seeded for method in methods):
            return "The method takes no seed, so there are no other seeds to compare on."
        session.stage = "the test seeds"
        start = tuned = self._planner.plan(START + ON_TEST_SEEDS, {}, self._test_seeds)
        session.add(self._unchanged(start).work)
        if best.draws:
            tuned = self._planner.plan(best.name + ON_TEST_SEEDS, best.draws, self._test_seeds)
            session.add(self._unchanged(tuned).work)
        session.run()
        both = [[s for s in self._series(trial) if s.method.seeded] for trial in (start, tuned)]
        if not all(both):
            return "Runs on the test seeds failed, so the settings are not compared."
        return Comparison.of(both[0], both[1], self._objective)

    def _series(self, trial: Trial) -> list[Series]:
        """Those of the methods that are tuned, or none if any result is missing."""
        series = [
            read_series(self._folder, job, name, self._read_project)
            for job in trial.work.jobs
            for name, method in job.methods.items()
            if not method.proves
        ]
        return [] if any(one.missing for one in series) else series

    def _unchanged(self, trial: Trial) -> Trial:
        """Trials of different code, or on different projects, could not be compared."""
        for now, then in zip(trial.work.jobs, self._start.work.jobs, strict=False):
            if now.project != then.project:
                raise RpsError(f"{now.network}: the project has changed since the tuning began")
            for name, own in then.method_settings.items():
                if TARGET in own and own.get(SOURCE) != now.method_settings[name].get(SOURCE):
                    raise RpsError(
                        f"the source of {own[TARGET]} has changed since the tuning began"
                    )
        return trial

    def _check_methods(self) -> None:
        for job in self._start.work.jobs:
            if not job.config["prove"]:
                raise RpsError("prove=false: a tuning measures against the optimum or its bound")
            sections = {method.section for method in job.methods.values() if not method.proves}
            for key in self._space:
                if (section := key.partition(".")[0]) not in sections:
                    names = ", ".join(job.methods)
                    raise RpsError(f"{key}: the keys under {section} have no effect on {names}")

    def _check_size(self) -> None:
        jobs, trials = self._start.work.jobs, self._options.n_trials
        runs = sum(
            len(job.methods) * (len(job.seeds) * (trials + 1) + 2 * len(self._test_seeds))
            for job in jobs
        )
        if len(jobs) * trials > MAX_JOBS or runs > MAX_RUNS:
            raise RpsError(
                f"the tuning has {len(jobs) * trials:,} jobs and {runs:,} runs, "
                f"and the limits are {MAX_JOBS:,} and {MAX_RUNS:,}"
            )


@contextmanager
def _quiet() -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(level)
