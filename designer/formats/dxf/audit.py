"""Compares a recognised building with its drawing, and lists what does not add up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.conversion import ProjectConverter
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.options import Correction
from designer.formats.dxf.reading.drawing import Stroke, lines_of
from designer.formats.dxf.recognition.building import Building
from designer.formats.dxf.recognition.machines import Machine
from designer.formats.dxf.recognition.outline import MIN_RADIUS, enclosed_areas
from designer.formats.dxf.recognition.roles import BLOCK_JOINER, short_name, topic_of_layer
from designer.formats.dxf.recognition.shapes import (
    areas_in,
    clusters,
    opened,
    sizes_of,
    within,
)
from designer.formats.dxf.survey import DrawingSurvey
from solvers.formatting import counted, quoted
from solvers.geometry.polygons import grown
from solvers.geometry.site import SiteShapes

# Half the width of the narrowest gap that a person passes.
_PERSON_RADIUS = 0.2
_MIN_ROOM_AREA = 2.0
_MIN_WALL_LENGTH = 2.0
# Of each kind, only the largest are listed one by one.
_MAX_OF_A_KIND = 12


@dataclass(frozen=True)
class Finding:
    """A place that the user should look at. Its geometry is in the drawing's coordinates."""

    text: str
    place: BaseGeometry
    fix: Correction | None = None


def audit(
    survey: DrawingSurvey,
    building: Building,
    machines: Sequence[Machine],
    unconverted: Sequence[Stroke],
) -> list[Finding]:
    """`unconverted` are the strokes that only the background shows."""
    if survey.drawing.mark:
        return []
    shapes = SiteShapes(ProjectConverter(Transform(), 1.0).site(building))
    kinds = [_unread_geometry(survey, building, unconverted)]
    if shapes.floor:
        kinds = [
            _outside_floor(building, shapes.levels[0], machines),
            _wall_lines_outside(building, shapes.levels[0]),
            _unreachable_rooms(shapes),
            _open_edges(building, shapes.levels[0]),
            _passage_faults(building, shapes),
            *kinds,
        ]
    back = survey.to_work.inverse()
    return [_in_drawing(finding, back) for kind in kinds for finding in _first_few(list(kind))]


def _first_few(findings: list[Finding]) -> list[Finding]:
    if len(findings) <= _MAX_OF_A_KIND:
        return findings
    findings.sort(key=lambda finding: -finding.place.length)
    rest = findings[_MAX_OF_A_KIND - 1 :]
    places = shapely.GeometryCollection([finding.place for finding in rest])
    text = f"There are {len(rest)} smaller places of the same kind."
    return [*findings[: _MAX_OF_A_KIND - 1], Finding(text, places)]


def _in_drawing(finding: Finding, back: Transform) -> Finding:
    fix = finding.fix and replace(finding.fix, at=back.point(finding.fix.at))
    return Finding(finding.text, back.shape(finding.place), fix)


def _point_in(shape: BaseGeometry) -> tuple[float, float]:
    point = shape.point_on_surface()
    return point.x, point.y


def _outside_floor(
    building: Building, floor: shapely.Polygon, machines: Sequence[Machine]
) -> Iterator[Finding]:
    """Rooms, walls, columns and machines that the drawing has, but the floor does not hold."""
    known = grown(shapely.union_all([floor, *building.removed]), 0.3)
    loose = building.barrier.difference(known)
    if loose.length > 2 * _MIN_WALL_LENGTH:
        enclosed = enclosed_areas(shapely.union_all([floor, *building.removed, building.barrier]))
        for room in areas_in(opened(enclosed.difference(known).difference(loose), 0.3)):
            if room.area >= _MIN_ROOM_AREA:
                text = f"A room of {room.area:,.0f} m² lies outside the floor."
                yield Finding(text, room, Correction("add-room", _point_in(room)))
        parts = np.array(areas_in(loose.difference(grown(enclosed, 0.3))), object)
        for group in clusters(parts, 12.0):
            place = shapely.MultiPolygon(list(parts[group]))
            if place.length > 2 * _MIN_WALL_LENGTH:
                between = place.convex_hull.difference(known).difference(loose)
                fix = Correction("add-room", _point_in(between)) if between.area > 9 else None
                yield Finding("Walls or columns outside the floor were left out.", place, fix)
    if outside := [m.outline() for m in machines if not known.intersects(m.outline().centroid)]:
        text = f"Outside the floor: {counted(len(outside), 'facility')}."
        yield Finding(text, shapely.GeometryCollection(outside))


def _wall_lines_outside(building: Building, floor: shapely.Polygon) -> Iterator[Finding]:
    """Lines of the wall layers beside the floor that became nothing, if they are many."""
    lines = lines_of([stroke for stroke in building.sources["wall"] if not stroke.dashed])
    known = grown(shapely.union_all([floor, *building.removed]), 0.3)
    shapely.prepare(known)
    outside = lines[~shapely.covers(known, lines)][:3000]
    if not len(outside):
        return
    rest = shapely.get_parts(shapely.difference(outside, known))
    rest = rest[~within(rest, [building.barrier], 0.1)]
    if (length := shapely.length(rest).sum()) > max(10, 0.1 * shapely.length(lines).sum()):
        text = f"{length:,.0f} m of lines on the walls' layers lie outside the floor."
        yield Finding(text, shapely.MultiLineString(list(rest)))


