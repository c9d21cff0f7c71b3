"""A machine's sides, height, shape and place, and the gaps between machines."""

from dataclasses import replace

import pytest
from shapely import Point, Polygon

from solvers.model import AgainstWall, Project, Separation, Site, Zone
from tests.designer.formats.tables.outcome import flows, imported, refusal

SQUARE = ((0, 0), (5, 0), (5, 5), (0, 5))
ZONED = Project(site=Site(zones=(Zone("Crane bay", SQUARE), Zone("annex", SQUARE))))
SHOP = "Name,Area\nSaw,18\nMill,12\nPaint,45\nOven,9"


def machine(headings, cells, into=None):
    project, notes = imported(f"Name,Width (m),Depth (m),{headings}\nSaw,8,6,{cells}", into=into)
    return project.facilities[0], notes


@pytest.mark.parametrize(
    ("headings", "cells", "field", "value"),
    [
        ("Clearance front,Clearance other sides", "3,1", "clearance", (1, 3, 1, 1)),
        ("Clearance,Front clearance (mm)", "1,3000", "clearance", (1, 3, 1, 1)),
        ("Clearance front", "3", "clearance", (0, 3, 0, 0)),
        ("Side clearance,Rear clearance", "1,2", "clearance", (1, 0, 1, 2)),
        ("Clearance left side,Clearance right side", "1,2", "clearance", (1, 0, 2, 0)),
        ("Clearance rear and sides", "1", "clearance", (1, 0, 1, 1)),
        ("Freiraum vorne,Freiraum hinten,Freiraum seitlich", "1,1,1", "clearance", 1),
        ("Maintenance space (back)", "2", "clearance", (0, 0, 0, 2)),
        ("Mindestabstand (m)", "2", "clearance", 2),
        ("Work space front,Work space left", "1.5,1", "work_space", (1, 1.5, 0, 0)),
        ("Operator space", "1.2", "work_space", (0, 1.2, 0, 0)),
        ("Work space (m2)", "60", "work_space", 0),
        ("Height (mm)", "2400", "height", 2.4),
        ("Dept", "Metal", "department", "Metal"),
        ("Against wall", "x", "against_wall", AgainstWall("back")),
        ("Against wall", "no", "against_wall", None),
        ("Wall", "left side", "against_wall", AgainstWall("left")),
        ("Wall", "rear to outside wall", "against_wall", AgainstWall("back", outer=True)),
        ("Außenwand", "ja", "against_wall", AgainstWall("back", outer=True)),
        ("Front to wall", "1", "against_wall", AgainstWall("front")),
        ("Not in", '"crane bay, Annex"', "not_in", ("Crane bay", "annex")),
        ("Forbidden zones", "-", "not_in", ()),
    ],
)
def test_a_column_sets_its_field(headings, cells, field, value):
    saw, _ = machine(headings, cells, ZONED)
    assert (getattr(saw, field), saw.size, saw.remarks) == (value, (8, 6), "")


def test_sides_in_a_second_row_of_headings():
    text = "Name,Width,Depth,Clearance (mm),,,Qty\n,,,Front,Back,Sides,\nSaw,8,6,3000,500,800,1"
    assert imported(text)[0].facilities[0].clearance == (0.8, 3, 0.8, 0.5)


@pytest.mark.parametrize(("heading", "cell"), [("Size", "6 x 3 x 2"), ("W x H x D", "6 x 2 x 3")])
def test_the_height_in_a_size(heading, cell):
    (saw,) = imported(f"Name,{heading}\nSaw,{cell} m")[0].facilities
    assert (saw.size, saw.height) == ((6, 3), 2)


