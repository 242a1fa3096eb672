from functools import partial

import numba.core.caching
import pytest

import rps
from rps.engine import compiling


def twice(number):
    return 2 * number


def test_code_runs_where_no_folder_can_hold_it(monkeypatch):
    def read_only(self):
        raise PermissionError

    monkeypatch.setattr(numba.core.caching._CacheLocator, "ensure_cache_path", read_only)
    compiling._tell_of_no_cache.cache_clear()
    with pytest.warns(rps.RpsWarning, match="NUMBA_CACHE_DIR"):
        assert compiling.compiled(twice)(21) == 42


@pytest.mark.slow
def test_compiling_is_announced_once_and_code_on_disk_never(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    for expected in (["compiling"], []):
        told = []
        with compiling.on_compiling(partial(told.append, "compiling")):
            assert [compiling.compiled(twice)(number) for number in (21, 0.5)] == [42, 1]
        assert told == expected
