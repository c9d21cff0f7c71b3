"""The tables of an analysis, for workbooks, pages and panels alike. Numbers stay numbers."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from designer.drawing.levels import storeys_in
from designer.formats.reports import formatting
from solvers.evaluation.analysis import Comparison, DoorTraffic, Figures, Stretch, Travel
from solvers.model import METRES, SIDES, Facility, Point, Project, Widths, four_widths

Cell = str | float | None
Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Table:
    title: str
    header: tuple[str, ...]
    rows: list[Row]
    # Otherwise each column is one measure.
    measures_in_rows: bool = False

    def is_numeric(self, column: int) -> bool:
        return bool(self.rows) and not any(isinstance(row[column], str) for row in self.rows)

    def only(self, *columns: int) -> "Table":
        rows = [tuple(row[column] for column in columns) for row in self.rows]
        return Table(self.title, tuple(self.header[column] for column in columns), rows)

    def texts(self) -> list[Sequence[str]]:
        """The rows as they are shown. The numbers of one measure have the same decimals."""
        if self.measures_in_rows:
            return [_in_words(row) for row in self.rows]
        return list(zip(*map(_in_words, zip(*self.rows, strict=True)), strict=True))


def _in_words(cells: Row) -> list[str]:
    values = [abs(cell) for cell in cells if isinstance(cell, int | float)]
    if all(abs(value - round(value)) < 1e-9 for value in values) or max(values) >= 500:
        decimals = 0
    else:
        decimals = 1 if max(values) >= 1 else 2
    return [cell if isinstance(cell, str) else formatting.number(cell, decimals) for cell in cells]


def figures_table(layouts: Sequence[Figures]) -> Table:
    """One column for each layout and, for two that can be compared, one for the change."""
    project = layouts[0].project
    unit, metres = formatting.long_unit(project)
    each, currency = formatting.per_period(project), project.economics.currency
    measures: dict[str, Callable[[Figures], float | None]] = {
        f"Cost of travel ({currency} {each})": lambda f: f.travel.money,
        f"Travel time (hours {each})": lambda f: f.travel.hours,
        f"Distance ({unit} {each})": lambda f: f.travel.metres / metres,
        f"Trips {each}": lambda f: f.travel.trips,
        "Layout cost": lambda f: None if f.missing_flows else f.verdict.cost,
    }
    for vehicle in project.vehicles if project.economics.hours_a_vehicle else ():
        measures[f"{vehicle.label}: number needed"] = partial(_needed, vehicle.id)
    if project.clusters:
        measures[f"Fixed costs of structures ({currency} {each})"] = lambda f: f.fixed_money
    if project.ratings:
        measures["Closeness charge"] = lambda f: f.verdict.closeness
    measures["Floor use (%)"] = lambda f: f.floor_use and 100 * f.floor_use
    measures["Adjacency ratio (%)"] = lambda f: f.adjacency and 100 * f.adjacency
    measures["Broken rules"] = lambda f: len(f.verdict.violations)
    if incomplete := any(figures.missing_flows for figures in layouts):
        measures["Flows left out"] = lambda f: f.missing_flows
    with_change = len(layouts) == 2 and not incomplete
    rows: list[Row] = []
    for title, measure in measures.items():
        values = [measure(figures) for figures in layouts]
        if with_change:
            before, after = values
            values.append(None if before is None or after is None else after - before)
        rows.append((title, *values))
    names = map(formatting.layout_title, layouts)
    return Table("Figures", ("", *names, *["Change"] * with_change), rows, measures_in_rows=True)


def _needed(vehicle: str, figures: Figures) -> int | None:
    return next((each.needed for each in figures.fleet if each.vehicle.id == vehicle), None)


def vehicles_table(figures: Figures) -> Table:
    rows: list[Row] = [
        (
            each.vehicle.label,
            *_travel_cells(figures.project, each.travel),
            each.needed,
            each.utilisation and 100 * each.utilisation,
        )
        for each in figures.fleet
    ]
    header = ("Vehicle", *_travel_header(figures.project), "Needed", "Busy (%)")
    return Table("Vehicles", header, rows)


def flows_table(figures: Figures) -> Table:
    label = figures.project.facility
    rows: list[Row] = [
        (label[source].label, label[target].label, *_travel_cells(figures.project, travel))
        for (source, target), travel in figures.by_flow.items()
    ]
    return Table("Flows", ("From", "To", *_travel_header(figures.project)), rows)


def _travel_header(project: Project) -> tuple[str, ...]:
    short, long = formatting.short_unit(project)[0], formatting.long_unit(project)[0]
    cost = f"Cost ({project.economics.currency})"
    return "Trips", f"Trip ({short})", f"Distance ({long})", "Hours", cost


def _travel_cells(project: Project, travel: Travel) -> Row:
    trip = travel.metres_a_trip / formatting.short_unit(project)[1]
    distance = travel.metres / formatting.long_unit(project)[1]
    return travel.trips, trip, distance, travel.hours, travel.money


def schedule_table(figures: Figures) -> Table:
    """Each facility's place, size and travel. Each row says whether the layout is valid."""
    project, layout = figures.project, figures.layout
    problems = defaultdict(list)
    for violation in figures.verdict.violations:
        for name in violation.facilities:
            problems[name].append(violation.message)
    columns = (_level_column(figures) | _machine_columns(project)).items()
    used = {title: value for title, value in columns if any(map(value, project.facilities))}
    rows: list[Row] = []
    for facility in project.facilities_in(layout):
        place: Row = (None,) * 5
        if body := figures.resolved.placed.get(facility.id):
            place = (*body.placement.centre, *body.size, body.placement.turn)
        travel = _travel_cells(project, figures.by_facility.get(facility.id, Travel()))
        state = (layout.name, formatting.validity(figures), "; ".join(problems[facility.id]))
        more = (value(facility) for value in used.values())
        rows.append((facility.id, facility.label, *place, *travel, *state, *more))
    lengths = (f"{title} ({project.units})" for title in ("X", "Y", "Width", "Depth"))
    header = ("ID", "Name", *lengths, "Turn (°)", *_travel_header(project))
    return Table("Facilities", (*header, "Layout", "Layout is", "Problems", *used), rows)


