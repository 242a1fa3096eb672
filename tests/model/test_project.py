"""Projects made in Python: the types that are accepted, and the rules of real sites."""

import copy
import json
import pickle
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from rps import Calendar, Crew, Link, Project, RpsError, Task
from rps.model import limits
from rps.model.validation import check_plan

CREW = Crew(2, 3)
MARCH = Calendar(date(2027, 3, 1))
MAY = date(2027, 5, 3)


def project(settings=(), **fields):
    tasks = (Task("A", (CREW,)), Task(**{"id": "B", "crews": (CREW,)} | fields))
    usual = {"units": 3, "unit_names": ("L1", "L2", "Roof"), "calendar": MARCH}
    return Project(tasks, **usual | dict(settings))


@pytest.mark.parametrize(
    ("name", "given", "plain"),
    [
        ("after", ("A",), (Link("A"),)),
        ("after", "A", (Link("A"),)),
        ("after", Link("A"), (Link("A"),)),
        ("after", {"A"}, (Link("A"),)),
        ("after", None, ()),
        ("after", [Link("A", from_unit="Roof")], (Link("A", from_unit=3),)),
        ("crews", CREW, (CREW,)),
        ("crews", [Crew(np.int64(2), np.array([1, 2, 3]))], (Crew(2, (1, 2, 3)),)),
        ("crews", [Crew(2, 3, count=range(1, 3))], (CREW, Crew(2, 3, count=2))),
        ("quantity", [1, np.float32(2.5), Fraction(1, 2)], (1, 2.5, 0.5)),
        ("quantity", pd.Series([1.0, 2.0, 3.0]), (1.0, 2.0, 3.0)),
        ("quantity", np.array(4.0), 4.0),
        ("wage", Decimal("1.5"), 1.5),
        ("crew", np.float64(1), 1),
        ("must_be_continuous", np.True_, True),
        ("name", None, ""),
        ("breaks", {np.int64(2): np.float64(1)}, {2: 1.0}),
        ("breaks", pd.Series({"L2": 1}), {2: 1}),
        ("not_before", {1: datetime(2027, 5, 3, 8)}, {1: MAY}),
        ("not_before", {1: np.datetime64("2027-05-03T08", "ns")}, {1: MAY}),
        ("due", {"Roof": pd.Timestamp(MAY), 1: "2027-05-03"}, {3: MAY, 1: MAY}),
        ("units", np.array([[1], [3]]), ((1,), (3,))),
        ("units", ["Roof", 1], (3, 1)),
        ("units", "L2", (2,)),
        ("continuity", np.array([2.0]), (2.0,)),
    ],
)
def test_other_types_become_the_plain_ones(name, given, plain):
    assert repr(getattr(project(**{name: given}).tasks[1], name)) == repr(plain)


def test_settings_take_other_types_too():
    holidays = np.array(["2027-05-03"], "datetime64[ns]")
    calendar = Calendar(datetime(2027, 3, 1, 9), ["mon"], holidays)
    made = Project([Task("A", CREW)], ["x", "y"], due=datetime(2027, 5, 3), calendar=calendar)
    assert (made.units, made.unit_names, made.due) == (2, ("x", "y"), MAY)
    assert made.calendar == Calendar(date(2027, 3, 1), ("mon",), (MAY,))
    assert made.due_day == 9


