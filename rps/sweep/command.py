"""Carrying out the command line of `python -m rps.run`."""

from collections.abc import Sequence

from rps.model.errors import RpsError
from rps.sweep.configuration.command_line import CommandLine
from rps.sweep.configuration.composer import Composer
from rps.sweep.configuration.hydra_setup import answer_question, config_loader
from rps.sweep.running.grid_sweeper import GridSweeper
from rps.sweep.running.runner import Outcome, Sweeper, run


def carry_out(words: Sequence[str]) -> Outcome | None:
    """None if the command line only asked a question, such as --help."""
    command = CommandLine.parse(words)
    if command.question:
        answer_question(command)
        return None
    if command.reruns:
        raise RpsError("--experimental-rerun: not supported; resume with hydra.sweep.dir=FOLDER")
    with config_loader(command) as loader:
        composer = Composer(command, loader)
        return run(composer, _sweeper(composer))


def _sweeper(composer: Composer) -> Sweeper:
    if composer.tunes:
        from rps.sweep.tuning.sweeper import OptunaSweeper  # a grid need not wait for Optuna

        return OptunaSweeper(composer)
    return GridSweeper(composer)
