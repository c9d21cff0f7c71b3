"""The drawings of the shared folder, against the values that are given with them."""

import json

import pytest
import shapely

from designer.cli import main
from designer.formats.dxf.importing import import_dxf
from designer.formats.project_file import load
from solvers.geometry.site import site_shapes
from tests.designer.formats.dxf.sketch import are_connected


def measured(project, expected):
    """The project's value for each key of `expected`, which is in metres as the project is."""
    shapes, facilities = site_shapes(project.site), project.facilities
    left, bottom, right, top = shapes.floor.bounds

    def connected(key, wanted):
        return [
            pair
            for pair in expected.get(key, ())
            if are_connected(project.site, *((left + x, bottom + y) for x, y in pair)) == wanted
        ]

    return {
        "size_m": pytest.approx([right - left, top - bottom], rel=0.02),
        "floor_area_m2": pytest.approx(shapes.floor.area, rel=0.02),
        "obstacles": len(shapes.obstacles),
        "facilities": len(facilities),
        "facility_area_m2": pytest.approx(sum(f.least_area for f in facilities), rel=0.02),
        "min_doors": min(sum(map(len, shapes.doors)), expected.get("min_doors", 0)),
        "reachable": connected("reachable", True),
        "unreachable": connected("unreachable", False),
        "names": [w for w in expected.get("names", ()) if any(w in f.name for f in facilities)],
        "flow_total": sum(flow.amount for flow in project.flows),
    }


def test_the_small_drawings(shared, tmp_path, capsys):
    folder, out = shared / "imports", tmp_path / "out.floor"
    cases = json.loads((folder / "expected.json").read_text("utf-8"))
    for name in (name for name in cases if name.endswith(".dxf")):
        expected = cases[name]
        files = [str(folder / each) for each in (name, *expected.get("with", ()))]
        status = main(["import", *files, "-o", str(out)])
        assert status == (2 if "refuse" in expected else 0), name
        if "refuse" in expected:
            assert expected["refuse"] in capsys.readouterr().err
            continue
        for key, value in measured(load(out), expected).items():
            assert key not in expected or expected[key] == value, (name, key)


def test_the_factory_keeps_its_corner_room_and_south_wing(shared):
    project, notes = import_dxf(shared / "plans" / "factory.dxf")
    left, bottom, right, top = site_shapes(project.site).floor.bounds
    assert (right - left, top - bottom) == pytest.approx((105.9, 32.9), abs=0.01)
    assert all(are_connected(project.site, (85, 40), at) for at in ((-3, 31), (75, 21.5), (46, 24)))
    assert (project.site.passages, any("walking routes" in note for note in notes)) == ((), True)


def test_the_school_takes_its_outline_and_has_solid_piers(shared):
    shapes = site_shapes(import_dxf(shared / "plans" / "ensal.dxf")[0].site)
    # With its arcs; their chords enclose 4,613 m².
    assert shapes.floor.area == pytest.approx(4749, rel=0.002)
    assert shapely.union_all(shapes.obstacles).covers(
        shapely.MultiPoint([(89.4, 20.3), (83.6, 20.3)])
    )
