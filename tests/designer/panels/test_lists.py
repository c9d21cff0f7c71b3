from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from designer.document import own_library
from designer.document.selection import Ref
from solvers.model import Facility, Passage, Project
from tests.designer.window.plants import HALL, PLACES, layout, workshop
from tests.designer.window.user import wait_until

TODAY = ("Today", "0.37 km, €4.11", "baseline")


def rows(tree):
    items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    return [tuple(item.text(column) for column in range(tree.columnCount())) for item in items]


def listed(user):
    return [(item.title, item.summary, item.text(1)) for item in user.workspace.layouts.items]


def test_layouts_are_duplicated_named_compared_and_deleted(user):
    user.begin_with(workshop())
    user.tab("Layouts")
    tree = user.workspace.layouts.tree
    user.press("Duplicate Layout")
    user.click_cell(tree, 1, double=True)
    user.type("Today\n")
    assert user.sees("already")
    user.press("Rename Layout")
    user.type("Plan B\n")
    user.plan.drag(PLACES["saw"], (25, 5))
    wait_until(lambda: listed(user) == [TODAY, ("Plan B", "0.17 km, €1.89", "−54.1%")])
    assert user.workspace.status.change.text() == "−54.1%"
    user.press("Moves Since the Baseline")
    assert user.workspace.canvas.display.ghosts == layout()
    user.press("Set as Baseline")
    user.choose(user.workspace.search_bar.layout_choice, "Today")
    wait_until(lambda: listed(user)[0] == (*TODAY[:2], "+117.6%"))
    user.press("Delete Layout")
    assert (user.project.layout.name, user.project.baseline) == ("Plan B", 0)


def test_a_layout_that_leaves_flows_out_claims_no_saving(user):
    user.begin_with(workshop(layouts=(layout(), layout("Half", saw=None)), current=1))
    user.tab("Layouts")
    wait_until(lambda: listed(user) == [TODAY, ("Half", "1 not placed", "not valid")])
    assert user.sees("€0.78 a year so far") and not user.workspace.status.change.text()


def test_the_tray_holds_what_is_not_placed(user):
    user.begin_with(workshop(layouts=(layout(saw=None, mill=None),)))
    tray = user.workspace.tray
    assert rows(tray.tree) == [("Saw", "4×2"), ("Mill", "4×2")]
    user.drag_from(tray.tree, "Mill", (20, 12))
    assert user.project.layout.placements["mill"].centre == (20, 12)
    user.click_cell(tray.tree, 0, double=True)
    assert user.verdict().valid and not tray.isVisible()


def test_the_library_is_searched(user):
    user.begin_with(workshop())
    library = user.workspace.library
    user.click(library.filter)
    user.type("wire er")
    first = library.tree.itemBelow(library.tree.itemAt(5, 5))
    user.click_index(library.tree, library.tree.indexFromItem(first), double=True)
    assert user.project.facilities[-1].name == "Wire eroder" and user.verdict().valid


def test_an_own_facility_comes_back_in_another_project_in_its_units(user):
    user.begin_with(workshop())
    user.plan.click(PLACES["saw"])
    user.fill("Name", "Our saw")
    user.press("Add to My Library")
    user.press("Add to My Library")
    user.begin_with(Project(units="mm"))
    tree = user.workspace.library.tree
    user.drag_from(tree, "Our saw", (0, 0))
    assert user.project.facilities[0].size == pytest.approx((4000, 2000))
    (item,) = tree.findItems("Our saw", Qt.MatchFlag.MatchRecursive)
    tree.customContextMenuRequested.emit(tree.visualItemRect(item).center())
    user.will_answer("Remove")
    user.key("Down", "Return")
    assert not own_library.facilities()


def test_a_damaged_own_library_is_never_overwritten(user, user_folder):
    (user_folder / "library.floor").write_text("{")
    user.begin_with(workshop())
    user.plan.click(PLACES["saw"])
    user.will_answer("OK")
    user.press("Add to My Library")
    assert user.sees("cannot be read") and (user_folder / "library.floor").read_text() == "{"


def test_a_locked_facility_in_the_wrong_place_is_listed_once(user):
    user.begin_with(workshop(layouts=(layout(saw=(1, 5)),)))
    user.plan.click((1, 5))
    user.plan.key("K", "Ctrl+5")
    problems = user.workspace.problems.list
    wait_until(lambda: problems.item(0).text().startswith("No search can succeed"))
    assert problems.count() == 1


def test_the_problem_list_leads_to_each_kind_of_problem(user):
    nearly = (Passage("a", ((0, 12), (40, 12)), 2), Passage("b", ((20, 24), (20, 13)), 2))
    giant = Facility("giant", "<b>Giant", size=(50, 2))
    facilities = (*workshop().facilities, giant)
    user.begin_with(workshop(site=replace(HALL, passages=nearly), facilities=facilities))
    user.plan.drag(PLACES["mill"], (6, 5))
    user.verdict()
    user.press("2 problems")
    problems = user.workspace.problems.list
    wait_until(lambda: problems.count() == 4)
    texts = [problems.item(row).text() for row in range(4)]
    assert texts[0].startswith("No search can succeed") and "<b>Giant" in texts[0]
    user.click_cell(problems, next(row for row, text in enumerate(texts) if "overlap" in text))
    assert user.document.selection == {Ref("facility", "saw"), Ref("facility", "mill")}
    canvas = user.workspace.canvas
    canvas.look_at((500, 500), canvas.camera.scale)
    user.click_cell(problems, 3)
    assert canvas.rect().contains(canvas.camera.to_screen((20, 13)).toPoint())
