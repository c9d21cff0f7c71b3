"""Keeps the plan's shortcuts to the plan, also under the menu bar of macOS.

That bar runs an entry for its key whatever the shortcut's context, so Delete in a list would delete
the selected facility. It first sends the focused widget a ShortcutOverride, and leaves the key to
a widget that accepts it (`menuHasKeyEquivalent` in Qt's qcocoansmenu.mm).
"""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget


class PlanKeys(QObject):
    def __init__(self, plan: QWidget) -> None:
        super().__init__(plan)
        self._plan = plan
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence(event.keyCombination())
            if _has_shortcut(self._plan, keys) and not _has_shortcut(watched, keys):
                event.accept()
                return True
        return False

    def _follow_focus(self, before: QWidget | None, now: QWidget | None) -> None:
        if before:
            before.removeEventFilter(self)
        if now and now is not self._plan:
            now.installEventFilter(self)


def _has_shortcut(widget: QObject, keys: QKeySequence) -> bool:
    # Not `widget.actions()`: the canvas has an attribute of that name.
    own = QWidget.actions(widget) if isinstance(widget, QWidget) else []
    return any(keys in action.shortcuts() for action in own)
