import shutil
import subprocess
from dataclasses import replace

import ezdxf
import pytest
import shapely

from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.options import VERSIONS, ExportOptions
from designer.formats.dxf.reading.flattening import plain
from solvers.errors import Cancelled, InputError
from solvers.model import (
    Facility,
    Flow,
    Layout,
    Obstacle,
    Origin,
    Passage,
    Placement,
    Project,
    Site,
    Tracing,
)
from tests.designer.formats.dxf.plant import PLANT
from tests.solvers.evaluation.plans import machine, plan


@pytest.fixture
def exported(tmp_path):
    def export(project=PLANT, **options):
        write_dxf(project, tmp_path / "out.dxf", ExportOptions(**options))
        document = ezdxf.readfile(tmp_path / "out.dxf")
        audit = document.audit()
        assert not audit.errors
        assert not audit.fixes
        return document

    return export


def inserts(document):
    return {plain(e.get_attrib_text("ID")): e for e in document.modelspace().query("INSERT")}


def lettering(space):
    return [plain(text.plain_text()).replace("\u200c", "") for text in space.query("TEXT")]


def layers_used(document):
    return {entity.dxf.layer for block in document.blocks for entity in block}


@pytest.mark.parametrize("version", VERSIONS)
def test_each_facility_is_one_block_at_its_centre(exported, version):
    document = exported(version=version)
    assert (document.acad_release, document.units) == (version, 6)
    found = {
        k: (e.dxf.layer, *e.dxf.insert.vec2, e.dxf.rotation) for k, e in inserts(document).items()
    }
    assert found == {
        "saw": ("FACILITIES", 22, 7, 0),
        "paint": ("FACILITIES", 34, 6, 0),
        "Säge": ("FACILITIES", 8, 18, 90),
    }
    assert " ".join(lettering(inserts(document)["Säge"].block())) == "Säge 切断"


def test_curves_stay_true_arcs(exported):
    model = exported().modelspace()
    assert model.query("LWPOLYLINE[layer=='OUTLINE']")[0].get_points("b")[1] == (0.2,)
    assert model.query("LWPOLYLINE[layer=='OBSTACLES']")[0].get_points("b") == [(1,), (1,)]


def test_walls_are_hatched_and_open_at_doors_and_passages(exported):
    hatches = exported().modelspace().query("HATCH[layer=='WALLS-HATCH']")
    areas = [shapely.Polygon([v[:2] for v in hatch.paths[0].vertices]).area for hatch in hatches]
    assert len(areas) == 3
    assert sum(areas) == pytest.approx(0.3 * (24 - 1.2 - 3))


@pytest.mark.parametrize(("units", "lengths"), [("m", {"40", "24"}), ("mm", {"40000", "24000"})])
def test_dimensions_are_rendered_with_true_figures(exported, units, lengths):
    dimensions = exported(units=units).modelspace().query("DIMENSION")
    assert lengths <= {d.get_geometry_block().query("MTEXT")[0].text for d in dimensions}


def test_other_units_scale_everything(exported):
    document = exported(units="mm")
    saw = inserts(document)["saw"]
    assert (document.units, saw.dxf.insert.vec2) == (4, (22000, 7000))
    assert saw.get_attrib_text("WIDTH") == "6000"
    assert saw.block()[0].get_points("xy")[2] == (3000, 1500)


def test_original_coordinates_are_used_only_when_asked_for(exported):
    project = replace(PLANT, origin=Origin((5000, 9000), 90, 1000))
    assert inserts(exported(project))["saw"].dxf.insert.vec2 == (22, 7)
    document = exported(project, original_coordinates=True)
    saw = inserts(document)["saw"]
    assert (document.units, saw.dxf.insert.vec2, saw.dxf.rotation) == (4, (-2000, 31000), 90)
    in_metres = exported(project, original_coordinates=True, units="m")
    assert inserts(in_metres)["saw"].dxf.insert.isclose((-2, 31))


def test_the_sheet_is_to_the_scale_that_it_states(exported):
    document = exported(units="cm")
    viewport = document.paperspace("Plan").viewports()[-1]
    assert viewport.dxf.view_height * 10 / viewport.dxf.height == pytest.approx(200)
    wanted = {"1:200 at A3", "Bracket line", "All rules are met", "LEGEND", "600 x 300"}
    assert wanted <= set(lettering(document.modelspace()))


def test_the_drawing_keeps_to_what_librecad_shows(exported):
    """It draws paper space across the model, lacks most patterns and reads only the header."""
    document = exported()
    on_paper = [layout for layout in document.layouts if layout.name != "Model"]
    assert {entity.dxftype() for layout in on_paper for entity in layout} == {"VIEWPORT"}
    model, style = document.modelspace(), document.dimstyles.get("FLOORWRIGHT").dxf
    assert {hatch.dxf.pattern_name for hatch in model.query("HATCH")} == {"SOLID", "ANSI31"}
    assert (document.header["$DIMSCALE"], document.header["$DIMTXT"]) == (style.dimscale, 2.5)
    floor = shapely.box(0, 0, 42, 24)
    sheet = model.query("LWPOLYLINE[layer=='SHEET']")
    assert not any(floor.intersects(shapely.LineString(e.get_points("xy"))) for e in sheet)


