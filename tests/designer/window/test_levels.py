from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView
from pytest import approx

from designer.canvas.paint.painter import PlanPainter
from designer.document.selection import Ref
from designer.panels.level_tabs import LevelTabs
from solvers.geometry.boxes import rectangle
from solvers.model import Escape, Exit, Placement, Project, Site
from solvers.search.results import Frame
from tests.designer.canvas.driving import LEFT, RIGHT
from tests.designer.storeys import COST, SITE, two_storeys
from tests.designer.window.user import wait_until

SAW, PAINT, LIFT = Ref("facility", "saw"), Ref("facility", "paint"), Ref("lift", "lift-1")


def tab_bar(user):
    return user.window.findChild(LevelTabs).tabs


def tabs(user):
    """Their texts, with the current one in brackets."""
    bar = tab_bar(user)
    texts = [bar.tabText(n) for n in range(bar.count() * bar.isVisible())]
    return " | ".join(f"[{t}]" if n == bar.currentIndex() else t for n, t in enumerate(texts))


def shown(user):
    return set(user.workspace.canvas.scene.bodies)


def test_a_second_storey_is_added_named_served_and_taken_back(user):
    one = two_storeys(site=replace(SITE, levels=(), lifts=(), passages=SITE.passages[:1]))
    one = one.with_layout(one.layout.placing({"paint": Placement((10, 13))}))
    user.begin_with(one)
    assert tabs(user) == "" and not user.workspace.canvas.actions.tools["lift"].isVisible()
    user.menu("Plant", "Levels", "Copy Level")
    assert tabs(user) == "Ground floor | [Level 1] | Side by Side"
    site = user.project.site
    assert site.levels[0].outline == rectangle(40, 0, 70, 20) and not shown(user)
    assert [len(each) for each in (site.walls, site.obstacles, site.passages)] == [2, 2, 2]
    QTest.mouseDClick(tab_bar(user), LEFT, pos=tab_bar(user).tabRect(1).center())
    user.type("R&D\n")
    assert tabs(user) == "Ground floor | [R&&D] | Side by Side"
    user.plan.key("J")
    user.plan.click((42, 10.1))
    assert user.project.site.lifts[0].stops == ((2, 10), (42, 10))
    user.plan.key("V", "PgDown")
    user.plan.click((10, 13.5))
    user.plan.key("Shift+PgUp")
    assert user.plan.placement("paint").centre == (50, 13) and shown(user) == {"paint"}
    # Mill to paint is 3 + 22, the usual ride of 25, and 8 + 3.
    assert user.verdict().valid and user.verdict().cost == approx(10 * 20 + 5 * 61)
    user.key("Ctrl+Z")
    assert shown(user) == {"saw", "mill", "paint"}
    user.key(*["Ctrl+Z"] * 3)
    assert user.project == one and tabs(user) == ""


def test_a_tab_shows_and_edits_only_its_level(user):
    user.begin_with(two_storeys())
    canvas, plan = user.workspace.canvas, user.plan
    assert shown(user) == {"saw", "mill"}
    plan.wheel((25, 10), -5)
    plan.click((55, 13))
    assert not plan.selection
    plan.drag((24, 7), (50, 4))
    assert plan.placement("mill").centre[0] < 35 and "Send to Level" in canvas.notice
    pixel = canvas.camera.to_screen((10, 7))
    user.tab("Upper")
    assert canvas.camera.to_site(pixel) == approx((50, 7))
    plan.key("Ctrl+A")
    assert plan.selection == {PAINT}
    bare = plan.colour_at((50.7, 6.6))
    user.press("Ghost of the Level Below")
    assert plan.colour_at((50.7, 6.6)) != bare
    user.document.select([SAW])
    assert tabs(user) == "[Ground floor] | Upper | Side by Side"
    user.tab("Side by Side")
    plan.drag((10, 7), (50, 7))
    assert plan.placement("saw").centre == (50, 7) and len(shown(user)) == 3


def test_a_facility_is_sent_to_the_nearest_free_place(user):
    project = two_storeys()
    user.begin_with(project.with_layout(project.layout.placing({"saw": Placement((15, 13))})))
    user.plan.click((15, 13.5), button=RIGHT)
    menu, inner = QApplication.activePopupWidget(), user.workspace.levels.send_menu
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(inner.menuAction()).center())
    wait_until(inner.isVisible)
    QTest.mouseClick(inner, LEFT, pos=inner.actionGeometry(inner.actions()[0]).center())
    assert user.plan.placement("saw").centre == (55, 15) and user.verdict().valid
    assert tabs(user) == "Ground floor | [Upper] | Side by Side"


