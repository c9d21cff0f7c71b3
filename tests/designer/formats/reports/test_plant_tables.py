from dataclasses import replace

import pytest

from designer.formats.reports import plant_tables, tables
from designer.formats.reports.marks import TextMark
from designer.formats.reports.plan_sheet import picture_sheet
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from solvers.evaluation.analysis import figures
from tests.designer.formats.real_shop import REAL_SHOP

FIGURES = figures(REAL_SHOP)


def words(*sheets):
    return " ".join(m.text for sheet in sheets for m in sheet.marks if isinstance(m, TextMark))


def test_departments_add_up():
    machining, turning, none, whole = plant_tables.departments_table(FIGURES).rows
    # The L has 36 m², and its work space 8 × 1.5.
    assert (machining[:4], turning[:4]) == (("Machining", 1, 48, 30), ("Turning", 2, 16, 0))
    assert (none[0], whole[:2]) == ("No department", ("In all", 5))
    assert whole[-1] == pytest.approx(FIGURES.travel.money)


def test_each_pooled_machine_shows_its_share_and_whose_loads_it_takes():
    first, second = plant_tables.pools_table(FIGURES).rows
    assert first == ("Lathe", "Lathe 1", pytest.approx(20), 0, pytest.approx(50), "Cell: 20")
    assert set(second[-1].split(", ")) == {"Cell: 10", "Tank: 10"}


def test_escape_routes_are_listed_with_their_source_and_a_caution():
    rows = {row[0]: row[1:] for row in plant_tables.escape_table(FIGURES).rows}
    assert rows["Lathe 1"] == ("West", *map(pytest.approx, (10, 10, 25)))
    said = words(*report_sheets(ReportData.of(REAL_SHOP)))
    assert all(
        text in said for text in ("Escape routes", "10 m", "ASR A2.3", "compliance", "Pools")
    )
    wide = replace(REAL_SHOP, escape=replace(REAL_SHOP.escape, width=1.3))
    assert "Narrower than the way: West." in plant_tables.escape_notes(wide)


def test_the_picture_has_a_key_and_the_schedule_the_columns_in_use():
    assert all(name in words(picture_sheet(FIGURES)) for name in ("Machining", "Turning", "Dock 1"))
    table = tables.schedule_table(FIGURES)
    cell = dict(zip(table.header, table.rows[0], strict=True))
    assert (cell["Height (m)"], cell["Work space (m)"], cell["Pool"]) == (3.2, "front 1.5", "")
