"""Setting out for an installation drawing: each facility's number, and its two dimensions."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from designer.drawing import annotations
from designer.drawing.annotations import LINE_COST, Annotation, DimensionLine, Figure, xy
from designer.drawing.elements import Element, PlanDescription
from designer.drawing.grids import axis_lines
from designer.drawing.labels import COLLISION, LabelSpace, PlanText, square_at
from solvers.geometry.footprint import Body
from solvers.geometry.polygons import edges_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import turn_vector

# In millimetres on paper.
TEXT_HEIGHT, NUMBER_RADIUS = 2.0, 2.6
# The sine of the angle by which a wall or an axis may be out of square and still be measured from.
SQUARE = 1e-4
# Where along a facility's side its dimension is tried, as shares of that side.
SHARES = (0.5, 0.25, 0.75, 0.1, 0.9, 0.0, 1.0)


@dataclass(frozen=True)
class Offset:
    """How far a facility's nearest edge is from a reference, along one direction."""

    # An axis's name, or else "wall" or "origin".
    reference: str
    # Positive if the edge lies beyond the reference in that direction.
    distance: float
    # The dimension lines that would show it, the best first.
    lines: list[DimensionLine]
    # Which edge it is: "left", "right", "bottom" or "top".
    edge: str

    def text(self, figure: Figure) -> str:
        sign = "-" if self.distance < 0 else "+"
        return f"{self.edge}: {self.reference} {sign} {figure(abs(self.distance))}"


class _References(NamedTuple):
    """Straight lines to measure from. The ends are complex numbers."""

    starts: np.ndarray
    ends: np.ndarray
    names: list[str]


def main_direction(layout: ResolvedLayout) -> float:
    """The turn of the first grid, or of the floor's longest edge, within 45° of the x axis."""
    project, floor = layout.project, layout.shapes.floor
    turn = project.grids[0].turn if project.grids else 0.0
    if floor and not project.grids:
        starts, ends = edges_of(floor)
        turn = math.degrees(cmath.phase(max((ends - starts).view(complex).ravel(), key=abs)))
    return (round(turn, 6) + 45) % 90 - 45


def offsets(plan: PlanDescription) -> dict[str, tuple[Offset, Offset]]:
    """For each placed facility, along the building's two main directions."""
    references, turn = _references(plan), main_direction(plan.resolved)
    # Less than this counts as flush, which a dimension cannot show.
    flush = 100 * plan.resolved.tolerance
    return {
        body.facility.id: (
            _offset(body, references, turn, flush),
            _offset(body, references, turn + 90, flush),
        )
        for body in plan.bodies
    }


def _references(plan: PlanDescription) -> _References:
    layout = plan.resolved
    lines = [axis for grid in layout.project.grids for axis in axis_lines(grid, layout.site)]
    starts, ends = [complex(*a.start) for a in lines], [complex(*a.end) for a in lines]
    shapes = layout.shapes
    # The faces that can be seen from inside, since an outer wall may stand on the outline.
    walls = shapely.union_all(shapes.walls)
    faces = shapes.floor.difference(walls) if shapes.floor else walls
    firsts, lasts = (points.view(complex).ravel() for points in edges_of(faces))
    names = [axis.name for axis in lines] + ["wall"] * len(firsts)
    return _References(np.append(starts, firsts), np.append(ends, lasts), names)


