"""The drawing of a layout, the same in every picture format."""

import cmath
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, pairwise
from statistics import median

import shapely

from designer.drawing import styles
from designer.drawing.annotations import annotations, points_of, xy
from designer.drawing.departments import department_colours, facility_colour
from designer.drawing.elements import Element, PlanDescription, detail_elements
from designer.drawing.escape_routes import escape_annotation
from designer.drawing.labels import CAP_HEIGHT, NAME_HEIGHT, LabelSpace, PlanText, names, square_at
from designer.drawing.levels import figures_by_level
from designer.drawing.machines import name_room
from designer.drawing.styles import ACCENT, BAD, BLACK, BUILT, MUTED, PAPER, Style, styled
from designer.drawing.text_fitting import elided, ems, fitted
from designer.formats.reports import formatting
from designer.formats.reports.marks import POINTS_A_MILLIMETRE, Mark, Rect, ShapeMark, TextMark
from designer.formats.reports.page_transform import PageTransform
from solvers.evaluation.analysis import Figures, Move
from solvers.geometry.footprint import Body
from solvers.model import METRES, Point, Project

UNMOVED = "#eef0f3"
FLOW = "#e0703a"
LARGEST_LABEL = 9.0
# Of the plan's longer side.
WIDEST_FLOW = 1 / 60
# More than these would bury the plan.
MAX_FLOW_LINES = 80
MAX_ARROWS = 60
MAX_PROBLEM_MARKS = 100
MAX_DEPARTMENTS = 24

Placer = Callable[[Sequence[Point]], list[Point]]
FlowLines = dict[tuple[Point, ...], float]


def plan_marks(
    figures: Figures, view: PageTransform, max_trips: float, annotated: bool = False
) -> list[Mark]:
    """The layout with its travel. A flow of `max_trips` has the greatest width."""
    project, site = figures.project, PlanDescription(figures.resolved).site
    bodies = list(_body_marks(figures, view))
    others = list(_flow_marks(figures, view, max_trips, on_passages=False))
    # A vehicle with a width stops outside a body, so its lines need not cover any.
    go_round = project.vehicles and all(project.traveller(v).width for v in project.vehicles)
    return [
        *_element_marks(site, styles.PAPER_SITE, view.line),
        *_flow_marks(figures, view, max_trips, on_passages=True),
        *(others + bodies if go_round else bodies + others),
        *_one_way_marks(site, view),
        *_lettering(figures, view, annotated),
    ]


def escape_marks(figures: Figures, view: PageTransform) -> list[Mark]:
    """The layout in grey, with its escape routes and their lengths."""
    site, point = PlanDescription(figures.resolved).site, 1 / view.scale
    space = LabelSpace(0.8 * POINTS_A_MILLIMETRE * point)
    for text in _facility_labels(figures, view):
        space.add(text.shape)
    for body in figures.resolved.placed.values():
        space.add(body.machine_polygon(), 1.0)
    drawn = escape_annotation(figures.project, figures.verdict.escapes, space)
    plates = [view.line(points_of(text.shape)) for text in drawn.texts]
    return [
        *_element_marks(site, styles.PAPER_SITE, view.line),
        *_body_marks(figures, view, set()),
        *_element_marks(drawn.elements, styles.PAPER_SITE, view.line),
        *_lettering(figures, view, False),
        *(ShapeMark([plate], fill=PAPER, opacity=0.85) for plate in plates),
        *_text_marks(drawn.texts, view),
    ]


def department_key(project: Project, corner: Point, width: float) -> tuple[list[Mark], float]:
    """A swatch and a name for each department, in lines below `corner`, and the height taken."""
    marks: list[Mark] = []
    x, y = 0.0, 0.0
    for name, colour in islice(department_colours(project).items(), MAX_DEPARTMENTS):
        text = elided(name, 20)
        if not marks or x + 12 + 7.5 * ems(text) > width:
            x, y = 0.0, y + 12
        left, base = corner[0] + x, corner[1] + y - 2
        swatch = Rect(left, base - 6.5, 9, 7).corners
        marks.append(ShapeMark([swatch], fill=_paled(colour), stroke=BUILT, width=0.4))
        marks.append(TextMark((left + 12, base), text, 7.5, MUTED))
        x += 24 + 7.5 * ems(text)
    return marks, y


def move_marks(figures: Figures, numbered: Mapping[int, Move], view: PageTransform) -> list[Mark]:
    """The layout with only the moved facilities in colour, and numbered arrows to them."""
    moves = numbered.values()
    marks: list[Mark] = [
        *_element_marks(PlanDescription(figures.resolved).site, styles.PAPER_SITE, view.line),
        *_body_marks(figures, view, {move.facility for move in moves}),
    ]
    badges: list[Mark] = []
    opacity = max(0.3, min(0.9, 10 / max(1, len(moves))))
    for number, move in numbered.items():
        facility = figures.project.facility[move.facility]
        ghost = view.line(Body(facility, move.was).corners())
        marks.append(
            ShapeMark([ghost], stroke=ACCENT, width=0.6, dashes=(2.4, 1.2), opacity=opacity)
        )
        if move.now and len(moves) <= MAX_ARROWS:
            marks += _arrow(view.point(move.was.centre), view.point(move.now.centre), opacity)
        badges += _badge(str(number), view.line(Body(facility, move.now or move.was).corners()))
    return [*marks, *_lettering(figures, view, False), *badges]


