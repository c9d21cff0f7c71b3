"""File ▸ Export: a DXF drawing with its dialog, and the reports and pictures."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QWidget,
)

from designer.document.document import Document
from designer.formats.dxf.options import (
    INSTALLATION_PARTS,
    PAPERS,
    PARTS,
    USUAL_PARTS,
    VERSIONS,
    ExportOptions,
)
from designer.formats.export import export
from designer.formats.file_names import file_stem
from designer.panels.background_task import run_with_progress
from designer.panels.file_dialogs import ask_where_to_save, may_write, start_folder
from designer.panels.widgets import column, label, say
from solvers.model import METRES, Project

FORMATS = {
    ".pdf": "Report (PDF)…",
    ".xlsx": "Workbook (XLSX)…",
    ".csv": "Facility List (CSV)…",
    ".png": "Picture (PNG)…",
    ".svg": "Drawing (SVG)…",
    ".glb": "3D Model (glTF)…",
}
INSTALLATION = "Each facility is numbered, listed, and dimensioned from the nearest axes or walls."
# They are drawn inside the facilities' blocks.
_PARTS_OF_FACILITIES = ("clearances", "ports")


def export_dxf(document: Document, parent: QWidget, installation: bool = False) -> list[Path]:
    """The files that were written. Raises `InputError` if one cannot be, and `Cancelled`."""
    broken = len(document.verdict.violations) if document.verdict else 0
    dialog = ExportDialog(document.project, broken, parent, installation)
    accepted = dialog.exec()
    dialog.deleteLater()
    project, options, (suffix, *others) = document.named, dialog.options, dialog.suffixes
    # With the layout's name, so that it does not offer to overwrite the imported plan.
    stem = f"{document.path.stem if document.path else project.name} - {project.layout.name}"
    offer = start_folder(document) / (file_stem(stem + " - installation" * installation) + suffix)
    kind = f"{suffix[1:].upper()} drawings"
    path = accepted and ask_where_to_save(parent, dialog.windowTitle(), offer, kind, suffix)
    if not path:
        return []
    paths = [path, *(path.with_suffix(other) for other in others)]
    if not all(may_write(parent, other) for other in paths[1:]):
        return []
    for each in paths:
        run_with_progress(parent, f"Exporting {each.name}", partial(export, project, each, options))
    return paths


class ExportDialog(QDialog):
    def __init__(
        self,
        project: Project,
        broken_rules: int,
        parent: QWidget | None,
        installation: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Installation Drawing" if installation else "Export DXF")
        self._installation = installation
        self.parts = {part: QCheckBox(part.title()) for part in PARTS}
        for part in INSTALLATION_PARTS if installation else USUAL_PARTS:
            self.parts[part].setChecked(True)
        self.parts["background"].setEnabled(bool(project.tracings))
        for part in _PARTS_OF_FACILITIES:
            self.parts["facilities"].toggled.connect(self.parts[part].setEnabled)
        self.original = QCheckBox("Use the &coordinates of the imported plan")
        self.original.setToolTip("The drawing then lies exactly over the plan that it came from")
        self.units = _choice({"": None, **{units: units for units in METRES}})
        self.version = _choice({f"AutoCAD {version[1:]}": version for version in VERSIONS})
        self.version.setCurrentIndex(VERSIONS.index(ExportOptions.version))
        papers = {paper: paper for paper in PAPERS}
        none = {} if installation else {"No sheet": "none"}
        self.paper = _choice({"Size to suit the plan": "auto", **papers, **none})
        self.format = _choice({"PDF and DXF": ".pdf .dxf", "PDF": ".pdf", "DXF": ".dxf"})
        self._own_units = project.units
        self.original.toggled.connect(self._name_usual_units)
        self.original.setChecked(project.origin is not None)
        self._name_usual_units()
        self.warning = label(role="warning", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setProperty("role", "primary")
        self.ok.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._arrange(buttons)
        self.original.setVisible(project.origin is not None)
        self.parts["escape"].setText("Escape Routes")
        self.parts["escape"].setEnabled(project.escape is not None)
        rules = "a rule" if broken_rules == 1 else f"{broken_rules} rules"
        warning = f"This layout breaks {rules}. The drawing will say that it is not valid."
        say(self.warning, warning if broken_rules else "")

    @property
    def options(self) -> ExportOptions:
        return ExportOptions(
            parts=frozenset(part for part, box in self.parts.items() if box.isChecked()),
            units=self.units.currentData(),
            version=self.version.currentData(),
            original_coordinates=self.original.isChecked(),
            paper=self.paper.currentData(),
            installation=self._installation,
        )

    @property
    def suffixes(self) -> list[str]:
        return self.format.currentData().split() if self._installation else [".dxf"]

    def _name_usual_units(self) -> None:
        own = f"As the project ({self._own_units})"
        self.units.setItemText(0, "As the imported plan" if self.original.isChecked() else own)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        for index, box in enumerate(self.parts.values()):
            grid.addWidget(box, index % 5, index // 5)
        form = QFormLayout()
        if self._installation:
            form.addRow(label(INSTALLATION, "muted", wrap=True))
            form.addRow("&Format", self.format)
        form.addRow("&Units", self.units)
        form.addRow("&Version", self.version)
        form.addRow("&Sheet", self.paper)
        headings = label("Layers", "heading"), label("Drawing", "heading")
        parts = headings[0], grid, headings[1], self.original, form, self.warning, buttons
        self.setLayout(column(*parts, margin=16, spacing=10))


def _choice(values: dict[str, str | None]) -> QComboBox:
    box = QComboBox()
    for text, value in values.items():
        box.addItem(text, value)
    return box


def export_report(document: Document, parent: QWidget, suffix: str) -> Path | None:
    """Asks for a file and writes it. Returns its path, or None if the user chose none."""
    project, kind = document.named, FORMATS[suffix].removesuffix("…")
    stem = document.path.stem if document.path else file_stem(project.name)
    offer = start_folder(document) / (stem + suffix)
    if not (path := ask_where_to_save(parent, f"Export {kind}", offer, kind, suffix)):
        return None
    run_with_progress(parent, f"Export {kind}", partial(export, project, path, None))
    return path
