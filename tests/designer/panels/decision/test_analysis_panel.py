from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QToolButton

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.selection import Ref
from designer.panels.decision.analysis_pages import PAGES
from designer.panels.decision.analysis_panel import AnalysisPanel
from solvers.model import Layout, Project
from tests.designer.panels.decision.pointing import (
    cells,
    click,
    click_cell,
    said,
    shown,
    tick,
    type_into,
)
from tests.solvers.evaluation.analysis.paper_plant import PLANT


@pytest.fixture
def canvas(qtbot):
    made = Canvas(Document(PLANT))
    made.resize(600, 400)
    return shown(qtbot, made)


@pytest.fixture
def panel(qtbot, canvas):
    made = AnalysisPanel(canvas.document, canvas)
    made.resize(400, 600)
    return shown(qtbot, made)


def open_tab(qtbot, panel, title):
    click(panel.tabs, panel.tabs.tabRect(list(PAGES).index(title)).center())
    qtbot.waitUntil(lambda: panel.is_up_to_date)
    return panel.tables.get(title)


def test_the_flows_table_follows_the_rate_and_undo(qtbot, panel):
    table = open_tab(qtbot, panel, "Flows")
    assert cells(table) == [
        ["Lathe → Paint", "1800", "54", "7.5", "600"],
        ["Saw → Lathe", "3600", "72", "10.0", "400"],
    ]
    click(panel.findChild(QToolButton, "Time and money"))
    type_into(panel, "Hourly rate", "20")
    qtbot.waitUntil(lambda: cells(table)[0][-1] == "300")
    type_into(panel, "Speed", "0")
    assert "must be above 0" in said(panel)
    panel.document.undo_stack.undo()
    qtbot.waitUntil(lambda: cells(table)[0][-1] == "600")


def test_a_sorted_row_selects_its_facility_and_follows_the_selection(qtbot, panel):
    table = open_tab(qtbot, panel, "Facilities")
    header = table.horizontalHeader()
    click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 15, 8))
    assert [row[:2] for row in cells(table)] == [
        ["Lathe", "5400"],
        ["Saw", "3600"],
        ["Paint", "1800"],
    ]
    click_cell(table, 1)
    assert panel.document.selection == {Ref("facility", "saw")}
    panel.document.select([Ref("facility", "paint")])
    assert [index.row() for index in table.selectionModel().selectedRows()] == [2]


def test_a_point_of_the_chart_selects_its_flow(qtbot, panel):
    open_tab(qtbot, panel, "Chart")
    assert [dot[:2] for dot in panel.chart.dots] == [(30, 1800), (20, 3600)]
    click(panel.chart.viewport(), panel.chart.position(1))
    assert panel.document.selection == {Ref("flow", index=0)}
    qtbot.keyClick(panel.chart, Qt.Key.Key_Right)
    assert panel.document.selection == {Ref("flow", index=1)}


def test_traffic_is_listed_and_switched_on_in_the_plan(qtbot, panel, canvas):
    table = open_tab(qtbot, panel, "Traffic")
    assert cells(table)[:2] == [
        ["aisle", "(5, 10) to (15, 10)", "3600"],
        ["aisle", "(15, 10) to (35, 10)", "1800"],
    ]
    click_cell(table, 1)
    assert (panel.document.selection, table.picked_rows) == ({Ref("passage", "aisle")}, [1])
    tick(panel.traffic)
    assert canvas.actions.layers["traffic"].isChecked()
    canvas.actions.layers["traffic"].trigger()
    assert not panel.traffic.isChecked()


def test_spaghetti_of_one_product_changes_the_plan(qtbot, panel, canvas):
    panel.document.evaluate_now()
    plain = canvas.grab().toImage()
    tick(panel.spaghetti)
    every = canvas.grab().toImage()
    qtbot.keyClick(panel.product, Qt.Key.Key_Down)
    assert panel.product.value == "Frames"
    assert plain != every != canvas.grab().toImage()
    tick(panel.spaghetti)
    assert canvas.grab().toImage() == plain


@pytest.mark.parametrize(
    ("project", "words"),
    [(Project(), "no flow"), (replace(PLANT, layouts=(Layout(),)), "leave out 2 flows")],
)
def test_every_tab_copes_with_nothing_placed(qtbot, panel, project, words):
    panel.document.edit("Clear", project)
    for title in PAGES:
        open_tab(qtbot, panel, title)
    assert words in said(panel)
