import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from solvers.evaluation import Evaluator, evaluate
from solvers.geometry.boxes import rectangle
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Door, Flow, Obstacle, Passage, Placement, Port, Traveller, Wall
from solvers.routing import corner_graph, graphs, lines_of_sight
from solvers.routing.routers import RouterCache
from tests.solvers.evaluation.plans import column, machine, plan
from tests.solvers.evaluation.random_plants import random_project

METRICS = ["rectilinear", "euclidean", "around_walls", "passages"]
LOOP = Passage("loop", ((2, 2), (18, 2), (18, 8), (2, 8), (2, 2)), 1, one_way=True)


def trip(start, end, metric, **site):
    ends = (machine("a", (0.5, 0.5)), start), (machine("b", (0.5, 0.5)), end)
    return evaluate(plan(*ends, flows=(Flow("a", "b", 1),), metric=metric, **site))


def about(length):
    return pytest.approx(length, abs=1e-3)


def test_a_trip_goes_through_the_door():
    wall = Wall("w", ((10, 0), (10, 10)), 2, (Door(7, 2),))
    (route,) = trip((6, 2), (14, 2), "around_walls", walls=(wall,)).routes
    assert route.length == about(12)
    assert np.array(route.points) == about(np.array([(6, 2), (9, 6), (11, 6), (14, 2)]))


def test_there_is_no_slit_where_a_wall_meets_the_outline():
    verdict = trip((6, 1), (14, 1), "around_walls", walls=(Wall("w", ((10, 0), (10, 10)), 0.2),))
    assert [fault.message for fault in verdict.violations] == ["There is no route from A to B"]
    assert (verdict.cost, verdict.routes[0].length) == (0, math.inf)


def test_a_trip_goes_round_a_round_tank():
    tank = Obstacle("tank", ((8, 5, 1), (12, 5, 1)))
    expected = 2 * math.sqrt(4**2 - 2**2) + 2 * math.pi / 3
    cost = trip((6, 5), (14, 5), "around_walls", obstacles=(tank,)).cost
    assert cost == pytest.approx(expected, rel=1e-4)


def test_open_ground_has_a_way_round_the_end_of_a_wall():
    wall = Wall("w", ((0, -4), (0, 4)), 2)
    assert trip((-4, 0), (4, 0), "around_walls", floor=None, walls=(wall,)).cost == about(12)


def test_one_way_passages_are_followed():
    assert trip((5, 1), (9, 1), "passages", passages=(LOOP,)).cost == about(6)
    (back,) = trip((9, 1), (5, 1), "passages", passages=(LOOP,)).routes
    assert back.points == ((9, 1), (9, 2), (18, 2), (18, 8), (2, 8), (2, 2), (5, 2), (5, 1))
    assert back.length == about(42)


def test_of_two_equally_near_passages_the_better_one_counts():
    assert trip((10, 5), (12, 1), "passages", passages=(LOOP,)).cost == about(6)
    assert trip((10, 5), (8, 9), "passages", passages=(LOOP,)).cost == about(6)


def test_a_passage_opens_a_wall_and_an_obstacle_does_not_close_it():
    site = {
        "passages": (Passage("p", ((0, 5), (20, 5)), 2),),
        "walls": (Wall("w", ((10, 0), (10, 10)), 0.2),),
        "obstacles": (column(7, 5, 1),),
    }
    assert trip((2, 2), (18, 2), "passages", **site).cost == about(22)
    assert trip((2, 2), (18, 2), "around_walls", **site).valid


def test_a_link_goes_round_an_obstacle():
    pit = Obstacle("pit", rectangle(1, 5, 8, 6))
    site = {"passages": (Passage("p", ((0, 8), (20, 8)), 1),), "obstacles": (pit,)}
    assert trip((5, 1), (18, 9), "passages", **site).cost == about(5 + 3 + 10 + 1)


def test_the_nearest_ports_count_unless_one_is_named():
    ports = (Port("left", "out", (-1, 0)), Port("right", "both", (1, 0)), Port("top", "in", (0, 1)))
    ends = (machine("a", ports=ports), Placement((5, 5), turn=180)), (machine("b"), (10, 5))
    flows = Flow("a", "b", 1), Flow("a", "b", 1, from_port="right"), Flow("b", "a", 2, 1.5)
    verdict = evaluate(plan(*ends, flows=flows))
    assert ([route.length for route in verdict.routes], verdict.cost) == ([4, 6, 6], 28)


