"""The user's Hydra callbacks."""

import pickle
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cloudpickle
from hydra.errors import HydraException
from hydra.utils import instantiate
from omegaconf import DictConfig
from omegaconf.errors import OmegaConfBaseException

from rps.model.errors import RpsError, RpsWarning, cause_of
from rps.solvers.user_code.loading import importing_from
from rps.sweep.configuration.recipe import as_current


class Callbacks:
    """Tells each callback of an event, as Hydra does: in reverse order for an event's end."""

    def __init__(self, callbacks: Sequence[object] = (), folders: Sequence[Path] = ()) -> None:
        self._callbacks, self._folders = callbacks, folders

    @classmethod
    def of(cls, config: DictConfig, folders: Sequence[Path]) -> "Callbacks":
        """Those of `hydra.callbacks`, whose modules may be in these folders."""
        callbacks = []
        for name in config.hydra.get("callbacks") or {}:
            try:
                with importing_from(folders), as_current(config):
                    callbacks.append(instantiate(config.hydra.callbacks[name]))
            except (HydraException, OmegaConfBaseException) as error:
                cause = cause_of(error.__cause__ or error)
                raise RpsError(f"hydra.callbacks.{name}: {cause}") from error
        return cls([callback for callback in callbacks if callback is not None], folders)

    def __bool__(self) -> bool:
        return bool(self._callbacks)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker can import the callbacks' modules only once it knows the folders.
        return _restored, (cloudpickle.dumps(self._callbacks), self._folders)

    def notify(self, event: str, **details: Any) -> None:
        for callback in reversed(self._callbacks) if event.endswith("_end") else self._callbacks:
            try:
                with importing_from(self._folders):
                    getattr(callback, event)(**details)
            except Exception as error:
                message = f"the callback {type(callback).__name__}.{event} raised {cause_of(error)}"
                warnings.warn(message, RpsWarning, stacklevel=1)

    def on_job_start(self, **details: Any) -> None:
        self.notify("on_job_start", **details)

    def on_job_end(self, **details: Any) -> None:
        self.notify("on_job_end", **details)


def _restored(pickled: bytes, folders: Sequence[Path]) -> Callbacks:
    with importing_from(folders):
        return Callbacks(pickle.loads(pickled), folders)
