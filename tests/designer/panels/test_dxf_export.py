from dataclasses import replace

import ezdxf
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from designer.document.document import Document
from designer.formats.dxf.options import ExportOptions
from designer.panels.exporting import ExportDialog, export_dxf
from solvers.model import Origin
from tests.designer.formats.dxf.plant import PLANT

LEFT = Qt.MouseButton.LeftButton


def test_the_choices_reach_the_file(qtbot, tmp_path, monkeypatch):
    def act():
        dialog = QApplication.activeModalWidget()
        qtbot.mouseClick(dialog.parts["flows"], LEFT, pos=QPoint(8, 8))
        qtbot.keyClick(dialog.version, Qt.Key.Key_Home)
        qtbot.keyClick(dialog.paper, Qt.Key.Key_End)
        qtbot.mouseClick(dialog.ok, LEFT)

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "hall"), ""))
    parent = QWidget()
    qtbot.addWidget(parent)
    QTimer.singleShot(0, act)
    (path,) = export_dxf(Document(replace(PLANT, origin=Origin(scale=1000))), parent)
    drawing = ezdxf.readfile(path)
    assert (path.name, drawing.acad_release, drawing.units) == ("hall.dxf", "R2000", 4)
    assert "FLOWS" not in drawing.layers
    assert "Plan" not in drawing.layouts


def test_it_starts_with_the_usual_options_and_warns_of_broken_rules(qtbot):
    dialog = ExportDialog(PLANT, 2, None)
    qtbot.addWidget(dialog)
    assert dialog.options == ExportOptions()
    assert dialog.original.isHidden()
    assert "breaks 2 rules" in dialog.warning.text()
