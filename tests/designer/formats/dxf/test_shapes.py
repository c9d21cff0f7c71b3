"""Buildings that are not square, and drawings with very little in them."""

import math
import random

import ezdxf
import pytest
import shapely

from designer.formats.dxf.importing import import_dxf
from designer.formats.project_file import dumps, loads
from solvers.evaluation import evaluate
from solvers.geometry.polygons import band
from solvers.geometry.site import site_shapes

WALLS = {"layer": "Walls"}


@pytest.fixture
def space():
    return ezdxf.new(units=6).modelspace()


@pytest.fixture
def imported(space, tmp_path):
    def read():
        space.doc.saveas(tmp_path / "plan.dxf")
        return import_dxf(tmp_path / "plan.dxf")[0]

    return read


def add(space, shape, layer="Walls"):
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        space.add_lwpolyline(ring.coords[:-1], close=True, dxfattribs={"layer": layer})


def walls_of(project):
    return shapely.union_all(site_shapes(project.site).walls)


def test_slanted_walls(space, imported):
    shell = band([(0, 0), (40, 0), (52, 14), (35, 31), (3, 22), (0, 0)], 0.4)
    drawn = shell | band([(20, 0), (27, 28.75)], 0.2)
    add(space, drawn - shapely.box(0, 12, 40, 14).intersection(shapely.box(10, 0, 30, 30)))
    project = imported()
    assert walls_of(project).symmetric_difference(drawn).area < 0.01 * drawn.area
    assert sorted(len(wall.doors) for wall in project.site.walls) == [0, 1]
    assert site_shapes(project.site).floor.area == pytest.approx(
        shapely.Polygon(shell.exterior).area, rel=1e-3
    )


@pytest.mark.parametrize("radius", [3, 15])
def test_a_curved_wall(space, imported, radius):
    for r in (radius, radius + 0.3):
        corners = [(radius - r, -r, 0), (30, -r, 1), (30, r, 0), (radius - r, r, 0)]
        space.add_lwpolyline(corners, "xyb", close=True, dxfattribs=WALLS)
    project = imported()
    outer = radius + 0.3
    area = 30.3 * 2 * outer + math.pi * outer**2 / 2
    assert site_shapes(project.site).floor.area == pytest.approx(area, rel=0.005)
    assert len(project.site.walls) <= 3
    assert not any(wall.doors for wall in project.site.walls)
    assert walls_of(project).area == pytest.approx(0.3 * (60 + (2 + math.pi) * outer), rel=0.03)


@pytest.mark.parametrize("layer", ["0", "Outline", "Floor"])
def test_one_closed_line_is_the_floor_with_its_arcs(space, imported, layer):
    corners = [(0, 0, 0), (40, 0, 0.5), (40, 20, 0), (0, 20, 0)]
    space.add_lwpolyline(corners, "xyb", close=True, dxfattribs={"layer": layer})
    site = imported().site
    assert (site.floor.outline, site.walls) == (((0, 0), (40, 0, 0.5), (40, 20), (0, 20)), ())


def test_a_corridor_is_no_door_but_a_gap_at_a_corner_is(space, imported):
    rooms = [[(0, 8), (9, 8), (9, 0)], [(12, 0), (12, 8), (30, 8)], [(20, 0), (20, 6.9)]]
    shell = band([(0, 0), (30, 0), (30, 20), (0, 20), (0, 0)], 0.3)
    add(space, shapely.union_all([shell, *(band(room, 0.2) for room in rooms)]))
    (door,) = (door for doors in site_shapes(imported().site).doors for door in doors)
    assert door.bounds == pytest.approx((19.9, 6.9, 20.1, 7.9))


def test_a_wall_of_several_layers_with_columns_in_it(space, imported):
    hall = shapely.box(0, 0, 36, 18)
    piers = shapely.union_all([shapely.box(x, -0.4, x + 0.6, 0.3) for x in (6, 12, 18, 24)])
    for offset in (0, 0.15, 0.25, 0.35):
        for line in shapely.get_parts(hall.buffer(offset, join_style="mitre").exterior - piers):
            space.add_lwpolyline(line.coords, dxfattribs=WALLS)
    add(space, piers)
    site = imported().site
    assert [(wall.thickness, wall.doors) for wall in site.walls] == [(0.35, ())]
    assert len(site.obstacles) == 4


