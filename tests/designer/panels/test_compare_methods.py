import pytest
from PySide6.QtCore import QPoint, Qt

from designer.document.document import Document
from designer.panels.compare_methods import CompareDialog
from solvers.evaluation import evaluate
from tests.solvers.classic.cases import sample

LEFT = Qt.MouseButton.LeftButton
# Long enough to compile the kernels on a slow machine.
PATIENCE = 180_000


@pytest.fixture
def document(qapp):
    return Document(sample("kayseri"))


@pytest.fixture
def dialog(qtbot, document):
    made = CompareDialog(document)
    made.show()
    qtbot.waitUntil(made.methods["auto"].isEnabled, timeout=PATIENCE)
    return made


def tick_only(qtbot, dialog, *names):
    for name, box in dialog.methods.items():
        if box.isChecked() != (name in names):
            qtbot.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))


def click_row(qtbot, table, row):
    qtbot.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center()
    )


def test_a_method_that_cannot_run_is_greyed_out_with_its_reason(qtbot, dialog):
    assert dialog.methods["aco-grid"].isChecked()
    assert not dialog.methods["exact"].isEnabled()
    assert "Transfer Center is flexible" in dialog.reasons["exact"].text()
    tick_only(qtbot, dialog)
    assert not dialog.button.isEnabled()
    dialog.close()


def test_any_runs_layout_opens_as_one_undo_step(qtbot, dialog, document):
    before = document.project
    tick_only(qtbot, dialog, "aco-grid", "pso-grid")
    dialog.seeds.setValue(2)
    dialog.seconds.setValue(0.3)
    qtbot.mouseClick(dialog.button, LEFT)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=PATIENCE)
    assert [len(standing.runs) for standing in dialog.standings] == [2, 2]
    assert dialog.chosen.cost == min(standing.best for standing in dialog.standings)
    # Two runs and their mean for each method, and the chosen run.
    assert len(dialog.chart.listDataItems()) == 7
    click_row(qtbot, dialog.table, 1)
    click_row(qtbot, dialog.run_table, 1)
    run = dialog.standings[1].runs[1]
    assert dialog.chosen is run
    qtbot.mouseClick(dialog.open_button, LEFT)
    assert document.project.layout.name == f"{run.method}, seed 1"
    assert evaluate(document.project).cost == pytest.approx(run.cost)
    document.undo_stack.undo()
    assert document.project == before


def test_stop_ends_a_long_comparison_and_so_does_closing(qtbot, dialog, document):
    tick_only(qtbot, dialog, "aco-grid")
    dialog.seconds.setValue(3600)
    qtbot.mouseClick(dialog.button, LEFT)
    assert dialog.button.text() == "Stop"
    qtbot.mouseClick(dialog.button, LEFT)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=PATIENCE)
    assert not dialog.open_button.isEnabled()
    qtbot.mouseClick(dialog.button, LEFT)
    future = dialog.future
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    qtbot.waitUntil(future.done, timeout=PATIENCE)
    assert document.undo_stack.count() == 0
