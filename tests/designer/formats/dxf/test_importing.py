import math
from dataclasses import replace

import ezdxf
import pytest
import shapely

from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.options import ExportOptions, ImportOptions
from designer.formats.dxf.recognition.layer_names import topic_of
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.geometry.site import site_shapes
from solvers.model import METRES, Facility, Project
from tests.designer.formats.dxf import factory
from tests.designer.formats.dxf.factory import Style, save_factory
from tests.designer.formats.dxf.plant import PLANT

FAR = (500_000, 5_400_000)
STYLES = {
    "plain": Style(),
    "inches said to be mm": Style(
        "american", "rings", "loose", "array", "area", "in", 4, quirks={"stray"}
    ),
    "skewed on a sheet": Style(
        "german", "hatch", "blocks", "circles", "edges", "cm", 0, 17, FAR, {"sheet"}, "R2000"
    ),
    "wide polylines in a block": Style(
        "french", "wide", "none", "loose", "centre", "m", 1, quirks={"nested"}
    ),
    "single lines": Style(
        "spanish", "single", aisles="area", units="m", header=6, quirks={"sheet"}
    ),
    "numbered layers": Style("numbered", header=1, quirks={"uncut", "mirrored"}),
    "all on layer 0": Style("zero", doors="loose", columns="loose", header=6, quirks={"sheet"}),
    "blocks on layer 0": Style(
        "zero", "rings", columns="array", units="ft", turn=-8, quirks={"nested"}
    ),
    "in crumbs": Style(aisles="area", crumb=0.2),
    "sloppy": Style(doors="none", quirks={"sloppy"}),
}
STRAIGHTEN = ImportOptions(straighten=True)


def in_factory(shape, project, style):
    """From the coordinates of an import back to the factory's own."""
    back = Transform(METRES[project.units]).then(Transform(1, style.turn, style.offset).inverse())
    return shapely.transform(
        shape, lambda points: shapely.get_coordinates(shapely.points(back.points(points)))
    )


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
def test_the_factory_is_found_however_it_is_drawn(tmp_path, style):
    project, notes = import_dxf(save_factory(tmp_path / "plan.dxf", style))
    shapes = site_shapes(project.site)
    slack = 0.12 if style.walls == "single" else 0.02

    def own(*parts):
        return in_factory(shapely.union_all(parts), project, style)

    assert own(shapes.floor).hausdorff_distance(factory.FLOOR) < slack
    assert len(project.site.walls) == 3
    if style.walls != "single":
        found = sorted(wall.thickness * METRES[project.units] for wall in project.site.walls)
        assert found == pytest.approx([0.12, 0.24, 0.3], abs=0.01)
    doors = [own(door) for doors in shapes.doors for door in doors]
    for middle, width, _ in (*factory.GATES, *factory.DOORS):
        (door,) = (door for door in doors if math.dist(door.centroid.coords[0], middle) < 0.02)
        left, bottom, right, top = door.bounds
        assert max(right - left, top - bottom) == pytest.approx(width, abs=0.02)
    assert len(doors) == 6
    columns = [own(column).centroid for column in shapes.obstacles]
    assert sorted((round(c.x, 2), round(c.y, 2)) for c in columns) == factory.COLUMNS
    for name, (block, centre, turn) in zip(("M1", "M2", "M3"), factory.MACHINES, strict=True):
        facility, placement = project.facility[name], project.layout.placements[name]
        size = [side * METRES[project.units] for side in facility.size]
        assert (facility.name, size) == (block, pytest.approx(factory.SIZES[block]))
        assert own(shapely.Point(placement.centre)).distance(shapely.Point(centre)) < 1e-4
        assert placement.turn == pytest.approx((turn + style.turn) % 360)
        assert len(facility.symbol) == 3
    if style.names not in ("zero", "numbered"):
        assert (len(project.site.passages), project.metric) == (2, "passages")
    assert evaluate(project).valid
    is_header_right = {"mm": 4, "m": 6}.get(style.units) == style.header
    assert any(f"({style.units})" in note for note in notes) != is_header_right


def test_what_is_not_converted_is_the_background(tmp_path):
    project, _ = import_dxf(save_factory(tmp_path / "plan.dxf"))
    assert {tracing.name for tracing in project.tracings} == {"Grid"}


def test_round_columns_become_octagons_that_hold_them(tmp_path):
    project, notes = import_dxf(save_factory(tmp_path / "plan.dxf", Style(columns="circles")))
    assert {len(column.outline) for column in project.site.obstacles} == {8}
    assert site_shapes(project.site).obstacles[0].covers(shapely.Point(7, 6).buffer(0.1999))
    assert any("octagons" in note for note in notes)


