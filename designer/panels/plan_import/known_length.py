"""The controls for scaling from one known length."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QWidget

from designer.icons import icon
from designer.panels.forms.numbers import parse_number
from designer.panels.plan_import.preview import DrawingPreview
from designer.panels.widgets import column, label, row, say, set_role
from solvers.errors import InputError
from solvers.model import METRES, Units


class KnownLength(QWidget):
    changed = Signal()

    def __init__(self, preview: DrawingPreview, units: Units) -> None:
        super().__init__()
        self._preview, self._drawn = preview, 0.0
        self.button = QPushButton(icon("measure"), "Known &length", autoDefault=False)
        self.button.setCheckable(True)
        self.button.setToolTip("Click both ends of something whose length you know")
        self.length = QLineEdit(placeholderText="true length")
        self.units = QComboBox()
        self.units.addItems(list(METRES))
        self.units.setCurrentText(units)
        self._hint = label(role="muted", wrap=True)
        self.setLayout(column(row(self.button, self.length, self.units), self._hint))
        self.button.clicked.connect(lambda on: preview.set_mode("measure" if on else "pan"))
        preview.mode_changed.connect(self._refresh)
        preview.measured.connect(self._measured)
        self.length.textChanged.connect(self._edited)
        self.units.currentTextChanged.connect(self._edited)
        self._refresh()

    @property
    def is_mistyped(self) -> bool:
        return bool(self.length.text().strip()) and self.scale is None

    @property
    def scale(self) -> float | None:
        """The metres in one unit of the preview, once a length is measured and given."""
        try:
            length = parse_number(self.length.text())
        except (InputError, ValueError):
            return None
        unit = list(METRES.values())[self.units.currentIndex()]
        return length * unit / self._drawn if self._drawn and 1e-6 < length < 1e9 else None

    def clear(self) -> None:
        self._drawn = 0.0
        self.length.clear()
        self._refresh()

    def _measured(self, drawn: float) -> None:
        self._drawn = drawn
        self._edited()
        self.length.setFocus()
        self.length.selectAll()

    def _edited(self) -> None:
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        for field in (self.length, self.units):
            field.setEnabled(bool(self._drawn))
        is_measuring = self._preview.mode == "measure"
        self.button.setChecked(is_measuring)
        hint = "Now type how long that is." if self._drawn and not self.scale else ""
        if is_measuring:
            hint = "Click both ends of something whose length you know."
        elif self.is_mistyped:
            hint = "The length must be a number above zero."
        set_role(self._hint, "bad" if self.is_mistyped and not is_measuring else "muted")
        say(self._hint, hint)
