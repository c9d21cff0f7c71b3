"""`floorwright solve`"""

import argparse
from pathlib import Path
from typing import get_args

from designer.api import NoValidLayout, with_best
from designer.commands import DONE, NOT_VALID, complain
from designer.commands.arguments import add_output, add_settings, read_project
from designer.commands.output import ProjectOutput
from designer.commands.terminal import outcome, watch_search
from designer.commands.vehicle_flags import add_vehicle_flags, with_vehicle_flags
from designer.formats.project_file.capacity import check_room_for_layouts, spare_layouts
from designer.formats.reading import blaming
from solvers.advice.held_back import is_held_back
from solvers.advice.scenario_bests import check_has_scenarios, layouts_added
from solvers.errors import InputError
from solvers.formatting import figure
from solvers.model import Aim, Project
from solvers.search.options import DEFAULT_SECONDS, Options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the project")
    add_output(parser, "where to write the project with the new layout; may be FILE itself")
    add("--seconds", type=float, metavar="S", help=f"time to search (default: {DEFAULT_SECONDS:g})")
    add("--iterations", type=int, metavar="N", help="a repeatable budget, for each thread")
    add("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    add("--threads", type=int, metavar="N", help="default: one for each core, at most 8")
    add("--method", default="auto", metavar="NAME", help="see floorwright methods (default: auto)")
    add_settings(parser, "NAME", "a parameter of the method")
    add("--max-moves", type=int, metavar="K", help="change at most K placements")
    add(
        "--only",
        action="append",
        metavar="ID,...",
        help="move only these facilities, by id or name; may be repeated",
    )
    add("--free-moves", action="store_true", help="do not count the facilities' costs of moving")
    add("--repair", action="store_true", help="make the layout valid with the least movement")
    add("--alternatives", action="store_true", help="also keep other good layouts that differ")
    add_vehicle_flags(parser)
    aim = "with scenarios: the least weighted cost (default), or the least worst regret"
    add("--aim", choices=get_args(Aim), default="weighted", help=aim)


def run(args: argparse.Namespace) -> int:
    output = ProjectOutput(args.output)
    project = read_project(args.file)
    project, lines = with_vehicle_flags(project, args, bool(project.vehicles))
    options = Options(
        method=args.method,
        seconds=args.seconds,
        iterations=args.iterations,
        seed=args.seed,
        threads=args.threads,
        parameters=dict(args.set),
        max_moves=args.max_moves,
        only=_facilities(project, args.only) if args.only else None,
        weigh_moves=not args.free_moves,
        repair=args.repair,
        aim=args.aim,
    )
    if args.aim == "regret":
        with blaming(f"{args.file}: --aim regret"):
            check_has_scenarios(project)
    output.check()
    with blaming(args.file):
        check_room_for_layouts(project, layouts_added(project, options))
    result = watch_search(project, options)
    try:
        solved = with_best(project, result)
    except NoValidLayout as failure:
        complain(f"{args.file}: {failure}")
        return NOT_VALID
    lines.append(outcome(project, result))
    if result.best and result.least_costs:
        regret = result.worst_regret(result.best.verdict)
        lines.append(f"Worst regret {regret:.1%}; each scenario's own best layout was added too")
    if is_held_back(project, options, solved.layout):
        horizon = f"{project.economics.horizon:g} × {project.economics.period}"
        lines.append(f"Only moves that pay within {horizon} were made; --free-moves may save more")
    for other in result.alternatives[: spare_layouts(solved)] if args.alternatives else ():
        solved = solved.adding_alternative(other.layout)
        lines.append(f"“{solved.layouts[-1].name}” costs {figure(other.verdict.cost)}")
    output.save(solved)
    print(*lines, f"Wrote {args.output}, with the layout “{solved.layout.name}”", sep="\n")
    return DONE


def _facilities(project: Project, lists: list[str]) -> frozenset[str]:
    def called(word: str) -> list[str]:
        if word in project.facility:
            return [word]
        return [facility.id for facility in project.facilities if facility.name == word]

    # A name may itself hold a comma.
    words = [w.strip() for text in lists for w in ([text] if called(text) else text.split(","))]
    if unknown := [word for word in words if not called(word)]:
        raise InputError(f"--only: there is no facility {unknown[0]!r}")
    return frozenset(name for word in words for name in called(word))
