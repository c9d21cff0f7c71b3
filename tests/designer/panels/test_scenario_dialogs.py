from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog
from pytest import approx

from designer.panels.scenarios.comparison import ScenarioComparison
from designer.panels.scenarios.editor import ScenariosDialog
from solvers.model import Routing, Scenario, ScenarioFlow, SearchPreferences
from tests.designer.window.plants import COST, workshop
from tests.designer.window.user import wait_until

PLANT = workshop().with_routings((Routing("Gate", ("saw", "paint"), 10),))
GATES = 440


def opened(user):
    user.begin_with(PLANT)
    user.menu("Plant", "Scenarios…")
    return wait_until(lambda: user.window.findChild(ScenariosDialog))


def test_typing_and_scaling_scenarios(user):
    dialog = opened(user)
    user.press("Add scenario", dialog)
    user.fill_cell(dialog.view, 0, 2, "+50%")
    user.fill_cell(dialog.view, 1, 2, "0")
    user.fill_cell(dialog.scenarios.view, 1, 1, "3")
    assert user.verdict().scenario_costs == (COST + GATES, 70 + 1.5 * GATES)
    assert user.verdict().cost == approx((COST + GATES + 3 * 730) / 4)
    user.fill_cell(dialog.view, 2, 2, "-4")
    assert user.sees("must be at least 0")
    user.click_cell(dialog.view, 1, 2)
    user.key("Del")
    assert user.verdict().scenario_costs[1] == COST + 1.5 * GATES

    def scale_gates(scaling):
        scaling.products.item(0).setCheckState(Qt.CheckState.Checked)
        user.press("Add Scenario", scaling)

    user.will_answer(scale_gates)
    user.press("Scale products", dialog)
    assert user.project.scenarios[2] == Scenario("Gate +20%", volumes={"Gate": 12})
    for _ in range(6):
        user.document.undo_stack.undo()
    assert user.project == PLANT


def test_importing_asks_about_an_unknown_name(user, tmp_path):
    (tmp_path / "f.csv").write_text("From,To,2026,2027\nSaw,Mil,1,2\nMill,Paint,3,4\n")

    def correct(importing: QDialog):
        user.press("Use “Mill”", importing)
        user.press("Import", importing)

    dialog = opened(user)
    user.will_answer(tmp_path / "f.csv", correct)
    user.press("Import", dialog)
    assert user.verdict().scenario_costs == (30 + 42 + GATES, 60 + 56 + GATES)


def test_searching_for_the_least_regret_and_comparing(user):
    other = Scenario("Other", flows=(ScenarioFlow("mill", "paint", 80),))
    quick = SearchPreferences(seconds=0.4, threads=1)
    user.begin_with(replace(PLANT, scenarios=(Scenario("Plan"), other), search=quick))
    user.tab("Search")
    user.choose("Minimise", "Worst regret")
    user.key("F5")
    wait_until(lambda: user.sees("Worst regret ") and len(user.project.layouts) > 1, 300)
    assert [layout.best_for for layout in user.project.layouts[-2:]] == ["Plan", "Other"]
    user.document.undo_stack.undo()

    def compare(dialog: ScenarioComparison):
        wait_until(dialog.caveat.isVisible)
        user.press("Find Each Scenario’s Best", dialog)
        wait_until(lambda: not dialog.is_running and all(dialog.costs.searched))
        assert dialog.costs.layouts[0].worst_regret > 1 and not dialog.caveat.isVisible()
        user.click_cell(dialog.table, 2)
        user.press("Open This Layout", dialog)

    user.will_answer(compare)
    user.menu("Optimise", "Compare Scenarios…")
    wait_until(lambda: user.project.layout.name == "Best for Other")
    user.document.undo_stack.undo()
    user.document.undo_stack.undo()
    assert len(user.project.layouts) == 1
