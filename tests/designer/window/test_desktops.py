"""What the desktops of Windows and macOS need."""

import sys

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication

from designer.__main__ import windowed
from designer.document.selection import Ref
from tests.designer.window.plants import workshop


def press_as_on_macos(user, action):
    """Its menu bar runs the entry unless the focused widget claims the key."""
    keys = QKeySequence(action.shortcut())[0]
    offer = QKeyEvent(QEvent.Type.ShortcutOverride, keys.key(), keys.keyboardModifiers())
    offer.ignore()
    QApplication.sendEvent(QApplication.focusWidget(), offer)
    if not offer.isAccepted():
        action.trigger()


@pytest.mark.parametrize("name", ["delete", "turn", "cut"])
def test_the_plans_keys_work_only_on_the_plan_under_a_native_menu(user, name):
    user.begin_with(workshop())
    user.key("Esc")
    workspace, action = user.workspace, user.workspace.canvas.actions.edit[name]
    for page, panel in ("Layouts", "layouts"), ("Problems", "problems"), ("Search", "library"):
        workspace.pages.bring_up(page)
        (view := getattr(workspace, panel).findChild(QAbstractItemView)).setFocus()
        assert view.hasFocus()
        user.document.select([Ref("facility", "saw")])
        press_as_on_macos(user, action)
        assert user.project == workshop()
    workspace.canvas.setFocus()
    press_as_on_macos(user, action)
    assert user.project != workshop()


def test_the_windowed_launcher_says_in_a_window_why_it_cannot_start(user, monkeypatch):
    monkeypatch.setattr("designer.desktop.has_display", lambda: True)
    monkeypatch.setattr(sys, "argv", ["floorwright-editor", "gone.floor"])
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    user.will_answer("OK")
    assert windowed() == 2 and user.told == ["gone.floor: there is no such file"]


def test_the_switch_interval_does_not_round_to_nothing(user):
    shortest = 0.001 if sys.platform == "win32" else 0.000_001
    assert shortest <= sys.getswitchinterval() < 0.005
