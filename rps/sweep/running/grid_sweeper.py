"""The sweeper of `hydra/sweeper=basic`."""

from rps.solvers.user_code.loading import importing_from
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.grid import grid_of
from rps.sweep.configuration.hydra_errors import explained
from rps.sweep.configuration.job_planning import Work, plan_jobs
from rps.sweep.running.session import Session


class GridSweeper:
    """Runs the jobs of Hydra's own sweeper.

    That one starts jobs before it has checked their values, cannot leave out finished work, and
    stops at the first failure.
    """

    def __init__(self, composer: Composer) -> None:
        self._composer = composer

    def first_work(self) -> Work:
        composer = self._composer
        with explained():
            grid = grid_of(composer.overrides, composer.multirun)
        composed = [composer.job(overrides, grid.swept) for overrides in grid.jobs]
        with importing_from(composer.command.code_folders):
            return plan_jobs(composed)

    def sweep(self, session: Session) -> None:
        session.run()
