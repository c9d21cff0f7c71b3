import numpy as np
import pytest
import shapely

from solvers.engine.blocks.ground import areas, ground_of
from solvers.engine.blocks.problem import boxes_of, problem_of
from tests.solvers.engine.blocks import floors


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [floors.l_shape, floors.with_columns, floors.two_halls])
def test_rooms_and_holes_tile_the_box(make, seed):
    ground = problem_of(make(12, seed, locked=2)).ground
    boxes = np.vstack([ground.random_rooms(np.random.default_rng(seed)), ground.holes])
    assert areas(boxes).sum() == pytest.approx(ground.size.prod())
    assert shapely.union_all(shapely.box(*boxes.T)).area == pytest.approx(ground.size.prod())


@pytest.mark.parametrize("seed", range(8))
def test_rooms_around_a_layout_cut_no_facility(seed):
    problem = problem_of(floors.hall(18, seed, locked=2))
    boxes = boxes_of(problem.bodies(problem.project.layout))
    rooms = problem.ground.rooms_around(boxes, np.random.default_rng(seed))
    inside = (boxes[:, None] - rooms) * [1, 1, -1, -1] > -1e-6
    assert inside.all(2).any(1).all()
    assert len(rooms) < len(boxes)


def test_a_slanted_side_costs_little_of_the_floor():
    floor = shapely.Polygon([(0, 0), (60, 0), (66, 40), (8, 40)])
    assert ground_of(floor, np.array([66.0, 40.0])).area > 0.94 * floor.area


def test_a_round_floor_becomes_stairs_inside_it():
    disc = shapely.Point(5, 5).buffer(5, quad_segs=64)
    ground = ground_of(disc, np.array([10.0, 10.0]))
    assert disc.buffer(1e-6).covers(shapely.box(*ground.cells.T)).all()
    assert ground.area > 0.85 * disc.area
