"""A name that is typed into a list is entered whole, or not at all."""

import time
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from designer.document.selection import Ref
from solvers.model import Facility, Routing, Separation
from tests.designer.window.plants import workshop

NAMES = ("Inspection", "Paint booth", "Press 1", "Press 2", "Assembly")
SHOP = workshop(separations=(Separation(("saw", "mill"), 2),), flows=())
SHOP = replace(
    SHOP,
    facilities=(*SHOP.facilities[:2], *(Facility(name, size=(2, 2)) for name in NAMES)),
    layouts=(),
).with_routings((Routing("pin", ("saw", "mill"), 8),))


@pytest.fixture
def cell(user):
    user.begin_with(SHOP)
    user.menu("Plant", "Separations")
    user.click_cell(user.field("Separation").view, 0, 1)
    return lambda: user.project.separations[0].between


def test_nothing_is_entered_before_the_name_is_whole(user, cell):
    user.type("P")
    time.sleep(QApplication.keyboardInputInterval() / 1000 + 0.05)
    user.type("aint")
    assert cell() == ("saw", "mill")
    user.type("\n")
    assert cell() == ("saw", "Paint booth") and user.document.undo_stack.count() == 1


@pytest.mark.parametrize("text", ["Press", "Lathe"])
def test_a_name_that_fits_several_or_none_is_not_guessed(user, cell, text):
    user.type(f"{text}\n")
    assert cell() == ("saw", "mill") and QApplication.activePopupWidget()
    user.key(*["Backspace"] * len(text))
    user.type("press 2\n")
    assert cell() == ("saw", "Press 2")


def test_escape_enters_nothing_and_tab_goes_on(user, cell):
    user.type("Ins")
    user.key("Esc", "Esc")
    assert cell() == ("saw", "mill")
    user.type("booth")
    user.key("Tab")
    user.type("7\n")
    assert user.project.separations == (Separation(("saw", "Paint booth"), 7),)


def test_a_list_in_a_form_and_a_routing_step(user):
    user.begin_with(replace(SHOP, flows=(replace(SHOP.flows[0], product=None), *SHOP.flows)))
    user.document.select([Ref("flow", index=0)])
    user.field("To").setFocus()
    user.type("Paint\n")
    assert user.project.flows[0].target == "Paint booth" and user.document.undo_stack.count() == 1
    assert user.workspace.canvas.tool_name == "select"
    user.menu("Plant", "Routings")
    user.click_cell(user.field("routing").view, 0)
    user.click_cell(user.field("step").view, 1)
    user.type("Paint\n")
    assert user.project.routings[0].steps == ("saw", "Paint booth")


def test_pasted_names_must_be_whole(user, cell):
    QApplication.clipboard().setText("Paint\t4")
    user.key("Ctrl+V")
    assert cell() == ("saw", "mill") and user.sees("no choice called “Paint”")
    QApplication.clipboard().setText("paint booth\t4")
    user.key("Ctrl+V")
    assert user.project.separations == (Separation(("saw", "Paint booth"), 4),)
