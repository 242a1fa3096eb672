import random
import re
import warnings

import pytest

import rps
from experiments.benchmarks.programme_files import WRITERS, Line, Wait
from rps.model import limits
from tests.io.programmes.invented import grid
from tests.io.programmes.samples import SAMPLES

SMALL = grid(["Dig", "Slab"], ["L1", "L2"], summaries="unit")
LAUGHS = '<!DOCTYPE p [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><Project><Name>&b;</Name></Project>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", ["job.xml", "job.planner"])
def test_xml_entities_are_refused(name, encoding, written):
    with pytest.raises(rps.RpsError, match=f"{name}: declares .* XML entities"):
        rps.import_programme(written(LAUGHS, name, encoding))


@pytest.mark.parametrize("name", ["msproject.xml", "p6.xer", "p6.xml"])
def test_a_file_cut_anywhere_is_refused_as_cut_short(name, imported):
    text = WRITERS[name](SMALL).rstrip().replace("Dig", "Рыть").encode()
    for end in [*range(20, len(text), 37), text.rindex("ь".encode()) + 1, len(text) - 1]:
        with pytest.raises(rps.RpsError, match=f"{name}: is cut short"):
            imported(text[:end], name)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xml", "<html><p/></html>", "neither MS Project XML nor P6 XML: its root .* 'html'"),
        ("a.xml", "<Project>\n<a></b></Project>", "line 2: is not well-formed XML"),
        ("a.xml", "<Project><Tasks/></Project>", "holds no activity"),
        ("a.xml", f"<Project>{'<a>' * 200}{'</a>' * 200}</Project>", "nested more than 100"),
        ("a.xer", "task,days\nA,1", "is not an XER file"),
        ("a.yaml", "units: 3", "needs no import"),
        ("a.csv", "task,wage,size 1,days 1\nA,1,1,1", "no header row of a programme"),
        ("a.csv", "ID,Duration,Predecessors\n1,2,7", "row 2, column C: .* no row with the id '7'"),
        ("a.csv", "ID,Duration\n1,2\n1,3", "row 3, column A: .* id of an earlier row"),
        ("a.csv", "ID,Duration\n1,soon", "row 2, column B: Duration: must be a number"),
        ("msproject.xml", [Line("A", 1, [Wait(2)]), Line("B", 1, [Wait(1)])], "cycle: 1 A, 2 B"),
        ("msproject.xml", [Line("A", 1, level=n + 1) for n in range(60)], "deeper than 50 levels"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_a_fault_is_named_with_its_file_and_place(name, content, cause, imported):
    with pytest.raises(rps.RpsError, match=f"{name}: .*{cause}"):
        imported(content, name)


def test_a_bad_value_is_named_with_its_record(imported):
    text = WRITERS["msproject.xml"](SMALL).replace("PT16H0M0S", "two days", 1)
    with pytest.raises(rps.RpsError, match="task 3, Duration: expected a duration"):
        imported(text)
    text = WRITERS["p6.xer"](SMALL).replace("PR_FS", "PR_XX", 1)
    line = text[: text.index("PR_XX")].count("\n") + 1
    with pytest.raises(rps.RpsError, match=f"line {line}, pred_type: expected one of"):
        imported(text, "p6.xer")


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    ("limit", "noun"), [("MAX_PROGRAMME_ROWS", "rows"), ("MAX_LINKS", "links")]
)
def test_the_limits_hold(name, limit, noun, imported, monkeypatch):
    monkeypatch.setattr(f"rps.io.programmes.programme.{limit}", 4)
    with pytest.raises(rps.RpsError, match=f"more than the limit of 4 {noun}"):
        imported(SMALL, name)


def test_a_programme_too_large_with_its_units_is_imported_without(imported, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ACTIVITIES", 7)
    result = imported(SMALL)
    assert (result.project.units, len(result.project.tasks), result.units_from) == (1, 6, "none")
    assert any("were not used: 8 activities" in notice for notice in result.notices)


ODD = [
    "",
    "0",
    "1",
    "2",
    "-1",
    "19",
    "1e308",
    "nan",
    "9" * 30,
    "999999",
    "0.001",
    "x",
    "\u0663",
    "²",
]
ODD += ["0001-01-01", "2299-12-31 23:59", "1900-01-01T00:00:00", "24:00", "PT99999999H", "<", '"']


def mutated(text, rng):
    """Mostly changes that leave the file well formed, so that they reach far into the import."""
    for _ in range(rng.randint(1, 3)):
        values = list(re.finditer(r"(?<=[>\t,|])[^<>\t,|\n()]+", text))
        lines, kind, at = text.split("\n"), rng.random(), rng.randrange(len(text))
        if kind < 0.7:
            old, new = rng.choice(values), rng.choice([rng.choice(ODD), rng.choice(values)[0]])
            text = text[: old.start()] + new + text[old.end() :]
        elif kind < 0.9:
            lines[rng.randrange(len(lines))] = rng.choice(["", *lines])
            text = "\n".join(lines)
        else:
            text = text[:at] + chr(rng.randrange(300)) + text[at + rng.randint(0, 20) :]
    return text


def fuzz(name, rounds, imported):
    """How many of the mutated files were imported."""
    read = 0
    for seed in rounds:
        with warnings.catch_warnings(action="ignore", category=rps.RpsWarning):
            try:
                imported(mutated(SAMPLES[name], random.Random(seed)), name)
                read += 1
            except rps.RpsError as error:
                assert name in str(error), seed
    return read


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_only_rps_errors_escape_from_mutated_files(name, imported):
    assert 15 < fuzz(name, range(120), imported) < 120
