"""The drawing of a layout, the same in every picture format."""

import cmath
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median

from designer.formats.reports import formatting
from designer.formats.reports.lettering import fitted
from designer.formats.reports.marks import ACCENT, BAD, INK, MUTED, PAPER, Mark, Shape, Text
from designer.formats.reports.viewport import Viewport
from solvers.evaluation.analysis import Figures, Move
from solvers.geometry.footprint import Body
from solvers.geometry.site import site_shapes
from solvers.model import METRES, Facility, Placement, Point, Project

FLOOR = "#fafbfc"
PASSAGE = "#e6e9ee"
BUILT = "#4a5463"
ZONE = "#8a63a8"
FACILITY = "#a9c7e8"
UNMOVED = "#eef0f3"
FLOW = "#e0703a"
LARGEST_LABEL = 9.0
# Of the plan's longer side.
WIDEST_FLOW = 1 / 60
# More than these would bury the plan.
MAX_STRANDS = 80
MAX_ARROWS = 60

Strands = dict[tuple[Point, ...], float]


def plan_marks(figures: Figures, view: Viewport, max_trips: float) -> list[Mark]:
    """The layout with its travel. A flow of `max_trips` has the greatest width."""
    flows = list(_flow_marks(figures, view, max_trips))
    bodies = list(_body_marks(figures, view))
    on_passages = figures.project.metric == "passages"
    return [
        *_site_marks(figures, view),
        *(flows + bodies if on_passages else bodies + flows),
        *_one_way_marks(figures, view),
        *_label_marks(figures, view),
        *_problem_marks(figures, view),
    ]


def move_marks(figures: Figures, moves: Sequence[Move], view: Viewport) -> list[Mark]:
    """The layout with only the moved facilities in colour, and numbered arrows to them."""
    marks: list[Mark] = [
        *_site_marks(figures, view),
        *_body_marks(figures, view, {move.facility for move in moves}),
    ]
    badges: list[Mark] = []
    opacity = max(0.3, min(0.9, 10 / max(1, len(moves))))
    for index, move in enumerate(moves):
        ghost = view.rings(Body(figures.project.facility[move.facility], move.was).polygon())
        marks.append(Shape(ghost, stroke=ACCENT, width=0.6, dashed=True, opacity=opacity))
        if move.now and len(moves) <= MAX_ARROWS:
            marks += _arrow(view.point(move.was.centre), view.point(move.now.centre), opacity)
        outline = view.rings(
            Body(figures.project.facility[move.facility], move.now or move.was).polygon()
        )[0]
        badges += _badge(str(index + 1), outline)
    return [*marks, *_label_marks(figures, view), *badges, *_problem_marks(figures, view)]


def max_trips_in(layouts: Iterable[Figures]) -> float:
    return max((trips for figures in layouts for trips in _strands(figures).values()), default=0)


def flow_key(figures: Figures) -> str:
    """What the orange lines mean."""
    count = len(_strands(figures))
    if figures.project.metric != "passages" and count > MAX_STRANDS:
        return f"Orange: only the {MAX_STRANDS} busiest routes. The wider, the more trips."
    return "The wider an orange line, the more trips." if count else ""


def scale_bar(project: Project, view: Viewport, at: Point, longest: float = 72) -> list[Mark]:
    """A round length, drawn to the right of `at`, with its figure after it."""
    unit, metres = formatting.short_unit(project)
    points_a_unit = view.scale * metres / METRES[project.units]
    power = 10.0 ** math.floor(math.log10(longest / points_a_unit))
    length = max(s * power for s in (0.5, 1, 2, 5) if s * power * points_a_unit <= longest)
    (left, y), right = at, at[0] + length * points_a_unit
    bar = [(left, y - 4), (left, y), (right, y), (right, y - 4)]
    return [
        Shape([bar], closed=False, stroke=MUTED, width=0.7),
        Text((right + 4, y), f"{length:g} {unit}", 7.5, MUTED),
    ]


