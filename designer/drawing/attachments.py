"""Where a note's or a dimension's attachment lies in a layout, and what a point attaches to."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from designer.drawing.grids import axis_lines
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import AttachedKind, Attachment, ColumnGrid, Passage, Point, Wall

# The order in which parts are tried where several lie under a point.
_SITE_KINDS: tuple[AttachedKind, ...] = ("wall", "obstacle", "grid", "floor", "passage", "zone")


class PartEdge(NamedTuple):
    start: complex
    end: complex
    # Of a wall or a passage; else 0.
    half_width: float

    def point(self, shares: Point) -> complex:
        run = self.end - self.start
        aside = shares[1] * (self.half_width or abs(run))
        return self.start + run * complex(shares[0], aside / abs(run))

    def shares(self, point: complex) -> Point:
        run = self.end - self.start
        own = (point - self.start) / run
        return round(own.real, 12), round(own.imag * abs(run) / (self.half_width or abs(run)), 12)

    def distance(self, point: complex) -> float:
        """From the edge, or from the band round it."""
        share = min(1.0, max(0.0, self.shares(point)[0]))
        return max(0.0, abs(point - self.point((share, 0.0))) - self.half_width)


def edges_of(layout: ResolvedLayout, kind: AttachedKind, name: str) -> dict[int, PartEdge]:
    """By index. Empty if there is no such part."""
    record = next((record for key, record in _records(layout, kind) if key == name), None)
    return _edges(layout, record) if record else {}


def located(layout: ResolvedLayout, attachment: Attachment) -> Point | None:
    """None if what it follows is gone, or is not placed in this layout."""
    if attachment.kind is None:
        return attachment.at
    if attachment.kind == "facility":
        facility = layout.project.facility.get(attachment.id)
        placement = layout.layout.placements.get(attachment.id)
        if not (facility and placement):
            return None
        (x, y), (width, depth) = attachment.shares, facility.size_at(placement)
        return placement.to_site((x * width / 2, y * depth / 2))
    edge = edges_of(layout, attachment.kind, attachment.id).get(attachment.edge)
    point = edge.point(attachment.shares) if edge else None
    return None if point is None else (point.real, point.imag)


def attached(layout: ResolvedLayout, point: Point, reach: float) -> Attachment:
    """To the facility under the point, or to a part with an edge within reach, or to nothing."""
    under = [body for body in layout.placed.values() if body.covers(point, reach)]
    if under:
        return _on_body(min(under, key=lambda body: body.size[0] * body.size[1]), point)
    for kind in _SITE_KINDS:
        for name, record in _records(layout, kind):
            edges = _edges(layout, record)
            if any(edge.distance(complex(*point)) <= reach for edge in edges.values()):
                return on_nearest_edge(edges, Attachment(point, kind, name))
    return Attachment(point)


def on_nearest_edge(edges: dict[int, PartEdge], attachment: Attachment) -> Attachment:
    point = complex(*attachment.at)
    index = min(edges, key=lambda index: edges[index].distance(point))
    return Attachment(
        attachment.at, attachment.kind, attachment.id, index, edges[index].shares(point)
    )


def _on_body(body: Body, point: Point) -> Attachment:
    x, y = (
        round(2 * at / side, 12) for at, side in zip(body.to_own(point), body.size, strict=True)
    )
    return Attachment(point, "facility", body.facility.id, shares=(x, y))


def _records(layout: ResolvedLayout, kind: AttachedKind) -> Iterator[tuple[str, Any]]:
    if kind == "floor":
        return iter([("", layout.site.floor)] if layout.site.floor else [])
    owner = layout.project if kind == "grid" else layout.site
    return ((record.id, record) for record in getattr(owner, f"{kind}s"))


def _edges(layout: ResolvedLayout, record: Any) -> dict[int, PartEdge]:
    if isinstance(record, ColumnGrid):
        lines = axis_lines(record, layout.site)
        return {
            line.index: PartEdge(complex(*line.start), complex(*line.end), 0.0) for line in lines
        }
    if isinstance(record, Wall | Passage):
        points, width = (
            record.points,
            record.thickness if isinstance(record, Wall) else record.width,
        )
    else:
        points, width = (*record.outline, record.outline[0]), 0.0
    pairs = enumerate(pairwise(complex(*point[:2]) for point in points))
    return {index: PartEdge(a, b, width / 2) for index, (a, b) in pairs if a != b}
