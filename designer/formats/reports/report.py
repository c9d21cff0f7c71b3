"""The report for a manager: before and after, the saving, the moves, the flows, the assumptions."""

from dataclasses import replace
from datetime import date
from itertools import islice

from designer.drawing.levels import figures_by_level, storeys_in
from designer.drawing.styles import BAD, BLACK, GOOD, MUTED, TINT
from designer.drawing.text_fitting import elided, ems
from designer.formats.reports import formatting, plant_tables, scenarios, tables
from designer.formats.reports.marks import Rect, ShapeMark, Sheet, TextMark
from designer.formats.reports.page_transform import PageTransform, bounds_of
from designer.formats.reports.pages import BODY, BOLD, PageFlow
from designer.formats.reports.plan import (
    department_key,
    escape_marks,
    flow_key,
    max_trips_in,
    move_marks,
    plan_marks,
    scale_bar,
)
from designer.formats.reports.plan_sheet import travel_in_words
from designer.formats.reports.report_data import ReportData
from designer.formats.reports.rules_table import rules_table
from designer.formats.reports.spatial_picture import add_spatial_picture
from designer.formats.reports.tables import Row, Table
from solvers.evaluation.analysis import Comparison, Figures, Move
from solvers.evaluation.analysis.rides import without_rides
from solvers.geometry.boxes import Box, extent
from solvers.geometry.doors import placed_doors
from solvers.model import Site

HEAVIEST_FLOWS = 12
MAX_PROBLEMS = 25
MAX_MOVES = 150
MAX_ESCAPE_ROUTES = 60
MAX_RULES = 60
PLAN_CAPTION = 34.0
PLAN_KEY = 18.0


def report_sheets(data: ReportData) -> list[Sheet]:
    project, pages = data.project, PageFlow()
    _opening(pages, data)
    if project.layouts or project.site != Site():
        _plans(pages, data)
    _problems(pages, data)
    if data.comparison and data.comparison.moves:
        _moves(pages, data.comparison)
    elif data.comparison:
        pages.gap(8)
        pages.paragraph(" ".join(formatting.other_changes(data.comparison)))
    if data.current.resolved.placed:
        add_spatial_picture(pages, data.current)
    if project.layouts:
        figures = tables.figures_table(data.layouts)
        pages.heading("Figures", keep=15 * (len(figures.rows) + 1))
        pages.table(figures)
    if data.current.by_flow and project.vehicles:
        pages.heading("Vehicles", keep=15 * (len(project.vehicles) + 1))
        pages.table(tables.vehicles_table(data.current))
    if data.current.by_flow and project.site.lifts:
        _lifts(pages, data.current)
    if data.scenarios:
        scenarios.add_section(pages, project, data.scenarios)
    if data.current.by_flow:
        _heaviest_flows(pages, data)
    _departments_and_pools(pages, data.current)
    _rules(pages, data.current)
    if project.escape and data.current.verdict.escapes:
        _escape_routes(pages, data.current)
    pages.heading("Assumptions")
    for assumption in tables.assumptions(project):
        pages.paragraph(assumption, bullet="•")
        pages.gap(2)
    validity = formatting.validity(data.current)
    warning = "" if data.current.verdict.valid else f"This layout is {validity}"
    footer = f"{project.name} · {date.today().isoformat()} · Made with Floorwright"
    return pages.sheets(f"{project.name}: layout report", footer, warning)


def _opening(pages: PageFlow, data: ReportData) -> None:
    project, comparison = data.project, data.comparison
    pages.paragraph(elided(project.name, 40), 21, bold=True)
    names = " to ".join(
        f"“{elided(formatting.layout_title(figures), 18)}”" for figures in data.layouts
    )
    if not project.layouts:
        pages.paragraph("Layout report: nothing has been placed yet", 11, MUTED)
        return
    pages.paragraph(f"Layout report: {'from ' if comparison else ''}{names}", 11, MUTED)
    pages.gap(8)
    if not data.current.verdict.valid:
        caution = "This layout breaks rules and cannot be built as drawn."
        pages.paragraph(f"{caution} Do not rely on its figures.", 11, BAD, bold=True)
    elif comparison and not comparison.before.verdict.valid:
        caution = "The layout before breaks rules, so its figures may not be those of a real plant."
        pages.paragraph(caution, 11, BAD)
    if comparison:
        pages.paragraph(formatting.conclusion(comparison), 11)
        pages.gap(8)
    elif data.remark:
        pages.paragraph(elided(data.remark, 100), colour=MUTED)
        pages.gap(8)
    _tiles(pages, _outcome_tiles(comparison) if comparison else _travel_tiles(data.current))


