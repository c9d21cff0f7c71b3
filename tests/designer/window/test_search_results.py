"""What stays of a search: its alternatives, its settings, and what held it back."""

from dataclasses import replace

import pytest

from designer.document import layouts
from designer.formats import project_file
from designer.formats.reports import formatting
from solvers.evaluation.analysis import compare
from solvers.model import Rating
from tests.designer.window import scripted
from tests.designer.window.plants import layout, workshop
from tests.designer.window.scripted import TIGHT
from tests.designer.window.user import wait_until

OTHERS = (layout(mill=(10, 5), paint=(10, 7)), layout(mill=(5, 9), paint=(5, 12)))
FOUND = layouts.with_found(workshop(), replace(TIGHT, name="Optimised"), OTHERS)


def priced(**costs):
    facilities = (replace(f, move_cost=costs.get(f.id, 0)) for f in workshop().facilities)
    return workshop(facilities=tuple(facilities))


def tree_of(panel):
    tops = [item for item in panel.items if item.parent() is None]
    return {top.title: [item.title for item in panel.items if item.parent() is top] for top in tops}


def test_alternatives_stay_under_their_search_until_one_is_adopted(user):
    user.begin_with(FOUND)
    user.tab("Layouts")
    panel, choice = user.workspace.layouts, user.workspace.search_bar.layout_choice
    assert tree_of(panel) == {"Today": [], "Optimised": ["Alternative 1", "Alternative 2"]}
    assert choice.count() == 2
    pictures = [item.icon(0).pixmap(72).toImage() for item in panel.items]
    assert not pictures[2].isNull() and pictures[2] != pictures[3]
    user.click_index(panel.tree, panel.tree.indexFromItem(panel.items[3]))
    user.press("Adopt This Alternative")
    assert tree_of(panel) == {"Today": [], "Optimised": ["Alternative 1"], "Adopted": []}
    assert user.project.layout.placements == OTHERS[1].placements


def test_alternatives_are_renamed_and_deleted_with_their_layout():
    renamed = layouts.rename(FOUND, 1, "Plan")
    assert layouts.parents(renamed) == [None, None, 1, 1]
    assert renamed.layouts[2].name == "Plan, alternative 1"
    assert layouts.delete(renamed, 1) == workshop()
    assert layouts.without_alternatives(renamed).layouts == renamed.layouts[:2]
    again = layouts.with_found(replace(FOUND, current=2), FOUND.layouts[2], ())
    assert layouts.parents(again)[-1] is None


def test_search_settings_are_saved_with_the_project(user):
    user.begin_with(priced(saw=10))
    user.tab("Search")
    user.fill("Time", "42")
    user.press("Count the cost of moving")
    user.press("Slow motion")
    user.document.saved = user.project
    user.begin_with(project_file.loads(project_file.dumps(user.project)))
    options = user.workspace.search.settings.next_options()
    assert (options.seconds, options.weigh_moves) == (42, True)
    assert not user.workspace.search.settings.root.slow


def test_a_search_that_the_cost_of_moving_holds_back_says_what_a_free_one_saves(user, monkeypatch):
    script = scripted.install(monkeypatch)
    script.layouts = (TIGHT, layout(paint=(35, 8)))
    script.may_end.set()
    user.begin_with(priced(mill=50_000))
    user.press("Optimise")
    wait_until(lambda: user.sees("That costs €50\u202f000 once"))
    assert user.verdict().cost == 50 and not script.options.weigh_moves
    user.menu("Edit", "Undo Optimise")
    user.press("Count the cost of moving")
    user.press("Optimise")
    wait_until(lambda: user.sees("held this search back"))
    assert user.verdict().cost == 315 and user.sees("saves €2.94 a year (84.1%) more, by 2 moves")
    user.press("Add the Free Layout")
    assert user.verdict().cost == 50


@pytest.mark.parametrize(
    ("costs", "words"),
    [
        ({"mill": 5}, "1 of the moves costs nothing."),
        ({"saw": 5}, "That costs nothing."),
        ({}, "Every facility’s cost of moving is 0, so no payback is given."),
    ],
)
def test_a_cost_of_moving_of_0_is_a_cost_like_any_other(costs, words):
    assert formatting.conclusion(compare(priced(**costs), layout(), TIGHT)).endswith(words)


def test_the_status_bar_leads_with_distance_hours_and_money(user):
    user.begin_with(workshop(flows=(replace(workshop().flows[0], amount=12_000),)))
    assert user.sees("360 km, 100 h, €4\u202f000 a year")


def test_a_new_project_weighs_ratings_by_its_flows_until_a_weight_is_typed(user):
    user.menu("File", "New")
    heavy = (replace(workshop().flows[0], amount=2000),)
    rated = workshop(
        flows=heavy,
        ratings=(Rating(("saw", "paint"), "A"),),
        scales_ratings=user.project.scales_ratings,
    )
    user.document.edit("", rated)
    assert user.project.rating_weight == 500
    user.fill("Weight of ratings", "7")
    user.document.edit("", replace(user.project, flows=heavy * 2))
    assert user.project.rating_weight == 7
    user.begin_with(replace(rated, scales_ratings=False))
    user.press("Scale Them with the Flows")
    assert user.project.rating_weight == 500
