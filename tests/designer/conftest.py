import gc
import sys
import threading
import time

import pytest


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Settings, recovery files and the user's own library start empty in each test."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("FLOORWRIGHT_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def no_stray_threads_or_exceptions(monkeypatch):
    """Fails a test that leaves a thread running, or in which a slot or a thread raised."""
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: raised.append(error))
    monkeypatch.setattr(threading, "excepthook", lambda hook: raised.append(hook.exc_value))
    before = set(threading.enumerate())
    yield
    deadline = time.monotonic() + 20
    for thread in set(threading.enumerate()) - before:
        thread.join(max(0.0, deadline - time.monotonic()))
    qt = sys.modules.get("PySide6.QtCore")  # tests of the formats run where Qt cannot load
    if qt and qt.QCoreApplication.instance():
        # Widgets must die on this thread, not in a collection that a later test's worker sets off.
        qt.QCoreApplication.sendPostedEvents(None, qt.QEvent.Type.DeferredDelete)
        gc.collect(1)
    assert not set(threading.enumerate()) - before, "a thread is still running"
    if raised:
        raise raised[0]


@pytest.fixture
def user(qapp, monkeypatch):
    """Someone in front of the editor, which shows its start screen."""
    from tests.designer.window.user import User

    monkeypatch.setattr("designer.window.main_window.PREPARE_AFTER_MILLISECONDS", 10**8)
    someone = User()
    yield someone
    someone.leave()
