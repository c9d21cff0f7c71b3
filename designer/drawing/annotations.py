"""Grids, notes and dimensions as lines and lettering. Their size follows the drawing's scale."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import shapely
from shapely.geometry.base import BaseGeometry

from designer.drawing.attachments import located
from designer.drawing.elements import Element
from designer.drawing.grids import axis_lines
from designer.drawing.labels import LabelSpace, PlanText, is_upside_down
from designer.drawing.text_fitting import wrapped
from solvers.geometry.boxes import Box
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import ColumnGrid, PlanDimension, PlanNote, Point, Units, turn_vector

# In millimetres on paper.
TEXT_HEIGHT, TEXT_GAP, TICK, OVERSHOOT, BUBBLE_RADIUS = 2.5, 0.8, 1.0, 1.25, 3.5
NOTE_EMS = 18
# What it costs to letter over a dimension line or a leader, and over an axis.
LINE_COST, AXIS_COST = 8.0, 3.0
DECIMALS: dict[Units, int] = {"m": 3, "cm": 1, "mm": 0, "ft": 2, "in": 1}

Figure = Callable[[float], str]


def xy(point: complex) -> Point:
    return point.real, point.imag


def points_of(shape: BaseGeometry) -> list[Point]:
    return [(x, y) for x, y in shapely.get_coordinates(shape).tolist()]


def figure_in(units: Units, scale: float = 1.0) -> Figure:
    """Writes a length, times `scale`, as a dimension in those units shows it."""
    return lambda length: f"{round(length * scale, DECIMALS[units]) + 0.0:.12g}"


@dataclass(frozen=True)
class DimensionLine:
    start: Point
    end: Point
    direction: float
    # From the start to the line, to the left of the direction.
    offset: float

    @property
    def ends(self) -> tuple[complex, complex]:
        """Of the line itself."""
        along, start = complex(*turn_vector(self.direction)), complex(*self.start)
        first = start + 1j * along * self.offset
        return first, first + along * ((complex(*self.end) - start) / along).real

    @property
    def length(self) -> float:
        return abs(self.ends[1] - self.ends[0])

    def text_places(self, text: str, height: float, millimetre: float) -> Iterator[PlanText]:
        """The best first: between the ends if it fits, then beyond them; above before below."""
        turn = (self.direction + 180 * is_upside_down(self.direction)) % 360
        along = complex(*turn_vector(turn))
        label = PlanText("dimension", (text,), self.start, height, turn)
        middle, room = sum(self.ends) / 2, (self.length - label.size[0]) / 2 - TICK * millimetre
        beyond = (self.length + label.size[0]) / 2 + 1.5 * TICK * millimetre
        rise = TEXT_GAP * millimetre + height / 2
        for shift in (*((0, room, -room) if room > 0 else ()), beyond, -beyond):
            for side in (rise, -rise):
                yield replace(label, at=xy(middle + along * complex(shift, side)))

    def leader_to(self, text: PlanText, millimetre: float) -> list[list[Point]]:
        """A line to a text that had to stand off. Empty if it stands at its line."""
        line = shapely.LineString(map(xy, self.ends)) if self.length else shapely.Point(self.start)
        if line.distance(text.shape) <= 2 * TICK * millimetre:
            return []
        return [points_of(shapely.shortest_line(line.centroid, text.shape))]

    def lines(self, millimetre: float) -> list[list[Point]]:
        """The line, its ticks and its extension lines."""
        tick = cmath.rect(TICK * millimetre * math.sqrt(2), math.radians(self.direction + 45))
        lines = [[xy(end) for end in self.ends]]
        for point, end in zip((self.start, self.end), self.ends, strict=True):
            lines.append([xy(end - tick), xy(end + tick)])
            if abs(run := end - complex(*point)) > 0.1 * millimetre:
                lines.append([point, xy(end + run / abs(run) * OVERSHOOT * millimetre)])
        return lines


@dataclass(frozen=True, eq=False)
class Annotation:
    """One grid, note or dimension, as it is drawn."""

    kind: str
    id: str
    elements: list[Element] = field(default_factory=list)
    texts: list[PlanText] = field(default_factory=list)
    # For formats that have dimensions of their own.
    dimension: DimensionLine | None = None


def annotations(
    layout: ResolvedLayout, millimetre: float, space: LabelSpace | None = None
) -> list[Annotation]:
    """With a `space`, lettering is moved clear of what that holds, and added to it."""
    project, figure = layout.project, figure_in(layout.project.units)
    return [
        *(grid_annotation(layout, grid, millimetre, space) for grid in project.grids),
        *placed_dimensions(layout, millimetre, space, figure),
        *notes(layout, millimetre, space),
    ]


def grid_annotation(
    layout: ResolvedLayout,
    grid: ColumnGrid,
    millimetre: float,
    space: LabelSpace | None,
    gap: float = 1.0,
) -> Annotation:
    """The axes' names stand in bubbles, `gap` millimetres beyond their ends."""
    drawn, radius = Annotation("grid", grid.id), BUBBLE_RADIUS * millimetre
    taken: list[complex] = []
    for axis in axis_lines(grid, layout.site):
        start, end = complex(*axis.start), complex(*axis.end)
        outwards = (end - start) / abs(end - start)
        centre = end + outwards * (gap * millimetre + radius)
        # At a corner a bubble gives way a little. Those of close axes are staggered, or left out.
        places = (centre + outwards * row * radius for row in (0, 0.45, 2.2))
        free = [at for at in places if all(abs(at - other) > 2.05 * radius for other in taken)]
        tip = free[0] - outwards * radius if free else end
        drawn.elements.append(Element("axis", [[axis.start, xy(tip)]]))
        if space:
            space.add(shapely.LineString([axis.start, xy(tip)]), AXIS_COST)
        if free:
            taken.append(free[0])
            ring, text = bubble("axis name", axis.name, free[0], radius)
            drawn.elements.append(ring)
            drawn.texts.append(text)
            if space and ring.area:
                space.add(ring.area)
    return drawn


