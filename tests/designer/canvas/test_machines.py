"""Footprints, ports, work space, clearance and rigid groups, worked with the mouse."""

from dataclasses import replace

import pytest

from designer.document import edits
from designer.document.selection import Ref
from solvers.model import Facility, Layout, Placement, Port
from tests.designer.canvas.driving import SHIFT
from tests.designer.canvas.plants import HALL

L_SHAPE = ((-4, -3), (4, -3), (4, 0), (0, 0), (0, 3), (-4, 3))
CELL, DRILL = Ref("facility", "cell"), Ref("facility", "drill")


def plant(turn=0, **keys):
    facilities = (Facility("cell", "Cell", (8, 6), **keys), Facility("drill", "Drill", (2, 1.5)))
    places = {"cell": Placement((10, 10), turn=turn), "drill": Placement((25, 10))}
    return replace(HALL, facilities=facilities, layouts=(Layout("A", places), Layout("B", places)))


def handle(user, hint):
    return next(each for each in user.canvas.tool.handles if hint in each.hint).point


def test_the_plan_shows_footprint_work_space_front_and_each_side_s_clearance(drive):
    user = drive(plant(footprint=L_SHAPE, work_space=(0, 2, 0, 0), clearance=(2, 0, 0, 0)))
    floor, machine = user.colour_at((30.25, 20.25)), user.colour_at((7.25, 12.25))
    assert user.colour_at((12.25, 12.25)) == user.colour_at((15.25, 8.25)) == floor != machine
    assert user.colour_at((5.25, 8.25)) not in (floor, machine)
    assert user.colour_at((7.25, 7.15)).lightness() < machine.lightness() - 20
    assert len({user.colour_at((7 + n / 20, 6.25)).name() for n in range(10)}) > 1


def test_the_notch_is_free_to_click_in_and_to_snap_into(drive):
    user = drive(plant(footprint=L_SHAPE, clearance=0.35))
    user.click((12.5, 12))
    assert not user.selection
    user.drag((13.5, 12.5), (11.5, 11))
    assert not user.selection
    user.drag((25, 10), (11.5, 11.2))
    assert user.placement("drill").centre == (11.35, 11.1)
    assert user.canvas.document.evaluate_now().valid


def test_a_corner_is_cut_out_and_reshaped_while_the_rest_stays_in_every_layout(drive):
    user = drive(plant(ports=(Port("back", "both", (3, 3)),)))
    user.click((9, 9))
    user.choose((13.9, 12.9), "Cut Out Corner")
    cell = user.project.facility["cell"]
    assert (cell.footprint, cell.ports[0].at) == (L_SHAPE, (3, 0))
    user.drag((14, 8.5), (16, 8.5))
    cell = user.project.facility["cell"]
    assert (cell.size, cell.least_area, cell.ports[0].at) == ((10, 6), 42, (2, 0))
    assert {layout.placements["cell"].centre for layout in user.project.layouts} == {(11, 10)}
    user.drag((10, 13), (4, 5))
    assert "crosses" in user.canvas.notice
    assert user.canvas.document.evaluate_now().valid


def test_a_port_in_the_middle_of_a_side_is_dragged_and_the_side_can_still_be(drive):
    user = drive(plant(ports=(Port("front", "both", (0, -3)),)))
    user.click((9, 9))
    user.drag((11.5, 7), (11.5, 6))
    assert user.project.facility["cell"].size == (8, 7)
    user.drag((10, 6), (14.3, 10.5))
    cell = user.project.facility["cell"]
    assert (cell.size, cell.ports[0].at, user.steps) == ((8, 7), (4, 1), 2)


def test_work_space_and_clearance_are_dragged_side_by_side_on_a_turned_machine(drive):
    user = drive(plant(turn=90, clearance=0.4))
    user.click((9, 9))
    x, y = handle(user, "work space at the front")
    user.drag((x, y), (x + 1.6, y))
    x, y = handle(user, "clearance at the left")
    user.drag((x, y), (x, y - 0.6))
    cell = user.project.facility["cell"]
    assert (cell.work_space, cell.clearance) == ((0, 1.6, 0, 0), (1, 0.4, 0.4, 0.4))
    x, y = handle(user, "clearance at the back")
    user.drag((x, y), (x - 0.4, y), SHIFT)
    assert user.project.facility["cell"].clearance == 0.8


def test_a_duplicate_stands_clear_of_work_space_and_clearance(drive):
    user = drive(plant(work_space=(0, 0, 1, 0), clearance=(0.5, 3, 0, 0)))
    user.click((9, 9))
    user.key("Ctrl+D")
    assert user.placement("cell-2").centre == (19.5, 10)


def test_a_rigid_group_moves_and_turns_as_one_even_by_one_member(drive):
    user = drive(edits.group(plant(), ["cell", "drill"], "rigid_group"))
    user.click((9, 9))
    assert user.selection == {CELL, DRILL}
    user.canvas.document.select([CELL])
    user.key("Shift+Up")
    assert user.placement("drill").centre == (25, 12)
    user.drag(handle(user, "turn"), (4, 12))
    assert user.placement("drill") == Placement(pytest.approx((10, 27)), turn=90)
    user.canvas.document.edit("Lock", edits.lock(user.project, ["drill"]))
    user.key("Up")
    assert user.placement("cell").centre == (10, 12) and "Locked" in user.canvas.notice
