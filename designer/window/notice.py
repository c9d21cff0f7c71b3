"""A line of advice that floats at the foot of the plan, and never shifts it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from designer.panels.widgets import action, label, menu_text, row, tool_button

Offer = tuple[str, Callable[[], object]]
Advice = tuple[str, tuple[Offer, ...]]

MARGIN = 14


class Notice(QFrame):
    # The user has closed it, or has taken one of its offers.
    dismissed = Signal()
    visibility_changed = Signal(bool)

    def __init__(self, plan: QWidget) -> None:
        super().__init__(plan)
        self.setProperty("role", "notice")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._plan = plan
        self._label = label(wrap=True)
        self._buttons: list[QPushButton] = []
        close = tool_button(action(self, "Dismiss", self._dismiss, "close"))
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._row = row((self._label, 1), close)
        self._row.setContentsMargins(12, 6, 6, 6)
        self.setLayout(self._row)
        self.hide()
        plan.installEventFilter(self)

    @property
    def text(self) -> str:
        """Empty while it is not shown."""
        return "" if self.isHidden() else self._label.text()

    def tell(self, text: str, *offers: Offer) -> None:
        self._label.setText(text)
        for button in self._buttons:
            button.hide()
            button.deleteLater()
        self._buttons = [QPushButton(menu_text(name)) for name, _ in offers]
        for button, (_, take) in zip(self._buttons, offers, strict=True):
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(partial(self._dismiss, take))
            self._row.insertWidget(self._row.count() - 1, button)
            button.show()
        self.show()
        self._settle()

    def showEvent(self, event: QShowEvent) -> None:
        self.visibility_changed.emit(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.visibility_changed.emit(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._settle()
        return False

    def _dismiss(self, then: Callable[[], object] = lambda: None, checked: bool = False) -> None:
        self.hide()
        self.dismissed.emit()
        then()

    def _settle(self) -> None:
        words = self._label.fontMetrics().horizontalAdvance(self._label.text())
        buttons = sum(button.sizeHint().width() + self._row.spacing() for button in self._buttons)
        width = min(words + buttons + 64, self._plan.width() - 2 * MARGIN)
        height = self._row.totalHeightForWidth(width)
        left, top = (self._plan.width() - width) // 2, self._plan.height() - height - MARGIN
        self.setGeometry(left, top, width, height)
