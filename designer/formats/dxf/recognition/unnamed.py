"""Finds parts of the building by their shape, on layers whose names do not say what they show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import (
    Stroke,
    box_of,
    lines_of,
    points_of,
    segment_lines,
    segments_of,
    xy,
)
from designer.formats.dxf.recognition.outline import as_drawn, share_along
from designer.formats.dxf.recognition.roles import BLOCK_JOINER, by_layer, topic_of_layer
from designer.formats.dxf.recognition.shapes import (
    clusters,
    faces_of,
    filled,
    largest,
    opened,
    ring_of,
    sizes_of,
)
from designer.formats.dxf.recognition.strips import Strip, collinear_groups, find_strips, merged
from designer.formats.dxf.recognition.swings import Swing
from solvers.geometry.polygons import grown

_THINNEST, _THICKEST = 0.05, 0.6
_SHORTEST = 1.5
_WIDEST_DOOR = 6.5


def further_walls(
    strokes: Sequence[Stroke], walls: Sequence[Stroke], swings: Sequence[Swing]
) -> list[Stroke]:
    """The strokes that draw an envelope round the known walls, or partitions between them."""
    # A facade may be made of many small blocks, so those go with the layer that they are on.
    groups = defaultdict(list)
    for stroke in strokes:
        groups[stroke.layer.partition(BLOCK_JOINER)[0]].append(stroke)
    layers = [own for own in groups.values() if sizes_of(own).max() >= _SHORTEST]
    if not layers or not walls:
        return []
    known = shapely.STRtree(segment_lines(*segments_of(walls)))
    found: list[Stroke] = []
    # An envelope comes first, because partitions on other layers may end on it.
    for own in sorted(layers, key=lambda own: -sizes_of(own).max()):
        if strips := _wall_strips(own, known, swings):
            bodies = shapely.union_all([strip.body(grow=0.1).buffer(0.2) for strip in strips])
            shapely.prepare(bodies)
            lines = lines_of(own)
            near = np.flatnonzero(shapely.intersects(bodies, lines))
            inside = shapely.length(shapely.intersection(lines[near], bodies))
            found += [own[index] for index in near[inside > 0.6 * shapely.length(lines[near])]]
            known = shapely.STRtree(segment_lines(*segments_of([*walls, *found])))
    return found


def _wall_strips(
    strokes: Sequence[Stroke], known: shapely.STRtree, swings: Sequence[Swing]
) -> list[Strip]:
    """The strips of one layer that are walls."""
    long = [stroke for stroke, size in zip(strokes, sizes_of(strokes), strict=True) if size >= 0.6]
    strips = [s for s in find_strips(long, _THICKEST, 0.8) if s.length >= max(0.5, 2 * s.thickness)]
    beside = {s for s in strips if _runs_beside(s, known, 0.2 if s.thickness else 0.45)}
    strips = [strip for strip in strips if strip not in beside]
    paired = _without_patterns([strip for strip in strips if strip.thickness >= _THINNEST])
    drawn = sum(strip.length for strip in paired)
    is_mostly_walls = drawn > 0.5 * sum(strip.length for strip in strips)
    runs = [
        replace(row[0], start=start, end=end)
        for row in collinear_groups(paired)
        for start, end in merged(((strip.start, strip.end) for strip in row), _WIDEST_DOOR)
    ]
    accepted = [
        run
        for group in clusters(np.array([run.body() for run in runs], object), 1.3)
        if _is_wall_group(own := [runs[index] for index in group], known, swings, is_mostly_walls)
        for run in own
    ]
    faces = []
    if is_mostly_walls and sum(run.length for run in accepted) > 0.5 * drawn:
        # The layer is one of walls, so a line beside a known one is that wall's other face.
        accepted, faces = runs, [strip for strip in beside if not strip.thickness]
    accepted = [run for run in accepted if not _fills_doorway(run, known)]
    if _are_beams(accepted, drawn, swings):
        return []
    lines = [s for s in strips if s.thickness < _THINNEST and s.length >= _SHORTEST]
    if not accepted and len(lines) == len(strips) and _are_single_partitions(lines, known):
        return lines
    return accepted + faces + [s for s in lines if _has_door(s, swings) and _contacts([s], known)]


def _are_single_partitions(lines: Sequence[Strip], known: shapely.STRtree) -> bool:
    """Whether a few lines run from wall to wall, in a plan whose walls are single lines too."""
    if not 0 < len(lines) <= 12 or _are_beams(lines, sum(line.length for line in lines), ()):
        return False
    groups = clusters(np.array([line.body() for line in lines], object), 1.3)
    if any(len(_contacts([lines[index] for index in group], known)) < 2 for group in groups):
        return False
    walls = find_strips([Stroke("", points_of(line)) for line in known.geometries], _THICKEST)
    return 4 * sum(s.length for s in walls if s.thickness) < sum(s.length for s in walls)


def _runs_beside(strip: Strip, lines: shapely.STRtree, gap: float) -> bool:
    """Whether lines lie in the strip or beside it, along most of its length."""
    area = strip.body(grow=gap)
    parts = shapely.intersection(lines.geometries[lines.query(area, "intersects")], area)
    spans = merged(strip.span_of(part) for part in parts)
    return sum(end - start for start, end in spans) > 0.6 * strip.length


def _without_patterns(strips: Sequence[Strip]) -> list[Strip]:
    """Without the strips that have another close beside them, as tiles and treads do."""
    centres = np.array([strip.body() for strip in strips], object)
    tree = shapely.STRtree(centres)

    def has_neighbour(strip: Strip) -> bool:
        return any(
            abs((other.direction / strip.direction).imag) < 0.02
            and abs(strip.local(other.at(other.start)).imag) > strip.thickness
            and min(strip.end, other.end) - max(strip.start, other.start) > 0.6 * strip.length
            for other in (strips[index] for index in tree.query(strip.body(grow=0.65)))
        )

    return [strip for strip in strips if not has_neighbour(strip)]


def _is_wall_group(
    group: Sequence[Strip], known: shapely.STRtree, swings: Sequence[Swing], is_likely: bool
) -> bool:
    length = sum(strip.length for strip in group)
    if length < _SHORTEST:
        return False
    hull = shapely.GeometryCollection([strip.body() for strip in group]).convex_hull
    is_ring = hull.area > 9 and length > 0.7 * hull.length
    held = known.geometries[known.query(hull.buffer(0.3), "covers")]
    if is_ring and shapely.length(held).sum() > 0.5 * shapely.length(known.geometries).sum():
        return True
    contacts = _contacts(group, known)
    if any(_has_door(strip, swings) for strip in group):
        return is_ring or bool(contacts)
    spans_room = any(abs(one - other) > _SHORTEST for one in contacts for other in contacts)
    return is_likely and spans_room


def _contacts(group: Sequence[Strip], known: shapely.STRtree) -> list[complex]:
    """The ends that stop at a known wall, or a door's width before it."""
    return [
        strip.at(end)
        for strip in group
        for end, span in (
            (strip.start, (strip.start - 1.3, strip.start + 0.3)),
            (strip.end, (strip.end - 0.3, strip.end + 1.3)),
        )
        if len(known.query(strip.body(span), "intersects"))
    ]


