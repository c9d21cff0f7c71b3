from dataclasses import replace

import pytest

from designer.document import edits, own_library
from designer.document.edits import footprints
from designer.document.edits.outlines import stretched_outline
from designer.document.selection import Ref
from designer.formats.project_file import validate
from solvers.geometry.boxes import extent
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import polygon
from solvers.model import Facility, Port
from tests.designer.canvas.plants import HALL, SHOP

SAW, MILL, ANNEX = Ref("facility", "saw"), Ref("facility", "mill"), Ref("zone", "annex")
BARRED = edits.update(SHOP, SAW, not_in=("annex",))


@pytest.mark.parametrize("title", footprints.USUAL_FOOTPRINTS)
def test_the_size_stays_the_box_round_a_footprint(title):
    outline = stretched_outline(footprints.USUAL_FOOTPRINTS[title], (3, 3))
    project = footprints.with_footprint(SHOP, "mill", outline)
    assert footprints.usual_footprint(project.facility["mill"]) == title
    for size in ((6, 6), (5, 2)):
        mill = edits.resize(project, "mill", size).facility["mill"]
        assert (mill.footprint is None) == (title == "Rectangle")
        assert not mill.footprint or extent(polygon(mill.footprint).bounds) == pytest.approx(size)


def test_forbidden_zones_follow_renaming_deleting_and_copying():
    assert edits.rename(BARRED, ANNEX, "east").facility["saw"].not_in == ("east",)
    assert edits.delete(BARRED, [ANNEX]).facility["saw"].not_in == ()
    assert edits.paste(BARRED, BARRED, [SAW, ANNEX], (0, 9))[0].facilities[-1].not_in == (
        "annex-2",
    )
    validate(edits.paste(HALL, BARRED, [SAW], (0, 0))[0])
    own_library.add([replace(BARRED.facility["saw"], pool="Saws")], "m")
    assert [(f.not_in, f.pool) for f in own_library.facilities()] == [((), None)]


def test_copies_form_their_own_rigid_group_and_join_their_pool():
    tied = edits.group(edits.group(SHOP, ["saw", "mill"], "rigid_group"), ["saw", "mill"], "pool")
    one, _ = edits.paste(tied, tied, [SAW], (0, 9))
    assert (one.facilities[-1].rigid_group, one.facilities[-1].pool) == (None, "Pool 1")
    assert one.layout.placements["mill"] == tied.layout.placements["mill"]
    both, _ = edits.paste(tied, tied, [SAW, MILL], (0, 9))
    assert [f.rigid_group for f in both.facilities[-2:]] == ["Cell 2", "Cell 2"]
    assert edits.paste(HALL, tied, [SAW], (0, 0))[0].facilities[0].pool is None


def test_a_rigid_group_is_aligned_as_one_body():
    tied = edits.group(SHOP, ["saw", "mill"], "rigid_group")
    placed = edits.align(tied, ["mill", "store"], "top").layout.placements
    assert [placed[name].centre for name in ("saw", "mill")] == [(6, 18.5), (16, 18.5)]


def test_a_port_at_the_front_is_served_from_the_front_however_deep_the_work_space():
    brake = Facility("brake", size=(5, 2.4))
    ports = *footprints.usual_ports(brake, brake.size, "At the front"), Port("top", "in", (1, 0))
    brake = footprints.with_width(replace(brake, ports=ports), "work_space", 1, 3)
    assert [port.at for port in brake.ports] == [(0, -4.2), (1, 0)]
    project = edits.resize(edits.add_facility(HALL, brake), "brake", (5, 4))
    assert project.facility["brake"].ports[0].at == (0, -5)
    project = footprints.with_footprint(project, "brake", ((-2, -1), (2, -1), (0, 1)))
    (way,) = Footprint.of(brake := project.facility["brake"]).approaches(brake.ports[0].at, 2, 0)
    assert way.stand == (0, -5)
