from dataclasses import replace

import pytest

from designer.formats.project_file import load
from solvers.evaluation import evaluate
from solvers.evaluation.infeasibility import infeasibilities
from solvers.evaluation.infeasibility.suspects import likely_causes
from solvers.geometry.boxes import rectangle
from solvers.model import (
    AgainstWall,
    Cluster,
    Door,
    Escape,
    Exit,
    Facility,
    Flow,
    Passage,
    PassageDesign,
    Placement,
    Port,
    Separation,
    Slide,
    Structure,
    Vehicle,
    Wall,
    Zone,
)
from tests.solvers.evaluation.plans import column, floor, machine, plan
from tests.solvers.evaluation.random_plants import random_project

SAW, MILL = machine("saw"), machine("mill")
AISLE = Passage("aisle", ((0, 5), (20, 5)), 2)
SHUT = Wall("w", ((15, 0), (15, 10)), 0.2)
ANNEX = Zone("annex", rectangle(15, 0, 20, 10))
FLOWS = (Flow("saw", "mill", 1),)


def reasons(*standing, **keys):
    return [violation.message for violation in infeasibilities(plan(*standing, **keys))]


def locked(facility, x, y):
    return facility, Placement((x, y), locked=True)


def test_a_facility_that_fits_nowhere_is_named():
    assert reasons(SAW, machine("press", (5, 5)), passages=(AISLE,)) == [
        "Press (5 × 5 m) fits nowhere on the floor"
    ]
    assert reasons(machine("press", (4, 20)), passages=(AISLE,)) == []
    assert reasons(machine("press", (4, 20), turns=(0,)), passages=(AISLE,))
    assert reasons(machine("press", (9, 9), clearance=0.6))
    assert reasons(machine("press", (9.6, 9.6)), obstacles=(column(10, 5, 1),))
    assert reasons(machine("press", (9.6, 9.6)), locked(SAW, 10, 5)) == [
        "Press (9.6 × 9.6 m) fits nowhere on the floor beside the locked facilities"
    ]


def test_a_facility_that_was_turned_by_hand_may_stay_so():
    beam = machine("beam", (21, 0.5))
    assert reasons(beam)
    assert reasons((beam, Placement((10, 5), turn=25))) == []


def test_a_flexible_facility_fits_if_any_of_its_shapes_does():
    assert reasons(Facility("store", area=64, max_aspect=4), passages=(AISLE,)) == []
    assert reasons(Facility("store", area=64, max_aspect=2), passages=(AISLE,))
    assert reasons(Facility("store", area=9, min_side=4)) == [
        "store has no shape that meets its limits on side and aspect ratio"
    ]


def test_a_zone_with_no_passage_to_front():
    booth = machine("booth", zone="annex", fronts_passage=True)
    assert reasons(booth, zones=(ANNEX,), passages=(replace(AISLE, points=((0, 5), (9, 5))),)) == [
        "Booth (2 × 2 m) fits nowhere along a passage in zone annex"
    ]


def test_more_area_than_the_floor_or_the_zone_has():
    halves = [Facility(name, area=80) for name in "ab"]
    assert reasons(*halves, passages=(AISLE,)) == []
    assert reasons(*halves, SAW, passages=(AISLE,)) == [
        "The facilities need 164 m², but the floor has only 160 m² free"
    ]
    assert reasons(*(Facility(name, area=30, zone="annex") for name in "ab"), zones=(ANNEX,)) == [
        "The facilities of zone annex need 60 m², but the zone has only 50 m² free"
    ]


def test_a_separation_that_is_longer_than_the_floor():
    assert reasons(SAW, MILL, separations=(Separation(("saw", "mill"), min_gap=16),)) == []
    assert reasons(SAW, MILL, separations=(Separation(("saw", "mill"), min_gap=17),)) == [
        "Saw and Mill must be further apart than the floor allows"
    ]


def test_a_room_with_no_way_in():
    standing = locked(SAW, 2, 2), machine("mill", zone="annex")
    keys = {"zones": (ANNEX,), "flows": FLOWS, "metric": "around_walls"}
    assert reasons(*standing, walls=(SHUT,), **keys) == [
        "Flows join Mill and Saw, but there is no way between the rooms where they can stand"
    ]
    assert reasons(*standing, walls=(replace(SHUT, doors=(Door(5, 1),)),), **keys) == []
    hatch = machine("mill", zone="annex", ports=(Port("hatch", "in", (-3, 0)),))
    assert reasons(standing[0], hatch, walls=(SHUT,), **keys) == []
    keys |= {"metric": "passages", "passages": (replace(AISLE, points=((0, 5), (9, 5))),)}
    assert reasons(*standing, walls=(SHUT,), **keys) == [
        "Mill can stand only in a room with no way to a passage"
    ]


