"""Starting the editor."""

import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from designer import theme
from designer.icons import icon
from designer.panels.questions import complain
from designer.window import preferences
from designer.window.ending import before_ending
from designer.window.faults import FaultReporter
from designer.window.main_window import MainWindow

# Each call into Qt may hand the interpreter to a busy thread for this long. At the usual 5 ms,
# painting crawls while a layout is being evaluated. Windows waits in whole milliseconds, and
# with less than one a waiting thread would spin.
SWITCH_SECONDS = 0.001 if sys.platform == "win32" else 0.0003


def run_editor(path: str | Path | None = None, demo: bool = False) -> int:
    """Show the window until it is closed. `demo` opens a sample with the search running."""
    application = _application()
    window = open_window(path, demo)
    reporter = FaultReporter(window)
    reporter.caught.connect(window.keep_work)
    with reporter.listening(), before_ending(application, window.keep_work_now):
        return application.exec()


def open_window(path: str | Path | None = None, demo: bool = False) -> MainWindow:
    sys.setswitchinterval(SWITCH_SECONDS)
    _set_appearance()
    window = MainWindow()
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(Path(path) if path else None, demo))
    return window


def show_failure(message: str) -> None:
    """Why the editor did not start."""
    _application()
    _set_appearance()
    complain(None, message)


def _application() -> QApplication:
    found = QApplication.instance()
    return found if isinstance(found, QApplication) else QApplication(sys.argv[:1])


def _set_appearance() -> None:
    QApplication.setApplicationName("Floorwright")
    QApplication.setDesktopFileName("floorwright")  # Wayland takes the icon from the menu entry
    QApplication.setWindowIcon(icon("floorwright"))
    theme.apply(preferences.theme_mode())