def bubble(kind: str, name: str, centre: complex, radius: float) -> tuple[Element, PlanText]:
    """A name in a circle, as large as fits."""
    text = PlanText(kind, (name,), xy(centre), 0.8 * radius)
    text = replace(text, height=text.height * min(1.0, 1.6 * radius / (text.size[0] or 1)))
    circle, (x, y) = shapely.Point(text.at).buffer(radius, quad_segs=8), text.at
    outline = ((x - radius, y, 1.0), (x + radius, y, 1.0))
    return Element(f"{kind} bubble", [points_of(circle)[:-1]], circle, outline=outline), text


def dimension_line(layout: ResolvedLayout, dimension: PlanDimension) -> DimensionLine | None:
    """None if one of its ends is not on the plan."""
    start, end = located(layout, dimension.start), located(layout, dimension.end)
    if start is None or end is None:
        return None
    direction = dimension.direction
    if direction is None:
        direction = math.degrees(cmath.phase(complex(*end) - complex(*start)))
    return DimensionLine(start, end, direction, dimension.offset)


def dimension_annotation(
    name: str, line: DimensionLine, text: PlanText, millimetre: float
) -> Annotation:
    elements = [Element("dimension", line.lines(millimetre))]
    if leader := line.leader_to(text, millimetre):
        elements.append(Element("dimension leader", leader))
    return Annotation("dimension", name, elements, [text], line)


def lettered(
    name: str, line: DimensionLine, figure: Figure, millimetre: float, space: LabelSpace | None
) -> Annotation:
    places = line.text_places(figure(line.length), TEXT_HEIGHT * millimetre, millimetre)
    text = space.place(places) if space else next(places)
    if space:
        space.add(shapely.MultiLineString(line.lines(millimetre)), LINE_COST)
    return dimension_annotation(name, line, text, millimetre)


def placed_dimensions(
    layout: ResolvedLayout, millimetre: float, space: LabelSpace | None, figure: Figure
) -> Iterator[Annotation]:
    for dimension in layout.project.dimensions:
        if line := dimension_line(layout, dimension):
            yield lettered(dimension.id, line, figure, millimetre, space)


def notes(
    layout: ResolvedLayout, millimetre: float, space: LabelSpace | None
) -> Iterator[Annotation]:
    for note in layout.project.notes:
        if anchor := located(layout, note.anchor):
            yield note_annotation(note, anchor, millimetre, space)


def note_annotation(
    note: PlanNote, anchor: Point, millimetre: float, space: LabelSpace | None = None
) -> Annotation:
    lines = [line for part in note.text.splitlines() for line in wrapped(part, NOTE_EMS)]
    at = anchor[0] + note.offset[0], anchor[1] + note.offset[1]
    text = PlanText("note", tuple(lines or ["…"]), at, TEXT_HEIGHT * millimetre)
    text = space.place([text]) if space else text
    drawn, tip = Annotation("note", note.id, texts=[text]), shapely.Point(anchor)
    if note.leader and tip.distance(text.shape) > 2 * millimetre:
        leader = shapely.shortest_line(text.shape.buffer(0.5 * millimetre), tip)
        back = complex(*leader.coords[0]) - complex(*anchor)
        barbs = [
            complex(*anchor) + back / abs(back) * millimetre * z
            for z in (2.2 + 0.6j, 0, 2.2 - 0.6j)
        ]
        drawn.elements.append(Element("leader", [points_of(leader), list(map(xy, barbs))]))
        if space:
            space.add(leader, LINE_COST)
    return drawn


def annotation_boxes(layout: ResolvedLayout) -> list[Box]:
    """Points that a drawing must take in, whatever its scale."""
    points = [p for g in layout.project.grids for a in axis_lines(g, layout.site) for p in a[2:]]
    for dimension in layout.project.dimensions:
        if line := dimension_line(layout, dimension):
            points += (line.start, line.end, *map(xy, line.ends))
    for note in layout.project.notes:
        if at := located(layout, note.anchor):
            points.append((at[0] + note.offset[0], at[1] + note.offset[1]))
    return [(*point, *point) for point in points]
