import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QBuffer, QPointF, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest

from designer import theme
from designer.canvas.actions import LAYERS
from designer.canvas.animation import FrameAnimator, interpolated
from designer.canvas.context_menu import tooltip
from designer.canvas.paint.labels import fitted
from designer.canvas.paint.painter import metrics
from designer.canvas.scene import Scene
from designer.document import edits
from designer.document.selection import Ref
from designer.drawing.flow_bundles import bundled
from solvers.evaluation import Evaluator, Route
from solvers.model import Attachment, Escape, Exit, Flow, Picture, Placement, PlanNote, Tracing
from solvers.search.results import Frame, View
from tests.designer.canvas.driving import MIDDLE, PLAIN
from tests.designer.canvas.plants import HALL, SHOP, TANGLE

MILL = Ref("facility", "mill")
MOVED = SHOP.layout.placing({"mill": Placement((24, 18))})


def picture(user):
    user.canvas.document.evaluate_now()
    return user.canvas.grab().toImage()


def test_the_wheel_zooms_at_the_pointer_and_home_fits(shop):
    before, pixel = shop.canvas.camera, shop.canvas.camera.to_screen((7, 5))
    shop.wheel((7, 5), 3)
    assert shop.canvas.camera.scale == pytest.approx(20 * 1.2**3)
    assert shop.canvas.camera.to_site(pixel) == pytest.approx((7, 5))
    shop.key("Home")
    assert shop.canvas.camera == before


def test_the_middle_button_and_space_pan(shop):
    start = shop.canvas.camera.to_screen((16, 6))
    for button, step in ((MIDDLE, 30), (Qt.MouseButton.LeftButton, 50)):
        shop.press(start, button=button)
        shop.move(start + QPointF(step, 0))
        shop.release(start + QPointF(step, 0), button=button)
        QTest.keyPress(shop.canvas, Qt.Key.Key_Space)
    assert shop.canvas.camera.to_screen((16, 6)) == start + QPointF(80, 0)
    assert shop.project == SHOP


def test_reveal_brings_a_part_into_view(shop):
    shop.wheel((38, 22), 9)
    assert not shop.canvas.camera.sees((14.5, 4.5, 17.5, 7.5))
    shop.canvas.reveal([MILL])
    assert shop.canvas.camera.holds((14.5, 4.5, 17.5, 7.5))


def test_a_change_of_units_leaves_the_plan_where_it_is_on_the_screen(shop):
    pixel = shop.canvas.camera.to_screen((16, 6))
    shop.canvas.document.edit("Units", edits.convert_units(SHOP, "mm"))
    assert shop.canvas.camera.to_site(pixel) == pytest.approx((16_000, 6000))


def test_read_only_canvases_pan_together_and_change_nothing(drive):
    first, second = drive(SHOP, read_only=True), drive(SHOP, read_only=True)
    first.canvas.follow(second.canvas)
    left = second.canvas.camera.left
    second.drag((16, 6), (20, 8))
    second.key("W", "Ctrl+A", "Del")
    assert second.canvas.camera.left < left - 3
    assert first.canvas.camera.box == pytest.approx(second.canvas.camera.box)
    assert (second.project, second.canvas.tool_name) == (SHOP, "select")


def test_a_frame_is_shown_in_place_of_the_document_and_cannot_be_edited(shop, qtbot):
    spot, floor = (23, 17), shop.colour_at((23, 17))
    shop.canvas.show_frame(Frame(MOVED, 0.0))
    qtbot.waitUntil(lambda: shop.canvas.scene.layout == MOVED)
    assert shop.colour_at(spot) != floor
    shop.click((6, 6))
    shop.key("Del")
    shop.canvas.show_frame(None)
    assert (shop.colour_at(spot), shop.project) == (floor, SHOP)


def test_a_glide_passes_between_two_layouts():
    assert interpolated(SHOP.layout, MOVED, 0.25).placements["mill"].centre == (18, 9)


