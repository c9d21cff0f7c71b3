import math

import pytest
from PySide6.QtTest import QTest

from designer.document.selection import Ref
from solvers.geometry.polygons import polygon
from solvers.model import Door, Flow, Project, Tracing
from tests.designer.canvas.driving import CTRL, RIGHT, SHIFT
from tests.designer.canvas.plants import FLOOR, HALL, SHOP


def test_a_drag_draws_a_rectangular_outline_and_hands_back_to_selecting(drive):
    user = drive(Project())
    user.key("O")
    user.drag((40.1, 23.9), (0.1, -0.1))
    assert user.project.site.floor == FLOOR
    assert (user.canvas.tool_name, user.selection, user.steps) == ("select", {Ref("floor")}, 1)


def test_a_typed_size_draws_the_outline_and_brings_it_into_view(drive):
    user = drive(Project())
    user.key("O")
    user.type("200x90\n")
    assert user.project.site.floor.outline == ((0, 0), (200, 0), (200, 90), (0, 90))
    assert user.canvas.camera.holds((0, 0, 200, 90))


def test_a_click_on_the_first_point_closes_a_chain(hall):
    hall.key("Z")
    hall.click((2, 2), (10, 2), (10, 6), (6, 9), (2.1, 2.1))
    assert hall.project.site.zones[0].outline == ((2, 2), (10, 2), (10, 6), (6, 9))


def test_typed_points_lengths_steps_and_angles(hall):
    hall.key("W")
    hall.type("2,3\n")
    hall.move((20, 3.1))
    hall.type("7.25\n@0,4\n2<180\n1,5;9,5\n\n")
    (wall,) = hall.project.site.walls
    assert wall.points == ((2, 3), (9.25, 3), (9.25, 7), (7.25, 7), (1.5, 9.5))


def test_a_bad_number_is_explained_and_can_be_corrected(hall):
    hall.key("W")
    hall.type("2,3.1.\n")
    assert hall.canvas.notice == "“3.1.” is not a number."
    hall.key("Backspace")
    hall.type("\n@5,0\n\n")
    assert hall.project.site.walls[0].points == ((2, 3.1), (7, 3.1))


@pytest.mark.parametrize("key", ["Backspace", "Ctrl+Z"])
def test_a_point_can_be_taken_back(shop, key):
    shop.click((16, 6))
    shop.key("W")
    shop.click((20, 2), (25, 2), (25, 8))
    shop.key(key)
    shop.double_click((27, 4))
    assert shop.project.site.walls[-1].points == ((20, 2), (25, 2), (27, 4))
    assert shop.project.facilities == SHOP.facilities


def test_escape_cancels_the_gesture_and_then_the_tool(hall):
    hall.key("P")
    hall.click((2, 2), (10, 2))
    hall.key("Esc")
    assert (hall.canvas.tool_name, hall.project) == ("passage", HALL)
    hall.key("Esc")
    assert hall.canvas.actions.tools["select"].isChecked()


def test_shift_keeps_a_line_square_and_a_right_click_ends_it(hall):
    hall.key("W")
    hall.click((5, 5))
    hall.click((15, 8), (17, 23.8), held=SHIFT)
    hall.click((20, 20), button=RIGHT)
    assert hall.project.site.walls[0].points == ((5, 5), (15, 5), (15, 24))


def test_an_edge_curves_through_a_point(hall):
    hall.key("C")
    hall.click((10, 10))
    hall.key("A")
    hall.click((12, 8), (14, 10))
    hall.key("A")
    hall.click((12, 12), (10, 10))
    outline = hall.project.site.obstacles[0].outline
    assert outline == ((10, 10, 1), (14, 10, 1))
    assert polygon(outline).area == pytest.approx(4 * math.pi, rel=1e-4)


def test_a_curved_wall_follows_the_arc(hall):
    hall.key("W")
    hall.click((10, 10))
    hall.key("A")
    hall.click((15, 15), (20, 10))
    hall.key("Return")
    points = hall.project.site.walls[0].points
    assert [math.dist(point, (15, 10)) for point in points] == pytest.approx([5] * 25)
    assert points[12] == (15, 15)


def test_a_shape_that_crosses_itself_is_refused_and_can_be_mended(hall):
    hall.key("Z")
    hall.click((2, 2), (10, 2), (2, 10), (10, 10))
    hall.key("Return")
    assert hall.project == HALL
    assert hall.canvas.notice == "The shape crosses or touches itself at (6, 6)."
    hall.key("Backspace", "Return")
    assert len(hall.project.site.zones[0].outline) == 3


