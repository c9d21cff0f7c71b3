"""The current tool's options, floating on the canvas."""

from functools import partial

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QValidator
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QHBoxLayout, QLabel, QWidget

from designer import theme
from designer.canvas.lengths import DECIMALS, DOOR_WIDTHS, Defaults, number_text
from designer.canvas.paint.painter import brush, pen
from designer.canvas.tool_context import ToolContext
from solvers.model import Project

SWITCHES = {
    "one_way": "One way",
    "walkway": "Walkway",
    "own_passage": "This layout only",
    "flexible": "Flexible shape",
}
# The caption of each length, and whether it may be 0.
LENGTHS = {
    "wall_thickness": ("Thickness", False),
    "door_width": ("Width", False),
    "door_approach": ("Keep clear", True),
    "passage_width": ("Width", False),
    "column_side": ("Column size", True),
    "clearance": ("Clearance", True),
    "ride_length": ("One storey counts as", True),
}


class LengthBox(QDoubleSpinBox):
    """Takes a decimal point or a decimal comma, in any locale."""

    def textFromValue(self, value: float) -> str:
        return number_text(value, self.decimals())

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(text.replace(",", "."))

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(text.replace(",", "."), position)


class OptionsBar(QWidget):
    def __init__(self, context: ToolContext, fields: tuple[str, ...], canvas: QWidget) -> None:
        super().__init__(canvas)
        self._context, self._canvas = context, canvas
        self.fields: dict[str, QCheckBox | LengthBox] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 5, 8, 5)
        for field in (f for f in fields if _is_of_use(f, context.project)):
            if field == "door_kind":
                row.addWidget(self._door_kinds())
                continue
            if field in LENGTHS:
                row.addWidget(QLabel(LENGTHS[field][0]))
            self.fields[field] = self._length(field) if field in LENGTHS else self._switch(field)
            row.addWidget(self.fields[field])
        self.setCursor(Qt.CursorShape.ArrowCursor)
        # A click beside a field must not reach the canvas and start to draw.
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.refresh()
        self.adjustSize()
        self.move(36, 24)

    def refresh(self) -> None:
        for field, editor in self.fields.items():
            value = getattr(self._context.defaults, field)
            if isinstance(editor, QCheckBox):
                editor.setChecked(value)
            elif editor.value() != value and not editor.hasFocus():
                editor.setValue(value)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.colours().border))
            painter.setBrush(brush(theme.colours().window))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)

    def _door_kinds(self) -> QComboBox:
        context, kinds, box = self._context, list(DOOR_WIDTHS), QComboBox()
        box.addItems([(kind or "door").capitalize() for kind in kinds])
        box.setCurrentIndex(kinds.index(context.defaults.door_kind))
        box.setObjectName("Kind of door")
        box.setAccessibleName("Kind of door")
        box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        box.activated.connect(
            lambda n: context.defaults.choose_door(kinds[n], context.project.units)
        )
        box.activated.connect(self.refresh)
        return box

    def _switch(self, field: str) -> QCheckBox:
        box = QCheckBox(SWITCHES[field])
        box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        box.toggled.connect(partial(setattr, self._context.defaults, field))
        return box

    def _length(self, field: str) -> LengthBox:
        units = self._context.project.units
        step = Defaults.for_units(units).wall_thickness / 2
        box = LengthBox(decimals=DECIMALS[units], suffix=f" {units}", singleStep=step)
        box.setLocale(QLocale.c())
        box.setRange(
            0 if LENGTHS[field][1] else 10 ** -DECIMALS[units],
            (10_000 if field == "ride_length" else 1000) * step,
        )
        box.setValue(getattr(self._context.defaults, field))
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("0000.0 mm") + 26)
        box.setAccessibleName(LENGTHS[field][0])
        box.valueChanged.connect(partial(setattr, self._context.defaults, field))
        box.lineEdit().returnPressed.connect(lambda: self._canvas.setFocus())
        return box


def _is_of_use(field: str, project: Project) -> bool:
    if field == "own_passage":
        return bool(project.draw_passages or project.layout.passages)
    return field != "walkway" or bool(project.vehicles)
