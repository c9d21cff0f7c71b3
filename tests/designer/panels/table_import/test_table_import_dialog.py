from importlib.resources import files

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from designer.api import load, save
from designer.document.document import Document
from designer.formats.tables.importing import pasted_sheet, read_sheets, shown
from designer.formats.tables.recognition.recognising import recognise
from designer.formats.tables.table import TableOptions, Worksheet
from designer.panels.table_import.dialog import (
    TableImportDialog,
    import_pasted_cells,
    import_table_files,
)
from solvers.errors import InputError
from solvers.model import Facility, Project
from tests.designer.formats.tables.outcome import flows, imported, sizes

LEFT = Qt.MouseButton.LeftButton
SHOP = Project(
    facilities=tuple(Facility(n.lower(), n, (4, 2)) for n in ("Saw", "Welding", "Paint"))
)


@pytest.fixture
def document(qapp):
    return Document(SHOP)


@pytest.fixture
def opened(qtbot, document):
    def open_on(text):
        readings = recognise([pasted_sheet(text)], document.project)
        dialog = TableImportDialog(document, readings)
        qtbot.addWidget(dialog)
        dialog.show()
        settle(qtbot, dialog)
        return dialog

    return open_on


def settle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog._trials.busy, timeout=20_000)


def click(qtbot, dialog, widget):
    qtbot.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))
    settle(qtbot, dialog)


def give_role(qtbot, dialog, column, role):
    header, menu = dialog.grid.horizontalHeader(), dialog.grid.menu
    spot = QPoint(header.sectionViewportPosition(column) + 15, 8)
    qtbot.mouseClick(header.viewport(), LEFT, pos=spot)
    choice = next(action for action in menu.actions() if action.text() == role)
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(choice).center())
    settle(qtbot, dialog)


def press_when_ready(key):
    """In the modal dialog that is about to open."""

    def attempt():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, TableImportDialog) and dialog.confirm.isEnabled():
            QTest.keyClick(dialog.confirm, key)
        else:
            QTimer.singleShot(10, attempt)

    attempt()


def test_several_files_are_one_undo_step(qapp):
    document = Document(Project())
    folder = files("samples") / "tables"
    press_when_ready(Qt.Key.Key_Return)
    assert import_table_files(document, None, [folder / "routings.csv", folder / "facilities.csv"])
    assert sizes(document.project)["CNC lathe 2"] == (4.2, 2.2)
    assert flows(document.project)["Goods in", "Machining centre"] == 320
    document.undo_stack.undo()
    assert document.project == Project()


def test_escape_leaves_the_project_alone(document):
    press_when_ready(Qt.Key.Key_Escape)
    assert not import_pasted_cells(document, None, "Saw\tPaint\t5\nPaint\tWelding\t6\n")
    assert document.undo_stack.count() == 0


def test_pasted_prose_is_refused(document):
    with pytest.raises(InputError, match="no table"):
        import_pasted_cells(document, None, "just a sentence")


def test_a_misspelt_name_is_mended_with_one_click(qtbot, document, opened):
    dialog = opened("From\tTo\tTrips\nSaw\tWeldng\t5\nWeldng\tPaint\t7\n")
    assert not dialog.confirm.isEnabled()
    assert dialog.error_bar.message.text().startswith("Cell B2: no facility is called “Weldng”")
    assert dialog.error_bar.buttons[0].text() == "Use “Welding”"
    click(qtbot, dialog, dialog.error_bar.buttons[0])
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project) == {("Saw", "Welding"): 5, ("Welding", "Paint"): 7}


def test_an_ambiguous_number_is_settled_with_one_click(qtbot, document, opened):
    dialog = opened("From\tTo\tTrips\nSaw\tPaint\t1,200\nPaint\tSaw\t3\n")
    click(qtbot, dialog, dialog.error_bar.buttons[1])
    assert dialog.decimal.currentText() == "Comma"
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project)["Saw", "Paint"] == 1.2


