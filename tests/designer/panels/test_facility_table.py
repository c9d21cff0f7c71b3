import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from designer.document.selection import Ref
from designer.panels.facility_table import FACILITIES
from tests.designer.window.plants import workshop

COLUMN = {field.label: index for index, field in enumerate(FACILITIES.columns)}


@pytest.fixture
def view(user):
    user.begin_with(workshop())
    user.key("Ctrl+L")
    return user.field("Facility").view


def names(view):
    return [view.model().index(row, 0).data() for row in range(view.model().rowCount())]


def sort_by(user, view, title):
    header = view.horizontalHeader()
    view.scrollTo(view.model().index(0, COLUMN[title]))
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(COLUMN[title]) + 20, 8))


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.key("Ctrl+V")


def test_it_sorts_and_filters_and_edits_the_row_that_is_shown(user, view):
    sort_by(user, view, "Name")
    assert names(view) == ["Mill", "Paint", "Saw"] and not user.document.selection
    sort_by(user, view, "Y")
    sort_by(user, view, "Y")
    assert names(view)[0] == "Paint"
    user.fill("Filter", "MIL", end="")
    assert names(view) == ["Mill"] and user.sees("1 of 3 shown")
    user.fill_cell(view, 0, COLUMN["Width"], "7")
    assert [facility.size[0] for facility in user.project.facilities] == [4, 7, 4]
    assert user.document.selection == {Ref("facility", "mill")}
    assert view.isColumnHidden(COLUMN["Max. aspect"])


def test_an_entry_goes_into_all_selected_cells_in_one_step(user, view):
    user.click_cell(view, 0, COLUMN["Cost of moving"])
    user.key("Shift+Down")
    user.type("500\n")
    assert [facility.move_cost for facility in user.project.facilities] == [500, 500, 0]
    user.click_cell(view, 1, COLUMN["Locked"])
    user.key("Shift+Down")
    user.type("y\n")
    assert [at.locked for at in user.project.layout.placements.values()] == [False, True, True]
    assert user.document.undo_stack.count() == 2


def test_a_pasted_block_changes_rows_and_adds_facilities_or_does_nothing(user, view):
    user.click_cell(view, 2, 0)
    paste(user, "Booth\tFixed size\t5\t3\r\nOven\tfixed size\tsix\t2\r\n")
    assert user.sees("Row 4: Width must be a number") and names(view)[-1] == "Paint"
    paste(user, "Booth\tFixed size\t5\t3\r\nOven\tfixed size\t6\t2,5\r\n")
    found = [(facility.name, facility.size) for facility in user.project.facilities[2:]]
    assert found == [("Booth", (5, 3)), ("Oven", (6, 2.5))]
    user.key("Ctrl+Z")
    assert names(view) == ["Saw", "Mill", "Paint"]


def test_what_is_copied_pastes_back_unchanged(user, view):
    user.click_cell(view, 0, 0)
    user.key("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert QApplication.clipboard().text().startswith("Saw\tFixed size\t4\t2")
    assert user.document.undo_stack.count() == 0 and not user.sees("Row ")


def test_delete_empties_cells_and_only_the_button_removes_facilities(user, view):
    user.click_cell(view, 1, COLUMN["Width"])
    user.key("Del")
    assert user.sees("Width needs a number") and len(user.project.facilities) == 3
    user.press("Remove")
    assert names(view) == ["Saw", "Paint"] and not user.project.flows
