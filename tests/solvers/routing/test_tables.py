import numpy as np
import pytest

from solvers.errors import Cancelled
from solvers.geometry.boxes import rectangle
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Door, Obstacle, Passage, Project, Traveller, Wall
from solvers.progress import watched_by
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables, distances
from tests.solvers.evaluation.plans import plan
from tests.solvers.evaluation.random_plants import FRAMES, random_project

BOX = (0, 0, 20, 10)
LOOP = Passage("loop", ((2, 2), (18, 2), (18, 8), (2, 8), (2, 2)), 1, one_way=True)


def looked_up(metric, start, end, **site):
    travel = distance_tables(plan(**site).site, metric, BOX)
    found = distances(travel, np.array([start], float), np.array([end], float))[0]
    return None if found == travel.no_route else pytest.approx(found, abs=1e-3)


@pytest.mark.parametrize(
    ("metric", "usual_error", "worst_error"),
    [
        ("rectilinear", 1e-6, 1e-6),
        ("euclidean", 1e-6, 1e-6),
        ("around_walls", 0.02, 0.25),
        ("passages", 2e-3, 0.05),
    ],
)
def test_the_tables_keep_close_to_the_evaluator(metric, usual_error, worst_error):
    errors = []
    for seed in range(1, 5):
        frame = list(FRAMES)[seed % 3]
        scale, x, y = FRAMES[frame]
        site, box = random_project(seed, metric, frame).site, (x, y, x + 40 * scale, y + 24 * scale)
        starts, ends = np.random.default_rng(seed).uniform(box[:2], box[2:], (2, 600, 2))
        exact = (
            RouterCache()
            .router(ResolvedLayout(Project(site=site)), Traveller(metric))
            .measure(starts, ends)[0]
        )
        travel = distance_tables(site, metric, box)
        found = distances(travel, starts, ends)
        assert ((found == travel.no_route) == np.isinf(exact)).all(), seed
        errors += list(np.abs(found - exact)[np.isfinite(exact)] / scale)
    assert len(errors) > 1200
    assert np.percentile(errors, 99) < usual_error
    assert max(errors) < worst_error


def test_a_landing_is_never_rounded_across_a_junction():
    passages = (LOOP, Passage("cut", ((10, 2), (10, 8)), 1))
    assert looked_up("passages", (9.99, 1), (9, 9), passages=passages) == 1 + 0.01 + 6 + 1 + 1
    assert looked_up("passages", (10, 1), (9, 9), passages=passages) == 9
    assert looked_up("passages", (10.01, 1), (9, 9), passages=passages) == 1 + 7.99 + 6 + 9 + 1


def test_a_point_midway_between_two_passages_takes_the_better():
    assert looked_up("passages", (10, 5), (12, 1), passages=(LOOP,)) == 6
    assert looked_up("passages", (10, 5), (8, 9), passages=(LOOP,)) == 6


def test_no_link_passes_through_a_pit_that_covers_the_centre_line():
    pit = Obstacle("pit", rectangle(6, 1, 14, 3))
    site = {"passages": (Passage("aisle", ((0, 2), (20, 2)), 1),), "obstacles": (pit,)}
    assert looked_up("passages", (6.01, 9), (1, 1), **site) == 6 + 1 + 5 + 1


def test_each_side_of_a_long_wall_s_middle_has_its_own_way_round():
    site = plan(walls=(Wall("w", ((2, 5), (18, 5)), 0.02),)).site
    x = np.linspace(9, 11, 41)
    starts, ends = (np.column_stack([x, np.full_like(x, y)]) for y in (3.99, 6.01))
    found = distances(distance_tables(site, "around_walls", BOX), starts, ends)
    assert found == pytest.approx(2 * np.hypot(8 - abs(x - 10), 1) + 0.02, abs=0.05)


@pytest.mark.parametrize("metric", ["around_walls", "passages"])
def test_making_the_tables_shows_progress_can_be_cancelled_and_is_done_once(metric):
    site = plan(walls=(Wall("w", ((4, 4), (16, 4)), 0.2),), passages=(LOOP,)).site
    routers, shares = RouterCache(), []

    def cancel_halfway(share, text):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled), watched_by(cancel_halfway):
        distance_tables(site, metric, BOX, routers)
    with watched_by(lambda share, text: shares.append(share)):
        tables = distance_tables(site, metric, BOX, routers)
        assert shares[0] < 0.1 and shares[-1] > 0.9
        shares.clear()
        assert distance_tables(site, metric, BOX, routers) is tables and not shares


def test_points_on_the_two_faces_of_a_thin_wall_are_far_apart():
    wall = Wall("w", ((10, 0), (10, 10)), 0.02, (Door(9, 2),))
    assert looked_up("around_walls", (9.99, 2), (10.01, 2), walls=(wall,)) == 12.02
    aisle = Passage("aisle", ((5, 0), (5, 10)), 1)
    site = {"walls": (wall,), "passages": (aisle,)}
    assert looked_up("passages", (9.99, 2), (10.01, 2), **site) == 4.99 + 6 + 5.01 + 6


@pytest.mark.parametrize("metric", ["around_walls", "passages"])
def test_a_shut_room_has_no_route(metric):
    wall = Wall("w", ((10, 0), (10, 10)), 0.2)
    assert looked_up(metric, (5, 5), (15, 5), walls=(wall,)) is None


def test_open_ground_reaches_beyond_the_box():
    assert looked_up("around_walls", (0, 0), (300, 400), floor=None) == 500
    assert looked_up("passages", (5, -50), (9, 1), floor=None, passages=(LOOP,)) == 57
