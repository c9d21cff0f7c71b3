"""What each tab of the analysis panel shows. It is worked out on a thread, so without Qt."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from designer.document.selection import Ref
from designer.formats.reports import formatting, plant_tables, tables
from designer.formats.reports.tables import Row, Table
from solvers.evaluation.analysis import Figures, Travel


@dataclass(frozen=True)
class Page:
    table: Table
    note: str
    # For each row, what a click on it selects.
    refs: Sequence[frozenset[Ref]] = ()


def summary_page(figures: Figures) -> Page:
    table, floor = tables.figures_table([figures]), tables.floor_table(figures)
    title = floor.header[1]
    areas: list[Row] = [(f"{title}: {str(use).lower()}", area) for use, area, _ in floor.rows]
    table = Table(table.title, ("Figure", "Value"), table.rows + areas, measures_in_rows=True)
    note = "The adjacency ratio is the share of flow between facilities that share an edge."
    return Page(table, note)


def flows_page(figures: Figures) -> Page:
    names = [_flow_name(figures, ends) for ends in figures.by_flow]
    table = _travel_table(figures, "Flow", names, list(figures.by_flow.values()))
    note = f"Travel {formatting.per_period(figures.project)}, all products together."
    return Page(table, note if names else _NO_TRAVEL, _flow_refs(figures))


def facilities_page(figures: Figures) -> Page:
    names = [figures.project.facility[name].label for name in figures.by_facility]
    table = _travel_table(figures, "Facility", names, list(figures.by_facility.values()))
    note = f"Travel {formatting.per_period(figures.project)}. A trip counts at both its ends."
    refs = [frozenset({Ref("facility", name)}) for name in figures.by_facility]
    return Page(table, note if names else _NO_TRAVEL, refs)


def vehicles_page(figures: Figures) -> Page:
    project, table = figures.project, tables.vehicles_table(figures).only(0, 4, 5, 6, 7)
    table = replace(
        table, header=(*table.header[:2], project.economics.currency, *table.header[3:])
    )
    note = f"Hours {formatting.per_period(project)}, with empty runs and handling. "
    if hours := project.economics.hours_a_vehicle:
        note += f"One vehicle works {formatting.number(hours)} of them."
    else:
        note += "For the number needed, set the working hours under Time and money."
    carried = defaultdict(set)
    for index, flow in enumerate(project.flows):
        carried[project.vehicle_of(flow)].add(Ref("flow", index=index))
    return Page(table, note, [frozenset(carried[vehicle]) for vehicle in project.vehicles])


def traffic_page(figures: Figures) -> Page:
    doors, stretches = tables.busiest_doors(figures), tables.busiest_stretches(figures)
    refs = [Ref("door", door.wall, door.index) for door in doors]
    refs += [Ref("passage", stretch.passage) for stretch in stretches]
    note = f"Trips {formatting.per_period(figures.project)}, both ways together."
    if not refs:
        note = "Traffic is counted where distance is measured along passages or through doors."
    return Page(tables.traffic_table(figures), note, [frozenset({ref}) for ref in refs])


def lifts_page(figures: Figures) -> Page:
    note = f"Loaded trips {formatting.per_period(figures.project)}. Select one to see its stops."
    refs = [frozenset({Ref("lift", lift.id)}) for lift in figures.project.site.lifts]
    return Page(plant_tables.lifts_table(figures).only(0, 1, 2, 3, 4), note, refs)


def chart_page(figures: Figures) -> Page:
    unit, metres = formatting.short_unit(figures.project)
    each = formatting.per_period(figures.project)
    header = ("Flow", f"Length of a trip ({unit})", f"Trips {each}")
    rows: list[Row] = [
        (_flow_name(figures, ends), travel.metres_a_trip / metres, travel.trips)
        for ends, travel in figures.by_flow.items()
    ]
    note = "Flows towards the top right are both frequent and long. Click one to select it."
    return Page(Table("Chart", header, rows), note if rows else _NO_TRAVEL, _flow_refs(figures))


PAGES: dict[str, Callable[[Figures], Page]] = {
    "Summary": summary_page,
    "Flows": flows_page,
    "Facilities": facilities_page,
    "Vehicles": vehicles_page,
    "Traffic": traffic_page,
    "Lifts": lifts_page,
    "Chart": chart_page,
}
_NO_TRAVEL = "There is no flow between placed facilities yet."


def caution(figures: Figures) -> str:
    """Why the figures cannot be relied on, or nothing."""
    if figures.verdict.valid:
        return ""
    missing = figures.missing_flows
    left_out = f" The figures leave out {formatting.counted(missing, 'flow')}." if missing else ""
    return f"“{figures.layout.name}” is {formatting.validity(figures)}.{left_out}"


def _travel_table(figures: Figures, noun: str, names: list[str], travels: list[Travel]) -> Table:
    unit, metres = formatting.long_unit(figures.project)
    rows: list[Row] = [
        (name, travel.trips, travel.metres / metres, travel.hours, travel.money)
        for name, travel in zip(names, travels, strict=True)
    ]
    return Table(noun, (noun, "Trips", unit, "Hours", figures.project.economics.currency), rows)


def _flow_name(figures: Figures, ends: tuple[str, str]) -> str:
    return " → ".join(figures.project.facility[end].label for end in ends)


def _flow_refs(figures: Figures) -> list[frozenset[Ref]]:
    refs = defaultdict(set)
    for index, flow in enumerate(figures.project.flows):
        refs[flow.source, flow.target].add(Ref("flow", index=index))
    # A structure's flow cannot be selected, so its two ends stand in for it.
    return [
        frozenset(refs[ends] or {Ref("facility", end) for end in ends}) for ends in figures.by_flow
    ]