def test_departments_beside_machines_are_not_the_names():
    project, _ = imported("Department,Machine,Area\nMetal,Saw,18\nFinish,Paint,45")
    assert [(f.label, f.department) for f in project.facilities] == [
        ("Saw", "Metal"),
        ("Paint", "Finish"),
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "in_notch", "corners"),
    [
        ("Notch,Notch corner", "4 x 2,front left", (-3, -2), 6),
        ("Shape,Cut-out (mm)", "L-shaped,4000 x 2000", (3, 2), 6),
        ("Notch depth,Notch width,Notch position", "2,4,rear left", (-0.5, 1.5), 6),
        ("Shape,Notch,Notch side", "U,4 x 2,front", (0, -2), 8),
    ],
)
def test_a_footprint_from_its_notch(headings, cells, in_notch, corners):
    saw, notes = machine(headings, cells)
    body = Polygon(saw.footprint)
    assert (body.bounds, body.area, len(saw.footprint)) == ((-4, -3, 4, 3), 40, corners)
    assert not body.intersects(Point(in_notch))
    assert ("does not say where the notch is" in notes) == ("Cut-out" in headings)


def test_a_round_footprint():
    (tank,) = imported("Name,Width,Depth,Shape\nTank,4,4,round")[0].facilities
    assert tank.least_area == pytest.approx(12.566, abs=1e-3)


@pytest.mark.parametrize(
    ("headings", "cells", "kept"),
    [
        ("Remarks", "outside wall!", "outside wall!"),
        ("Notes,Comment", "L-shaped,10 m from paint", "L-shaped; 10 m from paint"),
        ("Against wall", "if possible", "Against wall: if possible"),
        ("Against wall", "yes?", "Against wall: yes?"),
        ("Against wall", "not outside", "Against wall: not outside"),
        ("Not in", "Basement", "Not in: Basement"),
        ("Shape", "L", "Shape: L"),
        ("Shape,Notch", "T,2 x 2", "Shape: T; Notch: 2 x 2"),
        ("Notch", "9 x 2", "Notch: 9 x 2"),
        ("Clearance front", "ask maker", "Clearance front: ask maker"),
    ],
)
def test_what_is_not_certain_is_kept_as_a_remark_and_sets_no_rule(headings, cells, kept):
    saw, notes = machine(headings, cells)
    assert saw == replace(machine("Colour", "red")[0], remarks=kept)
    assert f"Saw: {kept}" in notes


def test_importing_again_keeps_what_the_table_does_not_say():
    first = imported("Name,Width,Depth,Clearance,Notch,Wall\nSaw,8,6,1,4 x 2,yes")[0]
    saw, _ = machine("Clearance front", "3", first)
    assert saw == replace(first.facilities[0], clearance=(1, 3, 1, 1))
    project, notes = imported("Name,Width,Depth\nSaw,9,6", into=first)
    assert project.facilities[0].footprint is None
    assert "is a rectangle now" in notes


@pytest.mark.parametrize(
    "text",
    [
        "Machine A,Machine B,Max distance (m)\nPaint,Oven,2",
        "From,To,Trips,Greatest gap (mm)\nPaint,Oven,5,2000\nSaw,Mill,4,",
        "From,To,Rating,Höchstabstand\nPaint,Oven,A,2\nSaw,Mill,E,",
    ],
)
def test_a_greatest_gap(text):
    assert imported(SHOP, text)[0].separations == (Separation(("Paint", "Oven"), max_gap=2),)


def test_gaps_update_a_pairs_rule_and_must_be_possible():
    project, _ = imported(SHOP, "From,To,Min gap\nSaw,Paint,10")
    project, _ = imported("From,To,Max gap\nPaint,Saw,150", into=project)
    assert project.separations == (Separation(("Saw", "Paint"), min_gap=10, max_gap=150),)
    assert "cell D2" in refusal(SHOP, "From,To,Min gap,Max gap\nSaw,Paint,10,5")


POOLED = "Name,Area,Qty\nSaw,5,1\nLathe,5,2\nBench,2,9"


def test_identical_machines_form_a_pool_unless_the_flows_tell_them_apart():
    project, notes = imported(POOLED, "From,To,Trips\nSaw,Lathe 2,10\nSaw,Bench,18")
    assert [f.pool for f in project.facilities] == [None] * 3 + ["Bench"] * 9
    assert "single machines of “Lathe”" in notes


def test_one_flow_stands_for_all_between_large_pools():
    project, _ = imported(POOLED, "From,To,Trips\nLathe,Bench,36")
    assert flows(project) == {("Lathe 1", "Bench 1"): 36}
