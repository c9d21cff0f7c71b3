"""The whole job, and the other uses of the real optimiser."""

import ezdxf
import pytest

from solvers.evaluation import evaluate
from tests.designer.window.plants import COST, PLACES, workshop
from tests.designer.window.user import wait_until

# It may have to be compiled first.
PATIENCE_SECONDS = 400


def search_until(user, keys, is_enough):
    """Stops as soon as the best so far will do, so that no test depends on the machine's speed."""
    run = user.workspace.search.run
    user.tab("Search")
    user.fill("Time", str(PATIENCE_SECONDS))
    user.key(keys) if keys else user.press("Optimise")
    wait_until(
        lambda: not run.is_running or (run.snapshot.best and is_enough(run.snapshot.best)),
        PATIENCE_SECONDS,
    )
    user.key("F8")
    wait_until(lambda: not run.is_running)


def cheaper_than(cost):
    return lambda best: best.verdict.cost < cost


def draw_hall(user):
    user.press("New Project")
    user.plan.key("O")
    user.plan.type("40x24\n")
    user.press("Wall")
    user.plan.click((28, 0), (28, 24))
    user.plan.key("Return", "D")
    user.plan.click((28, 20))
    user.press("Passage")
    user.plan.click((0, 12), (40, 12))
    user.plan.key("Return", "Esc")


def test_from_an_empty_project_to_a_dxf(user, tmp_path):
    draw_hall(user)
    site = user.project.site
    assert (len(site.walls[0].doors), len(site.passages), user.project.metric) == (1, 1, "passages")
    machines = {"Band saw": (5, 3), "Lathe": (35, 20), "Grinder": (5, 21), "Washer": (35, 3)}
    for name, place in machines.items():
        user.drag_from(user.workspace.library.tree, name, place)
    user.press("Draw Flows")
    user.plan.drag((5, 3), (35, 20))
    user.plan.type("120\n")
    user.press("Flows")
    for row, column, amount in ((1, 2, "80"), (2, 3, "62,5")):
        user.click_cell(user.workspace.chart.view, row, column)
        user.type(amount + "\n")
    assert [flow.amount for flow in user.project.flows] == [120, 80, 62.5]
    hand, by_hand = user.project.layout, user.verdict()
    assert {fault.rule for fault in by_hand.violations} == {"frontage"}

    frames = []
    user.workspace.search.frame_changed.connect(frames.append)
    search_until(user, None, lambda best: any(frames) and best.verdict.cost < by_hand.cost / 2)
    assert user.project.layouts[0] == hand and user.project.layout.name == "Optimised"
    assert user.verdict().valid and user.verdict().cost < by_hand.cost / 2

    found = user.project.layout.placements
    for name in ("lathe", "grinder"):
        user.plan.click(found[name].centre)
        user.plan.key("U")
    for name in ("band-saw", "washer"):
        user.plan.click(found[name].centre)
        user.plan.key("K")
    locked = {name: at for name, at in user.project.layout.placements.items() if at.locked}
    assert locked.keys() == {"band-saw", "washer"}
    search_until(user, "F5", lambda best: True)
    final = user.project.layout
    assert final.name == "Optimised 2", user.workspace.search.outcome
    assert final.placements.items() > locked.items()
    assert evaluate(user.project).valid

    user.will_answer("Export…", tmp_path / "hall.dxf")
    user.menu("File", "Export DXF…")
    drawing = ezdxf.readfile(tmp_path / "hall.dxf")
    assert not drawing.audit().has_errors and drawing.units == ezdxf.units.M
    blocks = drawing.modelspace().query("INSERT[layer=='FACILITIES']")
    found = {block.get_attrib_text("ID"): tuple(block.dxf.insert.vec2) for block in blocks}
    assert found == {name: pytest.approx(at.centre) for name, at in final.placements.items()}


def test_optimise_the_selection_then_at_most_one_move(user):
    user.begin_with(workshop())
    user.plan.click(PLACES["paint"])
    search_until(user, "Shift+F5", cheaper_than(COST))
    assert user.project.layout.moved_since(workshop().layout) == ["paint"]
    user.plan.key("Ctrl+Z")
    user.tab("Search")
    user.fill("Move at most", "1")
    search_until(user, "F5", cheaper_than(COST / 2))
    assert len(user.project.layout.moved_since(workshop().layout)) == 1


def test_make_valid_moves_little(user):
    user.begin_with(workshop())
    user.plan.drag(PLACES["saw"], (32, 5))
    broken = user.project.layout
    assert not user.verdict().valid
    search_until(user, "F6", lambda best: best.score <= 1.5)
    assert user.verdict().valid and user.project.layout.name == "Repaired"
    assert "paint" not in user.project.layout.moved_since(broken)
