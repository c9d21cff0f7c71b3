from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication

from designer.canvas.mime import library_mime, tray_mime
from designer.canvas.paint import viewport_overlays
from designer.document import edits
from designer.document.selection import Ref
from solvers.evaluation import evaluate
from solvers.model import Facility, Project
from tests.designer.canvas.driving import CTRL, SHIFT
from tests.designer.canvas.plants import SHOP

SAW, MILL, STORE = (Ref("facility", name) for name in ("saw", "mill", "store"))


@pytest.fixture(autouse=True)
def empty_clipboard(qapp):
    yield
    QGuiApplication.clipboard().clear()


@pytest.mark.parametrize(
    ("point", "ref"),
    [
        ((6, 6), SAW),
        ((30, 5), Ref("wall", "wall")),
        ((30, 20), Ref("door", "wall", 0)),
        ((35, 3), Ref("obstacle", "pit")),
        ((22, 13), Ref("passage", "aisle")),
        ((35, 16), Ref("zone", "annex")),
        ((20, 24), Ref("floor")),
        ((9.5, 6), Ref("flow", index=0)),
    ],
)
def test_a_click_selects_and_delete_deletes(shop, point, ref):
    shop.click(point)
    assert shop.selection == {ref}
    shop.key("Del")
    assert shop.project == edits.delete(SHOP, [ref]) != SHOP


def test_shift_adds_and_takes_away_and_empty_floor_clears(shop):
    shop.click((6, 6), (16, 6), (10, 18), (6, 6), held=SHIFT)
    assert shop.selection == {MILL, STORE}
    shop.click((24, 20))
    assert not shop.selection


def test_a_band_takes_what_is_inside_or_leftwards_what_it_touches(shop):
    shop.drag((2, 12), (16, 2))
    assert shop.selection == {SAW}
    shop.drag((16, 2), (2, 12))
    assert shop.selection == {SAW, MILL}
    shop.drag((5, 22), (15, 15), held=SHIFT)
    assert (shop.selection, shop.steps) == ({SAW, MILL, STORE}, 0)


def test_a_drag_is_one_undo_step(shop):
    shop.drag((16, 6), (22.1, 18.9))
    assert (shop.placement("mill").centre, shop.steps) == ((22.1, 18.9), 1)


def test_escape_cancels_a_drag(shop):
    shop.drag((16, 6), (22, 18), release=False)
    shop.key("Esc")
    shop.move((23, 18))
    shop.release((23, 18))
    assert (shop.project, shop.steps) == (SHOP, 0)


def test_cost_and_broken_rules_follow_a_drag(shop, monkeypatch):
    cards = []
    monkeypatch.setattr(
        viewport_overlays.PlanPainter, "card", lambda _, at, rows, *a, **k: cards.append(rows)
    )
    shop.drag((16, 6), (8, 6), held=CTRL, release=False)
    shop.canvas.document.evaluate_now()
    shop.canvas.repaint()
    cost, rule = (text for text, _ in cards[-1][:2])
    assert cost == "Travel −€1.11 a year (−52.6%)"
    assert "overlap" in rule


@pytest.mark.parametrize(
    ("start", "end", "centre"),
    [
        ((16, 6), (10.3, 6.1), (10.2, 6)),  # the saw's clearance
        ((6, 6), (27.2, 6), (27.1, 6)),  # its own clearance, from the wall's face
        ((6, 6), (6, 9.35), (6, 9.5)),  # the edge of the aisle
        ((6, 6), (2.85, 6), (2.7, 6)),  # the outline
        ((16, 6), (12.3, 5.65), (12.3, 5.5)),  # in line with the top of the saw
    ],
)
def test_a_body_comes_to_rest_where_the_rules_allow(shop, start, end, centre):
    shop.drag(start, end)
    (ref,) = shop.selection
    assert shop.placement(ref.id).centre == centre
    assert evaluate(shop.project).valid


def test_r_turns_in_mid_drag(shop):
    shop.drag((6, 6), (22, 20), release=False)
    shop.key("R")
    shop.release((22, 20))
    assert (shop.placement("saw").turn, shop.steps) == (90, 1)


def test_an_undo_in_mid_drag_ends_the_drag(shop):
    shop.drag((16, 6), (22, 18), release=False)
    shop.canvas.document.undo_stack.undo()
    shop.move((24, 18))
    shop.release((24, 18))
    assert shop.project == SHOP


