"""Scales a picture or a PDF page of a plan, from one known length or from its scale on paper."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QSpinBox, QWidget

from designer.canvas.pictures import upright_image
from designer.formats.dxf.options import ImportOptions
from designer.formats.picture import PictureFile, read_picture, with_picture
from designer.panels.background_task import run_with_progress
from designer.panels.plan_import.dialog_parts import enlarge, import_and_cancel
from designer.panels.plan_import.known_length import KnownLength
from designer.panels.plan_import.preview import DrawingPreview
from designer.panels.questions import reporting
from designer.panels.widgets import column, label, row, set_role
from solvers.errors import InputError
from solvers.model import Project
from solvers.progress import Progress


class PictureDialog(QDialog):
    """Raises `InputError` or `Cancelled` if the file's first page is not read."""

    def __init__(self, path: Path, project: Project, parent: QWidget | None) -> None:
        file, image = _read(parent, path, 1)
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path, self._project = path, project
        self.preview = DrawingPreview()
        self.known = KnownLength(self.preview, project.units)
        self.known.setFixedWidth(370)
        self.page = QSpinBox(minimum=1, maximum=file.page_count)
        self.page.setPrefix("Page ")
        self.page.setSuffix(f" of {file.page_count}")
        self.paper_scale = QSpinBox(maximum=100_000, singleStep=50)
        self.paper_scale.setPrefix("Scale 1:")
        self.paper_scale.setSpecialValueText("Scale unknown")
        for box in (self.page, self.paper_scale):
            box.setKeyboardTracking(False)
        self.summary = label(wrap=True)
        buttons, self.ok = import_and_cancel(self)
        bottom = row(self.known, self.summary, buttons, spacing=16)
        bottom.setStretchFactor(self.summary, 1)
        paper = row(self.page, self.paper_scale, None)
        whole = column(paper, self.preview, bottom, margin=12, spacing=10)
        whole.setStretchFactor(self.preview, 1)
        self.setLayout(whole)
        self.page.setVisible(file.page_count > 1)
        self.paper_scale.setVisible(bool(file.paper_pixel))
        enlarge(self, 1100, 760)
        self._show(file, image, 1)
        self.known.changed.connect(self._refresh)
        self.paper_scale.valueChanged.connect(self._refresh)
        self.page.valueChanged.connect(self._turn_to)

    def result_in(self, project: Project) -> tuple[Project, list[str]]:
        options = ImportOptions(scale=self.known.scale, paper_scale=self.paper_scale.value())
        return with_picture(project, self._file, options)

    def _turn_to(self, page: int) -> None:
        if page != self._shown_page:
            with reporting(self):
                self._show(*_read(self, self._path, page), page)
            self.page.setValue(self._shown_page)

    def _show(self, file: PictureFile, image: QImage, page: int) -> None:
        self._file, self._shown_page = file, page
        self.preview.show_image(image)
        self.preview.set_mode("measure")
        self.known.clear()
        self.paper_scale.setValue(round(file.stated_scale or 0))
        self._refresh()

    def _refresh(self) -> None:
        _, notes = self.result_in(self._project)
        self.summary.setText(" ".join(notes))
        set_role(self.summary, "warning" if len(notes) > 1 else "")
        self.paper_scale.setEnabled(not self.known.scale)
        self.ok.setEnabled(not self.known.is_mistyped)


def _read(parent: QWidget | None, path: Path, page: int) -> tuple[PictureFile, QImage]:
    return run_with_progress(parent, f"Reading {path.name}", partial(_decode, path, page))


def _decode(path: Path, page: int, progress: Progress) -> tuple[PictureFile, QImage]:
    file = read_picture(path, page)
    image = upright_image(file.picture.data, file.picture.orientation)
    if image.isNull():
        raise InputError(f"{path}: the picture is damaged")
    progress(1.0, "")  # the last chance to cancel
    return file, image
