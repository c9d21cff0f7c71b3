"""Picks the writer by the extension. Each writer is imported only when it is needed."""

import os
from pathlib import Path

from designer.formats.atomic import check_writable
from designer.formats.dxf.options import ExportOptions
from designer.formats.file_names import REPORT_SUFFIXES
from solvers.errors import InputError
from solvers.model import Project

SUFFIXES = (".dxf", *REPORT_SUFFIXES)


def check_target(path: str | os.PathLike[str]) -> None:
    """Raises `InputError` if nothing can be exported to `path`."""
    suffix = Path(path).suffix
    if suffix.lower() not in SUFFIXES:
        cause = f"the extension {suffix} is not known" if suffix else "it has no extension"
        raise InputError(f"cannot export {path}: {cause}; use one of {', '.join(SUFFIXES)}")
    check_writable(path)


def export(
    project: Project, path: str | os.PathLike[str], options: ExportOptions | None = None
) -> None:
    """Write the current layout. `options` concern DXF alone."""
    check_target(path)
    if Path(path).suffix.lower() == ".dxf":
        from designer.formats.dxf.export import write_dxf

        write_dxf(project, Path(path), options or ExportOptions())
    else:
        from designer.formats.reports.export import write_report

        write_report(project, Path(path))
