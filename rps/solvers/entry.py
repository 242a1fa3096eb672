"""What the registry holds for each method."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from rps.model.errors import RpsError
from rps.model.method import Method
from rps.solvers.features import FEATURES

if TYPE_CHECKING:
    from rps.model.project import Project
    from rps.model.result import OnProgress, Result
    from rps.model.schedule import Schedule


class Request(NamedTuple):
    """One run to do. `settings` are the keys of the method's section."""

    project: "Project"
    seed: int
    settings: Mapping[str, Any]
    on_progress: "OnProgress | None" = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C in a method that has a plan to show for its time."""

    def __init__(self, result: "Result") -> None:
        super().__init__()
        self.result = result


@dataclass(frozen=True)
class Entry(ABC):
    method: Method
    supports: Collection[str]
    """Keys of `FEATURES`. A new feature is refused until it is listed here."""

    def check_project(self, project: "Project") -> None:
        for name, feature in FEATURES.items():
            if name not in self.supports and feature.is_in(project):
                subject = project.name or "the project"
                raise RpsError(f"{self.method} does not support {feature.words}, as in {subject}")

    def takes(self, setting: str) -> bool:
        """Whether `method.SETTING` is for this method."""
        return False

    def unknown(self, setting: str) -> str:
        """What to say of a setting that it does not take."""
        return f"{self.method} has no setting {setting}"

    def check_settings(self, settings: Mapping[str, Any]) -> None:
        """Refuse the keys of its section, if it could not run with them."""
        return None

    def targets(self, settings: Mapping[str, Any]) -> list[str]:
        """The dotted paths of the functions that it calls under these settings."""
        return []

    def run(self, request: Request) -> "Result":
        self.check_settings(request.settings)
        self.check_project(request.project)
        try:
            return self._named(self._search(request))
        except Interrupted as stop:
            raise Interrupted(self._named(stop.result)) from None

    def own_optimum(self, project: "Project") -> "Schedule | None":
        """The best plan that a restricted method can express, unless that takes too long."""
        return None

    @abstractmethod
    def _search(self, request: Request) -> "Result": ...

    def _named(self, result: "Result") -> "Result":
        return replace(result, method=self.method.name, label=self.method.label)
