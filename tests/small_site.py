"""A site that is small enough to schedule by hand, with one of each thing that reports show."""

from rps.model.project import Project
from rps.model.task import Crew, Link, Task


def small_site():
    """Started early, it runs as follows.

    PILE   L1 0-4
    SLAB   L1 4-6, L2 7-9, L3 10-12, each a day after the slab below
    WALL   #1: L1 6-9, a day's transfer, two idle days, L3 12-15, a day late. #2: L2 9-12
    PAINT  L3 15-17, L2 17-19, L1 19-21
    OPEN   on day 21
    """
    below = Link("SLAB", lag=1, units_ahead=-1)
    tasks = (
        Task("PILE", (Crew(5, 4),), units=(1,)),
        Task("SLAB", (Crew(6, 2),), after=(Link("PILE", to_unit=1), below)),
        Task(
            "WALL",
            (Crew(4, 3, count=2, fixed_cost=500),),
            after=("SLAB",),
            wage=10,
            transfer=1,
            due={1: 10, 3: 14},
            tardiness_per_day=70,
        ),
        Task("PAINT", (Crew(2, 2),), after=("WALL",), units="reverse"),
        Task("OPEN", (Crew(0, 0),), after=("PAINT",), units=(1,)),
    )
    return Project(tasks, ("L1", "L2", "L3"), name="Small site")
