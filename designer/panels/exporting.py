"""File ▸ Export: a DXF drawing with its dialog, and the reports and pictures."""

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
from designer.formats.dxf.options import PAPERS, PARTS, USUAL_PARTS, VERSIONS, ExportOptions
from designer.formats.file_names import file_stem
from designer.panels.background_task import run_with_progress
from designer.panels.file_dialogs import ask_where_to_save, start_folder
from designer.panels.widgets import column, label, say
from solvers.model import METRES, Project
from solvers.progress import Progress

FORMATS = {
    ".pdf": "Report (PDF)…",
    ".xlsx": "Workbook (XLSX)…",
    ".csv": "Facility List (CSV)…",
    ".png": "Picture (PNG)…",
    ".svg": "Drawing (SVG)…",
}
# They are drawn inside the facilities' blocks.
_PARTS_OF_FACILITIES = ("clearances", "ports")


def export_dxf(document: Document, parent: QWidget) -> Path | None:
    """The file that was written. Raises `InputError` if it cannot be, and `Cancelled`."""
    broken = len(document.verdict.violations) if document.verdict else 0
    dialog = ExportDialog(document.project, broken, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    project, options = document.project, dialog.options
    # With the layout's name, so that it does not offer to overwrite the imported plan.
    stem = f"{document.path.stem if document.path else project.name} - {project.layout.name}"
    offer = start_folder(document) / f"{file_stem(stem)}.dxf"
    path = accepted and ask_where_to_save(parent, "Export DXF", offer, "DXF drawings", ".dxf")
    if not path:
        return None

    def write(progress: Progress) -> None:
        from designer.formats.dxf.export import write_dxf

        write_dxf(project, path, options, progress)

    run_with_progress(parent, f"Exporting {path.name}", write)
    return path


class ExportDialog(QDialog):
    def __init__(self, project: Project, broken_rules: int, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export DXF")
        self.parts = {part: QCheckBox(part.title()) for part in PARTS}
        for part in USUAL_PARTS:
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
        self.paper = _choice({"Size to suit the plan": "auto", **papers, "No sheet": "none"})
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
        )

    def _name_usual_units(self) -> None:
        own = f"As the project ({self._own_units})"
        self.units.setItemText(0, "As the imported plan" if self.original.isChecked() else own)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        for index, box in enumerate(self.parts.values()):
            grid.addWidget(box, index % 4, index // 4)
        form = QFormLayout()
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
    project, kind = document.project, FORMATS[suffix].removesuffix("…")
    stem = document.path.stem if document.path else file_stem(project.name)
    offer = start_folder(document) / (stem + suffix)
    if not (path := ask_where_to_save(parent, f"Export {kind}", offer, kind, suffix)):
        return None
    from designer.formats.reports.export import write_report

    run_with_progress(parent, f"Export {kind}", lambda report: write_report(project, path, report))
    return path
