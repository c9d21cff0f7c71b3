"""Doors in the outline, fire exits, docks and escape routes, from the tool to the file."""

import json
from dataclasses import replace

import pytest

from designer import api
from designer.document import edits
from designer.document.edits import doors, reshaping
from designer.document.selection import Ref
from designer.formats import project_file
from solvers.errors import InputError
from solvers.geometry.doors import placed_doors
from solvers.model import (
    Door,
    Escape,
    Exit,
    Facility,
    Floor,
    Flow,
    Layout,
    Placement,
    Project,
    Site,
    Wall,
)

CORNERS = ((0, 0), (40, 0), (40, 24), (0, 24))


def hall(*own_doors, outline=CORNERS, margin=0, **keys):
    saw = Facility("saw", "Saw", (4, 2))
    layouts = (Layout("A", {"saw": Placement((10, 12))}), Layout("B"))
    site = Site(Floor(outline, margin, own_doors))
    return Project(site=site, facilities=(saw,), layouts=layouts, **keys)


def test_a_fire_exit_is_placed_from_the_corner_and_its_exit_follows_it(user):
    user.begin_with(hall())
    user.plan.key("D")
    user.choose("Kind of door", "Fire exit")
    user.plan.move((0, 20))
    user.plan.type("@11.4\n")
    assert user.project.site.floor.doors == (Door(116, 1.2, 1.5, "Exit 1", "fire exit", "out"),)
    user.press("Check escape routes")
    assert user.project.escape == Escape(1, 35, (Exit("Exit 1", (0, 12), True),))
    assert [route.length for route in user.verdict().escapes] == [pytest.approx(10)]
    assert "escape" in user.workspace.canvas.display.layers
    user.fill("Name", "West")
    user.fill("To corner", "2")
    assert user.project.escape.exits == (Exit("West", (0, 2.6), True),)
    user.fill("To corner", "23")
    assert user.sees("fits from 0 to 22.8")
    user.plan.key("V")
    user.plan.drag((0, 2.6), (0, 5.6))
    assert user.project.escape.exits[0].at == pytest.approx((0, 5.6), abs=0.2)
    user.plan.key("Del")
    assert user.project.escape.exits == ()
    user.key("Ctrl+Z")
    assert len(user.project.escape.exits) == 1


def test_workplace_figures_are_offered_with_their_source_and_stay_editable(user):
    user.begin_with(hall(escape=Escape(1, 35, ())))
    user.choose("Length from", "60.96 m: IBC table 1017.2, F-1")
    user.choose("Width from", "1.2 m: ASR A2.3, up to 200 people")
    assert user.project.escape == Escape(1.2, 60.96, ())
    user.fill("Longest route", "50")
    assert user.field("Length from").currentText() == "Own figure"
    assert user.sees("no proof of compliance")


def test_a_dock_holds_its_facility_in_every_layout(user):
    user.begin_with(hall(Door(52, 3, 1.5, "Dock 1", "dock"), margin=0.5))
    user.plan.click((40, 12))
    user.choose("End of flows", "The dock itself")
    at_dock = Placement((38.75, 12), turn=270, locked=True)
    assert [layout.placements["dock-1"] for layout in user.project.layouts] == [at_dock] * 2
    user.fill("Name", "Goods in")
    assert user.project.facility["dock-1"].label == "Goods in" and user.verdict().valid
    user.choose("End of flows", "Saw")
    user.fill("From corner", "2.5")
    assert list(user.project.facility) == ["saw"]
    assert user.project.layouts[1].placements["saw"].centre == (38.5, 4)
    user.plan.click((38.5, 4))
    user.plan.key("K")
    assert user.project.layout.placements["saw"].locked and "dock" in user.workspace.canvas.notice
    user.plan.key("Del")
    assert not user.project.facilities and not user.project.site.floor.doors[0].facility


def test_a_script_s_doors_reach_the_file_as_plain_exits_and_locks():
    own = Door(6, 3, kind="dock", facility="in"), Door(116, 1.2, kind="fire exit")
    project = hall(*own, escape=Escape(1, 35, (Exit("stairs", (30, 20)),)))
    assert api.evaluate(project).valid
    written = json.loads(project_file.dumps(project))
    assert [each["at"] for each in written["escape"]["exits"]] == [[30, 20], [0, 12]]
    at_dock = {"centre": [6, 0.75], "turn": 180, "locked": True}
    assert [layout["placements"]["in"] for layout in written["layouts"]] == [at_dock] * 2
    with pytest.raises(InputError, match="two docks"):
        api.evaluate(hall(own[0], replace(own[0], at=20)))


@pytest.mark.parametrize("outline", [CORNERS, ((0, 0), (0, 24), (40, 24), (40, 0))])
def test_only_an_approach_makes_a_door_in_the_outline_a_rule(outline):
    at = 10 if outline is CORNERS else 118
    for approach, version in ((0, 1), (11.5, 2)):
        project = hall(Door(at, 3, approach, "South", "gate"), outline=outline)
        assert json.loads(project_file.dumps(project))["version"] == version
        messages = [violation.message for violation in api.evaluate(project).violations]
        assert messages == ["Saw blocks gate South by 0.5 m"] * (version - 1)


def test_a_dock_in_a_curved_outline_or_a_clockwise_wall_faces_the_floor():
    dock = Door(20, 3, kind="dock", facility="saw")
    curved = hall(dock, outline=((0, 0, 0.5), *CORNERS[1:]), margin=0.3)
    ring = Wall("ring", (*CORNERS[::-1], CORNERS[-1]), 0.4, (dock,))
    walled = replace(hall(), site=Site(Floor(CORNERS, 0.5), (ring,)))
    assert api.evaluate(curved).valid and api.evaluate(walled).valid
    centre = project_file.loads(project_file.dumps(walled)).layout.placements["saw"].centre
    assert centre == pytest.approx((20, 22.5), abs=1e-3)
    assert (
        doors.with_kind(walled, Ref("door", "ring"), "fire exit").site.walls[0].doors[0].swing
        == "in"
    )


def test_doors_stay_on_their_edges_when_the_floor_changes():
    project = hall(Door(2, 2), Door(42, 2), Door(100, 2))

    def middles(changed):
        return [placed.middle for placed in placed_doors(changed.site)]

    wider = reshaping.move_vertices(project, Ref("floor"), [1, 2], (10, 0))
    assert middles(wider) == [(2, 0), (50, 2), (4, 24)]
    assert middles(reshaping.split_edge(project, Ref("floor"), 0, 0.5)) == middles(project)
    assert middles(edits.move(project, [Ref("floor")], (5, 1))) == [(7, 1), (45, 3), (9, 25)]
    assert middles(edits.convert_units(project, "cm"))[1] == (4000, 200)


def test_a_search_keeps_a_dock_and_an_approach():
    own = Door(20, 3, kind="dock", facility="in"), Door(26, 8, 6), Door(14, 8, 6)
    project = project_file.loads(project_file.dumps(hall(*own)))
    solved = api.solve(replace(project, flows=(Flow("in", "saw", 1),)), iterations=20000, threads=1)
    assert solved.layout.placements["in"] == project.layout.placements["in"]
    assert api.evaluate(solved).valid