def max_trips_in(layouts: Iterable[Figures]) -> float:
    plans = (own for figures in layouts for _, own in figures_by_level(figures))
    lines = (_flow_lines(figures, kind) for figures in plans for kind in (True, False))
    return max((trips for each in lines for trips in each.values()), default=0)


def flow_key(figures: Figures) -> str:
    """What the orange lines mean."""
    count = len(_flow_lines(figures, False))
    if count > MAX_FLOW_LINES:
        return f"Orange: only the {MAX_FLOW_LINES} busiest routes. The wider, the more trips."
    return (
        "The wider an orange line, the more trips." if count or _flow_lines(figures, True) else ""
    )


def scale_bar(project: Project, view: PageTransform, at: Point, longest: float = 72) -> list[Mark]:
    """A round length, drawn to the right of `at`, with its figure after it."""
    unit, metres = formatting.short_unit(project)
    points_a_unit = view.scale * metres / METRES[project.units]
    power = 10.0 ** math.floor(math.log10(longest / points_a_unit))
    length = max(s * power for s in (0.5, 1, 2, 5) if s * power * points_a_unit <= longest)
    (left, y), right = at, at[0] + length * points_a_unit
    bar = [(left, y - 4), (left, y), (right, y), (right, y - 4)]
    return [
        ShapeMark([bar], closed=False, stroke=MUTED, width=0.7),
        TextMark((right + 4, y), f"{length:g} {unit}", 7.5, MUTED),
    ]


def _element_marks(
    elements: Iterable[Element], table: Sequence[Style], place: Placer, width: float = 1.0
) -> Iterator[ShapeMark]:
    for style, found in styled(elements, table):
        for element in found:
            lines, closed = [place(line) for line in element.lines], element.area is not None
            if style.fill:
                yield ShapeMark(lines, fill=style.fill, opacity=style.fill_opacity)
            if style.stroke:
                pen = style.stroke, width * style.width, style.dashes, style.opacity
                yield ShapeMark(lines, closed, None, *pen)


def _body_marks(
    figures: Figures, view: PageTransform, only: set[str] | None = None
) -> Iterator[ShapeMark]:
    at_fault = {name for violation in figures.verdict.violations for name in violation.facilities}
    departments = department_colours(figures.project)
    for name, body in figures.resolved.placed.items():
        is_coloured = only is None or name in only
        fill = _paled(facility_colour(body.facility, departments)) if is_coloured else UNMOVED
        thin = min(0.5, view.scale * min(body.size) / 20)
        stroke, width = (BAD, 3 * thin) if name in at_fault else (BUILT, thin)
        if any(body.footprint.work_space):
            space = [view.line(body.corners())]
            yield ShapeMark(space, fill=fill, opacity=0.35)
            yield ShapeMark(space, stroke=stroke, width=0.7 * width, dashes=(1.6, 1.2))
        yield ShapeMark([view.line(body.machine_corners())], fill=fill, stroke=stroke, width=width)
        place = partial(view.line, placement=body.placement)
        yield from _element_marks(detail_elements(body), styles.PAPER_DETAILS, place, thin)


