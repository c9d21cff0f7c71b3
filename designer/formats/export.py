"""Picks the writer by the extension. Each writer is imported only when it is needed."""

import os
from pathlib import Path

from designer.formats.atomic import check_writable
from designer.formats.dxf.options import ExportOptions
from designer.formats.file_names import REPORT_SUFFIXES
from solvers.errors import InputError
from solvers.model import Project
from solvers.progress import Progress, no_progress

SUFFIXES = (".dxf", *REPORT_SUFFIXES, ".glb")


def check_target(path: str | os.PathLike[str]) -> None:
    """Raises `InputError` if nothing can be exported to `path`."""
    suffix = Path(path).suffix
    if suffix.lower() not in SUFFIXES:
        cause = f"the extension {suffix} is not known" if suffix else "it has no extension"
        raise InputError(f"cannot export {path}: {cause}; use one of {', '.join(SUFFIXES)}")
    check_writable(path)


def export(
    project: Project,
    path: str | os.PathLike[str],
    options: ExportOptions | None = None,
    progress: Progress = no_progress,
) -> None:
    """Write the current layout. `options` concern DXF and installation drawings alone."""
    check_target(path)
    if Path(path).suffix.lower() == ".dxf":
        from designer.formats.dxf.export import write_dxf

        write_dxf(project, Path(path), options or ExportOptions(), progress)
    elif options and options.installation:
        _write_installation(project, Path(path), options, progress)
    elif Path(path).suffix.lower() == ".glb":
        from designer.formats.gltf import write_glb

        write_glb(project, Path(path), progress)
    else:
        from designer.formats.reports.export import write_report

        write_report(project, Path(path), progress)


def _write_installation(
    project: Project, path: Path, options: ExportOptions, progress: Progress
) -> None:
    from designer.formats.dxf.export import draw
    from designer.formats.dxf.plotting import plotted
    from designer.formats.reports.export import write_sheets

    if path.suffix.lower() != ".pdf":
        raise InputError(f"cannot export {path}: an installation drawing is a .dxf or a .pdf")
    if options.paper == "none":
        raise InputError(f"cannot export {path}: a PDF needs a sheet; choose a paper size")
    drawn = draw(project, options, progress)
    title = f"{project.name}: installation drawing"
    write_sheets(plotted(drawn, title), path, progress)
