from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale

from designer.document.selection import Ref
from designer.formats import project_file
from solvers.model import (
    Door,
    Flow,
    Obstacle,
    Passage,
    Picture,
    Port,
    Slide,
    Tracing,
    Wall,
    Zone,
)
from tests.designer.canvas.driving import SHIFT
from tests.designer.window.plants import HALL, PLACES, workshop

SITE = replace(
    HALL,
    walls=(Wall("wall", ((10, 14), (10, 24)), 0.4, (Door(7, 2),)),),
    passages=(Passage("main", ((0, 11), (40, 11)), 3),),
    obstacles=(Obstacle("pit", ((18, 18), (22, 18), (22, 22), (18, 22))),),
    zones=(Zone("east", ((30, 0), (40, 0), (40, 24), (30, 24))),),
)


@pytest.fixture
def saw(user):
    user.begin_with(workshop(site=SITE))
    user.plan.click(PLACES["saw"])
    return lambda: user.project.facilities[0]


def test_every_field_of_a_machine(user, saw):
    for name, text in {
        "Name": "<b>Saw",
        "Width": "4,5",
        "Clearance": "0.8",
        "X": "6",
        "Turn": "30",
        "Turns": "0, 22.5",
        "Cost of moving": "1 500",
    }.items():
        user.fill(name, text)
    user.choose("Zone", "east")
    user.press("Must front a passage")
    user.press("Locked")
    user.press("More")
    user.choose("Colour", "Red")
    user.fill("Group", "cell")
    user.fill("Id", "cutter")
    assert saw() == replace(
        workshop().facilities[0],
        id="cutter",
        name="<b>Saw",
        size=(4.5, 2),
        clearance=0.8,
        turns=(0, 22.5),
        move_cost=1500,
        zone="east",
        fronts_passage=True,
        colour="#d9776f",
        group="cell",
    )
    placement = user.project.layout.placements["cutter"]
    assert (placement.centre, placement.turn, placement.locked) == ((6, 5), 30, True)
    assert user.document.selection == {Ref("facility", "cutter")}
    user.key(*["Ctrl+Z"] * 13)
    assert user.project == workshop(site=SITE) and user.field("Id").text() == "saw"


def test_a_flexible_facility_keeps_its_area_and_its_limits(user, saw):
    user.choose("Shape", "Flexible")
    user.fill("Area", "18")
    user.fill("Width", "4,5")
    assert user.project.layout.placements["saw"].size == (4.5, 4)
    for name, text in {"Min. aspect": "2", "Min. side": "1", "Max. area": "20"}.items():
        user.fill(name, text)
    user.fill("Min. area", "19")
    assert user.sees("The range must include the area, 18")
    user.fill("Max. aspect", "1.5")
    assert user.sees("Max aspect: must be at least 2")
    assert (saw().area_range, saw().max_aspect, saw().min_side) == ((18, 20), 3, 1)
    user.choose("Shape", "Fixed size")
    assert saw().size == pytest.approx((6, 3)) and saw().area is saw().area_range is None
    assert project_file.loads(project_file.dumps(user.project)) == user.project


def test_bad_values_are_refused_with_the_reason(user, saw):
    user.press("More")
    for name, text, reason in (
        ("Width", "-2", "Width must be above 0"),
        ("Width", "wide", "Width must be a number"),
        ("Width", "1e300", "must be a finite number"),
        ("X", "nan", "X must be a number"),
        ("Clearance", "", "Clearance needs a number"),
        ("Turns", "", "needs at least one angle"),
        ("Id", "mill", "Another facility has the id"),
    ):
        user.fill(name, text)
        assert user.sees(reason), name
        user.key("Esc")
        assert not user.sees(reason)
    assert user.field("Width").text() == "4" and not user.document.undo_stack.count()


def test_several_facilities_are_edited_in_one_step(user, saw):
    user.plan.click(PLACES["mill"], held=SHIFT)
    assert user.sees("2 facilities") and user.field("Name") is None
    assert (user.field("X").text(), user.field("Y").text()) == ("", "5")
    user.fill("Clearance", "1")
    assert [facility.clearance for facility in user.project.facilities] == [1, 1, 0]
    assert user.document.undo_stack.count() == 1