def test_a_lift_moves_as_one_and_serves_the_chosen_levels(user):
    user.begin_with(two_storeys())
    user.menu("Plant", "Levels", "Add Basement")
    assert tabs(user) == "[Basement] | Ground floor | Upper | Side by Side"
    user.plan.drag((82, 10), (85, 10))
    assert user.project.site.lifts[0].stops == ((85, 10), (5, 10), (45, 10))
    user.fill("X", "70")
    assert user.sees("has no floor there") and user.project.site.lifts[0].stops[0] == (85, 10)
    user.key("Esc")
    (table,) = (t for t in user.workspace.properties.findChildren(QTableView) if t.isVisible())
    user.fill_cell(table, 2, 1, "No")
    assert user.project.site.lifts[0].stops == ((5, 10), (45, 10))
    assert user.verdict().cost == approx(COST - 5 * 6)


def test_removing_a_level_clears_it_and_can_be_undone(user):
    user.begin_with(project := two_storeys())
    user.plan.click((0, 15))
    user.plan.key("Del")
    assert user.project == project and "ground floor stays" in user.workspace.canvas.notice
    user.tab("Upper")
    user.menu("Plant", "Levels", "Remove Level")
    assert user.project.site == replace(SITE, levels=(), lifts=(), passages=SITE.passages[:1])
    assert set(user.project.layout.placements) == {"saw", "mill"} == shown(user)
    user.key("Ctrl+Z")
    assert user.project == project and tabs(user).startswith("[Ground floor] | Upper")


def test_a_growing_outline_pushes_the_next_level_aside(user):
    user.begin_with(
        two_storeys(escape=Escape(1, 35, (Exit("Door", (0, 10)), Exit("Stairs 1", (40, 10)))))
    )
    user.plan.wheel((15, 10), -5)
    user.plan.key("O")
    user.plan.drag((0, 0), (50, 20))
    assert user.project.site.levels[0].outline == rectangle(80, 0, 110, 20)
    assert user.verdict().valid and user.verdict().cost == approx(COST)
    user.tab("Upper")
    user.plan.key("D")
    user.choose("Kind of door", "Fire exit")
    user.plan.click((110, 10))
    assert [each.at for each in user.project.escape.exits] == [(0, 10), (80, 10), (110, 10)]


def test_a_flow_shows_its_ride_and_analysis_counts_it(user, monkeypatch):
    user.begin_with(two_storeys())
    cards = []
    monkeypatch.setattr(PlanPainter, "card", lambda _, at, rows, *a, **k: cards.extend(rows))
    user.plan.click((24, 7.5))
    assert user.plan.colour_at((33, 10)) == user.plan.colour_at((33, 12.5))
    assert "↑ 5 to Upper" in dict(cards) and "↑ 5 from Ground floor" not in dict(cards)
    user.tab("Upper")
    user.plan.colour_at((50, 10))
    assert "↑ 5 from Ground floor" in dict(cards)
    user.key("Ctrl+4")
    user.tab("Lifts")
    table = user.field("Lifts") or wait_until(lambda: user.field("Lifts"))
    cells = [table.model().index(0, n).data(Qt.ItemDataRole.DisplayRole) for n in range(4)]
    assert cells == ["lift-1", "5", "5", "0"]
    user.click_cell(table, 0)
    assert user.document.selection == {LIFT}


def test_in_a_search_a_facility_goes_straight_up(user):
    user.begin_with(project := two_storeys())
    user.tab("Upper")
    canvas, goal = user.workspace.canvas, project.layout.placing({"saw": Placement((48, 7))})
    canvas.show_frame(Frame(goal, 0.0))
    assert 48 <= canvas.scene.bodies["saw"].placement.centre[0] <= 50
    canvas.grab()
    user.tab("Ground floor")
    assert shown(user) == {"mill"}


def test_open_ground_has_no_levels(user):
    user.begin_with(Project(site=Site()))
    user.menu("Plant", "Levels", "Add Level Above")
    assert "outline" in user.workspace.canvas.notice and tabs(user) == ""
