"""Text files as people save them, and the errors for those that cannot be read."""

from datetime import date

import pytest

from rps.io.projects.formats import read_project
from rps.model.errors import RpsError, RpsWarning
from rps.model.task import Crew, Link

HEADER = "task,predecessors,wage,size,days\n"
CLEAN = "units,2\ntask,name,predecessors,wage,size 1,days 1\nA,Béton,,55,9,2.5\nB,,A,1250,6,5\n"
TASK = "{id: A, wage: 1, crews: [{size: 1, days: 1}]}"
PSPLIB = """PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time
1 1 0 6 7 3
***
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 1 2
2 2 0
***
REQUESTS/DURATIONS:
jobnr. mode duration R 1 R 2 N 1
---
1 1 0 0 0 0
2 1 3 4 1 9
  2 5 0 0 8
***
RESOURCEAVAILABILITIES:
R 1 R 2 N 1
4 4 9
***
"""


@pytest.fixture
def read(tmp_path):
    def read(text, ending="csv", encoding="utf-8", **overrides):
        (path := tmp_path / f"p.{ending}").write_bytes(text.encode(encoding))
        return read_project(path, **overrides)

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_encodings(read, encoding):
    assert read(CLEAN, encoding=encoding).tasks[0].name == "Béton"


def test_a_code_page_is_read_with_a_notice(read):
    with pytest.warns(RpsWarning, match="Windows-1252"):
        assert read(CLEAN, encoding="cp1252").tasks[0].name == "Béton"


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    (path := tmp_path / "p.csv").write_bytes((CLEAN + "C,éé,,1,1,1\n").encode() + b"\xe9,,,1,1,1")
    with pytest.raises(RpsError, match="line 6: is not valid UTF-8"):
        read_project(path)


def test_a_messy_table_equals_the_clean_one(read):
    messy = (
        "sep=;\r\nMy plan;;\r\nFloors: 2\r\n\r\n"
        "ID;Task;Depends on;Daily wage ($);Crew Size;Duration (days);Notes\r\n"
        'A; "Béton" ;-;$55;9 workers;2,5 days;x\r\n;;;\r\nB;;A;1.250;6;5\r\n'
    )
    assert read(messy) == read(CLEAN)


@pytest.mark.parametrize(
    ("typed", "links"),
    [
        ("A, A-1 SS+2", [Link("A"), Link("A-1", "SS", 2)]),
        ("3ff-1,5 days; A ahead 2", [Link("3", "FF", -1.5), Link("A", units_ahead=2)]),
        ("A 3", [Link("A"), Link("3")]),
    ],
)
def test_typed_links(read, typed, links):
    rows = f'A,,1,1,1\nA-1,,1,1,1\n3,,1,1,1\nZ,"{typed}",1,1,1\n'
    assert list(read(HEADER + rows, units=1).tasks[-1].after) == links


def test_a_later_value_settles_an_ambiguous_one(read):
    text = f'start,03/04/2027\nholidays,26/04/2027\n{HEADER}A,,"1,234",1,2.5'
    project = read(text, units=1)
    assert (project.calendar.start, project.tasks[0].wage) == (date(2027, 4, 3), 1234)


def test_yaml_ids_stay_as_typed(read):
    tasks = ", ".join(TASK.replace("A", name) for name in ("NO", "1.10", "010"))
    assert list(read(f"units: 1\ntasks: [{tasks}]", "yaml").index) == ["NO", "1.10", "010"]


def test_overrides(read):
    text = f"units: [a, b, c]\ndue: 9\ntasks: [{TASK}]"
    project = read(text, "yaml", units=2, due="12.5", tardiness=0)
    assert (project.name, project.unit_names, project.due) == ("p", ("a", "b"), 12.5)
    with pytest.raises(RpsError, match=r"--due: .* ambiguous"):
        read(text, "yaml", due="03/04/2027")


def test_all_errors_come_together_and_once(read):
    with pytest.raises(RpsError) as error:
        read(f"{HEADER}A,B,,1,\nB,A,-5,1,2\nSlab,Slap,1,1,nan\n")
    lines = str(error.value).splitlines()
    expected = [
        "--units",
        "row 2, column C: task 'A', wage: is missing",
        "row 2, column E: task 'A', crew 1, days: is missing",
        "cycle: A in unit 1, B in unit 1, A in unit 1",
        "row 3, column C: task 'B', wage: must be from 0",
        "row 4, column E: task 'Slab', crew 1, days: must be a number",
        "unknown predecessor 'Slap'; did you mean 'Slab'?",
    ]
    assert [sum(part in line for line in lines) for part in expected] == [1] * len(lines)


ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))


