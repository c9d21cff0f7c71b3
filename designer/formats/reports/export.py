"""Writing a report in the format that its file's extension names."""

from pathlib import Path
from types import ModuleType

from designer.desktop import missing_libraries
from designer.formats.atomic import replacing
from designer.formats.file_names import REPORT_SUFFIXES
from designer.formats.reports.marks import Sheet
from designer.formats.reports.plan_sheet import picture_sheet
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from designer.formats.reports.spreadsheets import write_csv, write_xlsx
from designer.formats.reports.svg import write_svg
from solvers.errors import InputError
from solvers.evaluation.analysis import figures
from solvers.model import Project
from solvers.progress import Progress, no_progress


def write_report(project: Project, path: str | Path, progress: Progress = no_progress) -> None:
    """Of the current layout. PDF and XLSX also compare it with the baseline."""
    suffix = Path(path).suffix.lower()
    if suffix not in REPORT_SUFFIXES:
        choice = ", ".join(REPORT_SUFFIXES)
        raise InputError(f"cannot write {path}: a report ends in one of {choice}")
    with replacing(path) as spare:
        progress(0.0, "Working out the figures")
        if suffix == ".svg":
            write_svg(picture_sheet(figures(project)), spare)
        elif suffix == ".png":
            _painting().write_png(picture_sheet(figures(project)), spare)
        elif suffix == ".pdf":
            _painting().write_pdf(report_sheets(ReportData.of(project)), spare, progress)
        elif suffix == ".xlsx":
            write_xlsx(ReportData.of(project), spare)
        else:
            write_csv(ReportData.of(project), spare)
        progress(1.0, "Saving")


def write_sheets(sheets: list[Sheet], path: Path, progress: Progress) -> None:
    """As a PDF."""
    with replacing(path) as spare:
        _painting().write_pdf(sheets, spare, progress)
        progress(1.0, "Saving")


def _painting() -> ModuleType:
    try:
        from designer.formats.reports import painting
    except ImportError as error:
        cause = missing_libraries("offscreen") or error
        raise InputError(f"PNG and PDF need Qt, though SVG does not. {cause}") from error
    return painting
