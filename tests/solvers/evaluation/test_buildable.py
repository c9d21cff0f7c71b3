"""Vehicles, real machines and the building's rules, on plans that are worked out on paper."""

import math
from dataclasses import replace

import pytest

from solvers.evaluation import Evaluator, evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import (
    AgainstWall,
    Door,
    Escape,
    Exit,
    Flow,
    LayoutPassage,
    Level,
    Lift,
    Passage,
    PassageDesign,
    Placement,
    Port,
    Separation,
    Vehicle,
    Wall,
    Zone,
)
from tests.solvers.evaluation.plans import column, floor, machine, plan

FORKLIFT = Vehicle("forklift", 2.4)
FRONT = (Port("front", "both", (0, -1)),)
ELL = ((-2, -2), (2, -2), (2, 0), (0, 0), (0, 2), (-2, 2))
AISLE = Passage("main", ((0, 2), (20, 2)), 3)


def near(length):
    return pytest.approx(length, abs=1e-3)


def said(project):
    return [violation.message for violation in evaluate(project).violations]


def two_machines(*others, **keys):
    """Their fronts are 14 m apart on the edge of the aisle."""
    ends = (machine("saw", ports=FRONT), (3, 4.5)), (machine("mill", ports=FRONT), (17, 4.5))
    usual = {"metric": "passages", "passages": (AISLE,), "vehicles": (FORKLIFT,)}
    return plan(*ends, *others, flows=(Flow("saw", "mill", 1),), **usual | keys)


def test_a_trip_counts_the_legs_to_both_ports():
    (route,) = evaluate(two_machines()).routes
    assert route.length == near(1.5 + 14 + 1.5)
    assert route.points == ((3, 3.5), (3, 2.3), (3, 2), (17, 2), (17, 2.3), (17, 3.5))


def test_a_third_machine_changes_a_trip_whose_ends_have_not_moved():
    project, evaluator = (
        two_machines((machine("press"), (10, 9)), metric="around_walls"),
        Evaluator(),
    )
    assert evaluator(project).cost == near(1.2 + 14 + 1.2)
    in_the_way = project.layout.placing({"press": Placement((10, 4))})
    assert evaluator(project, in_the_way).cost == near(2.4 + 4.4 + 2 * math.hypot(4.8, 0.5))


@pytest.mark.parametrize(("gap", "is_open"), [(2.4, True), (2.39, False)])
def test_a_gap_of_exactly_the_width_is_enough(gap, is_open):
    wall = Wall("w", ((10, 0), (10, 10)), 0.2, (Door(5, gap),))
    assert (
        evaluate(two_machines(metric="around_walls", passages=(), walls=(wall,))).valid == is_open
    )


def test_a_broken_route_says_what_is_in_the_way_and_marks_it():
    brake, booth = machine("press brake", (2, 4.6)), machine("paint booth", (2, 4.6))
    project = two_machines(
        (brake, (10, 2.3)), (booth, (10, 7.7)), metric="around_walls", passages=()
    )
    (fault,) = evaluate(project).violations
    assert fault.message == (
        "There is no route from Saw to Mill: the forklift needs 2.4 m;"
        " 0.8 m between Press Brake and Paint Booth"
    )
    assert fault.where == pytest.approx((10, 5), abs=1)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (
            {"passages": (replace(AISLE, width=2),)},
            "the forklift needs 2.4 m; passage main is 2 m wide",
        ),
        (
            {"passages": (replace(AISLE, vehicles=()),)},
            "there is no passage that the forklift may use",
        ),
        (
            {"obstacles": (column(10, 2.9, 0.4),)},
            "obstacle column is 0.7 m from the middle of passage main",
        ),
        (
            {"passages": (Passage("main", ((20, 2), (0, 2)), 3, True),)},
            "do not join, or run one way",
        ),
    ],
)
def test_a_vehicle_uses_only_passages_that_fit_and_admit_it(keys, cause):
    (message,) = said(two_machines(**keys))
    assert message.endswith(cause)


def test_a_vehicle_with_a_metric_of_its_own_goes_direct():
    crane = Vehicle("crane", 3, "euclidean")
    assert evaluate(two_machines(vehicles=(crane, FORKLIFT), passages=())).cost == 14


def test_a_layout_s_own_passage_carries_trips_but_opens_no_wall():
    project = two_machines(passages=(), draw_passages=PassageDesign(3))
    own = replace(project.layout, passages=(LayoutPassage("main", AISLE.points, 3),))
    assert evaluate(project, own).valid and evaluate(project, own).cost == near(17)
    walled = replace(
        project, site=replace(project.site, walls=(Wall("w", ((10, 0), (10, 10)), 0.2),))
    )
    assert [fault.rule for fault in evaluate(walled, own).violations] == ["own-passage", "route"]
    assert said(replace(project.with_layout(own), draw_passages=PassageDesign(3.05))) == [
        "Passage main is 5 cm too narrow"
    ]


def test_a_small_machine_stands_in_the_notch_of_an_ell():
    cell = machine("cell", (4, 4), footprint=ELL, clearance=0.5), (5, 5)
    assert said(plan(cell, (machine("drill"), (6.5, 6.5)))) == []
    assert said(plan(cell, (machine("drill"), (6.5, 6.3)))) == [
        "Drill stands in the clearance of Cell by 0.2 m"
    ]


