"""Parts of a building that their layers' names do not give away."""

import pytest
import shapely

from solvers.geometry.polygons import band
from solvers.geometry.site import site_shapes
from tests.designer.formats.dxf.sketch import are_connected, floor_of, ring


@pytest.mark.parametrize("how", ["two lines", "one line", "loose lines"])
def test_an_envelope_on_another_layer_than_an_office_in_its_corner(sketch, how):
    if how == "two lines":
        sketch.hall(40, 22, "X1")
    else:
        (sketch.line if how == "one line" else sketch.loose)(ring(0, 0, 40, 22), "X1")
    sketch.wall([(30, 0.2), (30, 7), (39.8, 7)])
    assert floor_of(sketch.imported()).area == pytest.approx(40 * 22)


def test_a_site_boundary_is_offered_but_not_taken(sketch):
    sketch.hall()
    sketch.line(ring(-14, -9, 55, 31), "X1")
    sketch.line(ring(35, 2, 50, 12), "X2")
    imported = sketch.imported()
    assert floor_of(imported).area == pytest.approx(600)
    fixes = tuple(finding.fix for finding in imported.findings if finding.fix)
    assert floor_of(sketch.imported(corrections=fixes)).area == pytest.approx(69 * 40)


@pytest.mark.parametrize("layer", ["X1", "0"])
def test_partitions_on_another_layer(sketch, layer):
    sketch.hall()
    sketch.wall([(10, 0.3), (10, 19.7)], layer, 0.1)
    sketch.wall([(29.7, 8), (22, 8), (22, 3)], layer, 0.1)
    sketch.wall([(22, 2), (22, 0.3)], layer, 0.1)
    site = sketch.imported().site
    assert len(site.walls) == 3
    assert (are_connected(site, (5, 5), (15, 5)), are_connected(site, (15, 5), (25, 5))) == (
        False,
        True,
    )


@pytest.mark.parametrize("what", ["tiles", "beams", "racks", "bench", "chosen"])
def test_what_only_looks_like_a_partition(sketch, what):
    sketch.hall()
    offsets = {
        "tiles": [3 + 0.3 * n for n in range(30)],
        "beams": [x + side for x in (6, 12, 18, 24) for side in (0, 0.3)],
        "racks": [10, 11.1, 11.3, 12.4],
        "bench": [0.35, 0.9],
        "chosen": [10, 10.2],
    }
    for x in offsets[what]:
        sketch.loose([(x, 0.3), (x, 19.7)], "X1")
    roles = {"X1": "background"} if what == "chosen" else {}
    assert len(sketch.imported(roles=roles).site.walls) == 1


@pytest.mark.parametrize("layer", ["X1", "0", "Walls", "Slab openings", "Openings"])
def test_a_crossed_box_is_a_void(sketch, layer):
    sketch.hall()
    sketch.line(ring(10, 6, 18, 11), layer)
    sketch.loose([(10, 6), (18, 11)], layer)
    sketch.loose([(10, 11), (18, 6)], layer)
    (void,) = site_shapes(sketch.imported().site).obstacles
    assert void.area == pytest.approx(40)


def test_a_crossed_box_over_furniture_is_a_roof_light(sketch):
    sketch.hall()
    sketch.line([*ring(10, 6, 18, 11), (18, 11), (10, 11), (18, 6)], "X1")
    for x in (11, 14):
        sketch.loose(ring(x, 7, x + 2, 8), "Furniture")
    assert sketch.imported().site.obstacles == ()


def test_a_hole_in_the_outline_is_a_void(sketch):
    sketch.area(shapely.box(0, 0, 30, 20) - shapely.box(10, 6, 18, 11), "Outline")
    assert [void.area for void in site_shapes(sketch.imported().site).obstacles] == [40]


@pytest.mark.parametrize("layer", ["Walls", "Columns", None])
def test_the_envelope_closes_across_corner_columns_and_wide_entrances(sketch, layer):
    shell = shapely.box(0, 0, 50, 24) - shapely.box(0.3, 0.3, 49.7, 23.7)
    corners = [shapely.box(x, y, x + 1, y + 1) for x in (0, 49) for y in (0, 23)]
    sketch.area(shell - shapely.union_all([*corners, shapely.box(18, -1, 34, 1)]), "Walls")
    sketch.wall([(10, 0.3), (10, 9), (0.3, 9)])
    for corner in corners if layer else ():
        sketch.area(corner, layer)
    imported = sketch.imported()
    assert floor_of(imported).area == pytest.approx(1200, abs=0.1 if layer else 4.1)
    assert any("edge has no wall" in finding.text for finding in imported.findings)


