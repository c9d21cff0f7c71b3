from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QTreeWidget

import samples
from designer import theme
from designer.formats import project_file
from designer.panels.routings import RoutingsPanel
from designer.window import preferences
from tests.designer.window.plants import workshop
from tests.designer.window.user import wait_until


def opened(user, tmp_path):
    path = tmp_path / "plän 1.floor"
    project_file.save(workshop(), path)
    user.will_answer(path)
    user.press("Open…")
    return path


def test_a_sample_opens_from_its_thumbnail(user):
    gallery = user.window.start_screen.gallery
    wait_until(lambda: gallery.item(0).icon().pixmap(200).toImage().pixelColor(99, 60).alpha())
    user.click_cell(gallery, 0)
    assert user.project == project_file.loads(samples.DEMO.read())
    assert user.document.path is None and not user.window.isWindowModified()


def test_save_asks_for_a_name_once_and_takes_in_what_is_half_typed(user, tmp_path):
    user.begin_with(workshop())
    user.fill("Name", "First")
    assert user.window.isWindowModified()
    user.will_answer(tmp_path / "v1.2")
    user.key("Ctrl+S")
    assert not user.window.isWindowModified()
    user.fill("Name", "Second", end="")
    user.key("Ctrl+S")
    assert project_file.load(tmp_path / "v1.2.floor") == workshop(name="Second")
    user.key("Ctrl+Z")
    assert user.window.isWindowModified()


def test_the_question_before_changes_are_lost(user, tmp_path):
    path = opened(user, tmp_path)
    user.fill("Name", "Changed")
    user.will_answer("Cancel")
    user.key("Ctrl+Q")
    assert user.window.isVisible() and user.project.name == "Changed"
    user.will_answer("Don’t Save")
    user.menu("File", "Close")
    assert project_file.load(path).name == "Workshop"
    user.click_cell(user.window.start_screen.recent, 0)
    user.fill("Name", "Kept")
    user.will_answer("Save")
    user.key("Ctrl+N")
    assert project_file.load(path).name == "Kept" and not user.project.facilities


def test_a_failed_save_keeps_the_project_open(user, tmp_path):
    path = opened(user, tmp_path)
    user.fill("Name", "Changed")
    path.unlink()
    path.mkdir()
    user.will_answer("Save", "OK")
    user.key("Ctrl+W")
    assert "it is a folder" in user.told[-1]
    assert user.project.name == "Changed" and user.window.isWindowModified()


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(user, tmp_path):
    path = opened(user, tmp_path)
    user.fill("Name", "Mine")
    project_file.save(workshop(name="Theirs"), path)
    user.window.files.look_at_disk()
    wait_until(lambda: user.sees("has been changed on disk"))
    user.will_answer("Cancel")
    user.key("Ctrl+S")
    assert project_file.load(path).name == "Theirs"
    user.will_answer("Overwrite")
    user.key("Ctrl+S")
    assert project_file.load(path).name == "Mine"
    user.fill("Name", "Mine again")
    user.key("Ctrl+S")
    assert project_file.load(path).name == "Mine again"


def test_a_bad_file_gets_one_message_and_what_was_open_stays(user, tmp_path):
    user.begin_with(workshop())
    (tmp_path / "cut.floor").write_bytes(project_file.dumps(workshop())[:90])
    user.will_answer("OK")
    user.drop_files(tmp_path / "cut.floor")
    assert len(user.told) == 1 and "cut.floor" in user.told[0]
    assert user.project == workshop()


def test_a_dropped_project_opens_and_is_listed_as_recent(user, tmp_path):
    path = tmp_path / "a, b & c.floor"
    project_file.save(workshop(), path)
    user.drop_files(path)
    assert user.project == workshop() and preferences.recent_files() == [path]
    user.key("Ctrl+W")
    path.unlink()
    user.will_answer("OK")
    user.click_cell(user.window.start_screen.recent, 0)
    assert "no such file" in user.told[0] and not preferences.recent_files()


def test_the_theme_is_chosen_from_the_menu_and_remembered(user):
    user.begin_with(workshop())
    user.menu("View", "Theme", "Dark")
    assert user.window.grab().toImage().pixelColor(1000, 45).lightness() < 80
    assert preferences.theme_mode() == "dark"
    user.menu("View", "Theme", "Light")
    assert not theme.colours().dark


def test_the_window_fits_a_small_screen_with_every_page_open(user):
    user.begin_with(project_file.loads(samples.DEMO.read()))
    for opener in user.workspace.pages.openers.values():
        opener.trigger()
        user.verdict()
    user.tab("Routings")
    assert user.window.findChild(RoutingsPanel).width() > 500
    assert user.window.size().toTuple() == (1366, 740)
    assert user.window.minimumSizeHint().height() <= 680
    assert user.workspace.canvas.width() >= 650
    user.tab("Layouts")
    user.press("Duplicate Layout")
    user.window.resize(1024, 600)
    user.verdict()
    button = user.workspace.search_bar.optimise
    assert user.window.width() == 1024 and button.visibleRegion().boundingRect() == button.rect()


def test_no_two_commands_share_a_key(user):
    user.begin_with(workshop())
    keys = [key.toString() for a in user.window.findChildren(QAction) for key in a.shortcuts()]
    assert len(keys) == len(set(keys)) > 40
    user.key("F1")
    listed = user.window.findChild(QDialog).findChild(QTreeWidget)
    assert listed.findItems("Make Valid", Qt.MatchFlag.MatchRecursive)[0].text(1) == "F6"


def test_a_released_project_keeps_flows_that_differ_from_its_routings_through_edits(user):
    path = next(Path(__file__).parents[2].glob("compatibility/*/flows-apart-from-routings.floor"))
    user.drop_files(str(path))
    wait_until(lambda: user.sees("differ from the routing"))
    user.fill("Name", "Renamed")
    assert user.project.name == "Renamed" and user.verdict().cost == 514


def test_closing_asks_if_the_file_has_been_deleted(user, tmp_path):
    (path := opened(user, tmp_path)).unlink()
    user.will_answer("Save")
    user.menu("File", "Close")
    assert "no longer on disk" in user.told[0] and project_file.load(path) == workshop()


def test_a_deleted_file_is_noticed_and_kept_for_recovery(user, user_folder, tmp_path):
    opened(user, tmp_path).unlink()
    user.window.files.look_at_disk()
    wait_until(lambda: user.sees("no longer on disk") and user.window.isWindowModified())
    wait_until(lambda: list(user_folder.glob("recovery/[!.]*.floor")))