def _paled(colour: str) -> str:
    """So that a dark label can be read on any colour."""
    return "#" + bytes(round(255 - 0.6 * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def _lettering(figures: Figures, view: PageTransform, annotated: bool) -> Iterator[Mark]:
    """Names, annotations and the marks of broken rules, each clear of those before it."""
    layout, point = figures.resolved, 1 / view.scale
    labels = list(_facility_labels(figures, view))
    # A millimetre on paper, or less where the plan is so small that its own names are smaller.
    usual = max((text.height for text in labels), default=math.inf) / NAME_HEIGHT
    space = LabelSpace(min(POINTS_A_MILLIMETRE * point, max(usual, 1.4 * point)))
    for text in labels:
        space.add(text.shape)
    if not annotated:  # a caption stands above the plan
        left, _, right, top = view.bounds
        space.add(shapely.box(left, top, right, top + 20 * point))
    for drawn in annotations(layout, space.millimetre, space) if annotated else ():
        yield from _element_marks(drawn.elements, styles.PAPER_SITE, view.line)
        labels += drawn.texts
    yield from _text_marks((*labels, *names(PlanDescription(layout).site, space)), view)
    places = dict.fromkeys(v.where for v in figures.verdict.violations if v.where)
    for where in islice(places, MAX_PROBLEM_MARKS):
        x, y = view.point(space.place([square_at(where, 7.5 * point)]).at)
        yield ShapeMark([_circle((x, y), 3.6)], fill=BAD, stroke=PAPER)
        yield TextMark((x, y + 2.1), "!", 6, PAPER, "middle", bold=True)


def _text_marks(texts: Iterable[PlanText], view: PageTransform) -> Iterator[TextMark]:
    for text in texts:
        colour = styles.TEXT_COLOURS.get(text.kind, ("", BLACK))[1]
        height = text.height * view.scale
        for line, middle, turn in text.placed_lines():
            at = complex(*view.point(middle)) + cmath.rect(height / 2, math.radians(90 - turn))
            yield TextMark(xy(at), line, height / CAP_HEIGHT, colour, "middle", turn=turn)


def _facility_labels(figures: Figures, view: PageTransform) -> Iterator[PlanText]:
    placed = figures.resolved.placed.values()
    # Most labels get one size, which the smaller facilities set.
    sizes = sorted(_label(body, view, LARGEST_LABEL)[1] for body in placed)
    for body in placed:
        usual = min(LARGEST_LABEL, 1.1 * sizes[len(sizes) // 4])
        lines, size, turn = _label(body, view, usual)
        height = size * CAP_HEIGHT / view.scale
        yield PlanText("facility name", tuple(lines), name_room(body)[0], height, turn)


def _label(body: Body, view: PageTransform, largest: float) -> tuple[list[str], float, float]:
    """Its lines, size and turn: as level as the body allows, unless upright fits much better."""
    width, depth = (0.9 * view.scale * side for side in name_room(body)[1])
    turn = (body.placement.turn + 45) % 180 - 45
    if turn >= 45:
        width, depth, turn = depth, width, turn - 90
    lines, size = fitted(body.facility.label, width, depth, largest)
    if depth > 1.2 * width:
        upright, upright_size = fitted(body.facility.label, depth, width, largest)
        if upright_size > 1.25 * size or len(upright) < len(lines) - 1:
            return upright, upright_size, turn + 90
    return lines, size, turn


def _flow_lines(figures: Figures, on_passages: bool) -> FlowLines:
    """The trips on each line, of the flows that follow passages or of the others.

    On a passage, all flows make one line.
    """
    flow_lines: FlowLines = defaultdict(float)
    for route in figures.verdict.routes:
        follows = figures.project.traveller_of(route.flow).metric == "passages"
        if follows == on_passages and math.isfinite(route.length) and route.flow.amount:
            for line in pairwise(route.points) if on_passages else [route.points]:
                flow_lines[min(line, line[::-1])] += route.flow.amount
    if on_passages and flow_lines:
        flow_lines |= {(s.start, s.end): s.trips for s in figures.traffic.stretches if s.trips}
    return flow_lines


def _flow_marks(
    figures: Figures, view: PageTransform, max_trips: float, on_passages: bool
) -> Iterator[ShapeMark]:
    widest = WIDEST_FLOW * max(view.box.width, view.box.height)
    project, flow_lines = (
        figures.project,
        sorted(_flow_lines(figures, on_passages).items(), key=lambda s: -s[1]),
    )
    if not flow_lines:
        return
    if on_passages:
        room, opacity = 0.8 * max((p.width for p in figures.resolved.site.passages), default=0), 1.0
    else:
        room, opacity = 0.3 * median(min(f.default_size) for f in project.facilities), 0.4
        del flow_lines[MAX_FLOW_LINES:]
    widest = min(widest, view.scale * room)
    for line, trips in flow_lines:
        width = widest * max(0.05, trips / max_trips)
        yield ShapeMark([view.line(line)], closed=False, stroke=FLOW, width=width, opacity=opacity)


def _one_way_marks(elements: Iterable[Element], view: PageTransform) -> Iterator[ShapeMark]:
    for element in elements:
        size = view.scale * element.width / 4
        for start, end in pairwise(view.line(element.lines[0]) if element.directed else ()):
            run = complex(*end) - complex(*start)
            count = min(50, round(abs(run) / (20 * size)))
            tips = (complex(*start) + run * (step + 0.5) / count for step in range(count))
            chevrons = [_chevron(tip, run, size, 1.0) for tip in tips]
            yield ShapeMark(chevrons, closed=False, stroke=BUILT, width=size / 4)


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
        ShapeMark([shaft], closed=False, stroke=ACCENT, width=0.9, opacity=opacity),
        ShapeMark([_chevron(bow[-1], bow[-1] - bow[-2], 6, 0.45)], fill=ACCENT, opacity=opacity),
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
        ShapeMark([_circle((x, y), radius)], fill=ACCENT),
        TextMark((x, y + 0.35 * size), text, size, PAPER, "middle", bold=True),
    ]


def _circle(centre: Point, radius: float) -> list[Point]:
    points = (complex(*centre) + cmath.rect(radius, step * math.tau / 24) for step in range(24))
    return [(point.real, point.imag) for point in points]
