from dataclasses import replace

import pytest

from designer.document.edits.copying import array
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.model import Door, Flow, Obstacle, Rating, Separation, Wall
from tests.designer.canvas.driving import SHIFT
from tests.designer.window.plants import HALL, PLACES, workshop
from tests.designer.window.user import wait_until


@pytest.fixture
def pair(user):
    user.begin_with(workshop())
    user.plan.click(PLACES["paint"])
    user.plan.click(PLACES["saw"], held=SHIFT)


def test_two_facilities_are_kept_apart_by_one_key_and_the_gap_is_typed_over(user, pair):
    user.key("Ctrl+K")
    assert user.project.separations == (Separation(("paint", "saw"), 2),)
    user.type("10\n")
    assert user.project.separations == (Separation(("paint", "saw"), 10),)
    user.fill("Keep apart", "")
    assert not user.project.separations


def test_two_facilities_are_kept_within_a_gap(user, pair):
    user.fill("Keep within", "3")
    assert user.project.separations == (Separation(("paint", "saw"), max_gap=3),)
    assert not user.verdict().valid


def test_a_flow_runs_from_the_facility_that_was_picked_first(user, pair):
    user.plan.choose(PLACES["saw"], "Add Flow &Between")
    user.type("70\n")
    assert user.project.flows[-1] == Flow("paint", "saw", 70) and user.sees("Paint → Saw")


def test_a_rating_comes_from_the_menu_or_the_panel(user, pair):
    user.menu("Plant", "Rate Closeness", "X: Undesirable")
    assert user.project.ratings == (Rating(("paint", "saw"), "X"),)
    user.choose("Closeness", "Not rated")
    assert not user.project.ratings
    user.plan.click(PLACES["mill"], held=SHIFT)
    assert not user.field("Closeness")


def test_an_array_is_shown_as_it_is_typed_and_is_one_step(user):
    column = Obstacle("column", ((9, 9), (10, 9), (10, 10), (9, 10)))
    user.begin_with(workshop(site=replace(HALL, obstacles=(column,))))
    user.plan.click((9.5, 9.5))

    def fill_in(end):
        def answer(dialog):
            user.type("4")
            for text in ("6", "2", "-3"):
                user.key("Tab")
                user.type(text)
            wait_until(lambda: len(user.project.site.obstacles) == 8)
            user.key(end)

        user.will_answer(answer)
        user.menu("Edit", "Array…")
        wait_until(lambda: not user.workspace.dialogs._open)

    fill_in("Esc")
    assert user.project.site.obstacles == (column,) and not user.document.undo_stack.count()
    fill_in("Return")
    corners = {obstacle.outline[0] for obstacle in user.project.site.obstacles}
    assert corners == {(x, y) for x in (9, 15, 21, 27) for y in (9, 6)}
    assert user.document.undo_stack.count() == 1 and len(user.document.selection) == 8


def test_doors_repeat_along_their_wall_as_far_as_it_goes():
    wall = Wall("dock", ((0, 0), (20, 0)), 0.2, (Door(2, 3),))
    project, door = workshop(site=replace(HALL, walls=(wall,))), [Ref("door", "dock", 0)]
    assert [d.at for d in array(project, door, (4, 1), (5, 0))[0].site.walls[0].doors] == [
        2,
        7,
        12,
        17,
    ]
    for counts, spacing in (((5, 1), (5, 0)), ((2, 1), (1, 0)), ((2, 1), (0, 0))):
        with pytest.raises(InputError):
            array(project, door, counts, spacing)
