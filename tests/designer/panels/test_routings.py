import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel, QToolButton

from designer.document.document import Document
from designer.panels.routings import RoutingsPanel
from solvers.model import Facility, Flow, Project, Routing
from tests.designer.formats.tables.outcome import flows

LEFT = Qt.MouseButton.LeftButton
SHOP = Project(
    facilities=tuple(Facility(n.lower(), n, (4, 2)) for n in ("Saw", "Lathe", "Paint")),
    flows=(Flow("paint", "saw", 7),),
).with_routings((Routing("Axle", ("saw", "paint"), 600, 20),))
ENTERED = {("Paint", "Saw"): 7}


@pytest.fixture
def panel(qtbot):
    made = RoutingsPanel(Document(SHOP))
    qtbot.addWidget(made)
    made.resize(900, 300)
    made.show()
    return made


def click_cell(qtbot, table, row, column):
    spot = table.view.visualRect(table.model.index(row, column)).center()
    qtbot.mouseClick(table.view.viewport(), LEFT, pos=spot)


def type_in(qtbot, table, row, column, text):
    click_cell(qtbot, table, row, column)
    qtbot.keyClicks(table.view, text[0])
    editor = table.view.viewport().focusWidget()
    qtbot.keyClicks(editor, text[1:])
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: table.view.state() != table.view.State.EditingState)


def press(qtbot, table, text):
    qtbot.wait(1)  # for the layout of what has just appeared
    qtbot.mouseClick(next(b for b in table.findChildren(QToolButton) if b.text() == text), LEFT)


def test_flows_follow_the_volume_and_the_typed_route(qtbot, panel):
    type_in(qtbot, panel.table, 0, 1, "1000")
    type_in(qtbot, panel.table, 0, 5, "saw, lathe, PAINT")
    assert flows(panel.document.project) == ENTERED | {("Saw", "Lathe"): 50, ("Lathe", "Paint"): 50}
    assert panel.table.model.index(0, 5).data() == "Saw > Lathe > Paint"
    panel.document.undo_stack.setIndex(0)
    assert panel.document.project == SHOP


def test_an_unknown_name_is_refused_with_the_near_one(qtbot, panel):
    type_in(qtbot, panel.table, 0, 5, "Saw > Lath")
    assert panel.document.project == SHOP
    assert any("did you mean “Lathe”" in label.text() for label in panel.findChildren(QLabel))


def test_a_routing_is_built_with_the_mouse_and_removed(qtbot, panel):
    press(qtbot, panel.table, "Add routing")
    press(qtbot, panel.steps, "Add step")
    assert panel.document.project.routings[1].steps == ("saw", "lathe", "paint")
    qtbot.keyClick(panel.steps.view, Qt.Key.Key_F2)
    qtbot.keyClicks(panel.steps.findChild(QComboBox), "Saw\r")
    assert flows(panel.document.project)["Lathe", "Saw"] == 100
    click_cell(qtbot, panel.table, 1, 0)
    qtbot.keyClick(panel.table.view, Qt.Key.Key_Delete)
    assert panel.document.project == SHOP
    assert not panel.steps.isVisible()
