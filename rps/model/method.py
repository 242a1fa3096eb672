"""What tables, charts and MLflow know of a method. It is plain data, and a sweep stores it."""

from dataclasses import dataclass
from typing import Literal

Section = Literal["ga", "exact", "method"]

GIVEN_PLAN = "plan"
"""In place of a method's name, in the result of a plan that was given and not searched for."""
MEAN_COST = "risk"
"""In place of a method's name, in the result of the search for the least mean cost."""
TARGET = "_target_"
"""Among a method's own settings, the dotted path of the user's function."""
SOURCE = "_source_"
"""Among a method's own settings, a digest of the user's code that it runs."""


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    section: Section = "method"
    """The part of a sweep's configuration that holds its settings."""
    seeded: bool = True
    """If not, a sweep runs it once, as seed 0."""
    proves: bool = False
    """It gives a lower bound, and so is what the searches are measured against."""
    restricted: bool = False
    """It cannot express every good plan, and so has an optimum of its own."""
    look: int | None = None
    """Its place in tables and in the charts' palette. Without one, it gets a spare one."""

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """The order in tables: built-in searches, then the user's, then the proof."""
        return self.proves, self.look is None or self.look < 0, abs(self.look or 0)

    def __str__(self) -> str:
        return self.name
