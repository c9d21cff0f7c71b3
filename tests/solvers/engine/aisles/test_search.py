"""`auto` on plants with vehicles, real machines and storeys, held to the evaluator."""

import math
from dataclasses import replace
from functools import cache

import pytest

from designer.document.edits.units import convert_units
from solvers.engine.aisles.chain import Run
from solvers.engine.aisles.lines import FreeLines
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.placement.problem import RelocationRules
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import (
    AgainstWall,
    Floor,
    Flow,
    LayoutPassage,
    Passage,
    PassageDesign,
    Placement,
    Port,
    Slide,
    Zone,
)
from solvers.routing.routers import RouterCache
from solvers.search.alternatives import differ_in_aisles
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import solve
from tests.solvers.engine.aisles import planned
from tests.solvers.engine.aisles.plants import KINDS, on_site, plant, turned
from tests.solvers.evaluation.plans import floor, machine, plan


def best(project, iterations=1500, **options):
    result = solve(project, Options(iterations=iterations, threads=1, **options))
    assert result.best, result.obstacles
    assert evaluate(project, result.best.layout).valid
    return result.best.layout


@cache
def solved(kind):
    project = plant(kind)
    return project.with_layout(best(project))


@pytest.mark.parametrize("kind", KINDS)
def test_every_trip_can_be_driven_and_locks_and_turns_are_kept(kind):
    project, before = solved(kind), plant(kind).layout.placements
    assert {name: project.layout.placements[name] for name in before} == before
    assert all(
        at.turn in project.facility[name].turns for name, at in project.layout.placements.items()
    )
    assert bool(project.layout.passages) == bool(project.draw_passages)


@pytest.mark.parametrize("kind", ["open", "skewed", "ell", "rooms", "joined", "fab", "storeys"])
def test_the_aisles_look_planned(kind):
    project = solved(kind)
    layout = project.layout
    assert len(planned.runs_of(layout)) <= 4 + len(project.facilities) / 4
    assert planned.pieces(project, layout) <= 1 + len(project.site.levels)
    assert planned.directions(layout) == {23.5 if kind == "skewed" else 0}
    assert planned.needless_runs(project, layout) == []
    assert planned.dead_ends(project, layout) == []


def test_drawn_aisles_beat_an_even_ladder():
    drawn, given = (
        evaluate(p, best(p, 8000)).cost for p in (plant("open", 24), plant("given", 24))
    )
    assert drawn < given


def test_the_same_iterations_give_the_same_layout():
    options = Options(iterations=600, threads=2, seed=5)
    assert solve(plant("fab"), options).best.layout == solve(plant("fab"), options).best.layout


def test_millimetres_give_as_good_a_layout():
    project = convert_units(plant("open"), "mm")
    assert evaluate(project, best(project)).cost == pytest.approx(
        1000 * evaluate(solved("open")).cost, rel=0.15
    )


def test_machines_front_given_aisles_at_a_slant_and_one_way():
    project = plant("given")
    main, *others = project.site.passages
    ring = (
        main,
        replace(others[0], one_way=True),
        *others[1:],
        Passage("back", ((40, 6.5), (44, 19)), 3),
    )
    best(turned(on_site(project, passages=ring), 10))


def test_a_locked_passage_stays_and_the_others_are_drawn_anew():
    project = solved("open")
    own = LayoutPassage("mine", ((3, 6.5), (45, 6.5)), 3.0, locked=True)
    needless = LayoutPassage("needless", ((3, 22), (9, 22)), 3.0)
    layout = best(project.with_layout(replace(plant("open").layout, passages=(own, needless))))
    assert layout.passages[0] == own and "needless" not in {
        passage.id for passage in layout.passages
    }
    assert planned.pieces(project, layout) == 1


