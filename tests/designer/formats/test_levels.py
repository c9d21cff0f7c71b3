import json
from dataclasses import replace

import ezdxf
import pytest
from pytest import approx

from designer.cli import main
from designer.formats import project_file
from designer.formats.dxf.export import draw, write_dxf
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.options import ExportOptions, ImportOptions
from designer.formats.dxf.plotting import plotted
from designer.formats.dxf.recognition.storey_names import storey_number
from designer.formats.reports import plant_tables, tables
from designer.formats.reports.marks import TextMark
from designer.formats.reports.plan_sheet import picture_sheet, scaled_sheets, scales_that_fit
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.evaluation.analysis import figures
from solvers.geometry.boxes import rectangle
from solvers.geometry.storeys import storeys_of
from solvers.model import Escape, Exit, Placement
from solvers.progress import no_progress
from tests.designer.storeys import COST, sheet_of_plans, two_storeys

PLANT = two_storeys()


def words(sheet):
    return [mark.text for mark in sheet.marks if isinstance(mark, TextMark)]


def machines(sheet):
    return {"Saw", "Mill", "Paint"} & set(words(sheet))


def test_a_ride_is_the_lifts_traffic_and_not_the_aisles(tmp_path, capsys):
    found = figures(PLANT)
    assert plant_tables.lifts_table(found).rows == [
        ("lift-1", 5, 5, 0, 100, "Ground floor: 5, Upper: 5")
    ]
    stretches = [(s.start[0], s.end[0], s.trips) for s in found.traffic.stretches if s.trips]
    assert stretches == [approx(each) for each in ((2, 10, 5), (10, 24, 15), (42, 55, 5))]
    schedule = tables.schedule_table(found)
    column = schedule.header.index("Level")
    assert [row[column] for row in schedule.rows] == ["Ground floor", "Ground floor", "Upper"]
    project_file.save(PLANT, tmp_path / "works.floor")
    assert main(["evaluate", str(tmp_path / "works.floor"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["lifts"] == [{"id": "lift-1", "up": 5, "down": 0}]


def test_a_level_without_a_lift_or_an_exit_is_named_as_the_cause():
    cut_off = two_storeys(
        site=replace(PLANT.site, lifts=()), escape=Escape(1, 40, (Exit("Door", (0, 10)),))
    )
    assert {violation.message for violation in evaluate(cut_off).violations} == {
        "There is no route from Mill to Paint: no lift joins their levels",
        "Paint has no escape route: its level has no exit",
    }


def test_prints_pictures_and_the_report_have_a_plan_for_each_level():
    found, paper = figures(PLANT), (842, 595)
    assert scales_that_fit(found, paper)[0] == 200
    low, high = scaled_sheets(found, paper, 200)
    assert (machines(low), machines(high)) == ({"Saw", "Mill"}, {"Paint"})
    titles = [text for text in words(picture_sheet(found)) if "Works" in text]
    assert titles == ["Upper · Works: Today", "Ground floor · Works: Today"]
    exits = Exit("Door", (0, 10)), Exit("Stairs", (70, 10))
    moved = replace(PLANT.layout.placing({"saw": Placement((48, 7))}), name="New")
    project = replace(PLANT, escape=Escape(1, 40, exits)).adding_layout(moved)
    said = {text for sheet in report_sheets(ReportData.of(project)) for text in words(sheet)}
    assert {"Before: Ground floor, Today", "After: Upper, New", "Lifts", "to Upper"} <= said
    assert {"The moves: Upper", "Escape routes: Ground floor", "Escape routes: Upper"} <= said
    assert "The moves: Ground floor" not in said


def test_a_drawing_has_a_sheet_for_each_level_that_shows_no_other():
    drawn = draw(PLANT, ExportOptions(installation=True), no_progress)
    assert not drawn.document.audit().errors
    assert len(drawn.document.modelspace().query("INSERT[layer=='FACILITIES']")) == 3
    for name, (own, other) in {"1 Ground floor": (15, 40), "2 Upper": (55, 30)}.items():
        _, view = drawn.document.layout(name).query("VIEWPORT[layer=='VIEWPORT']")
        assert {each.dxftype() for each in drawn.document.layout(name)} == {"VIEWPORT"}
        left, _, right, _ = view.get_modelspace_limits()
        assert left < own - 15 and own + 15 < right and not left < other < right
        assert view.get_scale() == approx(1000 / drawn.paper.ratio)
    low, high = plotted(drawn, "")
    assert (machines(low), machines(high)) == ({"Saw", "Mill"}, {"Paint"})
    assert {"Upper", "2 of 2", "3"} <= set(words(high)) and "Upper" not in words(low)


def test_an_exported_drawing_comes_back_with_its_levels_lifts_and_flows(tmp_path):
    wall = replace(PLANT.site.walls[0], id="wall-2", points=((60, 12), (60, 20)))
    plant = replace(PLANT, site=replace(PLANT.site, walls=(*PLANT.site.walls, wall)))
    write_dxf(plant, tmp_path / "works.dxf", ExportOptions(units="mm"))
    back, _ = import_dxf(tmp_path / "works.dxf")
    assert back.site.lifts == plant.site.lifts and len(back.site.walls) == 2
    assert [(s.name, s.offset) for s in storeys_of(back.site)][1:] == [("Upper", (40, 0))]
    assert back.flows == plant.flows and evaluate(back).cost == approx(COST)


def test_the_plans_of_a_sheet_become_levels_in_the_order_of_their_captions(tmp_path, capsys):
    path, out = sheet_of_plans(tmp_path), tmp_path / "out.floor"
    assert main(["import", str(path), "-o", str(out)]) == 0
    assert "--levels" in capsys.readouterr().out and not project_file.load(out).site.levels
    assert main(["import", str(path), "-o", str(out), "--levels"]) == 0
    project = project_file.load(out)
    storeys = storeys_of(project.site)
    # The mezzanine is smaller, and its columns say where it stands.
    assert [(s.name, s.offset, s.elevation) for s in storeys] == [
        ("Basement", (60, 0), -6),
        ("Ground floor plan", (0, 0), 0),
        ("Mezzanine", (-60, 0), 6),
    ]
    assert [round(s.shape.area) for s in storeys] == [800, 800, 480]
    assert len({each.id for each in project.site.obstacles}) == 9
    assert storeys.numbers_at(p.centre for p in project.layout.placements.values()) in (
        [1, 0, 2],
        [1, 2, 0],
    )


def test_without_captions_levels_go_from_left_to_right_and_a_crop_leaves_some_out(tmp_path):
    path = sheet_of_plans(tmp_path, captions=False)
    options = ImportOptions(levels=True, crop=(55_000, -5000, 170_000, 30_000))
    project, notes = import_dxf(path, None, options)
    assert [(s.name, s.offset) for s in storeys_of(project.site)][1:] == [("Level 1", (60, 0))]
    assert any("left to right" in note for note in notes)
    single = ezdxf.new(units=6)
    single.modelspace().add_lwpolyline(rectangle(0, 0, 40, 20), close=True).dxf.layer = "OUTLINE"
    single.saveas(path)
    with pytest.raises(InputError, match="1 floor plan"):
        import_dxf(path, None, ImportOptions(levels=True))


@pytest.mark.parametrize(
    ("caption", "number"),
    {
        "GROUND FLOOR PLAN 1:100": 0,
        "First Floor": 1,
        "2nd floor": 2,
        "Level -1": -1,
        "Grundriss 2. OG": 2,
        "2.UG": -2,
        "Floor plan 1:100": None,
        "Floor 1:50": None,
        "Section A-A": None,
    }.items(),
)
def test_a_caption_names_its_storey(caption, number):
    assert storey_number(caption) == number
