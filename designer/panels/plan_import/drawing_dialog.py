"""Shows what a drawing will become, and lets the user correct how it is read."""

import re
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
from designer.formats.dxf.reading.header_units import USUAL_UNITS
from designer.formats.dxf.recognition.roles import by_layer, roles_by_name, with_blocks_apart
from designer.formats.dxf.recognition.units import UnknownScale
from designer.formats.dxf.recognition.views import outliers
from designer.icons import icon
from designer.panels.plan_import.corrections import CorrectionTools, FindingList
from designer.panels.plan_import.dialog_parts import enlarge, import_and_cancel
from designer.panels.plan_import.figures import (
    OPACITIES,
    Rings,
    finding_figure,
    result_rings,
    role_colour,
)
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
class OpenedDrawing:
    """All that the dialog needs at its start, so that it can be worked out on a thread."""

    drawing: Drawing
    lines: dict[str, Rings]
    roles: dict[str, Role]
    extent: Box
    outcome: Outcome


def open_drawing(drawing: Drawing, project: Project, progress: Progress) -> OpenedDrawing:
    apart = with_blocks_apart(drawing)
    layers = by_layer(apart.strokes)
    roles = {name: role or "background" for name, role in roles_by_name(apart).items()}
    everything = lines_of([s for s in apart.strokes if roles[s.layer] != "ignore"] or apart.strokes)
    return OpenedDrawing(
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
    def __init__(self, opened: OpenedDrawing, project: Project, parent: QWidget | None) -> None:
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
            self._roles |= opened.outcome[0].roles
        self.layers.list_layers({k: len(lines) for k, lines in opened.lines.items()}, self._roles)
        self._show(opened.outcome)
        self.preview.fit(opened.extent)
        self._connect()
        if isinstance(opened.outcome, UnknownScale):
            self.preview.set_mode("measure")

    @property
    def options(self) -> ImportOptions:
        return ImportOptions(
            units=self.units.currentData(),
            scale=self.known.scale,
            crop=self._crop,
            straighten=self.straighten.isChecked(),
            skew=self._skew if self.straighten.isChecked() else None,
            roles=dict(self.layers.chosen),
            content=self.content.currentData(),
            corrections=tuple(self.tools.corrections),
            levels=self.levels.isChecked(),
        )

    def done(self, result: int) -> None:
        self._request += 1  # stops a conversion that is still running
        super().done(result)

    def _make_widgets(self) -> None:
        self.preview = DrawingPreview()
        self.preview.corners = np.concatenate([s.points for s in self._opened.drawing.strokes])
        self.units = QComboBox()
        self.units.addItem("Judge from the drawing", None)
        for symbol, unit in USUAL_UNITS.items():
            self.units.addItem(unit.name.title(), symbol)
        self.content = QComboBox()
        for text, content in (("", None), ("Floor plan", "plan"), ("One machine", "machine")):
            self.content.addItem(text or "Judge from the drawing", content)
        self.levels = QCheckBox("Import the sheet’s plans as &levels")
        self.levels.setToolTip("Each floor plan becomes a storey. Crop to leave some out")
        self.levels.hide()
        self.tools = CorrectionTools(self.preview)
        self.findings = FindingList()
        self._findings_title = label(role="heading")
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
                label("The drawing shows", "heading"),
                self.content,
                self.levels,
                label("Units", "heading"),
                self.units,
                self.warning,
                self.known,
                self._findings_title,
                self.findings,
                label("Layers", "heading"),
                self.layers,
            )
        )
        tools = row(self.crop, self.whole, self.fit, None, self.straighten, self.angle)
        fixes = row(*self.tools.buttons.values(), self.tools.undo, None)
        view = column(tools, self.preview, fixes, self.summary, self.notes)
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
        self.findings.itemSelectionChanged.connect(self._look_at_finding)
        self.findings.fix_requested.connect(self.tools.add)
        for signal in (
            self.content.activated,
            self.levels.toggled,
            self.tools.changed,
            self.units.activated,
            self.known.changed,
            self.straighten.toggled,
            self.layers.changed,
        ):
            signal.connect(lambda *_: self._convert())

    def _crop_to(self, box: Box) -> None:
        self._crop = self.preview.crop = box
        self._convert()

    def _look_at_finding(self) -> None:
        if finding := self.findings.selected:
            self.preview.fit(_widened(finding.place.bounds, 0.6))
        self._redraw()

    def _turn_to(self, angle: float) -> None:
        self._skew = angle
        self._convert()

    def _convert(self) -> None:
        self._request += 1
        self.imported = None
        self.ok.setEnabled(False)
        self.busy.show()
        self.findings.setEnabled(False)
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
            self.summary.setText(f"Nothing to import: {_without_flags(str(outcome))}.")
            self.notes.clear()
            say(self.warning, "")
        findings = self.imported.findings if self.imported else ()
        self.findings.show_findings(findings)
        self.findings.setEnabled(True)
        self.findings.setVisible(bool(findings))
        say(self._findings_title, f"To check ({len(findings)})" * bool(findings))
        for button in self.tools.buttons.values():
            button.setEnabled(bool(self.imported and self.imported.plan))
        set_role(self.summary, "heading" if self.imported else "bad")
        self.ok.setEnabled(bool(self.imported) and not self.known.is_mistyped)
        self._redraw()

    def _show_result(self, imported: Imported, rings: dict[Role, Rings]) -> None:
        self.imported, plan = imported, imported.plan
        self._roles |= imported.roles
        self._result = [
            Figure(path_of(rings[role]), role_colour(role), opacity)
            for role, opacity in OPACITIES.items()
            if role in rings
        ]
        self.layers.show_roles(imported.roles)
        self.preview.crop = plan.survey.crop if plan and not imported.others else self._crop
        if plan and len(plan.survey.plans) > 1:
            self.levels.show()
        judged = {
            self.units: "" if self.known.scale else imported.scale.unit.name.capitalize(),
            self.content: "Floor plan" if plan else "One machine",
        }
        for box, text in judged.items():
            if text and box.currentIndex() == 0:
                box.setItemText(0, f"{text} (judged from the drawing)")
        say(self.warning, imported.scale.note)
        self.angle.blockSignals(True)
        self.angle.setValue(-plan.survey.to_work.turn if plan else 0)
        self.angle.blockSignals(False)
        self.summary.setText(imported.summary)
        self.notes.setPlainText(_without_flags("\n".join(imported.remarks)))

    def _redraw(self) -> None:
        shown = [layer for layer in self._paths if self._roles[layer] != "ignore"]
        shown.sort(key=lambda layer: self._roles[layer] != "background")
        drawn = [Figure(self._paths[layer], role_colour(self._roles[layer])) for layer in shown]
        chosen = [Figure(self._paths[name], theme.colours().bad) for name in self.layers.selected]
        marks = [
            finding_figure(finding, number, finding is self.findings.selected)
            for number, finding in enumerate(self.findings.findings, 1)
        ]
        self.preview.show_figures([*drawn, *self._result, *marks, *chosen])


def _without_flags(text: str) -> str:
    """Without the remarks in brackets that name a flag of the command line."""
    return re.sub(r" \(--[^)]*\)", "", text)


def _widened(box: Box, share: float = 0.02) -> Box:
    margin = share * max(box[2] - box[0], box[3] - box[1])
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