def _fills_doorway(strip: Strip, known: shapely.STRtree) -> bool:
    """Whether it only spans a gap in an inner wall. In an outer wall that would be a window."""
    if strip.length > 4:
        return False
    beyond = (strip.start - 0.4, strip.start), (strip.end, strip.end + 0.4)
    stubs = [replace(strip, start=start, end=end) for start, end in beyond]
    if (
        not any(_runs_beside(stub, known, 0.05) for stub in stubs)
        or len(_contacts([strip], known)) < 2
    ):
        return False
    middle = strip.at((strip.start + strip.end) / 2)
    rays = segment_lines(np.full(2, middle), middle + np.array([1j, -1j]) * strip.direction * 1e4)
    return (
        len(set(known.query(shapely.difference(rays, strip.body(grow=0.5)), "intersects")[0])) == 2
    )


def _has_door(strip: Strip, swings: Sequence[Swing]) -> bool:
    def is_on(point: complex) -> bool:
        at = strip.local(point)
        is_beside = strip.start - 0.1 < at.real < strip.end + 0.1
        return is_beside and abs(at.imag) < strip.thickness / 2 + 0.08

    return any(is_on(swing.hinge) and any(map(is_on, swing.shut_ends)) for swing in swings)


def _are_beams(runs: Sequence[Strip], drawn: float, swings: Sequence[Swing]) -> bool:
    """Three or more equal, parallel and unbroken strips without a door carry the roof."""
    return (
        len(runs) >= 3
        and len({(round(run.direction.imag, 2), round(run.length)) for run in runs}) == 1
        and sum(run.length for run in runs) < drawn + 0.5
        and not any(_has_door(run, swings) for run in runs)
    )


