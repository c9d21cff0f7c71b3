"""What the window shows while no project is open."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import QLabel, QLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

import samples
from designer import theme
from designer.document.latest import LatestJob
from designer.formats.project_file import loads
from designer.icons import icon
from designer.panels.widgets import column, label, plain_tip, row
from designer.preload import preload
from designer.window import preferences
from designer.window.files import Files
from designer.window.imports import Imports
from solvers.model import Project

THUMBNAIL = QSize(204, 126)
SIDE_WIDTH = 280


class StartScreen(QWidget):
    def __init__(self, files: Files, imports: Imports) -> None:
        super().__init__()
        self._files = files
        self._samples = samples.catalogue()
        self._projects: list[Project] = []
        self._paths: list[Path] = []
        self._reader = LatestJob(self, "samples")
        self._recent_heading = label("Recent", "heading")
        self.recent, self.gallery = _list(), _list()
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        self._fill_gallery()
        side = QWidget()
        side.setFixedWidth(SIDE_WIDTH)
        side.setLayout(self._side(files, imports))
        gallery = column(label("Samples", "heading"), self.gallery, spacing=10)
        gallery.setContentsMargins(0, 10, 0, 0)
        self.setLayout(row(side, gallery, margin=40, spacing=48))
        theme.signals.changed.connect(self._draw_thumbnails)

    def showEvent(self, event: QShowEvent) -> None:
        self._paths = preferences.recent_files()
        self._recent_heading.setVisible(bool(self._paths))
        self.recent.clear()
        self.gallery.clearSelection()
        for path in self._paths:
            item = QListWidgetItem(icon("file", "muted"), path.name, self.recent)
            item.setToolTip(plain_tip(str(path)))

    def fetch_thumbnails(self) -> None:
        if not self._projects and not self._reader.busy:
            self._reader.request(partial(_read, self._samples), self._receive)

    def _side(self, files: Files, imports: Imports) -> QLayout:
        logo = QLabel(pixmap=icon("floorwright").pixmap(40))
        side = column(row(logo, label("Floorwright", "title"), None, spacing=12), spacing=8)
        motto = "Sketch a plant, and let it find its best layout."
        side.addWidget(label(motto, "muted", wrap=True))
        side.addSpacing(18)
        new = _button("New Project", files.new_action)
        new.setProperty("role", "primary")
        new.setIcon(icon("new", "on_accent"))
        side.addWidget(new)
        side.addWidget(_button("Open…", files.open_action))
        side.addWidget(_button("Import a Plan…", imports.plan_action))
        side.addWidget(_button("Import a Table…", imports.table_action))
        side.addWidget(label("Or drop a project, a DXF or a workbook here.", "muted", wrap=True))
        side.addSpacing(18)
        side.addWidget(self._recent_heading)
        side.addWidget(self.recent, 1)
        return side

    def _fill_gallery(self) -> None:
        gallery = self.gallery
        gallery.setViewMode(QListWidget.ViewMode.IconMode)
        gallery.setMovement(QListWidget.Movement.Static)
        gallery.setResizeMode(QListWidget.ResizeMode.Adjust)
        gallery.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        gallery.setIconSize(THUMBNAIL)
        gallery.setWordWrap(True)
        gallery.setSpacing(4)
        gallery.itemClicked.connect(self._open_sample)
        gallery.itemActivated.connect(self._open_sample)
        blank = QPixmap(THUMBNAIL)
        blank.fill(Qt.GlobalColor.transparent)
        for sample in self._samples:
            item = QListWidgetItem(QIcon(blank), sample.title, gallery)
            item.setSizeHint(THUMBNAIL + QSize(16, 2 * self.fontMetrics().height() + 18))
            item.setToolTip(plain_tip(f"{sample.description}\n\n{sample.credit}".strip()))

    def _receive(self, projects: list[Project]) -> None:
        self._projects = projects
        self._draw_thumbnails()

    def _draw_thumbnails(self) -> None:
        for index, project in enumerate(self._projects):
            from designer.canvas.thumbnails import thumbnail

            picture = thumbnail(project, THUMBNAIL, self.devicePixelRatioF())
            both = QIcon(picture)
            both.addPixmap(picture, QIcon.Mode.Selected)
            self.gallery.item(index).setIcon(both)

    def _open_sample(self, item: QListWidgetItem) -> None:
        # Where one click activates, both signals come.
        if self.isVisible():
            self._files.open_sample(self._samples[self.gallery.row(item)])

    def _open_recent(self, item: QListWidgetItem) -> None:
        if self.isVisible():
            self._files.open(self._paths[self.recent.row(item)])


def _list() -> QListWidget:
    made = QListWidget()
    made.setProperty("role", "flat")
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return made


def _button(text: str, does: QAction) -> QPushButton:
    button = QPushButton(does.icon(), f" {text}")
    button.setToolTip(does.toolTip())
    button.setIconSize(QSize(20, 20))
    button.setStyleSheet("QPushButton { text-align: left; padding: 8px 12px; }")
    button.clicked.connect(does.trigger)
    return button


def _read(catalogue: tuple[samples.Sample, ...]) -> list[Project]:
    preload()
    return [loads(sample.read()) for sample in catalogue]
