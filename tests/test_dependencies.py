"""The lowest versions that pyproject.toml allows suit each other."""

import tomllib
from importlib.metadata import requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize("package", ["jinja2", "tabulate"])
def test_what_pandas_writes_tables_with_is_new_enough_for_it(package):
    """These are optional to pandas, so pip does not enforce its floors. It raises at run time."""
    (ours,) = [r for r in map(Requirement, PROJECT["dependencies"]) if r.name == package]
    (floor,) = [rule.version for rule in ours.specifier if rule.operator == ">="]
    wanted = [r for r in map(Requirement, requires("pandas")) if r.name.lower() == package]
    assert wanted
    assert all(floor in requirement.specifier for requirement in wanted)
