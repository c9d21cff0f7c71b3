"""Puts what the tables hold into a project. What is there already is updated by name."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from designer.formats.project_file.limits import check_count
from designer.formats.tables.names import match_key
from designer.formats.tables.rows.facilities import FacilityRow
from designer.formats.tables.rows.relations import Pair, TableFlows
from designer.formats.tables.rows.routings import TableRouting, product_of
from solvers.formatting import counted, listed
from solvers.model import Facility, Flow, Grade, Layout, Project, Rating, unused_name

ASSUMED_ASPECT = 3.0


def with_facilities(project: Project, entries: Sequence[FacilityRow], notes: list[str]) -> Project:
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
    entries: Sequence[FacilityRow], notes: list[str]
) -> list[tuple[FacilityRow, list[str]]]:
    """One row for each copy of a facility, with the names that it may have had before."""
    totals: Counter[str] = Counter()
    for entry in entries:
        totals[entry.name.casefold()] += entry.copies if not entry.key else 0
    rows = Counter(entry.name.casefold() for entry in entries if not entry.key)
    if repeated := {e.name.casefold(): e.name for e in entries if rows[e.name.casefold()] > 1}:
        notes.append(f"Listed more than once, and so numbered: {listed(repeated.values())}.")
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

    def take(self, entry: FacilityRow, names: list[str]) -> Facility | None:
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
    if "size" in values:
        flexible = dict.fromkeys(("area", "area_range", "max_aspect", "min_aspect", "min_side"))
        return replace(facility, **{**values, **flexible})
    span = facility.area_range
    span = span if span and span[0] <= values["area"] <= span[1] else None
    return replace(facility, size=None, area_range=span, **values)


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


def with_flows(project: Project, tables: Sequence[TableFlows], notes: list[str]) -> Project:
    """Replaces the entered flows between the facilities that the tables name."""
    routed = {routing.product for routing in project.routings}
    named = set().union(*(table.named for table in tables))
    kept, former = [], {}
    for flow in project.flows:
        if flow.product not in routed and flow.source in named and flow.target in named:
            former[flow.source, flow.target] = flow
        else:
            kept.append(flow)
    amounts: dict[tuple[str, str, float | None], float] = {}
    for table in tables:
        for key, amount in table.amounts.items():
            amounts[key] = amounts.get(key, 0.0) + amount
    flows = []
    for (source, target, cost), amount in amounts.items():
        old = former.get((source, target)) or Flow(source, target, 0.0)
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


def with_costs(project: Project, costs: Mapping[Pair, float]) -> Project:
    flows = (
        replace(f, unit_cost=costs.get((f.source, f.target), f.unit_cost)) for f in project.flows
    )
    return replace(project, flows=tuple(flows))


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


def with_routings(
    project: Project,
    imported: Sequence[TableRouting],
    volumes: Sequence[TableRouting],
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
                routing, volume=volume, per_trip=other.per_trip or routing.per_trip
            )
    if idle := [
        each.product for key, each in given.items() if key not in replaced and key not in shares
    ]:
        notes.append(f"There is a volume but no routing for {listed(idle)}.")
    return project.with_routings(
        (*kept, *(routing for each in imported for routing in each.routings()))
    )
