"""The flags that give a project vehicles and drawn passages, as the editor gives a new one."""

import argparse
import math
from dataclasses import replace

from designer.document.edits import drivable, vehicles
from designer.formats.reports.formatting import METRIC_WORDS
from solvers.formatting import length_text
from solvers.model import VEHICLE_LIBRARY, Project

_KINDS = [vehicle.id for vehicle in VEHICLE_LIBRARY]


def add_vehicle_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("vehicles and aisles").add_argument
    add(
        "--drivable",
        action="store_true",
        help="as in a new project of the editor: a forklift follows passages, which facilities "
        "front, and which the search draws unless the site has some",
    )
    add(
        "--add-vehicle",
        action="append",
        default=[],
        type=_vehicle,
        metavar="KIND[=WIDTH]",
        help=f"one of {', '.join(_KINDS)}; may be repeated",
    )
    add("--draw-passages", action="store_true", help="the search draws passages, beside any given")
    add("--passage-width", type=_width, metavar="W", help="their least width (default: suggested)")


def with_vehicle_flags(
    project: Project, args: argparse.Namespace, had_vehicles: bool
) -> tuple[Project, list[str]]:
    """The project as the flags have it, and what they changed.

    Unless it `had_vehicles` before this command, the first that is asked for is the default.
    """
    before, draws = project, args.draw_passages or args.passage_width
    asked = args.add_vehicle or [("forklift", None)] * (args.drivable and not had_vehicles)
    for kind, width in asked:
        project = project if kind in project.vehicle else vehicles.add_from_library(project, kind)
        fleet = (replace(v, width=width) if width and v.id == kind else v for v in project.vehicles)
        project = replace(project, vehicles=tuple(fleet))
    if asked and not had_vehicles:
        project = vehicles.make_first(project, asked[0][0])
    if any(project.vehicle[kind].width for kind, _ in asked):
        project = drivable.with_vehicle(project)
    if args.drivable:
        project = drivable.fronting(drivable.drivable(project), project.facility)
    if draws:
        project = drivable.drawing_passages(replace(project, metric="passages"), args.passage_width)
    return project, _changes(before, project)


def _changes(before: Project, after: Project) -> list[str]:
    said = [
        f"Vehicle: {vehicle.label}"
        + (f", {length_text(vehicle.width, after.units)} wide." if vehicle.width else ".")
        for vehicle in after.vehicles
        if vehicle not in before.vehicles
    ]
    if after.metric != before.metric:
        said.append(f"Travel is measured {METRIC_WORDS[after.metric]}.")
    if after.draw_passages and after.draw_passages != before.draw_passages:
        width = length_text(after.draw_passages.width, after.units)
        said.append(f"The search draws passages {width} wide.")
    return said


def _vehicle(text: str) -> tuple[str, float | None]:
    name, has_width, width = text.partition("=")
    if (kind := "-".join(name.casefold().split())) not in _KINDS:
        raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(_KINDS)}")
    return kind, _width(width) if has_width else None


def _width(text: str) -> float:
    try:
        width = float(text)
    except ValueError:
        width = math.nan
    if not 1e-9 <= width <= 1e15:
        raise argparse.ArgumentTypeError(f"a width is a number above 0, not {text!r}")
    return width
