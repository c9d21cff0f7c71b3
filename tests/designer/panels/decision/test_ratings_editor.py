from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from designer.document.document import Document
from designer.panels.decision.ratings_editor import RatingsDialog
from solvers.errors import InputError
from solvers.model import Project, Rating
from tests.designer.panels.decision.pointing import click, click_cell, said, shown, type_into
from tests.solvers.evaluation.analysis.paper_plant import PLANT


def test_typing_a_letter_rates_a_pair_and_it_can_be_undone(qtbot):
    document = Document(PLANT)
    dialog = shown(qtbot, RatingsDialog(document))
    click_cell(dialog.view, 0, 1)
    qtbot.keyClick(dialog.view, "a")
    assert document.project.ratings == (Rating(("saw", "lathe"), "A"),)
    assert dialog.view.model().index(1, 0).data() == "A"
    # An A counts 4 for each of the 10 m between the centres.
    qtbot.waitUntil(lambda: "ratings weigh 40 in" in said(dialog))
    qtbot.keyClick(dialog.view, "z", Qt.KeyboardModifier.ControlModifier)
    assert document.project == PLANT


def test_buttons_rate_several_pairs_and_delete_clears(qtbot):
    document = Document(replace(PLANT, ratings=(Rating(("lathe", "saw"), "O"),)))
    dialog = shown(qtbot, RatingsDialog(document))
    click_cell(dialog.view, 0, 0)
    click_cell(dialog.view, 0, 2, Qt.KeyboardModifier.ShiftModifier)
    click(dialog.buttons["X"])
    assert document.project.ratings == (
        Rating(("lathe", "saw"), "X"),
        Rating(("saw", "paint"), "X"),
    )
    click_cell(dialog.view, 2, 0)
    qtbot.keyClick(dialog.view, Qt.Key.Key_Delete)
    assert document.project.ratings == (Rating(("lathe", "saw"), "X"),)


def test_the_weight_is_set_and_a_negative_one_refused(qtbot):
    document = Document(PLANT)
    dialog = shown(qtbot, RatingsDialog(document))
    type_into(dialog, "Weight of ratings", "25")
    type_into(dialog, "Weight of ratings", "-1")
    assert document.project.rating_weight == 25
    assert "must be at least 0" in said(dialog)


def test_it_needs_two_facilities(qapp):
    with pytest.raises(InputError, match="two facilities"):
        RatingsDialog(Document(Project()))
