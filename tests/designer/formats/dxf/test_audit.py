"""What the audit reports, and the corrections that the user makes."""

import re

import pytest
import shapely

from designer.cli import main
from designer.formats.dxf.options import Correction
from designer.formats.project_file import load
from solvers.geometry.site import site_shapes
from tests.designer.formats.dxf.sketch import Sketch, are_connected, floor_of, ring


def fixes_of(imported):
    return tuple(finding.fix for finding in imported.findings if finding.fix)


def test_a_closed_room_is_reported_and_the_printed_flag_opens_it(tmp_path, capsys):
    sketch = Sketch(tmp_path / "a.dxf", header=4, unit=0.001)
    sketch.hall()
    sketch.wall([(22, 0.3), (22, 8), (29.7, 8)])
    command = ["import", str(sketch.saved()), "-o", str(tmp_path / "a.floor")]
    assert main(command) == 0
    (flag,) = re.findall(r"room of 58 m² cannot be reached.* add (.*)", capsys.readouterr().out)
    assert main([*command, *flag.split()]) == 0
    assert "Check:" not in capsys.readouterr().out
    assert are_connected(load(tmp_path / "a.floor").site, (5, 5), (25, 4))


@pytest.mark.parametrize("how", ["beyond the outline", "detached"])
def test_a_room_outside_the_floor_is_reported_and_added(sketch, how):
    sketch.hall()
    if how == "detached":
        sketch.wall(ring(31.5, 2, 35.5, 6))
    else:
        sketch.line(ring(0, 0, 30, 20), "Outline")
        sketch.wall([(30, 2), (38, 2), (38, 9), (30, 9)])
    before = sketch.imported()
    assert ["outside the floor" in finding.text for finding in before.findings] == [True]
    after = sketch.imported(corrections=fixes_of(before))
    assert floor_of(after).area == pytest.approx(
        600 + (5.6 * 4.2 if how == "detached" else 8.1 * 7.2), rel=0.005
    )
    assert len(after.site.walls) > len(before.site.walls)


def test_a_room_at_the_edge_leaves_the_floor_and_an_inner_one_becomes_an_obstacle(sketch):
    sketch.hall()
    sketch.wall([(22, 0.3), (22, 19.7)])
    sketch.wall(ring(8, 8, 14, 12))
    corrections = tuple(Correction("remove-room", at) for at in ((26, 5), (10, 10)))
    imported = sketch.imported(corrections=corrections)
    assert floor_of(imported).bounds == pytest.approx((0, 0, 22.1, 20), abs=0.01)
    assert site_shapes(imported.site).obstacles[0].area == pytest.approx(5.8 * 3.8)
    assert imported.findings == []


def test_an_outline_is_picked_from_loose_lines_or_from_the_walls(sketch):
    sketch.hall()
    sketch.line(ring(-5, -5, 40, 30), "Outline")
    sketch.loose(ring(-2, -2, 35, 25), "Roof")
    for at, area in (((35.1, 9), 37 * 27), ((30.05, 9), 600)):
        assert floor_of(
            sketch.imported(corrections=(Correction("outline", at),))
        ).area == pytest.approx(area)


@pytest.mark.parametrize("action", ["add-room", "remove-room", "open-door"])
def test_a_correction_that_hits_nothing_says_so(sketch, action):
    sketch.hall()
    imported = sketch.imported(corrections=(Correction(action, (70, 70)),))
    assert imported.site == sketch.imported().site
    assert any(re.fullmatch(r"There is no .* at 70 70\.", note) for note in imported.remarks)


def test_long_lines_without_a_role_and_an_aisle_through_a_wall(sketch):
    sketch.hall()
    sketch.wall([(20, 0.3), (20, 19.7)])
    sketch.loose([(10, 0.3), (10, 19.7)], "X1")
    sketch.loose([(12, 5), (28, 5)], "Aisles")
    crossing, unread = sketch.imported().findings
    assert crossing.place.covers(shapely.Point(20, 5))
    assert ("X1" in unread.text, unread.place.bounds) == (True, pytest.approx((10, 0.3, 10, 19.7)))


def test_each_plan_of_a_sheet_has_a_crop(sketch):
    for left, width in ((0, 30), (45, 24)):
        sketch.wall(ring(left, 0, left + width, 20))
    crops = sketch.imported().plan.survey.plans
    areas = [floor_of(sketch.imported(crop=crop)).area for crop in crops]
    assert areas == pytest.approx([30.2 * 20.2, 24.2 * 20.2])
