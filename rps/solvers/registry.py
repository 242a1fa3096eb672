"""The built-in methods. A solver is imported only when it runs, so that help is instant."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from rps.model.method import Method
from rps.solvers.entry import Entry, Interrupted, Request

if TYPE_CHECKING:
    from rps.model.project import Project
    from rps.model.result import Result
    from rps.model.schedule import Schedule


class GeneticEntry(Entry):
    """The thesis's genetic algorithm, on the chromosome that has the method's name."""

    def check_settings(self, settings: Mapping[str, Any]) -> None:
        for key, operator in self._user_operators(settings).items():
            from rps.solvers.genetic.outside_operators import load_operator

            load_operator(key, operator)

    def targets(self, settings: Mapping[str, Any]) -> list[str]:
        return [path for path in self._user_operators(settings).values() if isinstance(path, str)]

    def _user_operators(self, settings: Mapping[str, Any]) -> Mapping[str, Any]:
        from rps.model.settings import GASettings, user_operators

        return user_operators(GASettings(**settings))

    def own_optimum(self, project: "Project") -> "Schedule | None":
        from rps.solvers.genetic.enumeration import own_optimum

        return own_optimum(project, self.method.name)

    def _search(self, request: Request) -> "Result":
        from rps.model.settings import GASettings
        from rps.solvers.genetic.search import run_ga

        project, seed, settings, on_progress = request
        return run_ga(project, self.method.name, GASettings(**settings), seed, on_progress)


class ExactEntry(Entry):
    def _search(self, request: Request) -> "Result":
        from rps.solvers.exact.solver import solve_exact
        from rps.solvers.written_plan import no_dearer_than_written

        project, seed, settings, on_progress = request
        if (project := _settled(project)).resources:
            from rps.solvers.resources.solver import solve_within_limits

            result, interrupted = solve_within_limits(
                project, seed, **settings, on_progress=on_progress
            )
        elif project.unit_order == "free":
            from rps.solvers.order.solver import solve_order

            result, interrupted = solve_order(project, seed, **settings, on_progress=on_progress)
        else:
            result, interrupted = solve_exact(project, **settings, on_progress=on_progress)
        result = no_dearer_than_written(request.project, result)
        if interrupted:
            raise Interrupted(result)
        return result


class MemeticEntry(Entry):
    def takes(self, setting: str) -> bool:
        from rps.solvers.memetic.settings import MemeticSettings

        return setting in vars(MemeticSettings())

    def check_settings(self, settings: Mapping[str, Any]) -> None:
        from rps.solvers.memetic.settings import MemeticSettings

        MemeticSettings(**settings)

    def _search(self, request: Request) -> "Result":
        from rps.solvers.memetic.settings import MemeticSettings
        from rps.solvers.memetic.solver import run_memetic

        project, seed, settings, on_progress = request
        own = MemeticSettings(**settings)
        if (project := _settled(project)).resources:
            from rps.solvers.resources.solver import search_within_limits

            result, interrupted = search_within_limits(project, own, seed, on_progress)
        elif project.unit_order == "free":
            from rps.solvers.order.solver import search_order

            result, interrupted = search_order(
                project, seed, own.time_limit, on_progress, rounds=own.generations, settings=own
            )
        else:
            result, interrupted = run_memetic(project, own, seed, on_progress)
        if interrupted:
            raise Interrupted(result)
        return result


def _settled(project: "Project") -> "Project":
    """A free order of units that are all alike needs no search."""
    if project.unit_order != "free":
        return project
    from rps.model.sequence import without_sequence
    from rps.solvers.order.solver import settled

    return settled(without_sequence(project))


_NETWORKS = ("loops", "routes", "several_crews", "milestones", "progress")
_WHOLE_MODEL = (*_NETWORKS, "resources", "free_order")

EXACT = ExactEntry(Method("exact", "Exact", "exact", seeded=False, proves=True), _WHOLE_MODEL)
"""The default method, and the one that a sweep's gaps are measured against."""

_ENTRIES = (
    GeneticEntry(Method("cpma", "CPMA", "ga", restricted=True, look=0), _NETWORKS),
    GeneticEntry(Method("gsa", "GSA", "ga", restricted=True, look=1), _NETWORKS),
    GeneticEntry(Method("gara1", "GARA-I", "ga", restricted=True, look=2), _NETWORKS),
    GeneticEntry(Method("gara2", "GARA-II", "ga", look=3), _NETWORKS),
    MemeticEntry(Method("memetic", "Memetic", look=4), _WHOLE_MODEL),
    EXACT,
)
REGISTRY: dict[str, Entry] = {entry.method.name: entry for entry in _ENTRIES}