def test_the_yard_of_a_u_is_not_floor(sketch):
    outer = shapely.box(0, 0, 40, 30) - shapely.box(15, 8, 25, 30)
    sketch.area(outer - outer.buffer(-0.3, join_style="mitre"), "Walls")
    assert floor_of(sketch.imported()).area == pytest.approx(outer.area)


def test_a_pier_is_solid_and_a_closet_is_not(sketch):
    shell = shapely.box(0, 0, 30, 20) - shapely.box(0.3, 0.3, 29.7, 19.7)
    closet = band([(20, 0.2), (20, 2.4), (22.2, 2.4), (22.2, 0.2)], 0.15)
    sketch.area(shapely.union_all([shell, shapely.box(8, 0, 10.4, 2.2), closet]), "Walls")
    shapes = site_shapes(sketch.imported().site)
    (pier,) = shapes.obstacles
    assert pier.covers(shapely.box(8.01, 0.3, 10.39, 2.19))
    assert not shapely.union_all(shapes.walls).intersects(shapely.Point(21, 1.2))


@pytest.mark.parametrize("layer", ["0", "Doors", "X1"])
@pytest.mark.parametrize(("sweep", "arc"), [(10, True), (45, True), (25, False)])
def test_doors_that_stand_ajar(sketch, layer, sweep, arc):
    for points in (ring(0, 0, 26, 12), [(10, 0), (10, 12)], [(18, 0), (18, 12)]):
        sketch.loose(points, "0" if layer == "0" else "Walls")
    sketch.door((10, 4), 90, sweep, layer, arc=arc)
    site = sketch.imported().site
    assert len(site.walls) == 3
    # A slanted line alone, on a layer of its own, may be anything.
    assert are_connected(site, (5, 6), (14, 6)) == (arc or layer != "X1")
    assert not are_connected(site, (14, 6), (22, 6))


def test_a_layer_for_walls_and_doors_holds_the_walls(sketch):
    sketch.hall(layer="Walls and doors")
    sketch.door((5, 0.3), layer="Walls and doors")
    assert [len(wall.doors) for wall in sketch.imported().site.walls] == [1]


def test_lamps_are_not_columns_and_a_fridge_is_not_a_door(sketch):
    sketch.hall()
    lamp, fridge = map(sketch.document.blocks.new, ("Lamp", "Fridge 2 door"))
    lamp.add_circle((0, 0), 0.2)
    lamp.add_line((-0.2, 0), (0.2, 0))
    lamp.add_line((0, -0.2), (0, 0.2))
    sketch.line(ring(0, 0, 0.9, 0.7), "0", fridge)
    for name, at in (("Lamp", (5, 5)), ("Lamp", (15, 5)), ("Fridge 2 door", (9, 0.35))):
        sketch.space.add_blockref(name, at)
    site = sketch.imported().site
    assert (site.obstacles, site.walls[0].doors) == ((), ())


def test_a_centre_line_keeps_to_the_floor_and_between_the_walls(sketch):
    sketch.hall()
    for y in (9, 11.2):
        sketch.wall([(10, y), (29.7, y)])
    sketch.loose([(-8, 10.1), (28, 10.1)], "Aisles")
    imported = sketch.imported()
    (passage,) = imported.site.passages
    assert (passage.points, passage.width) == (((0, 10.1), (28, 10.1)), 2)
    assert any("8 m of passages outside" in finding.text for finding in imported.findings)


def test_routes_through_office_doors_are_no_aisles_unless_the_user_says_so(sketch):
    sketch.hall()
    sketch.wall([(0.3, 12), (29.7, 12)])
    sketch.loose([(1, 8), (29, 8)], "Paths")
    for x in (3, 10, 17, 24):
        sketch.door((x, 12.1))
        sketch.loose([(x + 0.45, 8), (x + 0.45, 14)], "Paths")
    assert sketch.imported().site.passages == ()
    assert len(sketch.imported(roles={"Paths": "passage"}).site.passages) == 5


def test_among_single_lines_one_line_on_another_layer_is_a_partition(sketch):
    sketch.loose(ring(0, 0, 30, 20), "Walls")
    sketch.loose([(20, 0), (20, 9), (30, 9)], "X1")
    assert not are_connected(sketch.imported().site, (5, 5), (25, 5))
