"""`floorwright demo`"""

import argparse
from functools import partial
from pathlib import Path

from designer import desktop
from designer.commands import DONE, NOT_VALID, complain, ending_at_interrupt
from solvers.errors import InputError

STEM = "floorwright-demo"
SECONDS = 8.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"With no display it runs in the terminal, and writes {STEM}.* to this folder."


def run(args: argparse.Namespace) -> int:
    if not desktop.has_display():
        print("There is no display, so the demo runs in the terminal.")
    elif advice := desktop.missing_libraries():
        complain(advice)
        print("Until then, the demo runs in the terminal.")
    else:
        with ending_at_interrupt():
            from designer.window.launch import run_editor

            return run_editor(demo=True)
    return _run_in_terminal()


def _run_in_terminal() -> int:
    from designer.api import NoValidLayout, export, save, with_best
    from designer.commands.terminal import outcome, watch_search
    from designer.commands.text_plan import KEY, text_plan
    from designer.formats.atomic import check_writable
    from designer.formats.project_file import loads
    from samples import DEMO
    from solvers.search.options import Options

    saved, drawing, picture = (Path(STEM + suffix) for suffix in (".floor", ".dxf", ".png"))
    for path in (saved, drawing, picture):
        check_writable(path)
    project = loads(DEMO.read())
    print(f"Drawing the aisles of “{project.name}” and placing {len(project.movable)} facilities…")
    print("The first time, compiling the solver takes a minute or so.", flush=True)
    result = watch_search(project, Options(seconds=SECONDS), partial(text_plan, project))
    try:
        solved = with_best(project, result)
    except NoValidLayout as failure:
        complain(str(failure))
        return NOT_VALID
    print(text_plan(solved, solved.layout), KEY, outcome(project, result), sep="\n")
    save(solved, saved)
    export(solved, drawing)
    try:
        export(solved, picture)
    except InputError as error:  # a PNG needs Qt's system libraries, and an SVG nothing
        complain(str(error))
        export(solved, picture := picture.with_suffix(".svg"))
    print(f"Wrote {drawing}, {picture} and {saved}")
    return DONE
