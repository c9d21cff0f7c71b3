"""`floorwright compare`"""

import argparse
import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from designer.commands import DONE, INTERRUPTED, NOT_VALID, complain
from designer.commands.arguments import Setting, add_settings, read_project
from designer.commands.output import ProjectOutput
from designer.commands.terminal import aligned, progress_bar
from designer.formats.project_file.capacity import check_room_for_layouts
from designer.formats.reading import blaming
from solvers.errors import InputError
from solvers.formatting import figure
from solvers.model import Project
from solvers.search.compare import MethodRun, Standing, compare, cost_at, standings
from solvers.search.options import DEFAULT_SECONDS, Options
from solvers.search.registry import METHODS, objections

# The shares of the longest run at which the convergence table gives the cost.
MOMENTS = (0.01, 0.03, 0.1, 0.3, 1.0)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the project")
    add("--methods", metavar="NAME,...", help="default: all that can handle the project")
    add("--seeds", type=int, default=3, metavar="K", help="runs of each (default: %(default)s)")
    add("--seed", type=int, default=0, metavar="N", help="the first seed (default: %(default)s)")
    add("--seconds", type=float, metavar="S", help=f"for each run (default: {DEFAULT_SECONDS:g})")
    add("--iterations", type=int, metavar="N", help="a repeatable budget, for each thread")
    add("--threads", type=int, metavar="N", help="default: one for each core, at most 8")
    add_settings(parser, "METHOD.NAME", "a parameter of one method")
    add("-o", "--output", type=Path, metavar="OUT", help="write the project with each run's layout")
    add("--json", action="store_true", help="print one JSON object, with every run's curve")


def run(args: argparse.Namespace) -> int:
    output = args.output and ProjectOutput(args.output)
    project = read_project(args.file)
    options = Options(
        seconds=args.seconds, iterations=args.iterations, seed=args.seed, threads=args.threads
    )
    left_out = {} if args.methods else objections(project)
    named = args.methods.split(",") if args.methods else METHODS
    methods = [name.strip() for name in named if name not in left_out]
    parameters = _by_method(args.set, methods)
    if output:
        output.check()
        with blaming(args.file):
            check_room_for_layouts(project, len(methods) * args.seeds)
    runs: list[MethodRun] = []
    # Ctrl+C keeps the runs that have ended.
    with progress_bar() as show, suppress(KeyboardInterrupt):
        for ended in compare(project, methods, args.seeds, options, show, parameters):
            runs.append(ended)
    if not runs:
        return INTERRUPTED
    ranked, found = standings(runs), any(run.layout for run in runs)
    if found and output:
        output.save(_with_layouts(project, runs))
    print(json.dumps(_for_scripts(ranked, left_out)) if args.json else _text(ranked, left_out))
    if not found:
        complain(f"{args.file}: no run found a valid layout: {runs[0].result.obstacles[0]}")
    return DONE if found else NOT_VALID


def _by_method(settings: list[Setting], methods: list[str]) -> dict[str, dict[str, float]]:
    parameters: dict[str, dict[str, float]] = {method: {} for method in methods}
    for key, value in settings:
        method, name = key.split(".")
        if method not in parameters:
            raise InputError(f"--set: {method!r} is not among the methods that are compared")
        parameters[method][name] = value
    return parameters


def _with_layouts(project: Project, runs: list[MethodRun]) -> Project:
    """The cheapest becomes the current layout."""
    costs = {}
    for run in runs:
        if run.layout:
            project = project.adding_layout(run.layout)
            costs[project.current] = run.cost or 0.0
    return replace(project, current=min(costs, key=costs.__getitem__))


def _for_scripts(ranked: list[Standing], left_out: dict[str, str]) -> dict[str, Any]:
    keys = ("method", "best", "mean", "deviation", "seconds", "seconds_to_best")
    methods = [
        {key: getattr(standing, key) for key in keys}
        | {"runs": [_run_for_scripts(run) for run in standing.runs]}
        for standing in ranked
    ]
    return {"methods": methods, "left_out": left_out}


def _run_for_scripts(run: MethodRun) -> dict[str, Any]:
    result = run.result
    return {
        "seed": run.seed,
        "cost": run.cost,
        "seconds": result.seconds,
        "iterations": result.iterations,
        "curve": run.curve,
        "figures": dict(result.figures),
    }


def _text(ranked: list[Standing], left_out: dict[str, str]) -> str:
    summary = [["method", "valid", "best", "mean", "deviation", "seconds", "best after"]]
    for s in ranked:
        costs = map(_cost, (s.best, s.mean, s.deviation))
        times = ("-" if time is None else f"{time:.2f}" for time in (s.seconds, s.seconds_to_best))
        summary.append([s.method, f"{len(s.costs)} of {len(s.runs)}", *costs, *times])
    longest = max(run.result.seconds for standing in ranked for run in standing.runs)
    moments = [share * longest for share in MOMENTS]
    convergence = [("mean cost after", *(f"{seconds:.2g} s" for seconds in moments[:-1]), "all")]
    for standing in ranked:
        curve = standing.curve
        convergence.append((standing.method, *(_cost(cost_at(curve, at)) for at in moments)))
    notes = "\n".join(f"Left out {name}: {reason}" for name, reason in left_out.items())
    return "\n\n".join(filter(None, (aligned(summary), aligned(convergence), notes)))


def _cost(cost: float | None) -> str:
    return "-" if cost is None else figure(round(cost, 9))
