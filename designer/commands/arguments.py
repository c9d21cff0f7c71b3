"""The arguments that several commands have: the project, `-o OUT` and `--set`."""

import argparse
from contextlib import suppress
from pathlib import Path

from designer.commands import complain
from designer.formats import project_file
from designer.formats.project_file.unapplied import unapplied_note
from solvers.model import Project

Setting = tuple[str, float]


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


def read_project(path: Path) -> Project:
    """Says on standard error if the file has keys that look like rules and are not applied."""
    project = project_file.load(path)
    if note := unapplied_note(project):
        complain(f"{path}: {note}")
    return project
