import math

import numpy as np
import pytest

from solvers.classic.luo_waden import colony, genetic
from solvers.compiled.random import generator
from tests.solvers.classic.cases import sample, search


def test_the_printed_polar_solution_decodes_to_its_centres():
    radii = [28.81, 9.01, 5.92, 8.30, 9.27, 12.09, 9.12, 6.41]
    half_turns = [0.12, 1.17, 0.81, 0.27, 1.67, 0.86, 0.03, 1.27]
    points, layouts = np.column_stack([radii, half_turns]).reshape(8, 1, 2), np.zeros((1, 8, 5))
    colony._walk(points, np.zeros(2), np.array([1, math.pi]), True, np.arange(8), layouts)
    xs = [26.79, 19.03, 14.14, 19.62, 24.34, 13.40, 22.48, 18.24]
    ys = [10.61, 6.02, 9.35, 15.57, 7.59, 12.74, 13.60, 8.79]
    assert layouts[0, :, :2] == pytest.approx(np.column_stack([xs, ys]), abs=0.006)


def test_a_deposit_spreads_round_its_bin_and_wraps_round_the_circle():
    fields = np.ones((1, 8, 8))
    colony._deposit(fields, np.array([[3 * 8]]), np.array([16.0]), 0.5, 1, True)
    assert fields[0, 2:5][:, [7, 0, 1]].tolist() == [
        [1.5, 2.5, 1.5],
        [2.5, 4.5, 2.5],
        [1.5, 2.5, 1.5],
    ]
    assert fields.sum() == 32 + 16


def test_ants_choose_in_proportion_to_the_pheromone():
    fields, choices = np.zeros((1, 8, 8)), np.zeros((1, 4000), np.int64)
    fields[0, 1, 2], fields[0, 5, 0] = 3, 1
    colony._draw(fields, 0.0, np.zeros(64), choices, np.zeros((1, 4000, 2)), generator(1))
    assert set(choices[0]) == {10, 40}
    assert (choices == 10).mean() == pytest.approx(0.75, abs=0.03)


def test_a_child_has_one_parents_bits_up_to_a_cut_and_the_others_after_it():
    genes, children = np.array([[0, 0, 0], [4095] * 3]), np.zeros((200, 3), np.int64)
    genetic._breed(genes, np.array([1.0, 2.0]), (1.0, 0.0), children, generator(1))
    strings = {"".join(f"{gene:012b}" for gene in child) for child in children}
    assert len(strings) > 30
    assert all(bits.count("01") + bits.count("10") <= 1 for bits in strings)


def test_no_limit_on_the_best_ants_lets_all_deposit():
    def layout(best_ants):
        result = search(sample("luo8"), "aco-polar", 20, best_ants=best_ants)
        return (result.best or result.nearest).layout

    assert layout(0) == layout(100) != layout(3)
