import numpy as np
import pytest
import shapely

from solvers.engine.blocks.free_floor import areas, free_floor_of
from solvers.engine.blocks.problem import boxes_of, problem_of
from tests.solvers.engine.blocks import floors


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [floors.l_shape, floors.with_columns, floors.two_halls])
def test_rooms_and_holes_tile_the_box(make, seed):
    floor = problem_of(make(12, seed, locked=2)).floor
    boxes = np.vstack([floor.random_rooms(np.random.default_rng(seed)), floor.holes])
    assert areas(boxes).sum() == pytest.approx(floor.size.prod())
    assert shapely.union_all(shapely.box(*boxes.T)).area == pytest.approx(floor.size.prod())


@pytest.mark.parametrize("seed", range(8))
def test_rooms_around_a_layout_cut_no_facility(seed):
    problem = problem_of(floors.hall(18, seed, locked=2))
    boxes = boxes_of(problem.bodies(problem.project.layout))
    rng = np.random.default_rng(seed)
    rooms = problem.floor.random_rooms(rng, problem.floor.rooms_around(boxes, rng))
    inside = (boxes[:, None] - rooms) * [1, 1, -1, -1] > -1e-6
    assert inside.all(2).any(1).all()
    assert len(rooms) < len(boxes)


def test_a_slanted_side_costs_little_of_the_floor():
    outline = shapely.Polygon([(0, 0), (60, 0), (66, 40), (8, 40)])
    assert free_floor_of(outline, np.array([66.0, 40.0])).area > 0.94 * outline.area


def test_a_round_floor_becomes_stairs_inside_it():
    disc = shapely.Point(5, 5).buffer(5, quad_segs=64)
    floor = free_floor_of(disc, np.array([10.0, 10.0]))
    assert disc.buffer(1e-6).covers(shapely.box(*floor.cells.T)).all()
    assert floor.area > 0.85 * disc.area
