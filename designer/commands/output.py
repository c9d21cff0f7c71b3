"""The `-o OUT` of the commands that write a project."""

import argparse
from pathlib import Path

from designer.formats import export
from designer.formats.atomic import check_writable
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from solvers.errors import InputError

_OTHER_FORMATS = {*export.SUFFIXES, *DRAWING_SUFFIXES, *PICTURE_SUFFIXES, ".tsv", ".xls", ".ods"}


def add_output(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=what)


def check_project_output(path: Path) -> None:
    """Finds out before the work, not after it, that a project cannot be saved there."""
    if path.suffix.lower() in _OTHER_FORMATS:
        raise InputError(
            f"cannot write {path}: this command writes a project, so name it "
            f"{path.with_suffix('.floor').name}; floorwright export makes other formats from it"
        )
    check_writable(path)