def _level_column(figures: Figures) -> dict[str, Callable[[Facility], Cell]]:
    storeys, placed = storeys_in(figures.project), figures.layout.placements
    if len(storeys) < 2:
        return {}
    return {"Level": lambda f: storeys.at(placed[f.id].centre).name if f.id in placed else ""}


def _machine_columns(project: Project) -> dict[str, Callable[[Facility], Cell]]:
    """Those that a schedule has if some facility has a value for them."""

    def sides(widths: float | Widths) -> str:
        named = zip(SIDES, four_widths(widths), strict=True)
        return ", ".join(f"{side} {width:g}" for side, width in named if width)

    units = project.units
    return {
        "Department": lambda f: f.department or "",
        f"Height ({units})": lambda f: f.height or None,
        f"Footprint ({units}²)": lambda f: f.least_area if f.footprint else None,
        f"Work space ({units})": lambda f: sides(f.work_space),
        f"Uneven clearance ({units})": lambda f: sides(f.clearances) * (f.even_clearance is None),
        "Rigid group": lambda f: f.rigid_group or "",
        "Pool": lambda f: f.pool or "",
        "Remarks": lambda f: f.remarks,
    }


def moves_table(comparison: Comparison) -> Table:
    project = comparison.after.project
    rows: list[Row] = [
        (
            index + 1,
            project.facility[move.facility].label,
            _place(move.was.centre),
            _place(move.now.centre) if move.now else formatting.NO_FIGURE,
            formatting.change(project, move),
            move.cost if comparison.prices_moves else None,
        )
        for index, move in enumerate(comparison.moves)
    ]
    places = (f"{title} x, y ({project.units})" for title in ("From", "To"))
    cost = f"Cost ({project.economics.currency})"
    return Table("Moves", ("No.", "Facility", *places, "Move", cost), rows)


def traffic_table(figures: Figures) -> Table:
    """The doors, then the stretches of passage, each busiest first."""
    walls = {wall.id: wall for wall in figures.project.site.walls}
    rows: list[Row] = [
        (
            walls[door.wall].doors[door.index].name or f"Door {door.index + 1} in {door.wall}",
            f"({_place(door.where)})",
            door.trips,
        )
        for door in busiest_doors(figures)
    ]
    rows += [
        (stretch.passage, f"({_place(stretch.start)}) to ({_place(stretch.end)})", stretch.trips)
        for stretch in busiest_stretches(figures)
    ]
    where = f"Where x, y ({figures.project.units})"
    return Table("Traffic", ("Door or passage", where, "Trips"), rows)


