"""The one wrapper round HiGHS, for linear and mixed-integer programmes."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from solvers.geometry.arrays import Floats, Indices

# A slice is short enough for a search to stop at once. The second limit ends any cycling.
PIVOTS_PER_SLICE, MAX_PIVOTS_PER_ROW = 200, 20
# What a pickle holds of the model, and of its matrix.
_SIZES, _BOUNDS = ("num_col_", "num_row_"), ("col_lower_", "col_upper_", "row_lower_", "row_upper_")
_FIELDS = (
    (*_SIZES, *_BOUNDS, "offset_", "col_cost_", "integrality_"),
    (*_SIZES, "format_", "start_", "index_", "value_"),
)


class LinearProgramme:
    """Minimises, silently and on one thread. `options` are those of HiGHS, such as `time_limit`.

    Constraints may be added between solutions, and the simplex method resumes from its last basis.
    A programme can be pickled, to be solved in another process.
    """

    def __init__(self, **options: float | str) -> None:
        self.highs, self._options = highspy.Highs(), options
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self.highs.setOptionValue(name, value)

    @property
    def constraint_count(self) -> int:
        return int(self.highs.getNumRow())

    def add_variables(self, costs: Floats, lows: ArrayLike, highs: ArrayLike = np.inf) -> Indices:
        """One variable for each cost; the bounds are broadcast. Returns their numbers."""
        first, count, none = self.highs.getNumCol(), len(costs), np.zeros(0, np.int32)
        bounds = np.full(count, lows, float), np.full(count, highs, float)
        self.highs.addCols(count, costs, *bounds, 0, none, none, np.zeros(0))
        return first + np.arange(count)

    def add_constraints(
        self, variables: np.ndarray, factors: ArrayLike, lows: ArrayLike, highs: ArrayLike = np.inf
    ) -> None:
        """For each row of `variables`: low <= sum(factors × variables) <= high. All broadcast."""
        count, terms = variables.shape
        self.highs.addRows(
            count,
            np.full(count, lows, float),
            np.full(count, highs, float),
            variables.size,
            np.arange(count, dtype=np.int32) * terms,
            variables.astype(np.int32).ravel(),
            np.full(variables.shape, factors, float).ravel(),
        )

    def require(self, inequality: Any) -> None:
        """One constraint, from expressions in the variables of `highs`.

        `highs.addConstr` would refuse a factor that only rounding keeps from 0. This drops it.
        """
        variables, factors = inequality.unique_elements()
        self.highs.addRow(*inequality.bounds, len(variables), variables, factors)

    def solve(self) -> Floats | None:
        """The variables at the optimum; None if there is none, or a limit came first."""
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.array(self.highs.getSolution().col_value)

    def solve_in_slices(self, may_go_on: Callable[[int], bool]) -> Floats | None:
        """Like `solve`. `may_go_on` is told the pivots of each slice, and can end the work."""
        self.highs.setOptionValue("simplex_iteration_limit", PIVOTS_PER_SLICE)
        for _ in range(1 + MAX_PIVOTS_PER_ROW * self.constraint_count // PIVOTS_PER_SLICE):
            values = self.solve()
            if not may_go_on(max(self.highs.getInfo().simplex_iteration_count, 0)):
                break
            if self.highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                return values
        return None

    def __getstate__(self) -> Any:
        model = self.highs.getLp()
        parts = zip((model, model.a_matrix_), _FIELDS, strict=True)
        return self._options, [{n: getattr(part, n) for n in names} for part, names in parts]

    def __setstate__(self, state: Any) -> None:
        LinearProgramme.__init__(self, **state[0])
        model = highspy.HighsLp()
        for part, fields in zip((model, model.a_matrix_), state[1], strict=True):
            for name, value in fields.items():
                setattr(part, name, value)
        self.highs.passModel(model)
