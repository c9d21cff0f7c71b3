"""A panel that refreshes when its document changes, but only while it is visible."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from designer.document.document import Document


class DocumentPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        document.changed.connect(self.refresh_if_seen)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()