def _offset(body: Body, references: _References, direction: float, flush: float) -> Offset:
    """Works in a frame whose x axis runs along `direction`."""
    along = complex(*turn_vector(direction))
    corners = np.array([complex(*corner) for corner in body.machine_corners()]) / along
    starts, ends = references.starts / along, references.ends / along
    low, high = np.minimum(starts.imag, ends.imag), np.maximum(starts.imag, ends.imag)
    is_square = abs((ends - starts).real) <= SQUARE * abs(ends - starts)
    options = []
    for edge in (corners.real.min(), corners.real.max()):
        side = corners.imag[abs(corners.real - edge) <= flush]
        # A slanted or curved wall is measured from where a line through the corner meets it.
        crosses = (low <= side.min()) & (side.min() < high)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = (side.min() - starts.imag) / (ends - starts).imag
        at = np.where(is_square, starts.real, starts.real + share * (ends - starts).real)
        faces_it = (low < side.max() + flush) & (side.min() - flush < high)
        usable = np.where(is_square, faces_it, crosses) & (abs(edge - at) > flush)
        for n in np.flatnonzero(usable).tolist():
            span = (max(low[n], side.min()), min(high[n], side.max()))
            span = span if is_square[n] else (side.min(), side.min())
            options.append((not is_square[n], abs(edge - at[n]), n, edge, at[n], span))
    if options:
        _, _, n, edge, at, (first, last) = min(options)
    else:
        corner = corners[corners.real.argmin()]
        n, edge, at, first, last = -1, corner.real, 0.0, corner.imag, corner.imag
    places = dict.fromkeys(float(first + share * (last - first)) for share in SHARES)
    ends_at = [(complex(edge, y) * along, complex(at, y) * along) for y in places]
    lines = [DimensionLine(xy(a), xy(b), direction, 0.0) for a, b in ends_at]
    sides = ("left", "right") if direction < 45 else ("bottom", "top")
    name = references.names[n] if options else "origin"
    return Offset(name, float(edge - at), lines, sides[bool(edge > corners.real.min())])


def offset_dimension(name: str, offset: Offset, figure: Figure, space: LabelSpace) -> Annotation:
    """At the place where its line and its figure cover least."""
    millimetre, least = space.millimetre, math.inf
    best: tuple[DimensionLine, PlanText]
    for rank, line in enumerate(offset.lines):
        inner = shapely.LineString(_shortened(line, 0.2 * millimetre))
        # A line through a label is bad, but better than two labels on each other.
        crossed = space.cost(inner.buffer(0.4 * millimetre, cap_style="flat"))
        line_cost = 0.3 * rank + min(crossed, COLLISION / 10)
        places = line.text_places(figure(line.length), TEXT_HEIGHT * millimetre, millimetre)
        for order, text in enumerate(places):
            if (cost := line_cost + 0.2 * order) >= least:
                break
            if (cost := cost + space.cost(text.shape)) < least:
                least, best = cost, (line, text)
    line, text = best
    drawn = annotations.dimension_annotation(name, line, space.place([text]), millimetre)
    for element in drawn.elements:
        space.add(shapely.MultiLineString(element.lines), LINE_COST)
    return drawn


def _shortened(line: DimensionLine, by: float) -> list[tuple[float, float]]:
    """Without the ends, which touch what is measured."""
    first, last = line.ends
    step = (last - first) * min(0.4, by / line.length) if line.length else 0
    return [xy(first + step), xy(last - step)]


def number_bubble(body: Body, number: int, space: LabelSpace) -> Annotation:
    """Inside the body, in a corner that its name leaves free; or else outside, with a leader."""
    radius, shape = NUMBER_RADIUS * space.millimetre, body.polygon()
    stand_in = square_at(body.placement.centre, 2 * radius)
    inside = (replace(stand_in, at=at) for at in _inner_places(body, shape, radius))
    free = next((text for text in inside if space.cost(text.shape) < COLLISION), None)
    centre = complex(*space.place([free or stand_in]).at)
    ring, text = annotations.bubble("number", str(number), centre, radius)
    drawn = Annotation("number", body.facility.id, [ring], [text])
    if ring.area and not ring.area.intersects(shape):
        leader = shapely.shortest_line(ring.area, shape)
        drawn.elements.append(Element("number bubble", [annotations.points_of(leader)]))
    return drawn


def _inner_places(
    body: Body, shape: shapely.Polygon, radius: float
) -> Iterator[tuple[float, float]]:
    inner = shape.buffer(-1.25 * radius, join_style="mitre")
    corners = shapely.get_coordinates(inner).tolist()
    yield from ((x, y) for x, y in sorted(corners, key=lambda corner: corner[0] - corner[1]))
    yield from sorted(body.corners(), key=lambda corner: corner[0] - corner[1])
