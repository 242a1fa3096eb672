"""What has been done of an activity, in the terms of MS Project."""

from collections.abc import Callable
from typing import NamedTuple

from rps.io.exports.msproject_elements import duration_text


class Done(NamedTuple):
    """The values of a task's or an assignment's elements. None leaves one out."""

    percent: int
    actual: str
    remaining: str
    start: str | None = None
    finish: str | None = None
    stop: str | None = None
    resume: str | None = None


def not_started(length: int) -> Done:
    return Done(0, duration_text(0), duration_text(length))


def finished(length: int, period: dict[str, str]) -> Done:
    return Done(100, duration_text(length), duration_text(0), period["Start"], period["Finish"])


def under_way(start: int, finish: int, status: int, time: Callable[..., str]) -> Done:
    """Project takes 0% for not started and 100% for finished, whatever the dates say."""
    stop = min(max(start, status), finish)
    percent = min(max(round(100 * (stop - start) / max(1, finish - start)), int(stop > start)), 99)
    done, left = duration_text(stop - start), duration_text(finish - stop)
    return Done(percent, done, left, time(start), None, time(stop, ending=stop > start), time(stop))