def test_a_cell_is_corrected_by_typing(qtbot, document, opened):
    dialog = opened("From\tTo\tTrips\nSaw\tPaint\tmany\nPaint\tSaw\t3\n")
    grid = dialog.grid
    qtbot.mouseClick(grid.viewport(), LEFT, pos=grid.visualRect(grid.model().index(1, 2)).center())
    qtbot.keyClicks(grid, "4")
    editor = grid.viewport().focusWidget()
    qtbot.keyClicks(editor, "0")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(dialog.confirm.isEnabled, timeout=20_000)
    assert dialog.isVisible()
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project) == {("Saw", "Paint"): 40, ("Paint", "Saw"): 3}


def test_the_user_picks_one_of_two_amounts(qtbot, document, opened):
    dialog = opened("From\tTo\tTrips 2025\tTrips 2026\nSaw\tPaint\t1\t20\nPaint\tSaw\t3\t40\n")
    assert "Trips 2026" in dialog.error_bar.message.text()
    give_role(qtbot, dialog, 3, "Amount")
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project) == {("Saw", "Paint"): 20, ("Paint", "Saw"): 40}


def test_a_skipped_chart_is_read_after_all_and_turned_round(qtbot, document, opened):
    dialog = opened("Distances\n\tSaw\tPaint\nSaw\t\t5\nPaint\t2\t\n")
    assert "Nothing would be imported" in dialog.error_bar.message.text()
    qtbot.keyClicks(dialog.kind, "From-to\r")
    settle(qtbot, dialog)
    click(qtbot, dialog, dialog.transposed)
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project) == {("Paint", "Saw"): 5, ("Saw", "Paint"): 2}


def test_units_are_told_and_can_be_changed(qtbot, document, opened):
    dialog = opened("Name\tLength\tWidth\nPress\t10\t5\nSaw\t20\t10\n")
    assert "lengths in m" in dialog.notes.toPlainText()
    qtbot.keyClicks(dialog.units, "ft\r")
    settle(qtbot, dialog)
    click(qtbot, dialog, dialog.confirm)
    assert sizes(document.project)["Press"] == (3.048, 1.524)


def test_one_of_two_charts_is_picked_with_one_click(qtbot, document, opened):
    chart = "{}\n\tSaw\tPaint\nSaw\t\t{}\nPaint\t2\t\n\n"
    dialog = opened(chart.format("Today", 5) + chart.format("Plan", 9))
    answers = [button.text() for button in dialog.error_bar.buttons if button.isVisible()]
    assert answers == ["Read “Today”", "Read “Plan”", "Add Them Up"]
    click(qtbot, dialog, dialog.error_bar.buttons[1])
    click(qtbot, dialog, dialog.confirm)
    assert flows(document.project) == {("Saw", "Paint"): 9, ("Paint", "Saw"): 2}


def test_impossible_sizes_are_mended_with_one_click_that_is_remembered(qtbot, document, opened):
    table = "Name\tWidth (mm)\tDepth (mm)\nPress\t{}\t3\nOven\t5\t4\n"
    dialog = opened(table.format(6))
    assert dialog.error_bar.buttons[0].text() == "Read in m"
    click(qtbot, dialog, dialog.error_bar.buttons[0])
    click(qtbot, dialog, dialog.confirm)
    assert sizes(document.project)["Press"] == (6, 3)
    assert sizes(imported(table.format(7), into=document.project)[0])["Press"] == (7, 3)


