"""What the project files in data/format_2 say, written out in Python."""

from datetime import date

from rps import Actual, Calendar, Crew, Link, Project, Task, Uncertainty
from rps.model.outline import OutlineRow

CRANE = {"crane": 1}
SITE = Project(
    (
        Task(
            "PILE",
            (Crew(6, 15), Crew(9, 11, fixed_cost=9000)),
            name="Piling",
            wage=300,
            units=(1,),
            due={1: 16},
            actual={1: Actual(date(2027, 3, 1), date(2027, 3, 15), crew=2)},
        ),
        Task(
            "COL",
            (Crew(8, 4),),
            after=(Link("PILE", to_unit=1), Link("SLAB", "FS", 1, -1)),
            wage=250,
            uses=CRANE,
            actual={1: Actual(13, 18)},
        ),
        Task(
            "SLAB",
            (Crew(14, output=80), Crew(16, 6, uses={})),
            after=(Link("COL"),),
            wage=240,
            quantity=(400, 400, 400, 320, 240),
            uses=CRANE,
            uncertainty=Uncertainty(0.9, 2),
            actual={1: Actual(19, remaining=2)},
        ),
        Task(
            "WALL",
            tuple(Crew(6, 12, count=count, fixed_cost=1500) for count in (1, 2, 3)),
            after=(Link("SLAB", units_ahead=1),),
            wage=230,
            units=(1, 2, 3, 4),
            transfer=0.5,
            crew=2,
            continuity=("full", 2),
        ),
        Task(
            "FIT",
            (Crew(7, (7, 7, 8, 8, 0)),),
            after=(Link("WALL"),),
            wage=270,
            units=((1, 3), (2, 4)),
            due={1: 62, 4: date(2027, 7, 30)},
            tardiness_per_day=900,
            breaks={3: 2},
            not_before={2: date(2027, 5, 3)},
        ),
        Task(
            "PAINT",
            (Crew(4, 4),),
            after=(
                Link("FIT"),
                Link("SLAB", from_unit=5),
                Link("WALL", "SS", from_unit=4, to_unit=5),
            ),
            wage=200,
            units="reverse",
            learning=0.9,
            must_be_continuous=True,
        ),
        Task(
            "PLANT",
            (Crew(3, 2, uses=CRANE),),
            wage=280,
            units=(5,),
            sequence=(Link("SLAB", from_unit=5, to_unit=5),),
        ),
    ),
    units=5,
    name="Stored site (invented)",
    unit_names=("L1", "L2", "L3", "L4", "Roof"),
    unit_order=(1, 2, 4, 3, 5),
    due=date(2027, 7, 9),
    tardiness_per_day=4000,
    objective="total",
    overhead_per_day=800,
    resources={"crane": 1, "workers": 60},
    uncertainty=Uncertainty(0.85, 1.4, 0.3),
    status_date=date(2027, 3, 29),
    pace="observed",
    calendar=Calendar(
        date(2027, 3, 1),
        workdays=("mon", "tue", "wed", "thu", "fri", "sat"),
        holidays=(date(2027, 3, 26),),
    ),
    outline=(
        OutlineRow(1, "1", "Groundworks", unique_id=7, wbs="G"),
        OutlineRow(2, "2", "Bored piles", "PILE", "L1", 9, "G.10"),
    ),
)
HOUSES = Project(
    (
        Task("FRAME", (Crew(4, (5, 1, 3)),), wage=200),
        Task("FIT", (Crew(3, (1, 5, 3)),), after=(Link("FRAME"),), wage=220),
    ),
    units=3,
    name="Stored houses (invented)",
    unit_names=("Oak", "Elm", "Ash"),
    unit_order="free",
    due=10,
    tardiness_per_day=500,
)
STORED_PROJECTS = {"project": SITE, "free_order": HOUSES}
