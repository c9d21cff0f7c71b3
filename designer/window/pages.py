"""The panels round the plan: the library on the left, tabs on the right, a drawer below."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from designer.panels.widgets import action, column, tool_button

LEFT_WIDTH, SIDE_WIDTH, DRAWER_HEIGHT = 236, 310, 250
Where = Literal["side", "drawer"]
# A page that is given as a function is made when it is first seen.
PageSource = QWidget | Callable[[], QWidget]


class Pages(QSplitter):
    """Each page has an action that brings it into view."""

    def __init__(self, left: QWidget, centre: QWidget) -> None:
        super().__init__(childrenCollapsible=False)
        self.openers: dict[str, QAction] = {}
        self.side, self.drawer = QTabWidget(), QTabWidget()
        self._pages: dict[str, tuple[QTabWidget, QWidget]] = {}
        self._middle = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._middle.addWidget(centre)
        self._middle.addWidget(self.drawer)
        self._middle.setStretchFactor(0, 1)
        self.side.setMinimumWidth(SIDE_WIDTH - 20)
        for part in (left, self._middle, self.side):
            self.addWidget(part)
        self.setStretchFactor(1, 1)
        self.setSizes([LEFT_WIDTH, 1, SIDE_WIDTH])
        self._middle.setSizes([1, DRAWER_HEIGHT])
        self.drawer.hide()
        self.drawer.setCornerWidget(tool_button(action(self, "Close", self.drawer.hide, "close")))
        self.library_action = QAction("L&ibrary", self, checkable=True, checked=True)
        self.library_action.toggled.connect(left.setVisible)

    def add(self, where: Where, title: str, page: PageSource, picture: str, keys: str = "") -> None:
        tabs = self.side if where == "side" else self.drawer
        self.openers[title] = action(self, title, partial(self.bring_up, title), picture, keys)
        if not isinstance(page, QWidget):
            page = _LazyPage(page)
            if tabs is self.side:
                page.made.connect(self._make_room)
        self._pages[title] = tabs, page
        tabs.addTab(page, title)

    def bring_up(self, title: str) -> None:
        tabs, page = self._pages[title]
        tabs.setCurrentWidget(page)
        tabs.show()

    def toggle(self, title: str) -> None:
        """For a page of the drawer: bring it up, or close the drawer if it is up."""
        if self.is_up(title):
            self.drawer.hide()
        else:
            self.bring_up(title)

    def is_up(self, title: str) -> bool:
        return self._pages[title][1].isVisible()

    def _make_room(self, page: QWidget) -> None:
        left, middle, side = self.sizes()
        more = max(0, min(page.sizeHint().width() - side, middle // 6))
        self.setSizes([left, middle - more, side + more])


class _LazyPage(QWidget):
    made = Signal(QWidget)

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make, self._column = make, column()
        self.setLayout(self._column)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._column.count():
            page = self._make()
            self._column.addWidget(page)
            page.show()
            self._column.activate()
            self.made.emit(page)
