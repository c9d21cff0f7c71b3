"""A machine's shape: its footprint, its ports, and the work space and clearance on each side."""

import math
from dataclasses import replace
from typing import Any, Literal

import shapely

from designer.document.edits.moving import resize
from designer.document.edits.outlines import own_outline, stretched_outline
from designer.document.edits.parts import each_layout, update
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from designer.formats.project_file.site_validation import validate_outline
from solvers.errors import InputError
from solvers.geometry.boxes import extent, middle, rectangle
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import is_box, polygon, widened
from solvers.model import (
    Facility,
    Layout,
    Outline,
    Placement,
    Point,
    Port,
    Project,
    Widths,
    four_widths,
    unused_name,
)

WidthField = Literal["work_space", "clearance"]
# Footprints to start from, which are stretched to a facility's size.
USUAL_FOOTPRINTS: dict[str, Outline] = {
    "Rectangle": rectangle(0, 0, 1, 1),
    "L": ((0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)),
    "U": ((0, 0), (1, 0), (1, 1), (3, 1), (3, 0), (4, 0), (4, 2), (0, 2)),
    "T": ((0, 0), (4, 0), (4, 1), (3, 1), (3, 2), (1, 2), (1, 1), (0, 1)),
    "Round": ((-1, 0, 1), (1, 0, 1)),
}
# How a machine is loaded: each port's id, kind and place, as shares of the width and depth.
USUAL_PORTS: dict[str, tuple[tuple[str, Any, float, float], ...]] = {
    "Anywhere": (),
    "At the front": (("front", "both", 0.0, -0.5),),
    "In and out at the front": (("in", "in", -0.25, -0.5), ("out", "out", 0.25, -0.5)),
    "In left, out right": (("in", "in", -0.5, 0.0), ("out", "out", 0.5, 0.0)),
}


def with_footprint(project: Project, name: str, outline: Outline) -> Project:
    """Gives a rigid facility that outline, drawn in its own frame.

    Its centre moves to the middle of the new box, so that on the floor nothing else does. A port
    on the edge stays on the edge.
    """
    validate_outline("outline", outline)
    facility, shape = project.facility[name], polygon(outline)
    (x0, y0), slack, old = middle(shape.bounds), 1e-6 * shape.length, Footprint.of(facility)
    # The machine's edge and the body's, as they were and as they will be.
    edges = (
        (polygon(own_outline(facility)).exterior, shape.exterior),
        (old.polygon().exterior, widened(shape, old.work_space).exterior),
    )

    def centred(point: tuple[float, ...]) -> Point:
        return tidy_point((point[0] - x0, point[1] - y0))

    def following(port: Port) -> Port:
        spot = shapely.Point(port.at)
        edge = next((now for was, now in edges if was.distance(spot) <= slack), None)
        if edge and edge.distance(spot) > slack:
            spot = edge.interpolate(edge.project(spot))
        return replace(port, at=centred((spot.x, spot.y)))

    def moved(layout: Layout) -> Layout:
        if at := layout.placements.get(name):
            return layout.placing({name: replace(at, centre=tidy_point(at.to_site((x0, y0))))})
        return layout

    is_rectangle = len(outline) == 4 and is_box(shape)
    return update(
        each_layout(project, moved),
        Ref("facility", name),
        size=tidy_point(extent(shape.bounds)),
        footprint=None if is_rectangle else tuple((*centred(v), *v[2:]) for v in outline),
        ports=tuple(map(following, facility.ports)),
        symbol=tuple(tuple(map(centred, line)) for line in _symbol_within(facility, shape, slack)),
    )


def _symbol_within(facility: Facility, shape: shapely.Polygon, slack: float) -> list[Any]:
    room = shape.buffer(slack, join_style="mitre")
    lines: list[Any] = []
    for line in (shapely.LineString(line) for line in facility.symbol if len(line) > 1):
        pieces = [line] if room.covers(line) else shapely.get_parts(line & shape)
        lines += (piece.coords for piece in pieces if piece.length > slack)
    return lines


def with_drawn_shape(project: Project, name: str, drawn: Facility) -> Project:
    """Gives a rigid facility the size, footprint and symbol of another, and any clearance."""
    project = with_footprint(resize(project, name, drawn.default_size), name, own_outline(drawn))
    clearance = drawn.clearance_or(project.facility[name])
    return update(project, Ref("facility", name), symbol=drawn.symbol, clearance=clearance)


