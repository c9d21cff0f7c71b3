"""Whole searches with the block annealers alone."""

import json
import math
from dataclasses import replace
from itertools import permutations

import pytest

from designer.formats.project_file import dumps, load, loads
from solvers.engine.blocks import entry
from solvers.evaluation import evaluate
from solvers.geometry.footprint import Body
from solvers.model import Facility, Floor, Flow, Layout, Placement, Port, Project, Site
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.shared_state import SharedSearchState
from solvers.search.worker import Worker
from tests.benchmarks.engine.disguise import SCALE, disguised
from tests.solvers.engine.blocks import floors


def searched(project, iterations=2000, seed=0):
    assert entry.share_of_budget(project) > 0
    state = SharedSearchState(Objective(project, Options(iterations=iterations, seed=seed)), {}, 1)
    state.clock.release("unstarted")
    entry.search(Worker(state, 0))
    return state


def best_of(project, iterations=2000, seed=0):
    state = searched(project, iterations, seed)
    assert state.best(), state.candidates()[0].verdict.violations
    return state.best()


def on_floor(width, height, *facilities, flows=(), margin=0.0):
    site = Site(Floor(floors.rectangle(0, 0, width, height), margin))
    return Project(site=site, facilities=facilities, flows=flows)


def changed(project, **changes):
    return replace(project, facilities=tuple(replace(f, **changes) for f in project.facilities))


def bulging():
    project = floors.hall(10, 0, fill=0.85)
    outline = (0, 0), (60, 0, 0.4), (60, 40), (8, 40)
    return replace(project, site=Site(Floor(outline)))


HARD = {
    "full": floors.hall(20, 0),
    "full L": floors.l_shape(16, 1),
    "columns": floors.with_columns(16, 0, fill=0.97),
    "locks": floors.hall(16, 0, fill=0.96, locked=2),
    "rigid and flexible": floors.hall(14, 0, fill=0.93, rigid=5),
    "two halls": floors.two_halls(12, 0, fill=0.97),
    "frontage": floors.with_aisles(12, 0, fill=0.95, metric="passages"),
    "rules": floors.with_rules(floors.hall(14, 0)),
    "slanted and curved": bulging(),
    "never square": changed(floors.hall(8, 0), min_aspect=1.5),
    "clearances": changed(floors.hall(10, 0, fill=0.78), clearance=0.4),
    "turned only": changed(floors.hall(8, 0, fill=0.8, rigid=3), turns=(90.0,)),
    "a grid with clearances": changed(floors.grid(5, 5, 16, 0), clearance=0.4),
    "open ground": replace(floors.hall(8, 0, rigid=8), site=Site()),
    "alone": on_floor(4, 3, Facility("a", area=12)),
    "alone with room": on_floor(9, 9, Facility("a", area=12)),
    "alone and rigid": on_floor(4, 3, Facility("a", size=(3, 4))),
    "margin": on_floor(6, 5, Facility("a", area=8), Facility("b", area=4, min_side=1), margin=1),
    "area ranges": on_floor(4, 3, *(Facility(n, area=9, area_range=(6, 9)) for n in "ab")),
}


@pytest.mark.parametrize("name", HARD)
def test_a_valid_layout_is_found_from_nothing(name):
    assert best_of(floors.unplaced(HARD[name])).verdict.valid


@pytest.mark.parametrize("name", ["full", "locks", "a grid with clearances", "open ground"])
def test_one_iteration_still_gives_a_valid_layout(name):
    assert best_of(floors.unplaced(HARD[name]), 1).verdict.valid


@pytest.mark.parametrize("seed", range(3))
def test_a_full_floor_improves_round_two_locked_facilities(seed):
    project = floors.hall(18, seed, locked=2)
    assert best_of(project).verdict.cost < 0.95 * evaluate(project).cost


@pytest.mark.parametrize("seed", [0, 5, 7])
def test_a_full_floor_is_cut_where_no_edge_of_a_locked_facility_points(seed):
    project = floors.hall(8, seed, locked=2)
    found = best_of(floors.unplaced(project), 20_000).layout.placements
    for name in "f6", "f7":
        assert found[name] == project.layout.placements[name]


