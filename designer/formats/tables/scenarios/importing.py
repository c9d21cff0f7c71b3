"""Reads each scenario's sheets as a plant of its own, and keeps how they differ."""

import re
from collections.abc import Sequence
from dataclasses import replace

from designer.formats.project_file import validate
from designer.formats.project_file.limits import check_count
from designer.formats.tables.applying import apply
from designer.formats.tables.importing import sheet_notes, shown
from designer.formats.tables.recognition.recognising import recognise
from designer.formats.tables.rows.routings import product_of
from designer.formats.tables.scenarios.splitting import ScenarioSheets, split, title_of
from designer.formats.tables.table import FLOW_KINDS, Reading, TableOptions, Worksheet
from solvers.errors import InputError
from solvers.formatting import counted, listed, quoted
from solvers.model import Flow, Project, Routing, Scenario, ScenarioFlow, unused_name
from solvers.progress import Progress, no_progress, stage

_DEMAND_KINDS = (*FLOW_KINDS, "volumes")


def import_scenarios(
    sheets: Sequence[Worksheet],
    project: Project,
    options: TableOptions,
    progress: Progress = no_progress,
) -> tuple[Project, list[str]]:
    """The project with the scenarios, and with whatever else the tables hold; and notes.

    The project's own volumes and flows stay. If it has none, it gets the first scenario's.
    """
    sheets = shown(sheets, options)
    parts, common = _parts(sheets, project)
    check_count("scenarios", parts)
    readings = []
    for done, part in enumerate(parts):
        report = stage(progress, 0.7 * done / len(parts), 0.7 * (done + 1) / len(parts))
        readings.append(_readings(part, common, project, report))
    if not project.facilities and all(r.kind != "facilities" for own in readings for r in own):
        options = replace(options, add_missing=True)
    plant, notes = _whole_plant(project, readings, options)
    blank = _without_demand(plant)
    plants = []
    for done, (part, own) in enumerate(zip(parts, readings, strict=True)):
        progress(0.7 + 0.3 * done / len(parts), f"Reading {quoted(part.name)}")
        plants.append(apply(own, blank, options)[0])
    named = {r.text(row, "product").casefold() for own in readings for r in own for row in r.rows()}
    routings, volumes = _volumes(plant, plants, [part.name for part in parts], named, notes)
    trips = _trips(project, plants)
    scenarios = [
        Scenario(part.name, 1.0 if part.weight is None else part.weight, 1.0, own, flows)
        for part, own, flows in zip(parts, volumes, trips, strict=True)
    ]
    if not any(scenario.volumes or scenario.flows for scenario in scenarios):
        raise InputError(
            f"{sheets[0].file}: the products in it have no routings, so their volumes make no"
            " flows; import the routings first, or with it"
        )
    plant = _with_own_demand(project, plant, routings, scenarios[0])
    plant = replace(plant, scenarios=_merged(project.scenarios, scenarios, parts, notes))
    validate(plant)
    if not project.flows:
        notes.append(f"The project's own amounts are those of {quoted(scenarios[0].name)}.")
    return plant, list(dict.fromkeys([*sheet_notes(sheets), *notes]))


def _parts(
    sheets: Sequence[Worksheet], project: Project
) -> tuple[list[ScenarioSheets], list[Worksheet]]:
    """Where no heading or name shows a scenario, each sheet with flows or volumes is one."""

    def has_demand(sheet: Worksheet) -> bool:
        return any(reading.kind in _DEMAND_KINDS for reading in recognise([sheet], project))

    parts, common = split(sheets, has_demand)
    if parts:
        return parts, common
    readings = recognise(common, project)
    for kinds in (("flows", "chart", "volumes"), ("routings",)):
        own = [s for s in common if any(r.kind in kinds and r.table.sheet is s for r in readings)]
        for sheet in own:
            name = unused_name(title_of(sheet), {part.name for part in parts}, " ")
            parts.append(ScenarioSheets(name, [sheet]))
        if own:
            return parts, [sheet for sheet in common if all(sheet is not other for other in own)]
    raise InputError(
        f"{sheets[0].file}: there are no scenarios in it; they need a table of volumes or flows"
        " with a column or a sheet for each, headed by a year or a word such as Low or High"
    )


def _readings(
    part: ScenarioSheets, common: list[Worksheet], project: Project, progress: Progress
) -> list[Reading]:
    readings = recognise([*common, *part.sheets], project, progress)
    own = [r for r in readings if any(r.table.sheet is sheet for sheet in part.sheets)]
    if not any(reading.kind in _DEMAND_KINDS for reading in own):
        place = own[0].table.source if own else part.sheets[0].file
        raise InputError(
            f"{place}: there are no volumes or flows for {quoted(part.name)}; a table needs"
            " headings such as Product, or From and To, or the same names down the side and on top"
        )
    # The scenario's own volumes go before those that a shared table of routings gives.
    given = {
        reading.text(row, "product").casefold()
        for reading in own
        for row in (reading.rows() if reading.kind == "volumes" else ())
    }
    return [r if r in own or r.kind != "routings" else _outranked(r, given) for r in readings]


def _outranked(reading: Reading, products: set[str]) -> Reading:
    """Without its volumes, if these products have theirs elsewhere."""
    column = reading.column("volume")
    own = {reading.text(row, "product").casefold() for row in reading.rows()} - {""}
    return reading.with_role(column, "") if column is not None and own & products else reading


