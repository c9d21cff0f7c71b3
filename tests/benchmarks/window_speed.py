"""How soon the window answers: at launch, and while a search starts, pauses and stops.

python -m tests.benchmarks.window_speed [PROJECT]

Run it on a real display or under Xvfb. Without a project it takes the demo sample.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

import samples

LAUNCHES, SECONDS = 3, 4

# The command as it is, but it says when the plan, or else the start screen, is first painted.
LAUNCHER = """
import os, sys
from PySide6.QtCore import QEvent, QObject
from designer.window import launch

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint and (watched.inherits(awaited)):
            os._exit(0)
        return False

def open_watched(*arguments):
    window = open_window(*arguments)
    launch.QApplication.instance().installEventFilter(Watch(window))
    return window

awaited = "Canvas" if sys.argv[1:] else "QPushButton"
open_window, launch.open_window = launch.open_window, open_watched
from designer.cli import main
main()
"""


def launch(*arguments):
    spans, before = [], os.times()
    for _ in range(LAUNCHES):
        started = time.perf_counter()
        subprocess.run([sys.executable, "-c", LAUNCHER, *arguments], check=True, timeout=60)
        spans.append(time.perf_counter() - started)
    processor = (sum(os.times()[2:4]) - sum(before[2:4])) / LAUNCHES
    return f"{statistics.median(spans):.2f} s (processor time {processor:.2f} s)"


def spin(until):
    """Runs the event loop. Returns the seconds that took, and the longest stall."""
    loop, beats = QEventLoop(), [time.perf_counter()]

    def beat():
        beats.append(time.perf_counter())
        if until(beats[-1] - beats[0]):
            loop.quit()

    timer = QTimer(interval=8, timeout=beat)
    timer.start()
    loop.exec()
    timer.stop()
    return beats[-1] - beats[0], max(later - earlier for earlier, later in pairwise(beats))


def search(workspace):
    panel = workspace.search
    panel.optimise.trigger()
    spin(lambda spent: workspace.canvas.frame or not panel.run.is_running)
    print(f"searching: longest stall {spin(lambda spent: spent > SECONDS)[1]:.2f} s")
    panel.pause.trigger()
    print(f"pause: {spin(lambda spent: panel.run.snapshot.phase == 'paused')[0]:.2f} s")
    panel.pause.trigger()
    spin(lambda spent: spent > 0.3)
    panel.stop.trigger()
    print(
        f"stop, until the result is shown: {spin(lambda spent: not panel.run.is_running)[0]:.2f} s"
    )


def main(path):
    print(f"launch to start screen: {launch()}")
    print(f"launch to the plan of {path.name}: {launch(str(path))}")
    application = QApplication([])
    from designer.window.launch import open_window

    window = open_window(path)
    spin(lambda spent: window.workspace and window.workspace.document.is_evaluated)
    window.preparation.start()
    seconds, stall = spin(lambda spent: not window.preparation.is_running)
    print(f"preparing the optimiser: {seconds:.1f} s, longest stall {stall:.2f} s")
    search(window.workspace)
    window.files.show(None)
    application.processEvents()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLOORWRIGHT_HOME"] = home
        demo = Path(samples.__file__).with_name(samples.Sample("job-shop.floor").file)
        main(Path(sys.argv[1]) if sys.argv[1:] else demo)
