"""Every field of the model reaches every format, the digest, the template and the manual."""

import dataclasses
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from rps import Actual, Calendar, Crew, Link, Project, RpsError, Task, Uncertainty
from rps.io.parsing.vocabulary import COLUMNS, SETTINGS, folded
from rps.io.projects.document import project_to_document
from rps.io.projects.formats import WRITTEN, read_project, write_project, write_template
from rps.model import shapes, unit_shapes
from rps.model.amounts import Amounts
from rps.model.declaration import Record, declared_fields
from rps.model.outline import OutlineRow
from rps.sweep.store.jobs import digest

pytestmark = pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning")

RECORDS = (Project, Calendar, Task, Crew, Link)
FIELDS = [(record, field.name) for record in RECORDS for field in dataclasses.fields(record)]
every_field = pytest.mark.parametrize(
    ("record", "name"), FIELDS, ids=[f"{record.__name__}.{name}" for record, name in FIELDS]
)
BASE = Project(
    (
        Task("A", (Crew(1, 2),), uses={"crane": 1, "1, =x": 1}),
        Task("B", (Crew(1, 2),)),
        Task("C", (Crew(2, 3, count=2), Crew(3, output=4)), after=(Link("A"),), quantity=8),
    ),
    3,
    objective="total",
    status_date=4,
    resources={"crane": 2, "1, =x": 1},
    calendar=Calendar(date(2027, 3, 1)),
)


def samples(shape):
    """Values of a shape, of which at least one suits any field that has it."""
    match shape:
        case shapes.Whole():
            return [2, 3, 4, -1]
        case shapes.Number():
            return [0.75, 1234.5]
        case shapes.Text():
            return ["B", "x, y", "z"]
        case shapes.Choice():
            return list(shape.words)
        case shapes.Flag():
            return [True, False]
        case shapes.Date():
            return [date(2027, 4, 5)]
        case shapes.Day():
            return [7.5, date(2027, 4, 5)]
        case shapes.Delay():
            return ["full", 0, 2.5, ("full", 1.5), ("none",)]
        case Amounts():
            return [{"crane": 1}, {"crane": 1.5, "1, =x": 0}, {}, {**BASE.resources, "workers": 9}]
        case shapes.ListOf():
            items = samples(shape.item)
            return [(items[0],), tuple(items[:3])]
        case unit_shapes.OneUnit():
            return [2]
        case unit_shapes.EachUnit():
            return [0.75, (1, 0.75, 1234.5)]
        case unit_shapes.SomeUnits():
            return [{3: item, 1: item} for item in samples(shape.item)]
        case unit_shapes.WholeOrder():
            return ["free", (3, 1, 2), (3, 2, 1), (1, 2, 3)]
        case unit_shapes.UnitOrder():
            return ["reverse", (2,), (3, 1), ((3,), (1, 2)), ((2, 1),)]
        case Record():
            return {
                Calendar: [Calendar(date(2028, 1, 3))],
                Task: [Task("Z", (Crew(1, 1),), uses=BASE.resources)],
                Crew: [Crew(7, 7), Crew(8, 8)],
                Actual: [Actual(0, 2.5), Actual(date(2027, 3, 2), remaining=1.5, crew=2)],
                Link: [Link("B", from_unit=3, to_unit=1), Link("B"), Link("A", "SS")],
                Uncertainty: [
                    Uncertainty(0.875, 1.125),
                    Uncertainty(1, 1, 0),
                    Uncertainty(0, 2, 1e-7),
                ],
                OutlineRow: [
                    OutlineRow(1, "1.10", " =x"),
                    OutlineRow(2, "#", "", "A", "1", 0, "-"),
                ],
            }[shape.of]
    raise AssertionError(f"add samples of {shape}")


def changed(record, change):
    """BASE with the change made to one of its records, for each that could take it."""
    *others, task = BASE.tasks

    def with_task(**fields):
        return replace(BASE, tasks=(*others, replace(task, **fields)))

    def with_crew(k):
        crews = [replace(c, **change) if i == k else c for i, c in enumerate(task.crews)]
        return with_task(crews=crews)

    for make in {
        Project: [lambda: replace(BASE, **change)],
        Calendar: [lambda: replace(BASE, calendar=replace(BASE.calendar, **change))],
        Task: [lambda: with_task(**change)],
        Crew: [lambda: with_crew(0), lambda: with_crew(1)],
        Link: [lambda: with_task(after=[replace(task.after[0], **change)])],
    }[record]:
        try:
            yield make()
        except RpsError:
            continue


def variants(record, name):
    assert name in declared_fields(record), "the field needs metadata=declare(...)"
    values = samples(declared_fields(record)[name].shape)
    projects = {project for value in values for project in changed(record, {name: value})}
    assert projects - {BASE}, "no sample suits the field"
    return projects - {BASE}


@pytest.mark.slow
@every_field
def test_a_field_survives_every_format(record, name, tmp_path):
    for project in variants(record, name):
        for ending in WRITTEN:
            write_project(project, path := tmp_path / f"p{ending}")
            assert read_project(path) == project, ending


@every_field
def test_a_field_changes_the_digest(record, name):
    projects = {BASE, *variants(record, name)}
    assert len({digest(project_to_document(project)) for project in projects}) == len(projects)


class Odd:
    pass


WRONG = [Odd(), [Odd()], {"a": Odd()}, {1: Odd()}, [[[]]], {Odd()}, b"x", 1j, float("nan"), len]


@every_field
def test_a_value_of_no_fitting_type_is_an_rps_error(record, name):
    for value in WRONG:
        assert list(changed(record, {name: value})) == [], value


@every_field
def test_a_field_is_documented(record, name):
    assert f"        {name}: " in record.__doc__
    if declared_fields(record)[name].in_files and name != "tasks":
        manual = Path(__file__).parents[2] / "docs/project-files.md"
        assert f"`{name}`" in manual.read_text(encoding="utf-8")


@pytest.mark.parametrize("fields", [SETTINGS, COLUMNS])
def test_no_heading_has_two_meanings(fields):
    words = [word for field in fields.values() for word in set(map(folded, field.words))]
    assert len(words) == len(set(words))


def test_the_template_explains_every_row_and_column_in_one_cell(tmp_path):
    write_template(tmp_path / "t.csv")
    lines = (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines()
    for field in (*SETTINGS.values(), *COLUMNS.values()):
        assert f"# {field.heading}: {field.about}" in lines
        assert ";" not in field.about
