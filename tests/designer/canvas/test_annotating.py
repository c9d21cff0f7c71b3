"""Column grids, notes and dimensions, drawn in the window."""

from dataclasses import replace

import pytest

from designer.document import edits
from designer.document.edits import reshaping
from designer.document.selection import Ref
from designer.drawing.annotations import dimension_line
from designer.drawing.attachments import located
from designer.formats import project_file
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Obstacle, Wall
from tests.designer.window.plants import HALL, workshop

WALL = Ref("wall", "w")
WALLED = workshop(site=replace(HALL, walls=(Wall("w", ((15, 0), (15, 24)), 0.4),)))


def columns(user):
    return {
        o.id: tuple(sum(v) / 4 for v in zip(*o.outline, strict=True))
        for o in user.project.site.obstacles
    }


def length(project):
    return pytest.approx(dimension_line(ResolvedLayout(project), project.dimensions[0]).length)


@pytest.fixture
def grid(user):
    user.begin_with(workshop())
    user.plan.key("X")
    user.plan.type("10x8\n")


def test_one_entry_covers_the_floor_with_named_axes_and_columns(user, grid):
    (drawn,) = user.project.grids
    assert [axis.name for axis in (*drawn.x_axes, *drawn.y_axes)] == list("12345ABCD")
    assert len(columns(user)) == 6 and columns(user)["column C2"] == (10, 16)
    assert user.field("Bays along x").text() == "4×10" and user.document.undo_stack.count() == 1
    assert project_file.loads(project_file.dumps(user.project)) == user.project


def test_columns_follow_their_grid_but_a_deleted_one_stays_away(user, grid):
    user.plan.click((20, 8))
    user.plan.key("Del")
    user.plan.click(
        user.workspace.canvas.scene.annotations(user.workspace.canvas.camera.millimetre)[
            Ref("grid", "grid-1")
        ]
        .texts[0]
        .at
    )
    user.fill("Bays along x", "4 2x12 6")
    user.fill("Names along y", "H")
    assert {name: at for name, at in columns(user).items() if at[1] == 8} == {
        "column J2": (4, 8),
        "column J4": (28, 8),
        "column J5": (34, 8),
    }
    user.fill("Bays along x", "0.01")
    assert user.sees("at most 100 axes")
    user.key("Esc")
    user.plan.key("Del")
    assert not user.project.grids and not columns(user)


def test_a_dragged_bay_sets_the_origin_and_columns_keep_out_of_obstacles(user):
    office = Obstacle("Office", ((30, 0), (40, 0), (40, 8), (30, 8)))
    user.begin_with(workshop(site=replace(HALL, obstacles=(office,))))
    user.plan.key("X")
    user.plan.drag((18, 4), (34, 20))
    assert set(columns(user).values()) == {(35, 4), (2, 4), (18, 4), (2, 20), (18, 20), (34, 20)}


@pytest.fixture
def dimensioned(user):
    user.begin_with(WALLED)
    user.plan.key("E")
    user.plan.click((14.8, 5), (7, 5), (10, 9))
    user.plan.key("Esc")


def test_a_dimension_follows_the_facility_and_the_wall(user, dimensioned):
    assert length(user.project) == 7.8
    user.plan.drag((5, 5), (8, 12))
    assert length(user.project) == 4.8
    user.fill("Width", "6")
    assert length(user.project) == 3.8
    thicker = edits.update(edits.move(user.project, [WALL], (2, 0)), WALL, thickness=1.0)
    assert length(thicker) == 5.5
    assert length(edits.convert_units(thicker, "mm")) == 5500


def test_a_dimension_survives_new_corners_and_names_and_goes_with_its_part(user, dimensioned):
    document = user.document
    document.edit("", reshaping.split_edge(user.project, WALL, 0, 0.1))
    document.edit(
        "", edits.rename(edits.rename(user.project, WALL, "fire"), Ref("facility", "saw"), "s")
    )
    assert located(ResolvedLayout(user.project), user.project.dimensions[0].end) == pytest.approx(
        (14.8, 5)
    )
    assert (
        dimension_line(
            ResolvedLayout(edits.unplace(user.project, ["s"])), user.project.dimensions[0]
        )
        is None
    )
    document.edit("", edits.delete(user.project, [Ref("wall", "fire")]))
    assert not user.project.dimensions


def test_a_dimension_line_is_dragged_aside_and_deleted(user, dimensioned):
    user.plan.drag((9, 9), (9, 14))
    assert user.project.dimensions[0].offset == pytest.approx(9, abs=0.1)
    user.plan.key("Del")
    assert user.project == WALLED


def test_a_note_is_typed_at_once_follows_its_facility_and_outlives_it(user):
    user.begin_with(workshop())
    user.plan.key("N")
    user.plan.drag((6, 5), (12, 10))
    user.type("Air <b>6 bar</b>\n")
    user.plan.drag((4, 5), (4, 15))
    (note,) = user.project.notes
    assert (note.text, note.leader) == ("Air <b>6 bar</b>", True)
    assert located(ResolvedLayout(user.project), note.anchor) == pytest.approx((6, 15))
    user.plan.key("Del")
    assert located(ResolvedLayout(user.project), user.project.notes[0].anchor) == pytest.approx(
        (6, 15)
    )
    user.plan.click((12, 20))
    assert user.plan.selection == {Ref("note", note.id)}
