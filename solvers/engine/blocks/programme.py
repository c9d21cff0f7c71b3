"""A linear programme in HiGHS that grows by rows and is solved in short slices."""

from collections.abc import Callable

import highspy
import numpy as np
from numpy.typing import ArrayLike

from solvers.engine.blocks.shapes import Floats

# Told of the work done, in iterations. Returns whether to go on.
Tick = Callable[[float], bool]

PIVOTS_A_SLICE, MAX_PIVOTS_A_ROW = 200, 20
# In iterations: a call of the solver, and one pivot on a thousand rows.
WORK_A_CALL, WORK_A_PIVOT = 25.0, 0.6
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which resumes cheaply
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_iteration_limit": PIVOTS_A_SLICE,
}


class Programme:
    def __init__(self) -> None:
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)

    def add_variables(self, costs: Floats, lows: Floats, highs: Floats) -> np.ndarray:
        """Returns their numbers."""
        first, nothing = self._highs.getNumCol(), np.zeros(0, np.int32)
        self._highs.addCols(len(costs), costs, lows, highs, 0, nothing, nothing, np.zeros(0))
        return first + np.arange(len(costs))

    def require(
        self, variables: np.ndarray, factors: ArrayLike, lows: ArrayLike, highs: ArrayLike = np.inf
    ) -> None:
        """One constraint for each row of `variables`. The rest is broadcast."""
        count, terms = variables.shape
        self._highs.addRows(
            count,
            np.full(count, lows, float),
            np.full(count, highs, float),
            variables.size,
            np.arange(count, dtype=np.int32) * terms,
            variables.astype(np.int32).ravel(),
            np.full(variables.shape, factors, float).ravel(),
        )

    def solve(self, tick: Tick) -> Floats | None:
        """The optimum; None if there is none or `tick` ends the work."""
        for _ in range(1 + MAX_PIVOTS_A_ROW * self._highs.getNumRow() // PIVOTS_A_SLICE):
            self._highs.run()
            pivots = max(self._highs.getInfo().simplex_iteration_count, 0)
            size = max(self._highs.getNumRow() / 1000, 0.5)
            status = self._highs.getModelStatus()
            if not tick(WORK_A_CALL + pivots * size * WORK_A_PIVOT):
                return None
            if status == highspy.HighsModelStatus.kOptimal:
                return np.array(self._highs.getSolution().col_value)
            if status != highspy.HighsModelStatus.kIterationLimit:
                break
        return None
