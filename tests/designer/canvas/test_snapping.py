from dataclasses import replace

import pytest
import shapely
from PySide6.QtCore import Qt

from designer.canvas import mime
from solvers.model import Facility, Floor, Layout, Placement, Project, Site, Wall
from tests.designer.canvas.plants import FLOOR, SHOP

# Its upper left edge is the line y = x + 12.
CUT_CORNER = Floor(((0, 0), (40, 0), (40, 24), (12, 24), (0, 12)))


def lone_saw(site, turn=0, clearance=0.0):
    saw = Facility("saw", "Saw", (4, 2), clearance=clearance)
    today = Layout("Today", {"saw": Placement((20, 6), turn=turn)})
    return Project(site=site, facilities=(saw,), layouts=(today,))


@pytest.mark.parametrize(
    ("tool", "parts"), [("P", "passages"), ("W", "walls")], ids=["passage", "wall"]
)
@pytest.mark.parametrize(
    ("end", "held", "expected"),
    [
        ((35, 11), Qt.KeyboardModifier.NoModifier, (35, 10)),
        ((5.5, 22), Qt.KeyboardModifier.NoModifier, (5, 22)),
        ((35, 13), Qt.KeyboardModifier.NoModifier, (35, 13)),
        ((35, 11), Qt.KeyboardModifier.ControlModifier, (35, 11)),
    ],
)
def test_a_line_that_is_nearly_along_an_axis_follows_it(hall, tool, parts, end, held, expected):
    hall.key(tool)
    hall.click((5, 10))
    hall.click(end, held=held)
    hall.key("Return")
    (drawn,) = getattr(hall.project.site, parts)
    assert drawn.points == ((5, 10), expected)


@pytest.mark.parametrize(
    ("turn", "clearance", "margin", "offset"),
    [
        (0, 0, 0, 3),
        (0, 0.5, 0, 4),
        (0, 0.2, 1, 3 + 2**0.5),
        (45, 0, 0, 2**0.5),
        (45, 0.5, 0, 1.5 * 2**0.5),
    ],
)
@pytest.mark.parametrize("slip", [-0.2, 0.2])
def test_a_body_comes_to_rest_on_a_slanted_outline(drive, turn, clearance, margin, offset, slip):
    plan = drive(lone_saw(Site(replace(CUT_CORNER, margin=margin)), turn, clearance))
    plan.drag((20, 6), (8, 20 - offset + slip))
    x, y = plan.placement("saw").centre
    assert x + 12 - y == pytest.approx(offset, abs=1e-6)
    assert plan.canvas.document.evaluate_now().valid


@pytest.mark.parametrize("side", [-1, 1])
def test_a_body_comes_to_rest_on_either_face_of_a_slanted_wall(drive, side):
    line = ((4, 8), (28, 20))
    plan = drive(lone_saw(Site(FLOOR, walls=(Wall("wall", line, 0.4),))))
    plan.drag((20, 6), (16, 14 + side * 2.1))
    body = shapely.Polygon(plan.canvas.context.scene.bodies["saw"].corners())
    assert body.distance(shapely.LineString(line)) == pytest.approx(0.2, abs=1e-6)


def test_a_facility_from_the_tray_shows_its_cost_and_broken_rules_before_it_lands(drive, qtbot):
    placements = {name: at for name, at in SHOP.layout.placements.items() if name != "saw"}
    plan = drive(replace(SHOP, layouts=(Layout("Today", placements),)))
    carried = mime.tray_mime(["saw"])
    plan.hover(carried, (6, 12))
    qtbot.waitUntil(lambda: plan.canvas.pending.verdict is not None)
    verdict = plan.canvas.pending.verdict
    assert verdict.cost == pytest.approx(10 * (10 + 6) + 5 * (6 + 12))
    assert [violation.facilities for violation in verdict.violations] == [("saw",)]
    assert plan.steps == 0
    plan.drop(carried, (6, 12))
    assert plan.canvas.document.evaluate_now().cost == verdict.cost
