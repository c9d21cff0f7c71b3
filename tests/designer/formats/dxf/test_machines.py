"""A machine's body and service area, and drawings of one machine."""

import pytest

from solvers.model import Facility, Floor, Project, Site
from tests.designer.formats.dxf.sketch import Sketch, ring

HALL = Project(site=Site(Floor(((0, 0), (30, 0), (30, 20), (0, 20)))))


@pytest.mark.parametrize(
    ("extra", "clearance"),
    [
        ("named", 0.8),
        ("dashed", 0.8),
        ("own layer", 0.8),
        ("loose", 0.8),
        ("door", (0, 0, 0, 0.8)),
        ("dimension", 0),
        ("centre line", 0),
        ("note", 0),
    ],
)
def test_only_the_body_gives_the_size(sketch, extra, clearance):
    sketch.hall()
    block, around = sketch.document.blocks.new("Mill"), ring(-0.8, -0.8, 3.8, 2.8)
    sketch.line(ring(0, 0, 3, 2), "0", block)
    block.add_circle((1, 1), 0.4)
    if extra in ("named", "own layer"):
        sketch.line(around, "Wartungsbereich" if extra == "named" else "X1", block)
    elif extra in ("dashed", "centre line"):
        points = around if extra == "dashed" else [(-0.5, 1), (3.5, 1)]
        sketch.line(points, "0", block, linetype="DASHED")
    elif extra == "loose":
        sketch.line(ring(7.2, 9.2, 10.8, 13.8), "Service area")
    elif extra == "door":
        block.add_arc((1, 2), 0.8, 0, 90)
        block.add_line((1, 2), (1, 2.8))
    elif extra == "dimension":
        for ends in (((0, -0.1), (0, -0.7)), ((3, -0.1), (3, -0.7)), ((0, -0.6), (3, -0.6))):
            block.add_line(*ends)
    else:
        sketch.line(ring(4, 0, 6, 1), "Notes", block)
    sketch.space.add_blockref("Mill", (10, 10), {"layer": "Machines", "rotation": 90})
    project = sketch.imported().project
    (mill,) = project.facilities
    assert (mill.size, project.layout.placements[mill.id].centre) == ((3, 2), (9, 11.5))
    assert mill.clearance == clearance


def draw_machine(sketch, left=0, bottom=0, size=(3.2, 2.1)):
    sketch.line(ring(left, bottom, left + size[0], bottom + size[1]), "0")
    sketch.line(ring(left + 0.7, bottom + 0.6, left + 1.5, bottom + 1.2), "0")
    sketch.space.add_circle(sketch.at((left + 1, bottom + 1)), 0.15 / sketch.unit)


@pytest.mark.parametrize(("header", "unit"), [(4, 0.001), (0, 0.001), (1, 0.0254)])
@pytest.mark.parametrize("into", [HALL, Project()])
def test_a_drawing_of_one_machine_adds_a_facility(tmp_path, header, unit, into):
    sketch = Sketch(tmp_path / "VMC 800.dxf", header, unit)
    draw_machine(sketch)
    project = sketch.imported(into).project
    assert (project.site, project.origin, project.name) == (into.site, None, into.name)
    assert [(f.name, f.size, len(f.symbol)) for f in project.facilities] == [
        ("VMC 800", (3.2, 2.1), 3)
    ]


@pytest.mark.parametrize("title", [False, True])
def test_of_several_views_the_top_view_gives_the_size(tmp_path, title):
    sketch = Sketch(tmp_path / "a.dxf", 4, 0.001)
    draw_machine(sketch, 0, 4, (3.2, 2.7))
    draw_machine(sketch)
    if title:
        sketch.space.add_text("Draufsicht").set_placement((1000, -300))
    else:
        draw_machine(sketch, 5, 4, (2.1, 2.7))
    assert [facility.size for facility in sketch.imported(HALL).project.facilities] == [(3.2, 2.1)]


def test_it_updates_the_facility_of_its_name_and_the_user_can_overrule_it(tmp_path):
    sketch = Sketch(tmp_path / "Saw.dxf", 4, 0.001)
    draw_machine(sketch)
    project = sketch.imported(Project(facilities=(Facility("s", "saw", (1, 1)),))).project
    assert [(facility.id, facility.size) for facility in project.facilities] == [("s", (3.2, 2.1))]
    assert sketch.imported(content="plan").site.floor
    sketch.line(ring(0, 0, 26, 4), "0")
    assert sketch.imported(content="machine").project.facilities[0].size == (26, 4)


@pytest.mark.parametrize("unit", [0.001, 0.01])
def test_a_small_building_on_layer_0_is_no_machine(tmp_path, unit):
    sketch = Sketch(tmp_path / "a.dxf", 4, unit)
    sketch.hall(7, 5, "0", 0.2)
    sketch.door((2, 0.2), layer="0")
    assert sketch.imported(HALL).summary.startswith("Found a floor of 7 × 5 m")


def test_a_casing_of_two_lines_does_not_replace_the_building(tmp_path):
    sketch = Sketch(tmp_path / "a.dxf", 4, 0.001)
    sketch.hall(3.2, 2.1, "Outline", 0.04)
    project = sketch.imported(HALL).project
    assert (project.site, project.facilities[0].size) == (HALL.site, (3.2, 2.1))
