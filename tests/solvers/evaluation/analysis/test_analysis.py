import math
from dataclasses import astuple, replace

import pytest
from pytest import approx

import samples
from designer.formats.project_file import loads
from solvers.evaluation.analysis import Move, adjacency_ratio, compare, figures
from solvers.model import (
    Cluster,
    Door,
    Facility,
    Flow,
    Layout,
    Obstacle,
    Placement,
    Project,
    Site,
    Structure,
    Wall,
)
from tests.solvers.evaluation.analysis.paper_plant import HALL, PLANNED, PLANT, TODAY


def test_travel_by_flow_and_by_facility():
    found = figures(PLANT)
    assert list(found.by_flow) == [("lathe", "paint"), ("saw", "lathe")]
    assert astuple(found.by_flow["lathe", "paint"]) == approx((1800, 54_000, 7.5, 600, 108_000, 0))
    assert astuple(found.travel) == approx((5400, 126_000, 17.5, 1000, 180_000, 0))
    assert found.travel.cost == approx(found.verdict.cost)
    money = {name: travel.money for name, travel in found.by_facility.items()}
    assert money == approx({"lathe": 1000, "paint": 600, "saw": 400})
    assert found.by_flow["saw", "lathe"].metres_a_trip == approx(20)


def test_lengths_in_feet_are_turned_into_metres():
    travel = figures(replace(PLANT, units="ft")).travel
    assert astuple(travel)[1:4] == approx((126_000 * 0.3048, 17.5 * 0.3048, 304.8))


def test_rows_of_one_pair_add_up_and_a_flow_to_itself_counts_once():
    flows = (Flow("saw", "lathe", 10), Flow("saw", "lathe", 5), Flow("saw", "saw", 1))
    found = figures(replace(PLANT, flows=flows))
    assert found.by_flow["saw", "lathe"].trips == 15
    assert found.by_facility["saw"].trips == 16


def test_floor_shares_add_up_to_the_floor():
    column = Obstacle("column", ((20, 9), (21, 9), (21, 12), (20, 12)))
    found = figures(replace(PLANT, site=replace(PLANT.site, obstacles=(column,))))
    # The column takes 2 m² of the aisle's 80, and the saw's clearance is 6² − 4².
    assert astuple(found.floor) == approx((800, 3, 48, 78, 20, 651))
    assert found.floor_use == approx(0.06)
    assert figures(replace(PLANT, metric="euclidean", site=Site())).floor_use is None


@pytest.mark.parametrize(
    ("lathe", "paint", "ratio"),
    [
        ((15, 5), (35, 15), 0),
        ((15, 5), (19, 7), 0.5),  # half an edge
        ((15, 5), (19, 9), 0),  # a corner
        ((15, 5), (19.01, 5), 0),
        ((10, 5), (35, 15), 0.5),  # across the saw's clearance
        ((10, 5), (14, 5), 1),
    ],
)
def test_adjacency_ratio(lathe, paint, ratio):
    layout = TODAY.placing({"lathe": Placement(lathe), "paint": Placement(paint)})
    assert adjacency_ratio(PLANT, layout) == ratio


def test_adjacency_ratio_without_flows_or_places():
    assert adjacency_ratio(replace(PLANT, flows=()), TODAY) is None
    assert adjacency_ratio(PLANT, Layout()) == 0


def test_traffic_on_each_stretch():
    project = replace(PLANT, flows=(*PLANT.flows, Flow("paint", "saw", 100)))
    stretches = [(s.start[0], s.end[0], s.trips) for s in figures(project).traffic.stretches]
    assert stretches == [(0, 5, 0), (5, 15, 3700), (15, 35, 1900), (35, 40, 0)]


def test_traffic_through_doors_counts_trips_that_brush_a_jamb():
    wall = Wall("wall", ((20, 0), (20, 20)), 0.4, (Door(1.5, 1), Door(12, 2)))
    flows = (*PLANT.flows, Flow("paint", "saw", 100))
    project = replace(PLANT, metric="around_walls", site=Site(HALL, (wall,)), flows=flows)
    doors = [(door.where, door.trips) for door in figures(project).traffic.doors]
    assert doors == [((20, 1.5), 0), ((20, 12), 1900)]


def test_traffic_accounts_for_all_travel_along_the_passages():
    found = figures(replace(loads(samples.Sample("job-shop.floor").read()), vehicles=()))
    along = sum(math.dist(s.start, s.end) * s.trips for s in found.traffic.stretches)
    links = sum(
        route.flow.amount * (math.dist(*route.points[:2]) + math.dist(*route.points[-2:]))
        for route in found.verdict.routes
    )
    assert along + links == approx(found.travel.metres)


def test_saving_and_payback():
    comparison = compare(PLANT, TODAY, PLANNED)
    (move,) = comparison.moves
    assert (move.facility, move.distance, move.turn, move.cost) == ("paint", 20, -90, 200)
    assert (comparison.saving, comparison.share_saved, comparison.payback) == approx(
        (400, 0.4, 0.5)
    )


def test_a_loss_never_pays_back():
    comparison = compare(PLANT, PLANNED, TODAY)
    assert (comparison.saving, comparison.payback) == (approx(-400), None)


def test_taking_a_facility_off_the_floor_is_not_a_saving():
    without = Layout(placements={name: TODAY.placements[name] for name in ("saw", "lathe")})
    comparison = compare(PLANT, TODAY, without)
    assert comparison.moves == (Move("paint", TODAY.placements["paint"], None, 200),)
    assert (comparison.after.missing_flows, comparison.saving) == (1, None)


def test_fixed_costs_of_structures_count_in_the_saving():
    cluster = Cluster("heat", (Structure("oven", fixed_cost=18_000), Structure("none")))
    project = replace(PLANT, clusters=(cluster,))
    assert compare(project, TODAY, replace(TODAY, structures={"heat": "none"})).saving == approx(
        100
    )


@pytest.mark.parametrize("facilities", [(), (Facility("alone", size=(1, 1)),)])
def test_a_project_with_nothing_placed(facilities):
    found = figures(Project(facilities=facilities))
    assert (found.money, found.floor, found.adjacency) == (0, None, None)
    assert found.traffic.stretches == ()
