import pytest

from solvers.model import Door
from tests.designer.canvas.driving import SHIFT
from tests.designer.canvas.plants import FLOOR, SHOP


def test_a_corner_resizes_a_rigid_facility_and_its_ports_follow(shop):
    shop.click((6, 6))
    shop.drag((4, 5), (2, 4))
    saw = shop.project.facility["saw"]
    assert (saw.size, saw.ports[0].at, shop.placement("saw").centre) == ((6, 3), (-3, 0), (5, 5.5))


def test_a_flexible_facility_keeps_its_area_and_its_limit(shop):
    shop.click((10, 18))
    shop.drag((13, 18), (15, 18))
    assert shop.placement("store").size == (8, 3)
    shop.drag((15, 18), (27, 18))
    assert shop.placement("store").size == pytest.approx((72**0.5, 8**0.5))


def test_the_arm_turns_in_steps(shop):
    shop.click((6, 6))
    shop.drag((6, 8.2), (3.9, 9.5))
    assert shop.placement("saw").turn == 30


def test_corners_are_moved_added_and_removed(hall):
    hall.click((10, 24))
    hall.double_click((20, 24))
    hall.drag((20, 24), (20, 20))
    assert hall.project.site.floor.outline == ((0, 0), (40, 0), (40, 24), (20, 20), (0, 24))
    hall.double_click((20, 20))
    assert hall.project.site.floor == FLOOR


def test_an_edge_moves_square_to_itself(hall):
    hall.click((10, 24))
    hall.drag((40, 12), (35, 15))
    assert hall.project.site.floor.outline == ((0, 0), (35, 0), (35, 24), (0, 24))


def test_an_edge_is_curved_with_shift_and_straightened_from_the_menu(hall):
    hall.click((10, 24))
    hall.drag((40, 12), (34, 12), held=SHIFT)
    assert hall.project.site.floor.outline[1] == (40, 0, -0.5)
    hall.choose((34, 12), "Straighten Edge")
    assert hall.project.site.floor == FLOOR


def test_the_menu_adds_a_corner_where_it_was_opened(shop):
    shop.choose((30, 6), "Add Corner")
    wall = shop.project.site.walls[0]
    assert (wall.points, wall.doors) == (((30, 0), (30, 6), (30, 24)), (Door(20, 2),))


def test_a_corner_cannot_be_dragged_across_its_own_outline(hall):
    hall.click((10, 24))
    hall.move((40, 24))
    hall.press((40, 24))
    hall.move((-1, 10))
    hall.release((-1, 10))
    assert hall.project.site.floor == FLOOR
    assert "crosses" in hall.canvas.notice


def test_a_door_stays_where_it_is_when_its_wall_is_shortened(shop):
    shop.click((30, 5))
    shop.drag((30, 0), (30, 7))
    assert shop.project.site.walls[0].doors == (Door(13, 2),)


def test_a_door_slides_along_its_wall_and_is_widened(shop):
    shop.drag((30, 20), (27, 5))
    assert shop.project.site.walls[0].doors == (Door(5, 2),)
    shop.drag((30, 6), (30, 8))
    assert shop.project.site.walls[0].doors == (Door(6, 4),)
    shop.drag((30, 6), (30, 25))
    assert shop.project.site.walls[0].doors == (Door(22, 4),)


def test_a_passage_moves_only_once_it_is_selected(shop):
    shop.drag((24, 13), (24, 15))
    assert shop.project == SHOP
    shop.click((24, 13))
    shop.drag((24, 13), (24, 15))
    assert shop.project.site.passages[0].points == ((0, 14), (40, 14))


def test_a_sliding_passage_slides_within_its_range_in_the_layout_alone(shop):
    shop.click((24, 13))
    shop.drag((10, 12), (10, 20))
    assert (shop.project.layout.shifts, shop.project.site) == ({"aisle": 2}, SHOP.site)
    shop.drag((40, 14), (36, 14))
    assert shop.project.site.passages[0].points == ((0, 12), (36, 12))


def test_a_passage_is_reversed_from_the_menu(shop):
    shop.choose((24, 13), "Reverse Direction")
    assert shop.project.site.passages[0].points == ((40, 12), (0, 12))