def usual_footprint(facility: Facility) -> str | None:
    """The key in `USUAL_FOOTPRINTS` of the shape that it has, if any."""
    if not facility.footprint:
        return "Rectangle"
    own, size = polygon(facility.footprint), facility.default_size
    for title, outline in USUAL_FOOTPRINTS.items():
        usual = stretched_outline(outline, size)
        if len(usual) == len(facility.footprint) and own.equals_exact(
            polygon(usual), 1e-7 * size[0]
        ):
            return title
    return None


def cut_corner(project: Project, name: str, index: int) -> Project:
    """Makes a notch at that corner of the footprint, half way along each of its two edges."""
    corners = list(own_outline(project.facility[name]))
    before, tip, after = (complex(*corners[(index + n) % len(corners)][:2]) for n in (-1, 0, 1))
    if any(any(corners[n][2:]) for n in (index - 1, index)):
        raise InputError("Straighten the edges at this corner first.")
    notch = (before + tip) / 2, (before + after) / 2, (tip + after) / 2
    corners[index : index + 1] = [(point.real, point.imag) for point in notch]
    return with_footprint(project, name, tuple(corners))


def simplest_widths(widths: Widths) -> float | Widths:
    """One figure where all four are the same, which keeps a clearance within version 1."""
    return widths[0] if len(set(widths)) == 1 else widths


def with_width(facility: Facility, field: WidthField, side: int, width: float) -> Facility:
    """`side` is an index into `SIDES`."""
    left, front, right, back = (
        tidy(width) if n == side else old
        for n, old in enumerate(four_widths(getattr(facility, field)))
    )
    return with_widths(facility, field, (left, front, right, back))


def with_widths(facility: Facility, field: WidthField, widths: Widths) -> Facility:
    """A port on the edge of the body stays on it.

    A vehicle serves a port from the nearest edge, which behind a deep work space is not the front.
    """
    if field == "clearance":
        return replace(facility, clearance=simplest_widths(widths))
    changed = replace(facility, work_space=simplest_widths(widths))
    old, new = Footprint.of(facility), Footprint.of(changed)
    slack = 1e-6 * max(old.size)

    def following(port: Port) -> Port:
        way = old.approaches(port.at, 2 * slack, 0.0)[0]
        if way.leg > 2 * slack or not facility.size:
            return port
        x, y = (
            at + _reach(new, axis, out) - _reach(old, axis, out)
            for axis, (at, out) in enumerate(zip(port.at, way.outwards, strict=True))
        )
        return replace(port, at=tidy_point((x, y)))

    return replace(changed, ports=tuple(map(following, facility.ports)))


def _reach(footprint: Footprint, axis: int, outwards: float) -> float:
    """How far along an axis the work space shifts an edge that faces that way."""
    if abs(outwards) < 1e-9:
        return 0.0
    return footprint.work_space[axis + 2] if outwards > 0 else -footprint.work_space[axis]


def usual_ports(facility: Facility, size: Point, title: str) -> tuple[Port, ...]:
    """Those of that key in `USUAL_PORTS`, on the edge of the body."""
    return tuple(
        Port(name, kind, _on_edge(facility, size, x, y)) for name, kind, x, y in USUAL_PORTS[title]
    )


def _on_edge(facility: Facility, size: Point, across: float, up: float) -> Point:
    """Given in shares of the size. At ±0.5 it lies beyond that side's work space."""
    footprint = Footprint.of(facility, Placement((0, 0), size))
    x, y = (
        share * size[axis] + _reach(footprint, axis, share) * (abs(share) == 0.5)
        for axis, share in enumerate((across, up))
    )
    if facility.footprint:
        edge = footprint.polygon().exterior
        x, y = edge.interpolate(edge.project(shapely.Point(x, y))).coords[0]
    return tidy_point((x, y))


def new_port(facility: Facility, size: Point) -> Port:
    """An in port, an out port, then ports for both: on the front, clear of handles and others."""
    taken = {port.id for port in facility.ports}
    kind: Any = next((kind for kind in ("in", "out") if kind not in taken), "both")
    shares: tuple[float, ...] = (0.25, -0.25) if kind == "out" else (-0.25, 0.25)
    shares += tuple(n / 16 for n in (-2, 2, -6, 6, -3, 3, -5, 5))
    places = [_on_edge(facility, size, share, -0.5) for share in shares]

    def is_free(at: Point) -> bool:
        return all(math.dist(at, port.at) > size[0] / 20 for port in facility.ports)

    name = unused_name("port", taken) if kind == "both" else kind
    return Port(name, kind, next(filter(is_free, places), places[0]))
