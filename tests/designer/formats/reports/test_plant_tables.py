from dataclasses import replace

import pytest

from designer.formats.reports import plant_tables, tables
from designer.formats.reports.marks import TextMark
from designer.formats.reports.plan_sheet import picture_sheet
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from designer.formats.reports.rules_table import rules_table
from solvers.evaluation.analysis import figures
from solvers.model import Layout, Placement, Routing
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


def test_the_rules_of_placement_are_listed_with_the_gaps_as_they_are():
    assert rules_table(FIGURES).rows == [
        ("Cell", "Outside zone low", "", "Yes"),
        ("Cell", "Outside zone low, for its height", "3.2 m tall", "Yes"),
        ("Cell", "Back against an outer wall", "", "Yes"),
        ("Cell and Tank", "At least 1 m apart", "4.5 m", "Yes"),
        ("Cell and Tank", "At most 6 m apart", "4.5 m", "Yes"),
    ]
    moved = REAL_SHOP.with_layout(REAL_SHOP.layout.placing({"cell": Placement((6, 20))}))
    assert [row[-1] for row in rules_table(figures(moved)).rows] == [
        "Yes",
        "Yes",
        "No",
        "Yes",
        "No",
    ]
    assert "At most 6 m apart" in words(*report_sheets(ReportData.of(REAL_SHOP)))


def test_the_table_rounds_an_escape_route_as_the_plan_does():
    moved = REAL_SHOP.with_layout(REAL_SHOP.layout.placing({"l1": Placement((10.02, 12))}))
    rows = {row[0]: row[2:] for row in plant_tables.escape_table(figures(moved)).rows}
    assert rows["Lathe 1"] == pytest.approx((10.1, 10.1, 24.9))


def test_the_variants_of_a_routing_count_as_one_product():
    halves = tuple(Routing(f"Pin ({n} of 2)", ("cell", f"l{n}"), 5) for n in (1, 2))
    routed = replace(REAL_SHOP, flows=()).with_routings(halves)
    assert [row[-1] for row in plant_tables.pools_table(figures(routed)).rows] == ["Pin: 5"] * 2


def test_a_new_plant_s_report_misses_no_baseline():
    docks = Layout("Docks", {name: REAL_SHOP.layout.placements[name] for name in ("in", "tank")})
    new = replace(REAL_SHOP, layouts=(docks, REAL_SHOP.layout), current=1)
    assert (ReportData.of(new).comparison, ReportData.of(new).remark) == (None, "")
