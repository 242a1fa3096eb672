"""A job is one configuration of a sweep. Its orders are the runs and proofs that it needs."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rps.model.method import Method
from rps.model.sweep import Setting
from rps.solvers.registry import EXACT
from rps.sweep.store.labels import Variant

ALGORITHM_VERSION = 1
"""Raise it with any change that gives another result for the same project, settings and seed."""
SIMULATION = "_simulation_"
"""Among an order's settings, the `samples` and `seed` with which its plan is simulated."""


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Order:
    """All that decides one result. With no seed, it is the method's own optimum, by enumeration."""

    project: str
    method: str
    seed: int | None
    settings: dict[str, Any]
    version: int

    @cached_property
    def key(self) -> str:
        return digest([self.project, self.method, self.seed, self.settings, self.version])

    def __str__(self) -> str:
        return f"{self.method}, {'own optimum' if self.seed is None else f'seed {self.seed}'}"


@dataclass(frozen=True)
class Job:
    """As the sweep's manifest stores it. `project` is the digest of the project's content."""

    network: str
    units: int
    deadline: str
    settings: dict[str, Setting]
    project: str
    seeds: list[int]
    overrides: list[str]
    config: dict[str, Any]
    methods: dict[str, Method]
    method_settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    """For each method that has any, the settings that are its alone."""
    version: int = field(default_factory=lambda: ALGORITHM_VERSION)

    def variant(self, method: str) -> Variant:
        own = {
            key: json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value
            for key, value in self.method_settings.get(method, {}).items()
        }
        cell = self.network, self.units, self.deadline, frozenset(self.settings.items())
        return Variant(self.methods[method], own, cell)

    def settings_of(self, method: str) -> dict[str, Setting]:
        """The job's settings, and the method's own as `method.*`."""
        return self.settings | {f"method.{k}": v for k, v in self.variant(method).settings.items()}

    def runs(self, method: str) -> list[Order]:
        return self._runs(self.methods[method])

    def proofs(self, method: str) -> list[Order]:
        """The exact run that a method is measured against, then its own optimum if it has one."""
        if not self.config["prove"] and EXACT.method.name not in self.methods:
            return []
        own = self.config["prove"] and self.methods[method].restricted
        return (
            self._runs(EXACT.method) + [Order(self.project, method, None, {}, self.version)] * own
        )

    def _runs(self, method: Method) -> list[Order]:
        shared = {} if method.section == "method" else self.config[method.section]
        settings = shared | self.method_settings.get(method.name, {})
        if uncertainty := self.config.get("uncertainty"):
            settings[SIMULATION] = {key: uncertainty[key] for key in ("samples", "seed")}
        seeds = self.seeds if method.seeded else [0]
        return [Order(self.project, method.name, seed, settings, self.version) for seed in seeds]

    def orders(self) -> Iterator[Order]:
        for method in self.methods:
            yield from self.proofs(method)
            yield from self.runs(method)

    def __str__(self) -> str:
        return " ".join(self.overrides) or "the default configuration"
