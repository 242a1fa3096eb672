"""Hydra's and OmegaConf's errors, each as one line that says what is accepted."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import yaml
from hydra.errors import HydraException, MissingConfigException, OverrideParseException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import (
    ConfigAttributeError,
    ConfigKeyError,
    InterpolationKeyError,
    OmegaConfBaseException,
)

from rps.model.errors import RpsError, suggest
from rps.sweep.configuration.schema import SweepConfig

_GROUP_HINTS = {
    "deadline": "; for another due date, use deadline.days=N or deadline.percent=P",
    "network": "; for a project file, use network.file=PATH",
    "uncertainty": "; for another range, use uncertainty.low=0.9 uncertainty.high=1.3",
}


def not_an_option(group: str, value: str, options: Sequence[str]) -> RpsError:
    """The error for a value that is no option of its group."""
    hint = suggest(value, options) or _GROUP_HINTS.get(group, "")
    return RpsError(f"{group}={value}: must be one of {', '.join(options)}{hint}")


@contextmanager
def explained() -> Iterator[None]:
    """Raise whatever is wrong with a config as an RpsError."""
    try:
        yield
    except OverrideParseException as error:
        cause = "cannot be read; write key=value, and put quotes around unusual text"
        raise RpsError(f"{error.override}: {cause}") from error
    except MissingConfigException as error:
        group, _, option = (error.missing_cfg_file or "").rpartition("/")
        if error.options:
            raise not_an_option(group, option, error.options) from error
        hint = "; install rps-scheduler[cluster]" if "submitit" in option else ""
        raise RpsError(f"the config {error.missing_cfg_file} does not exist{hint}") from error
    except (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError, OSError) as error:
        raise RpsError(_describe(error)) from error


def _describe(error: BaseException) -> str:
    inner = error.__cause__ or error.__context__ or error
    inner = error if isinstance(error, OmegaConfBaseException) else inner
    if not isinstance(inner, OmegaConfBaseException) or not inner.full_key:
        return " ".join(str(error).split())
    source = re.match(r"In '(.*?)'", str(error))
    key = f"{source[1]}: {inner.full_key}" if source else inner.full_key
    if isinstance(inner, ConfigAttributeError | ConfigKeyError):
        parent, _, name = str(inner.full_key).rpartition(".")
        known = OmegaConf.select(OmegaConf.structured(SweepConfig), parent)
        known = inner.parent_node if known is None else known
        if isinstance(known, DictConfig):
            names = [str(each) for each in known if each != "_target_"]
            accepted = ", ".join(names) or "none"
            return f"{key}: unknown key; accepted are {accepted}{suggest(name, names)}"
    hint = r"; write \${ if ${ is part of the text" * isinstance(inner, InterpolationKeyError)
    return f"{key}: {str(inner).splitlines()[0]}{hint}"
