import pickle

import numpy as np
import pytest

from solvers.linear_programme import LinearProgramme


def two_products():
    """Maximise 3x + 2y, with x + y <= 4 and x <= 3."""
    programme = LinearProgramme(presolve="off")
    both = programme.add_variables(np.array([-3.0, -2.0]), 0.0, (3, np.inf))
    programme.add_constraints(both[None], 1.0, -np.inf, 4)
    return programme, both


def test_constraints_can_be_added_between_solutions():
    programme, both = two_products()
    assert programme.solve() == pytest.approx([3, 1])
    programme.add_constraints(both[None], (-1, 1), 0)
    assert programme.solve_in_slices(lambda pivots: True) == pytest.approx([2, 2])
    programme.add_constraints(both[:, None], 1.0, 3)
    assert programme.solve() is None


def test_the_caller_can_end_a_solution_in_slices():
    assert two_products()[0].solve_in_slices(lambda pivots: False) is None


def test_a_pickled_programme_has_the_same_solution():
    assert pickle.loads(pickle.dumps(two_products()[0])).solve() == pytest.approx([3, 1])
