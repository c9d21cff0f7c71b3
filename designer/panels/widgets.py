"""Factories for the widgets and actions that the panels and the window share."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from designer.icons import icon

Keys = str | QKeySequence.StandardKey
# None stands for a stretch. In a pair, the number is the part's share of the spare room.
LayoutPart = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
BoxLayout = TypeVar("BoxLayout", QHBoxLayout, QVBoxLayout)


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never reads its text as markup. The roles are those of resources/style.qss."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    return made


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def say(target: QLabel, text: str) -> None:
    """Show a label with `text`, or hide it if there is none."""
    target.setText(text)
    target.setVisible(bool(text))


def finish_typing() -> None:
    """Commits what is half typed in a field, before a command reads the project."""
    if isinstance(editor := QApplication.focusWidget(), QLineEdit):
        editor.clearFocus()


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and shows `text` as it is."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "…")) else ".")


def action(
    parent: QObject,
    text: str,
    run: Callable[[], object],
    picture: str = "",
    keys: Keys = "",
    tip: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.triggered.connect(lambda: run())
    if picture:
        made.setIcon(icon(picture))
    if isinstance(keys, QKeySequence.StandardKey):
        made.setShortcuts(keys)
    elif keys:
        made.setShortcut(QKeySequence(keys))
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else ""))
    return made


def tool_button(does: QAction, *, text: bool = False) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(does)
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def scrolling(content: QLayout) -> QScrollArea:
    """Scrolls up and down only."""
    area, inside = QScrollArea(widgetResizable=True), QWidget()
    inside.setLayout(content)
    area.setWidget(inside)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    inside.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return area


def row(*parts: LayoutPart, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: LayoutPart, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def _filled(box: BoxLayout, parts: tuple[LayoutPart, ...], margin: int, spacing: int) -> BoxLayout:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for entry in parts:
        part, share = entry if isinstance(entry, tuple) else (entry, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, share)
        else:
            box.addWidget(part, share)
    return box
