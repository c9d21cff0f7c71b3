"""Using tables, boxes and fields as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QLineEdit

from designer.formats.reports.formatting import THIN_SPACE

PLAIN = Qt.KeyboardModifier.NoModifier


def click(widget, position=None, held=PLAIN):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, held, position or widget.rect().center())


def tick(box):
    click(box, box.rect().adjusted(0, 0, 14 - box.width(), 0).center())


def click_cell(view, row, column=0, held=PLAIN):
    click(view.viewport(), view.visualRect(view.model().index(row, column)).center(), held)


def type_into(parent, name, text):
    field = parent.findChild(QLineEdit, name)
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def cells(view):
    model = view.model()
    return [
        [model.index(row, n).data().replace(THIN_SPACE, "") for n in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def said(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def shown(qtbot, widget):
    """A dialog that deletes itself on closing is kept, so that the test can still ask it."""
    widget.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    qtbot.addWidget(widget)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget
