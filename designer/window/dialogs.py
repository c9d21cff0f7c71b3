"""The actions that open a dialog on the project. Each dialog is imported when first needed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from designer.document.document import Document
from designer.panels.questions import reporting
from designer.panels.widgets import Keys, action, finish_typing


class Dialogs(QObject):
    # For the status bar.
    mentioned = Signal(str)

    def __init__(self, document: Document, workspace: QWidget) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, document
        self._open: dict[type[QDialog], QDialog] = {}
        self.export_dxf = self._action(
            "Export &DXF…", self._export_dxf, "export", "Ctrl+E", "Export a drawing for CAD"
        )
        self.print = self._action("&Print…", self._print, "print", QKeySequence.StandardKey.Print)
        self.ratings = self._action("Closeness R&atings…", self._ratings, "rating")
        self.clusters = self._action("&Clusters…", self._clusters, "group")
        self.best_moves = self._action("&Best Few Moves…", self._best_moves, "moves")
        self.compare_layouts = self._action("Compare &Layouts…", self._compare_layouts, "compare")
        self.compare_methods = self._action("Compare &Methods…", self._compare_methods, "chart")

    def report_actions(self, parent: QObject) -> list[QAction]:
        from designer.panels.decision.exporting import FORMATS

        return [
            action(parent, text, partial(self._run, partial(self._export_report, suffix)))
            for suffix, text in FORMATS.items()
        ]

    def close_all(self) -> None:
        for dialog in list(self._open.values()):
            dialog.close()

    def _action(
        self, text: str, run: Callable[[], object], picture: str, keys: Keys = "", tip: str = ""
    ) -> QAction:
        return action(self, text, partial(self._run, run), picture, keys, tip)

    def _run(self, run: Callable[[], object]) -> None:
        finish_typing()
        with reporting(self._workspace):
            run()

    def _show(self, kind: type[QDialog]) -> None:
        """One of each kind at most."""
        if kind not in self._open:
            make: Callable[..., QDialog] = kind
            self._open[kind] = dialog = make(self._document, self._workspace)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.finished.connect(lambda: self._open.pop(kind, None))
        self._open[kind].show()
        self._open[kind].raise_()
        self._open[kind].activateWindow()

    def _export_dxf(self) -> None:
        from designer.panels.dxf_export import export_dxf

        if path := export_dxf(self._document, self._workspace):
            self.mentioned.emit(f"Exported {path}")

    def _export_report(self, suffix: str) -> None:
        from designer.panels.decision.exporting import export_report

        if path := export_report(self._document, self._workspace, suffix):
            self.mentioned.emit(f"Exported {path}")

    def _print(self) -> None:
        from designer.panels.decision.printing import print_plan

        print_plan(self._document, self._workspace)

    def _ratings(self) -> None:
        from designer.panels.decision.ratings_editor import RatingsDialog

        self._show(RatingsDialog)

    def _clusters(self) -> None:
        from designer.panels.clusters import ClustersDialog

        self._show(ClustersDialog)

    def _best_moves(self) -> None:
        from designer.panels.decision.best_moves import BestMovesDialog

        self._show(BestMovesDialog)

    def _compare_layouts(self) -> None:
        from designer.panels.decision.side_by_side import SideBySideDialog

        self._show(SideBySideDialog)

    def _compare_methods(self) -> None:
        from designer.panels.compare_methods import CompareDialog

        self._show(CompareDialog)