def test_a_straightened_plan_exports_over_its_source(tmp_path):
    style = STYLES["skewed on a sheet"]
    project, _ = import_dxf(save_factory(tmp_path / "plan.dxf", style), None, STRAIGHTEN)
    assert site_shapes(project.site).floor.hausdorff_distance(factory.FLOOR) < 1e-4
    write_dxf(project, tmp_path / "out.dxf", ExportOptions(original_coordinates=True))
    lathe = ezdxf.readfile(tmp_path / "out.dxf").modelspace().query("INSERT")[0]
    assert lathe.dxf.insert.distance(style.matrix().transform((10.5, 3, 0))) < 1e-3
    assert lathe.dxf.rotation == pytest.approx(17)


def test_the_user_overrules_units_scale_roles_and_crop(tmp_path):
    path = save_factory(tmp_path / "plan.dxf")

    def imported(**options):
        project, notes = import_dxf(path, None, ImportOptions(**options))
        return project, site_shapes(project.site).floor.bounds[2], " ".join(notes)

    _, width, notes = imported(units="cm")
    assert width == pytest.approx(480, abs=1)
    assert "likelier unit is millimetres" in notes
    assert imported(scale=0.0011)[1] == pytest.approx(52.8)
    project, _, _ = imported(roles={"mach*": "column", "Aisles": "ignore"})
    assert (len(project.site.obstacles), project.facilities, project.site.passages) == (13, (), ())
    project, width, _ = imported(crop=(-1000, -1000, 28_500, 31_000))
    assert (width, len(project.site.obstacles)) == (pytest.approx(28.3, abs=0.3), 6)
    with pytest.raises(InputError, match=r"plan\.dxf: no layer .* “Wals”.*Walls"):
        imported(roles={"Wals": "wall"})
    with pytest.raises(InputError, match="nothing lies in the crop"):
        imported(crop=(1e6, 1e6, 2e6, 2e6))


def test_a_plan_goes_into_a_project_in_that_projects_units(tmp_path):
    before = Project(units="cm", facilities=(Facility("p", "press", (240, 300)),))
    project, _ = import_dxf(save_factory(tmp_path / "plan.dxf"), before)
    assert site_shapes(project.site).floor.bounds == (0, 0, 4800, 3000)
    assert list(project.facility) == ["p", "M1", "M2"]
    assert (project.layout.placements["p"].centre, project.layout.placements["p"].turn) == (
        (3850, 350),
        270,
    )


def test_a_plan_replaces_the_building_and_keeps_the_rest(tmp_path):
    project, notes = import_dxf(save_factory(tmp_path / "plan.dxf"), PLANT)
    assert (project.flows, project.layouts[0]) == (PLANT.flows, PLANT.layout)
    assert (project.site.zones, len(project.site.walls)) == (PLANT.site.zones, 3)
    assert any("replaced" in note for note in notes)
    again, _ = import_dxf(tmp_path / "plan.dxf", project)
    assert replace(again, layouts=project.layouts, current=1) == project


@pytest.mark.parametrize(
    ("name", "size", "columns", "wrong_header"),
    [
        ("house", (17.68, 14.33), 0, True),
        ("pavilion", (50.32, 21.42), 8, False),
        ("pavilion-sheet", (50.32, 21.42), 8, True),
        ("woodshed", (6.235, 2.32), 0, False),
    ],
)
def test_real_plans(shared, name, size, columns, wrong_header):
    project, notes = import_dxf(shared / "plans" / f"{name}.dxf")
    left, bottom, right, top = (v * METRES[project.units] for v in site_shapes(project.site).bounds)
    assert (right - left, top - bottom) == pytest.approx(size, abs=0.01)
    assert len(project.site.obstacles) == columns
    assert 1 <= len(project.site.walls) <= 25
    assert any(wall.doors for wall in project.site.walls)
    assert any("looks wrong" in note for note in notes) == wrong_header


@pytest.mark.parametrize(
    ("name", "topic"),
    [
        ("walls-plan|A-DOOR", "door"),
        ("S-STEM-WALL", "elsewhere"),
        ("A-WALL-DIMS", "annotation"),
        ("ExteriorWalls", "wall"),
        ("Türen und Fenster", "opening"),
        ("Architektur", None),
        ("Fußbodenkontur", "outline"),
        ("Ściany", "wall"),
        ("Стены", "wall"),
        ("墙体", "wall"),
        ("Floor plan", None),
        ("Equipment outline", "facility"),
        ("Indoor walls", "wall"),
        ("ForkLiftLanes", "passage"),
    ],
)
def test_what_names_say(name, topic):
    assert topic_of(name) == topic
