from dataclasses import replace

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage

from solvers.model import Picture
from tests.designer.canvas.driving import CTRL, SHIFT
from tests.designer.canvas.plants import HALL


@pytest.fixture
def user(drive):
    """A picture of 16 × 8 at (10, 6), whose left half is black."""
    image, file = QImage(2, 1, QImage.Format.Format_RGB32), QBuffer()
    image.fill("white")
    image.setPixelColor(0, 0, "black")
    image.scaled(64, 32).save(file, "PNG")
    user = drive(replace(HALL, pictures=(Picture("scan", bytes(file.data()), (10, 6), (16, 8)),)))
    user.key("I")
    return user


def place(user):
    (picture,) = user.project.pictures
    return pytest.approx((*picture.corner, *picture.size, picture.turn), abs=0.02)


def test_the_tool_is_out_of_sight_without_a_picture(hall):
    hall.key("I")
    assert (hall.canvas.actions.tools["picture"].isVisible(), hall.canvas.tool_name) == (
        False,
        "select",
    )


def test_a_drag_moves_it_in_one_step_and_escape_drops_the_drag(user):
    user.drag((15, 10), (18, 12))
    assert (place(user), user.steps) == ((13, 8, 16, 8, 0), 1)
    user.drag((18, 12), (30, 3), release=False)
    user.key("Esc")
    assert (place(user), user.steps) == ((13, 8, 16, 8, 0), 1)


def test_a_corner_scales_it_about_the_opposite_one_and_never_to_nothing(user):
    user.drag((10, 6), (2, 2))
    assert place(user) == (2, 2, 24, 12, 0)
    user.drag((2, 2), (34, 18))
    assert user.project.pictures[0].size[0] > 1


def test_the_knob_turns_it_about_its_middle(user):
    user.drag((18, 14 + 28 / user.canvas.camera.scale), (9, 10.4), held=SHIFT)
    assert place(user) == (22, 2, 16, 8, 90)
    assert user.colour_at((18.2, 4.2)).lightness() < user.colour_at((18.2, 16.2)).lightness() - 50


def test_a_pin_and_a_drag_bring_two_points_to_their_places(user):
    user.click((12, 8))
    user.drag((16, 8), (12, 16), held=CTRL)
    assert place(user) == (16, 4, 32, 16, 90)
    user.key("Esc")
    assert (user.canvas.tool_name, user.canvas.tool.busy, user.steps) == ("picture", False, 1)