def test_labelled_rectangles_side_by_side_are_facilities(space, imported):
    add(space, shapely.box(0, 0, 30, 20), "Outline")
    for left, name in ((2, r"{\fArial;Paint\Pbooth}"), (6, "Oven")):
        add(space, shapely.box(left, 2, left + 4, 5), "Equipment")
        space.add_mtext(name, {"insert": (left + 1, 4), "char_height": 0.3})
    project = imported()
    found = [(f.name, f.size, project.layout.placements[f.id].centre) for f in project.facilities]
    assert found == [("Paint booth", (4, 3), (4, 3.5)), ("Oven", (4, 3), (8, 3.5))]


def test_a_network_of_aisles_is_joined_at_its_centre_lines(space, imported):
    add(space, shapely.box(0, 0, 60, 40), "Outline")
    loop = band([(8, 8), (52, 8), (52, 32), (8, 32), (8, 8)], 3)
    paved = loop | band([(30, 0), (30, 40)], 2) | band([(8, 16), (30, 16)], 4)
    add(space, paved, "Aisles")
    project = imported()
    assert (project.metric, len(project.site.passages)) == ("passages", 3)
    assert site_shapes(project.site).passage_area.symmetric_difference(paved).area < 0.01


@pytest.mark.parametrize("layer", ["0", "Outline"])
def test_painted_lines_from_wall_to_wall_are_no_walls(space, imported, layer):
    add(space, band([(0, 0), (30, 0), (30, 20), (0, 20), (0, 0)], 0.3), layer)
    for y in (8, 11):
        space.add_line((0.15, y), (29.85, y), {"layer": layer})
    assert [wall.thickness for wall in imported().site.walls] == [0.3]


def test_wide_gates_do_not_turn_metres_into_feet(space, imported):
    add(space, band([(0, 0), (50, 0), (50, 20), (0, 20), (0, 0)], 0.3))
    space.add_arc((10, 0), 2, 0, 90, dxfattribs={"layer": "Gates"})
    project = imported()
    assert (project.units, project.site.walls[0].doors[0].width) == ("m", 2)


def test_a_drawing_without_a_building_is_a_background(space, imported):
    space.add_line((0, 0), (30, 0), {"layer": "Notes"})
    project = imported()
    assert (project.site.floor, project.tracings[0].lines) == (None, (((0, 0), (30, 0)),))


def scribble(space, chance):
    """Lines on a coarse grid, so that many touch, overlap or have no length."""
    step = chance.choice([0.05, 0.3, 1, 4])
    layers = ["Walls", "0", "Doors", "Columns", "Aisles", "Outline", "Machines", "Zones"]
    layers = chance.sample(layers, chance.randint(1, 4))

    def point():
        return chance.randint(0, 9) * step, chance.randint(0, 9) * step

    for _ in range(chance.choice([1, 2, 5, 25])):
        on, kind = {"layer": chance.choice(layers)}, chance.random()
        if kind < 0.3:
            space.add_line(point(), point(), on)
        elif kind < 0.45:
            space.add_arc(
                point(), chance.choice([0, 0.2, 1]), 0, chance.choice([0, 90, 360]), dxfattribs=on
            )
        elif kind < 0.7:
            (left, bottom), (right, top) = point(), point()
            corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
            space.add_lwpolyline(corners, close=True, dxfattribs=on)
        else:
            corners = [
                (*point(), chance.choice([0, 0, 0, 0.4, -1])) for _ in range(chance.randint(2, 6))
            ]
            looks = {**on, "const_width": chance.choice([0, 0, 0.2, 2])}
            space.add_lwpolyline(corners, "xyb", close=chance.random() < 0.5, dxfattribs=looks)


@pytest.mark.parametrize("seed", range(25))
def test_any_scribble_gives_a_project_that_can_be_judged(space, imported, seed):
    space.add_line((0, 0), (2, 1))
    scribble(space, random.Random(seed))
    project = imported()
    assert loads(dumps(project)) == project
    assert evaluate(project).cost == 0