def test_the_same_seed_gives_the_same_layout_and_another_seed_another():
    project = floors.unplaced(HARD["columns"])
    first, again, other = (best_of(project, 3000, seed).layout for seed in (1, 1, 2))
    assert first == again != other


def test_a_search_keeps_to_its_budget():
    assert 4000 < searched(floors.unplaced(HARD["columns"]), 5000).iterations[0] < 5300


def test_a_stopped_search_offers_what_it_has(monkeypatch):
    state = SharedSearchState(
        Objective(floors.unplaced(floors.hall(10, 0)), Options(iterations=10**9)), {}, 1
    )
    state.clock.release("unstarted")
    worker = Worker(state, 0)
    advance = worker.advance

    def advance_and_stop_early(iterations):
        if state.iterations[0] > 120:
            state.clock.stop()
        return advance(iterations)

    monkeypatch.setattr(worker, "advance", advance_and_stop_early)
    entry.search(worker)
    assert state.best()
    assert state.iterations[0] < 200


def test_a_small_grid_is_solved_exactly():
    project = floors.grid(3, 2, 6, 0)
    cells = [Placement((3 * x + 1.5, 2 * y + 1.0)) for x in range(3) for y in range(2)]
    layouts = (
        Layout(placements=dict(zip(project.facility, order, strict=True)))
        for order in permutations(cells)
    )
    optimum = min(evaluate(project, layout, routes=False).cost for layout in layouts)
    assert best_of(project, 50).verdict.cost == pytest.approx(optimum)


@pytest.mark.parametrize(
    "project", [floors.hall(7, 0), floors.hall(5, 0, fill=0.9), floors.grid(4, 3, 12, 0)]
)
def test_units_position_mirroring_and_order_do_not_matter(project):
    project = floors.unplaced(project)
    twin = loads(json.dumps(disguised(json.loads(dumps(project)))).encode())
    cost = best_of(project, 4000).verdict.cost
    assert best_of(twin, 4000).verdict.cost == pytest.approx(SCALE * cost, rel=1e-3)


def test_a_floor_that_only_a_pinwheel_fills_is_filled():
    arms = [Facility(name, area=6, min_aspect=1.5, max_aspect=1.5) for name in "abcd"]
    project = on_floor(5, 5, *arms, Facility("hub", area=1, max_aspect=1))
    assert best_of(project, 8000).layout.placements["hub"].centre == pytest.approx((2.5, 2.5))


def test_ports_turn_towards_each_other():
    pair = [Facility(name, size=(4, 2), ports=(Port("p", "both", (0, 1)),)) for name in "ab"]
    assert best_of(
        on_floor(4, 4, *pair, flows=(Flow("a", "b", 1),)), 50
    ).verdict.cost == pytest.approx(0)


def test_facilities_without_flows_stay_with_the_others():
    areas = [Facility(name, area=4, max_aspect=2) for name in "abcdef"]
    project = on_floor(60, 60, *areas, flows=(Flow("a", "b", 5),))
    placements = best_of(project).layout.placements
    assert max(math.dist(p.centre, placements["a"].centre) for p in placements.values()) < 5
    bodies = [Body(project.facility[name], placed).polygon() for name, placed in placements.items()]
    assert all(sorted(one.distance(other) for other in bodies)[1] < 1e-6 for one in bodies)


def test_projects_that_it_cannot_model_get_no_share():
    askew = [Facility(str(turn), area=4, turns=(turn,)) for turn in (0.0, 30.0)]
    assert entry.share_of_budget(on_floor(9, 9, *askew)) == 0
    assert entry.share_of_budget(floors.hall(5, 0, locked=5)) == 0
    assert entry.share_of_budget(floors.with_aisles(6, 0, fill=0.4)) == 0


@pytest.mark.parametrize("name", ["o9", "vc10es", "mb12", "ba14", "qap-nug20"])
def test_published_costs_are_reached(shared, name):
    project = load(shared / "benchmarks" / "literature" / f"{name}.floor")
    assert best_of(project, 10_000).verdict.cost <= 1.001 * project.extra["reference"]["cost"]
