import threading
import time
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from designer.document import edits, layouts
from designer.document.document import Document
from designer.document.selection import Ref
from designer.panels.background_task import run_with_progress
from solvers.errors import Cancelled, InputError
from solvers.evaluation import Evaluator
from tests.designer.window.plants import COST, layout, workshop

SAW = Ref("facility", "saw")


def test_a_slow_judge_holds_up_no_edit_and_the_newest_verdict_wins(qtbot, monkeypatch):
    gate, judged, evaluate = threading.Event(), [], Evaluator.__call__

    def slowly(self, project):
        assert threading.current_thread() is not threading.main_thread() and gate.wait(10)
        judged.append(project)
        return evaluate(self, project)

    monkeypatch.setattr(Evaluator, "__call__", slowly)
    document = Document(workshop())
    for _ in range(5):
        document.edit("Move", edits.move(document.project, [SAW], (1, 0)), merge="drag")
    assert document.verdict is None and document.undo_stack.count() == 1
    gate.set()
    qtbot.waitUntil(lambda: document.is_evaluated)
    assert document.verdict.cost == COST - 50 and len(judged) == 2


def test_the_selection_never_comes_to_mean_something_else(qapp):
    document = Document(workshop())
    document.select([SAW, Ref("facility", "paint"), Ref("flow", index=0), Ref("floor")])
    document.edit("Delete", edits.delete(document.project, [SAW]))
    assert document.selection == {Ref("facility", "paint"), Ref("floor")}


@pytest.mark.parametrize(
    ("index", "current", "baseline"), [(0, "C", "B"), (1, "C", "A"), (2, "B", "B"), (3, "C", "B")]
)
def test_deleting_a_layout_keeps_the_current_one_and_the_baseline(index, current, baseline):
    project = replace(workshop(), layouts=tuple(map(layout, "ABCD")), current=2, baseline=1)
    project = layouts.delete(project, index)
    assert (project.layout.name, project.layouts[project.baseline].name) == (current, baseline)


def test_long_work_returns_raises_and_is_cancelled(qtbot):
    def endless(progress):
        while True:
            progress(0.5, "Working")
            time.sleep(0.005)

    def refuse(progress):
        raise InputError("no")

    assert run_with_progress(None, "Adding", lambda progress: 1 + 1) == 2
    with pytest.raises(InputError):
        run_with_progress(None, "Refusing", refuse)
    cancel = QTimer(interval=20)
    cancel.timeout.connect(lambda: (box := QApplication.activeModalWidget()) and box.reject())
    cancel.start()
    with pytest.raises(Cancelled):
        run_with_progress(None, "Waiting", endless)
    cancel.stop()