def _outcome_tiles(comparison: Comparison) -> list[tuple[str, str, str]]:
    project, saving = comparison.after.project, comparison.saving
    is_gain = comparison.payback is not None and comparison.after.verdict.valid
    colour = GOOD if is_gain else BAD if saving and saving < 0 else BLACK
    saved = f"Saving {formatting.per_period(project)}", formatting.money(project, saving), colour
    if comparison.moves_anyway:
        return [saved, *_travel_tiles(comparison.after)[:3]]
    cost = comparison.move_cost if comparison.prices_moves else None
    return [
        saved,
        ("Facilities moved", formatting.number(len(comparison.moves)), BLACK),
        ("Cost of moving", formatting.money(project, cost), BLACK),
        ("Payback", formatting.payback(comparison), BLACK),
    ]


def _travel_tiles(figures: Figures) -> list[tuple[str, str, str]]:
    project, each = figures.project, formatting.per_period(figures.project)
    unit, metres = formatting.long_unit(project)
    return [
        (f"Cost of travel {each}", formatting.money(project, figures.travel.money), BLACK),
        (f"Hours of travel {each}", formatting.number(figures.travel.hours), BLACK),
        (f"Distance {each}", f"{formatting.number(figures.travel.metres / metres)} {unit}", BLACK),
        ("Floor use", formatting.percent(figures.floor_use), BLACK),
    ]


def _tiles(pages: PageFlow, tiles: list[tuple[str, str, str]]) -> None:
    strip = pages.take(48)
    step = (strip.width + 8) / len(tiles)
    for index, (title, figure, colour) in enumerate(tiles):
        box = Rect(strip.x + index * step, strip.y, step - 8, strip.height)
        room = box.width - 18
        size = min(17, room / BOLD / ems(figure))
        pages.draw(
            ShapeMark([box.corners], fill=TINT),
            TextMark((box.x + 9, box.y + 15), elided(title, room / 8.5), 8.5, MUTED),
            TextMark((box.x + 9, box.y + 37), figure, size, colour, bold=True),
        )


def _plans(pages: PageFlow, data: ReportData) -> None:
    levels = [dict(figures_by_level(figures)) for figures in data.layouts]
    if list(levels[0]) != list(levels[-1]):  # two buildings, whose levels do not match
        levels = [{"": _without_rides(figures)} for figures in data.layouts]
    max_trips = max_trips_in(data.layouts)
    for index, name in enumerate(levels[0]):
        if index:
            pages.need((0.9 if data.comparison else 0.5) * BODY.height)
        _level_plans(pages, data, name, [each[name] for each in levels], max_trips)


def _without_rides(figures: Figures) -> Figures:
    routes = tuple(without_rides(figures.project.site.lifts, figures.verdict.routes))
    return replace(figures, verdict=replace(figures.verdict, routes=routes))


def _level_plans(
    pages: PageFlow, data: ReportData, level: str, layouts: list[Figures], max_trips: float
) -> None:
    """`layouts` are what each of `data.layouts` has on that level."""
    # Two halls are drawn to one scale, each in the middle of its place.
    apart = data.comparison and data.comparison.changes_hall
    own = [bounds_of([figures] if apart else layouts) for figures in layouts]
    width, height = (max(sides) for sides in zip(*map(extent, own), strict=True))
    bounds = 0.0, 0.0, width, height
    titles = ("Before: ", "After: ") if data.comparison else ("",)
    legend = department_key(data.project, (0, 0), BODY.width)[1]
    boxes = _boxes(pages, bounds, len(layouts), PLAN_KEY + legend)
    for index, (figures, box) in enumerate(zip(data.layouts, boxes, strict=True)):
        plan = Rect(box.x, box.y + PLAN_CAPTION, box.width, box.height - PLAN_CAPTION)
        view = PageTransform.centred(own[index], plan, PageTransform.centred(bounds, plan).scale)
        valid = figures.verdict.valid
        name = f"{level}, " * bool(level) + formatting.layout_title(figures)
        name = titles[index] + elided(name, box.width / (16 if level else 24))
        name += " (not valid)" * (not valid)
        travel = elided(travel_in_words(figures), box.width / 8)
        pages.draw(
            TextMark((box.x, box.y + 18), name, 10.5, BLACK if valid else BAD, bold=True),
            TextMark((box.x, box.y + 28.5), travel, 8, MUTED),
            *plan_marks(layouts[index], view, max_trips),
        )
    doors = any(placed_doors(figures.project.site) for figures in layouts)
    work = any(any(b.footprint.work_space) for b in layouts[-1].resolved.placed.values())
    _key(
        pages,
        data.current,
        view,
        "Green: doors, docks and exits. " * doors
        + "Dashed: work space. " * work
        + flow_key(layouts[-1]),
    )
    pages.draw(*department_key(data.project, pages.take(legend)[:2], BODY.width)[0])


