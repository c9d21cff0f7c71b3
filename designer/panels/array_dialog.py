"""Edit ▸ Array: repeats the selection in columns and rows, and shows the result as it is typed."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from designer.canvas.scene import Scene
from designer.document.document import Document
from designer.document.edits import copying
from designer.document.edits.sizes import tidy
from designer.panels.forms.numbers import parse_number, typed
from designer.panels.widgets import column, label, say, sentence
from designer.timers import timer
from solvers.errors import InputError
from solvers.geometry.boxes import box_round, extent

DEBOUNCE_MILLISECONDS = 150


class ArrayDialog(QDialog):
    """The copies are one undo step, which Cancel takes back."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle("Array")
        self._document, self._start, self._step = document, document.project, object()
        self._refs = copying.repeatable(self._start, document.selection)
        self._copies = list(self._refs)
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self._apply)
        self._counts = [QSpinBox(minimum=1, maximum=copying.MAX_COPIES, value=n) for n in (2, 1)]
        self._spacings = [QLineEdit(typed(step)) for step in self._usual_spacing()]
        form, units = QFormLayout(), self._start.units
        ways = ["along the wall"] if self._refs[0].kind == "door" else ["along x", "along y"]
        for way, count, spacing in zip(ways, self._counts, self._spacings, strict=False):
            count.setObjectName(f"Count {way}")
            spacing.setObjectName(f"Spacing {way}")
            form.addRow(count.objectName(), count)
            form.addRow(f"{spacing.objectName()} ({units})", spacing)
            count.valueChanged.connect(lambda: self._debounce.start())
            spacing.textEdited.connect(lambda: self._debounce.start())
        hint = "Counts include the original. A negative spacing goes left or down."
        self._refusal, kinds = label("", "bad", wrap=True), QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        parts = form, label(hint, "muted", wrap=True), self._refusal, buttons
        self.setLayout(column(*parts, margin=14, spacing=10))
        self._counts[0].selectAll()
        self._apply()

    def done(self, result: int) -> None:
        self._debounce.stop()
        if not result:
            self._document.edit("Array", self._start, self._step)
        elif self._apply():
            self._document.select([*self._refs, *self._copies])
        else:
            return
        super().done(result)

    def _usual_spacing(self) -> list[float]:
        """Side by side with their clearances; half as far again for what has none."""
        scene = Scene(self._start)
        box = scene.box_of(self._refs) or (0.0, 0.0, 1.0, 1.0)
        outer = box_round([box, *(body.clearance_box for body in scene.bodies_of(self._refs))])
        if self._refs[0].kind == "door":
            return [tidy(1.5 * max(extent(box))), 0.0]
        pairs = zip(extent(box), extent(outer), strict=True)
        return [tidy(whole if whole > side else 1.5 * side) for side, whole in pairs]

    def _apply(self) -> bool:
        counts = self._counts[0].value(), self._counts[1].value()
        try:
            x, y = (_spacing(field.text()) for field in self._spacings)
            project, self._copies = copying.array(self._start, self._refs, counts, (x, y))
            self._document.apply("Array", project, self._step)
        except InputError as error:
            say(self._refusal, sentence(str(error)))
            return False
        self._refusal.hide()
        return True


def _spacing(text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise InputError(f"The spacing {error}") from None
