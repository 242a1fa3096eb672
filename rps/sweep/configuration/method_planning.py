"""From a job's `method` keys to its methods and their settings, checked before any work."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rps.model.errors import RpsError, suggest
from rps.model.method import GIVEN_PLAN, SOURCE, TARGET
from rps.model.settings import is_dotted_path
from rps.model.validation import check_choice
from rps.solvers.entry import Entry
from rps.solvers.features import FEATURES
from rps.solvers.function_entry import FunctionEntry
from rps.solvers.registry import REGISTRY
from rps.solvers.user_code.loading import current_source
from rps.sweep.configuration.composer import Composed

_MAX_NAME = 60
# They describe the user's method, and are not passed to it.
_ABOUT = (TARGET, "_label_", "_supports_")


class Planned(NamedTuple):
    entry: Entry
    settings: dict[str, Any]
    """What is the method's alone: its `method` keys, its target and the digest of its source."""


def plan_methods(jobs: Sequence[Composed]) -> list[list[Planned]]:
    """The methods of each job. An override that a job's methods do not take leaves its config.

    So `method=mine,gara2 method.tries=100,200` sweeps the one method that has `tries`.
    """
    known: dict[str, list[Planned]] = {}
    planned, taken, left = [], set(), {}
    for job in jobs:
        section = job.config["method"]
        if (alike := repr([section, job.config["ga"], _overridden(job)])) not in known:
            known[alike] = list(_plan(job))
        planned.append(methods := known[alike])
        for key in set(section) - {"names"}:
            if any(key in (*m.settings, *_ABOUT * (TARGET in m.settings)) for m in methods):
                taken.add(key)
                continue
            del section[key]
            takers = [m.entry for m in methods if m.entry.method.section == "method"]
            if key not in _overridden(job):
                raise RpsError(f"method.{key}: {(takers or [methods[0].entry])[0].unknown(key)}")
            if takers or key not in left:
                left[key] = (takers or [methods[0].entry])[0]
    for key in sorted(left.keys() - taken):
        raise RpsError(f"method.{key}: {left[key].unknown(key)}")
    return planned


def _overridden(job: Composed) -> list[str]:
    keys = (line.partition("=")[0].lstrip("+").split(".") for line in job.overrides)
    return [key[1] for key in keys if key[0] == "method" and len(key) > 1]


def _plan(job: Composed) -> Iterator[Planned]:
    section = job.config["method"]
    given = {key: value for key, value in section.items() if key not in ("names", *_ABOUT)}
    for key, value in given.items():
        _check_storable(key, value)
    for name in _names(section):
        entry = REGISTRY.get(name) or _user_entry(name, section)
        own = {key: value for key, value in given.items() if entry.takes(key)}
        settings = job.config[entry.method.section] if entry.method.section != "method" else own
        source = current_source(entry.targets(settings))
        entry.check_settings(settings)
        about = {TARGET: None if name in REGISTRY else section[TARGET], SOURCE: source}
        yield Planned(entry, own | {key: value for key, value in about.items() if value})


def _names(section: dict[str, Any]) -> list[str]:
    names = section.get("names")
    if not isinstance(names, list) or not 0 < len(names) == len(set(map(str, names))):
        raise RpsError("method.names: needs a list of one value or more, each only once")
    for name in names:
        _check_text("names", name)
    own = [name for name in names if name not in REGISTRY]
    if section.get(TARGET) is None:
        for name in own:
            (problem,) = check_choice(name, ("method.names",), tuple(REGISTRY))
            hint = suggest(name, REGISTRY) or f"; a method of your own needs method.{TARGET}"
            raise RpsError(f"{problem}{hint}")
    elif len(own) > 1:
        raise RpsError(f"method.names: {TARGET} is for one method, not for {', '.join(own)}")
    elif own in ([], [GIVEN_PLAN]):
        raise RpsError(
            f"method.names: rps itself uses {', '.join(own or names)}; "
            f"give {section[TARGET]} a name of its own"
        )
    return names


def _user_entry(name: str, section: dict[str, Any]) -> Entry:
    target, label = section[TARGET], section.get("_label_", name)
    if not is_dotted_path(target):
        raise RpsError(f"method.{TARGET}: must be like my_methods.search, not {target!r}")
    _check_text("_label_", label)
    supports = section.get("_supports_", list(FEATURES))
    if not isinstance(supports, list):
        raise RpsError(f"method._supports_: must be a list, not {supports!r}")
    for feature in supports:
        for problem in check_choice(feature, ("method._supports_",), tuple(FEATURES)):
            raise RpsError(str(problem))
    current_source([target])  # before the import, so that it is of today's files
    entry = FunctionEntry.of(name, target)
    return replace(entry, method=replace(entry.method, label=label), supports=supports)


def _check_text(key: str, text: object) -> None:
    if not (isinstance(text, str) and text.strip() and text.isprintable()) or len(text) > _MAX_NAME:
        raise RpsError(f"method.{key}: needs text of 1 to {_MAX_NAME} characters, not {text!r}")


def _check_storable(key: object, value: object) -> None:
    """A worker gets a setting through JSON, and must get the value that was given."""
    if not (isinstance(key, str) and key.isidentifier()) or key == SOURCE:
        raise RpsError(f"method.{key}: cannot be the name of a setting")
    if json.loads(json.dumps(value, default=repr)) != value:
        raise RpsError(
            f"method.{key}: cannot store {value!r}; avoid nan, and keys that are no text"
        )
