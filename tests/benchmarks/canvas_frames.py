"""Frames a second in the editor's window: dragging, during a search, and zooming a very large plan.

    python -m tests.benchmarks.canvas_frames PLANT.floor [--seconds S]

Set QT_SCALE_FACTOR=2 for a high-DPI screen. The last column is the time that the window's own
thread spends on a frame, which other programs on the machine do not disturb.
"""

import argparse
import math
import os
import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QApplication

from designer.document.document import Document
from designer.formats import project_file
from designer.window.launch import open_window
from solvers.model import Facility, Floor, Flow, Layout, Placement, Project, Site, Tracing
from tests.designer.canvas.driving import Driver

SIZE = (1440, 900)
MOUSE_MILLISECONDS = 8


class Counter(QObject):
    def __init__(self, canvas):
        super().__init__()
        self.paints, self.verdicts = [], 0
        canvas.installEventFilter(self)
        canvas.document.evaluated.connect(self.count_verdict)

    def count_verdict(self):
        self.verdicts += 1

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self.paints.append(time.perf_counter())
        return False


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec()


def measure(title, canvas, seconds, step=None):
    """Calls `step(elapsed)` as often as a mouse would, and counts the paints."""
    counter, timer = Counter(canvas), QTimer(interval=MOUSE_MILLISECONDS)
    started, worked = time.perf_counter(), time.thread_time()
    if step:
        timer.timeout.connect(lambda: step(time.perf_counter() - started))
        timer.start()
    wait(seconds)
    timer.stop()
    elapsed, frames = time.perf_counter() - started, len(counter.paints)
    gap = max(b - a for a, b in zip(counter.paints, counter.paints[1:], strict=False))
    each = (time.thread_time() - worked) / frames
    print(
        f"{title:34}{frames / elapsed:6.0f} frames/s{counter.verdicts / elapsed:6.0f} verdicts/s"
        f"{1000 * gap:7.0f} ms longest gap{1000 * each:7.1f} ms a frame"
    )


def opened(window, project):
    started = time.perf_counter()
    window.show_document(Document(project))
    window.workspace.document.evaluate_now()
    QApplication.processEvents()
    seconds = time.perf_counter() - started
    print(f"{len(project.facilities)} facilities, judged and drawn in {seconds:.2f} s")
    wait(1)  # for the panels' own first work
    return window.workspace.canvas


def drag(canvas, seconds):
    driver, placements = Driver(canvas), canvas.document.project.layout.placements
    x, y = next(p.centre for p in placements.values() if not p.locked)
    radius = 120 / canvas.camera.scale
    driver.press((x, y))

    def step(t):
        driver.move((x + radius * math.sin(3 * t), y + radius * (1 - math.cos(3 * t))))

    measure("  dragging a facility", canvas, seconds, step)
    step(0.3)
    rested = time.perf_counter()
    while not canvas.document.is_evaluated:
        wait(0.002)
    print(
        f"{'  exact routes after the drag rests':34}{1000 * (time.perf_counter() - rested):6.0f} ms"
    )
    driver.key("Esc")
    driver.release((x, y))
    driver.key("Esc")


def zoom(canvas, seconds):
    def step(t):
        canvas.zoom(1.03 if t % 2 < 1 else 1 / 1.03)

    measure("  zooming", canvas, seconds, step)
    canvas.fit()


def search(workspace, seconds):
    run = workspace.search.run
    workspace.search.optimise.trigger()
    while run.is_running and not workspace.canvas.frame:
        wait(0.05)
    measure(f"  searching, {run.options.thread_count} threads", workspace.canvas, seconds)
    run.stop()
    while run.is_running:
        wait(0.05)


def large_plan(count=1000, lines=50_000):
    chance, side = random.Random(1), math.ceil(math.sqrt(count))
    names, extent = [f"m{n}" for n in range(count)], 8.0 * side
    spots = [(chance.uniform(0, extent), chance.uniform(0, extent)) for _ in range(lines)]
    placements = {
        name: Placement((4 + 8 * (n % side), 4 + 8 * (n // side))) for n, name in enumerate(names)
    }
    flows = tuple(
        Flow(name, names[(n + step) % count], chance.randint(1, 50))
        for n, name in enumerate(names)
        for step in (1, side, chance.randrange(2, count))
    )
    strokes = tuple(
        ((x, y), (x + chance.uniform(-3, 3), y + chance.uniform(-3, 3))) for x, y in spots
    )
    return Project(
        site=Site(Floor(((0, 0), (extent, 0), (extent, extent), (0, extent)))),
        facilities=tuple(Facility(n, f"Mill {n[1:]}", (5, 3), clearance=0.6) for n in names),
        flows=flows,
        layouts=(Layout(placements=placements),),
        tracings=(Tracing("plan", strokes),),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("plant", type=Path, help="a project with a layout")
    parser.add_argument("--seconds", type=float, default=3.0, help="for each measurement")
    arguments = parser.parse_args()
    settings = tempfile.TemporaryDirectory()
    os.environ["FLOORWRIGHT_HOME"] = settings.name
    application = QApplication([])
    window = open_window()
    window.resize(*SIZE)
    plant = project_file.load(arguments.plant)
    for project in (plant, replace(large_plan(100), tracings=()), large_plan()):
        canvas = opened(window, project)
        drag(canvas, arguments.seconds)
        zoom(canvas, arguments.seconds)
        if project is plant:
            search(window.workspace, arguments.seconds)
    application.quit()


if __name__ == "__main__":
    main()
