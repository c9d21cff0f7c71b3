"""Starting the editor."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from designer import theme
from designer.icons import icon
from designer.window import preferences
from designer.window.faults import FaultReporter
from designer.window.main_window import MainWindow

# Each call into Qt may hand the interpreter to a busy thread for this long. At the usual 5 ms,
# painting crawls while a layout is being evaluated.
SWITCH_SECONDS = 0.0003


def run_editor(path: str | Path | None = None, demo: bool = False) -> int:
    """Show the window until it is closed. `demo` opens a sample with the search running."""
    application = QApplication.instance() or QApplication(sys.argv[:1])
    window = open_window(path, demo)
    reporter = FaultReporter(window)
    reporter.caught.connect(window.keep_work)
    # Ctrl+C in the terminal ends the editor, whose unsaved work the next start offers again.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with reporter.listening():
        return application.exec()


def open_window(path: str | Path | None = None, demo: bool = False) -> MainWindow:
    sys.setswitchinterval(SWITCH_SECONDS)
    QApplication.setApplicationName("Floorwright")
    QApplication.setWindowIcon(icon("floorwright"))
    theme.apply(preferences.theme_mode())
    window = MainWindow()
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(Path(path) if path else None, demo))
    return window