def test_a_change_in_mid_drag_is_not_overwritten(shop):
    shop.drag((16, 6), (22, 18), release=False)
    changed = edits.delete(shop.project, [SAW])
    shop.canvas.document.edit("Delete", changed)
    shop.move((24, 18))
    shop.key("Esc")
    shop.release((24, 18))
    assert shop.project == changed


def test_nudges_in_a_row_are_one_step(shop):
    shop.click((16, 6))
    shop.key("Right", "Right", "Shift+Up")
    assert (shop.placement("mill").centre, shop.steps) == ((16.4, 8), 1)


def test_several_turn_about_their_middle(shop):
    shop.click((6, 6), (16, 6), held=SHIFT)
    shop.key("R")
    assert (shop.placement("saw").centre, shop.placement("saw").turn) == ((10.75, 1.25), 90)
    shop.key("Shift+R")
    assert shop.project == SHOP


def test_a_locked_facility_stays_and_says_why(shop):
    shop.click((16, 6))
    shop.key("K", "R", "Left")
    shop.drag((16, 6), (22, 18))
    assert shop.placement("mill") == replace(SHOP.layout.placements["mill"], locked=True)
    assert "K unlocks" in shop.canvas.notice
    shop.choose((16, 6), "Unlock")
    assert shop.project == SHOP


def test_duplicates_make_a_valid_row(shop):
    shop.drag((16, 6), (22, 20))
    shop.click((6, 6))
    shop.key("Ctrl+D", "Ctrl+D")
    assert [facility.name for facility in shop.project.facilities[3:]] == ["Saw 2", "Saw 3"]
    assert shop.placement("saw-3").centre == (15.4, 6)
    assert evaluate(shop.project).valid


def test_a_copy_goes_into_another_project_with_its_flows_and_in_its_units(shop, drive):
    shop.click((6, 6), (16, 6), held=SHIFT)
    shop.key("Ctrl+X")
    assert [facility.id for facility in shop.project.facilities] == ["store"]
    other = drive(Project(units="mm"))
    other.move((30_000, 20_000))
    other.key("Ctrl+V")
    assert other.project.facility["saw"].size == (4000, 2000)
    assert other.project.flows == SHOP.flows[:1]
    assert other.placement("mill").centre == pytest.approx((35_250, 20_000), abs=500)


def test_pasted_cells_are_passed_on(shop, qtbot):
    QGuiApplication.clipboard().setText("from\tto\nSaw\tMill")
    with qtbot.waitSignal(shop.canvas.context.text_pasted) as pasted:
        shop.key("Ctrl+V")
    assert pasted.args == ["from\tto\nSaw\tMill"]


def test_a_group_is_selected_and_moved_as_one_until_it_is_entered(shop):
    shop.click((6, 6), (16, 6), held=SHIFT)
    shop.key("Ctrl+G", "Esc")
    shop.drag((16, 6), (19, 6))
    assert shop.placement("saw").centre == (9, 6)
    shop.click((19, 6))
    assert shop.selection == {MILL}


def test_align_and_distribute(shop):
    shop.key("Ctrl+A")
    shop.canvas.actions.edit["distribute-x"].trigger()
    shop.canvas.actions.edit["align-bottom"].trigger()
    centres = [shop.placement(name).centre for name in ("saw", "store", "mill")]
    assert centres == [(6, 5.5), (11.25, 6.5), (16, 6)]


def test_a_double_click_asks_for_the_properties(shop, qtbot):
    with qtbot.waitSignal(shop.canvas.context.properties_requested):
        shop.double_click((16, 6))
    assert shop.selection == {MILL}


def test_a_drop_from_the_library_adds_a_facility_in_the_projects_units(drive):
    user = drive(edits.convert_units(SHOP, "cm"))
    assert user.drop(library_mime(Facility("saw", "Saw", (2, 2))), (2200, 2000))
    added = user.project.facilities[-1]
    assert (added.id, added.name, added.size) == ("saw-2", "Saw 2", (200, 200))
    assert user.placement("saw-2").centre == (2200, 2000)


def test_to_the_tray_and_back(shop):
    shop.click((10, 18))
    shop.key("U")
    assert "store" not in shop.project.layout.placements
    assert not shop.drop(tray_mime(["nobody"]), (20, 19))
    assert shop.drop(tray_mime(["store"]), (20, 19))
    assert shop.placement("store").centre == pytest.approx((20, 19), abs=0.3)


def test_added_facilities_find_free_places(shop):
    for _ in range(6):
        shop.canvas.add_facility(Facility("press", "Press", (4, 3), clearance=0.5))
    assert len(shop.project.layout.placements) == 9
    assert evaluate(shop.project).valid
