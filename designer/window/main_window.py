"""The window: it shows the start screen, or the workspace of one project."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

import samples
from designer.document.document import Document
from designer.panels.search.preparation import Preparation
from designer.panels.widgets import finish_typing
from designer.window import preferences
from designer.window.files import Files
from designer.window.imports import Imports
from designer.window.menus import menu_bar
from designer.window.start_screen import StartScreen

if TYPE_CHECKING:
    from designer.window.workspace import Workspace

FIRST_SIZE = QSize(1440, 900)
# The optimiser is made ready once the window has settled.
PREPARE_AFTER_MILLISECONDS = 2000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.workspace: Workspace | None = None
        self.preparation = Preparation()
        self.files = Files(self)
        self.imports = Imports(self, self.files)
        self.files.document_changed.connect(self.show_document)
        self.start_screen = StartScreen(self.files, self.imports)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_screen)
        self.setCentralWidget(self._pages)
        self.show_document(None)
        if not self.restoreGeometry(preferences.geometry()):
            self._take_first_size()

    def begin(self, path: Path | None, demo: bool) -> None:
        """What the editor does first, once it is on the screen."""
        QTimer.singleShot(PREPARE_AFTER_MILLISECONDS, self, self.preparation.start)
        if not (demo or path):
            self._fill_start_screen()
        if demo:
            self.files.open_sample(samples.DEMO)
            if self.workspace:
                self.workspace.search.optimise.trigger()
        elif not self.files.offer_recovery() and path:
            self.imports.take([path])
        self._fill_start_screen()

    def show_document(self, document: Document | None) -> None:
        """Whatever was open is closed without a question."""
        if former := self.workspace:
            self.workspace = None
            former.close_down()
            self._pages.removeWidget(former)
            former.deleteLater()
        if document:
            # Imported here, so that the start screen need not wait for numpy and shapely.
            from designer.window.workspace import Workspace

            self.preparation.project = document.project
            self.workspace = Workspace(document, self.files, self.imports, self.preparation)
            self._pages.setCurrentIndex(self._pages.addWidget(self.workspace))
            self.workspace.canvas.setFocus()
            document.changed.connect(self._retitle)
            document.stored.connect(self._retitle)
        elif former:
            self._fill_start_screen()
        self.setMenuBar(menu_bar(self, self.files, self.imports, self.workspace))
        self._retitle()

    def keep_work(self) -> None:
        if self.files.autosave:
            self.files.autosave.write()

    def keep_work_now(self) -> None:
        if self.files.autosave:
            finish_typing()
            self.files.autosave.write_now()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        preferences.set_geometry(self.saveGeometry())
        self.hide()
        self.files.show(None)
        self.preparation.cancel()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.look_at_disk()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _dropped_files(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, or the program that they came from would wait for the dialogs.
        QTimer.singleShot(0, self, lambda: self.imports.take(paths))

    def _fill_start_screen(self) -> None:
        if self.start_screen.isVisible():
            self.start_screen.fetch_thumbnails()

    def _take_first_size(self) -> None:
        room = self.screen().availableSize()
        self.resize(FIRST_SIZE.boundedTo(room))
        if room.width() <= FIRST_SIZE.width() or room.height() <= FIRST_SIZE.height():
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _retitle(self) -> None:
        document = self.files.document
        name = f"{self.files.title.replace('[*]', '[*][*]')}[*] – " if document else ""
        self.setWindowTitle(f"{name}Floorwright")
        self.setWindowModified(bool(document and document.is_modified))


def _dropped_files(mime: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in mime.urls() if url.isLocalFile()]
