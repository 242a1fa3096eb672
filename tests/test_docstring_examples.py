"""Every example in a docstring runs as shown, in an empty folder."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "rps").rglob("*.py"))
    if b">>> " in path.read_bytes()
]


@pytest.mark.slow
@pytest.mark.parametrize("module", MODULES)
def test_the_examples_of(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(import_module(module))
    assert attempted > failed == 0
