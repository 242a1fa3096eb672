"""Routes, counts, due dates and links between units, as people type them."""

import random
from dataclasses import replace
from datetime import date

import pytest

from rps import Crew, Link, RpsError, RpsWarning
from rps.io.projects.formats import WRITTEN, read_project, write_project
from tests.io.projects.test_round_trip import HOSTILE, hostile_project

pytestmark = [
    pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning"),
    pytest.mark.filterwarnings("ignore:.*no links were found"),
]

NAMES = "units,L1,L2,L3,L-4,Level 5,Roof\nstart,2027-03-01\n"


@pytest.fixture
def read(tmp_path):
    def read(text, ending="csv", **overrides):
        (path := tmp_path / f"p.{ending}").write_text(text, encoding="utf-8")
        return read_project(path, **overrides)

    return read


def sheet(heading, cell, settings=NAMES):
    return f'{settings}task,wage,size,days,{heading}\nA,1,1,1\n2,1,1,1\nB,1,1,1,"{cell}"\n'


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("units", "Reverse", "units", "reverse"),
        ("units", "all", "units", None),
        ("units", "-", "units", None),
        ("Route", "roof", "units", (6,)),
        ("units", "L-4", "units", (4,)),
        ("units", "L1-L3, Roof", "units", (1, 2, 3, 6)),
        ("units", "L2-L-4", "units", (2, 3, 4)),
        ("units", "Level 5 to L3; 1", "units", (5, 4, 3, 1)),
        ("units", "1,3 | 2,4-6", "units", ((1, 3), (2, 4, 5, 6))),
        ("units", "[[1, 3], [L2]]", "units", ((1, 3), (2,))),
        ("Deadline", "L1: 9; Roof: 3 May 2027", "due", {1: 9, 6: date(2027, 5, 3)}),
        ("due: L1,due: Roof", "9", "due", {1: 9}),
        ("units,due", 'Roof","2027-05-03', "due", {6: date(2027, 5, 3)}),
        ("Penalty", "$900/day", "tardiness_per_day", 900),
        ("Set-up time (days)", "0,5 days", "transfer", 0.5),
        ("count,delay", '2","full; 1,5', "continuity", ("full", 1.5)),
        ("count", "1,3", "crews", (Crew(1, 1), Crew(1, 1, count=3))),
        ("Number of crews", "2 to 3", "crews", (Crew(1, 1, count=2), Crew(1, 1, count=3))),
        ("Fixed cost (per crew)", "$1,500", "crews", (Crew(1, 1, fixed_cost=1500),)),
        ("after", "B SS+1 behind 2", "after", (Link("B", "SS", 1, -2),)),
        ("after", "A from Level 5 to L-4", "after", (Link("A", from_unit=5, to_unit=4),)),
        ("after", "A (FF-1 to L2)", "after", (Link("A", "FF", -1, to_unit=2),)),
        ("after", "A ahead 1 to unit 2", "after", (Link("A", units_ahead=1, to_unit=2),)),
        ("after", "A from Roof, 2", "after", (Link("A", from_unit=6), Link("2"))),
    ],
)
def test_cells(read, heading, cell, name, value):
    assert getattr(read(sheet(heading, cell)).tasks[-1], name) == value


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("units", "L1-L9", "units: unknown unit 'L9'"),
        ("units", "1-999999999", "units: the unit must be .* 1 to 6, not 999999999"),
        ("units", "L1-L3; L2", "units: unit 'L2' is listed twice"),
        ("units", "L1 | | L2", "units: route 2 is an empty list"),
        ("units", "none", "units: unknown unit 'none'"),
        ("units,due", 'L9","5', "units: unknown unit 'L9'"),
        ("due", "5", "due: needs its unit"),
        ("due", "Rof: 5", "unknown unit 'Rof'; did you mean 'Roof'"),
        ("count", "1; 1.5", "crew 1, count: must be a whole number"),
        ("count", "1; 0; 2", "crew 1, count: must be a whole number from 1"),
        ("fixed cost", "$5 a day", "crew 1, fixed_cost: must be a number"),
        ("after", "A from L9", "link 1, from_unit: unknown unit 'L9'"),
        ("after", "A ahead 1 from L1", "link 1: from_unit and units_ahead"),
        ("after", "A to 2", "'A to 2' is ambiguous"),
    ],
)
def test_a_bad_cell_gets_one_line_with_its_place(read, heading, cell, message):
    with pytest.raises(RpsError, match=f"^[^\n]*row 6, column E: task 'B', .*{message}[^\n]*$"):
        read(sheet(heading, cell))


