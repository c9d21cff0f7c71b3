"""Puts what the tables hold into a project. What is there already is updated by name."""

import math
from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise, repeat
from typing import Any

from designer.formats.project_file.limits import check_count
from designer.formats.tables.names import match_key
from designer.formats.tables.rows.facilities import ListedFacility
from designer.formats.tables.rows.relations import FlowKey, Pair, TableFlows
from designer.formats.tables.rows.routings import TableRouting, product_of
from designer.formats.tables.vehicles import Fleet
from solvers.formatting import counted, listed, quoted
from solvers.model import (
    SIDES,
    Facility,
    Flow,
    Grade,
    Layout,
    Project,
    Rating,
    Routing,
    Separation,
    Side,
    Widths,
    unused_name,
)

ASSUMED_ASPECT = 3.0
_MAX_POOL_PAIRS = 16


def with_facilities(
    project: Project, entries: Sequence[ListedFacility], notes: list[str]
) -> Project:
    check_count("facilities", range(sum(entry.copies for entry in entries)))
    facilities = dict(project.facility)
    matcher = _Matcher(project)
    assumed = []
    for entry, names in _copies(entries, notes):
        old = matcher.take(entry, names)
        key = old.id if old else unused_name(entry.key or entry.name, facilities)
        name = old.name if old and entry.name == entry.key == old.id else entry.name
        facility = _updated(replace(old, name=name) if old else Facility(key, name), entry.values)
        is_new_shape = facility.area and not (old and old.area)
        if is_new_shape and not (facility.max_aspect or facility.min_side):
            facility = replace(facility, max_aspect=ASSUMED_ASPECT)
            assumed.append(facility.label)
        if old and old.footprint and not facility.footprint:
            notes.append(
                f"{quoted(facility.label)} has a new size or shape, and is a rectangle now."
            )
        facilities[key] = facility
    if assumed:
        notes.append(
            f"An aspect limit of {ASSUMED_ASPECT:g} to 1 is assumed for the facilities given by "
            f"area alone: {listed(assumed)}."
        )
    if updated := len(project.facilities) - len(matcher.left):
        notes.append(f"{counted(updated, 'facility')} updated by name; placements are kept.")
        if matcher.left:
            notes.append(
                f"Not in the table, and kept: {listed(f.label for f in matcher.left.values())}."
            )
    layouts = tuple(_refitted(layout, project, facilities) for layout in project.layouts)
    return replace(project, facilities=tuple(facilities.values()), layouts=layouts)


def _copies(
    entries: Sequence[ListedFacility], notes: list[str]
) -> list[tuple[ListedFacility, list[str]]]:
    """One row for each copy of a facility, with the names that it may have had before."""
    totals: Counter[str] = Counter()
    for entry in entries:
        totals[entry.name.casefold()] += entry.copies if not entry.key else 0
    rows = Counter(entry.name.casefold() for entry in entries if not entry.key)
    if repeated := {e.name.casefold(): e.name for e in entries if rows[e.name.casefold()] > 1}:
        notes.append(f"Listed more than once, and so numbered: {listed(repeated.values())}.")
    rows_named = Counter(entry.name for entry in entries)
    numbers: Counter[tuple[str, str]] = Counter()
    copies = []
    for entry in entries:
        is_alone = (entry.copies if entry.key else totals[entry.name.casefold()]) == 1
        for _ in range(entry.copies):
            numbers[entry.key, entry.name.casefold()] += 1
            number = numbers[entry.key, entry.name.casefold()]
            numbered = f"{entry.name} {number}"
            if is_alone:
                copies.append((entry, [entry.name, numbered]))
            else:
                copy = replace(entry, name=numbered, key=entry.key and f"{entry.key} {number}")
                if entry.copies > 1:
                    # Each row has a pool of its own: two rows of one name may be unlike machines.
                    pool = (
                        entry.name
                        if rows_named[entry.name] == 1
                        else f"{entry.name} ({entry.key or entry.row})"
                    )
                    copy = replace(copy, values={**entry.values, "pool": pool})
                copies.append((copy, [numbered, entry.name]))
    own = {entry.name.casefold() for entry, _ in copies}
    return [
        (e, [name, *([] if former.casefold() in own else [former])]) for e, (name, former) in copies
    ]


