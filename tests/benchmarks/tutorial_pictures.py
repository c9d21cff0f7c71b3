"""Follows docs/tutorial.md in the real window, and renews its pictures. It takes a minute or two.

xvfb-run -a -s "-screen 0 1600x1000x24" python -m tests.benchmarks.tutorial_pictures
"""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from shapely import LineString

import samples
from designer import theme
from designer.document import edits
from designer.document.selection import Ref
from designer.formats.reports.painting import paint
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from designer.panels.decision.analysis_panel import AnalysisPanel
from designer.panels.decision.best_moves import BestMovesDialog
from designer.panels.decision.side_by_side import SideBySideDialog
from designer.window.main_window import MainWindow
from tests.designer.panels.decision.pointing import click, click_cell

IMAGES = Path(__file__).parents[2] / "docs" / "images"
KEPT_MOVES = 4


def wait_until(condition):
    while not condition():
        QApplication.processEvents()
        # Unlike QTest.qWait, this leaves the interpreter to the search.
        time.sleep(0.02)


def photograph(widget, name):
    settled = time.monotonic() + 1.5
    wait_until(lambda: time.monotonic() > settled)
    widget.grab().save(str(IMAGES / f"tutorial-{name}.png"), quality=0)


def plan_the_new_hall(window):
    workspace, document = window.workspace, window.workspace.document
    workspace.search.optimise.trigger()
    wait_until(lambda: not workspace.search.run.is_running)
    longest = max(document.project.layout.passages, key=lambda p: LineString(p.points).length)
    document.select([Ref("passage", longest.id)])
    workspace.canvas.actions.edit["lock"].trigger()
    photograph(window, "aisles")
    document.note_saved(document.project, None)


def block_a_route(window):
    canvas, document = window.workspace.canvas, window.workspace.document
    document.edit("Move", edits.move(document.project, [Ref("facility", "mill")], (1, 0)))
    canvas.set_layer("reach", True)
    photograph(window, "reach")
    canvas.set_layer("reach", False)
    document.undo_stack.undo()


def analyse(window):
    window.workspace.pages.openers["Analysis"].trigger()
    panel = window.findChild(AnalysisPanel)
    panel.tabs.setCurrentIndex(1)
    wait_until(lambda: panel.is_up_to_date)
    click_cell(panel.tables["Flows"], 0)
    photograph(window, "analysis")


def ask_the_heat_map(window):
    canvas = window.workspace.canvas
    centre = canvas.document.project.layout.placements["packing"].centre
    click(canvas, canvas.camera.to_screen(centre).toPoint())
    canvas.set_layer("heat-map", True)
    wait_until(lambda: canvas.heat_loader.heat)
    photograph(window, "heat-map")
    canvas.set_layer("heat-map", False)
    QTest.keyClick(canvas, Qt.Key.Key_Escape)


def keep_the_best_few_moves(window):
    window.workspace.dialogs.best_moves.trigger()
    dialog = window.findChild(BestMovesDialog)
    click(dialog.button)
    wait_until(lambda: not dialog.is_running)
    counts = [len(point.moves) for point in dialog.curve]
    click(dialog.chart.viewport(), dialog.chart.position(counts.index(KEPT_MOVES)))
    photograph(dialog, "best-moves")
    click(dialog.keep)


def compare_with_a_free_search(window):
    workspace = window.workspace
    workspace.search.optimise.trigger()
    wait_until(lambda: not workspace.search.run.is_running)
    workspace.dialogs.compare_layouts.trigger()
    dialog = window.findChild(SideBySideDialog)
    QTest.keyClick(dialog.before, Qt.Key.Key_Down)
    photograph(dialog, "compare")
    dialog.close()


def draw_report(project):
    sheets, gap = report_sheets(ReportData.of(project))[:2], 8
    width, height = (round(side) for side in sheets[0].size)
    image = QImage(2 * width + 3 * gap, height + 2 * gap, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.LIGHT.border))
    with QPainter(image) as painter:
        painter.translate(gap, gap)
        for sheet in sheets:
            painter.fillRect(0, 0, width, height, Qt.GlobalColor.white)
            paint(painter, sheet, 1)
            painter.translate(width + gap, 0)
    image.save(str(IMAGES / "tutorial-report.png"), quality=0)


def main():
    application = QApplication([])
    theme.apply("light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 700)
    window.files.open_sample(samples.DEMO)
    plan_the_new_hall(window)
    window.files.open_sample(samples.Sample("job-shop.floor"))
    block_a_route(window)
    document = window.workspace.document
    analyse(window)
    ask_the_heat_map(window)
    keep_the_best_few_moves(window)
    draw_report(document.project)
    compare_with_a_free_search(window)
    document.note_saved(document.project, None)
    window.close()
    application.processEvents()
    if shutil.which("mogrify"):  # ImageMagick's palette makes the files a third of the size
        pictures = IMAGES.glob("tutorial-*.png")
        subprocess.run(["mogrify", "+dither", "-colors", "255", "-strip", *pictures], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLOORWRIGHT_HOME"] = home
        main()
