import math
from dataclasses import replace

import pytest

from solvers.evaluation import evaluate
from solvers.evaluation.rules.overlap import MAX_COLLISIONS
from solvers.geometry.boxes import rectangle
from solvers.geometry.polygons import polygon
from solvers.model import (
    Cluster,
    Door,
    Facility,
    Flow,
    Passage,
    Placement,
    Rating,
    Separation,
    Slide,
    Structure,
    Wall,
    Zone,
)
from tests.solvers.evaluation.plans import column, floor, machine, plan

SAW, MILL = machine("saw"), machine("mill")
AISLE = Passage("aisle", ((0, 5), (20, 5)), 2)
WALL = Wall("w", ((10, 0), (10, 10)), 0.2, (Door(5, 4),))


def messages(project, layout=None):
    return [violation.message for violation in evaluate(project, layout).violations]


@pytest.mark.parametrize(
    ("facility", "site", "edge", "inwards", "message"),
    [
        (SAW, {}, (1, 5), (-1, 0), "Saw leaves the floor by 0.1 mm"),
        (
            SAW,
            {"floor": floor(20, 10, 1)},
            (2, 5),
            (-1, 0),
            "Saw stands 0.1 mm in the floor's margin",
        ),
        (
            machine("saw", clearance=1),
            {},
            (2, 5),
            (-1, 0),
            "The clearance of Saw leaves the floor by 0.1 mm",
        ),
        (SAW, {"walls": (WALL,)}, (8.9, 5), (1, 0), "Saw meets wall w by 0.1 mm"),
        (
            machine("saw", clearance=1),
            {"obstacles": (column(10, 5, 1, "c"),)},
            (7.5, 5),
            (1, 0),
            "The clearance of Saw meets obstacle c by 0.1 mm",
        ),
        (
            machine("saw", clearance=1),
            {"passages": (AISLE,)},
            (5, 3),
            (0, 1),
            "Saw blocks passage aisle by 0.1 mm",
        ),
        (
            machine("saw", clearance=1),
            {"walls": (replace(WALL, doors=(Door(5, 4, approach=2),)),)},
            (13.1, 5),
            (-1, 0),
            "Saw blocks a door in wall w by 0.1 mm",
        ),
        (
            machine("saw", zone="z"),
            {"zones": (Zone("z", rectangle(0, 0, 5, 10)),)},
            (4, 5),
            (1, 0),
            "Saw is not inside zone z: it reaches 0.1 mm out",
        ),
        (
            machine("saw", clearance=0.5, fronts_passage=True),
            {"passages": (AISLE,)},
            (5, 2.5),
            (0, -1),
            "Saw does not front a passage: it is 0.1 mm too far from the nearest",
        ),
    ],
)
def test_a_site_rule_holds_to_its_edge_and_no_further(facility, site, edge, inwards, message):
    def past_the_edge(by):
        return plan((facility, (edge[0] + by * inwards[0], edge[1] + by * inwards[1])), **site)

    assert messages(past_the_edge(1e-5)) == []
    (violation,) = evaluate(past_the_edge(1e-4)).violations
    assert (violation.message, violation.facilities) == (message, ("saw",))
    assert math.dist(violation.where, edge) < 2.1


def test_clearances_may_overlap_each_other_but_no_body():
    wide = machine("saw", clearance=1)
    assert messages(plan((wide, (5, 5)), (machine("mill", clearance=1), (8, 5)))) == []
    assert messages(plan((wide, (5, 5)), (MILL, (7.5, 5)))) == [
        "Mill stands in the clearance of Saw by 0.5 m"
    ]
    assert messages(plan((wide, (5, 5)), (MILL, (6, 5)))) == ["Saw and Mill overlap by 1 m"]


def test_turned_bodies_whose_boxes_overlap_need_not():
    assert messages(plan((SAW, (5, 5)), (MILL, Placement((6.8, 6.8), turn=45)))) == []
    assert messages(plan((SAW, (5, 5)), (MILL, Placement((6.6, 6.6), turn=45))))


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((4, 2), []),
        ((2, 6), []),
        ((4, 1.75), ["store has an area of 7 m², less than 8 m²"]),
        ((5.2, 2.5), ["store has an area of 13 m², more than 12 m²"]),
        ((3, 3), ["store has an aspect ratio of 1, less than 2"]),
        ((6, 1.5), ["store has an aspect ratio of 4, more than 3"]),
    ],
)
def test_area_ranges_and_both_bounds_on_the_aspect_ratio(size, expected):
    store = Facility("store", area=10, area_range=(8, 12), min_aspect=2, max_aspect=3)
    assert messages(plan((store, Placement((10, 5), size)))) == expected


