from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from designer.document.document import Document
from designer.panels.decision.best_moves import BestMovesDialog
from solvers.errors import InputError
from solvers.model import Project
from tests.designer.panels.decision.pointing import cells, click, said, shown
from tests.solvers.advice.corridor import CORRIDOR

# The first search of a run may have to compile.
PATIENCE = 180_000


def started(qtbot, document, seconds):
    dialog = shown(qtbot, BestMovesDialog(document))
    dialog.seconds.selectAll()
    qtbot.keyClicks(dialog.seconds, str(seconds))
    click(dialog.button)
    return dialog


def test_a_click_on_a_point_opens_its_layout_which_can_be_kept(qtbot):
    document = Document(CORRIDOR)
    dialog = started(qtbot, document, 2)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=PATIENCE)
    assert [(dot.x, round(dot.y)) for dot in dialog.chart.dots] == [(1, 800), (2, 950)]
    assert dialog.chart.dots[0].caption == "6 months"
    click(dialog.chart.viewport(), dialog.chart.position(0))
    assert dialog.plan.document.project.layout.moved_since(CORRIDOR.layout) == ["b"]
    assert [(row[0], row[2]) for row in cells(dialog.moves)] == [("b", "400")]
    assert "saves €800 a year" in said(dialog)
    qtbot.keyClick(dialog.chart, Qt.Key.Key_Right)
    assert len(cells(dialog.moves)) == 2
    assert document.project == CORRIDOR
    click(dialog.keep)
    assert [layout.name for layout in document.project.layouts] == ["Today", "2 moves"]
    document.undo_stack.undo()
    assert document.project == CORRIDOR


def test_stop_ends_the_search(qtbot):
    dialog = started(qtbot, Document(CORRIDOR), 3000)
    assert not dialog.most.isEnabled()
    click(dialog.button)
    qtbot.waitUntil(lambda: not dialog.is_running)
    assert dialog.most.isEnabled()


def test_closing_ends_the_search(qtbot):
    dialog = started(qtbot, Document(CORRIDOR), 3000)
    future = dialog.future
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    qtbot.waitUntil(future.done)


def test_what_is_in_the_way_is_said(qtbot):
    dialog = started(qtbot, Document(replace(CORRIDOR, flows=())), 1)
    qtbot.waitUntil(lambda: "There are no flows" in said(dialog))
    assert not dialog.keep.isEnabled()
    with pytest.raises(InputError, match="place the facilities"):
        BestMovesDialog(Document(Project()))
