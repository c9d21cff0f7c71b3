"""The `floorwright` command. It imports only the module of the command that is run.

A command is a module in `designer.commands` with `add_arguments(parser)` and `run(args) -> int`.
"""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from designer.commands import (
    BAD_INPUT,
    DONE,
    INTERRUPTED,
    PIPE_CLOSED,
    complain,
    ending_at_interrupt,
)
from solvers.errors import Cancelled, InputError

DEBUG_VARIABLE = "FLOORWRIGHT_DEBUG"

# By name: the module, and what it does.
COMMANDS = {
    "demo": ("demo", "watch a sample plant being optimised"),
    "solve": ("solve", "search for a better layout, and add it to the project"),
    "evaluate": ("evaluate", "print the current layout's cost and the rules that it breaks"),
    "export": ("export", "write the current layout as DXF, SVG, PNG, PDF, XLSX, CSV or glTF"),
    "import": ("importing", "read plans, pictures and tables into a project"),
    "methods": ("methods", "list the search methods, or one method's parameters"),
    "compare": ("compare", "run several methods over several seeds, and compare them"),
    "scenarios": ("scenarios", "show every layout in every demand scenario, or add a scenario"),
}


def main(arguments: Sequence[str] | None = None, report: Callable[[str], None] = complain) -> int:
    """`report` is told why a command failed."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name may not fit the terminal's encoding
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        print(end="", flush=True)
        return status
    except InputError as error:
        report(str(error))
    except (KeyboardInterrupt, Cancelled):
        complain("interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # as in `floorwright methods | head -1`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except MemoryError:
        report("there is not enough memory for this")
    except Exception as error:
        if os.environ.get(DEBUG_VARIABLE):
            raise
        report(
            f"an unexpected fault stopped the command ({type(error).__name__}: {error}); "
            f"set {DEBUG_VARIABLE}=1 to see where"
        )
    return BAD_INPUT


def parser_for(command: str | None) -> argparse.ArgumentParser:
    """The parser of a command; without one, of the editor."""
    if command is None:
        module, parser = "editor", _main_parser()
    else:
        module, summary = COMMANDS[command]
        description = f"{summary[0].upper()}{summary[1:]}."
        parser = _Parser(f"floorwright {command}", description=description, allow_abbrev=False)
    with ending_at_interrupt():
        code = import_module(f"designer.commands.{module}")
    code.add_arguments(parser)
    parser.set_defaults(run=code.run)
    return parser


def _run(arguments: list[str]) -> int:
    command = arguments.pop(0) if arguments and arguments[0] in COMMANDS else None
    if command is None and arguments:
        _check_not_mistyped(arguments[0])
    try:
        args = parser_for(command).parse_intermixed_args(arguments)
    except SystemExit:  # after --help or --version
        return DONE
    return args.run(args)


def _check_not_mistyped(word: str) -> None:
    if word.isalpha() and not Path(word).exists():
        near = get_close_matches(word.lower(), COMMANDS, 1)
        advice = f"did you mean {near[0]}?" if near else f"the commands are {', '.join(COMMANDS)}"
        raise InputError(f"there is no command or file {word!r}; {advice}")


def _main_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<10}  {summary}" for name, (_, summary) in COMMANDS.items())
    parser = _Parser(
        "floorwright",
        usage="floorwright [FILE]\n       floorwright COMMAND ...",
        description="A layout designer for factories. Without a command, it opens the editor.",
        epilog=f"commands (each has its own --help):\n{listing}\n\n"
        "exit status: 0 done; 1 a rule is broken, or no valid layout was found; 2 bad input",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    return parser


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"floorwright {version('floorwright')}")
        parser.exit()