def further_outline(
    strokes: Sequence[Stroke], walls: BaseGeometry, enclosed: BaseGeometry, contents: BaseGeometry
) -> Stroke | None:
    """A slab edge or an envelope of one line, if it holds the walls and rooms that they leave open.

    `enclosed` is what the walls enclose, and `contents` the columns and machines. A site boundary
    or a frame holds the walls too, but does not touch them and has no contents of its own.
    """
    near_walls, best = grown(walls, 0.3), None
    for area, own in _outer_rings(strokes, 0.5 * walls.convex_hull.area):
        if walls.intersection(grown(area, 0.6)).area < 0.9 * walls.area:
            continue
        gained = opened(area.difference(enclosed), 0.75)
        if gained.area < max(4, 0.02 * area.area):
            continue
        touching = share_along(area, near_walls)
        is_slab = topic_of_layer(own[0].layer) == "floor"
        is_used = contents.intersection(gained).length > 0.3 * contents.length
        is_small_part = enclosed.area < 0.35 * area.area
        # The more else speaks for it, the less of it needs to lie along the walls.
        hints = int(is_slab) + int(is_small_part)
        is_floor = is_used or touching >= (0.5, 0.5 / area.length, 0.0)[hints]
        if is_floor and (best is None or area.area < best[0].area):
            best = area, own
    return best and replace(as_drawn(*best), layer=best[1][0].layer)


def _outer_rings(
    strokes: Sequence[Stroke], min_area: float
) -> Iterator[tuple[shapely.Polygon, list[Stroke]]]:
    """For each layer that is not a pattern, the largest area that its lines enclose."""
    for own in by_layer(strokes).values():
        if sizes_of(own).max() < _SHORTEST:
            continue
        if len(own) <= 500 and shapely.box(*box_of(own)).area >= min_area:
            faces = faces_of(lines_of(own))
            area = largest(filled(shapely.union_all(faces)))
            if area.area >= min_area and shapely.area(faces).max() > 0.3 * area.area:
                yield area, own


def crossed_boxes(strokes: Sequence[Stroke]) -> tuple[list[Stroke], list[Stroke]]:
    """The four-sided shapes with both diagonals drawn, which mark voids, and their strokes."""
    long = [stroke for stroke, size in zip(strokes, sizes_of(strokes), strict=True) if size >= 1]
    starts, ends = segments_of(long)
    runs = ends - starts
    slanted = np.flatnonzero((np.abs(runs.real) > 0.8) & (np.abs(runs.imag) > 0.8))
    if len(slanted) < 2:
        return [], []
    middles = shapely.points([xy(middle) for middle in (starts + ends)[slanted] / 2])
    lines, rings, used = lines_of(strokes), [], set[int]()
    tree = shapely.STRtree(lines)
    for one, other in slanted[shapely.STRtree(middles).query(middles, "dwithin", distance=0.05).T]:
        box = shapely.Polygon([xy(z) for z in (starts[one], starts[other], ends[one], ends[other])])
        if one < other and box.is_valid and box.area >= 1.5:
            own = tree.query(box.buffer(0.05), "covers")
            edges = shapely.union_all(shapely.buffer(lines[own], 0.05))
            if share_along(box, edges) > 0.95 and len(own) <= 8 and used.isdisjoint(own):
                rings.append(replace(ring_of(box), layer=strokes[own[0]].layer))
                used |= set(own.tolist())
    return rings, [strokes[index] for index in sorted(used)]