def _boxes(pages: PageFlow, bounds: Box, count: int, key: float) -> list[Rect]:
    """The rest of the page for `count` plans: stacked or side by side, whichever is larger."""
    (width, height), room = extent(bounds), pages.room - key - 1
    narrow = (BODY.width - 16 * (count - 1)) / count
    stacked = min(BODY.width / width, (room / count - PLAN_CAPTION) / height)
    beside = min(narrow / width, (room - PLAN_CAPTION) / height)
    if stacked >= beside:
        return [pages.take(stacked * height + PLAN_CAPTION) for _ in range(count)]
    strip = pages.take(beside * height + PLAN_CAPTION)
    return [strip._replace(x=strip.x + i * (narrow + 16), width=narrow) for i in range(count)]


def _key(pages: PageFlow, figures: Figures, view: PageTransform, text: str) -> None:
    strip = pages.take(PLAN_KEY)
    pages.draw(
        *scale_bar(figures.project, view, (strip.x, strip.bottom - 2)),
        TextMark((strip.right, strip.bottom - 2), text, 7.5, MUTED, "end"),
    )


def _problems(pages: PageFlow, data: ReportData) -> None:
    for figures in reversed(data.layouts):
        if violations := figures.verdict.violations:
            pages.heading(f"Broken rules in “{elided(formatting.layout_title(figures), 22)}”")
            for violation in violations[:MAX_PROBLEMS]:
                pages.paragraph(elided(violation.message, 150), colour=BAD, bullet="•")
            if more := len(violations[MAX_PROBLEMS:]):
                pages.paragraph(f"The XLSX export lists these and {more} more.", colour=MUTED)


def _moves(pages: PageFlow, comparison: Comparison) -> None:
    project = comparison.after.project
    pairs = zip(*map(figures_by_level, (comparison.before, comparison.after)), strict=True)
    for (level, before), (_, after) in pairs:
        if not (moves := _moves_to(comparison, after)):
            continue
        bounds = bounds_of([before, after])
        depth = _depth(bounds, 0.5)
        pages.heading(_on_level("The moves", level), keep=depth + PLAN_KEY + 8)
        pages.gap(4)
        view = PageTransform.centred(bounds, pages.take(depth))
        pages.draw(*move_marks(after, moves, view))
        _key(pages, after, view, "Dashed: the old places. Grey: facilities that stay.")
    pages.gap(10)
    table = tables.moves_table(comparison)
    pages.table(replace(table, rows=table.rows[:MAX_MOVES]))
    pages.gap(6)
    notes = ["Places are the facilities’ centres."]
    if more := len(table.rows[MAX_MOVES:]):
        notes.append(f"The XLSX export lists these moves and {more} more.")
    if comparison.move_cost:
        notes.append(f"The moves cost {formatting.money(project, comparison.move_cost)} in all.")
    notes += formatting.other_changes(comparison)
    pages.paragraph(" ".join(notes), 8.5, MUTED)


def _moves_to(comparison: Comparison, level: Figures) -> dict[int, Move]:
    """By their numbers. One from another level starts above or below its old place."""
    numbered, storeys = dict(enumerate(comparison.moves, 1)), storeys_in(comparison.after.project)
    if len(storeys) < 2:
        return numbered
    here, found = next(s for s in storeys if s.floor == level.project.site.floor), {}
    for number, move in numbered.items():
        if storeys.at((move.now or move.was).centre) is here:
            start = storeys.at(move.was.centre).to(here, move.was.centre)
            found[number] = replace(move, was=replace(move.was, centre=start))
    return found


def _depth(bounds: Box, share: float) -> float:
    """Of a plan as wide as the page, and at most that share of its height."""
    width, height = extent(bounds)
    return min(BODY.width * height / width, share * BODY.height)


def _on_level(title: str, level: str) -> str:
    return f"{title}: {elided(level, 24)}" if level else title


def _lifts(pages: PageFlow, figures: Figures) -> None:
    table = plant_tables.lifts_table(figures)
    pages.heading(table.title, keep=15 * min(len(table.rows) + 2, 12))
    pages.table(table)
    pages.gap(6)
    pages.paragraph(f"Loaded trips in one {figures.project.economics.period}.", 8.5, MUTED)