def muddled(kind):
    """Two machines have changed places, which breaks rules."""
    project = solved(kind)
    by_size = sorted(project.movable, key=lambda facility: facility.least_area)
    one, other = (
        facility.id for facility in [f for f in by_size if f.size][:: len(by_size) // 2][:2]
    )
    at = project.layout.placements
    project = project.with_layout(project.layout.placing({one: at[other], other: at[one]}))
    assert not evaluate(project).valid
    return project, {one, other}


@pytest.mark.parametrize("kind", ["open", "given", "roam", "fab"])
def test_a_repair_moves_little_and_keeps_the_aisles(kind):
    project, _ = muddled(kind)
    layout = best(project, repair=True)
    assert len(layout.moved_since(project.layout)) <= 6
    assert layout.passages == project.layout.passages


@pytest.mark.parametrize("kind", ["open", "roam"])
def test_two_moves_or_a_selection_mend_a_swap(kind):
    project, swapped = muddled(kind)
    for layout in (best(project, 12_000, max_moves=2), best(project, only=frozenset(swapped))):
        assert len(layout.moved_since(project.layout)) <= 2
        assert evaluate(project, layout).cost <= 1.02 * evaluate(solved(kind)).cost
    assert set(layout.moved_since(project.layout)) <= swapped


def test_a_repair_draws_the_aisles_that_a_hand_layout_lacks():
    project = solved("open")
    bare = project.with_layout(replace(project.layout, passages=()))
    layout = best(bare, repair=True, iterations=3000)
    moved = sum(
        math.dist(at.centre, bare.layout.placements[name].centre)
        for name, at in layout.placements.items()
    )
    assert layout.passages and moved < 2 * len(project.facilities)


def test_a_small_machine_goes_into_the_notch_of_an_ell():
    ell = (-3, -3), (3, -3), (3, 0), (0, 0), (0, 3), (-3, 3)
    project = plan(
        machine("cell", (6, 6), footprint=ell), machine("drill", (2.9, 2.9)), floor=floor(6, 6)
    )
    cell, drill = ResolvedLayout(project, best(project, 300)).placed.values()
    assert cell.polygon().convex_hull.intersection(drill.polygon()).area > 3


def test_a_rigid_group_moves_and_turns_as_one():
    line = [
        (machine(name, (3, 2), rigid_group="line"), (x, 2)) for name, x in (("saw", 2), ("mill", 6))
    ]
    dock = machine("dock"), Placement((2, 29), locked=True)
    hall = Floor(((0, 0), (12, 0), (12, 4), (3.5, 4), (3.5, 30), (0, 30)))
    project = plan(*line, dock, floor=hall, flows=(Flow("mill", "dock", 1),))
    saw, mill = (best(project, 300).placements[name] for name in ("saw", "mill"))
    assert saw.turn == mill.turn == 90
    assert saw.to_site((4, 0)) == pytest.approx(mill.centre) and mill.centre[1] == pytest.approx(
        26.5, abs=0.05
    )


def test_each_machine_of_a_pool_goes_to_its_own_work():
    docks = [(machine(f"dock{x}"), Placement((x, 5), locked=True)) for x in (1, 39)]
    mills = [machine(f"mill{n}", pool="mills") for n in (1, 2)]
    flows = Flow("dock1", "mill1", 10), Flow("dock39", "mill1", 10)
    project = plan(*docks, *mills, flows=flows, floor=floor(40, 10))
    assert evaluate(project, best(project, 900)).cost == pytest.approx(40, rel=1e-3)


def test_a_sliding_passage_and_vehicles_go_together():
    project = plant("given")
    first, second, *rest = project.site.passages
    best(on_site(project, passages=(first, replace(second, slide=Slide("y", -2, 2)), *rest)), 3000)


def test_the_published_methods_decline_vehicles():
    objections = [
        method.objection(plant("given")) for name, method in METHODS.items() if name != "auto"
    ]
    assert all(objections)
    project = plan(machine("a", work_space=1), machine("b"), floor=Floor(rectangle(0, 0, 9, 9)))
    assert "work space" in METHODS["aco-grid"].objection(project)


def test_no_aisle_is_drawn_to_a_walkway():
    walkway = Passage("to-exit", ((0, 24.5), (3, 24.5)), 1.2, vehicles=())
    project = on_site(plant("open"), passages=(walkway,))
    layout = best(project)
    assert planned.pieces(project, layout) == 2 and planned.needless_runs(project, layout) == []


def test_a_booth_gets_both_its_outer_wall_and_its_aisle():
    project = plant("open")
    booth = replace(
        project.facility["m000"], clearance=0.0, against_wall=AgainstWall("back", outer=True)
    )
    facilities = tuple(booth if f.id == booth.id else f for f in project.facilities)
    best(replace(project, facilities=facilities), 600)


def test_a_run_of_no_length_is_never_added():
    lines = FreeLines(AisleProblem(plant("open"), RelocationRules(), True, RouterCache()))
    assert lines.added([], Run(0, 6.5, 9, 9)) == lines.added([], Run(0, 6.5, 9, 4)) == []


def test_the_alternatives_have_other_aisles():
    result = solve(plant("open", 20), Options(iterations=12_000, threads=2))
    assert any(differ_in_aisles(other.layout, result.best.layout) for other in result.alternatives)


def test_a_repair_after_moving_an_aisle_keeps_the_cost():
    project = solved("open")
    moved = [
        replace(p, points=tuple((x, y + 0.7) for x, y in p.points)) for p in project.layout.passages
    ]
    layout = best(
        project.with_layout(replace(project.layout, passages=tuple(moved))), 6000, repair=True
    )
    assert evaluate(project, layout).cost < 1.1 * evaluate(project).cost


def test_a_failed_search_names_the_door_that_is_too_narrow():
    project = replace(plant("rooms"), draw_passages=PassageDesign(3.4))
    result = solve(project, Options(iterations=200, threads=1))
    assert "no aisle of 3.4 m fits through a door in wall fire, which is 3 m" in result.obstacles[0]


def test_a_failed_repair_shows_only_what_cannot_be_mended():
    project, _ = muddled("given")
    ends = Port("in", "in", (-2, 0)), Port("out", "out", (2, 0))
    oven = replace(
        project.facility["m003"], size=(4, 4), area=None, max_aspect=None, ports=ends, zone="bay"
    )
    project = replace(
        on_site(project, zones=(Zone("bay", rectangle(0, 8, 5, 13)),)),
        facilities=tuple(
            replace(oven, turns=(0.0,)) if f.id == oven.id else f for f in project.facilities
        ),
    )
    result = solve(project, Options(iterations=3000, threads=1, repair=True))
    assert all(oven.id in fault.facilities for fault in result.nearest.verdict.violations)
