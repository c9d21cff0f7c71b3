"""That each way into the other dialogs leads there."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

from designer.formats.dxf.export import write_dxf
from designer.panels.clusters import ClustersDialog
from tests.designer.window import scripted
from tests.designer.window.plants import layout, workshop
from tests.designer.window.user import wait_until

FLOWS = "From\tTo\tAmount\nSaw\tPaint\t7\nPaint\tMill\t3\n"


def confirm(user):
    def press_when_ready(dialog):
        button = getattr(dialog, "confirm", None) or dialog.ok
        wait_until(button.isEnabled)
        user.click(button)

    return press_when_ready


def amounts(user):
    return {(flow.source, flow.target): flow.amount for flow in user.project.flows}


@pytest.mark.parametrize("into_chart", [False, True])
def test_pasted_cells_are_imported_as_one_step(user, into_chart):
    user.begin_with(workshop(flows=()))
    QApplication.clipboard().setText(FLOWS)
    user.plan.focus()
    if into_chart:
        user.press("Flows")
        user.click_cell(user.workspace.chart.view, 0)
    user.will_answer(confirm(user))
    user.key("Ctrl+V")
    assert amounts(user) == {("saw", "paint"): 7, ("paint", "mill"): 3}
    assert user.document.undo_stack.count() == 1


def test_a_plan_and_a_table_are_dropped_on_the_start_screen(user, tmp_path):
    write_dxf(workshop(), tmp_path / "hall.DXF")
    (tmp_path / "flows.tsv").write_text(FLOWS)
    user.will_answer(confirm(user), confirm(user))
    user.drop_files(tmp_path / "flows.tsv", tmp_path / "hall.DXF")
    assert user.project.site.floor and len(user.project.layout.placements) == 3
    assert amounts(user)["saw", "paint"] == 7


def test_a_report_is_exported_from_the_menu(user, tmp_path):
    from designer.panels.exporting import FORMATS

    user.begin_with(workshop())
    user.will_answer(tmp_path / "plan.svg")
    user.menu("File", "Export Report", FORMATS[".svg"].replace("&", ""))
    assert "Paint" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


def test_each_dialog_opens_from_its_menu(user, monkeypatch):
    scripted.install(monkeypatch)
    user.begin_with(workshop(layouts=(layout(), layout("Other", saw=(20, 5)))))
    user.otherwise = lambda dialog: None
    for menu, entry in (
        ("Plant", "Closeness Ratings…"),
        ("Optimise", "Best Few Moves…"),
        ("Optimise", "Compare Layouts…"),
        ("Optimise", "Compare Methods…"),
    ):
        user.menu(menu, entry)
        dialog = wait_until(lambda: [w for w in QApplication.topLevelWidgets() if _is_dialog(w)])[0]
        assert dialog.windowTitle().casefold() == entry[:-1].casefold()
        dialog.close()


def test_a_letter_in_an_open_menu_is_not_a_tool(user):
    user.begin_with(workshop())
    user.plan.focus()
    user.menu("Plant")
    user.key("C")
    assert user.window.findChild(ClustersDialog) and user.workspace.canvas.tool_name == "select"


def _is_dialog(widget):
    return widget.inherits("QDialog") and widget.isVisible()


def test_the_demo_opens_with_the_search_running(user, monkeypatch):
    script = scripted.install(monkeypatch)
    script.layouts = lambda project: (scripted.shuffled(project.layout),)
    user.window.begin(None, demo=True)
    wait_until(lambda: user.workspace.canvas.frame)
    assert len(user.project.facilities) > 10 and user.workspace.search_bar.stop.isVisible()


def test_the_window_opens_without_the_slow_imports():
    code = (
        "import sys, designer.window.launch; print(*sys.modules); "
        "import designer.window.workspace; print(*sys.modules)"
    )
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    start_screen, workspace = (set(line.split()) for line in output.stdout.splitlines())
    assert not start_screen & {"numpy", "shapely"}
    assert not workspace & {"numba", "ezdxf", "scipy", "highspy", "pyqtgraph", "trimesh"}
