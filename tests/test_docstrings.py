"""Every public function, class and method says what it takes and what it gives."""

import inspect
import re
from functools import cached_property

import pytest

import rps


def public_things():
    for name in rps.__all__:
        thing = getattr(rps, name)
        yield name, thing
        for member, value in vars(thing).items() if inspect.isclass(thing) else ():
            if not member.startswith("_"):
                if isinstance(value, property | cached_property):
                    yield f"{name}.{member}", value
                elif inspect.isroutine(value):
                    yield f"{name}.{member}", getattr(thing, member)


def section(docstring, *headings):
    """The indented lines under these headings."""
    pattern = rf"^(?:{'|'.join(headings)}):\n((?:(?: +.*)?\n)*)"
    return "".join(re.findall(pattern, docstring + "\n", re.MULTILINE))


def omissions(thing):
    # Not inspect.getdoc, which would take a base class's text.
    docstring = inspect.cleandoc(thing.__doc__ or "")
    if not docstring:
        return ["a docstring"]
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    signature, entries = inspect.signature(thing), section(docstring, "Args", "Attributes")
    named = {"self", *re.findall(r"^    \*{0,2}(\w+): +\S", entries, re.MULTILINE)}
    missing = [name for name in signature.parameters if name not in named]
    gives = not inspect.isclass(thing) and signature.return_annotation not in (None, "None")
    if gives and not section(docstring, "Returns", "Yields").strip():
        missing.append("Returns")
    return missing


@pytest.mark.slow
def test_every_public_name_is_documented():
    lacking = {name: omissions(thing) for name, thing in public_things()}
    assert {"export", "Plan", "Schedule.cost", "Calendar.dates"} <= lacking.keys()
    assert {name: missing for name, missing in lacking.items() if missing} == {}


@pytest.mark.parametrize(
    ("docstring", "missing"),
    [
        (None, ["a docstring"]),
        ("Add a and b.", ["a", "b", "Returns"]),
        ("Add.\n\nArgs:\n    a: One.\n\nReturns:\n    b: The sum.", ["b"]),
        ("Add.\n\nArgs:\n    a: One.\n    *b: The rest.\n\nReturns:", ["Returns"]),
        ("Add.\n\nArgs:\n    a: One.\n    *b: The rest.\n\nReturns:\n    The sum.", []),
    ],
)
def test_an_omission_is_found(docstring, missing):
    def add(a, *b) -> int:
        return a + sum(b)

    add.__doc__ = docstring
    assert omissions(add) == missing