def _unreachable_rooms(shapes: SiteShapes) -> Iterator[Finding]:
    """The parts of the floor that a person cannot walk to from its largest part."""
    assert shapes.floor
    solid = shapely.union_all([*shapes.open_walls, *shapes.obstacles], grid_size=1e-5)
    parts = areas_in(grown(shapes.floor.difference(solid), -_PERSON_RADIUS))
    if len(parts) < 2:
        return
    main, *others = sorted(parts, key=lambda part: -part.area)
    rooms = [
        room for part in others if (room := grown(part, _PERSON_RADIUS)).area >= _MIN_ROOM_AREA
    ]
    rooms = [room for room in rooms if not room.buffer(-MIN_RADIUS).is_empty]
    for room in rooms:
        neighbours = [main, *(other for other in rooms if other.area > room.area)]
        doors = (_door_between(room, other, shapes) for other in neighbours)
        text = f"A room of {room.area:,.0f} m² cannot be reached from the rest of the floor."
        yield Finding(text, room, next(filter(None, doors), None))


def _door_between(room: BaseGeometry, other: BaseGeometry, shapes: SiteShapes) -> Correction | None:
    """A door in the middle of the longest stretch of wall that the two share."""
    if not room.dwithin(other, 1.2):
        return None
    near = other.intersection(room.envelope.buffer(2, join_style="mitre"))
    stretches = [
        part
        for wall, body in zip(shapes.site.walls, shapes.walls, strict=True)
        if body.dwithin(room, 0.05)
        for part in shapely.get_parts(
            shapely.LineString(wall.points)
            .intersection(room.buffer(wall.thickness / 2 + 0.05))
            .intersection(near.buffer(wall.thickness / 2 + 0.45))
        )
        if part.length > 0.8
    ]
    if not stretches:
        return None
    # A straight piece, so that the door does not go round a corner.
    corners = shapely.get_coordinates(max(stretches, key=lambda line: line.length))
    longest = np.hypot(*np.diff(corners, axis=0).T).argmax()
    x, y = corners[longest : longest + 2].mean(axis=0).tolist()
    return Correction("open-door", (x, y))


def _open_edges(building: Building, floor: shapely.Polygon) -> Iterator[Finding]:
    """Where the floor's edge was guessed, because no wall runs there."""
    if building.is_floor_drawn:
        return
    gaps = shapely.line_merge(floor.exterior.difference(grown(building.barrier, 0.3)))
    if long := [gap for gap in shapely.get_parts(gaps) if gap.length > 3]:
        place = shapely.MultiLineString(long)
        text = f"For {place.length:,.0f} m the floor's edge has no wall, and was guessed."
        yield Finding(text, place)


def _passage_faults(building: Building, shapes: SiteShapes) -> Iterator[Finding]:
    if building.passages_outside:
        place = shapely.MultiLineString(building.passages_outside)
        yield Finding(f"{place.length:,.0f} m of passages outside the floor were left out.", place)
    if not (shapes.floor and shapes.passages and shapes.walls):
        return
    doors = shapely.union_all([door for own in shapes.doors for door in own]).buffer(0.01)
    inner = (
        shapely.union_all(shapes.walls).intersection(grown(shapes.floor, -0.9)).difference(doors)
    )
    crossings = inner.intersection(shapely.union_all(shapes.centre_lines))
    if places := areas_in(crossings.buffer(0.5)):
        where = counted(len(places), "place")
        text = f"Passages cross walls that have no door, and so open them, in {where}."
        yield Finding(text, shapely.MultiPolygon(places))


def _unread_geometry(
    survey: DrawingSurvey, building: Building, unconverted: Sequence[Stroke]
) -> Iterator[Finding]:
    """Long lines that became nothing, on layers for the building or whose name says nothing."""
    floor = building.floor_area
    if not floor:
        return
    shortest = min(6.0, max(2.5, 0.25 * floor.area**0.5))
    unnamed = {stroke.layer for stroke in survey.unnamed}
    explained = None
    layers = defaultdict(list)
    for stroke in unconverted:
        if stroke.layer in unnamed or survey.roles[stroke.layer] in ("wall", "outline", "column"):
            layers[stroke.layer.partition(BLOCK_JOINER)[0]].append(stroke)
    for layer, own in layers.items():
        long = [s for s, size in zip(own, sizes_of(own), strict=True) if size >= shortest]
        lines = lines_of([stroke for stroke in long if not stroke.dashed])
        if not len(lines):
            continue
        if explained is None:
            shown = [building.barrier, floor.exterior, *building.removed]
            explained = shapely.union_all([shape.buffer(0.35, 2) for shape in shown])
            shapely.prepare(explained)
        lines = lines[shapely.dwithin(lines, floor, 0.5) | shapely.is_closed(lines)]
        lines = lines[~shapely.covers(explained, lines)][:300]
        free = shapely.length(shapely.difference(lines, explained))
        lines = lines[(free > shortest) & (free > 0.3 * shapely.length(lines))]
        if len(lines):
            text = f"Long lines on {quoted(short_name(layer))} were given no role ({len(lines)})."
            is_slab = topic_of_layer(layer) in (None, "floor", "outline")
            fix = _outline_among(lines, floor) if is_slab else None
            yield Finding(text, shapely.MultiLineString(list(lines)), fix)


def _outline_among(lines: np.ndarray, floor: shapely.Polygon) -> Correction | None:
    """Picks a closed line that holds most of the floor, at its point furthest from the floor."""
    for line in lines[shapely.is_closed(lines) & (shapely.get_num_points(lines) > 3)]:
        area = shapely.Polygon(line)
        if area.is_valid and area.intersection(floor).area > 0.8 * floor.area:
            points = shapely.get_parts(shapely.extract_unique_points(line))
            far = points[shapely.distance(points, floor.exterior).argmax()]
            return Correction("outline", (far.x, far.y))
    return None
