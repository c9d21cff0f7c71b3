"""The actions that open a dialog on the project. Each dialog is imported when first needed."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from designer.document.document import Document
from designer.document.edits.copying import repeatable
from designer.panels.background_task import run_with_progress
from designer.panels.exporting import FORMATS, export_dxf, export_report
from designer.panels.questions import reporting
from designer.panels.widgets import action, finish_typing
from designer.preload import preload


class Dialogs(QObject):
    # For the status bar.
    mentioned = Signal(str)

    def __init__(self, document: Document, workspace: QWidget) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, document
        self._open: dict[str, QDialog] = {}
        export, tip = partial(self._run, self._export_dxf, False), "Export a drawing for CAD"
        self.export_dxf = action(self, "Export &DXF…", export, "export", "Ctrl+E", tip)
        export, text = partial(self._run, self._export_dxf, True), "I&nstallation Drawing…"
        self.installation = action(self, text, export, "dimension", "Ctrl+Shift+E")
        print_keys = QKeySequence.StandardKey.Print
        self.print = action(self, "&Print…", partial(self._run, self._print), "print", print_keys)
        self.ratings = self._opener(
            "Closeness R&atings…", "decision.ratings_editor:RatingsDialog", "rating"
        )
        self.array = self._opener("Arra&y…", "array_dialog:ArrayDialog", "array")
        self.array.setShortcut(QKeySequence("Ctrl+Shift+D"))
        document.selection_changed.connect(self._follow_selection)
        self._follow_selection()
        self.clusters = self._opener("&Clusters…", "clusters:ClustersDialog", "group")
        self.scenarios = self._opener(
            "Sc&enarios…", "scenarios.editor:ScenariosDialog", "scenarios"
        )
        self.compare_scenarios = self._opener(
            "Compare S&cenarios…", "scenarios.comparison:ScenarioComparison", "scenarios"
        )
        document.changed.connect(self._follow_scenarios)
        self._follow_scenarios()
        self.best_moves = self._opener(
            "&Best Few Moves…", "decision.best_moves:BestMovesDialog", "moves"
        )
        self.compare_layouts = self._opener(
            "Compare &Layouts…", "decision.side_by_side:SideBySideDialog", "compare"
        )
        self.compare_methods = self._opener(
            "Compare &Methods…", "compare_methods:CompareDialog", "chart"
        )

    def report_actions(self, parent: QObject) -> list[QAction]:
        export = partial(self._run, self._export_report)
        return [action(parent, text, partial(export, suffix)) for suffix, text in FORMATS.items()]

    def close_all(self) -> None:
        for dialog in list(self._open.values()):
            dialog.close()

    def _run(self, run: Callable[..., object], *arguments: object) -> None:
        finish_typing()
        with reporting(self._workspace):
            run(*arguments)

    def _follow_selection(self) -> None:
        self.array.setEnabled(bool(repeatable(self._document.project, self._document.selection)))

    def _follow_scenarios(self) -> None:
        self.compare_scenarios.setVisible(bool(self._document.project.scenarios))

    def _opener(self, text: str, kind: str, picture: str) -> QAction:
        return action(self, text, partial(self._run, self._show, kind), picture)

    def _show(self, kind: str) -> None:
        """One dialog of each kind at most. `kind` is "module:Class" within the panels."""
        if kind not in self._open:
            # The charts and the solver can take seconds to import.
            make = run_with_progress(self._workspace, "Opening", lambda _: _dialog_class(kind))
            self._open[kind] = dialog = make(self._document, self._workspace)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.finished.connect(lambda: self._open.pop(kind, None))
        self._open[kind].show()
        self._open[kind].raise_()
        self._open[kind].activateWindow()

    def _export_dxf(self, installation: bool) -> None:
        if paths := export_dxf(self._document, self._workspace, installation):
            self.mentioned.emit("Exported " + " and ".join(map(str, paths)))

    def _export_report(self, suffix: str) -> None:
        if path := export_report(self._document, self._workspace, suffix):
            self.mentioned.emit(f"Exported {path}")

    def _print(self) -> None:
        from designer.panels.decision.printing import print_plan

        print_plan(self._document, self._workspace)


def _dialog_class(kind: str) -> Any:
    preload()
    return resolve_name(f"designer.panels.{kind}")
