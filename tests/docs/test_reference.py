"""The reference names everything that is promised to users."""

import re

from tests.docs.pages import text_of

PROMISED = text_of("tests/data/public_surface.txt").splitlines()
# Their fields are the keys of a project file.
FILE_CLASSES = ("Project(", "Task(", "Crew(", "Link(", "Calendar(", "Uncertainty(", "Actual(")


def pages_for(line):
    if line.startswith(("config ", "conf ", "GASettings(")):
        return "configuration", "long-sweeps", "thesis", "tuning", "memetic"
    return ("reference", "project-files") if line.startswith(FILE_CLASSES) else ("reference",)


def name_in(line):
    """A line's own name: its parameter, member, flag, key or config file."""
    if parameter := re.search(r"\(\w+: (\w+)", line):
        return parameter[1]
    return re.split(r"[ ./]", line.removesuffix(".yaml"))[-1].removesuffix("_error")


def names_in_code(page):
    code = " ".join(re.findall(r"`([^`\n]+)`", text_of(f"docs/{page}.md")))
    return set(re.findall(r"[\w-]+", code))


def test_every_command_flag_key_and_name_is_in_the_reference():
    named = {page: names_in_code(page) for page in {p for x in PROMISED for p in pages_for(x)}}
    missing = [x for x in PROMISED if not any(name_in(x) in named[page] for page in pages_for(x))]
    assert missing == []
