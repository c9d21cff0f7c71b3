import json
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QWidget

from designer.canvas.animation import interpolated
from designer.document.edits.drivable import drivable
from designer.document.selection import Ref
from designer.formats.project_file import dumps
from designer.panels.routings import RoutingsPanel
from designer.panels.search.outcome import is_same
from designer.panels.vehicles import VehiclesPanel
from solvers.model import Facility, Flow, LayoutPassage, Passage
from tests.designer.driven_plant import AISLE, DRIVEN
from tests.designer.window.user import wait_until
from tests.solvers.evaluation.plans import machine, plan

# The mill divides the floor.
OLDER = plan(
    (machine("saw"), (3, 5)),
    (machine("mill", (4, 10)), (10, 5)),
    (machine("paint"), (17, 5)),
    flows=(Flow("saw", "paint", 10), Flow("saw", "mill", 10)),
)


def panel(user, kind, *menu):
    user.menu(*menu)
    return next(w for w in user.window.findChildren(QWidget) if isinstance(w, kind))


def test_a_new_project_has_a_forklift_and_draws_aisles_until_the_user_does(user):
    user.press("New Project")
    user.workspace.canvas.setFocus()
    user.key("O")
    user.type("40x24\n")
    user.key("F")
    user.plan.drag((4, 14), (8, 18))
    assert user.project.vehicles[0].id == "forklift" and user.project.draw_passages.width == 3.4
    assert user.project.facilities[0].fronts_passage and not user.verdict().valid
    wait_until(lambda: user.workspace.status.validity.text() == "No aisles yet")
    user.key("P")
    user.plan.click((2, 12), (38, 12))
    user.key("Return")
    assert user.project.site.passages[0].width == 3.4 and user.project.draw_passages is None
    user.key("Esc", "Ctrl+Z")
    assert user.project.draw_passages


def test_vehicles_are_added_edited_and_removed(user):
    user.begin_with(DRIVEN)
    table = panel(user, VehiclesPanel, "Plant", "Vehicles")
    next(entry for entry in table.library.actions() if entry.text() == "Tugger").trigger()
    user.fill_cell(table.table.view, 3, 0, "Milk run")
    user.fill_cell(table.table.view, 3, 6, "45")
    user.press("Make Default")
    first = user.project.vehicles[0]
    assert (first.label, first.width, first.empty_runs) == ("Milk run", 1.8, 0.45)
    user.click_cell(table.table.view, 3, 0)
    user.press("Remove", table)
    assert "crane" not in {*user.project.vehicle, *(flow.vehicle for flow in user.project.flows)}


def test_flows_steps_and_passages_name_their_vehicles(user):
    user.begin_with(DRIVEN)
    user.document.select([Ref("flow", index=0)])
    user.choose("Vehicle", "Cart")
    assert user.project.flows[0].vehicle == "cart"
    routings = panel(user, RoutingsPanel, "Plant", "Routings")
    user.click_cell(routings.table.view, 0, 0)
    user.fill_cell(routings.steps.view, 1, 1, "Forklift")
    assert [flow.vehicle for flow in user.project.flows[2:]] == ["forklift", "crane"]
    user.document.select([Ref("passage", "spur")])
    user.fill_cell(user.field("Admission").view, 0, 1, "Yes")
    assert user.project.site.passages[0].vehicles == ("forklift", "cart")
    user.choose("Open to", "People only (walkway)")
    assert user.project.site.passages[0].vehicles == ()


def test_a_layouts_passages_are_moved_drawn_locked_and_given_to_the_site(user):
    user.begin_with(DRIVEN)
    user.plan.click((13, 9))
    user.plan.drag((13, 9), (13, 8))
    assert user.project.layout.passages[0].points == ((2, 9), (38, 9))
    user.plan.key("K")
    user.plan.key("P")
    user.plan.click((13, 22), (13, 10))
    user.plan.key("Return", "Esc")
    assert [passage.locked for passage in user.project.layout.passages] == [True, True]
    assert user.project.layout.passages[1].points[-1] == (13, 9)
    user.menu("Edit", "Select This Layout’s Passages")
    user.menu("Edit", "Make Part of the Site")
    assert [type(passage) for passage in user.project.site.passages] == [Passage] * 3
    assert user.project.layouts[1] == DRIVEN.layouts[1] and len(user.document.selection) == 2


def test_an_older_project_is_checked_for_a_forklift_only_when_asked(user):
    user.begin_with(OLDER)
    assert user.verdict().valid and not user.project.vehicles
    user.press("Check It for a Forklift")
    wait_until(lambda: user.sees("A forklift 2.4 m wide cannot drive 1 of 2 flows."))
    canvas = user.workspace.canvas
    wait_until(lambda: canvas.reach_loader.overlay)
    tinted = {point: user.plan.colour_at(point) for point in ((5.3, 1.7), (14.3, 1.7))}
    canvas.set_layer("reach", False)
    assert tinted[5.3, 1.7] != user.plan.colour_at((5.3, 1.7))
    assert tinted[5.3, 1.7] != tinted[14.3, 1.7]
    user.menu("Edit", "Undo Check for a Forklift")
    assert user.project == OLDER


def test_rules_of_version_2_in_a_file_of_version_1_get_a_note(user, tmp_path):
    (path := tmp_path / "a.floor").write_text(
        json.dumps({**json.loads(dumps(DRIVEN)), "version": 1})
    )
    user.window.files.open(path)
    assert user.sees("“vehicles”, “draw_passages”, “vehicle”") and not user.project.vehicles


def test_aisles_glide_whatever_their_ids_and_count_as_a_change():
    across = LayoutPassage("aisle-1", ((9, 0), (9, 20)), 4)
    moved = LayoutPassage("aisle-2", ((30, 14), (2, 14)), 4)
    goal = replace(DRIVEN.layout, passages=(across, moved))
    glided, new = interpolated(DRIVEN.layout, goal, 0.25).passages
    assert (glided.points, new.width) == (((36, 11), (2, 11)), 1)
    bent = replace(goal, passages=(replace(AISLE, points=((2, 14), (36, 14), (36, 2))),))
    assert interpolated(DRIVEN.layout, bent, 0.25).passages[0].points == ((2, 11), (38, 11))
    widths = [passage.width for passage in interpolated(goal, DRIVEN.layout, 0.25).passages]
    assert widths == pytest.approx([4, 3])
    renamed = replace(AISLE, id="other", points=AISLE.points[::-1])
    assert is_same(replace(goal, passages=(renamed,)), DRIVEN) and not is_same(goal, DRIVEN)


def test_departments_that_fill_the_floor_are_offered_a_block_plan(user):
    full = plan(Facility("a", area=120, fronts_passage=True), Facility("b", area=80))
    user.begin_with(drivable(full))
    user.press("Make It a Block Plan")
    assert user.project == replace(full, facilities=(Facility("a", area=120), full.facilities[1]))


def test_the_overlay_shows_where_the_chosen_vehicle_can_go(user):
    user.begin_with(DRIVEN)
    table = panel(user, VehiclesPanel, "Plant", "Vehicles")
    user.press("Show where it can go")
    for row, words in ((0, "the forklift (2.4 m wide) can go"), (2, "The crane goes direct")):
        user.click_cell(table.table.view, row, 0)
        wait_until(lambda words=words: words in key_of(user))
    user.press("Show where it can go")
    assert "crane goes" not in key_of(user)


def key_of(user):
    user.workspace.canvas.grab()
    return " ".join(text for text, _ in user.workspace.canvas._renderer.key)
