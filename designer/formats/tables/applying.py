"""Reads recognised tables into a project, and tells what it did and what it assumed."""

from collections.abc import Sequence
from dataclasses import replace

from designer.formats.project_file import validate
from designer.formats.project_file.limits import check_count
from designer.formats.tables import merging
from designer.formats.tables.flow_sources import FlowSource, counted_sources
from designer.formats.tables.names import Directory, match_key, name_in
from designer.formats.tables.notes import table_notes
from designer.formats.tables.recognition.columns import columns_of
from designer.formats.tables.recognition.roles import REQUIRED_ROLES
from designer.formats.tables.rows.context import KnownFacilities, TableContext
from designer.formats.tables.rows.facilities import ListedFacility, read_facilities
from designer.formats.tables.rows.relations import (
    TableFlows,
    read_cost_chart,
    read_flow_chart,
    read_flow_list,
    read_gaps,
    read_ratings,
    read_vehicle_chart,
)
from designer.formats.tables.rows.routings import TableRouting, read_routings, read_volumes
from designer.formats.tables.table import (
    GAP_ROLES,
    KIND_NAMES,
    ROLE_NAMES,
    Kind,
    Reading,
    TableError,
    TableOptions,
)
from designer.formats.tables.vehicles import Fleet
from solvers.formatting import counted, listed, quoted
from solvers.model import METRES, Facility, Project

ASSUMED_SQUARE_METRES = 25.0


def apply(
    readings: Sequence[Reading], project: Project, options: TableOptions
) -> tuple[Project, list[str]]:
    """The project with the tables in it, and notes for the user."""
    if not options.vehicles:
        readings = [_without_vehicles(reading) for reading in readings]
    for reading in readings:
        _check_complete(reading)
        _check_unquoted_commas(reading)
    job = _Import(readings, project, options)
    job.add_facilities()
    job.add_relations()
    validate(job.project)
    return job.project, job.all_notes()


class _Import:
    def __init__(
        self, readings: Sequence[Reading], project: Project, options: TableOptions
    ) -> None:
        self.project, self._readings, self._options = project, readings, options
        self._notes: list[str] = []
        self._contexts: list[TableContext] = []
        self._counts: dict[int, list[str]] = {id(reading.table): [] for reading in readings}
        self._known = self._known_facilities()
        self._fleet, self._pools_before = Fleet(project), {f.pool for f in project.facilities}

    def add_facilities(self) -> None:
        entries: list[ListedFacility] = []
        for context in self._open("facilities", "chart", "rating_chart"):
            is_list = context.reading.kind == "facilities"
            if is_list or {"area", "size", "width"} & set(context.reading.roles):
                found = read_facilities(context, self.project.units, self.project.site.zones)
                self._count(context, sum(entry.copies for entry in found), "facility")
                # A later table that lists the same facilities updates them.
                found = found if is_list else [replace(e, name=name_in(e.name)) for e in found]
                again = {(entry.key, entry.name.casefold()) for entry in found}
                if twice := [e.name for e in entries if (e.key, e.name.casefold()) in again]:
                    context.notes.append(f"It replaces an earlier table's {listed(twice)}.")
                entries = [e for e in entries if (e.key, e.name.casefold()) not in again] + found
        if entries:
            self.project = merging.with_facilities(self.project, entries, self._notes)
            self._known = self._known_facilities()

    def add_relations(self) -> None:
        self._take_keys()
        self._add_flows()
        self._add_vehicles()
        for context in self._open("gaps", "flows", "ratings"):
            if not set(GAP_ROLES).isdisjoint(context.reading.roles):
                self.project = merging.with_gaps(
                    self.project, gaps := read_gaps(context, self.project.units)
                )
                self._count(context, len(gaps), "gap")
        for context in self._open("costs"):
            self.project = merging.with_costs(self.project, costs := read_cost_chart(context))
            self._count(context, len(costs), "unit cost")
        for context in self._open("ratings", "rating_chart", "flows"):
            if context.reading.kind == "flows" and "grade" not in context.reading.roles:
                continue
            self.project = merging.with_ratings(self.project, grades := read_ratings(context))
            self._count(context, sum(grade != "U" for grade in grades.values()), "rating")
        self._add_named()

    def all_notes(self) -> list[str]:
        notes, period = [], self.project.economics.period
        for reading in self._readings:
            own = [n for c in self._contexts if c.table is reading.table for n in c.notes]
            notes += table_notes(reading, self._counts[id(reading.table)], own, period)
        return notes + self._notes

    def _take_keys(self) -> None:
        for context in self._open("key"):
            text = context.reading.text
            key = {text(row, "id"): text(row, "name") for row in context.rows if text(row, "name")}
            self._options = replace(self._options, aliases={**key, **self._options.aliases})
            self._known = self._known_facilities()
            self._count(context, len(key), "name")

    def _add_flows(self) -> None:
        volumes = []
        for context in self._open("volumes"):
            volumes += (found := read_volumes(context))
            self._count(context, len(found), "volume")
        routings = dict(self._read_routings(context, volumes) for context in self._open("routings"))
        flows = dict(map(self._read_flows, self._open("flows", "chart")))
        sources = counted_sources([*routings, *flows], self._options)
        self._settle_pools()
        imported = [routing for source in sources for routing in routings.get(source, ())]
        if imported or volumes:
            self.project = merging.with_routings(
                self.project, imported, volumes, self._fleet, self._notes
            )
        if tables := [flows[source] for source in sources if source in flows]:
            self.project = merging.with_flows(self.project, tables, self._fleet, self._notes)
        if len(tables) > 1:
            self._notes.append(f"The flows of {len(tables)} tables are added up.")
        # A table that does not count adds no facilities either.
        for source in {*routings, *flows}.difference(sources):
            self._known.forget(source.facilities.difference(*(s.facilities for s in sources)))

    def _read_routings(
        self, context: TableContext, volumes: list[TableRouting]
    ) -> tuple[FlowSource, list[TableRouting]]:
        found = read_routings(context)
        merging.add_volumes(found, volumes)
        check_count("flows", range(sum(each.variants * len(each.steps) for each in found)))
        self._count(context, len(found), "routing")
        flows = (flow for each in found for routing in each.routings() for flow in routing.flows())
        trips = ((flow.source, flow.target, flow.amount) for flow in flows)
        named = {key for each in found for step in each.steps for key in step}
        return FlowSource(context, trips, named, {each.product.casefold() for each in found}), found

    def _read_flows(self, context: TableContext) -> tuple[FlowSource, TableFlows]:
        read = read_flow_list if context.reading.kind == "flows" else read_flow_chart
        found = read(context)
        self._count(context, len(found.amounts), "flow")
        trips = ((key[0], key[1], amount) for key, amount in found.amounts.items())
        return FlowSource(context, trips, found.named, set()), found

    def _settle_pools(self) -> None:
        """Identical machines share their work, unless the flows tell them apart."""
        new = {f.pool for f in self.project.facilities if f.pool} - self._pools_before
        alone = self._known.named_alone
        if apart := {f.pool for f in self.project.facilities if f.pool in new and f.id in alone}:
            self.project = merging.without_pools(self.project, apart)
            names = listed(sorted(map(str, apart)))
            self._notes.append(f"The flows name single machines of {names}, so they share no work.")
        if pools := sorted(map(str, new - apart)):
            self._notes.append(
                f"Identical machines share their work: {listed(pools)}. Each load goes to the best "
                "one, within an even share."
            )

    def _add_vehicles(self) -> None:
        for context in self._open("vehicle_chart"):
            names = read_vehicle_chart(context)
            self.project = merging.with_vehicles(self.project, names, self._fleet)
            self._count(context, len(set(map(match_key, names.values()))), "vehicle")
        self.project = self._fleet.added_to(self.project)
        self._notes += self._fleet.notes

    def _add_named(self) -> None:
        pools = {facility.id: facility.pool for facility in self.project.facilities}
        find = self._known.directory.find
        if shared := [n for n in self._known.shared if not all(map(pools.get, find(n)))]:
            self._notes.append(
                f"Several facilities go by the name {listed(shared)}; they share its flows evenly."
            )
        if added := self._known.added:
            area = ASSUMED_SQUARE_METRES / METRES[self.project.units] ** 2
            new = (Facility(n, n, area=area, max_aspect=merging.ASSUMED_ASPECT) for n in added)
            self.project = replace(self.project, facilities=(*self.project.facilities, *new))
            self._notes.append(
                f"No size is known for {listed(added)}: {ASSUMED_SQUARE_METRES:g} m² and "
                f"an aspect limit of {merging.ASSUMED_ASPECT:g} to 1 are assumed. "
                "Import a list of facilities to set them right."
            )

    def _known_facilities(self) -> KnownFacilities:
        facilities = ((facility.id, facility.label) for facility in self.project.facilities)
        hidden = frozenset().union(*(r.table.sheet.hidden_texts for r in self._readings))
        return KnownFacilities(Directory(facilities, self._options.aliases), self._options, hidden)

    def _open(self, *kinds: Kind) -> list[TableContext]:
        opened = [
            TableContext(r, self._known, self._options) for r in self._readings if r.kind in kinds
        ]
        self._contexts += opened
        return opened

    def _count(self, context: TableContext, count: int, thing: str) -> None:
        self._counts[id(context.table)].append(counted(count, thing))