def test_doors_swing_and_chosen_names_are_lettered(exported):
    office = Obstacle("Office", ((0, 0), (6, 0), (6, 5), (0, 5)))
    site = replace(PLANT.site, obstacles=(*PLANT.site.obstacles, office))
    model = exported(replace(PLANT, site=site)).modelspace()
    assert len(model.query("LWPOLYLINE[layer=='DOORS-SWING']")) == 2
    assert {text.dxf.text for text in model.query("TEXT[layer=='LABELS']")} == {"Office", "annex"}


def test_a_long_schedule_goes_on_further_sheets(exported):
    names = [f"m{number}" for number in range(150)]
    project = Project(facilities=tuple(Facility(name, size=(1, 1)) for name in names))
    document = exported(project, paper="A4")
    sheets = document.layouts.names_in_taborder()
    assert sheets[:4] == ["Model", "Plan", "Schedule", "Schedule 2"]
    assert set(names) <= set(lettering(document.modelspace()))


def test_it_opens_with_the_plant_in_view(exported):
    view = exported().viewports.get("*Active")[0].dxf
    (x, y), half = view.center.vec2, view.height / 2
    assert shapely.box(x - 1.3 * half, y - half, x + 1.3 * half, y + half).covers(
        shapely.box(0, 0, 42, 24)
    )
    assert view.height < 4 * 24


def test_only_the_chosen_layers_are_drawn(exported):
    project = replace(PLANT, tracings=(Tracing("a<b>", (((0, 0), (1, 1)),)),))
    document = exported(project, parts=frozenset({"facilities", "background"}), paper="none")
    assert layers_used(document) == {"0", "FACILITIES", "BACKGROUND-A_B_"}
    assert {"FLOWS", "PORTS", "CLEARANCES", "ZONES", "DOORS"} <= layers_used(exported(project))


def test_awkward_names_stay_text(exported):
    names = ["%%c50", r"a\Pb", "a/b", "a:b", "A/B", "x^J", "*Model_Space"]
    project = Project(
        facilities=tuple(Facility(name, size=(9, 3)) for name in names),
        layouts=(Layout(placements={n: Placement((10 * i, 0)) for i, n in enumerate(names)}),),
    )
    blocks = [insert.block() for insert in exported(project).modelspace().query("INSERT")]
    assert [lettering(block) for block in blocks] == [[name] for name in names]


def test_an_invalid_layout_says_so(exported):
    project = PLANT.with_layout(PLANT.layout.placing({"Säge": Placement((10, 5))}))
    document = exported(project)
    said = document.modelspace().query("TEXT[text=='NOT VALID: 1 broken rule']")
    assert {text.dxf.layer for text in said} == {"LABELS", "SHEET"}


@pytest.mark.parametrize(
    "project",
    [Project(), replace(PLANT, layouts=()), replace(PLANT, site=Site(zones=PLANT.site.zones))],
)
def test_odd_projects_export(exported, project):
    assert len(inserts(exported(project))) == len(project.layout.placements)


def test_a_cancelled_or_failed_export_leaves_the_old_file(tmp_path):
    def cancel_at_the_end(share, text):
        if share == 1:
            raise Cancelled

    path = tmp_path / "out.dxf"
    path.write_text("old")
    with pytest.raises(Cancelled):
        write_dxf(PLANT, path, progress=cancel_at_the_end)
    with pytest.raises(InputError, match="no folder"):
        write_dxf(PLANT, tmp_path / "missing" / "out.dxf")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="needs GDAL")
def test_gdal_sees_the_plant_and_no_viewport(tmp_path):
    write_dxf(PLANT, tmp_path / "out.dxf")
    told = subprocess.run(["ogrinfo", "-al", tmp_path / "out.dxf"], capture_output=True, check=True)
    assert not told.stderr
    assert b"= Band saw" in told.stdout
    assert b"= VIEWPORT" not in told.stdout


def test_a_flow_has_vertices_only_where_it_turns(tmp_path):
    sides = (Passage(f"side-{x}", ((x, 5), (x, 9)), 1) for x in (8, 10, 12))
    project = plan(
        (machine("saw"), (3, 2)),
        (machine("mill"), (17, 2)),
        metric="passages",
        passages=(Passage("main", ((0, 5), (20, 5)), 2), *sides),
        flows=(Flow("saw", "mill", 1),),
    )
    write_dxf(project, tmp_path / "out.dxf")
    (line,) = ezdxf.readfile(tmp_path / "out.dxf").modelspace().query('LWPOLYLINE[layer=="FLOWS"]')
    assert list(line.vertices()) == [(3, 2), (3, 5), (17, 5), (17, 2)]
