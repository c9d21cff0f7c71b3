"""The Help menu's two windows."""

from collections.abc import Iterator
from importlib.metadata import PackageNotFoundError, version

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QTreeWidget, QTreeWidgetItem, QWidget

from designer.panels.questions import message_box
from designer.panels.widgets import column

GESTURES = (
    ("Zoom at the cursor", "Wheel"),
    ("Pan", "Middle button, or Space and drag"),
    ("Select several", "Drag on empty floor; Shift adds"),
    ("Nudge", "Arrow keys"),
    ("Type a point while drawing", "A length, x,y or @dx,dy, then Enter"),
    ("Take a point back", "Backspace"),
    ("End a wall or a passage", "Enter"),
    ("Cancel the gesture, then the tool", "Esc"),
)


def show_keys(window: QMainWindow) -> None:
    """The shortcuts are read from the menus, so the list cannot fall behind them."""
    tree = QTreeWidget(columnCount=2)
    tree.setHeaderHidden(True)
    tree.setRootIsDecorated(False)
    groups = {"On the plan": list(GESTURES)}
    for entry in window.menuBar().actions():
        if isinstance(menu := entry.menu(), QMenu):
            groups[entry.iconText()] = list(_shortcuts(menu))
    for title, lines in groups.items():
        if lines:
            group = QTreeWidgetItem(tree, [title])
            font = group.font(0)
            font.setBold(True)
            group.setFont(0, font)
            group.addChildren([QTreeWidgetItem(list(line)) for line in lines])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    dialog = QDialog(window)
    dialog.setWindowTitle("Keys and Mouse")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(column(tree))
    dialog.resize(560, min(600, window.height() - 60))
    dialog.show()


def show_about(window: QWidget) -> None:
    try:
        release = version("floorwright")
    except PackageNotFoundError:
        release = "(not installed)"
    text = f"Floorwright {release}\n\nA layout designer for factories, with a built-in optimiser."
    box = message_box(window, text, "floorwright", "text")
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _shortcuts(menu: QMenu) -> Iterator[tuple[str, str]]:
    for entry in menu.actions():
        if isinstance(inner := entry.menu(), QMenu):
            yield from _shortcuts(inner)
        elif keys := entry.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            yield entry.iconText(), keys
