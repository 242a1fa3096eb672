"""Whether a job's plans are simulated, and under which uncertainty."""

from dataclasses import replace
from typing import Any

from rps.io.parsing.spreads import spread_text
from rps.model.declaration import declared_fields, field_problems
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.shapes import Scope
from rps.model.uncertainty import Uncertainty
from rps.sweep.configuration.composer import Composed

KEY = "uncertainty"
_RANGE = tuple(declared_fields(Uncertainty))
LABELLED_KEYS = (KEY, *(f"{KEY}.{name}" for name in (*_RANGE, "enabled")))
"""The swept keys that `uncertainty_label` tells."""


def with_uncertainty(project: Project, config: dict[str, Any]) -> Project:
    """A job that simulates nothing loses the key, and so is stored as if it did not exist."""
    given = {name: config[KEY][name] for name in _RANGE if config[KEY][name] is not None}
    if given and not config[KEY]["enabled"]:
        raise RpsError(f"{KEY}.{next(iter(given))} has no effect with {KEY}=none")
    if given:
        values = (vars(project.uncertainty) if project.uncertainty else {}) | given
        if not values.keys() >= {"low", "high"}:
            raise RpsError(f"{KEY}: set both {KEY}.low and {KEY}.high, such as 0.85 and 1.4")
        uncertainty = Uncertainty(**values)
        for problem in field_problems(uncertainty, (KEY,), Scope()):
            raise RpsError(f"{KEY}.{problem.place[-1]}: {problem.cause}")
        project = replace(project, uncertainty=uncertainty)
    varies = project.uncertainty or any(task.uncertainty for task in project.tasks)
    if not (varies and config[KEY]["enabled"]):
        del config[KEY]
    return project


def uncertainty_label(job: Composed, project: Project) -> dict[str, str]:
    """The setting that names the job's uncertainty in tables, unless it has nothing to tell."""
    if KEY in job.config:
        return {KEY: spread_text(project.uncertainty) if project.uncertainty else "by task"}
    return {KEY: "none"} if job.swept.keys() & LABELLED_KEYS else {}
