"""`floorwright evaluate`"""

import argparse
import json
from pathlib import Path
from typing import Any

from designer.commands import DONE, NOT_VALID
from designer.commands.arguments import read_project
from designer.formats.reading import blaming
from solvers.evaluation.analysis import Figures, figures
from solvers.evaluation.analysis.fleet import Workload
from solvers.evaluation.analysis.rides import LiftTraffic
from solvers.evaluation.limits import check_routable
from solvers.formatting import figure
from solvers.model import Project

_TRAVEL = ("trips", "metres", "hours", "money")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the project")
    parser.add_argument("--json", action="store_true", help="print one JSON object, for scripts")


def run(args: argparse.Namespace) -> int:
    project = read_project(args.file)
    with blaming(args.file):
        check_routable(project)
    found = figures(project)
    print(json.dumps(_for_scripts(project, found)) if args.json else _for_people(project, found))
    return DONE if found.verdict.valid else NOT_VALID


def _for_scripts(project: Project, found: Figures) -> dict[str, Any]:
    verdict, travel = found.verdict, found.travel
    names = (scenario.name for scenario in project.scenarios)
    by_scenario = dict(zip(names, verdict.scenario_costs, strict=True))
    return {
        "cost": verdict.cost,
        "violations": [violation.message for violation in verdict.violations],
        "valid": verdict.valid,
        "layout": project.layout.name if project.layouts else None,
        "units": project.units,
        "metric": project.metric,
        "details": [
            {"rule": v.rule, "facilities": v.facilities, "where": v.where}
            for v in verdict.violations
        ],
        "closeness": verdict.closeness,
        "travel": {key: getattr(travel, key) for key in _TRAVEL},
        **({"vehicles": [_workload(each) for each in found.fleet]} if found.fleet else {}),
        **({"lifts": [_rides(each) for each in found.lifts]} if found.lifts else {}),
        "floor_use": found.floor_use,
        "adjacency": found.adjacency,
    } | ({"scenarios": by_scenario} if by_scenario else {})


def _workload(work: Workload) -> dict[str, Any]:
    travel = {key: getattr(work.travel, key) for key in _TRAVEL}
    return {"id": work.vehicle.id, **travel, "needed": work.needed}


def _rides(traffic: LiftTraffic) -> dict[str, Any]:
    return {"id": traffic.lift.id, "up": traffic.up, "down": traffic.down}


def _for_people(project: Project, found: Figures) -> str:
    verdict, travel, economics = found.verdict, found.travel, project.economics
    rows = {
        "Layout": project.layout.name if project.layouts else "none yet",
        "Cost": f"{figure(verdict.cost)} ({project.metric}, {project.units})",
    }
    if project.scenarios:
        costs = zip(project.scenarios, verdict.scenario_costs, strict=True)
        rows["Scenarios"] = "; ".join(f"{each.name} {figure(cost)}" for each, cost in costs)
        rows["Cost"] += ", weighted over the scenarios"
    if travel.trips:
        rows["Travel"] = (
            f"{figure(travel.trips)} trips, {figure(travel.metres / 1000)} km, "
            f"{figure(travel.hours)} h and {travel.money:,.0f} {economics.currency} "
            f"per {economics.period}"
        )
    if travel.trips and project.vehicles:
        rows["Vehicles"] = "; ".join(
            f"{work.vehicle.label}: {figure(work.travel.hours)} h, "
            f"{work.travel.money:,.0f} {economics.currency}"
            + f", {work.needed} needed"
            * (work.needed is not None)
            for work in found.fleet
        )
    elif travel.trips:
        rows["Travel"] += (
            f", at {economics.speed:g} m/s and {economics.rate:g} {economics.currency}/h"
        )
    if travel.trips and found.lifts:
        rows["Lifts"] = "; ".join(
            f"{each.lift.id}: {figure(each.up)} up, {figure(each.down)} down"
            for each in found.lifts
        )
    if project.ratings:
        rows["Closeness"] = f"{figure(verdict.closeness)} (not part of the cost)"
    if found.floor_use is not None:
        rows["Floor use"] = f"{found.floor_use:.0%}"
    if found.adjacency is not None:
        rows["Adjacency"] = f"{found.adjacency:.0%} of the flow is between neighbours"
    rows["Rules"] = "all kept" if verdict.valid else f"{len(verdict.violations)} broken"
    lines = [f"{name:<10} {value}" for name, value in rows.items()]
    for violation in verdict.violations:
        place = " (at {:.6g}, {:.6g})".format(*violation.where) if violation.where else ""
        lines.append(f"  {violation.message}{place}")
    return "\n".join(lines)
