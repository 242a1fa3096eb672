"""The entry of a method that is a function of a `Problem`: a user's, or a built-in one."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rps.model.errors import RpsError, suggest
from rps.model.method import Method
from rps.solvers.entry import Entry, Request
from rps.solvers.features import FEATURES
from rps.solvers.user_code.loading import load_function

if TYPE_CHECKING:
    from rps.model.result import Result

Function = Callable[..., Any]


@dataclass(frozen=True)
class FunctionEntry(Entry):
    """Its settings are the function's parameters after `problem` and `seed`, and `time_limit`."""

    target: str | Function
    """The function, or its dotted path."""

    @classmethod
    def of(cls, name: str, target: str | Function) -> "FunctionEntry":
        """A user's method, which is seeded if it takes a `seed`."""
        entry = cls(Method(name, name), tuple(FEATURES), target)
        return cls(Method(name, name, seeded=entry._accepts("seed")), entry.supports, target)

    def takes(self, setting: str) -> bool:
        return setting == "time_limit" or (setting != "seed" and self._accepts(setting))

    def check_settings(self, settings: Mapping[str, Any]) -> None:
        from rps.model.settings import check_time_limit

        for key in settings:
            if not self.takes(key):
                raise RpsError(self.unknown(key))
        for key, parameter in self._parameters.items():
            if parameter.default is parameter.empty and key not in (*settings, "seed"):
                raise RpsError(f"{self.method} needs the setting {key}")
        if settings.get("time_limit") is not None:
            for problem in check_time_limit(settings["time_limit"]):
                raise RpsError(f"{self.method}: {problem}")

    def unknown(self, setting: str) -> str:
        known = list(filter(self.takes, dict.fromkeys([*self._parameters, "time_limit"])))
        return f"{super().unknown(setting)}; it takes {', '.join(known)}{suggest(setting, known)}"

    def targets(self, settings: Mapping[str, Any]) -> list[str]:
        return [self.target] if isinstance(self.target, str) else []

    def _search(self, request: Request) -> "Result":
        from rps.solvers.function_search import run_function

        seed = request.seed if self.method.seeded else None
        arguments = {**request.settings} | ({} if seed is None else {"seed": seed})
        # A function that names the time limit keeps it by itself.
        limit = None if "time_limit" in self._parameters else arguments.pop("time_limit", None)
        return run_function(
            request.project,
            self.method.name,
            lambda problem: self._function(problem, **arguments),
            seed,
            limit,
            request.on_progress,
        )

    @property
    def _function(self) -> Function:
        return load_function(self.target) if isinstance(self.target, str) else self.target

    @cached_property
    def _after_problem(self) -> list[inspect.Parameter]:
        try:
            signature = inspect.signature(self._function)
            signature.bind_partial(None)
        except (TypeError, ValueError):
            raise RpsError(f"{self.method}: must take an rps.Problem first") from None
        return list(signature.parameters.values())[1:]

    @property
    def _parameters(self) -> dict[str, inspect.Parameter]:
        by_name = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
        return {p.name: p for p in self._after_problem if p.kind in by_name}

    def _accepts(self, key: str) -> bool:
        takes_any = any(p.kind is p.VAR_KEYWORD for p in self._after_problem)
        return key in self._parameters or takes_any