@pytest.mark.parametrize(
    ("centre", "valid"), [((8, 2), True), ((7.9, 2), False), ((2, 5), True), ((7.9, 4.9), False)]
)
def test_safety_distances_may_differ_in_x_and_y(centre, valid):
    rule = Separation(("saw", "mill"), min_gap_x=4, min_gap_y=1)
    assert evaluate(plan((SAW, (2, 2)), (MILL, centre), separations=(rule,))).valid == valid


def test_a_shift_moves_the_passage_and_keeps_within_its_bounds():
    project = plan((SAW, (5, 5)), passages=(replace(AISLE, slide=Slide("y", -1, 3)),))
    assert messages(project) == ["Saw blocks passage aisle by 2 m"]
    assert messages(project, replace(project.layout, shifts={"aisle": 3})) == []
    assert messages(project, replace(project.layout, shifts={"aisle": -2})) == [
        "Passage aisle is shifted by -2 m, but may slide only from -1 to 3"
    ]


def test_a_structure_brings_its_own_flows_facilities_and_fixed_cost():
    direct = Structure("direct", (Flow("saw", "mill", 10),), fixed_cost=7)
    buffered = Structure("buffered", (Flow("saw", "rack", 1),), 100, ("rack",))
    clusters = (Cluster("cell", (direct, buffered)),)
    project = plan((SAW, (2, 2)), (MILL, (6, 2)), machine("rack"), clusters=clusters)
    assert (evaluate(project).cost, messages(project)) == (47, [])
    other = replace(project.layout, structures={"cell": "buffered"})
    assert messages(project, other) == ["Rack is not placed"]
    assert evaluate(project, other.placing({"rack": Placement((2, 5))})).cost == 103


def test_ratings_are_charged_apart_from_the_cost():
    ratings = (
        Rating(("saw", "mill"), "E"),
        Rating(("saw", "oven"), "X"),
        Rating(("saw", "new"), "A"),
    )
    standing = (SAW, (2, 2)), (MILL, (5, 6)), (machine("oven"), (5, 2)), machine("new")
    verdict = evaluate(plan(*standing, ratings=ratings, rating_weight=2))
    # The reach is the root of 16 m².
    assert (verdict.cost, verdict.closeness) == (0, 2 * (3 * 5 + 4 * (4 - 3)))


def test_labels_stay_text():
    odd = Facility("a", "{} {0} <b>", (2, 2))
    wall = replace(WALL, id="{x}")
    assert messages(plan((odd, (10, 5)), walls=(wall,))) == ["{} {0} <b> meets wall {x} by 0.2 m"]


def test_a_heap_of_facilities_gives_a_bounded_list():
    heap = plan(*((machine(f"m{number}"), (5, 5)) for number in range(300)))
    assert len(messages(heap)) == MAX_COLLISIONS + 1


@pytest.mark.parametrize("metric", ["rectilinear", "euclidean", "around_walls", "passages"])
@pytest.mark.parametrize("ground", [None, floor(20, 10)])
def test_an_empty_project_is_valid(metric, ground):
    verdict = evaluate(plan(metric=metric, floor=ground))
    assert (verdict.cost, verdict.valid, verdict.routes) == (0, True, ())


def test_bulges_make_arcs():
    assert polygon(((0, 0, 1), (2, 0, 1))).area == pytest.approx(math.pi, rel=1e-4)
    assert polygon(((0, 0, 1e-14), (2, 0), (2, 2), (0, 2))).area == pytest.approx(4)


def test_the_mark_is_on_the_stretch_of_wall_that_is_met():
    corner = Wall("w", ((0, 7), (15, 7), (15, 0)), 0.2)
    (violation,) = evaluate(plan((machine("line", (10, 2)), (10, 5)), walls=(corner,))).violations
    assert violation.where == pytest.approx((14.9, 5))
