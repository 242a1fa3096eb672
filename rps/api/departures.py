"""The notices for a site that has departed from its project's rules."""

import warnings

from rps.model.errors import RpsWarning
from rps.model.schedule import Schedule


def tell_of_departures(schedule: Schedule) -> None:
    if schedule.project.status_date is not None:
        from rps.report.project.progress_report import progress_notices

        for notice in progress_notices(schedule):
            warnings.warn(notice, RpsWarning, stacklevel=4)