def test_facilities_that_need_the_shut_room_too():
    standing = Facility("saw", area=130), Facility("mill", area=40)
    (reason,) = reasons(*standing, walls=(SHUT,), flows=FLOWS, metric="around_walls")
    assert "170 m²" in reason
    assert "149 m²" in reason
    assert reasons(*standing, walls=(SHUT,), flows=FLOWS) == []


def test_passages_that_are_needed_but_missing():
    assert "there is none" in reasons(SAW, MILL, flows=FLOWS, metric="passages")[0]
    assert reasons(SAW, MILL, metric="passages") == []
    assert reasons(machine("saw", fronts_passage=True)) == [
        "Saw must front a passage, but there is none"
    ]


def test_locked_facilities_that_collide():
    assert reasons(locked(SAW, 2, 2), locked(MILL, 3, 2)) == [
        "Saw and Mill overlap by 1 m, and they are locked"
    ]
    assert reasons(locked(SAW, 2, 2), (MILL, (3, 2))) == []


def test_what_a_search_may_choose_is_not_held_against_it():
    sliding = replace(AISLE, slide=Slide("y", -3, 3))
    assert reasons(locked(SAW, 5, 5), machine("press", (6, 6)), passages=(sliding,)) == []
    cluster = Cluster("c", (Structure("big", facilities=("giant",)), Structure("small")))
    assert reasons(machine("giant", (30, 30)), clusters=(cluster,)) == []


@pytest.mark.parametrize("metric", ["around_walls", "passages"])
def test_no_alarm_where_a_valid_layout_exists(metric):
    for seed in range(12):
        project = random_project(seed, metric)
        faulty = {
            n for v in evaluate(project).violations if v.rule != "route" for n in v.facilities
        }
        kept = {f.id: f for f in project.facilities if f.id not in faulty}
        flows = [r.flow for r in evaluate(project).routes if r.length < float("inf")]
        places = {
            name: replace(project.layout.placements[name], locked=number % 2 == 0)
            for number, name in enumerate(kept)
        }
        project = replace(
            project.with_layout(replace(project.layout, placements=places)),
            facilities=tuple(kept.values()),
            flows=tuple(flow for flow in flows if {flow.source, flow.target} <= kept.keys()),
        )
        assert evaluate(project).valid
        assert infeasibilities(project) == [], seed


def test_no_alarm_on_the_solved_benchmarks(shared):
    files = sorted((shared / "benchmarks" / "solved").glob("*.floor"))
    assert files
    assert [file.name for file in files if infeasibilities(load(file))] == []


def causes(project):
    return [fault.message for fault in infeasibilities(project)]


def test_passages_that_a_search_draws_are_not_missed():
    dock = machine("dock", fronts_passage=True), Placement((5, 5), locked=True)
    project = plan(dock, machine("saw"), metric="passages", flows=(Flow("dock", "saw", 1),))
    assert causes(project) and not causes(replace(project, draw_passages=PassageDesign(3)))


@pytest.mark.parametrize(
    ("facilities", "keys", "cause"),
    [
        (
            (machine("a"), machine("b")),
            {
                "metric": "passages",
                "flows": (Flow("a", "b", 1),),
                "vehicles": (Vehicle("forklift", 2.4),),
                "passages": (Passage("p", ((0, 5), (20, 5)), 2),),
            },
            "The widest passage that the forklift may use is 2 m wide, and it needs 2.4 m",
        ),
        (
            (machine("a"),),
            {"escape": Escape(1, 30, ())},
            "Escape routes are required, but there is no exit: add one",
        ),
        (
            ((machine("a"), Placement((1.5, 5), locked=True)),),
            {"escape": Escape(1, 30, (Exit("west", (0, 5)), Exit("east", (20, 5))))},
            "Exit west is blocked by A",
        ),
        (
            (machine("a", height=4),),
            {"zones": (Zone("low", ((0, 0), (19, 0), (19, 10), (0, 10)), 3),)},
            "A (2 × 2 m) fits nowhere on the floor outside zone low",
        ),
        (
            (machine("a", clearance=2), machine("b")),
            {"separations": (Separation(("a", "b"), max_gap=1),)},
            "A and B must be at least 2 m and at most 1 m apart",
        ),
        (
            (
                (machine("a", rigid_group="cell"), (5, 5)),
                (machine("b", rigid_group="cell"), (6, 5)),
            ),
            {},
            "A and B overlap by 1 m, and both are in rigid group cell",
        ),
    ],
)
def test_the_rules_of_a_real_building_that_cannot_be_met(facilities, keys, cause):
    assert causes(plan(*facilities, **keys)) == [cause]


