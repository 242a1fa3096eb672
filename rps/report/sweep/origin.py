"""What is needed to repeat a sweep: its command, seeds, configuration and package versions."""

import itertools
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import yaml

from rps.model.sweep import Origin, Sweep
from rps.report.common.numbers import counted
from rps.report.common.page import Block, Listing, Table

_MAX_ORIGINS = 20
_MAX_JOBS = 200
_MAX_SEED_LISTS = 10
_MAX_LISTING = 20_000
_MAX_VALUE = 300
_RECORD = "sweep.json in the sweep's folder"


def origin_blocks(sweep: Sweep) -> Iterator[Block]:
    yield from _seeds(sweep)
    if len(sweep.origins) > _MAX_ORIGINS:
        yield f"Abridged to the first {_MAX_ORIGINS} of the {len(sweep.origins):,} joined sweeps."
    for origin in sweep.origins[:_MAX_ORIGINS]:
        yield from _origin(origin)


def _seeds(sweep: Sweep) -> Iterator[str]:
    lists = Counter(
        _ranges(sorted(run.seed for run in series.runs))
        for series in sweep.series
        if series.runs and series.method.seeded
    )
    for seeds, count in lists.most_common(_MAX_SEED_LISTS):
        yield f"Seeds of {count:,} series: {_cut(seeds, _MAX_VALUE)}."
    if len(lists) > _MAX_SEED_LISTS:
        yield "Abridged to the commonest lists of seeds; results.csv has the seed of every run."


def _ranges(seeds: Sequence[int]) -> str:
    """Such as "0 to 9, 12"."""
    stretches = (
        [seed for _, seed in stretch]
        for _, stretch in itertools.groupby(enumerate(seeds), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(f"{s[0]} to {s[-1]}" if len(s) > 1 else str(s[0]) for s in stretches)


def _origin(origin: Origin) -> Iterator[Block]:
    jobs = len(origin.configs)
    yield "The command:"
    yield Listing(_cut(origin.command, _MAX_LISTING))
    shared, differing = _split(origin.configs)
    yield f"The resolved configuration of its {counted(jobs, 'job')}" + (
        ", as far as they share it:" if differing else ":"
    )
    text = yaml.safe_dump(
        shared, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )
    yield Listing(_cut(text, _MAX_LISTING))
    if differing:
        rows = [
            [str(job), *(_value(values[job]) for values in differing.values())]
            for job in range(min(jobs, _MAX_JOBS))
        ]
        caption = "What differs between the jobs."
        if jobs > _MAX_JOBS:
            caption += f" Abridged to the first {_MAX_JOBS} of {jobs:,}; {_RECORD} has all."
        yield Table(["Job", *differing], rows, caption, text_columns=1 + len(differing))
    versions = list(origin.versions.items())
    yield Table(["Package", "Version"], versions, "The versions that ran it.", text_columns=2)


def _split(configs: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], dict[str, list[Any]]]:
    """What all configurations share, and each one's value for every other dotted key."""
    shared: dict[str, Any] = {}
    differing: dict[str, list[Any]] = {}
    for key in dict.fromkeys(itertools.chain.from_iterable(configs)):
        values: list[Any] = [config.get(key) for config in configs]
        if all(value == values[0] for value in values):
            shared[key] = values[0]
        elif all(isinstance(value, Mapping) for value in values):
            inner, inner_differing = _split(values)
            shared |= {key: inner} if inner else {}
            differing |= {f"{key}.{name}": found for name, found in inner_differing.items()}
        else:
            differing[key] = values
    return shared, differing


def _value(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return _cut(text, _MAX_VALUE)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}… (abridged; {_RECORD} has the rest)"
