"""The widget for each kind of value. All have `entered` and `display`."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QColorDialog,
    QComboBox,
    QLabel,
    QLineEdit,
    QListView,
    QWidget,
)

from designer.panels.forms.kinds import Choice, Colour, Flag, Kind, Option, Text, best_matches
from designer.panels.widgets import label, plain_tip, say, set_role

# Displayed when the items do not all have the same value.
MIXED = object()
_OTHER_COLOUR = object()
_LIST_KEYS = (Qt.Key.Key_Backspace, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)
COLOURS = {
    "Blue": "#6f9fd8",
    "Teal": "#5cb8b2",
    "Green": "#86b86b",
    "Yellow": "#e2c35a",
    "Orange": "#e59a57",
    "Red": "#d9776f",
    "Purple": "#a58bd0",
    "Grey": "#9aa3ad",
}


class TextEditor(QLineEdit):
    entered = Signal(object)
    abandoned = Signal()

    def __init__(self, kind: Text) -> None:
        super().__init__()
        self._kind, self._selects_on_click = kind, False
        self.editingFinished.connect(self._finish)

    def display(self, value: Any) -> None:
        if self.isModified():
            return  # the user is typing
        self.setPlaceholderText("various" if value is MIXED else self._kind.empty)
        text = "" if value is MIXED else self._kind.show(value)
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)
        set_role(self, "")

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                return False  # nothing is being typed, so it is meant for the project
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._selects_on_click = event.reason() == Qt.FocusReason.MouseFocusReason

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The click that enters the field selects its text, to be typed over."""
        super().mouseReleaseEvent(event)
        if self._selects_on_click and not self.hasSelectedText():
            self.selectAll()
        self._selects_on_click = False

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text())


class FlagEditor(QCheckBox):
    entered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.clicked.connect(lambda: self.entered.emit(self.isChecked()))

    def display(self, value: Any) -> None:
        if value is MIXED:
            self.setCheckState(Qt.CheckState.PartiallyChecked)
        else:
            self.setTristate(False)
            self.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)


class ChoiceEditor(QComboBox):
    """Typing opens the list and narrows it. Nothing is entered before Enter, Tab or a click."""

    entered = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, minimumContentsLength=6, maxVisibleItems=16)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText("various")
        self._options: list[Option] = []
        self.activated.connect(self._choose)
        self._typed = ""
        # Made with the list, when that first opens.
        self._typed_label: QLabel | None = None

    @property
    def value(self) -> Any:
        return self._options[self.currentIndex()].value

    def offer(self, options: Sequence[Option]) -> None:
        if list(options) == self._options:
            return
        self._options = list(options)
        self.clear()
        for index, option in enumerate(options):
            self.addItem(option.label)
            self.setItemData(index, plain_tip(option.tip), Qt.ItemDataRole.ToolTipRole)
            self.model().item(index).setEnabled(option.enabled)  # type: ignore[attr-defined]

    def display(self, value: Any) -> None:
        values = [option.value for option in self._options]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def showPopup(self) -> None:
        if self.view().isVisible():
            return
        self._set_typed("")
        self.view().setMinimumWidth(min(760, self.view().sizeHintForColumn(0) + 24))
        self.view().setTextElideMode(Qt.TextElideMode.ElideRight)
        super().showPopup()

    def event(self, event: QEvent) -> bool:
        # A letter is meant for the list, and not for one of the plan's tools.
        if event.type() == QEvent.Type.ShortcutOverride and _typed_letter(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _typed_letter(event).strip():
            self.showPopup()
        if not (self.view().isVisible() and self.eventFilter(self.view(), event)):
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Takes the open list's keys, because Qt's own search forgets a letter after a pause."""
        is_press = event.type() == QEvent.Type.KeyPress
        is_key = is_press or event.type() == QEvent.Type.ShortcutOverride
        if not (is_key and isinstance(event, QKeyEvent)):
            return False
        letter, key = _typed_letter(event), event.key()
        if not letter and key not in _LIST_KEYS:
            return False
        event.accept()
        if is_press and letter:
            self._set_typed(self._typed + letter)
        elif is_press and key == Qt.Key.Key_Backspace:
            self._set_typed(self._typed[:-1])
        elif is_press and (index := self.view().currentIndex()).isValid():
            self._take(index.row(), moves_on=key == Qt.Key.Key_Tab)
        return True

    def _take(self, row: int, moves_on: bool) -> None:
        if self._options[row].enabled:
            self.hidePopup()
            self.setCurrentIndex(row)
            self._choose()
            if moves_on and (focused := self.window().focusWidget()):
                tab = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Tab, Qt.KeyboardModifier(0))
                QApplication.sendEvent(focused, tab)

    def _set_typed(self, text: str) -> None:
        """Only an option that alone fits the text is highlighted, for Enter to take."""
        view, self._typed = self.view(), text.lstrip()
        assert isinstance(view, QListView)
        if self._typed_label is None:
            self._typed_label = label("", "muted")
            self._typed_label.setMargin(4)
            view.installEventFilter(self)
            if (popup := view.parentWidget()) and (lines := popup.layout()):
                lines.addWidget(self._typed_label)
                popup.installEventFilter(self)
        found = best_matches(self._options, self._typed) if self._typed else [self.currentIndex()]
        wanted = " ".join(self._typed.casefold().split())
        for row, option in enumerate(self._options):
            view.setRowHidden(row, wanted not in " ".join(option.label.casefold().split()))
        view.setCurrentIndex(self.model().index(found[0] if len(found) == 1 else -1, 0))
        remark = {0: " – none", 1: ""}.get(len(found), f" – {len(found)} fit")
        say(self._typed_label, self._typed and self._typed + remark)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not change its values

    def _choose(self) -> None:
        self.entered.emit(self.value)


class ColourEditor(ChoiceEditor):
    def display(self, value: Any) -> None:
        named = [Option(colour, name) for name, colour in COLOURS.items()]
        is_own = isinstance(value, str) and value not in COLOURS.values()
        own = [Option(value, "Own colour")] if is_own else []
        options = [Option(None, "Usual"), *own, *named, Option(_OTHER_COLOUR, "Other…")]
        if options != self._options:
            self.offer(options)
            for index, option in enumerate(options[1:-1], 1):
                swatch = QPixmap(12, 12)
                swatch.fill(QColor(option.value))
                self.setItemIcon(index, QIcon(swatch))
        self._shown = value
        super().display(value)

    def _choose(self) -> None:
        if self.value is not _OTHER_COLOUR:
            self.entered.emit(self.value)
        elif (colour := QColorDialog.getColor(parent=self)).isValid():
            self.entered.emit(colour.name())
        else:
            self.display(self._shown)


def _typed_letter(event: QEvent) -> str:
    if not isinstance(event, QKeyEvent) or event.modifiers() == Qt.KeyboardModifier.ControlModifier:
        return ""
    return event.text() if event.text().isprintable() else ""


Editor = TextEditor | FlagEditor | ChoiceEditor


def editor_for(kind: Kind) -> Editor:
    match kind:
        case Flag():
            return FlagEditor()
        case Colour():
            return ColourEditor()
        case Choice():
            return ChoiceEditor()
    return TextEditor(kind)
