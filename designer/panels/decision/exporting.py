"""File > Export, for the reports and pictures."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from designer.document.document import Document
from designer.formats.file_names import file_stem
from designer.panels.background_task import run_with_progress
from designer.panels.folders import start_folder

FORMATS = {
    ".pdf": "Report (PDF)…",
    ".xlsx": "Workbook (XLSX)…",
    ".csv": "Facility List (CSV)…",
    ".png": "Picture (PNG)…",
    ".svg": "Drawing (SVG)…",
}


def export_report(document: Document, parent: QWidget | None, suffix: str) -> Path | None:
    """Asks for a file and writes it. Returns its path, or None if the user chose none."""
    project, kind = document.project, FORMATS[suffix].removesuffix("…")
    stem = document.path.stem if document.path else file_stem(project.name)
    folder = start_folder(document)
    dialog = QFileDialog(parent, f"Export {kind}", str(folder), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(stem + suffix)
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    if not chosen:
        return None
    from designer.formats.reports.export import write_report

    path = Path(chosen[0])
    run_with_progress(parent, f"Export {kind}", lambda report: write_report(project, path, report))
    return path
