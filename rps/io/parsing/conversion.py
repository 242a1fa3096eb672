"""From a number in the measure that a file states to one in its field's own measure."""

from collections.abc import Callable, Collection
from fractions import Fraction

from rps.io.parsing.measures import RATES, Stated
from rps.io.parsing.time_scale import TimeScale
from rps.io.parsing.values import BadValue
from rps.model.shapes import Measure


def converted(
    number: float,
    stated: Stated,
    measure: Measure,
    scale: TimeScale,
    sizes: Callable[[], Collection[float]],
) -> float:
    """`sizes` gives those of the crews that the number is for, and is called only if needed."""
    if not stated.converts:
        return number
    factor = Fraction(stated.factor)
    days = scale.working_days(stated.period, elapsed=stated.elapsed)
    factor *= 1 / days if measure in RATES else days
    if stated.size_power and number:
        factor *= Fraction(_only_size(sizes())) ** stated.size_power
    try:
        return float(Fraction(repr(number)) * factor)
    except OverflowError:
        raise BadValue("is too large") from None


def _only_size(sizes: Collection[float]) -> float:
    if len(sizes) > 1:
        raise BadValue(
            "is for a whole crew, but the task's crews differ in size; give one worker's"
        )
    if not sizes or min(sizes) <= 0:
        raise BadValue("depends on the crew's size; give a size above 0")
    return min(sizes)
