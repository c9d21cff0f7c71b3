"""The tables of departments, pools, lifts and escape routes. Each may be empty."""

import math
from collections import Counter, defaultdict

from designer.drawing.levels import storeys_in
from designer.formats.reports import formatting
from designer.formats.reports.tables import Row, Table
from designer.formats.tables.rows.routings import whole_product
from solvers.evaluation.analysis import Figures, Travel
from solvers.formatting import first_few
from solvers.geometry.doors import placed_doors
from solvers.geometry.footprint import Footprint
from solvers.model import METRES, Facility, Project
from solvers.model.workplace_figures import ESCAPE_LENGTHS, ESCAPE_WIDTHS, figure_of

NO_DEPARTMENT = "No department"


def departments_table(figures: Figures) -> Table:
    """A trip counts for the department that it starts in, so that the rows add up."""
    project, scale = figures.project, _short_scale(figures.project)
    members: dict[str | None, list[Facility]] = defaultdict(list)
    for facility in project.facilities_in(figures.layout):
        members[facility.department or None].append(facility)
    travel: dict[str | None, Travel] = defaultdict(Travel)
    for (source, _), own in figures.by_flow.items():
        travel[project.facility[source].department or None] += own
    rows: list[Row] = []
    for name in sorted(members, key=lambda name: name is None) if any(members) else ():
        shapes = [Footprint.of(f, figures.layout.placements.get(f.id)) for f in members[name]]
        floor = scale**2 * sum(shape.polygon().area for shape in shapes)
        own = travel[name]
        rows.append((name or NO_DEPARTMENT, len(shapes), floor, own.trips, own.hours, own.money))
    if rows:
        rows.append(("In all", *map(sum, zip(*(row[1:] for row in rows), strict=True))))
    area, cost = (
        f"Area ({formatting.short_unit(project)[0]}²)",
        f"Cost ({project.economics.currency})",
    )
    return Table(
        "Departments", ("Department", "Facilities", area, "Trips out", "Hours", cost), rows
    )


def pools_table(figures: Figures) -> Table:
    """Each pooled machine's share of its pool's trips, and whose loads it takes."""
    project = figures.project
    pooled = [facility for facility in project.facilities_in(figures.layout) if facility.pool]
    arriving: dict[str, Counter[str]] = defaultdict(Counter)
    leaving: dict[str, float] = defaultdict(float)
    for flow in (route.flow for route in figures.verdict.routes):
        origin = whole_product(flow.product or "") or project.facility[flow.source].label
        arriving[flow.target][origin] += flow.amount  # type: ignore[assignment]
        leaving[flow.source] += flow.amount
    trips = {f.id: arriving[f.id].total() + leaving[f.id] for f in pooled}
    rows: list[Row] = []
    for facility in sorted(pooled, key=lambda facility: facility.pool or ""):
        whole = sum(trips[other.id] for other in pooled if other.pool == facility.pool)
        share, own = 100 * trips[facility.id] / whole if whole else None, arriving[facility.id]
        loads = first_few([f"{name}: {formatting.number(n)}" for name, n in own.most_common()], 4)
        rows.append(
            (facility.pool, facility.label, own.total(), leaving[facility.id], share, loads)
        )
    header = ("Pool", "Machine", "Trips in", "Trips out", "Share (%)", "Loads taken")
    return Table("Pools", header, rows)


def lifts_table(figures: Figures) -> Table:
    """The loaded trips of each lift, and those that board or alight at each of its stops."""
    storeys, rows = storeys_in(figures.project), list[Row]()
    whole = sum(each.trips for each in figures.lifts)
    for each in figures.lifts:
        stops = zip(each.lift.stops, each.at_stops, strict=True)
        served = ", ".join(f"{storeys.at(at).name}: {formatting.number(n)}" for at, n in stops)
        share = 100 * each.trips / whole if whole else None
        rows.append((each.lift.id, each.trips, each.up, each.down, share, served))
    return Table("Lifts", ("Lift", "Trips", "Up", "Down", "Share (%)", "Trips at each stop"), rows)


def escape_table(figures: Figures) -> Table:
    """The longest first."""
    project, scale = figures.project, _short_scale(figures.project)
    limit, rows = project.escape.max_length if project.escape else 0.0, list[Row]()
    for route in sorted(figures.verdict.escapes, key=lambda route: -route.length):
        lengths: Row = (None, None, None)
        if math.isfinite(route.length):
            straight = math.dist(route.points[0], route.points[-1])
            on_foot, straight = (_tenths_up(scale * each) for each in (route.length, straight))
            lengths = on_foot, straight, scale * limit - on_foot
        rows.append((project.facility[route.facility].label, route.exit or "No way out", *lengths))
    unit = formatting.short_unit(project)[0]
    titles = (f"{title} ({unit})" for title in ("On foot", "Straight line", "To spare"))
    return Table("Escape routes", ("From", "Exit", *titles), rows)


def escape_notes(project: Project) -> list[str]:
    """The rule with the sources of its figures, the exits, and what the check leaves out."""
    if not (escape := project.escape):
        return []

    def length(value: float) -> str:
        return f"{value * _short_scale(project):.4g} {formatting.short_unit(project)[0]}"

    limits = []
    for value, known in ((escape.width, ESCAPE_WIDTHS), (escape.max_length, ESCAPE_LENGTHS)):
        figure = figure_of(value, project.units, known)
        limits.append(length(value) + (f" ({figure.source}, {figure.case})" if figure else ""))
    doors = (
        placed.door for placed in placed_doors(project.site) if placed.door.kind == "fire exit"
    )
    named = dict(zip((e.id for e in escape.exits if e.is_door), doors, strict=False))
    exits = [
        f"{e.id} ({length(named[e.id].width)} wide)" if e.id in named else e.id
        for e in escape.exits
    ]
    notes = [
        f"From each port of every facility, a way {limits[0]} wide must lead to an exit within"
        f" {limits[1]}. The longest from each facility is shown.",
        f"Exits: {first_few(exits, 12) or 'none'}.",
    ]
    if narrow := [name for name, door in named.items() if door.width < escape.width]:
        notes.append(f"Narrower than the way: {first_few(narrow, 12)}.")
    return [
        *notes,
        "This is a planning check and no proof of compliance. It does not count people, ask for a"
        " second way out, or start from places other than the facilities’ ports.",
    ]


def _tenths_up(length: float) -> float:
    """As on the plan, so that a route that is too long never reads as the limit."""
    return math.ceil(10 * length - 1e-3) / 10


def _short_scale(project: Project) -> float:
    return METRES[project.units] / formatting.short_unit(project)[1]