def busiest_doors(figures: Figures) -> list[DoorTraffic]:
    """None where trips go through walls."""
    is_routed = figures.project.metrics & {"around_walls", "passages"}
    return sorted(figures.traffic.doors if is_routed else (), key=lambda door: -door.trips)


def busiest_stretches(figures: Figures) -> list[Stretch]:
    """None unless trips follow the passages."""
    stretches = figures.traffic.stretches if "passages" in figures.project.metrics else ()
    return sorted(stretches, key=lambda stretch: -stretch.trips)


def floor_table(figures: Figures) -> Table:
    unit, metres = formatting.short_unit(figures.project)
    scale = (METRES[figures.project.units] / metres) ** 2
    rows: list[Row] = []
    if floor := figures.floor:
        areas = {
            "Facilities": floor.facilities,
            "Clearances": floor.clearances,
            "Passages": floor.passages,
            "Walls and obstacles": floor.built,
            "Free": floor.free,
            "Whole floor": floor.whole,
        }
        rows = [(use, scale * area, 100 * area / floor.whole) for use, area in areas.items()]
    return Table("Floor use", ("Use", f"Area ({unit}²)", "Share (%)"), rows)


def problems_table(layouts: Sequence[Figures]) -> Table:
    rows: list[Row] = [
        (figures.layout.name, violation.message)
        for figures in reversed(layouts)
        for violation in figures.verdict.violations
    ]
    return Table("Broken rules", ("Layout", "Broken rule"), rows)


def assumptions(project: Project) -> list[str]:
    economics = project.economics
    said = [
        f"Each flow’s amount is taken as loaded trips {formatting.per_period(project)}."
        " Empty returns, loading and waiting are not counted.",
        f"Trips go at {economics.speed:g} m/s, and an hour of travel costs"
        f" {formatting.money(project, economics.rate)}.",
        f"Distance is measured {formatting.METRIC_WORDS[project.metric]}.",
    ]
    if project.vehicles:
        said = _vehicle_assumptions(project)
    if project.site.lifts:
        rides = (f"{lift.id} {lift.length:g} {project.units}" for lift in project.site.lifts)
        said.append(f"A ride from one stop to the next counts as travel: {', '.join(rides)}.")
    if any(flow.unit_cost != 1 for flow in project.flows_in(project.layout)):
        said.append("A flow’s unit cost multiplies its cost, but not its distance or its hours.")
    if project.scenarios:
        shares = zip(project.scenarios, project.demand.shares, strict=True)
        weights = (f"“{each.name}” {formatting.number(100 * share)}%" for each, share in shares)
        said.append(f"All figures are weighted means over the scenarios: {', '.join(weights)}.")
    if project.is_relocating:
        said.append("The plant moves to a new building, so no move is charged to a layout.")
    elif any(facility.move_cost for facility in project.facilities):
        said.append(
            "A facility that is moved, turned or reshaped costs its full cost of moving, however"
            " far it goes. Payback is that cost over the saving, with no interest."
        )
    if project.ratings:
        said.append("Closeness ratings guide the search, but are not counted as money.")
    if project.clusters:
        said.append("The structures’ fixed costs are valued like travel, and count in the saving.")
    return said


def _vehicle_assumptions(project: Project) -> list[str]:
    economics, each = project.economics, formatting.per_period(project)
    said = [
        f"Each flow’s amount is taken as loaded trips {each}. Distances are those driven loaded;"
        " hours and money include empty runs and handling, but no waiting."
    ]
    for vehicle in project.vehicles:
        metric, width, _ = project.traveller(vehicle)
        rate = formatting.money(project, project.tariff(vehicle).rate)
        said.append(
            f"{vehicle.label}: {vehicle.speed or economics.speed:g} m/s, {rate} an hour,"
            f" {vehicle.handling:g} s of handling a load, and {vehicle.empty_runs:.0%} as far again"
            f" empty. It goes {formatting.METRIC_WORDS[metric]}."
            + f" It needs {width:g} {project.units}, and keeps clear of facilities."
            * bool(width)
        )
    if hours := economics.hours_a_vehicle:
        said.append(
            f"One vehicle works {formatting.number(hours)} hours {each}. The number needed is"
            " for an even load, and leaves no reserve for peaks."
        )
    return said


def _place(point: Point) -> str:
    return ", ".join(f"{round(value, 2):z.10g}" for value in point)