@pytest.mark.parametrize(
    ("ending", "text", "message"),
    [
        ("csv", HEADER + 'A,,"1,234",1,1', "row 2, column C.*ambiguous"),
        ("csv", f"start,03/04/2027\n{HEADER}A,,1,1,1", "row 1, column B.*ambiguous"),
        ("csv", HEADER + "A,,1,1,2 furlongs", "working days"),
        ("csv", HEADER + "A,,1,1,2,5", "column F.*no heading"),
        ("csv", HEADER + "A,,1,1,1; 2; 3", "3 values for 2 units"),
        ("csv", HEADER + 'A,,1,1,"1\nB,,1,1,1', "row 2: a double quote"),
        ("csv", HEADER + "A,,1,1,1\nB,A-3,1,1,1", "unknown predecessor 'A-3'"),
        ("csv", HEADER + 'A,,1,1,1\n5,,1,1,1\nB,"A SS+1,5",1,1,1', "ambiguous"),
        ("csv", "task,wage,size,days,predecesors\nA,1,1,1,", "did you mean 'predecessors'"),
        ("csv", "task,wage,size,days (total)\nA,1,1,1", "another measure"),
        ("csv", "task,size,wage\nA,1,1", "no column 'days'"),
        ("csv", "task,wage,size,days,qty: 1,qty: 2\nA,1,1,1,4,", "column F.*is missing"),
        ("csv", "units,2,3\ntask,wage,size,days,breaks\nA,1,1,1,2: 4", "'2' is ambiguous"),
        ("csv", f"tardines,5\n{HEADER}A,,1,1,1", "unknown setting"),
        ("json", '{"units": 1, "tasks": [' + "{}," * 50_000 + "{}]}", "50,001 tasks exceed"),
        ("yaml", f"due: 1\ndue: 2\ntasks: [{TASK}]", "line 2: due: is given twice"),
        ("yaml", "tasks:\n- id: A\n  predecessors: []", "line 3.*did you mean 'after'"),
        ("yaml", "[" * 30 + "]" * 30, "nested more than 20"),
        ("yaml", ALIASES, "aliases repeat"),
        ("yaml", "a: 1\n---\nb: 2", "second document"),
        ("json", '{"tasks": [],\n"due": 1, "due": 2}', "line 2: due: is given twice"),
        ("json", "[" * 100_000, "nested"),
        ("json", '{"a": 1,}', "line 1, column"),
        ("mm", PSPLIB.replace("2 1 3 4 1 9", "2 1 3 4 1"), "line 14: expected mode 1 of job 2"),
        ("mm", PSPLIB.replace("1 1 1 2", "1 1 1 3"), "line 7: there is no job 3"),
        ("xlsx", CLEAN, "not an XLSX"),
        ("xls", CLEAN, "must end in"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(read, ending, text, message):
    with pytest.raises(RpsError, match=message):
        read(text, ending, units=2)


def test_psplib_modes_become_crews(read):
    with pytest.warns(RpsWarning, match="resource limits are ignored"):
        project = read(PSPLIB, "mm")
    assert (project.units, project.due, project.tardiness_per_day) == (1, 6, 7)
    assert project.tasks[1].crews == (Crew(5, 3), Crew(0, 5))
    assert project.tasks[1].after == (Link("1"),)


def test_psplib_limits_are_read_on_request(read):
    with pytest.warns(RpsWarning) as notices:
        project = read(PSPLIB, "mm", resources=True)
    assert project.resources == {"R1": 4, "R2": 4}
    assert [crew.uses for crew in project.tasks[1].crews] == [{"R1": 4, "R2": 1}, {}]
    ignored = [str(notice.message) for notice in notices if "ignored" in str(notice.message)]
    assert len(ignored) == 1 and "non-renewable resources, so the limits of N1" in ignored[0]


@pytest.mark.filterwarnings("ignore::rps.RpsWarning")
def test_a_psplib_job_that_fits_in_no_mode_is_named(read):
    text = PSPLIB.replace("2 5 0 0 8", "2 5 6 0 8").replace("4 4 9", "3 4 9")
    with pytest.raises(RpsError, match=r"line 8.*task '2' needs 4 of 'R1', but the limit is 3"):
        read(text, "mm", resources=True)


def test_asking_for_limits_that_a_file_lacks_gets_a_notice(read):
    with pytest.warns(RpsWarning, match="--resources has no effect"):
        read(CLEAN, resources=True)
