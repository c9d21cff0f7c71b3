import json
from dataclasses import replace

import ezdxf
import pytest
import shapely

from designer.drawing.elements import PlanDescription
from designer.formats import project_file
from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.options import USUAL_PARTS, ExportOptions, ImportOptions
from solvers.evaluation import evaluate
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Origin
from tests.designer.formats.dxf.sketch import Sketch, ring
from tests.designer.formats.real_shop import REAL_SHOP

L_SHAPE = [(0, 0), (6, 0), (6, 2), (3, 2), (3, 4), (0, 4), (0, 0)]


def rounded(value):
    return json.loads(json.dumps(value), parse_float=lambda text: round(float(text), 4))


def leaves(project):
    drawn = PlanDescription(ResolvedLayout(project)).site
    return sorted(
        rounded([[*map(float, p)] for p in e.lines[0]]) for e in drawn if e.kind == "leaf"
    )


@pytest.mark.parametrize("is_turned", [False, True])
def test_an_export_comes_back_whole(tmp_path, is_turned):
    project = replace(REAL_SHOP, origin=Origin((5e5, 2e5), 17, 1000) if is_turned else None)
    write_dxf(project, tmp_path / "a.dxf", ExportOptions(original_coordinates=is_turned))
    back, _ = import_dxf(tmp_path / "a.dxf", options=ImportOptions(straighten=True))
    was, now = (rounded(json.loads(project_file.dumps(each))) for each in (project, back))
    for key in ("floor", "zones", "facilities", "separations", "escape", "department_colours"):
        assert now[key] == was[key]
    assert now["layouts"][0]["placements"] == was["layouts"][0]["placements"]
    (door,) = back.site.walls[0].doors
    assert (door.name, door.kind, door.approach) == ("Store", "personnel door", 1)
    assert leaves(back) == leaves(project)
    assert not back.tracings and evaluate(back).valid
    assert evaluate(back).cost == pytest.approx(evaluate(project).cost)
    again, notes = import_dxf(tmp_path / "a.dxf", project)
    assert again.layout.placements == project.layout.placements and len(notes) == 1


def test_the_drawing_has_work_space_colours_and_escape_routes_on_request(tmp_path):
    write_dxf(REAL_SHOP, tmp_path / "a.dxf")
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    (space,) = drawing.blocks["FACILITY-CELL"].query("*[layer=='WORK-SPACE']")
    assert shapely.Polygon(space.get_points("xy")).bounds == (-4, -4.5, 4, -3)
    assert drawing.blocks["FACILITY-L1"][0].rgb == (0xD9, 0x77, 0x6F)
    texts = {(text.dxf.layer, text.dxf.text) for text in drawing.modelspace().query("TEXT")}
    assert {("ESCAPE", "10 m"), ("LABELS", "Dock 1"), ("SHEET", "Turning")} <= texts
    write_dxf(REAL_SHOP, tmp_path / "a.dxf", ExportOptions(USUAL_PARTS - {"escape"}))
    assert "ESCAPE" not in ezdxf.readfile(tmp_path / "a.dxf").layers


@pytest.mark.parametrize(
    ("lines", "service", "area", "clearance", "version"),
    [
        ([ring(0, 0, 6, 4)], (-1, -1, 7, 5), 24, 1, 1),
        ([ring(0, 0, 6, 4)], (-1, -2, 6, 5), 24, (1, 2, 0, 1), 2),
        ([ring(0, 0, 5.7, 4), ring(5.7, 1, 6, 2)], None, 24, 0, 1),
        ([L_SHAPE], None, 18, 0, 2),
        ([ring(0, 0, 6, 2), ring(0, 2, 3, 4)], None, 18, 0, 2),
        ([L_SHAPE, *([(3, y), (6, y)] for y in (2.4, 2.8, 3.2, 3.6, 4))], None, 24, 0, 1),
    ],
    ids=["even", "uneven", "cabinet", "L", "two boxes", "rollers in the notch"],
)
def test_a_block_gives_its_footprint_and_sides(tmp_path, lines, service, area, clearance, version):
    sketch = Sketch(tmp_path / "hall.dxf")
    sketch.hall()
    block = sketch.document.blocks.new("Cell")
    for line in lines:
        sketch.line(line, "0", block)
    if service:
        sketch.line(ring(*service), "Clearance", block)
    sketch.space.add_blockref("Cell", (15, 5), {"layer": "Machines", "rotation": 90})
    project = sketch.imported().project
    (cell,) = project.facilities
    assert (cell.size, cell.clearance) == ((6, 4), clearance)
    assert cell.least_area == pytest.approx(area, rel=1e-3)
    assert ResolvedLayout(project).placed["cell"].covers((12, 10)) == (area == 24)
    assert json.loads(project_file.dumps(project))["version"] == version