def _departments_and_pools(pages: PageFlow, figures: Figures) -> None:
    period = f"Figures are for one {figures.project.economics.period}."
    notes = (
        "An area includes work space. A trip counts for the department that it starts in.",
        "Each load goes to the best machine of a pool, within an even share.",
    )
    found = plant_tables.departments_table(figures), plant_tables.pools_table(figures)
    for table, note in zip(found, notes, strict=True):
        if table.rows:
            pages.heading(table.title, keep=15 * min(len(table.rows) + 2, 12))
            pages.table(table)
            pages.gap(6)
            pages.paragraph(f"{note} {period}", 8.5, MUTED)


def _escape_routes(pages: PageFlow, figures: Figures) -> None:
    levels, table = list(figures_by_level(figures)), plant_tables.escape_table(figures)
    pages.heading(table.title, keep=_depth(bounds_of([levels[0][1]]), 0.6) + PLAN_KEY + 100)
    for note in plant_tables.escape_notes(figures.project):
        pages.paragraph(note)
        pages.gap(2)
    for level, own in levels:
        bounds = bounds_of([own])
        if level:
            pages.heading(_on_level(table.title, level), keep=_depth(bounds, 0.6) + PLAN_KEY + 20)
        pages.gap(20)
        view = PageTransform.centred(bounds, pages.take(_depth(bounds, 0.6)))
        pages.draw(*escape_marks(own, view))
        _key(pages, own, view, "Green: escape routes and exits. Red: a route that is too long.")
    pages.gap(10)
    pages.table(replace(table, rows=table.rows[:MAX_ESCAPE_ROUTES]))
    if more := len(table.rows[MAX_ESCAPE_ROUTES:]):
        pages.gap(6)
        pages.paragraph(f"The XLSX export lists these and {more} shorter ones.", 8.5, MUTED)


def _rules(pages: PageFlow, figures: Figures) -> None:
    if (table := rules_table(figures)).rows:
        pages.heading(table.title, keep=15 * min(len(table.rows) + 2, 12))
        pages.table(replace(table, rows=table.rows[:MAX_RULES]))
    if more := len(table.rows[MAX_RULES:]):
        pages.gap(6)
        pages.paragraph(f"The XLSX export lists these and {more} more.", 8.5, MUTED)


def _heaviest_flows(pages: PageFlow, data: ReportData) -> None:
    if data.comparison and data.comparison.saving is not None:
        table, total = _flow_changes(data.comparison), len(data.comparison.before.by_flow)
        order = "before the change"
    else:
        table, total = tables.flows_table(data.current), len(data.current.by_flow)
        table, order = replace(table, rows=table.rows[:HEAVIEST_FLOWS]), "in this layout"
    pages.heading("The heaviest flows", keep=15 * (len(table.rows) + 2))
    pages.table(table)
    pages.gap(6)
    flows = formatting.counted(total, "flow")
    note = f"{min(total, HEAVIEST_FLOWS)} of {flows}, by their cost {order}."
    pages.paragraph(f"{note} Figures are for one {data.project.economics.period}.", 8.5, MUTED)


def _flow_changes(comparison: Comparison) -> Table:
    project = comparison.after.project
    unit, metres = formatting.short_unit(project)
    rows: list[Row] = []
    listed = 0.0
    for ends, was in islice(comparison.before.by_flow.items(), HEAVIEST_FLOWS):
        now = comparison.after.by_flow.get(ends)
        trips = (was.metres_a_trip / metres, now.metres_a_trip / metres if now else None)
        saving = was.money - (now.money if now else 0.0)
        listed += saving
        rows.append((*(project.facility[end].label for end in ends), was.trips, *trips, saving))
    before, after = comparison.before, comparison.after
    if others := list(before.by_flow.values())[HEAVIEST_FLOWS:]:
        rest = before.travel.money - after.travel.money - listed
        rows.append(("All other flows", "", sum(t.trips for t in others), None, None, rest))
    trips = (before.travel.metres_a_trip / metres, after.travel.metres_a_trip / metres)
    saving = before.travel.money - after.travel.money
    rows.append(("In all", "", before.travel.trips, *trips, saving))
    lengths = (f"Trip {when} ({unit})" for when in ("before", "after"))
    header = ("From", "To", "Trips", *lengths, f"Saving ({project.economics.currency})")
    return Table("Flows", header, rows)