class _Matcher:
    """Matches each of the project's facilities to at most one row."""

    def __init__(self, project: Project) -> None:
        self.left = dict(project.facility)
        self._named: dict[str, list[str]] = {}
        for facility in project.facilities:
            for spelling in {facility.label.casefold(), match_key(facility.label)} - {""}:
                self._named.setdefault(spelling, []).append(facility.id)

    def take(self, entry: ListedFacility, names: list[str]) -> Facility | None:
        spellings = [spelling for name in names for spelling in (name.casefold(), match_key(name))]
        keys = [key for spelling in spellings for key in self._named.get(spelling, ())]
        # A running number changes whenever a row is put in, so it does not identify a facility.
        code = entry.key or entry.name
        if code in keys:
            keys.insert(0, code)
        elif not code.isdecimal() or code == entry.name:
            keys.append(code)
        return next((self.left.pop(key) for key in keys if key in self.left), None)


def _updated(facility: Facility, values: Mapping[str, Any]) -> Facility:
    values = dict(values)
    for name in {"clearance", "work_space"}.intersection(values):
        values[name] = _with_sides(getattr(facility, name), values[name])
    if values.get("size") != facility.size:
        values.setdefault("footprint", None)  # it no longer fits the box
    if "size" in values:
        flexible = dict.fromkeys(("area", "area_range", "max_aspect", "min_aspect", "min_side"))
        return replace(facility, **{**values, **flexible})
    span = facility.area_range
    span = span if span and span[0] <= values["area"] <= span[1] else None
    return replace(facility, size=None, area_range=span, **values)


def _with_sides(old: float | Widths, given: Mapping[Side, float]) -> float | tuple[float, ...]:
    """One width if all four are equal. A side that is not given stays as it was."""
    before = old if isinstance(old, tuple) else (old,) * 4
    widths = tuple(given.get(side, width) for side, width in zip(SIDES, before, strict=True))
    return widths if len(set(widths)) > 1 else widths[0]


def _refitted(layout: Layout, before: Project, facilities: Mapping[str, Facility]) -> Layout:
    """A flexible facility keeps its centre and its proportions when its area changes."""
    changed = {}
    for name, placement in layout.placements.items():
        old, new = before.facility[name], facilities[name]
        if new.size and not old.size:
            changed[name] = replace(placement, size=None)
        elif new.area and new.area != old.area:
            width, depth = before.size_of(name, placement)
            scale = math.sqrt(new.area / (width * depth))
            changed[name] = replace(placement, size=(width * scale, depth * scale))
    return layout.placing(changed)


def with_flows(
    project: Project, tables: Sequence[TableFlows], fleet: Fleet, notes: list[str]
) -> Project:
    """Replaces the entered flows between the facilities that the tables name."""
    routed = {routing.product for routing in project.routings}
    named = set().union(*(table.named for table in tables))
    kept, former = [], {}
    for flow in project.flows:
        if flow.product not in routed and flow.source in named and flow.target in named:
            former[flow.source, flow.target] = flow
        else:
            kept.append(flow)
    ends = _pool_ends(project)
    amounts: dict[FlowKey, float] = {}
    for table in tables:
        for (source, target, cost, name), amount in table.amounts.items():
            key = *ends(source, target), cost, name and fleet.id_of(name)
            amounts[key] = amounts.get(key, 0.0) + amount
    flows = []
    for (source, target, cost, vehicle), amount in amounts.items():
        old = former.get((source, target)) or Flow(source, target, 0.0)
        old = replace(old, vehicle=vehicle) if vehicle else old
        cost = old.unit_cost if cost is None else cost
        flows.append(replace(old, amount=float(f"{amount:.13g}"), unit_cost=cost))
    if former:
        notes.append(f"This replaces {counted(len(former), 'flow')} between the same facilities.")
    if others := sum(flow.product not in routed for flow in kept):
        notes.append(
            f"{counted(others, 'flow')} of facilities that the table does not name stayed."
        )
    if routed and flows:
        notes.append("These flows are in addition to those that follow from the routings.")
    return replace(project, flows=(*kept, *flows))


def _pool_ends(project: Project) -> Callable[[str, str], Pair]:
    """Gives a flow's ends. Between large pools, one flow of their first machines stands for all.

    The evaluator tries every flow on every pair of machines, which would be the square of many.
    """
    pools: dict[str, list[str]] = {}
    for facility in project.facilities:
        if facility.pool:
            pools.setdefault(facility.pool, []).append(facility.id)
    like = {key: members for members in pools.values() for key in members}

    def ends(source: str, target: str) -> Pair:
        if source not in like and target not in like:
            return source, target
        sources, targets = like.get(source, [source]), like.get(target, [target])
        is_many = len(sources) * len(targets) > _MAX_POOL_PAIRS and sources is not targets
        return (sources[0], targets[0]) if is_many else (source, target)

    return ends


def with_costs(project: Project, costs: Mapping[Pair, float]) -> Project:
    flows = (
        replace(f, unit_cost=costs.get((f.source, f.target), f.unit_cost)) for f in project.flows
    )
    return replace(project, flows=tuple(flows))


