from dataclasses import replace

import ezdxf

from designer.document.selection import Ref
from designer.drawing.departments import department_colours
from solvers.model import AgainstWall, Facility, Port, Project, Zone
from tests.designer.canvas.driving import SHIFT
from tests.designer.window.plants import HALL, PLACES, workshop
from tests.designer.window.user import wait_until

ZONES = tuple(Zone(n, ((x, 20), (x + 3, 20), (x + 3, 24))) for n, x in (("pit", 30), ("low", 35)))


def test_a_real_machine_is_typed_in(user):
    user.begin_with(workshop(site=replace(HALL, zones=ZONES)))
    user.plan.click(PLACES["saw"])
    typed = {"Width": "8", "Depth": "6", "Clearance": "0.5", "Work space": "1.2", "Height": "3"}
    for name, text in {**typed, "Department": "Cutting", "Remarks": "<i>noisy"}.items():
        user.fill(name, text)
    user.press("Each side")
    user.fill("Clearance back", "0")
    user.choose("Footprint", "L")
    user.fill_cell(user.field("Corner").view, 2, 1, "2")
    user.choose("Loaded", "In and out at the front")
    user.choose("Against a wall", "Back to an outer wall")
    user.choose("Keeps out of", "pit")
    user.choose("Keeps out of", "pit, low")
    user.press("More")
    user.choose("Colour", "Red")
    assert user.project.facility["saw"] == replace(
        workshop().facilities[0],
        size=(8, 6),
        footprint=((-4, -3), (4, -3), (4, -1), (0, 0), (0, 3), (-4, 3)),
        clearance=(0.5, 0.5, 0.5, 0),
        work_space=(0, 1.2, 0, 0),
        height=3,
        ports=(Port("in", "in", (-2, -4.2)), Port("out", "out", (2, -4.2))),
        department="Cutting",
        remarks="<i>noisy",
        against_wall=AgainstWall("back", outer=True),
        not_in=("pit", "low"),
    )
    assert user.field("Clearance").text() == ""
    assert department_colours(user.project) == {"Cutting": "#d9776f"}
    user.choose("Shape", "Flexible")
    assert user.project.facility["saw"].footprint is None
    user.document.select([Ref("zone", "low")])
    user.fill("Headroom", "2.5")
    assert user.project.site.zones[1].headroom == 2.5


def test_many_departments_all_differ_in_colour():
    facilities = tuple(Facility(f"f{n}", department=f"d{n}") for n in range(30))
    assert len(set(department_colours(Project(facilities=facilities)).values())) == 30


def test_pools_and_rigid_groups_are_made_and_dissolved_from_the_selection(user):
    user.begin_with(workshop())
    first, second = list(PLACES)[:2]
    user.plan.click(PLACES[first], PLACES[second], held=SHIFT)
    user.menu("Edit", "Make Pool")
    user.menu("Edit", "Make Rigid Group")
    assert [(f.pool, f.rigid_group) for f in user.project.facilities[:2]] == [
        ("Pool 1", "Cell 1")
    ] * 2
    user.document.select([Ref("facility", first)])
    assert user.sees("Shares its work with")
    user.fill("Y", str(PLACES[first][1] + 1))
    assert user.project.layout.placements[second].centre[1] == PLACES[second][1] + 1
    user.menu("Edit", "Dissolve Pool")
    user.menu("Edit", "Dissolve Rigid Group")
    assert user.project.facilities == workshop().facilities


def test_a_footprint_is_taken_from_a_block_that_the_drawing_only_defines(user, tmp_path):
    drawing = ezdxf.new(units=4)
    drawing.blocks.new("Anvil").add_circle((0, 0), 500)
    corners = [(0, 0), (6000, 0), (6000, 1000), (2000, 1000), (2000, 4000), (0, 4000)]
    drawing.blocks.new("Saw 400").add_lwpolyline(corners, close=True)
    drawing.saveas(tmp_path / "maker.dxf")

    def answer(dialog):
        assert dialog.list.currentItem().text() == "Saw 400"
        user.choose(dialog.front, "At the left")
        wait_until(lambda: dialog.drawn and dialog.drawn.size == (4, 6))
        user.press("Import", dialog)

    user.begin_with(workshop())
    user.plan.click(PLACES["saw"])
    user.will_answer(tmp_path / "maker.dxf", answer)
    user.menu("Edit", "Footprint from Drawing…")
    saw = user.project.facility["saw"]
    assert set(saw.footprint) == {(2, -3), (2, 3), (1, 3), (1, -1), (-2, -1), (-2, -3)}
    assert (saw.size, user.project.flows) == ((4, 6), workshop().flows)