def test_what_is_half_typed_goes_to_the_facility_it_was_typed_for(user, saw):
    user.fill("Width", "7", end="")
    user.plan.click(PLACES["mill"])
    assert [facility.size[0] for facility in user.project.facilities] == [7, 4, 4]


def test_ports_are_added_edited_and_followed_by_their_flows(user, saw):
    user.press("Add Port")
    user.press("Add Port")
    ports = user.field("Port").view
    user.fill_cell(ports, 1, 3, "0,5")
    user.fill_cell(ports, 0, 1, "Both")
    assert saw().ports == (Port("in", "both", (-1, -1)), Port("out", "out", (1, 0.5)))
    user.menu("Plant", "Flow List")
    user.fill_cell(user.workspace.flow_list.table.view, 0, 4, "in")
    user.plan.click(PLACES["saw"])
    user.fill_cell(ports, 0, 0, "out")
    assert user.sees("is repeated")
    user.fill_cell(ports, 0, 0, "back")
    assert user.project.flows[0] == Flow("saw", "mill", 10, from_port="back")
    user.key("Del")
    assert [port.id for port in saw().ports] == ["out"] and not user.project.flows[0].from_port


def test_the_parts_of_the_building(user, saw):
    user.plan.click((10, 16))
    user.fill("Thickness", "0,25")
    user.plan.click((10, 21))
    user.fill("Approach", "1.5")
    user.fill("Position", "30")
    assert user.sees("is not on the wall")
    assert user.project.site.walls[0] == replace(
        SITE.walls[0], thickness=0.25, doors=(Door(7, 2, 1.5),)
    )
    user.plan.click((20, 20))
    user.fill_cell(user.field("Corner").view, 0, 0, "30")
    assert user.sees("crosses or touches itself")
    user.fill_cell(user.field("Corner").view, 0, 2, "0.5")
    assert user.project.site.obstacles[0].outline[0] == (18, 18, 0.5)
    user.plan.click((20, 0))
    user.fill("Margin", "0.5")
    assert user.project.site.floor.margin == 0.5


def test_a_sliding_passage_has_bounds_and_a_place_in_the_layout(user, saw):
    user.plan.click((5, 11.8))
    user.press("One way")
    user.choose("May slide", "Along y")
    user.fill("Least shift", "-2")
    user.fill("Shift", "-2.5")
    assert user.sees("Shift must be from -2 to 3")
    user.fill("Shift", "-1")
    passage = user.project.site.passages[0]
    assert passage.one_way and passage.slide == Slide("y", -2, 3)
    assert user.project.layout.shifts == {"main": -1}
    user.choose("May slide", "No")
    assert not user.project.layout.shifts


def test_units_are_converted_only_if_the_user_says_so(user):
    user.begin_with(workshop())
    user.will_answer("Cancel", "Convert", "Keep the Numbers")
    user.choose("Units", "Millimetres")
    assert user.field("Units").currentText() == "Metres"
    user.choose("Units", "Millimetres")
    user.choose("Units", "Feet")
    assert (user.project.units, user.project.facilities[0].size) == ("ft", (4000, 2000))


def test_the_metric_the_economics_and_the_backgrounds(user):
    backgrounds = {
        "tracings": (Tracing("grid", (((0, 0), (9, 9)),)),),
        "pictures": (Picture("scan", b"", (0, 0), (40, 20)),),
    }
    user.begin_with(workshop(flows=(Flow("saw", "paint", 1),), **backgrounds))
    user.choose("Travel", "Straight line")
    assert user.verdict().cost == pytest.approx((30**2 + 14**2) ** 0.5)
    user.press("Time and money")
    user.fill("Speed", "1,4")
    user.fill_cell(user.field("Picture").view, 0, 3, "20")
    user.click_cell(user.field("Drawing").view, 0)
    user.press("Remove", user.field("Drawing"))
    project = user.project
    assert (project.economics.speed, project.pictures[0].size, project.tracings) == (
        1.4,
        (20, 10),
        (),
    )


def test_a_decimal_comma_locale(user, saw, request):
    before = QLocale()
    request.addfinalizer(lambda: QLocale.setDefault(before))
    QLocale.setDefault(QLocale("de_DE"))
    user.fill("Width", "1.25")
    assert user.field("Width").text() == "1,25"
    user.fill("Width", "1,125")
    user.fill("Depth", "1.125")
    assert saw().size == (1.125, 2) and user.sees("could be 1125 or 1,125")
