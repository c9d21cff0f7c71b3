"""Frames a second in the 3D view: orbiting, following a drag on the plan, and during a search.

    xvfb-run -a -s "-screen 0 1920x1080x24" python -m tests.benchmarks.spatial_frames PLANT.floor

Xvfb has no graphics card. The columns are those of `canvas_frames`.
"""

import argparse
import math
import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from designer.formats import project_file
from designer.window.launch import open_window
from tests.benchmarks.canvas_frames import SIZE, measure, opened, wait
from tests.designer.canvas.driving import Driver


def drag(canvas, view, seconds):
    driver, placements = Driver(canvas), canvas.document.project.layout.placements
    x, y = next(p.centre for p in placements.values() if not p.locked)
    radius = 40 / canvas.camera.scale
    driver.press((x, y))

    def step(t):
        driver.move((x + radius * math.sin(3 * t), y + radius * (1 - math.cos(3 * t))))

    measure("  following a drag", view, seconds, step)
    driver.key("Esc")
    driver.release((x, y))


def search(workspace, view, seconds):
    run = workspace.search.run
    workspace.search.optimise.trigger()
    while run.is_running and not workspace.canvas.frame:
        wait(0.05)
    measure(f"  searching, {run.options.thread_count} threads", view, seconds)
    run.stop()
    while run.is_running:
        wait(0.05)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("plant", type=Path, help="a project with a layout")
    parser.add_argument("--seconds", type=float, default=3.0, help="for each measurement")
    parser.add_argument("--search", action="store_true")
    arguments = parser.parse_args()
    application = QApplication([])
    window = open_window()
    window.preparation.start = lambda: None
    window.resize(*SIZE)
    canvas = opened(window, project_file.load(arguments.plant))
    views, started = window.workspace.views, time.thread_time()
    views.spatial_action.trigger()
    application.processEvents()
    print(f"the view opens in {time.thread_time() - started:.2f} s of processor time")
    view = views.spatial.view
    drag(canvas, view, arguments.seconds)
    views.setSizes([0, 1])
    wait(0.5)
    print(f"alone, at {view.width()} × {view.height()} pixels")
    measure("  orbiting", view, arguments.seconds, lambda t: view.orbit(1, 0))
    wait(0.5)
    measure("  at rest, with smooth edges", view, arguments.seconds, lambda t: view.update())
    if arguments.search:
        search(window.workspace, view, arguments.seconds)
    assert not [name for name in sys.modules if "OpenGL" in name]
    window.files.show(None)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLOORWRIGHT_HOME"] = home
        main()
