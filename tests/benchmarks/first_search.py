"""The demo from an empty cache: when a layout moves on screen, and when compiling is over.

python -m tests.benchmarks.first_search

Run it on a real display or under Xvfb. Times count from before the editor is imported.
"""

import os
import tempfile
import time


def main():
    started = time.perf_counter()
    from PySide6.QtWidgets import QApplication

    from designer.window.launch import open_window
    from tests.benchmarks.window_speed import spin

    application = QApplication([])
    window, shown = open_window(demo=True), []

    def has_moved():
        if (frame := window.workspace.canvas.frame) and not (shown and shown[-1] is frame):
            shown.append(frame)
        return len(shown) > 1

    steps = {
        "the plan is open": lambda: window.workspace,
        "a layout moves": has_moved,
        "the engine searches": lambda: window.workspace.search.run.snapshot.seconds,
        "all engines are compiled": lambda: not window.preparation.is_running,
    }
    for text, is_reached in steps.items():
        stall = spin(lambda spent, is_reached=is_reached: is_reached())[1]
        own, children = sum(os.times()[:2]), sum(os.times()[2:4])
        print(
            f"{text}: {time.perf_counter() - started:.1f} s (processor time {own:.1f} s, "
            f"and {children:.1f} s in compilers; longest stall {stall:.2f} s)",
            flush=True,
        )
        if text == "the engine searches":
            window.workspace.search.stop.trigger()
            window.preparation.start()
    window.workspace.search.run.abandon()
    application.processEvents()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as cache:
        os.environ.update(FLOORWRIGHT_HOME=home, FLOORWRIGHT_CACHE=cache)
        main()