def _without_vehicles(reading: Reading) -> Reading:
    if reading.kind == "vehicle_chart":
        return reading.skipped("it names vehicles, which --vehicles reads")
    if not (columns := reading.columns("vehicle")):
        return reading
    roles = tuple("" if role == "vehicle" else role for role in reading.roles)
    note = f"{reading.column_name(columns[0])} names vehicles, which --vehicles reads."
    return replace(reading, roles=roles, notes=(*reading.notes, note))


def _check_complete(reading: Reading) -> None:
    for choice in REQUIRED_ROLES[reading.kind]:
        if set(choice).isdisjoint(reading.roles):
            wanted = " or ".join(quoted(ROLE_NAMES[role]) for role in choice)
            columns = columns_of(reading.table, reading.headed, Directory())
            spare = [c.index for c in columns if c.is_numeric and not reading.roles[c.index]]
            if choice == ("amount",) and len(spare) > 1:
                names = " or ".join(reading.column_name(column) for column in spare[:4])
                cause = f"the amount could be {names}; head the right one “Trips”, and no other"
                raise TableError(reading.table, cause, (0, spare[0]))
            raise TableError(
                reading.table, f"a {KIND_NAMES[reading.kind]} needs a column for {wanted}"
            )


def _check_unquoted_commas(reading: Reading) -> None:
    """In a file with commas between its cells, 1,200 without quotes is two cells."""
    table = reading.table
    if (
        table.sheet.usual_decimal != "point"
        or table.sideways
        or not reading.headed
        or reading.roles[-1]
    ):
        return
    if reading.kind != "skip" and table.column_numbers[-1] >= len(
        table.sheet.rows[table.row_numbers[0]]
    ):
        for row, (*_, before, last) in enumerate(table.rows):
            if before.isdecimal() and last[:1].isdecimal() and "cells" not in reading.roles:
                cause = (
                    f"this row has more cells than headings; is it {before},{last} without quotes?"
                )
                raise TableError(table, cause, (row, table.width - 1))
