"""The types of a sweep's configuration. The values are in conf/."""

from dataclasses import asdict, dataclass, field, fields, make_dataclass
from typing import Any

from rps.model.settings import DEFAULT_TIME_LIMIT, OPERATORS, GASettings

WHOLE_SWEEP = ("report", "tracking", "split")
"""The keys that say how a sweep is carried out, and change no result."""

# OmegaConf would make a frozen class's node read-only.
GAConfig = make_dataclass(
    "GAConfig",
    [(f.name, str if f.name in OPERATORS else f.type, f.default) for f in fields(GASettings)],
)
GAConfig.__module__ = __name__


@dataclass
class GenerateConfig:
    tasks: int = 8
    units: int = 10
    crews: int = 3
    restrictiveness: float = 0.6
    variation: float = 0.0
    seed: int = 0
    site: bool = False


@dataclass
class NetworkConfig:
    """The first of `file`, `generate` and `project` that is set gives the project."""

    name: str | None = None
    file: str | None = None
    encoding: str | None = None
    resources: bool = False
    generate: GenerateConfig | None = None
    project: Any = None


@dataclass
class DeadlineConfig:
    name: str | None = None
    percent: float | None = None
    days: float | None = None


@dataclass
class UncertaintyConfig:
    """What is set replaces that part of the network's own uncertainty."""

    enabled: bool = True
    low: float | None = None
    high: float | None = None
    correlation: float | None = None
    samples: int = 2_000
    seed: int = 0


@dataclass
class ExactConfig:
    time_limit: float = DEFAULT_TIME_LIMIT
    threads: int = 1


@dataclass
class TrackingConfig:
    enabled: bool = True
    experiment: str = "rps"


@dataclass
class SweepConfig:
    network: NetworkConfig = field(default_factory=NetworkConfig)
    deadline: DeadlineConfig = field(default_factory=DeadlineConfig)
    uncertainty: UncertaintyConfig = field(default_factory=UncertaintyConfig)
    method: dict[str, Any] = field(default_factory=dict)
    """`names`, and whatever settings the methods take."""
    ga: Any = field(default_factory=GAConfig)
    units: int | None = None
    seeds: Any = 10
    tardiness: float | None = None
    prove: bool = True
    exact: ExactConfig = field(default_factory=ExactConfig)
    report: bool = True
    tracking: TrackingConfig = field(default_factory=TrackingConfig)
    split: int | None = None


def defaults() -> dict[str, Any]:
    """The default of each value, by its dotted key."""
    found: dict[str, Any] = {}
    sections = [("", asdict(SweepConfig())), ("network.generate.", asdict(GenerateConfig()))]
    for prefix, section in sections:
        for key, value in section.items():
            if isinstance(value, dict):
                sections.append((f"{prefix}{key}.", value))
            else:
                found[prefix + key] = value
    return found
