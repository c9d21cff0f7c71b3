"""Shows what a DXF drawing will become, and lets the user correct how it is read."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QWidget,
)

from designer import theme
from designer.document.latest import LatestJob
from designer.formats.dxf.importing import Imported, convert
from designer.formats.dxf.options import ImportOptions, Role
from designer.formats.dxf.reading.drawing import Drawing, as_pairs, lines_of
from designer.formats.dxf.recognition.roles import by_layer, roles_by_name, with_blocks_apart
from designer.formats.dxf.recognition.units import UNIT_NAMES
from designer.formats.dxf.recognition.views import outliers
from designer.icons import icon
from designer.panels.plan_import.dialog_parts import enlarge, import_and_cancel
from designer.panels.plan_import.figures import OPACITIES, Rings, result_rings, role_colour
from designer.panels.plan_import.known_length import KnownLength
from designer.panels.plan_import.layer_table import LayerTable
from designer.panels.plan_import.preview import DrawingPreview, Figure, path_of
from designer.panels.widgets import column, label, row, say, set_role
from solvers.errors import Cancelled, InputError
from solvers.geometry.boxes import Box
from solvers.model import Project
from solvers.progress import Progress

Outcome = tuple[Imported, dict[Role, Rings]] | InputError | None


@dataclass(frozen=True)
class Opened:
    """All that the dialog needs at its start, so that it can be worked out on a thread."""

    drawing: Drawing
    lines: dict[str, Rings]
    roles: dict[str, Role]
    extent: Box
    outcome: Outcome


def open_drawing(drawing: Drawing, project: Project, progress: Progress) -> Opened:
    apart = with_blocks_apart(drawing)
    layers = by_layer(apart.strokes)
    roles = {name: role or "background" for name, role in roles_by_name(apart).items()}
    everything = lines_of([s for s in apart.strokes if roles[s.layer] != "ignore"] or apart.strokes)
    return Opened(
        drawing,
        {name: [as_pairs(s.points).tolist() for s in strokes] for name, strokes in layers.items()},
        roles,
        tuple(shapely.total_bounds(everything[~outliers(everything)]).tolist()),
        _attempt(drawing, project, ImportOptions(straighten=True), progress),
    )


def _attempt(
    drawing: Drawing, project: Project, options: ImportOptions, progress: Progress
) -> Outcome:
    try:
        imported = convert(drawing, project, options, progress)
    except InputError as error:
        return error
    return imported, result_rings(imported)


class DrawingDialog(QDialog):
    def __init__(self, opened: Opened, project: Project, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {opened.drawing.name}")
        self._opened, self._project = opened, project
        self._paths = {layer: path_of(lines) for layer, lines in opened.lines.items()}
        self._roles, self._result = dict(opened.roles), list[Figure]()
        self._crop: Box | None = None
        self._skew: float | None = None
        self._latest, self._request = LatestJob(self, "Import plan"), 0
        self.imported: Imported | None = None
        self._make_widgets()
        self._arrange()
        if isinstance(opened.outcome, tuple):
            self._roles |= opened.outcome[0].survey.roles
        self.layers.list_layers({k: len(lines) for k, lines in opened.lines.items()}, self._roles)
        self._show(opened.outcome)
        self.preview.fit(opened.extent)
        self._connect()

    @property
    def options(self) -> ImportOptions:
        return ImportOptions(
            units=self.units.currentData(),
            scale=self.known.scale,
            crop=self._crop,
            straighten=self.straighten.isChecked(),
            skew=self._skew if self.straighten.isChecked() else None,
            roles=dict(self.layers.chosen),
        )

    def done(self, result: int) -> None:
        self._request += 1  # stops a conversion that is still running
        super().done(result)

    def _make_widgets(self) -> None:
        self.preview = DrawingPreview()
        self.preview.corners = np.concatenate([s.points for s in self._opened.drawing.strokes])
        self.units = QComboBox()
        self.units.addItem("Judge from the drawing", None)
        for units, name in UNIT_NAMES.items():
            self.units.addItem(name.title(), units)
        self.warning = label(role="warning", wrap=True)
        self.known = KnownLength(self.preview, self._project.units)
        self.crop = QPushButton(icon("select"), "&Crop", autoDefault=False)
        self.crop.setCheckable(True)
        self.crop.setToolTip("Drag a box round the plan that you want")
        self.whole = QPushButton("&Whole drawing", autoDefault=False)
        self.fit = QPushButton(icon("fit"), "&Fit", autoDefault=False)
        self.straighten = QCheckBox("&Straighten from")
        self.straighten.setChecked(True)
        self.angle = QDoubleSpinBox(minimum=-180, maximum=180, decimals=3, suffix="°")
        self.angle.setKeyboardTracking(False)
        self.layers = LayerTable()
        self.summary = label(role="heading", wrap=True)
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setMaximumHeight(92)
        self.busy = QProgressBar(maximum=0, textVisible=False)
        self.busy.setMaximumWidth(140)
        self.buttons, self.ok = import_and_cancel(self)

    def _arrange(self) -> None:
        side = QWidget(minimumWidth=370, maximumWidth=370)
        side.setLayout(
            column(
                label("Units", "heading"),
                self.units,
                self.warning,
                self.known,
                label("Layers", "heading"),
                self.layers,
            )
        )
        tools = row(self.crop, self.whole, self.fit, None, self.straighten, self.angle)
        view = column(tools, self.preview, self.summary, self.notes)
        view.setStretchFactor(self.preview, 1)
        bottom = row(self.busy, None, self.buttons)
        self.setLayout(column(row(view, side, spacing=12), bottom, margin=12, spacing=10))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        enlarge(self, 1240, 800)

    def _connect(self) -> None:
        preview = self.preview
        self.crop.clicked.connect(lambda on: preview.set_mode("crop" if on else "pan"))
        preview.mode_changed.connect(lambda: self.crop.setChecked(preview.mode == "crop"))
        preview.cropped.connect(self._crop_to)
        self.whole.clicked.connect(lambda: self._crop_to(_widened(self._opened.extent)))
        self.fit.clicked.connect(lambda: preview.fit(self._opened.extent))
        self.angle.valueChanged.connect(self._turn_to)
        self.straighten.toggled.connect(self.angle.setEnabled)
        self.layers.itemSelectionChanged.connect(self._redraw)
        for signal in (
            self.units.activated,
            self.known.changed,
            self.straighten.toggled,
            self.layers.changed,
        ):
            signal.connect(lambda *_: self._convert())

    def _crop_to(self, box: Box) -> None:
        self._crop = self.preview.crop = box
        self._convert()

    def _turn_to(self, angle: float) -> None:
        self._skew = angle
        self._convert()

    def _convert(self) -> None:
        self._request += 1
        self.imported = None
        self.ok.setEnabled(False)
        self.busy.show()
        self.units.setEnabled(not self.known.scale)
        work = partial(self._work, self._request, self.options)
        self._latest.request(work, partial(self._deliver, self._request))

    def _work(self, request: int, options: ImportOptions) -> Outcome:
        """Runs on the thread."""

        def progress(share: float, text: str) -> None:
            if request != self._request:
                raise Cancelled

        try:
            return _attempt(self._opened.drawing, self._project, options, progress)
        except Cancelled:
            return None

    def _deliver(self, request: int, outcome: Outcome) -> None:
        if request == self._request:
            self._show(outcome)

    def _show(self, outcome: Outcome) -> None:
        self.busy.hide()
        self._result = []
        if isinstance(outcome, tuple):
            self._show_result(*outcome)
        else:
            self.summary.setText(f"Nothing to import: {outcome}.")
            self.notes.clear()
        set_role(self.summary, "heading" if self.imported else "bad")
        self.ok.setEnabled(bool(self.imported) and not self.known.is_mistyped)
        self._redraw()

    def _show_result(self, imported: Imported, rings: dict[Role, Rings]) -> None:
        self.imported, survey = imported, imported.survey
        self._roles |= survey.roles
        self._result = [
            Figure(path_of(rings[role]), role_colour(role), opacity)
            for role, opacity in OPACITIES.items()
            if role in rings
        ]
        self.layers.show_roles(survey.roles)
        self.preview.crop = survey.crop
        if self.units.currentIndex() == 0:
            self.units.setItemText(
                0, f"{UNIT_NAMES[survey.units].title()} (judged from the drawing)"
            )
        say(self.warning, survey.units_note)
        self.angle.blockSignals(True)
        self.angle.setValue(-survey.to_work.turn)
        self.angle.blockSignals(False)
        self.summary.setText(imported.summary)
        self.notes.setPlainText("\n".join(imported.remarks))

    def _redraw(self) -> None:
        shown = [layer for layer in self._paths if self._roles[layer] != "ignore"]
        shown.sort(key=lambda layer: self._roles[layer] != "background")
        drawn = [Figure(self._paths[layer], role_colour(self._roles[layer])) for layer in shown]
        chosen = [Figure(self._paths[name], theme.colours().bad) for name in self.layers.selected]
        self.preview.show_figures([*drawn, *self._result, *chosen])


def _widened(box: Box) -> Box:
    margin = 0.02 * max(box[2] - box[0], box[3] - box[1])
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
