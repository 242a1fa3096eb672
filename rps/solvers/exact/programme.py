"""A mixed-integer linear programme: building one, and solving it with HiGHS."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array, csr_array, vstack

from rps.model.arrays import Floats, Ints, Mask

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    # The default relative gap, 1e-4, would call a plan optimal that is not.
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-7,
    # Every solve starts from a good plan, and these took more time than they saved.
    "mip_allow_restart": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Programme:
    """Minimise cost @ x, with row_lower <= matrix @ x <= row_upper and lower <= x <= upper."""

    cost: Floats
    lower: Floats
    upper: Floats
    binary: Mask
    matrix: csr_array
    row_lower: Floats
    row_upper: Floats
    scale: float
    """A power of two that brings the lesser costs to a size that the tolerances suit."""

    def pass_to(self, highs: Any, scale: float) -> None:
        matrix = self.matrix
        highs.passModel(
            *matrix.shape[::-1],
            matrix.nnz,
            highspy.MatrixFormat.kRowwise,
            highspy.ObjSense.kMinimize,
            0.0,
            self.cost * scale,
            self.lower,
            self.upper,
            self.row_lower,
            self.row_upper,
            matrix.indptr.astype(np.int32),
            matrix.indices.astype(np.int32),
            matrix.data,
            self.binary.astype(np.int32),
        )

    def relaxed(self) -> "Programme":
        return replace(self, binary=np.zeros_like(self.binary))

    def limited(self, columns: ArrayLike, upper: ArrayLike) -> "Programme":
        limits = self.upper.copy()
        limits[np.asarray(columns)] = upper
        return replace(self, upper=limits)

    def costing_at_most(self, cost: float) -> "Programme":
        return replace(
            self,
            matrix=csr_array(vstack([self.matrix, csr_array(self.cost[None] * self.scale)])),
            row_lower=np.append(self.row_lower, -math.inf),
            row_upper=np.append(self.row_upper, cost * self.scale),
        )


class Builder:
    def __init__(self) -> None:
        self.width = self._height = 0
        self._columns: list[list[Floats]] = []
        self._entries: list[list[Any]] = []
        self._sides: list[list[Floats]] = []

    def columns(
        self,
        count: int,
        *,
        cost: ArrayLike = 0.0,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        binary: bool = False,
    ) -> Ints:
        self._columns.append([np.full(count, x, float) for x in (cost, lower, upper, binary)])
        self.width += count
        return np.arange(self.width - count, self.width)

    def rows(self, lower: ArrayLike, upper: ArrayLike, *terms: tuple[Any, Any]) -> None:
        """Each term is (columns, coefficients), which broadcast to rows x entries.

        The first term's columns give the number of rows.
        """
        count = len(terms[0][0])
        rows = np.arange(self._height, self._height + count)[:, None]
        for columns, coefficients in terms:
            zeros = np.zeros(np.broadcast(rows, columns, coefficients).shape, np.int64)
            self._entries.append([(zeros + x).ravel() for x in (rows, columns, coefficients)])
        self._sides.append([np.full(count, x, float) for x in (lower, upper)])
        self._height += count

    def build(self) -> Programme:
        cost, lower, upper, binary = map(np.concatenate, zip(*self._columns, strict=True))
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = csr_array(coo_array((value, (row, column)), shape=(self._height, self.width)))
        matrix.eliminate_zeros()
        row_lower, row_upper = map(np.concatenate, zip(*self._sides, strict=True))
        costs = cost[cost > 0]
        scale = 2.0 ** (8 - math.frexp(np.quantile(costs, 0.25))[1]) if costs.size else 1.0
        return Programme(cost, lower, upper, binary > 0, matrix, row_lower, row_upper, scale)


class Answer(NamedTuple):
    solved: bool
    """Whether the optimum was proved. If so, `values` holds it."""
    bound: float
    values: Floats
    prices: Floats
    """Of a relaxation: what a unit more on each row's side would add to the cost."""


def solve(
    programme: Programme,
    seconds: float,
    start: Floats | None = None,
    on_solution: Callable[[Floats], object] = lambda values: None,
    should_stop: Callable[[float], bool] = lambda bound: False,
    gap: float = 0.0,
) -> Answer:
    """Solve to within `gap`, for at most `seconds`. `should_stop` is often told the bound."""
    scale, integer = programme.scale, bool(programme.binary.any())
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    limits = {"time_limit": max(seconds, 0.0), "mip_abs_gap": max(gap * scale, 1e-6)}
    for option, value in (_OPTIONS | limits).items():
        highs.setOptionValue(option, value)
    programme.pass_to(highs, scale)
    if integer and start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    highs.cbMipImprovingSolution += lambda event: on_solution(np.array(event.data_out.mip_solution))
    highs.cbMipInterrupt += lambda event: event.interrupt(
        should_stop(event.data_out.mip_dual_bound / scale)
    )
    highs.run()

    status, info, statuses = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    solved, bound = status == statuses.kOptimal, -math.inf
    if integer and status in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt):
        bound = info.mip_dual_bound / scale
    elif solved:
        bound = info.objective_function_value / scale
    elif status != statuses.kTimeLimit:
        raise SolverError(highs.modelStatusToString(status))
    solution = highs.getSolution()
    return Answer(solved, bound, np.array(solution.col_value), np.array(solution.row_dual) / scale)


class SolverError(Exception):
    """HiGHS failed on a programme that is known to have a solution."""
