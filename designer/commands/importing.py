"""`floorwright import`"""

import argparse
from dataclasses import replace
from pathlib import Path

from designer.commands import DONE
from designer.commands.arguments import add_output, read_project
from designer.commands.dxf_flags import add_import_flags, import_options
from designer.commands.output import ProjectOutput
from designer.commands.terminal import progress_bar
from designer.commands.vehicle_flags import add_vehicle_flags, with_vehicle_flags
from designer.formats import project_file, tables
from designer.formats.dxf.options import ImportOptions
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from designer.formats.tables.importing import import_tables, read_sheets
from designer.formats.tables.scenarios.importing import import_scenarios
from designer.formats.tables.table import TableOptions
from designer.formats.tables.vehicles import WIDTH_UNUSED
from solvers.errors import InputError
from solvers.model import METRES, Project
from solvers.progress import Progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="plans, pictures, tables; in any order")
    add_output(parser, "the project to write")
    add("--into", type=Path, metavar="PROJECT", help="start from this project, not an empty one")
    add_import_flags(parser)
    add_vehicle_flags(parser)
    add = parser.add_argument_group("tables (CSV, TSV, XLSX, XLS, ODS)").add_argument
    add("--decimal", choices=["point", "comma"], help="the decimal mark, where nothing shows it")
    add("--table-units", choices=list(METRES), help="the units of sizes that name none")
    add("--add-missing", action="store_true", help="make a facility of each name that matches none")
    add(
        "--alias",
        action="append",
        default=[],
        type=_alias,
        metavar="WRITTEN=MEANT",
        help="the facility that a name in the tables stands for; may be repeated",
    )
    add("--flows-from", metavar="NAME", help="of rival tables of flows, the title or sheet to read")
    add("--add-up", action="store_true", help="add up tables with flows for the same facilities")
    add("--vehicles", action="store_true", help="read means of transport as vehicles with widths")
    add("--read-hidden", action="store_true", help="read a workbook's hidden rows and columns too")
    add("--scenarios", action="store_true", help="read a column or sheet a year as scenarios")


def run(args: argparse.Namespace) -> int:
    for path in args.files:
        _check_kind(path)
    output = ProjectOutput(args.output)
    project = read_project(args.into) if args.into else None
    output.check()
    plans, pictures, sheets = (
        [path for path in args.files if path.suffix.lower() in suffixes]
        for suffixes in (DRAWING_SUFFIXES, PICTURE_SUFFIXES, tables.SUFFIXES)
    )
    if args.scenarios and not sheets:
        raise InputError("--scenarios needs a table or a workbook among the files")
    notes: list[str] = []
    # Plans come first: their blocks are facilities that the tables may name.
    with progress_bar() as progress:
        for path in (*plans, *pictures):
            project, said = _import_plan(path, project, import_options(args), progress)
            notes += [f"{path.name}: {note}" for note in said]
    had_vehicles = bool(project and project.vehicles)
    if sheets:
        units = args.table_units or (None if plans or pictures else args.units)
        options = TableOptions(
            args.decimal,
            units,
            args.add_missing,
            dict(args.alias),
            add_up=args.add_up,
            flows_from=args.flows_from,
            read_hidden=args.read_hidden,
            vehicles=args.vehicles or args.drivable or bool(args.add_vehicle),
        )
        if args.scenarios:
            project, said = import_scenarios(read_sheets(sheets), project or Project(), options)
        else:
            project, said = import_tables(sheets, project, options)
        notes += said
    assert project
    project, said = with_vehicle_flags(project, args, had_vehicles)
    is_routed = project.metric in ("around_walls", "passages")
    notes = [note for note in (*notes, *said) if not (is_routed and note == WIDTH_UNUSED)]
    if not args.into and project.name == Project().name:
        project = replace(project, name=args.output.stem)
    if not args.into or project.scales_ratings:
        project = replace(project, scales_ratings=True, rating_weight=project.usual_rating_weight)
    output.save(project)
    print(*notes, f"Wrote {args.output}", sep="\n")
    return DONE


def _alias(text: str) -> tuple[str, str]:
    written, _, meant = (part.strip() for part in text.partition("="))
    if not (written and meant):
        raise argparse.ArgumentTypeError(f"write two names, as in 'Weldng=Welding', not '{text}'")
    return written, meant


def _check_kind(path: Path) -> None:
    known = (*DRAWING_SUFFIXES, *PICTURE_SUFFIXES, *tables.SUFFIXES)
    if path.suffix.lower() == project_file.EXTENSION:
        raise InputError(f"{path}: this is a project; to add to it, write --into {path}")
    if path.suffix.lower() not in known:
        choice = ", ".join(known)
        raise InputError(f"{path}: cannot import this kind of file; the kinds are {choice}")


def _import_plan(
    path: Path, into: Project | None, options: ImportOptions, progress: Progress
) -> tuple[Project, list[str]]:
    if path.suffix.lower() in PICTURE_SUFFIXES:
        from designer.formats.picture import import_picture

        return import_picture(path, into, options)
    from designer.formats.dxf.importing import import_dxf

    return import_dxf(path, into, options, progress)