def test_a_click_on_a_rows_header_takes_it_in_or_leaves_it_out(qtbot, document, opened):
    dialog = opened("Name\tArea\nPress\t10\nOven\t20\nDrill\t5\nStore\t35\n")
    assert "as totals: row 5 (“Store”)" in dialog.notes.toPlainText()
    header = dialog.grid.verticalHeader()
    for row in (4, 2):
        spot = QPoint(5, header.sectionViewportPosition(row) + header.sectionSize(row) // 2)
        qtbot.mouseClick(header.viewport(), LEFT, pos=spot)
        settle(qtbot, dialog)
    click(qtbot, dialog, dialog.confirm)
    assert list(sizes(document.project))[3:] == ["Press", "Drill", "Store"]


def test_chosen_columns_are_saved_and_found_again_by_heading(qtbot, document, opened, tmp_path):
    dialog = opened("From\tTo\tTrips 2025\tTrips 2026\nSaw\tPaint\t1\t20\nPaint\tSaw\t3\t40\n")
    give_role(qtbot, dialog, 3, "Amount")
    click(qtbot, dialog, dialog.confirm)
    save(document.project, tmp_path / "shop.floor")
    revised = "Trips 2026,From,To,Trips 2025,Owner\n25,Saw,Paint,1,Ann\n45,Paint,Saw,3,Bob"
    project, notes = imported(revised, into=load(tmp_path / "shop.floor"))
    assert flows(project) == {("Saw", "Paint"): 25, ("Paint", "Saw"): 45}
    assert "as you chose before" in notes
    assert "as you chose" not in imported("From,To,Trips\nSaw,Paint,1", into=project)[1]


def test_hidden_rows_are_read_on_request(qtbot, document):
    rows = [["Name", "Area"], ["Press", "10"], ["Oven", "20"], ["Drill", "5"]]
    sheets = [Worksheet("book.xlsx", "A", rows, hidden_rows=frozenset([2]))]
    readings = recognise(shown(sheets, TableOptions()), document.project)
    dialog = TableImportDialog(document, readings, sheets=sheets)
    qtbot.addWidget(dialog)
    dialog.show()
    assert dialog.grid.model().rowCount() == 3
    click(qtbot, dialog, dialog.hidden)
    click(qtbot, dialog, dialog.confirm)
    assert sizes(document.project)["Oven"] == 20


def test_the_trial_job_comes_in_whole(qtbot, qapp, shared):
    document = Document(Project())
    readings = recognise(read_sheets([shared / "trial" / "metal-shop.xlsx"]), document.project)
    dialog = TableImportDialog(document, readings)
    qtbot.addWidget(dialog)
    dialog.show()
    settle(qtbot, dialog)
    assert dialog.error_bar.buttons[0].text() == "Use “Robot welding”"
    click(qtbot, dialog, dialog.error_bar.buttons[0])
    assert "Paint booth: outside wall!" in dialog.notes.toPlainText()
    click(qtbot, dialog, dialog.confirm)
    project = document.project
    rows = list(openpyxl.load_workbook(shared / "trial" / "metal-shop.xlsx").active.values)[4:-1]
    assert len(project.facilities) == sum(row[3] for row in rows) == 27
    for _, name, department, count, length, width, height, front, rest, cost, remarks in rows:
        found = [f for f in project.facilities if name in (f.label, f.pool)]
        sides = (rest / 1000, front / 1000, rest / 1000, rest / 1000) if front != rest else 0
        expected = (length / 1000, width / 1000), (height or 0) / 1000, sides, department, cost
        assert [(f.size, f.height, f.clearance, f.department, f.move_cost) for f in found] == [
            expected
        ] * count
        assert found[0].remarks == (remarks or "")
    assert [vehicle.label for vehicle in project.vehicles] == ["Forklift", "Hand cart"]
    assert all(flow.vehicle for flow in project.flows)


def test_a_side_is_chosen_from_a_submenu(qtbot, document, opened):
    dialog = opened("Name\tWidth\tDepth\tAisle\nPress\t4\t2\t1.5\nOven\t3\t2\t1\n")
    header, menu = dialog.grid.horizontalHeader(), dialog.grid.menu
    qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(3) + 15, 8))
    (submenu,) = (each for each in menu.findChildren(QMenu) if each.title() == "Clearance")
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(submenu.menuAction()).center())
    qtbot.waitUntil(submenu.isVisible)
    choice = next(action for action in submenu.actions() if action.text() == "Clearance front")
    qtbot.mouseClick(submenu, LEFT, pos=submenu.actionGeometry(choice).center())
    settle(qtbot, dialog)
    click(qtbot, dialog, dialog.confirm)
    assert document.project.facility["Press"].clearance == (0, 1.5, 0, 0)
