from PySide6.QtWidgets import QApplication

from designer.document.selection import Ref
from designer.panels.clusters import ClustersDialog
from solvers.model import Cluster, Flow, Routing, Separation, Structure
from tests.designer.window.plants import COST, workshop


def chart_of(user, project):
    user.begin_with(project)
    user.press("Flows")
    return user.workspace.chart.view


def test_flows_are_typed_into_the_chart_and_cleared_from_it(user):
    chart = chart_of(user, workshop())
    user.click_cell(chart, 1, 0)
    user.type("0\n2,5\n")
    assert user.project.flows[-1] == Flow("paint", "saw", 2.5)
    assert user.verdict().cost == COST + 2.5 * 44 and user.sees("0.48 km")
    user.fill_cell(chart, 0, 1, "-1")
    assert user.sees("must be at least 0")
    user.click_cell(chart, 1, 2)
    assert user.document.selection == {Ref("flow", index=1)}
    user.key("Del")
    assert [flow.amount for flow in user.project.flows] == [10, 2.5]


def test_a_block_of_numbers_is_pasted_in_one_step_or_not_at_all(user):
    chart = chart_of(user, workshop(flows=()))
    user.click_cell(chart, 1, 0)
    QApplication.clipboard().setText("1\t\t2\r\n3\t4\t\r\n5\r\n")
    user.key("Ctrl+V")
    assert user.sees("do not fit") and not user.project.flows
    QApplication.clipboard().setText("1\t\t2\r\n3\t4\t\r\n")
    user.key("Ctrl+V")
    assert [flow.amount for flow in user.project.flows] == [1, 2, 3, 4]
    user.key("Ctrl+A", "Ctrl+C", "Ctrl+Z")
    assert QApplication.clipboard().text() == "\t\t\n1\t\t2\n3\t4\t"
    assert not user.project.flows


def test_the_flows_of_a_routing_are_not_changed_behind_its_back(user):
    project = workshop(flows=()).with_routings((Routing("pin", ("saw", "mill"), 8),))
    chart = chart_of(user, project)
    user.fill_cell(chart, 0, 1, "5")
    assert user.sees("8 trips here follow from routings")
    user.fill_cell(chart, 0, 1, "11")
    assert user.project.flows == (*project.flows, Flow("saw", "mill", 3))
    user.tab("Flow List")
    user.click_cell(user.workspace.flow_list.table.view, 0, 2)
    user.type("1")
    user.key("Del")
    assert user.sees("Routings") and user.project.flows[0] == project.flows[0]


def test_the_flow_list(user):
    user.begin_with(workshop())
    user.menu("Plant", "Flow List")
    user.press("Add Flow")
    view = user.workspace.flow_list.table.view
    user.fill_cell(view, 2, 0, "Mill")
    user.fill_cell(view, 2, 3, "3")
    user.fill("Amount", "4")
    assert user.project.flows[2] == Flow("mill", "paint", 4, 3)
    user.click_cell(view, 0)
    user.press("Remove")
    assert user.verdict().cost == 5 * 14 + 4 * 3 * 14


def test_a_separation_with_its_own_gaps_in_x_and_y(user):
    user.begin_with(workshop())
    user.menu("Plant", "Separations")
    user.press("Add Separation")
    view = user.field("Separation").view
    user.fill_cell(view, 0, 0, "Paint")
    user.fill_cell(view, 0, 3, "1")
    user.fill_cell(view, 0, 4, "12")
    assert user.project.separations == (Separation(("paint", "mill"), 2, None, 1, 12),)
    assert user.verdict().valid
    user.fill_cell(view, 0, 4, "12,5")
    assert [fault.rule for fault in user.verdict().violations] == ["separation"]


def test_a_cluster_is_built_up_chosen_and_renamed(user):
    user.begin_with(workshop(flows=()))
    user.menu("Plant", "Clusters…")
    dialog = user.window.findChild(ClustersDialog)
    for button in ("Add Cluster", "Add Structure", "Add Facility", "Add Flow"):
        user.press(button, dialog)
    clusters, structures = (user.field(name, dialog).view for name in ("Cluster", "Structure"))
    user.fill_cell(structures, 1, 1, "7")
    assert user.verdict().cost == 0
    user.fill_cell(clusters, 0, 1, "structure-2")
    user.fill_cell(structures, 1, 0, "line")
    user.fill_cell(clusters, 0, 0, "cell")
    line = Structure("line", (Flow("saw", "mill", 1),), 7, ("paint",))
    assert user.project.clusters == (Cluster("cell", (Structure("structure"), line)),)
    assert user.project.layout.structures == {"cell": "line"} and user.verdict().cost == 37
    user.click_cell(structures, 1)
    user.key("Del")
    assert not user.project.layout.structures
    user.click_cell(clusters, 0)
    user.key("Del")
    assert not user.project.clusters
