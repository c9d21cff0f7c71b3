"""Recognises the building of one floor plan, step by step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf import marks
from designer.formats.dxf.options import Correction, Role
from designer.formats.dxf.reading.drawing import Stroke, lines_of, xy
from designer.formats.dxf.recognition import outline, passages, rooms, unnamed, walls
from designer.formats.dxf.recognition.columns import (
    as_octagon,
    columns_among,
    find_obstacles,
    without_furniture,
)
from designer.formats.dxf.recognition.doors import DoorSymbols, doors_among, strokes_of_doors
from designer.formats.dxf.recognition.junctions import CentreLine, centre_lines
from designer.formats.dxf.recognition.masonry import beyond_walls
from designer.formats.dxf.recognition.roles import (
    BLOCK_JOINER,
    are_furnished,
    by_layer,
    short_name,
    topic_of_layer,
)
from designer.formats.dxf.recognition.shapes import area_of, ring_of, within
from designer.formats.dxf.recognition.strips import Strip
from designer.formats.dxf.survey import DrawingSurvey
from solvers.formatting import listed
from solvers.geometry.polygons import grown
from solvers.progress import Progress

MAX_WALLS = 3000
MAX_OBSTACLES = 5000
MAX_PASSAGES = 500


@dataclass
class Building:
    """In the survey's working frame."""

    floor: Stroke | None = None
    walls: list[CentreLine] = field(default_factory=list)
    obstacles: list[Stroke] = field(default_factory=list)
    passages: list[CentreLine] = field(default_factory=list)
    # The centre lines of an exported drawing, which say what they are.
    marked_passages: list[Stroke] = field(default_factory=list)
    zones: list[Stroke] = field(default_factory=list)
    # The strokes that were read as each role, by their layer or by their shape.
    sources: dict[Role, list[Stroke]] = field(default_factory=dict)
    # The layers that turned out to have another role than the survey gave them.
    revised_roles: dict[str, Role] = field(default_factory=dict)
    # All walls, with their doors shut, and all obstacles, whether on the floor or not.
    barrier: BaseGeometry = field(default_factory=shapely.Polygon)
    # Whether the floor's edge is drawn or was picked, rather than inferred from the walls.
    is_floor_drawn: bool = False
    passages_outside: list[shapely.LineString] = field(default_factory=list)
    # What the user took off the floor.
    removed: list[BaseGeometry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def floor_area(self) -> shapely.Polygon | None:
        return area_of(self.floor) if self.floor else None

    def adopt(self, role: Role, strokes: Sequence[Stroke], as_what: str = "") -> None:
        """Gives strokes a role that their layer does not have."""
        self.sources[role] += strokes
        layers = sorted({stroke.layer for stroke in strokes})
        self.revised_roles = dict.fromkeys(layers, role) | self.revised_roles
        if layers and as_what:
            names = listed(sorted({short_name(n.partition(BLOCK_JOINER)[0]) for n in layers}))
            self.notes.append(f"By their shape, lines on {names} were read as {as_what}.")


def recognise(
    survey: DrawingSurvey, corrections: Sequence[Correction], progress: Progress
) -> Building:
    roles: tuple[Role, ...] = ("wall", "door", "column", "outline", "passage", "zone")
    building = Building(sources={role: survey.strokes(role) for role in roles})
    progress(0.0, "Finding columns")
    strokes, mixed = _wall_strokes(survey, building)
    voids, strokes = _voids(survey, building, strokes)
    small, strokes = columns_among(strokes, mixed)
    drawn = _distinct(find_obstacles(survey.strokes("column")), voids)
    symbols = DoorSymbols(building.sources["door"], strokes)
    found = walls.find_walls(
        strokes,
        symbols,
        _areas(small + drawn),
        survey.strokes("outline"),
        mixed,
        lambda: progress(0.3, "Finding walls"),
    )
    if found.is_thickness_assumed:
        building.notes.append(
            f"Walls drawn as one line were made {walls.ASSUMED_THICKNESS:g} m thick."
        )
    strips = _largest(found.strips, MAX_WALLS, lambda s: s.length, "pieces of wall", building)
    progress(0.7, "Finding the outline")
    solid = shapely.union_all([line.body() for line in centre_lines(strips)], grid_size=1e-6)
    in_walls = within(shapely.buffer(np.array(_areas(small), object), -0.03), [solid], 0.0)
    columns = [ring for ring, hidden in zip(small, in_walls, strict=True) if not hidden]
    building.obstacles = _with_octagons(drawn + columns, building.notes)
    if not survey.drawing.mark:
        building.obstacles += map(ring_of, beyond_walls(found.masonry, solid))
    building.barrier = _barrier(
        solid,
        [*_areas(building.obstacles), *(grown(area, -0.002) for area in found.masonry)],
        strokes,
        mixed,
    )
    _find_floor(survey, building, solid)
    for correction in corrections:
        _correct_floor(survey, building, correction)
    progress(0.9, "Finding passages")
    has_levels = any(marks.read_mark(s.mark, marks.LevelMark) for s in survey.drawing.strokes)
    _keep_to_floor(building, strips, symbols, has_levels)
    for correction in corrections:
        _correct_doors(survey, building, correction)
    building.zones = [s for s in survey.strokes("zone") if area_of(s) and not s.filled][:1000]
    _add_passages(survey, building, solid)
    return building


def _areas(rings: Sequence[Stroke]) -> list[shapely.Polygon]:
    return [area for ring in rings if (area := area_of(ring))]


def _distinct(rings: list[Stroke], more: list[Stroke]) -> list[Stroke]:
    """`rings`, and those of `more` that they do not cover."""
    held = within(lines_of(more), _areas(rings), 0.05)
    return rings + [ring for ring, is_held in zip(more, held, strict=True) if not is_held]


def _with_octagons(obstacles: list[Stroke], notes: list[str]) -> list[Stroke]:
    is_round = [not o.mark and len(o.points) > 12 and _extent(o) < 2.5 for o in obstacles]
    if any(is_round):
        notes.append("Round columns became the octagons round them.")
    return [as_octagon(o) if curved else o for o, curved in zip(obstacles, is_round, strict=True)]


def _extent(ring: Stroke) -> float:
    return float(abs(ring.points - ring.points[0]).max())


def _largest(
    items: list, most: int, size: Callable[..., float], kind: str, building: Building
) -> list:
    if len(items) <= most:
        return items
    building.notes.append(f"Of {len(items):,} {kind}, only the largest {most:,} were converted.")
    return sorted(items, key=size, reverse=True)[:most]


def _wall_strokes(survey: DrawingSurvey, building: Building) -> tuple[list[Stroke], bool]:
    """The lines of walls, and whether they are from layers that hold other things as well."""
    strokes = survey.strokes("wall")
    strokes = [stroke for stroke in strokes if not stroke.dashed] or strokes
    layers = {s.layer for s in strokes if topic_of_layer(s.layer) != "window"}
    # A layer that is named for doors and holds the walls too has little else on it.
    loose_layers = {n for n in survey.guessed if topic_of_layer(n) not in ("door", "opening")}
    mixed = bool(layers) and layers <= {"0", *loose_layers}
    if mixed:
        building.notes.append("No layer is named for walls, so they were told by their shape.")
        strokes = without_furniture(strokes)
    swings = doors_among([*survey.strokes("door"), *strokes, *survey.unnamed])
    others = [stroke for stroke in (*survey.unnamed, *survey.misnamed) if not stroke.dashed]
    more = unnamed.further_walls(others, strokes, swings)
    building.adopt("wall", more, "walls")
    loose = {id(stroke) for stroke in survey.unnamed}
    if swings := [swing for swing in swings if id(swing.stroke) in loose]:
        tree = shapely.STRtree(lines_of(strokes + more))
        hinges = shapely.points([xy(swing.hinge) for swing in swings])
        at_walls = [swings[i] for i in np.unique(tree.query(hinges, "dwithin", distance=0.2)[0])]
        building.sources["door"] += strokes_of_doors(survey.unnamed, at_walls)
    return strokes + more, mixed


def _voids(
    survey: DrawingSurvey, building: Building, walls: list[Stroke]
) -> tuple[list[Stroke], list[Stroke]]:
    """The crossed boxes, and the wall strokes without their diagonals.

    Furniture and roof lights are crossed too, so on other layers a box counts only if it is
    empty and the layer holds little else.
    """
    voids, strokes = unnamed.crossed_boxes(walls)
    inner = shapely.union_all([grown(area, -0.1) for area in _areas(voids)])
    diagonals = {
        id(s) for s in strokes if len(s.points) == 2 and inner.intersects(lines_of([s])[0])
    }
    openings = [s for s in survey.strokes("door") if topic_of_layer(s.layer) == "opening"]
    voids += unnamed.crossed_boxes([*survey.strokes("outline"), *openings])[0]
    for own in by_layer(survey.unnamed).values():
        rings, strokes = unnamed.crossed_boxes(own)
        is_plain = len(strokes) >= 0.5 * len(own) or own[0].layer == "0"
        if rings and is_plain and not are_furnished(rings, survey.strokes("background"), own):
            voids += rings
            building.adopt("column", strokes, "voids")
    return voids, [stroke for stroke in walls if id(stroke) not in diagonals]


def _barrier(
    solid: BaseGeometry, obstacles: Sequence[BaseGeometry], strokes: Sequence[Stroke], mixed: bool
) -> BaseGeometry:
    """The walls and obstacles, and the wall lines that became neither, as at an odd corner."""
    if solid.is_empty:
        return solid
    lines, near = lines_of(strokes), grown(solid, 0.02)
    shapely.prepare(near)
    if mixed:
        lines = lines[shapely.intersects(near, lines)]
    lines = lines[~shapely.covers(near, lines)][:5000]
    rest = shapely.difference(lines, near)
    if mixed:
        rest = rest[shapely.length(rest) < np.maximum(0.5 * shapely.length(lines), 0.3)]
    thin = shapely.buffer(rest, 0.001, cap_style="square", join_style="mitre")
    return shapely.union_all([solid, *obstacles, *thin], grid_size=1e-6)


def _find_floor(survey: DrawingSurvey, building: Building, solid: BaseGeometry) -> None:
    edges = survey.strokes("outline")
    drawn = outline.drawn_outline(edges, solid)
    floor = drawn and area_of(drawn)
    if survey.drawing.mark:
        building.floor, building.is_floor_drawn = drawn, True
        return
    machines = shapely.MultiLineString(list(lines_of(survey.strokes("facility"))))
    if floor and solid.difference(floor.buffer(1)).area <= 0.5 * solid.area:
        building.floor, building.is_floor_drawn = drawn, True
        used = shapely.union_all([building.barrier, *shapely.envelope(shapely.get_parts(machines))])
        if holes := outline.holes_in(floor, edges, used):
            building.obstacles += holes
            building.notes.append(f"Holes in the outline became obstacles ({len(holes)}).")
        return
    if solid.is_empty:
        building.notes.append("No outline was found: draw one, or give a layer the role outline.")
        return
    enclosed = outline.envelope(building.barrier)
    contents = shapely.GeometryCollection([machines, *lines_of(building.obstacles)])
    rings = [s for s in survey.strokes("wall") if s.closed and s.layer in ("0", *survey.guessed)]
    rings = sorted(rings, key=_extent)[-10:]
    lines = [stroke for stroke in (*survey.unnamed, *rings) if not stroke.dashed]
    if ring := unnamed.further_outline(lines, solid, enclosed or shapely.Polygon(), contents):
        building.floor, building.is_floor_drawn = ring, True
        building.adopt("outline", [s for s in lines if s.layer == ring.layer], "the outline")
        building.revised_roles |= {s.layer: "wall" for s in rings}
    elif enclosed:
        building.notes.append("No outline is drawn, so the floor follows the walls' outer face.")
        building.floor = ring_of(enclosed)
    else:
        others = lines_of(survey.strokes("outline", "column", "passage", "facility"))
        building.floor = outline.box_round([solid, *others])
        building.notes.append("The walls close no outline, so the floor is the box round them.")


def _correct_floor(survey: DrawingSurvey, building: Building, correction: Correction) -> None:
    at = shapely.Point(survey.to_work.point(correction.at))
    floor, ring = building.floor_area, None
    strokes = [stroke for pieces in survey.pieces for stroke in pieces]
    if correction.action == "open-door":
        return
    if correction.action == "outline":
        if ring := rooms.outline_at(strokes, building.sources["wall"], building.barrier, at):
            building.is_floor_drawn = True
    elif floor and correction.action == "add-room":
        larger = rooms.with_room(floor, building.barrier, strokes, at)
        ring = ring_of(larger) if larger else None
    elif floor and (parts := rooms.without_room(floor, building.barrier, at)):
        ring = building.floor if parts[1] else ring_of(parts[0])
        building.obstacles += [ring_of(parts[1])] if parts[1] else []
        building.removed.append(floor.difference(parts[0]))
    if ring:
        building.floor = ring
    else:
        building.notes.append(correction.failure)


def _correct_doors(survey: DrawingSurvey, building: Building, correction: Correction) -> None:
    if correction.action == "open-door":
        at = shapely.Point(survey.to_work.point(correction.at))
        if changed := rooms.with_door(building.walls, at):
            building.walls = changed
        else:
            building.notes.append(correction.failure)


def _keep_to_floor(
    building: Building, strips: list[Strip], symbols: DoorSymbols, has_levels: bool
) -> None:
    """Sets the walls and obstacles to those that stand on the floor, or on an export's levels."""
    obstacles = building.obstacles
    if not has_levels and (floor := building.floor_area):
        near, edge = grown(floor, 0.5), grown(floor.exterior, 0.7)
        strips = [s for s in strips if near.intersection(s.body()).area > 0.2 * s.body().area]
        for strip in strips:
            if strip.doors and edge.intersection(strip.body()).area > 0.5 * strip.body().area:
                symbols.close_windows(strip)
        obstacles = [o for o in obstacles if o.mark or floor.intersects(area_of(o))]
    building.walls = list(centre_lines(strips))
    building.obstacles = _largest(obstacles, MAX_OBSTACLES, _extent, "obstacles", building)


def _add_passages(survey: DrawingSurvey, building: Building, solid: BaseGeometry) -> None:
    strokes = survey.strokes("passage")
    building.marked_passages = [stroke for stroke in strokes if stroke.mark]
    # Filled triangles are arrowheads.
    drawn = [s for s in strokes if not s.mark and not (s.filled and len(set(s.points)) == 3)]
    layers = {stroke.layer for stroke in drawn}
    if layers.isdisjoint(survey.chosen) and passages.are_walking_routes(
        drawn, building.walls, solid
    ):
        building.sources["passage"] = building.marked_passages
        building.revised_roles |= dict.fromkeys(layers, "background")
        building.notes.append(
            f"The lines on {listed(map(short_name, sorted(layers)))} pass through narrow "
            "doors or corridors, so they were taken for walking routes and stay in the background."
        )
        return
    found = passages.find_passages(drawn, building.floor_area, solid)
    building.passages_outside = found.outside
    building.passages = _largest(
        found.lines, MAX_PASSAGES, lambda line: line.body().area, "passages", building
    )
    if found.is_width_assumed:
        building.notes.append(
            f"Passages drawn as one line were made {passages.ASSUMED_WIDTH:g} m wide, or as wide "
            "as the walls allow."
        )
