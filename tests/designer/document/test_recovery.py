import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QObject, Signal

from designer.document import recovery, storage
from designer.document.recovery import RecoveryFile
from designer.document.storage import Stored
from designer.formats import project_file
from designer.window.ending import before_ending
from tests.designer.window.plants import workshop
from tests.designer.window.user import wait_until

EDITOR = """
import sys
from dataclasses import replace
from PySide6.QtWidgets import QApplication
from PySide6.QtCore import QTimer
from designer.document import recovery
from designer.window import main_window
from designer.window.launch import run_editor

def edit():
    for window in QApplication.topLevelWidgets():
        if isinstance(window, main_window.MainWindow) and (document := window.files.document):
            document.edit("Rename", replace(document.project, name="Unsaved"))

recovery.DELAY_MILLISECONDS = 10
main_window.PREPARE_AFTER_MILLISECONDS = 10**8
application = QApplication([])
editing = QTimer(interval=20, timeout=edit)
editing.start()
run_editor(sys.argv[1])
"""
# The signal comes from another thread while the window idles, long before autosave is due.
SIGNALLED = EDITOR.replace("DELAY_MILLISECONDS = 10", "DELAY_MILLISECONDS = 10**8").replace(
    """name="Unsaved"))""",
    """name="Unsaved"))
            import signal, threading
            editing.stop()
            threading.Timer(0.3, signal.raise_signal, [getattr(signal, sys.argv[2])]).start()""",
)


class Session(QObject):
    commitDataRequest = Signal(object)


@pytest.fixture(autouse=True)
def quick_autosave(monkeypatch):
    monkeypatch.setattr(recovery, "DELAY_MILLISECONDS", 10)


def kept(user_folder):
    return list(user_folder.glob("recovery/[!.]*.floor"))


def orphaned(work):
    file = RecoveryFile()
    file.keep(work)
    file.release()
    return file


def test_the_work_of_a_killed_editor_is_recovered_but_not_taken_from_a_live_one(
    user, user_folder, tmp_path
):
    path = tmp_path / "plant.floor"
    project_file.save(workshop(), path)
    with subprocess.Popen([sys.executable, "-c", EDITOR, path]) as editor:
        try:
            wait_until(lambda: kept(user_folder) or editor.poll() is not None, 120)
            assert kept(user_folder) and not list(recovery.orphans())
        finally:
            editor.kill()
    user.will_answer("Recover")
    user.window.begin(None, demo=False)
    assert "plant.floor" in user.told[0]
    assert user.project == workshop(name="Unsaved") and user.window.isWindowModified()
    assert not list(recovery.orphans())
    user.key("Ctrl+S")
    assert project_file.load(path).name == "Unsaved"
    wait_until(lambda: not kept(user_folder))


def test_recovery_can_wait_or_be_discarded(user, user_folder):
    user.begin_with(workshop())
    orphaned(Stored(workshop()))
    user.will_answer("Decide Later", "Discard")
    user.window.files.offer_recovery()
    assert kept(user_folder)
    user.window.files.offer_recovery()
    assert not list(user_folder.glob("recovery/*"))


def test_recovered_work_does_not_overwrite_a_file_that_has_changed_since(user, tmp_path):
    user.begin_with(workshop())
    path = tmp_path / "plant.floor"
    orphaned(replace(storage.write(workshop(), path), project=workshop(name="Unsaved")))
    project_file.save(workshop(name="Newer"), path)
    user.will_answer("Recover", "Cancel")
    user.window.files.offer_recovery()
    user.key("Ctrl+S")
    assert "changed by something else" in user.told[1]


def test_a_damaged_recovery_file_is_reported_and_kept(user, user_folder):
    user.begin_with(workshop())
    orphaned(Stored(workshop())).path.write_text("{")
    user.will_answer("Recover", "OK")
    assert not user.window.files.offer_recovery() and kept(user_folder)


def test_giving_up_the_changes_leaves_nothing_behind(user, user_folder):
    user.begin_with(workshop())
    user.fill("Name", "Changed")
    wait_until(lambda: kept(user_folder))
    user.will_answer("Don’t Save")
    user.key("Ctrl+Q")
    assert not list(user_folder.glob("recovery/*"))


def test_the_user_is_told_when_autosave_fails(user, user_folder):
    (user_folder / "recovery").touch()
    user.begin_with(workshop())
    user.fill("Name", "Changed")
    wait_until(lambda: user.sees("cannot be kept for recovery"))


@pytest.mark.parametrize("content", ["", "\0" * 40, "1\nfloorwright\nrenamed-computer\nother-id\n"])
def test_a_lock_that_nobody_holds_hides_nothing(content):
    path = orphaned(Stored(workshop())).path
    path.with_suffix(".lock").write_text(content)
    (found,) = recovery.orphans()
    assert found.read().project == workshop()
    found.release()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT"])
def test_a_signal_writes_the_recovery_file_at_once(tmp_path, name):
    project_file.save(workshop(), path := tmp_path / "plant.floor")
    ended = subprocess.run(
        [sys.executable, "-c", SIGNALLED, path, name], capture_output=True, timeout=300
    )
    assert ended.returncode and b"Traceback" not in ended.stderr
    (found,) = recovery.orphans()
    assert found.read().project == workshop(name="Unsaved")
    found.release()


def test_logging_off_writes_the_recovery_file_with_what_is_half_typed(user, user_folder):
    user.begin_with(workshop())
    user.fill("Name", "Unsaved", end="")
    # Only Qt can make the session manager that its own signal carries.
    session = Session()
    with before_ending(session, user.window.keep_work_now):
        session.commitDataRequest.emit(None)
    assert [project_file.load(path).name for path in kept(user_folder)] == ["Unsaved"]