def _site_marks(figures: Figures, view: Viewport) -> Iterator[Mark]:
    site = site_shapes(figures.project.site.shifted(figures.layout.shifts))
    if site.floor:
        yield Shape(view.rings(site.floor), fill=FLOOR)
    for zone in site.zones.values():
        yield Shape(view.rings(zone), fill=ZONE, opacity=0.07)
        yield Shape(view.rings(zone), stroke=ZONE, dashed=True)
    yield Shape(view.rings(site.passage_area), fill=PASSAGE)
    for solid in (*site.open_walls, *site.obstacles):
        yield Shape(view.rings(solid), fill=BUILT)
    if site.floor:
        yield Shape(view.rings(site.floor), stroke=BUILT, width=1.2)


def _placed(figures: Figures) -> Iterator[tuple[Facility, Placement]]:
    for facility in figures.project.facilities_in(figures.layout):
        if placement := figures.layout.placements.get(facility.id):
            yield facility, placement


def _body_marks(figures: Figures, view: Viewport, only: set[str] | None = None) -> Iterator[Shape]:
    at_fault = {name for violation in figures.verdict.violations for name in violation.facilities}
    for facility, placement in _placed(figures):
        rings = view.rings(Body(facility, placement).polygon())
        fill = _fill(facility) if only is None or facility.id in only else UNMOVED
        thin = min(0.5, view.scale * min(figures.project.size_of(facility.id, placement)) / 20)
        stroke, width = (BAD, 3 * thin) if facility.id in at_fault else (BUILT, thin)
        yield Shape(rings, fill=fill, stroke=stroke, width=width)
        if facility.symbol:
            lines = [view.line(map(placement.to_site, line)) for line in facility.symbol]
            yield Shape(lines, closed=False, stroke=BUILT, width=thin / 2, opacity=0.5)