def test_work_space_is_part_of_the_body_and_turns_with_it():
    lathe = machine("lathe", work_space=(0, 1, 0, 0))
    assert said(plan((lathe, (5, 4.5)), passages=(AISLE,))) == ["Lathe blocks passage main by 1 m"]
    assert said(plan((lathe, Placement((5, 4.5), turn=180)), passages=(AISLE,))) == []


@pytest.mark.parametrize(
    ("facility", "keys", "message"),
    [
        (
            machine("a", fronts_passage=True),
            {"passages": (Passage("p", ((0, 2.45), (9, 2.45)), 3),)},
            "A does not front a passage: it is 5 cm too far from the nearest",
        ),
        (
            machine("a", height=4),
            {"zones": (Zone("low", rectangle(0, 0, 4.5, 9), 3.2),)},
            "A is 0.8 m too tall for zone low, and reaches 0.5 m into it",
        ),
        (
            machine("a", not_in=("z",)),
            {"zones": (Zone("z", rectangle(0, 0, 4.5, 9)),)},
            "A reaches 0.5 m into zone z",
        ),
        (
            machine("a", clearance=(0, 0, 0, 1), against_wall=AgainstWall()),
            {},
            "A does not stand with its back against a wall: it is 3 m too far off",
        ),
        (
            machine("a", clearance=(4.3, 0, 9, 0)),
            {},
            "The clearance of A leaves the floor by 0.3 m",
        ),
    ],
)
def test_a_broken_rule_states_the_shortfall(facility, keys, message):
    assert said(plan((facility, (5, 5)), **keys)) == [message]


def test_only_the_outline_and_walls_along_it_are_outer_walls():
    walls = (Wall("inner", ((0, 6.1), (9, 6.1)), 0.2), Wall("north", ((0, 10), (20, 10)), 0.4))
    for outer, y, is_valid in ((False, 5, True), (True, 5, False), (True, 8.8, True)):
        booth = machine("booth", against_wall=AgainstWall("back", outer))
        assert evaluate(plan((booth, (5, y)), walls=walls)).valid == is_valid


def test_a_greatest_gap_is_measured_straight():
    ends = (machine("a"), (2, 2)), (machine("b"), (7, 8))
    assert said(plan(*ends, separations=(Separation(("a", "b"), max_gap=5),))) == []
    assert said(plan(*ends, separations=(Separation(("a", "b"), max_gap=4.5),))) == [
        "A and B are 0.5 m too far apart: the gap may be 4.5 m"
    ]


def test_an_escape_route_runs_from_the_port_to_the_exit():
    escape = Escape(1, 15, (Exit("west", (0, 3)),))
    verdict = evaluate(two_machines(escape=escape))
    assert [(way.exit, way.length) for way in verdict.escapes] == [
        ("west", near(3.5)),
        ("west", near(17.5)),
    ]
    assert [fault.message for fault in verdict.violations] == [
        "The escape route from Mill is 17.5 m long, 2.5 m more than allowed"
    ]
    behind = replace(escape, max_length=30, exits=(*escape.exits, Exit("north", (10, 10))))
    assert said(two_machines((machine("laser"), (10, 8.5)), escape=behind)) == [
        "Exit north is blocked by Laser"
    ]


def test_a_trip_between_levels_takes_the_best_lift():
    project = plan((machine("a"), (3, 5)), (machine("b"), (35, 5)), flows=(Flow("a", "b", 1),))
    levels = (Level("upper", rectangle(30, 0, 50, 10)),)
    lifts = (Lift("far", ((18, 5), (48, 5)), 1), Lift("near", ((1, 5), (31, 5)), 10))
    assert said(replace(project, site=replace(project.site, levels=levels))) == [
        "There is no route from A to B: no lift joins their levels"
    ]
    (route,) = evaluate(
        replace(project, site=replace(project.site, levels=levels, lifts=lifts))
    ).routes
    assert (route.length, route.points) == (2 + 10 + 4, ((3, 5), (1, 5), (31, 5), (35, 5)))


def test_a_pool_sends_each_load_to_the_best_machine_within_an_even_share():
    mills = [(machine(f"mill{x}", pool="mills"), (x, 2)) for x in (5, 35)]
    saws = (machine("west"), (5, 8)), (machine("east"), (35, 8))
    flows = (Flow("west", "mill35", 30), Flow("east", "mill35", 10))
    verdict = evaluate(plan(*mills, *saws, flows=flows, floor=floor(40, 10)))
    trips = {(way.flow.source, way.flow.target): way.flow.amount for way in verdict.routes}
    assert trips == pytest.approx(
        {("west", "mill5"): 20, ("west", "mill35"): 10, ("east", "mill35"): 10}
    )
    assert (verdict.cost, verdict.missing_flows) == (pytest.approx(30 * 6 + 10 * 36), 0)


def test_a_product_leaves_from_the_machine_that_it_came_to():
    mills = [(machine(f"mill{x}", pool="mills"), (x, 2)) for x in (5, 35)]
    ends = (machine("west"), (5, 8)), (machine("east"), (35, 8))
    steps = (
        ("p", "west", "mill5"),
        ("p", "mill5", "east"),
        ("q", "east", "mill5"),
        ("q", "mill5", "west"),
    )
    flows = tuple(Flow(a, b, 1, product=product) for product, a, b in steps)
    assert evaluate(plan(*mills, *ends, flows=flows, floor=floor(40, 10))).cost == pytest.approx(
        2 * (6 + 36)
    )
