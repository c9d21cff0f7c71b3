"""One open project: the plan, the panels round it, and what ties them together."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QSplitter, QWidget

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.selection import Ref
from designer.icons import icon
from designer.panels.costs import LayoutCosts
from designer.panels.facility_table import FacilityTable
from designer.panels.flow_chart import FlowChart
from designer.panels.layout_list import LayoutList
from designer.panels.level_actions import LevelActions
from designer.panels.level_tabs import LevelTabs
from designer.panels.library import Library
from designer.panels.machine_actions import MachineActions
from designer.panels.pair_actions import PairActions
from designer.panels.problems import ProblemList
from designer.panels.properties.panel import PropertiesPanel
from designer.panels.relation_lists import FlowList, SeparationList
from designer.panels.search.outcome import Outcome
from designer.panels.search.panel import SearchPanel
from designer.panels.search.preparation import Preparation
from designer.panels.tray import Tray
from designer.panels.vehicles import VehiclesPanel
from designer.panels.widgets import action, column, menu_text, row, tool_button
from designer.window.dialogs import Dialogs
from designer.window.files import Files
from designer.window.guidance import Guidance
from designer.window.imports import Imports
from designer.window.notice import Notice
from designer.window.pages import Pages
from designer.window.plan_keys import PlanKeys
from designer.window.relocation import RelocationActions
from designer.window.status_bar import StatusBar
from designer.window.toolbar import SearchBar, Toolbar
from designer.window.views import Views
from solvers.evaluation import Violation


class Workspace(QWidget):
    def __init__(
        self, document: Document, files: Files, imports: Imports, preparation: Preparation
    ) -> None:
        super().__init__()
        document.setParent(self)
        self.document, self.imports, self._files = document, imports, files
        self.costs = LayoutCosts(document)
        self.canvas = Canvas(document)
        PlanKeys(self.canvas)
        self.notice = Notice(self.canvas)
        self.dialogs = Dialogs(document, self)
        self.relocation = RelocationActions(document, self)
        self.search = SearchPanel(document)
        self.problems = ProblemList(document)
        self.library = Library(document)
        left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        left.addWidget(self.library)
        self.tray = Tray(document, left)
        self._make_actions()
        self.views = Views(self.canvas, LevelTabs(self.levels))
        self.pages = Pages(left, self.views)
        self._add_pages()
        self.status = StatusBar(self.canvas, self.costs, self.problems, preparation)
        self.search_bar = SearchBar(document, self.search)
        groups = [
            [files.open_action, files.save_action, self.dialogs.export_dxf],
            [self.undo, self.redo],
            list(self.canvas.actions.tools.values()),
            [self.canvas.actions.view["fit"], self.views.spatial_action],
        ]
        bars = row(Toolbar(groups, self.layer_actions, self.pages), self.search_bar, spacing=0)
        self.setLayout(column(bars, (self.pages, 1), self.status, spacing=0))
        offered = imports.table_action, self.relocation.swap
        Guidance(self.canvas, self.notice, self.search, self.pages, *offered)
        self._connect()

    @property
    def layer_actions(self) -> list[QAction]:
        return [*self.canvas.actions.layers.values(), self._ghosts]

    def close_down(self) -> None:
        self.search.close_down()
        self.dialogs.close_all()
        self.canvas.cancel_gesture()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.search.replay.leave()
        super().keyPressEvent(event)

    def _make_actions(self) -> None:
        stack, keys = self.document.undo_stack, QKeySequence.StandardKey
        self.undo = action(self, "Undo", partial(self._step, -1), "undo", keys.Undo)
        self.redo = action(self, "Redo", partial(self._step, 1), "redo", keys.Redo)
        usual = (*self.redo.shortcuts(), QKeySequence("Ctrl+Y"))
        self.redo.setShortcuts(list(dict.fromkeys(usual)))
        stack.indexChanged.connect(self._follow_history)
        self.keep_in_library = action(
            self, "Add to My Library", self.library.keep_selection, "library"
        )
        self.project_properties = action(
            self, "&Project Properties", self._show_project, "settings"
        )
        self._ghosts = QAction(icon("moves"), "Moves Since the Baseline", self, checkable=True)
        self._ghosts.setIconVisibleInMenu(False)
        self._ghosts.toggled.connect(self._show_ghosts)
        self.pair_actions = PairActions(self.document, self)
        self.pair_actions.field_requested.connect(self._start_typing)
        self.machine_actions = MachineActions(self.canvas.context, self)
        self.levels = LevelActions(self.canvas)
        self.canvas.context_actions.append(self.levels.send_menu.menuAction())
        self.canvas.context_actions += [*self.pair_actions.all, *self.machine_actions.all]
        self.canvas.context_actions += [
            self.dialogs.array,
            self.search.optimise_selection,
            self.keep_in_library,
        ]

    def _add_pages(self) -> None:
        document, add, edit = self.document, self.pages.add, self.canvas.actions.edit
        heat_map = self.canvas.actions.layers["heat-map"]
        shortcuts = (edit["turn"], edit["duplicate"], heat_map, self.search.optimise_selection)
        self.properties = PropertiesPanel(document, (*shortcuts, self.keep_in_library))
        comparing = (self._ghosts, self.dialogs.compare_layouts)
        self.layouts = LayoutList(document, self.costs, comparing)
        self.chart, self.flow_list = FlowChart(document), FlowList(document)
        add("side", "Properties", self.properties, "edit", "Ctrl+1")
        add("side", "Search", self.search, "settings", "Ctrl+2")
        add("side", "Layouts", self.layouts, "layouts", "Ctrl+3")
        add("side", "Analysis", self._analysis, "chart", "Ctrl+4")
        add("drawer", "Facility Table", self._facility_table, "facility", "Ctrl+L")
        add("drawer", "From-To Chart", self.chart, "table", "Ctrl+T")
        add("drawer", "Flow List", self.flow_list, "flow")
        add("drawer", "Routings", self._routings, "routing")
        add("drawer", "Vehicles", partial(VehiclesPanel, document, self.canvas), "vehicle")
        add("drawer", "Separations", SeparationList(document), "separation")
        add("drawer", "Problems", self.problems, "warning", "Ctrl+5")
        self.pages.openers["Search"].setText("Search Settings")
        self.problems.buttons.insertWidget(0, tool_button(self.search.make_valid, text=True))

    def _analysis(self) -> QWidget:
        from designer.panels.decision.analysis_panel import AnalysisPanel

        return AnalysisPanel(self.document, self.canvas, self)

    def _facility_table(self) -> QWidget:
        table = FacilityTable(self.document)
        table.table.headed_table_pasted.connect(self.imports.paste)
        return table

    def _routings(self) -> QWidget:
        from designer.panels.routings import RoutingsPanel

        return RoutingsPanel(self.document, self)

    def _connect(self) -> None:
        self.library.chosen.connect(self.canvas.add_facility)
        self.tray.chosen.connect(self.canvas.place)
        self.chart.table_pasted.connect(self.imports.paste)
        self.canvas.context.text_pasted.connect(self.imports.paste)
        self.notice.visibility_changed.connect(self.canvas.set_foot_covered)
        self.problems.chosen.connect(self._reveal)
        self.search.frame_changed.connect(self.views.show_frame)
        self.search.frame_changed.connect(self.status.follow_animation)
        self.status.validity.clicked.connect(lambda: self.pages.toggle("Problems"))
        self.dialogs.mentioned.connect(self.status.mention)
        self.imports.imported.connect(self.canvas.fit)
        self.imports.imported.connect(self._take_select_tool)
        self.properties.typing_ended.connect(self.canvas.setFocus)
        self._files.mentioned.connect(self.status.mention)
        self.document.refused.connect(self.notice.tell)
        self._files.warned.connect(self.notice.tell)
        self._files.method_suggested.connect(self._suggest_method)
        self.search.started.connect(self._watch_search)
        self.search.announced.connect(self._announce)
        self.relocation.warned.connect(self.notice.tell)
        self.canvas.context.properties_requested.connect(self._start_typing)
        self.document.selection_changed.connect(self._follow_selection)
        self.document.changed.connect(self._show_ghosts)
        self.canvas.set_layer("ratings", bool(self.document.project.ratings))
        self._follow_history()
        self._follow_selection()

    def _step(self, direction: int) -> None:
        self.canvas.cancel_gesture()
        stack = self.document.undo_stack
        stack.undo() if direction < 0 else stack.redo()

    def _follow_history(self) -> None:
        stack = self.document.undo_stack
        self.undo.setEnabled(stack.canUndo())
        self.redo.setEnabled(stack.canRedo())
        self.undo.setText(f"Undo {menu_text(stack.undoText())}".strip())
        self.redo.setText(f"Redo {menu_text(stack.redoText())}".strip())

    def _follow_selection(self) -> None:
        selection = self.document.selection
        self.keep_in_library.setEnabled(any(ref.kind == "facility" for ref in selection))
        if selection and self.pages.is_up("Search") and not self.search.run.is_running:
            self.pages.bring_up("Properties")

    def _show_ghosts(self) -> None:
        project = self.document.project
        differs = self._ghosts.isChecked() and project.current != project.baseline
        self.canvas.set_display(ghosts=project.layouts[project.baseline] if differs else None)

    def _suggest_method(self) -> None:
        self.pages.bring_up("Search")

    def _show_project(self) -> None:
        self.document.select(())
        self.pages.bring_up("Properties")

    def _start_typing(self, field: str = "") -> None:
        self.pages.bring_up("Properties")
        self.properties.start_typing(field)

    def _reveal(self, problem: Violation) -> None:
        present = self.document.project.facility
        refs = [Ref("facility", name) for name in problem.facilities if name in present]
        self.document.select(refs)
        placed = [ref for ref in refs if ref.id in self.document.project.layout.placements]
        if place := problem.where or placed:
            self.canvas.reveal(place)

    def _take_select_tool(self) -> None:
        """A method, so that the connection ends with the workspace."""
        self.canvas.set_tool("select")

    def _watch_search(self) -> None:
        self.canvas.cancel_gesture()
        self.canvas.set_tool("select")
        self.pages.bring_up("Search")

    def _announce(self, outcome: Outcome) -> None:
        if not self.pages.is_up("Search"):
            details = ("Details", partial(self.pages.bring_up, "Search"))
            self.notice.tell(f"{outcome.headline}.", details)
