"""The arguments that several commands have: the project, `-o OUT` and `--set`."""

import argparse
from contextlib import suppress
from pathlib import Path

from designer.commands import complain
from designer.formats import export, project_file
from designer.formats.atomic import check_writable
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from designer.formats.project_file.unapplied import unapplied_note
from solvers.errors import InputError
from solvers.model import Project

Setting = tuple[str, float]
_OTHER_FORMATS = {*export.SUFFIXES, *DRAWING_SUFFIXES, *PICTURE_SUFFIXES, ".tsv", ".xls", ".ods"}


def add_output(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=what)


def add_settings(parser: argparse.ArgumentParser, key: str, what: str) -> None:
    """`key` shows how a setting is named: NAME, or METHOD.NAME."""

    def setting(text: str) -> Setting:
        name, _, value = text.partition("=")
        with suppress(ValueError):
            if key == "NAME" or name.count(".") == 1:
                return name.strip(), float(value)
        raise argparse.ArgumentTypeError(f"{text!r} is not {key}=NUMBER")

    usage, tip = f"{key}=VALUE", f"{what}; may be repeated"
    parser.add_argument("--set", action="append", default=[], type=setting, metavar=usage, help=tip)


def check_project_output(path: Path) -> None:
    """Finds out before the work, not after it, that a project cannot be saved there."""
    if path.suffix.lower() in _OTHER_FORMATS:
        raise InputError(
            f"cannot write {path}: this command writes a project, so name it "
            f"{path.with_suffix('.floor').name}; floorwright export makes other formats from it"
        )
    check_writable(path)


def read_project(path: Path) -> Project:
    """Says on standard error if the file has keys that look like rules and are not applied."""
    project = project_file.load(path)
    if note := unapplied_note(project):
        complain(f"{path}: {note}")
    return project