def test_quick_unlike_frames_are_each_shown_as_they_are_and_the_last_one_stays(monkeypatch):
    now = 100.0
    monkeypatch.setattr("designer.canvas.animation.monotonic", lambda: now)
    frames = [
        Frame(
            SHOP.layout.placing({"mill": Placement((3 + 11 * n % 35, 7 * n % 23))}), 0, View(f"{n}")
        )
        for n in range(41)
    ]
    animator, true_pictures = FrameAnimator(SHOP.layout), 0
    for frame in frames:
        animator.animate_to(frame)
        now += 0.05
        true_pictures += animator.layout() == frames[int(animator.view.caption)].layout
    assert true_pictures > len(frames) / 2
    while not animator.is_finished:
        now += 0.05
        animator.layout()
    assert (animator.layout(), animator.view) == (frames[-1].layout, frames[-1].view)


def test_a_methods_heat_has_its_first_row_at_the_bottom(hall):
    heat = np.array([[1.0], [0.0]], dtype=np.float32)
    clear = hall.colour_at((20.2, 18.2))
    view = View("Ant 3", heat, (0, 0, 40, 24), (((1, 1), (5, 5)),), ((3, 3),), ("gone",))
    hall.canvas.show_frame(Frame(HALL.layout, 0.0, view))
    assert hall.colour_at((20.2, 18.2)) == clear != hall.colour_at((20.2, 6.2))


@pytest.mark.parametrize("name", sorted(LAYERS.keys() - {"snap", "heat-map", "reach"}))
def test_each_switch_changes_the_picture_and_changes_it_back(drive, name):
    broken = edits.move(TANGLE, [MILL], (-8, 0))
    broken = edits.update(broken, MILL, department="Machining")
    broken = replace(broken, escape=Escape(1, 60, (Exit("west", (0, 12)),)))
    notes = (PlanNote("n", "Drain", Attachment((30, 20))),)
    user = drive(replace(broken, notes=notes, tracings=(Tracing("plan", (((20, 2), (26, 8)),)),)))
    before = picture(user)
    user.canvas.actions.layers[name].trigger()
    assert picture(user) != before
    user.canvas.actions.layers[name].trigger()
    assert picture(user) == before


def test_the_kept_layers_show_what_a_fresh_canvas_would(shop, drive):
    for act in (
        lambda: shop.drag((16, 6), (22, 18)),
        lambda: shop.drag((30, 20), (30, 5)),
        lambda: shop.drag((6, 6), (11, 17)),
        lambda: shop.key("K"),
        shop.canvas.document.undo_stack.undo,
    ):
        picture(shop)
        act()
        shop.canvas.tool.pointer = None
        displayed = drive(shop.project)
        displayed.canvas.document.select(shop.selection)
        assert picture(shop) == picture(displayed)


def test_old_routes_go_when_the_judge_takes_long(shop, qtbot, monkeypatch):
    gate, judge = threading.Event(), Evaluator.__call__
    monkeypatch.setattr(
        Evaluator, "__call__", lambda self, project: gate.wait(20) and judge(self, project)
    )
    shop.canvas.document.edit("Travel", replace(SHOP, metric="euclidean"))
    displayed = shop.canvas.context.displayed
    assert displayed.verdict.cost == 190
    qtbot.waitUntil(lambda: displayed.verdict is None)
    gate.set()
    qtbot.waitUntil(lambda: displayed.verdict is not None)
    assert displayed.verdict.cost == pytest.approx(100 + 5 * 180**0.5)


def test_ghosts_stand_at_the_old_places(shop):
    before = shop.colour_at((25.2, 19.2))
    shop.canvas.set_display(ghosts=MOVED)
    assert shop.colour_at((25.2, 19.2)) != before


def test_one_product_hides_the_other_flows(drive):
    user = drive(
        replace(SHOP, flows=(Flow("saw", "mill", 9), Flow("mill", "store", 9, product="a")))
    )
    user.canvas.set_layer("flows", False)
    bare = user.colour_at((9.2, 6))
    user.canvas.set_display(spaghetti=True)
    spaghetti = picture(user)
    user.canvas.set_display(product="a")
    assert user.colour_at((9.2, 6)) == bare
    assert picture(user) != spaghetti