def _fill(facility: Facility) -> str:
    """Paled, so that a dark label can be read on any colour."""
    colour = facility.colour or ""
    colour = colour if re.fullmatch(r"#[0-9a-fA-F]{6}", colour) else FACILITY
    return "#" + bytes(round(255 - 0.6 * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def _label_marks(figures: Figures, view: Viewport) -> Iterator[Text]:
    placed = list(_placed(figures))
    # Most labels get one size, which the smaller facilities set.
    sizes = sorted(_label(figures.project, *each, view, LARGEST_LABEL)[1] for each in placed)
    for facility, placement in placed:
        usual = min(LARGEST_LABEL, 1.1 * sizes[len(sizes) // 4])
        lines, size, turn = _label(figures.project, facility, placement, view, usual)
        centre = complex(*view.point(placement.centre))
        down = cmath.rect(size, math.radians(90 - turn))
        for index, line in enumerate(lines):
            at = centre + down * (1.15 * (index - (len(lines) - 1) / 2) + 0.35)
            yield Text((at.real, at.imag), line, size, INK, "middle", turn=turn)


def _label(
    project: Project, facility: Facility, placement: Placement, view: Viewport, largest: float
) -> tuple[list[str], float, float]:
    """Its lines, size and turn: as level as the body allows, unless upright fits much better."""
    width, depth = (0.9 * view.scale * side for side in project.size_of(facility.id, placement))
    turn = (placement.turn + 45) % 180 - 45
    if turn >= 45:
        width, depth, turn = depth, width, turn - 90
    lines, size = fitted(facility.label, width, depth, largest)
    if depth > 1.2 * width:
        upright, upright_size = fitted(facility.label, depth, width, largest)
        if upright_size > 1.25 * size or len(upright) < len(lines) - 1:
            return upright, upright_size, turn + 90
    return lines, size, turn


def _strands(figures: Figures) -> Strands:
    """The trips on each line that is drawn. On a passage, all flows make one line."""
    strands: Strands = defaultdict(float)
    on_passages = figures.project.metric == "passages"
    for route in figures.verdict.routes:
        if math.isfinite(route.length) and route.flow.amount:
            for line in pairwise(route.points) if on_passages else [route.points]:
                strands[min(line, line[::-1])] += route.flow.amount
    if on_passages:
        strands |= {(s.start, s.end): s.trips for s in figures.traffic.stretches if s.trips}
    return strands


def _flow_marks(figures: Figures, view: Viewport, max_trips: float) -> Iterator[Shape]:
    widest = WIDEST_FLOW * max(view.box.width, view.box.height)
    project, strands = figures.project, sorted(_strands(figures).items(), key=lambda s: -s[1])
    if not strands:
        return
    if project.metric == "passages":
        room, opacity = 0.8 * max((p.width for p in project.site.passages), default=0), 1.0
    else:
        room, opacity = 0.3 * median(min(f.default_size) for f in project.facilities), 0.4
        del strands[MAX_STRANDS:]
    widest = min(widest, view.scale * room)
    for line, trips in strands:
        width = widest * max(0.05, trips / max_trips)
        yield Shape([view.line(line)], closed=False, stroke=FLOW, width=width, opacity=opacity)


def _one_way_marks(figures: Figures, view: Viewport) -> Iterator[Shape]:
    for passage in figures.project.site.shifted(figures.layout.shifts).passages:
        size = view.scale * passage.width / 4
        for start, end in pairwise(view.line(passage.points) if passage.one_way else ()):
            run = complex(*end) - complex(*start)
            count = min(50, round(abs(run) / (20 * size)))
            tips = (complex(*start) + run * (step + 0.5) / count for step in range(count))
            chevrons = [_chevron(tip, run, size, 1.0) for tip in tips]
            yield Shape(chevrons, closed=False, stroke=BUILT, width=size / 4)


def _problem_marks(figures: Figures, view: Viewport) -> Iterator[Shape]:
    for violation in figures.verdict.violations:
        if violation.where:
            yield Shape([_circle(view.point(violation.where), 4)], stroke=BAD, width=1.2)


def _arrow(start: Point, end: Point, opacity: float) -> list[Mark]:
    run = complex(*end) - complex(*start)
    if abs(run) < 12:
        return []
    # Bowed, so that the two arrows of a swap lie apart; and short of the labels at both ends.
    spare = min(0.3, 9 / abs(run))
    shares = (spare + (1 - 2 * spare) * step / 16 for step in range(17))
    bend = min(0.4, 50 / abs(run))
    bow = [complex(*start) + run * complex(s, bend * s * (1 - s)) for s in shares]
    shaft = [(point.real, point.imag) for point in bow]
    return [
        Shape([shaft], closed=False, stroke=ACCENT, width=0.9, opacity=opacity),
        Shape([_chevron(bow[-1], bow[-1] - bow[-2], 6, 0.45)], fill=ACCENT, opacity=opacity),
    ]


def _chevron(tip: complex, run: complex, length: float, spread: float) -> list[Point]:
    back = -run / abs(run) * length
    corners = (tip + back * complex(1, spread), tip, tip + back * complex(1, -spread))
    return [(corner.real, corner.imag) for corner in corners]


def _badge(text: str, outline: list[Point]) -> list[Mark]:
    x, y = min(outline, key=sum)
    radius = min(5.0, 0.4 * min(math.dist(*side) for side in pairwise(outline)))
    size = radius * min(1.3, 2.6 / len(text))
    return [
        Shape([_circle((x, y), radius)], fill=ACCENT),
        Text((x, y + 0.35 * size), text, size, PAPER, "middle", bold=True),
    ]


def _circle(centre: Point, radius: float) -> list[Point]:
    points = (complex(*centre) + cmath.rect(radius, step * math.tau / 24) for step in range(24))
    return [(point.real, point.imag) for point in points]