@pytest.mark.parametrize("metric", METRICS)
def test_a_route_is_as_long_as_its_points_say(metric):
    routes = [route for seed in range(8) for route in evaluate(random_project(seed, metric)).routes]
    routes = [route for route in routes if math.isfinite(route.length)]
    assert len(routes) > 40
    for route in routes:
        assert sum(map(math.dist, route.points, route.points[1:])) == about(route.length)


@pytest.mark.parametrize("metric", METRICS)
def test_cost_keeps_under_translation_and_scales_with_units(metric):
    for seed in range(6):
        plain, far, fine = (
            evaluate(random_project(seed, metric, frame))
            for frame in ("plain", "far", "millimetres")
        )
        assert far.cost == pytest.approx(plain.cost, rel=1e-5)
        assert fine.cost == pytest.approx(1000 * plain.cost, rel=1e-5)
        assert len(plain.violations) == len(far.violations) == len(fine.violations)


@pytest.mark.parametrize("metric", METRICS)
def test_a_verdict_does_not_depend_on_earlier_ones_or_on_other_threads(metric):
    project = random_project(4, metric)
    layouts = [project.layout]
    for step, name in enumerate(project.layout.placements):
        moved = layouts[-1].placing({name: Placement((3.0 * step + 2, 12.0))})
        lifted = {other: at for other, at in moved.placements.items() if other != name}
        layouts += [replace(moved, placements=lifted), moved]
    fresh = [evaluate(random_project(4, metric), layout) for layout in layouts]
    evaluator = Evaluator()
    with ThreadPoolExecutor(3) as pool:
        runs = pool.map(lambda _: [evaluator(project, layout) for layout in layouts], range(3))
    assert list(runs) == [fresh] * 3


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("metric", ["around_walls", "passages"])
def test_large_sites_are_measured_like_small_ones(metric, seed, monkeypatch):
    layout = ResolvedLayout(random_project(seed, metric))
    starts, ends = np.random.default_rng(seed).integers((0, 0), (80, 48), (2, 60, 2)) / 2

    def measured(most):
        monkeypatch.setattr(lines_of_sight, "MAX_EDGES_FOR_SWEEP", most)
        monkeypatch.setattr(graphs, "MAX_NODES_OF_SMALL", most)
        monkeypatch.setattr(corner_graph, "MAX_CORNERS_OF_SMALL", most)
        router, found = RouterCache().router(layout, Traveller(metric)), []
        # The first trips leave a graph that is only partly known.
        for trips in (slice(1), slice(1, 3), slice(3, None)):
            lengths, bends = router.measure(starts[trips], ends[trips])
            for trip in np.flatnonzero(np.isfinite(lengths)):
                way = [starts[trips][trip], *bends(trip), ends[trips][trip]]
                assert sum(map(math.dist, way, way[1:])) == about(lengths[trip])
            found += lengths.tolist()
        return found

    assert measured(0) == pytest.approx(measured(300))


def test_another_thread_builds_on_the_routes_that_did_not_change():
    standing = [(machine(name), (3 + 4 * n, 5)) for n, name in enumerate("abc")]
    project = plan(*standing, flows=(Flow("a", "b", 1), Flow("b", "c", 1)))
    evaluator = Evaluator()
    before = evaluator(project).routes
    with ThreadPoolExecutor(1) as pool:
        moved = project.layout.placing({"c": Placement((15, 5))})
        after = pool.submit(evaluator, project, moved).result().routes
    assert after[0] is before[0]
    assert after[1].length == 8


def test_only_a_router_with_a_width_goes_round_facilities():
    project, routers = plan((machine("press", (2, 4)), (10, 5))), RouterCache()
    ends = np.array([(5.0, 5.0)]), np.array([(15.0, 5.0)])
    thin, wide = (
        routers.router(ResolvedLayout(project), Traveller("around_walls", w)) for w in (0, 2)
    )
    assert (thin.depends_on_placements, wide.depends_on_placements) == (False, True)
    assert thin.measure(*ends)[0] == pytest.approx([10])
    assert wide.measure(*ends)[0] == pytest.approx([4 + 2 * math.hypot(3, 3)], abs=1e-3)
    moved = ResolvedLayout(project, project.layout.placing({"press": Placement((2, 5))}))
    assert routers.router(moved, Traveller("around_walls")) is thin
    assert routers.router(moved, Traveller("around_walls", 2)).measure(*ends)[0] == pytest.approx(
        [10]
    )
