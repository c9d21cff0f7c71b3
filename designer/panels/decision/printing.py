"""Printing the current layout to scale."""

from functools import partial

from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from designer.document.document import Document
from designer.formats.reports.painting import paint
from designer.formats.reports.plan_sheet import largest_sides, scaled_sheets, scales_that_fit
from designer.panels.background_task import run_with_progress
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.kinds import Option
from designer.panels.widgets import column, label, row
from solvers.errors import InputError
from solvers.evaluation.analysis import Figures, figures
from solvers.model import Point

_SIZES = QPageSize.PageSizeId
PAPERS = (_SIZES.A4, _SIZES.A3, _SIZES.A2, _SIZES.A1, _SIZES.A0, _SIZES.Letter, _SIZES.Tabloid)


def print_plan(document: Document, parent: QWidget | None) -> None:
    work = partial(figures, document.named, routers=document.routers)
    dialog = PrintDialog(run_with_progress(parent, "Print", lambda _: work()), parent)
    try:
        if dialog.exec():
            dialog.print_on(dialog.printer)
    finally:
        dialog.deleteLater()


class PrintDialog(QDialog):
    def __init__(self, shown: Figures, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print")
        self._figures = shown
        self.printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self.printer.setDocName(shown.project.name)
        self.printer.setFullPage(True)
        width, height = largest_sides(shown)
        turns = QPageLayout.Orientation
        self.printer.setPageOrientation(turns.Landscape if width >= height else turns.Portrait)
        self.paper, self.scale = ChoiceEditor(), ChoiceEditor()
        self.paper.offer([Option(size, QPageSize.name(size)) for size in PAPERS])
        usual = self.printer.pageLayout().pageSize().id()
        self.paper.display(usual if usual in PAPERS else PAPERS[0])
        self._preview = QPrintPreviewWidget(self.printer)
        self._preview.paintRequested.connect(self.print_on)
        self._preview.fitInView()
        self.paper.entered.connect(self._change_paper)
        self.scale.entered.connect(self._preview.updatePreview)
        go, cancel = QPushButton("Print…", default=True), QPushButton("Cancel")
        go.setProperty("role", "primary")
        go.clicked.connect(self._choose_printer)
        cancel.clicked.connect(self.reject)
        choices = (label("Paper"), self.paper, label("Scale"), self.scale)
        footer = row(*choices, None, go, cancel)
        self.setLayout(column(self._preview, footer, margin=12, spacing=10))
        self.resize(820, 640)
        self._change_paper()

    def print_on(self, printer: QPrinter) -> None:
        """If the chosen scale does not fit the printer's paper, at the largest that does."""
        paper = _paper_of(printer)
        ratio = max(self.scale.value, scales_that_fit(self._figures, paper)[0])
        painter = QPainter()
        if not painter.begin(printer):
            raise InputError(f"cannot print to {printer.outputFileName() or printer.printerName()}")
        try:
            for index, sheet in enumerate(scaled_sheets(self._figures, paper, ratio)):
                if index:
                    printer.newPage()
                paint(painter, sheet, printer.resolution() / 72)
        finally:
            painter.end()

    def _change_paper(self) -> None:
        self.printer.setPageSize(QPageSize(self.paper.value))
        ratios = scales_that_fit(self._figures, _paper_of(self.printer))
        self.scale.offer([Option(ratio, f"1:{ratio:.12g}") for ratio in ratios])
        self.scale.display(ratios[0])
        self._preview.updatePreview()

    def _choose_printer(self) -> None:
        if QPrintDialog(self.printer, self).exec():
            self.accept()


def _paper_of(printer: QPrinter) -> Point:
    paper = printer.paperRect(QPrinter.Unit.Point)
    return paper.width(), paper.height()