def test_a_value_alone_belongs_to_the_only_unit():
    assert project(units=["Roof"], due=9).tasks[1].due == {3: 9}
    assert Project([Task("A", CREW, not_before=4)], 1).tasks[0].not_before == {1: 4}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"must_be_continuous": "no"}, "must_be_continuous: must be True or False, not 'no'"),
        ({"crews": [(2, 3)]}, r"crews 1: must be a Crew, not \(2, 3\)"),
        ({"crews": [Crew(1, [1, np.ones(2), 1])]}, "days 2: must be a number"),
        ({"quantity": {1, 2, 3}}, "quantity: must be a number"),
        ({"quantity": (1, float("nan"), 1)}, "quantity 2: must be from 0"),
        ({"transfer": np.timedelta64(2, "D")}, "transfer: must be a number"),
        ({"due": {1: pd.NaT}}, "due: must be a number of working days or a date"),
        ({"due": {1: date(2026, 1, 1)}}, "due: 2026-01-01 is before the start"),
        ({"due": 5}, "due: needs its unit"),
        ({"due": {1: 5, "L1": 6}}, "due: unit 'L1' is given twice"),
        ({"due": {4: 5}}, "due: the unit must be a whole number from 1 to 3, not 4"),
        ({"units": ["Rof"]}, "units: unknown unit 'Rof'; did you mean 'Roof'"),
        ({"units": [1, 2, 1]}, "units: unit 'L1' is listed twice"),
        ({"units": [[1, 2], [3, 2]]}, "units: unit 'L2' is in routes 1 and 2"),
        ({"units": []}, "units: is an empty list"),
        ({"units": [[1], []]}, "units: route 2 is an empty list"),
        ({"units": [[1], 2]}, "units: .* not a mixture"),
        ({"units": [[1], [2]], "quantity": (1, 0, 1)}, "units: route 2 has no work"),
        ({"units": [[1], [2]], "crews": Crew(1, 1, count=3)}, "crews 1, count: is 3, but"),
        ({"crews": Crew(1, 1, count=0)}, "count: must be a whole number from 1 to 1,000"),
        ({"crews": Crew(1, 1, count=[])}, "count: a list needs from 1 to 50"),
        ({"crews": Crew(1, 1, count=[1, 2]), "crew": 3}, "crew: .* from 1 to 2, not 3"),
        ({"after": Link("A", units_ahead=1, from_unit=1)}, "after 1: from_unit and units_ahead"),
        ({"after": Link("A", to_unit=0)}, "after 1, to_unit: the unit must be"),
        ({"after": Link("B", from_unit=2)}, "cycle: B in L"),
        ({"continuity": (1, 2)}, "continuity: needs one value, or a list of 1 "),
        ({"continuity": ()}, "continuity: needs one value"),
    ],
)
def test_refusals_have_one_line_with_place_and_cause(fields, message):
    with pytest.raises(RpsError, match=f"^tasks 2, .*{message}[^\n]*$"):
        project(**fields)


@pytest.mark.parametrize("given", range(7))
def test_a_list_of_delays_may_leave_out_the_crews_without_work(given):
    made = project(crews=Crew(1, (1, 0, 1), count=4))
    problems = list(check_plan(made, (1, 1), ("none", ("full",) * given)))
    assert bool(problems) == (given not in (2, 3, 4))


def test_a_calendar_by_itself_refuses_bad_values():
    with pytest.raises(RpsError, match="calendar, start: must be a date"):
        Calendar("soon").days_before(MAY)
    with pytest.raises(RpsError, match="day: must be a date"):
        MARCH.days_through(5)


def test_a_project_cannot_be_changed_but_can_be_copied():
    breaks = {2: 1}
    made = project(breaks=breaks)
    breaks[2] = 9
    for same in (made, pickle.loads(pickle.dumps(made)), copy.deepcopy(made), replace(made)):
        assert (same, hash(same)) == (made, hash(made))
        for mapping in (same.tasks[1].breaks, same.tasks[0].due, same.index):
            with pytest.raises(TypeError):
                mapping[1] = 5
            with pytest.raises(TypeError):
                mapping.update({1: 5})
    assert json.dumps(asdict(made.tasks[1])["breaks"]) == '{"2": 1}'
    assert made.tasks[1].breaks | {3: 4} == {2: 1, 3: 4}


def test_a_subclass_may_add_fields_of_its_own():
    @dataclass(frozen=True)
    class Coloured(Task):
        colour: str = "red"

    assert Project([Coloured("A", CREW, units=["x"])], ["x"]).tasks[0].colour == "red"


def test_sizes_beyond_the_limits_are_refused_before_any_work():
    def ring(tasks, links):
        after = [[Link(f"T{(i - 1) % tasks}", units_ahead=-1)] * links for i in range(tasks)]
        return [Task(f"T{i}", CREW, after=after[i]) for i in range(tasks)]

    with pytest.raises(RpsError, match="1,100,000 activities in loops exceed"):
        Project(ring(11, 1), limits.MAX_UNITS)
    with pytest.raises(RpsError, match="5,200,000 links between activities in loops exceed"):
        Project(ring(2, 26), limits.MAX_UNITS)
    with pytest.raises(RpsError, match="251,000 crews in all options exceed"):
        Project([Task(f"T{i}", Crew(1, 1, count=1000)) for i in range(251)], 1)
