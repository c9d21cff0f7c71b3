import shutil
import subprocess

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPageSize
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication, QLineEdit

from designer.document.document import Document
from designer.panels.decision.printing import PrintDialog
from designer.panels.exporting import export_report
from solvers.evaluation.analysis import figures
from tests.designer.panels.decision.pointing import shown
from tests.solvers.evaluation.analysis.paper_plant import DECIDED


def test_export_asks_for_a_name_and_adds_the_extension(qtbot, tmp_path):
    def answer():
        dialog = QApplication.activeModalWidget()
        field = dialog.findChild(QLineEdit)
        field.selectAll()
        qtbot.keyClicks(field, "for the board")
        qtbot.keyClick(field, Qt.Key.Key_Return)

    QTimer.singleShot(0, answer)
    path = export_report(Document(DECIDED, tmp_path / "plant.floor"), None, ".pdf")
    assert path == tmp_path / "for the board.pdf"
    assert path.read_bytes().startswith(b"%PDF")


def test_escape_exports_nothing(qtbot, tmp_path):
    QTimer.singleShot(
        0, lambda: qtbot.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Escape)
    )
    assert export_report(Document(DECIDED, tmp_path / "plant.floor"), None, ".svg") is None
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler to render the print")
@pytest.mark.parametrize(("paper", "millimetres"), [("A2", 400), ("A4", 200)])
def test_the_print_is_true_to_scale_even_if_the_paper_changes(qtbot, tmp_path, paper, millimetres):
    dialog = shown(qtbot, PrintDialog(figures(DECIDED)))
    qtbot.keyClicks(dialog.paper, "A2\r")
    assert dialog.scale.currentText() == "1:100"
    dialog.printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    dialog.printer.setOutputFileName(str(tmp_path / "plan.pdf"))
    dialog.printer.setPageSize(QPageSize(QPageSize.PageSizeId[paper]))
    dialog.print_on(dialog.printer)
    render = ["pdftoppm", "-r", "50.8", "-png", "-singlefile", "plan.pdf", "plan"]
    subprocess.run(render, cwd=tmp_path, check=True)
    # Two pixels are a millimetre. The hall is 40 m long, and its outline has a width too.
    image = QImage(str(tmp_path / "plan.png"))
    dark = [x for x in range(image.width()) if image.pixelColor(x, image.height() // 3).red() < 170]
    assert (dark[-1] - dark[0]) / 2 == pytest.approx(millimetres, abs=1.1)
