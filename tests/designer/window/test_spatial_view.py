from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from designer.canvas.spatial.painting import paint_picture
from designer.document import edits
from designer.document.selection import Ref
from designer.drawing.spatial.camera import spread_elevations
from designer.drawing.spatial.projection import Caption
from solvers.model import Placement
from solvers.search.results import Frame
from tests.designer.canvas.driving import LEFT, PLAIN
from tests.designer.storeys import two_storeys
from tests.designer.window.user import wait_until

SAW, PAINT = Ref("facility", "saw"), Ref("facility", "paint")


def opened(user):
    user.begin_with(two_storeys())
    assert user.workspace.views.spatial is None
    user.key("F3")
    return user.workspace.views.spatial.view


def pixel(view, x, y, height, storey=0):
    """Of a point of the stacked plan."""
    view.repaint()
    at = complex(view.camera.project(complex(x, y), spread_elevations(view.model)[storey] + height))
    return QPoint(round(at.real), round(at.imag))


def drag(view, button, step):
    start = view.rect().center()
    QTest.mousePress(view, button, PLAIN, start)
    QTest.mouseMove(view, start + step)
    QTest.mouseRelease(view, button, PLAIN, start + step)


def test_a_click_selects_on_any_storey_and_a_drag_does_not(user):
    view = opened(user)
    user.press("Names", user.workspace.views.spatial)
    top = view.grab().toImage().pixelColor(pixel(view, 10, 7, 1.5))
    assert top.red() > 240 and top.green() < 100
    user.click(view, pixel(view, 10, 7, 1.5))
    QTest.mouseClick(view, LEFT, Qt.KeyboardModifier.ShiftModifier, pixel(view, 15, 13, 2.5, 1))
    drag(view, LEFT, QPoint(100, 20))
    assert user.document.selection == {SAW, PAINT}
    assert (view.camera.yaw, view.camera.pitch) == approx((63, 47))
    user.click(view, QPoint(3, 3))
    assert not user.document.selection


def test_it_pans_with_the_pointer_and_zooms_at_it(user):
    view = opened(user)
    first = pixel(view, 10, 7, 1.5)
    drag(view, Qt.MouseButton.RightButton, QPoint(30, -20))
    at = pixel(view, 10, 7, 1.5)
    assert at == first + QPoint(30, -20)
    scale, phase = view.camera.scale, Qt.ScrollPhase.NoScrollPhase
    turn = QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, PLAIN, phase, False
    QApplication.sendEvent(view, QWheelEvent(QPointF(at), QPointF(at), *turn))
    assert view.camera.scale == approx(1.44 * scale)
    assert (pixel(view, 10, 7, 1.5) - at).manhattanLength() <= 2
    user.key("Home")
    assert pixel(view, 10, 7, 1.5) == first


def test_it_follows_edits_and_a_search(user):
    view = opened(user)

    def stands_at(x, y):
        return view.part_at(QPointF(pixel(view, x, y, 1.5))) == SAW

    user.document.edit("Move", edits.move(user.project, [SAW], (4, -4)))
    assert stands_at(14, 3) and not stands_at(10, 7)
    layout = user.project.layout.placing({"saw": Placement((8, 3))})
    user.workspace.search.frame_changed.emit(Frame(layout, 0.0))
    wait_until(lambda: stands_at(8, 3))
    user.workspace.search.frame_changed.emit(None)
    assert stands_at(14, 3)
    user.key("F3")
    assert not view.isVisible() and user.workspace.canvas.hasFocus()


def test_a_caption_far_outside_the_view_is_left_out(qapp):
    image = QImage(40, 20, QImage.Format.Format_RGB32)
    image.fill("red")
    blank = image.copy()
    with QPainter(image) as painter:
        paint_picture(painter, [Caption(-4e9 + 10j, "Saw", "#000000")], False)
    assert image == blank
