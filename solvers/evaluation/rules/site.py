"""Rules between a facility and the site: floor, walls, obstacles, passages, doors and zones."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.arrays import Flags, Floats, Indices, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.project_arrays import ProjectArrays
from solvers.geometry.site import Region, SiteShapes, edges_of, segments
from solvers.model import Point


class Enclosure:
    """An area that bodies must stay in."""

    def __init__(self, shape: BaseGeometry) -> None:
        self._region = Region(shape)
        upright = not shape.is_empty and shape.equals(shape.envelope)
        self._box = np.reshape(shape.bounds, (2, 2)) if upright else None

    def left_by(self, bodies: Bodies) -> Flags:
        if self._box is None:
            return ~self._region.covers(bodies.polygons())
        low, high = self._box
        out = (bodies.centre - bodies.reach < low) | (bodies.centre + bodies.reach > high)
        return out[:, 0] | out[:, 1]


class Keepouts:
    """Shapes that bodies must stay out of, each with the name of its rule and its own."""

    def __init__(self, named: Sequence[tuple[str, str, BaseGeometry]]) -> None:
        self.named = named
        self._tree = shapely.STRtree([shape for _, _, shape in named])

    def met_by(self, bodies: Bodies) -> Indices:
        """Two rows: of the bodies, and of the shapes that they meet."""
        if not self.named:
            return np.zeros((2, 0), np.intp)
        return self._tree.query(bodies.polygons(), "intersects")

    def place(self, shape: int, bodies: Bodies, row: int) -> Point:
        """Of the part of a shape that a body covers, the point nearest to its centre."""
        whole = self.named[shape][2]
        covered = whole.intersection(bodies[np.array([row])].polygons()[0])
        centre = shapely.Point(bodies.place(row))
        x, y = shapely.shortest_line(whole if covered.is_empty else covered, centre).coords[0]
        return x, y


class SiteRules:
    def __init__(self, shapes: SiteShapes) -> None:
        self.shapes, site = shapes, shapes.site
        self.floor = None if shapes.floor is None else Enclosure(shapes.floor)
        self.inside = None if shapes.inside is None else Enclosure(shapes.inside)
        self.zones = {name: Enclosure(shape) for name, shape in shapes.zones.items()}
        # Neither a body nor its clearance meets these.
        self.solids = Keepouts(
            _named("wall", site.walls, shapes.walls)
            + _named("obstacle", site.obstacles, shapes.obstacles)
        )
        # No body meets these, but a clearance may.
        self.ways = Keepouts(
            _named("passage", site.passages, shapes.passages)
            + [
                ("approach", f"a door in {called('wall', w.id)}", area)
                for w, area in shapes.approaches
            ]
        )

    @cached_property
    def _kerb(self) -> tuple[Floats, Floats, shapely.STRtree]:
        starts, ends = edges_of(self.shapes.passage_area)
        return starts, ends, shapely.STRtree(segments(starts, ends))

    def lack_frontage(self, bodies: Bodies, clearance: Floats | float, tolerance: float) -> Flags:
        """Whether each, with its clearance, has too little passage edge along or under it."""
        starts, ends, tree = self._kerb
        rooms = bodies.grown(clearance + tolerance)
        boxes = shapely.box(*(rooms.centre - rooms.reach).T, *(rooms.centre + rooms.reach).T)
        row, edge = tree.query(boxes)
        starts, ends = starts[edge], ends[edge]
        covered = rooms[row].share_of(starts, ends) * lengths(ends - starts)
        return np.bincount(row, covered, len(rooms.half)) < bodies.half.min(axis=1) - tolerance


def _named(
    rule: str, items: Sequence, shapes: Sequence[BaseGeometry]
) -> list[tuple[str, str, BaseGeometry]]:
    return [(rule, called(rule, item.id), shape) for item, shape in zip(items, shapes, strict=True)]


site_rules = lru_cache(maxsize=16)(SiteRules)


def site_faults(
    rules: SiteRules, arrays: ProjectArrays, bodies: Bodies, tolerance: float
) -> Iterator[Violation]:
    for rule, row, message, where in _faults(rules, arrays, bodies, tolerance):
        text = message.replace("{}", arrays.label(row), 1)
        yield Violation(rule, text, arrays.ids(row), where or bodies.place(row))


Fault = tuple[str, int, str, Point | None]


def _faults(
    rules: SiteRules, arrays: ProjectArrays, bodies: Bodies, tolerance: float
) -> Iterator[Fault]:
    rows = bodies.placed
    placed = bodies[rows]
    cores, rooms = placed.grown(-tolerance), placed.grown(arrays.clearance[rows] - tolerance)
    yield from _floor_faults(rules, rows, cores, rooms)
    if (hits := rules.solids.met_by(rooms)).size:
        by_body = set(map(tuple, rules.solids.met_by(cores).T.tolist()))
        for hit, solid in hits.T.tolist():
            rule, name, _ = rules.solids.named[solid]
            who = "{}" if (hit, solid) in by_body else "The clearance of {}"
            yield (
                rule,
                rows[hit],
                f"{who} meets {name}",
                rules.solids.place(solid, rooms, hit),
            )
    for hit, way in rules.ways.met_by(cores).T.tolist():
        rule, name, _ = rules.ways.named[way]
        yield rule, rows[hit], "{} blocks " + name, rules.ways.place(way, cores, hit)
    for zone, members in arrays.zoned.items():
        members = members[~np.isnan(bodies.centre[members, 0])]
        for row in members[rules.zones[zone].left_by(bodies[members].grown(-tolerance))]:
            yield "zone", row, "{} is not inside " + called("zone", zone), None
    if len(rows := rows[arrays.fronts[rows]]):
        for row in rows[rules.lack_frontage(bodies[rows], arrays.clearance[rows], tolerance)]:
            yield "frontage", row, "{} does not front a passage", None


def _floor_faults(rules: SiteRules, rows: Indices, cores: Bodies, rooms: Bodies) -> Iterator[Fault]:
    if not rules.floor or not rules.inside:
        return
    in_margin = rules.inside.left_by(cores)
    hits = np.flatnonzero(in_margin | rules.floor.left_by(rooms))
    if len(hits):
        for hit, outside in zip(hits, rules.floor.left_by(cores[hits]), strict=True):
            if outside:
                yield "floor", rows[hit], "{} leaves the floor", None
            elif in_margin[hit]:
                yield "floor", rows[hit], "{} stands in the floor's margin", None
            else:
                yield "floor", rows[hit], "The clearance of {} leaves the floor", None
