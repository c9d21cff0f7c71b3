"""Small things that save a step, or a wrong one, in a day's work."""

from dataclasses import replace

from designer.canvas.paint import annotations
from designer.document.edits import grids
from designer.panels.exporting import FORMATS
from solvers.model import Facility, Routing, Zone
from tests.designer.canvas.driving import SHIFT
from tests.designer.window import scripted
from tests.designer.window.plants import HALL, PLACES, layout, workshop
from tests.designer.window.user import wait_until


def test_a_clicked_field_is_typed_over_and_enter_returns_the_keys_to_the_plan(user):
    user.begin_with(workshop())
    user.plan.click(PLACES["saw"])
    user.click(user.field("Name"))
    user.type("Band saw\nk")
    assert user.project.facility["saw"].name == "Band saw"
    assert user.project.layout.placements["saw"].locked


def test_a_refused_value_keeps_the_keys(user):
    user.begin_with(workshop())
    user.plan.click(PLACES["saw"])
    user.fill("Width", "-3")
    assert user.field("Width").hasFocus()


def test_the_tray_stays_where_it_was_scrolled_to(user):
    many = tuple(Facility(f"m{n}", size=(1, 1)) for n in range(60))
    user.begin_with(workshop(facilities=many, flows=(), layouts=()))
    bar = user.workspace.tray.tree.verticalScrollBar()
    bar.setValue(30)
    user.drag_from(user.workspace.tray.tree, "m33", (20, 12))
    assert "m33" in user.project.layout.placements and bar.value() == 30


def test_the_form_of_a_pair_tells_of_its_routed_trips(user):
    user.begin_with(workshop().with_routings((Routing("Shaft", ("saw", "mill"), 40),)))
    user.plan.click(PLACES["saw"])
    user.plan.click(PLACES["mill"], held=SHIFT)
    assert user.sees("Saw → Mill\nbesides 40 from routings")


def test_a_search_says_what_it_placed(user, monkeypatch):
    scripted.install(monkeypatch)
    user.begin_with(workshop(layouts=(layout(mill=None, paint=None),)))
    user.key("F5")
    wait_until(lambda: user.sees("“Optimised” places 2 facilities"))


def test_a_project_without_a_name_is_exported_under_its_files(user, tmp_path):
    user.begin_with(workshop(name="Untitled"))
    user.will_answer(tmp_path / "Hall 2.floor", tmp_path / "plan.svg")
    user.menu("File", "Save")
    user.menu("File", "Export Report", FORMATS[".svg"].replace("&", ""))
    drawing = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert "Hall 2" in drawing and "Untitled" not in drawing


def test_the_names_at_a_corner_of_the_grid_stay_close_and_clear_of_each_other(user, monkeypatch):
    texts, paint = {}, annotations.paint_texts

    def note(painter, painted, colour=""):
        painted = list(painted)
        texts.update({text.lines[0]: text for text in painted})
        paint(painter, painted, colour)

    monkeypatch.setattr(annotations, "paint_texts", note)
    project = workshop(site=replace(HALL, zones=(Zone("Crane bay", HALL.floor.outline),)))
    user.begin_with(
        grids.with_grid(project, None, grids.new_grid(project, "g", (8, 8), None, 0, None))
    )
    user.workspace.canvas.grab()
    zone, (x, _) = texts["Crane bay"].shape, texts["C"].at
    assert texts["D"].at[0] > 1.5 * x and zone.distance(texts["1"].shape) > texts["1"].height / 2
