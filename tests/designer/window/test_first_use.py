"""What a new user needs to see, and should not have to look for."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QMenu, QTreeWidget

import samples
from designer.document import edits
from designer.document.selection import Ref
from designer.formats.project_file import loads
from solvers.model import Escape, Facility, Layout
from solvers.search.registry import METHODS
from tests.designer.driven_plant import DRIVEN
from tests.designer.window import scripted
from tests.designer.window.plants import workshop
from tests.designer.window.user import wait_until

PAPERS = [sample for sample in samples.catalogue() if sample.method]


def test_a_menu_shows_whether_each_layer_is_on(user):
    project = edits.update(DRIVEN, Ref("facility", "saw"), department="Cutting")
    user.begin_with(replace(project, escape=Escape(1, 35, ())))
    menu = QMenu(user.window)
    menu.addActions(user.workspace.layer_actions)
    for layer in menu.actions():
        before = menu.grab().toImage()
        layer.toggle()
        assert menu.grab().toImage() != before, layer.text()


def test_advice_does_not_hide_the_key_of_the_plan(user):
    def top_right():
        return canvas.grab(QRect(canvas.width() - 200, 0, 200, 60)).toImage()

    user.begin_with(workshop())
    canvas = user.workspace.canvas
    user.workspace.notice.hide()
    canvas.set_layer("heat-map", True)
    bare = top_right()
    user.workspace.notice.tell("Some advice.")
    assert top_right() != bare
    user.workspace.notice.hide()
    assert top_right() == bare


def test_each_paper_has_a_sample_that_its_method_takes():
    assert len(PAPERS) == 5
    for sample in PAPERS:
        assert not METHODS[sample.method].objection(loads(sample.read())), sample.title


def test_a_papers_sample_opens_with_its_method_chosen(user):
    user.menu("File", "Samples", "Kayseri logistic centre")
    assert user.field("Method").currentText() == METHODS["aco-grid"].title


def test_a_running_search_says_what_holds_it_back(user, monkeypatch):
    scripted.install(monkeypatch)
    project = workshop()
    dear = tuple(replace(facility, move_cost=5) for facility in project.facilities)
    user.begin_with(replace(project, facilities=dear))
    user.tab("Search")
    user.press("Count the cost of moving")
    user.press("Optimise")
    wait_until(lambda: user.sees("Searching…"))
    assert user.sees("Moves must pay for themselves within 3 years")
    assert not user.sees("In slow motion")
    user.press("Slow motion")
    wait_until(lambda: user.sees("In slow motion"))


def test_an_empty_floor_with_a_full_tray_offers_to_fill_it(user, monkeypatch):
    script = scripted.install(monkeypatch)
    user.begin_with(workshop(layouts=(Layout("Today"),)))
    user.press("Place Them for Me")
    script.may_end.set()
    wait_until(lambda: user.project.layout.placements)
    assert user.workspace.notice.text.startswith("This project has no vehicle")


@pytest.mark.parametrize(
    ("shape", "text"),
    [({"area": 3e5}, "300 000 mm²"), ({"size": (120_000, 2500.5)}, "120000×2500.5")],
)
def test_the_tray_writes_large_sizes_in_full(user, shape, text):
    project = workshop(units="mm")
    yard = Facility("yard", "Yard", **shape)
    user.begin_with(replace(project, facilities=(*project.facilities, yard)))
    (item,) = user.workspace.tray.findChild(QTreeWidget).findItems(
        "Yard", Qt.MatchFlag.MatchRecursive
    )
    assert item.text(1).split() == text.split()


def test_file_dialogs_start_beside_what_was_imported(user, tmp_path):
    folders = []

    def note_folder(dialog):
        folders.append(Path(dialog.directory().path()))
        dialog.reject()

    table = tmp_path / "plant" / "flows.csv"
    table.parent.mkdir()
    table.write_text("From,To,Trips\nSaw,Paint,3\n")
    user.begin_with(workshop())
    user.will_answer("Import")
    user.drop_files(table)
    wait_until(lambda: len(user.project.flows) != 2)
    user.will_answer(note_folder, note_folder, note_folder, "Export…", note_folder)
    user.menu("File", "Import Plan…")
    user.menu("File", "Save As…")
    user.menu("File", "Export Report", "Report (PDF)…")
    user.menu("File", "Export DXF…")
    assert folders == [table.parent] * 4