def test_a_passage_that_ends_at_the_edge_of_another_joins_its_centre_line(shop):
    shop.key("P")
    shop.drag((22, 1), (22.1, 10.4))
    assert shop.project.site.passages[-1].points == ((22, 1), (22, 12))


def test_ctrl_turns_the_snaps_off(hall):
    hall.key("W")
    hall.drag((0.2, 0.2), (7.34, 5.12), held=CTRL)
    assert hall.project.site.walls[0].points == ((0.2, 0.2), (7.34, 5.12))


def test_a_tracing_is_snapped_to_only_while_it_is_shown(drive):
    traced = Tracing("plan", (((3.13, 4.17), (9.87, 8.91)),))
    user = drive(Project(site=HALL.site, tracings=(traced,)))
    user.key("W")
    user.drag((3, 4), (10, 9))
    assert user.project.site.walls[0].points == traced.lines[0]
    user.canvas.document.undo_stack.undo()
    user.key("B")
    user.drag((3, 4), (10, 9))
    assert user.project.site.walls[0].points == ((3, 4), (10, 9))


def test_the_options_bar_sets_what_is_drawn(hall):
    hall.key("P")
    fields = hall.canvas.options_bar.fields
    fields["passage_width"].selectAll()
    QTest.keyClicks(fields["passage_width"], "2,4\r")
    fields["one_way"].click()
    hall.drag((30, 12), (5, 12))
    (passage,) = hall.project.site.passages
    assert (passage.width, passage.one_way, passage.points[0]) == (2.4, True, (30, 12))


@pytest.mark.parametrize(("units", "thickness"), [("m", 0.2), ("mm", 200), ("ft", 0.5), ("in", 6)])
def test_sizes_follow_the_units(drive, units, thickness):
    user = drive(Project(units=units))
    user.key("W")
    user.type("0,0\n@50,0\n\n")
    assert user.project.site.walls[0].thickness == thickness


def test_doors_by_click_drag_and_typed_width_get_an_approach(shop):
    shop.key("D")
    shop.click((30, 0.3))
    shop.drag((30, 4), (30.5, 7))
    shop.type("1.2\n")
    shop.click((30, 16), (30, 20.5))
    doors = shop.project.site.walls[0].doors[1:]
    assert doors == (Door(1, 2, 1.5), Door(5.5, 3, 1.5), Door(16, 1.2, 1.5))
    assert shop.canvas.notice == "There is a door there already."


def test_facilities_by_drag_clicks_and_typed_size(hall):
    hall.key("F")
    hall.drag((2, 2), (8, 5))
    hall.click((20, 10), (18, 6))
    hall.canvas.options_bar.fields["flexible"].click()
    hall.click((30, 10))
    hall.type("5x4\n")
    first, second, third = hall.project.facilities
    assert (first.size, hall.placement(first.id).centre) == ((6, 3), (5, 3.5))
    assert (second.name, second.size) == ("Facility 2", (2, 4))
    assert (third.size, third.area, hall.placement(third.id).size) == (None, 20, (5, 4))


def test_a_flow_is_dragged_and_its_amount_typed(shop):
    shop.key("L")
    shop.drag((10, 18), (6, 6))
    shop.type("12.5\n")
    assert shop.project.flows[-1] == Flow("store", "saw", 12.5)
    assert (shop.selection, shop.steps) == ({Ref("flow", index=2)}, 1)


def test_drawing_a_flow_again_changes_it_and_zero_removes_it(shop):
    shop.key("L")
    shop.click((6, 6), (16, 6))
    shop.type("7\n")
    shop.drag((16, 6), (10, 18))
    shop.type("0\n")
    assert shop.project.flows == (Flow("saw", "mill", 7),)


def test_a_flow_to_nowhere_or_of_a_negative_amount_is_not_made(shop):
    shop.key("L")
    shop.drag((6, 6), (24, 18))
    shop.drag((16, 6), (6, 6))
    shop.type("-4\n")
    assert shop.canvas.notice == "The amount must not be negative."
    shop.key("Esc")
    assert shop.project == SHOP


def test_measuring_between_corners(shop):
    shop.key("M")
    shop.click((8.1, 5.1), (14.4, 7.4))
    assert shop.canvas.hint.startswith("6.964 m · dx 6.5 m   dy 2.5 m   21°")
    assert shop.steps == 0
