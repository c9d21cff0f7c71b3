"""`floorwright scenarios`"""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from designer.commands import DONE
from designer.commands.arguments import add_settings, read_project
from designer.commands.output import ProjectOutput
from designer.commands.terminal import aligned, progress_bar
from designer.document.edits import scenarios as edits
from designer.formats.project_file import validate
from designer.formats.project_file.capacity import check_room_for_layouts
from designer.formats.reading import blaming
from designer.formats.reports.scenarios import BEST, caveat, title
from designer.formats.tables.rows.routings import product_of
from solvers.advice.scenario_bests import check_has_scenarios, search_each
from solvers.errors import InputError
from solvers.evaluation.analysis.scenario_costs import ScenarioCosts, scenario_costs
from solvers.formatting import figure, listed
from solvers.model import Project, Scenario
from solvers.search.options import DEFAULT_SECONDS, Options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the project")
    add("--json", action="store_true", help="print one JSON object, for scripts")
    add("-o", "--output", type=Path, metavar="OUT", help="where to write, after --add or --search")
    add("--add", metavar="NAME", help="add a scenario, made from the project's own amounts")
    add("--weight", type=float, metavar="W", help="its weight (default: 1)")
    add("--scale", type=float, metavar="F", help="multiply all its amounts")
    add_settings(parser, "NAME", "multiply the volume of that product")
    add("--search", action="store_true", help="first find the best layout for each scenario alone")
    add("--seconds", type=float, metavar="S", help=f"for each one (default: {DEFAULT_SECONDS:g})")
    add("--iterations", type=int, metavar="N", help="a repeatable budget, for each thread")
    add("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    add("--threads", type=int, metavar="N", help="default: one for each core, at most 8")


def run(args: argparse.Namespace) -> int:
    output = args.output and ProjectOutput(args.output)
    project = read_project(args.file)
    options = Options(
        seconds=args.seconds, iterations=args.iterations, seed=args.seed, threads=args.threads
    )
    if args.add is None and (args.set or args.scale is not None or args.weight is not None):
        raise InputError("--weight, --scale and --set describe a new scenario; name it with --add")
    if args.add is not None and not args.output:
        raise InputError("--add needs -o OUT, which may be the project itself")
    if output:
        output.check()
    with blaming(args.file):
        project = project if args.add is None else _with_new(project, args)
        check_has_scenarios(project)
        if args.search and output:
            check_room_for_layouts(project, len(project.scenarios))
        if args.search:
            with progress_bar() as progress:
                *_, project = search_each(project, options, progress)
    found = scenario_costs(project)
    if output:
        output.save(project)
    print(json.dumps(_for_scripts(found)) if args.json else _for_people(found))
    if args.output and not args.json:
        print(f"Wrote {args.output}")
    return DONE


def _with_new(project: Project, args: argparse.Namespace) -> Project:
    if any(scenario.name == args.add for scenario in project.scenarios):
        raise InputError(f"--add: there is a scenario {args.add!r} already")
    factors: dict[str, float] = {}
    for name, factor in args.set:
        own = [r.product for r in project.routings if name.casefold() == product_of(r)]
        if not (own := own or [r.product for r in project.routings if r.product == name]):
            choice = listed(routing.product for routing in project.routings) or "none"
            raise InputError(f"--set: there is no product {name!r}; there are {choice}")
        factors |= dict.fromkeys(own, factor)
    weight, scale = (1.0 if value is None else value for value in (args.weight, args.scale))
    project = edits.adding(
        project, edits.scaled(project, Scenario(args.add, weight, scale), factors)
    )
    validate(project)
    return project


def _for_scripts(found: ScenarioCosts) -> dict[str, Any]:
    best = found.best or (None,) * len(found.names)
    columns = zip(found.names, found.shares, best, found.searched, strict=True)
    keys = "name", "share", "best", "searched"
    return {
        "scenarios": [dict(zip(keys, column, strict=True)) for column in columns],
        "layouts": [asdict(each) | {"worst_regret": each.worst_regret} for each in found.layouts],
    }


def _for_people(found: ScenarioCosts) -> str:
    nothing = ["-"] * (len(found.names) + 1)
    rows = [
        ["cost", *found.names, "weighted", "worst regret"],
        ["weight", *(f"{share:.0%}" for share in found.shares), "", ""],
    ]
    for each in found.layouts:
        costs = map(_cost, (*each.costs, each.weighted_cost or 0))
        regret = "-" if each.worst_regret is None else f"{each.worst_regret:.1%}"
        rows.append([title(each), *(costs if each.costs else nothing), regret])
    if found.best:
        rows.append([BEST, *map(_cost, (*found.best, found.weighted_best or 0)), ""])
    advice = caveat(found) and f"\n\n{caveat(found)} --search makes up for that."
    return aligned(rows) + advice


def _cost(cost: float) -> str:
    return figure(round(cost) if cost >= 1000 else cost)
