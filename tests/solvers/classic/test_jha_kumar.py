from dataclasses import replace

import numpy as np
import pytest

from solvers.classic.common.operators import order_of
from solvers.classic.jha_kumar.populations import cross_orders
from solvers.errors import InputError
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Layout, Passage, Placement, Project, Site, Slide
from tests.solvers.classic.cases import chain, sample, search

both = pytest.mark.parametrize("method", ["pso-passages", "ga-passages"])


def test_the_keys_of_table_4_give_its_order():
    keys = np.array([-3.87, -3.95, 0.02, -3.60, 0.27, -1.39, 2.44, -1.65])
    assert (order_of(keys) + 1).tolist() == [2, 1, 4, 8, 6, 3, 5, 7]


def test_order_crossover():
    child = np.zeros(6, int)
    cross_orders(np.arange(6), np.array([5, 3, 1, 0, 2, 4]), 2, 3, child, np.zeros(6, int))
    assert child.tolist() == [5, 1, 2, 3, 0, 4]


@both
def test_a_passage_slides_and_an_area_shrinks_to_where_the_trip_is_shortest(method):
    aisle = Passage("aisle", ((0, 10), (20, 10)), 2, slide=Slide("y", -9, 5))
    store = Facility("store", area=16, area_range=(9, 25), max_aspect=1)
    project = Project(
        metric="passages",
        site=Site(Floor(rectangle(0, 0, 20, 20)), passages=(aisle,)),
        facilities=(Facility("dock", size=(3, 2)), store),
        flows=(Flow("dock", "store", 1),),
        layouts=(Layout(placements={"dock": Placement((1.5, 1), locked=True)}),),
    )
    best = search(project, method, 400).best
    # The aisle lies against the dock, with the store across it: 2 + 0 + 2.5.
    assert best.verdict.cost == pytest.approx(4.5, abs=0.02)
    assert best.layout.shifts["aisle"] == pytest.approx(-7, abs=0.02)
    assert best.layout.placements["store"].size == pytest.approx((3, 3), abs=0.02)


@both
def test_a_passage_that_ends_on_a_sliding_one_follows_it(method):
    project = sample("sliding-passages")
    best = search(project, method, 100).best
    assert set(best.layout.shifts) == {"main", "dock-road"}
    assert any(best.layout.shifts.values())


@both
def test_upright_aisles_make_upright_rows(method):
    project = sample("jha8")
    site = project.site
    passages = tuple(replace(p, points=tuple(xy[::-1] for xy in p.points)) for p in site.passages)
    walls = tuple(replace(w, points=tuple(xy[::-1] for xy in w.points)) for w in site.walls)
    mirrored = replace(project, site=Site(Floor(rectangle(0, 0, 14, 62)), walls, passages=passages))
    costs = [search(each, method, 20).best.verdict.cost for each in (project, mirrored)]
    assert costs[0] == pytest.approx(costs[1])


def two_aisles():
    aisles = [Passage(f"y{y}", ((0, y), (30, y)), 2) for y in (5, 15)]
    return Project(
        site=Site(Floor(rectangle(0, 0, 30, 20)), passages=tuple(aisles)),
        facilities=tuple(Facility(name, size=(3, 3)) for name in "abcdefg"),
        flows=chain("abcdefg"),
    )


@both
@pytest.mark.parametrize(
    ("given", "counts"),
    [({"rows": 1}, [7]), ({"per_row": 2}, [2, 2, 2, 1]), ({"rows": 2, "per_row": 5}, [5, 2])],
)
def test_the_number_of_rows_and_of_facilities_in_a_row_can_be_given(method, given, counts):
    placements = search(two_aisles(), method, 10, **given).best.layout.placements
    assert (
        np.unique([at.centre[1] for at in placements.values()], return_counts=True)[1].tolist()
        == counts
    )


@pytest.mark.parametrize(
    ("given", "fault"),
    [({"rows": 5}, "room for 4 rows, not 5"), ({"rows": 2, "per_row": 3}, "make 3 rows, not 2")],
)
def test_rows_that_cannot_be_are_refused(given, fault):
    with pytest.raises(InputError, match=fault):
        search(two_aisles(), "pso-passages", 1, **given)
