"""`floorwright [FILE]`"""

import argparse
from pathlib import Path

from designer import desktop
from designer.commands import complain, ending_at_interrupt
from solvers.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project to open")


def run(args: argparse.Namespace) -> int:
    if args.file and not args.file.exists():
        raise InputError(f"{args.file}: there is no such file")
    if not (desktop.has_display() or desktop.is_offscreen()):
        raise InputError(
            "the editor needs a display, and there is none; "
            "the other commands work without one (see floorwright --help)"
        )
    if advice := desktop.missing_libraries():
        raise InputError(advice)
    with ending_at_interrupt():
        from designer.window.launch import run_editor

        return run_editor(args.file)


def complain_in_window(message: str) -> None:
    complain(message)
    if desktop.has_display() and not desktop.missing_libraries():
        from designer.window.launch import show_failure

        show_failure(message)