def test_an_error_is_placed_in_the_crew_as_written_and_not_as_counted(read):
    crews = "  - {size: 1, days: 1, count: [1, 2, 3]}\n  - {size: -1, days: 1}\n"
    with pytest.raises(RpsError, match="line 7: task 'A', crew 2, size"):
        read(f"units: 2\ntasks:\n- id: A\n  wage: 1\n  crews:\n{crews}", "yaml")


@pytest.mark.parametrize(
    ("heading", "cell"), [("units", "L2-Roof"), ("due", "Roof: 9"), ("after", "A from Roof")]
)
def test_fewer_units_name_the_one_that_is_gone(read, heading, cell):
    with pytest.raises(RpsError, match=r"row 6, column E.*there is no unit 'Roof' with --units 5$"):
        read(sheet(heading, cell), units=5)


def test_columns_are_told_from_settings_of_the_same_name(read):
    settings = "units,Size,Days,Wage\ndue,40\npenalty,7\n"
    project = read(f"{settings}units,due,penalty,task,wage,size,days\nDays,9,8,A,1,1,1\n")
    task = project.tasks[0]
    assert (project.units, project.due, project.tardiness_per_day) == (3, 40, 7)
    assert (task.units, task.due, task.tardiness_per_day) == ((2,), {2: 9}, 8)


def test_ids_that_are_words_of_links_are_still_ids(read):
    rows = "A,,1,1,1\nto,,1,1,1\n1,,1,1,1\nB,A to 1,1,1,1\n"
    project = read(f"task,after,wage,size,days\n{rows}", units=1)
    assert project.tasks[-1].after == (Link("A"), Link("to"), Link("1"))


def test_a_column_that_counts_the_units_gets_a_notice(read):
    with pytest.warns(RpsWarning, match="every task works only in unit 4"):
        read("task,wage,size,days,units\nA,1,1,1,4\nB,1,1,1,4\n", units=4)


AWKWARD = ["reverse", "all", "L1", "L3", "L1-L3", "a to b", "to", "from", "unit 2", "1-2", "NA"]


def hostile_site(seed):
    rng = random.Random(seed)
    project = hostile_project(seed)
    units = range(1, project.units + 1)

    def link(old):
        ends = {key: rng.choice([None, *units]) for key in ("from_unit", "to_unit")}
        return replace(old, units_ahead=0 if ends["from_unit"] else rng.randint(-2, 1), **ends)

    def task(old):
        some = rng.sample(units, rng.randint(1, len(units)))
        some = rng.choice([some, sorted(some), sorted(some, reverse=True)])
        worked = [j for j in some if old.days(1, len(units))[j - 1]]
        routes = [route for route in (worked[:1], worked[1:]) if route]
        order = rng.choice([None, "reverse", some, some, routes or None])
        count = len(routes) if order is routes else rng.randint(1, 3)
        return replace(
            old,
            after=map(link, old.after),
            crews=[replace(c, count=count, fixed_cost=rng.choice([0, 1.234])) for c in old.crews],
            units=order,
            transfer=rng.choice([0, rng.random()]),
            due={j: rng.choice([1.234, date(2027, 5, 3)]) for j in some[: rng.randint(0, 2)]},
            tardiness_per_day=rng.choice([None, 0, 900]),
            continuity=[rng.choice(["none", "full", 1.234]) for _ in range(count)],
        )

    names = rng.choice([HOSTILE, AWKWARD, AWKWARD, None])
    names = rng.sample(names, len(units)) if names else ()
    return replace(project, tasks=map(task, project.tasks), unit_names=names)


@pytest.mark.slow
@pytest.mark.parametrize("ending", WRITTEN)
def test_a_written_site_reads_back_equal(ending, tmp_path):
    for seed in range(25):
        write_project(project := hostile_site(seed), path := tmp_path / f"p{ending}")
        assert read_project(path) == project, seed
