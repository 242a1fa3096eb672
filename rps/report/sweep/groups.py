"""Which series of a sweep belong side by side, and the titles that tell the groups apart."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rps.model.sweep import Series, Sweep, differing, variant_name, varied_settings
from rps.report.common.numbers import counted

UNITS = "Units"
TRIAL, START, ON_TEST_SEEDS = "trial", "start", " on test seeds"
"""The setting that names a tuning's trial, its first value, and the ending of its last ones."""


class Group(NamedTuple):
    """Series under a title, each by a name for what sets it apart from the others."""

    title: str
    members: dict[str, Series]


class Groups:
    """A problem is a network at one size, deadline and choice of all but the GA's settings.

    A cell is a problem under one choice of the GA's settings, or in one trial of a tuning.
    """

    def __init__(self, sweep: Sweep) -> None:
        self._series = sweep.series
        varied = varied_settings([series.settings for series in sweep.series])
        # A user's own key of that name may well change the problem.
        is_tuning = any(series.settings.get(TRIAL) == START for series in sweep.series)
        self._search = [TRIAL] * is_tuning
        self._search += [name for name in varied if name.startswith("ga.")]
        self._other = [name for name in varied if name not in self._search]
        if is_tuning:
            # With a column for each variant of a tuned method, a trial would fill only one.
            self._series, own = _without_variants(sweep.series)
            self._search += own
        self._networks = len({series.network for series in sweep.series}) > 1

    def cells(self) -> list[Group]:
        """The methods of each cell."""
        return _group(self._series, lambda s: (*self._problem(s), self._settings(s)), _method)

    def problems(self) -> list[Group]:
        """The methods and GA settings tried on each problem."""
        return _group(self._series, self._problem, self._search_name)

    def settings(self) -> list[Group]:
        """The GA settings tried with each method on each problem, where there are several."""
        searches = (series for series in self._series if series.method.section == "ga")
        groups = _group(searches, lambda s: (*self._problem(s), _method(s)), self._settings)
        return [group for group in groups if len(group.members) > 1]

    def tests(self) -> list[Group]:
        """A tuning's starting and best settings on each problem, on the seeds kept for testing."""
        tested = (s for s in self._series if str(s.settings.get(TRIAL)).endswith(ON_TEST_SEEDS))
        return _group(tested, self._problem, self._search_name)

    def deadlines(self) -> list[Group]:
        """The methods and sizes at each deadline."""
        return _group(
            self._series,
            lambda s: (*self._network(s), s.deadline, self._settings(s)),
            lambda s: _joined(_method(s), _size(s)),
        )

    def factors(self, series: Series) -> dict[str, str]:
        """What names a series' cell, by heading."""
        settings = {name: str(series.settings.get(name, "")) for name in self._other + self._search}
        size = {UNITS: f"{series.project.units:,}", "Deadline": series.deadline}
        return ({"Network": series.network} if self._networks else {}) | size | settings

    @staticmethod
    def phrase(factor: str, value: str) -> str:
        """One of the `factors`, as a title has it."""
        return value if factor in ("Network", "Deadline") else f"{factor}={value}"

    def _search_name(self, series: Series) -> str:
        """The GA's settings make no difference to a method that does not read them."""
        if series.method.proves:
            return _method(series)
        is_genetic = series.method.section == "ga"
        read = [name for name in self._search if is_genetic or not name.startswith("ga.")]
        return _joined(_method(series), variant_name(series.settings, read))

    def _network(self, series: Series) -> tuple[str, str]:
        return series.network if self._networks else "", variant_name(series.settings, self._other)

    def _problem(self, series: Series) -> tuple[str, ...]:
        return *self._network(series), _size(series), series.deadline

    def _settings(self, series: Series) -> str:
        return variant_name(series.settings, self._search)


def searched(groups: Iterable[Group]) -> list[Group]:
    """The groups with only the searches that finished a run, if that leaves any."""
    kept = (
        Group(title, {name: s for name, s in members.items() if s.runs and not s.method.proves})
        for title, members in groups
    )
    return [group for group in kept if group.members]


def _without_variants(series: Sequence[Series]) -> tuple[tuple[Series, ...], list[str]]:
    """The series with one label for each method, and the settings that the labels had shown."""
    by_name = defaultdict(list)
    for one in series:
        by_name[one.method.name].append(one)
    methods = {}
    shown: dict[str, None] = {}
    for name, alike in by_name.items():
        own = [key for key in differing([s.settings for s in alike]) if key.startswith("method.")]
        label = alike[0].method.label
        for key in own:
            label = label.partition(f" ({key.removeprefix('method.')}=")[0]
        methods[name] = replace(alike[0].method, label=label)
        shown |= dict.fromkeys(own)
    return tuple(replace(one, method=methods[one.method.name]) for one in series), list(shown)


def _group(
    series: Iterable[Series],
    key: Callable[[Series], tuple[str, ...]],
    name: Callable[[Series], str],
) -> list[Group]:
    found = defaultdict(list)
    for one in series:
        found[key(one)].append(one)
    return [
        Group(
            _joined(*parts),
            {name(s): s for s in sorted(members, key=lambda s: s.method.rank)},
        )
        for parts, members in found.items()
    ]


def _method(series: Series) -> str:
    return series.method.label


def _size(series: Series) -> str:
    return counted(series.project.units, "unit")


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))
