"""Scales a picture of a plan from one known length."""

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QWidget

from designer.formats.picture import with_picture
from designer.panels.plan_import.dialog_parts import enlarge, import_and_cancel
from designer.panels.plan_import.known_length import KnownLength
from designer.panels.plan_import.preview import DrawingPreview
from designer.panels.widgets import column, label, row, set_role
from solvers.model import Picture, Project


class PictureDialog(QDialog):
    def __init__(
        self, picture: Picture, image: QImage, project: Project, parent: QWidget | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {picture.name}")
        self._picture, self._project = picture, project
        self.preview = DrawingPreview()
        self.preview.show_image(image)
        self.known = KnownLength(self.preview, project.units)
        self.known.setFixedWidth(370)
        self.summary = label(wrap=True)
        buttons, self.ok = import_and_cancel(self)
        bottom = row(self.known, self.summary, buttons, spacing=16)
        bottom.setStretchFactor(self.summary, 1)
        whole = column(self.preview, bottom, margin=12, spacing=10)
        whole.setStretchFactor(self.preview, 1)
        self.setLayout(whole)
        enlarge(self, 1100, 760)
        self.known.changed.connect(self._refresh)
        self.preview.set_mode("measure")
        self._refresh()

    def _refresh(self) -> None:
        _, notes = with_picture(self._project, self._picture, self.known.scale)
        self.summary.setText(" ".join(notes))
        set_role(self.summary, "" if self.known.scale else "warning")
        self.ok.setEnabled(not self.known.is_mistyped)
