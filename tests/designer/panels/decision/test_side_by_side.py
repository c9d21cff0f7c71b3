import pytest
from PySide6.QtCore import Qt

from designer.document.document import Document
from designer.panels.decision.side_by_side import SideBySideDialog
from solvers.errors import InputError
from solvers.model import Placement
from tests.designer.panels.decision.pointing import cells, said, shown, tick
from tests.solvers.evaluation.analysis.paper_plant import DECIDED, PLANNED, PLANT, TODAY


def test_it_opens_on_the_baseline_and_the_current_layout(qtbot):
    dialog = shown(qtbot, SideBySideDialog(Document(DECIDED)))
    qtbot.waitUntil(lambda: dialog.comparison is not None)
    assert [plan.document.project.layout for plan in dialog.plans] == [TODAY, PLANNED]
    assert cells(dialog.figures)[0] == ["Cost of travel (€ a year)", "1000", "600", "−400"]
    assert cells(dialog.moves) == [["Paint", "20.0 m, turned −90°", "200"]]
    assert "pays back in 6 months" in said(dialog)
    without_arrows = dialog.plans[1].grab().toImage()
    tick(dialog.arrows)
    assert dialog.plans[1].grab().toImage() != without_arrows


def test_any_other_layout_can_be_chosen_and_an_invalid_one_is_named(qtbot):
    document = Document(DECIDED.adding_layout(TODAY.placing({"paint": Placement((16, 5))})))
    dialog = shown(qtbot, SideBySideDialog(document))
    qtbot.keyClick(dialog.before, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: bool(dialog.comparison and dialog.comparison.before.layout == PLANNED))
    assert "“Today 2” is NOT VALID" in said(dialog)
    assert document.undo_stack.count() == 0


def test_it_needs_two_layouts(qapp):
    with pytest.raises(InputError, match="two layouts"):
        SideBySideDialog(Document(PLANT))
