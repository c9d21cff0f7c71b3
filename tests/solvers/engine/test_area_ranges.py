import math

import pytest

from solvers.model import Facility, Flow, Passage, Placement
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.evaluation.plans import floor, machine, plan


def best_of(project, **options):
    return solve(project, Options(iterations=400, threads=1, **options)).best


def test_a_larger_area_is_taken_where_it_brings_the_centre_nearer():
    store = Facility("store", area=4, area_range=(4, 36), max_aspect=1, fronts_passage=True)
    dock = machine("dock"), Placement((10, 9), locked=True)
    aisle = Passage("aisle", ((0, 1), (20, 1)), 2)
    best = best_of(plan(dock, store, passages=(aisle,), flows=(Flow("store", "dock", 1),)))
    assert best.layout.placements["store"].size == pytest.approx((6, 6))
    assert best.verdict.cost == pytest.approx(4)


@pytest.mark.parametrize(("most", "area"), [(30, 16), (11, 11)])
def test_an_area_that_costs_nothing_fills_the_floor_as_far_as_its_range_goes(most, area):
    dock = machine("dock", (2, 4)), Placement((1, 2), locked=True)
    store = Facility("store", area=6, area_range=(6, most), max_aspect=2)
    placements = best_of(plan(dock, store, floor=floor(6, 4))).layout.placements
    assert math.prod(placements["store"].size) == pytest.approx(area, rel=1e-5)


def test_no_area_grows_at_a_cost():
    pair = [Facility(name, area=9, area_range=(4, 9), max_aspect=1) for name in "ab"]
    assert best_of(plan(*pair, flows=(Flow("a", "b", 1),))).verdict.cost == pytest.approx(2)
