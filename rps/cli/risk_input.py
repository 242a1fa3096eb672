"""What `rps risk` and `rps optimize --risk` make of their options."""

import warnings
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from rps.api.simulation import check_simulation
from rps.io.parsing.spreads import read_uncertainty
from rps.model.errors import RpsWarning
from rps.model.project import Project
from rps.model.risk import DEFAULT_SAMPLES
from rps.report.common.numbers import counted


def simulation_input(project: Project, args: Namespace) -> tuple[Project, int]:
    """The project with the uncertainty to simulate, and the number of samples."""
    if args.uncertainty is not None:
        project = replace(project, uncertainty=read_uncertainty(args.uncertainty, "--uncertainty"))
        if own := sum(task.uncertainty is not None for task in project.tasks):
            message = f"--uncertainty does not replace the own range of {counted(own, 'task')}"
            warnings.warn(message, RpsWarning, stacklevel=1)
    samples = DEFAULT_SAMPLES if args.samples is None else args.samples
    check_simulation(project, samples, f"{args.file}:")
    return project, samples


def plan_notes(project: Project) -> Iterator[str]:
    """A file that was never optimised has a plan too, which its reader may not expect."""
    if all(task.crew == 1 and task.continuity == "none" for task in project.tasks):
        yield (
            "This is the file's own plan: every task's first crew, starting as early as it can. "
            "To simulate the cheapest plan, use the project.yaml that rps optimize --out writes."
        )
