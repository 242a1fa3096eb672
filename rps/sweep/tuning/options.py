"""The keys of `hydra/sweeper=optuna`."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from hydra.errors import HydraException
from hydra.utils import instantiate
from omegaconf import DictConfig, OmegaConf
from optuna.samplers import BaseSampler

from rps.model.errors import InputProblem, RpsError, cause_of, suggest
from rps.model.settings import MAX_SEED
from rps.model.validation import check_choice, check_whole
from rps.solvers.user_code.loading import importing_from
from rps.sweep.configuration.grid import MAX_JOBS
from rps.sweep.configuration.hydra_errors import explained
from rps.sweep.configuration.job_planning import seed_problems
from rps.sweep.configuration.recipe import as_current
from rps.sweep.tuning.objectives import OBJECTIVES

_NODE = "hydra.sweeper"


@dataclass(frozen=True)
class Options:
    """conf/hydra/sweeper/optuna.yaml has their defaults and meanings."""

    objective: str
    n_trials: int
    n_jobs: int
    test_seeds: int | list[int]
    sampler: dict[str, Any]

    @classmethod
    def of(cls, config: DictConfig) -> "Options":
        with explained(), as_current(config):
            given: Any = OmegaConf.to_container(config.hydra.sweeper, resolve=True)
        names = [field.name for field in fields(cls)]
        for key in sorted(given.keys() - {*names, "_target_", "params"}):
            accepted = f"accepted are {', '.join(names)}{suggest(key, names)}"
            raise RpsError(f"{_NODE}.{key}: unknown key; {accepted}")
        options = cls(**{name: given.get(name) for name in names})
        if problems := list(options._problems()):
            raise RpsError("\n".join(map(str, problems)))
        return options

    def new_sampler(self, code_folders: Sequence[Path]) -> BaseSampler:
        try:
            with importing_from(code_folders):
                sampler = instantiate(self.sampler)
        except HydraException as error:
            raise RpsError(f"{_NODE}.sampler: {cause_of(error.__cause__ or error)}") from error
        if not isinstance(sampler, BaseSampler):
            raise RpsError(f"{_NODE}.sampler: its _target_ must be one of Optuna's samplers")
        return sampler

    def unused_seeds(self, used: Collection[int]) -> list[int]:
        """The seeds of the final comparison. A count takes those after the highest that is used."""
        if isinstance(self.test_seeds, int):
            first = max(used) + 1
            if first + self.test_seeds - 1 > MAX_SEED:
                raise RpsError(f"{_NODE}.test_seeds: too few follow {first - 1}; give a list")
            return list(range(first, first + self.test_seeds))
        if shared := set(used) & set(self.test_seeds):
            raise RpsError(f"{_NODE}.test_seeds: the search uses seed {min(shared)} too")
        return self.test_seeds

    def _problems(self) -> Iterator[InputProblem]:
        yield from check_choice(self.objective, (f"{_NODE}.objective",), tuple(OBJECTIVES))
        yield from check_whole(self.n_trials, (f"{_NODE}.n_trials",), 1, MAX_JOBS)
        yield from check_whole(self.n_jobs, (f"{_NODE}.n_jobs",), 1, MAX_JOBS)
        yield from seed_problems(self.test_seeds, f"{_NODE}.test_seeds")