def test_the_heat_map_follows_the_selection(shop, qtbot):
    shop.click((10, 18))
    shop.key("H")
    qtbot.waitUntil(lambda: shop.canvas.heat_loader.heat is not None, timeout=120_000)
    near, far = shop.colour_at((22.2, 4.2)), shop.colour_at((35.2, 19.2))
    assert near.green() > near.red()
    assert far.red() > far.green()
    shop.key("Esc")
    assert shop.colour_at((22.2, 4.2)) == QColor("white")


def test_a_picture_lies_the_right_way_up(drive):
    image, file = QImage(2, 2, QImage.Format.Format_RGB32), QBuffer()
    image.fill("blue")
    for x in (0, 1):
        image.setPixelColor(x, 0, QColor("red"))
    image.save(file, "PNG")
    pictures = (
        Picture("scan", bytes(file.data()), (0, 0), (40, 24)),
        Picture("", b"?", (0, 0), (1, 1)),
    )
    user = drive(replace(HALL, pictures=pictures))
    top, bottom = user.colour_at((20.2, 22.2)), user.colour_at((20.2, 2.2))
    assert top.red() > top.blue()
    assert bottom.blue() > bottom.red()


def test_a_symbol_turns_with_its_facility(drive):
    marked = edits.update(SHOP, MILL, symbol=(((1.03, -1.4), (1.03, 1.4)),))
    plain, user = drive(SHOP), drive(edits.turn(marked, [MILL], 90))
    assert user.colour_at((17, 7.05)) != plain.colour_at((17, 7.05))
    assert user.colour_at((17, 5)) == plain.colour_at((17, 5))


def test_a_plan_far_from_the_origin_is_edited_as_exactly(drive):
    far = (500_000, 5_400_000)
    user = drive(
        edits.move(
            SHOP, [*Scene(SHOP).parts, Ref("facility", "saw"), MILL, Ref("facility", "store")], far
        )
    )
    user.drag((500_006, 5_400_006), (500_027.2, 5_400_006))
    assert user.placement("saw").centre == pytest.approx((500_027.1, 5_400_006), abs=1e-8)


def test_the_plan_follows_the_theme(hall):
    try:
        theme.apply("dark")
        assert hall.colour_at((20.2, 12.2)).lightness() < 60
    finally:
        theme.apply("light")
    assert hall.colour_at((20.2, 12.2)).lightness() > 240


def test_a_name_is_never_markup_in_a_tooltip(drive):
    user = drive(edits.update(SHOP, MILL, name="<b>&"))
    pointer = user.canvas.pointer_at(user.canvas.camera.to_screen((16, 6)), PLAIN)
    assert "&lt;b&gt;&amp;<br>3 × 3 m" in tooltip(user.canvas.context, pointer)


@pytest.mark.parametrize("box", [(200, 60), (70, 60), (24, 130), (44, 12), (30, 30), (6, 90)])
def test_a_label_fits_its_box_or_is_left_out(qapp, box):
    label = fitted("Machining centre 12", *box)
    if min(box) < 8:
        assert label is None
        return
    along, across = box[::-1] if label.turned else box
    assert max(map(metrics(label.size).horizontalAdvance, label.lines)) <= along
    assert len(label.lines) * label.size <= across
    assert label.lines[-1].endswith("12")


def test_routes_that_share_a_line_add_up():
    streams = bundled(
        [
            Route(Flow("a", "b", 5), 10, ((0, 0), (10, 0))),
            Route(Flow("c", "d", 8), 11, ((12, 0), (4, 0), (4, 0), (4, 3))),
        ]
    )
    found = [
        (*ends, *rest) for ends, *rest in zip(*(part.tolist() for part in streams), strict=True)
    ]
    assert found[0] == (10, 4, 13, 5)
    assert set(found[1:]) == {(12, 10, 8, 0), (4, 4 + 3j, 8, 0), (0, 4, 5, 0)}
