"""The toolbar: files, drawing tools and views on the left, the layout and Optimise on the right."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from designer.document.document import Document
from designer.document.layouts import parents
from designer.icons import icon
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.kinds import Option
from designer.panels.layout_list import show_layout
from designer.panels.search.panel import SearchPanel
from designer.panels.widgets import action, row, tool_button
from designer.window.pages import Pages

# The Optimise button, and Pause and Stop in its place, so that nothing beside them shifts.
SEARCH_WIDTH = 176


class Toolbar(QToolBar):
    def __init__(self, groups: list[list[QAction]], layers: list[QAction], pages: Pages) -> None:
        super().__init__(iconSize=QSize(22, 22))
        for group in groups:
            if group is not groups[0]:
                self.addSeparator()
            self.addActions(group)
        self._add_layers(layers)
        self.addSeparator()
        toggle = partial(pages.toggle, "From-To Chart")
        flows = action(self, "Flows", toggle, "table", tip="Enter flows in a table (Ctrl+T)")
        self.flows = tool_button(flows, text=True)
        self.flows.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.addWidget(self.flows)

    def _add_layers(self, layers: list[QAction]) -> None:
        menu = QMenu(self)
        menu.addActions(layers)
        button = QToolButton()
        button.setIcon(icon("eye"))
        button.setToolTip("Choose what the plan shows")
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setMenu(menu)
        self.addWidget(button)


class SearchBar(QToolBar):
    """Apart from the toolbar, so that on a narrow screen it is the tools that fold away."""

    def __init__(self, document: Document, search: SearchPanel) -> None:
        super().__init__(iconSize=QSize(22, 22))
        self._document, self._search = document, search
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self._add_layout_choice()
        self._add_search()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # The second half of a double click on Optimise would land on Pause or Stop.
        return event.type() == QEvent.Type.MouseButtonDblClick

    def _add_layout_choice(self) -> None:
        self.layout_choice = ChoiceEditor()
        self.layout_choice.setFixedWidth(150)
        self.layout_choice.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.layout_choice.setToolTip("The layout that is shown, edited and exported")
        self.layout_choice.entered.connect(partial(show_layout, self._document))
        self._choice_slot = self.addWidget(self.layout_choice)
        self._document.changed.connect(self._follow_layouts)
        self._follow_layouts()

    def _add_search(self) -> None:
        search = self._search
        self.optimise = QPushButton(icon("optimise", "on_accent"), "Optimise")
        self.optimise.setProperty("role", "primary")
        self.optimise.setToolTip(search.optimise.toolTip())
        self.optimise.clicked.connect(search.optimise.trigger)
        self.pause = tool_button(search.pause, text=True)
        self.stop = tool_button(search.stop, text=True)
        for button in (self.optimise, self.pause, self.stop):
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            button.installEventFilter(self)
        slot = QWidget()
        slot.setFixedWidth(SEARCH_WIDTH)
        buttons = row(self.optimise, (self.pause, 5), (self.stop, 4), spacing=2)
        buttons.setContentsMargins(6, 0, 0, 0)
        slot.setLayout(buttons)
        self.addWidget(slot)
        search.run.state_changed.connect(self._follow_search)
        self._follow_search()

    def _follow_search(self) -> None:
        is_running = self._search.run.is_running
        self.optimise.setVisible(not is_running)
        self.pause.setVisible(is_running)
        self.stop.setVisible(is_running)

    def _follow_layouts(self) -> None:
        project = self._document.project
        # Alternatives are picked in the Layouts tab, by their thumbnails.
        listed = (n for n, of in enumerate(parents(project)) if of is None or n == project.current)
        self.layout_choice.offer([Option(n, project.layouts[n].name) for n in listed])
        self.layout_choice.display(project.current)
        self._choice_slot.setVisible(len(project.layouts) > 1)
