"""The crews as MS Project's resources. Each is one, so that none is shown as overallocated."""

from collections.abc import Iterator

from rps.engine.crew_time import activity_options
from rps.io.exports.msproject_elements import element, resource_name
from rps.io.exports.msproject_network import MINUTES_PER_DAY, ActivityNetwork, Key
from rps.model.schedule import Schedule

_WORK_RESOURCE, _PER_DAY = 1, 3


class Resources:
    """A route whose started units were done by another option has a resource for that too."""

    def __init__(self, schedule: Schedule, network: ActivityNetwork) -> None:
        self._schedule, self._route = schedule, network.route
        self._options = activity_options(schedule)
        crews = {
            (i, number, option): None
            for i, routes in enumerate(schedule.routes)
            for number, route in enumerate(routes)
            for option in self._options[i, [unit - 1 for unit in route.units]].tolist()
        }
        self._uids = {crew: uid for uid, crew in enumerate(crews, 1)}

    def uid(self, key: Key) -> int:
        return self._uids[key[0], int(self._route[key]), int(self._options[key])]

    def elements(self) -> Iterator[str]:
        for (i, route, option), uid in self._uids.items():
            task = self._schedule.project.tasks[i]
            size = task.crews[option - 1].size
            number = f" #{route + 1}" if len(self._schedule.routes[i]) > 1 else ""
            past = f" (option {option})" if option != self._schedule.crews[i] else ""
            yield element(
                "Resource",
                UID=uid,
                ID=uid,
                Name=resource_name(task.label, f"{number} crew of {size:g}{past}"),
                Type=_WORK_RESOURCE,
                MaxUnits=1,
                StandardRate=f"{size * task.wage * 60 / MINUTES_PER_DAY:f}",
                StandardRateFormat=_PER_DAY,
            )