def with_vehicles(project: Project, names: Mapping[Pair, str], fleet: Fleet) -> Project:
    """Gives the flows between each pair, and the routings' moves, the vehicle that is named."""

    def vehicle(pair: Pair) -> str:
        return fleet.id_of(names[pair]) if pair in names else ""

    routings = []
    for routing in project.routings:
        moves = zip(pairwise(routing.steps), chain(routing.step_vehicles, repeat("")), strict=False)
        own = tuple(vehicle(pair) or former for pair, former in moves)
        routings.append(replace(routing, step_vehicles=own) if any(own) else routing)
    flows = (replace(f, vehicle=vehicle((f.source, f.target)) or f.vehicle) for f in project.flows)
    return replace(project, flows=tuple(flows), routings=tuple(routings))


def with_gaps(project: Project, gaps: Mapping[Pair, Mapping[str, Any]]) -> Project:
    """A pair's first separation takes the gaps, and keeps whatever else it says."""
    separations = list(project.separations)
    places = {frozenset(rule.between): i for i, rule in reversed(list(enumerate(separations)))}
    for pair, values in gaps.items():
        if (place := places.setdefault(frozenset(pair), len(separations))) == len(separations):
            separations.append(Separation(pair))
        separations[place] = replace(separations[place], **values)
    return replace(project, separations=tuple(separations))


def without_pools(project: Project, pools: Container[str | None]) -> Project:
    facilities = (replace(f, pool=None) if f.pool in pools else f for f in project.facilities)
    return replace(project, facilities=tuple(facilities))


def with_ratings(project: Project, grades: Mapping[Pair, Grade]) -> Project:
    ratings = {frozenset(rating.between): rating for rating in project.ratings}
    for pair, grade in grades.items():
        ratings[frozenset(pair)] = Rating(pair, grade)
        if grade == "U":
            del ratings[frozenset(pair)]
    return replace(project, ratings=tuple(ratings.values()))


def add_volumes(imported: Sequence[TableRouting], volumes: Sequence[TableRouting]) -> None:
    """Completes the routings with what a table of volumes gives for their products."""
    given = {volume.product.casefold(): volume for volume in volumes}
    for each in imported:
        if other := given.get(each.product.casefold()):
            each.volume = other.volume if each.volume is None else each.volume
            each.per_trip = each.per_trip or other.per_trip
            each.vehicle = each.vehicle or other.vehicle


def with_routings(
    project: Project,
    imported: Sequence[TableRouting],
    volumes: Sequence[TableRouting],
    fleet: Fleet,
    notes: list[str],
) -> Project:
    given = {each.product.casefold(): each for each in volumes}
    taken: set[str] = set()
    for each in imported:
        each.product = unused_name(each.product, taken, " #")
        taken.add(each.product)
    if lacking := [each.product for each in imported if each.volume is None]:
        notes.append(f"No volume is given, so 1 is assumed, for {listed(lacking)}.")
    if single := [each.product for each in imported if each.per_trip is None]:
        notes.append(f"One unit a trip is assumed for {listed(single)}.")
    check_count("flows", range(sum(each.variants * len(each.steps) for each in imported)))
    replaced = {name.casefold() for name in taken}
    kept = [routing for routing in project.routings if product_of(routing) not in replaced]
    if imported and kept:
        notes.append(
            f"Not in the table, and kept: the routings of {listed(r.product for r in kept)}."
        )
    shares = Counter(map(product_of, kept))
    for index, routing in enumerate(kept):
        if (other := given.get(product_of(routing))) and other.volume is not None:
            volume = other.volume / shares[product_of(routing)]
            kept[index] = replace(
                routing,
                volume=volume,
                per_trip=other.per_trip or routing.per_trip,
                vehicle=fleet.id_of(other.vehicle) if other.vehicle else routing.vehicle,
            )
    if idle := [
        each.product for key, each in given.items() if key not in replaced and key not in shares
    ]:
        notes.append(f"There is a volume but no routing for {listed(idle)}.")
    former = {product_of(routing): routing for routing in project.routings}
    new = (routing for each in imported for routing in each.routings(fleet.id_of))
    return project.with_routings(
        (*kept, *(_keeping_vehicles(r, former.get(product_of(r))) for r in new))
    )


def _keeping_vehicles(routing: Routing, old: Routing | None) -> Routing:
    """A table that names no vehicles leaves those that the product had."""
    if not old or routing.vehicle or routing.step_vehicles:
        return routing
    moves = old.step_vehicles if old.steps == routing.steps else ()
    return replace(routing, vehicle=old.vehicle, step_vehicles=moves)
