"""The plan, under a tab for each level. A building with one level has no tabs."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QTabBar, QWidget

from designer.panels.level_actions import LevelActions
from designer.panels.widgets import column, menu_text, row, tool_button

ALL_LEVELS = "Side by Side"


class LevelTabs(QWidget):
    def __init__(self, levels: LevelActions) -> None:
        super().__init__()
        self._levels = levels
        # For each tab, the id of its level; None for the one that shows all.
        self._ids: list[str | None] = []
        self.tabs = QTabBar(expanding=False, elideMode=Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName("Levels")
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        buttons = tool_button(levels.add), tool_button(levels.ghost, text=True)
        for widget in (self.tabs, *buttons):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._bar = QWidget()
        self._bar.setLayout(row(self.tabs, buttons[0], None, buttons[1], spacing=2))
        self.setLayout(column(self._bar, (levels.canvas, 1), spacing=0))
        self.tabs.currentChanged.connect(lambda index: levels.show(self._ids[index]))
        self.tabs.tabBarDoubleClicked.connect(self._rename)
        self.tabs.customContextMenuRequested.connect(self._open_menu)
        levels.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        storeys, tabs = self._levels.storeys, self.tabs
        self._bar.setVisible(len(storeys) > 1)
        self._ids = [*(storey.id for storey in storeys), None]
        names = [*(menu_text(storey.name) for storey in storeys), ALL_LEVELS]
        tabs.blockSignals(True)
        if names != [tabs.tabText(index) for index in range(tabs.count())]:
            while tabs.count():
                tabs.removeTab(0)
            for name in names:
                tabs.addTab(name)
        if (level := self._levels.canvas.context.level) in self._ids:
            tabs.setCurrentIndex(self._ids.index(level))
        tabs.blockSignals(False)

    def _rename(self, index: int) -> None:
        if index >= 0 and self._ids[index] is not None:
            self._levels.rename.trigger()

    def _open_menu(self, at: QPoint) -> None:
        if (index := self.tabs.tabAt(at)) >= 0 and self._ids[index] is not None:
            self.tabs.setCurrentIndex(index)
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addActions(self._levels.editing)
            menu.popup(self.tabs.mapToGlobal(at))
