"""The points of a trade-off between duration and crew cost, within the limits."""

from dataclasses import replace

from rps.engine.network import Network
from rps.model.project import Project
from rps.model.schedule import Schedule
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.running import Solution, load_compiled_code, solve_site
from rps.solvers.resources.site import Site, Timetable
from rps.solvers.resources.solver import schedule_of


class LimitedPoints:
    def __init__(self, project: Project, time_limit: float, threads: int) -> None:
        self._project, self._time_limit, self._threads = project, time_limit, threads
        self._site = Site.of(project).repriced(Network.without_lateness)
        self.network = self._site.net
        load_compiled_code(self._site)

    def shortest(self) -> Solution:
        """The shortest plan, at what its crews cost."""
        site = self._site.repriced(lambda net: net.priced(project_day=1.0))
        found = solve_site(site, Clock(self._time_limit), self._threads)
        priced = self._site.priced(site.activities(found.best.choice), found.best.start)
        return found._replace(best=found.best._replace(cost=priced.cost))

    def cheapest(self, start: Timetable, max_duration: float) -> Solution:
        site = replace(self._site, max_duration=max_duration)
        return solve_site(site, Clock(self._time_limit), self._threads, start=start)

    def schedule(self, best: Timetable) -> Schedule:
        return schedule_of(self._project, best)
