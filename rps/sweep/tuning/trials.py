"""A trial is one choice of settings, and has an ordinary job in each cell."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

from rps.model.errors import RpsError
from rps.report.sweep.groups import TRIAL
from rps.solvers.user_code.loading import importing_from
from rps.sweep.configuration.composer import Composed, Composer
from rps.sweep.configuration.grid import grid_of
from rps.sweep.configuration.hydra_errors import explained
from rps.sweep.configuration.job_planning import Work, plan_jobs
from rps.sweep.configuration.recipe import key_of
from rps.sweep.tuning.space import Dimension, split_overrides


class Trial(NamedTuple):
    name: str
    """Its label in the tables and in MLflow."""
    draws: Mapping[str, Any]
    """By key. The starting settings have none."""
    settings: dict[str, Any]
    """The value of each searched key, which is None where a method keeps its own default."""
    work: Work


class TrialPlanner:
    def __init__(self, composer: Composer) -> None:
        self._composer = composer
        with explained():
            self.dimensions, others = split_overrides(composer.overrides)
            self.cells = grid_of(others, multirun=True)

    def plan(self, name: str, draws: Mapping[str, Any], seeds: Sequence[int] = ()) -> Trial:
        """The checked jobs of these draws, on the command's own seeds unless others are given."""
        return self._trial(name, draws, self.cells.jobs, seeds, numbered=True)

    def check_extremes(self) -> None:
        """Refuse a range with an end that cannot be run, wherever the other settings are."""
        corners = [{d.key: d.extremes()[end] for d in self.dimensions} for end in (0, -1)]
        for dimension in self.dimensions:
            for draw in dimension.extremes():
                errors = []
                for others in [{}, *corners]:
                    try:
                        draws = others | {dimension.key: draw}
                        self._trial("", draws, self.cells.jobs[:1], (), numbered=False)
                        break
                    except RpsError as error:
                        errors.append(error)
                else:
                    raise RpsError(f"{errors[0]}{_whole_number_hint(dimension, errors[0])}")

    def _trial(
        self,
        name: str,
        draws: Mapping[str, Any],
        cells: Sequence[list[str]],
        seeds: Sequence[int],
        numbered: bool,
    ) -> Trial:
        lines = [d.override(draws[d.key]) for d in self.dimensions if d.key in draws]
        lines += [f"seeds=[{','.join(map(str, seeds))}]"] * bool(seeds)
        replaced = set(map(key_of, lines))
        labels = {TRIAL: name} | {dimension.key: "" for dimension in self.dimensions}
        composed: list[Composed] = []
        for cell in cells:
            overrides = [line for line in cell if key_of(line) not in replaced] + lines
            job = self._composer.job(overrides, self.cells.swept | replaced, numbered)
            swept = {key: value for key, value in job.swept.items() if key not in replaced}
            composed.append(job._replace(swept=swept | labels))
        settings = {d.key: _value(composed[0].config, d.key) for d in self.dimensions}
        with importing_from(self._composer.command.code_folders):
            return Trial(name, draws, settings, plan_jobs(composed))


def _value(config: Mapping[str, Any], key: str) -> Any:
    def inside(node: Any, name: str) -> Any:
        return node.get(name) if isinstance(node, Mapping) else None

    return reduce(inside, key.split("."), config)


def _whole_number_hint(dimension: Dimension, error: RpsError) -> str:
    is_float = dimension.values is None and isinstance(dimension.extremes()[0], float)
    wants_whole = "Integer" in str(error) or "whole number" in str(error)
    return "; for whole numbers, search int(interval(LOW,HIGH))" * (is_float and wants_whole)