def _whole_plant(
    project: Project, readings: list[list[Reading]], options: TableOptions
) -> tuple[Project, list[str]]:
    """With the facilities and routings of all scenarios. Where they differ, the first one's."""
    notes = apply(readings[0], project, options)[1]
    for own in reversed(readings):
        project = apply(own, project, options)[0]
    # The project's own flows are not replaced in the end, and no heading was really "Amount 2027".
    kept = (note for note in notes if not note.startswith("This replaces"))
    return project, [re.sub("“Amount (?=[^”])", "“", note) for note in kept]


def _without_demand(plant: Project) -> Project:
    idle = tuple(replace(routing, volume=0.0) for routing in plant.routings)
    return replace(plant, flows=(), scenarios=()).with_routings(idle)


def _volumes(
    plant: Project, plants: list[Project], names: list[str], named: set[str], notes: list[str]
) -> tuple[list[Routing], list[dict[str, float]]]:
    """All routings, and each scenario's volumes. A product that goes another way is another."""
    routings = {routing.product: routing for routing in plant.routings}
    volumes: list[dict[str, float]] = [{} for _ in plants]
    for name, own, alone in zip(names, volumes, plants, strict=True):
        for routing in (r for r in alone.routings if r.volume or product_of(r) in named):
            kin = (r for key, r in routings.items() if key.startswith(routing.product))
            same = next((r for r in kin if _is_variant(r, routing)), None)
            if same is None:
                product = unused_name(f"{routing.product}, {name}", routings, " ")
                same = routings[product] = replace(routing, product=product)
                notes.append(f"A routing differs in {quoted(name)}: it is {quoted(product)}.")
            own[same.product] = routing.volume
    every = dict.fromkeys((product for own in volumes for product in own), 0.0)
    return list(routings.values()), [every | own for own in volumes]


def _is_variant(known: Routing, routing: Routing) -> bool:
    is_kin = known.product == routing.product or known.product.startswith(f"{routing.product}, ")
    return is_kin and (known.steps, known.per_trip) == (routing.steps, routing.per_trip)


def _entered(project: Project) -> list[Flow]:
    routed = {routing.product for routing in project.routings}
    return [flow for flow in project.flows if flow.product not in routed]


def _trips(project: Project, plants: list[Project]) -> list[tuple[ScenarioFlow, ...]]:
    """Between the facilities that the tables name, a pair that a scenario lacks has no trips."""
    named = {end for plant in plants for f in _entered(plant) for end in (f.source, f.target)}
    pairs = [(f.source, f.target) for each in (*plants, project) for f in _entered(each)]
    found = []
    for plant in plants:
        amounts = dict.fromkeys((pair for pair in pairs if named.issuperset(pair)), 0.0)
        for flow in _entered(plant):
            amounts[flow.source, flow.target] += flow.amount
        found.append(tuple(ScenarioFlow(*pair, amount) for pair, amount in amounts.items()))
    return found


def _with_own_demand(
    project: Project, plant: Project, routings: list[Routing], first: Scenario
) -> Project:
    """`plant` with the project's amounts, and none for what is new. Or else with `first`'s."""
    had, flows = (
        {routing.product: routing.volume for routing in project.routings},
        _entered(project),
    )
    pairs = {(flow.source, flow.target) for flow in flows}
    new = [flow for flow in _entered(plant) if (flow.source, flow.target) not in pairs]
    if project.flows:
        flows += (replace(flow, amount=0.0) for flow in new)
    else:
        had = dict(first.volumes)
        flows += (
            f if first.trips.get((f.source, f.target)) else replace(f, amount=0.0) for f in new
        )
    own = tuple(replace(routing, volume=had.get(routing.product, 0.0)) for routing in routings)
    order = {routing.product: place for place, routing in enumerate(project.routings)}
    own = tuple(sorted(own, key=lambda routing: order.get(routing.product, len(order))))
    if own == project.routings:  # their flows may have ports or unit costs of their own
        routed = (flow for flow in project.flows if flow.product in had)
        return replace(plant, routings=own, flows=(*flows, *routed), scenarios=())
    return replace(plant, flows=tuple(flows), scenarios=()).with_routings(own)


def _merged(
    before: Sequence[Scenario],
    imported: Sequence[Scenario],
    parts: Sequence[ScenarioSheets],
    notes: list[str],
) -> tuple[Scenario, ...]:
    """One of the same name is replaced, but keeps its weight unless the table has another."""
    scenarios = {scenario.name: scenario for scenario in before}
    for scenario, part in zip(imported, parts, strict=True):
        if (was := scenarios.get(scenario.name)) and part.weight is None:
            scenario = replace(scenario, weight=was.weight)
        scenarios[scenario.name] = scenario
    names = [scenario.name for scenario in imported]
    notes.insert(0, f"{counted(len(names), 'scenario')}: {listed(names, 12)}.")
    if any(part.weight is None for part in parts):
        notes.append("There is no row headed Weight or Probability, so each new one has weight 1.")
    if kept := [scenario.name for scenario in before if scenario.name not in names]:
        notes.append(f"Not in the tables, and kept: {listed(kept)}. Check the weights.")
    return tuple(scenarios.values())