@pytest.mark.parametrize(
    ("y", "expected"),
    [
        (5, ["Dock blocks passage main wherever that slides, and it is locked"]),
        (6.5, []),
        (8.5, ["Dock fronts no passage, wherever they slide, and it is locked"]),
    ],
)
def test_a_lock_is_tried_against_every_shift_of_a_passage(y, expected):
    aisle = Passage("main", ((0, 5), (20, 5)), 2, slide=Slide("y", -1, 1))
    dock = machine("dock", fronts_passage=True), Placement((5, y), locked=True)
    assert causes(plan(dock, passages=(aisle,))) == expected


MIDDLE = Zone("middle", rectangle(6, 2, 14, 8), 3)
ELL = ((-3, -3), (3, -3), (3, 0), (0, 0), (0, 3), (-3, 3))


def in_group(name, at):
    return machine(name, rigid_group="line"), at


# Each makes a project of a figure, with a figure that is just possible and one that is not.
LIMITS = {
    "A (2 × 2 m, clearance 1.9 m) fits nowhere in zone middle with its back against a wall": (
        lambda x: plan(
            machine("a", zone="middle", clearance=x, against_wall=AgainstWall()), zones=(MIDDLE,)
        ),
        (2, 1.9),
    ),
    "A must stand in zone middle, but is 0.5 m too tall for it": (
        lambda x: plan(machine("a", zone="middle", height=x), zones=(MIDDLE,)),
        (3, 3.5),
    ),
    "A (6 × 6 m) fits nowhere on the floor": (
        lambda x: plan(machine("a", (6, 6), footprint=ELL), floor=floor(20, x)),
        (6, 5),
    ),
    "The facilities need 210 m², but the floor has only 200 m² free": (
        lambda x: plan(*(machine(f"m{n}", work_space=(0, x, 0, 0)) for n in range(10))),
        (8, 8.5),
    ),
    "The facilities that keep out of zone annex need 160 m², but the rest of the floor has only"
    " 150 m² free": (
        lambda x: plan(
            *(machine(f"m{n}", (2, 5), not_in=("annex",)) for n in range(x)), zones=(ANNEX,)
        ),
        (15, 16),
    ),
    "A and B must be at least 13 m and at most 12 m apart": (
        lambda x: plan(
            (machine("a"), Placement((1, 1), locked=True)),
            machine("b", zone="annex"),
            zones=(ANNEX,),
            separations=(Separation(("a", "b"), max_gap=x),),
        ),
        (13, 12),
    ),
    "A (2 × 2 m) fits nowhere in zone annex within 15 m of an exit": (
        lambda x: plan(
            machine("a", zone="annex"), zones=(ANNEX,), escape=Escape(1, x, (Exit("w", (0, 5)),))
        ),
        (16, 15),
    ),
    "Rigid group line is 1 m too large for the floor": (
        lambda x: plan(in_group("a", (5, 0)), in_group("b", (5, x))),
        (18, 19),
    ),
    "A and B are 1 m too close: they must be 2 m apart, and both are in rigid group line": (
        lambda x: plan(
            in_group("a", (2, 5)),
            in_group("b", (x, 5)),
            separations=(Separation(("a", "b"), min_gap=2),),
        ),
        (6, 5),
    ),
    "B meets obstacle column by 0.5 m, and it is locked": (
        lambda x: plan(
            in_group("a", Placement((2, 5), locked=True)),
            in_group("b", (x, 5)),
            obstacles=(column(8, 5, 1),),
        ),
        (6.5, 7),
    ),
}


@pytest.mark.parametrize("cause", LIMITS)
def test_a_rule_of_a_real_machine_is_named_only_beyond_its_limit(cause):
    project_with, (possible, impossible) = LIMITS[cause]
    assert (causes(project_with(possible)), causes(project_with(impossible))) == ([], [cause])


@pytest.mark.parametrize(("obstacles", "count"), [((), 1), ((column(17.5, 5, 5),), 0)])
def test_a_narrow_door_is_suspected_only_if_an_aisle_could_need_it(obstacles, count):
    walls = (replace(SHUT, doors=(Door(5, 1),)),)
    project = plan(SAW, walls=walls, obstacles=obstacles, draw_passages=PassageDesign(3))
    assert len(list(likely_causes(project))) == count
