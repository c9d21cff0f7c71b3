"""Renews the pictures of the editor in docs/images, from a real search on the demo sample.

xvfb-run -a -s "-screen 0 1600x1000x24" python -m tests.benchmarks.screenshots
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import samples
from designer import theme
from designer.document import edits
from designer.document.selection import Ref
from designer.window.launch import open_window
from solvers.model import SearchPreferences
from tests.designer.window.user import wait_until

IMAGES = Path(__file__).parents[2] / "docs" / "images"
SIZE = (1366, 768)


def shoot(window, name):
    if workspace := window.workspace:
        wait_until(lambda: workspace.document.is_evaluated)
    QTest.qWait(1200)
    window.grab().save(str(IMAGES / name), quality=0)


def main():
    application = QApplication([])
    window = open_window()
    window.showNormal()
    window.resize(*SIZE)
    theme.apply("light")
    window.files.open_sample(samples.DEMO)
    workspace, document = window.workspace, window.workspace.document
    document.edit("Time", replace(document.project, search=SearchPreferences(seconds=30)))
    workspace.search.optimise.trigger()
    wait_until(lambda: not workspace.search.run.is_running, 600)
    shoot(window, "editor.png")

    document.note_saved(document.project, None)
    window.files.open_sample(samples.Sample("job-shop.floor"))
    workspace, document = window.workspace, window.workspace.document
    theme.apply("dark")
    chosen = Ref("facility", "assembly")
    document.edit("Move", edits.move(document.project, [chosen], (-2, 0)))
    document.select([chosen])
    workspace.pages.bring_up("From-To Chart")
    shoot(window, "editor-panels.png")

    document.note_saved(document.project, None)
    window.files.open_sample(samples.Sample("two-storey-works.floor"))
    theme.apply("light")
    window.workspace.levels.show("Upper floor")
    window.workspace.levels.ghost.trigger()
    window.workspace.document.select([Ref("lift", "West lift")])
    shoot(window, "storeys.png")
    window.files.show(None)
    application.processEvents()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLOORWRIGHT_HOME"] = home
        main()
