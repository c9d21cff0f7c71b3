"""What moves as one: a facility or a rigid group, with the geometry of each of its poses."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.engine.aisles.data import BY_OUTER_WALL, BY_PASSAGE, BY_WALL
from solvers.engine.aisles.frame import BuildingFrame
from solvers.engine.aisles.parts import convex_parts
from solvers.engine.placement.poses import poses_of
from solvers.evaluation.rules import shape
from solvers.evaluation.rules.against_wall import wall_side
from solvers.geometry.boxes import Box, box_round
from solvers.geometry.footprint import Body, Footprint
from solvers.geometry.polygons import grown
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Placement, Point, Project, Site

# The placements of an item's facilities, with its first at the origin and the site's own axes.
Arrangement = tuple[Placement, ...]
ORIGIN = (0.0, 0.0)
ASPECT_STEP = 1.2


class PortUse(NamedTuple):
    """A port of an item's facility, as one traveller serves it. `at` is None without a port."""

    member: int
    at: Point | None
    traveller: int
    # Of a traveller that stands outside the body, or else 0.
    width: float


@dataclass(frozen=True)
class ItemSpec:
    facilities: tuple[Facility, ...]
    arrangements: tuple[Arrangement, ...]
    # Where its first facility stands in the current layout, in the first arrangement.
    initial: Point | None
    is_locked: bool
    # How many of the arrangements, from the last, a search may choose.
    choices: int
    # Whether the first arrangement is the one that it has now, as opposed to a legal shape instead.
    may_stay: bool = True

    @property
    def needs(self) -> list[tuple[int, int]]:
        """Each as the facility's index and the kinds of row that meet it. Walls come first."""
        walls = [
            (member, BY_OUTER_WALL if f.against_wall.outer else BY_WALL)
            for member, f in enumerate(self.facilities)
            if f.against_wall and not self.is_locked
        ]
        return walls + [(m, BY_PASSAGE) for m, f in enumerate(self.facilities) if f.fronts_passage]

    def placements(self, arrangement: int, at: Point) -> Iterator[tuple[str, Placement]]:
        for facility, own in zip(self.facilities, self.arrangements[arrangement], strict=True):
            yield facility.id, replace(own, centre=(at[0] + own.centre[0], at[1] + own.centre[1]))


def items_of(project: Project) -> list[ItemSpec]:
    layout, groups = project.layout, dict[object, list[Facility]]()
    for facility in project.facilities:
        is_grouped = facility.rigid_group and facility.id in layout.placements
        groups.setdefault(facility.rigid_group if is_grouped else (facility.id,), []).append(
            facility
        )
    misshapen = {fault.facilities[0] for fault in shape.violations(ResolvedLayout(project))}
    return [_item(tuple(group), layout, misshapen) for group in groups.values()]


def _item(group: tuple[Facility, ...], layout: Layout, misshapen: set[str]) -> ItemSpec:
    first = layout.placements.get(group[0].id)
    if first is None:
        options = _single_options(group[0])
        return ItemSpec(group, options, None, False, len(options))
    standing = [layout.placements[facility.id] for facility in group]
    now = tuple(
        Placement(_turned(at.centre, first.centre, 0), None if f.size else f.size_at(at), at.turn)
        for f, at in zip(group, standing, strict=True)
    )
    if any(at.locked for at in standing):
        return ItemSpec(group, (now,), first.centre, True, 1)
    options = _single_options(group[0]) if len(group) == 1 else _group_options(group, now)
    if len(group) == 1 and group[0].id in misshapen:
        return ItemSpec(group, options, first.centre, False, len(options), may_stay=False)
    turn_is_allowed = len(group) > 1 or any(
        (first.turn - turn) % 360 == 0 for turn in group[0].turns
    )
    others = tuple(option for option in options if option != now)
    return ItemSpec(group, (now, *others), first.centre, False, len(others) + turn_is_allowed)


def _turned(point: Point, about: Point, turn: float) -> Point:
    return Placement(ORIGIN, turn=turn).to_site((point[0] - about[0], point[1] - about[1]))


def _single_options(facility: Facility) -> tuple[Arrangement, ...]:
    if Footprint.of(facility).is_plain and not facility.against_wall:
        found = [(pose.size, pose.turn) for pose in poses_of(facility, ASPECT_STEP, (), None)]
    else:
        shapes = poses_of(replace(facility, turns=(0.0,)), ASPECT_STEP**2, (), None)
        found = [(each.size, turn) for each in shapes for turn in facility.turns]
    return tuple(
        (Placement(ORIGIN, None if facility.size else size, turn),) for size, turn in found
    )


def _group_options(group: tuple[Facility, ...], now: Arrangement) -> tuple[Arrangement, ...]:
    """Turned as one, by each angle that brings all its facilities to turns that they allow.

    One that the user has set at another angle may keep it, and so turn with the rest.
    """

    def allows(facility: Facility, turn: float) -> bool:
        return any(abs(math.remainder(turn - each, 360)) < 1e-9 for each in facility.turns)

    pairs = [(f, at) for f, at in zip(group, now, strict=True) if allows(f, at.turn)]
    leader, at = pairs[0] if pairs else (group[0], now[0])
    steps = [turn - at.turn for turn in leader.turns]
    return tuple(
        tuple(
            replace(p, centre=_turned(p.centre, ORIGIN, step), turn=(p.turn + step) % 360)
            for p in now
        )
        for step in steps
        if all(allows(facility, own.turn + step) for facility, own in pairs)
    )


class PoseGeometry:
    """An arrangement in the building's frame, about the item's origin."""

    def __init__(
        self,
        facilities: Sequence[Facility],
        arrangement: Arrangement,
        turn: float,
        slack: float,
        stray: float,
    ) -> None:
        frame, pairs = BuildingFrame(ORIGIN, turn), list(zip(facilities, arrangement, strict=True))
        self.site_bodies = [Body(facility, at) for facility, at in pairs]
        self.bodies = [Body(facility, frame.placement(at)) for facility, at in pairs]
        self._slack, self._stray = slack, stray
        self.body_parts = [self._parts(body, body.corners()) for body in self.bodies]
        self.outer_parts = [self._parts(body, body.clearance_corners()) for body in self.bodies]
        self.box = box_round(body.box for body in self.bodies)
        outer = np.concatenate(self.outer_parts).reshape(-1, 2)
        self.outer_box: Box = (*outer.min(axis=0).tolist(), *outer.max(axis=0).tolist())
        (first, *others) = self.bodies
        self.is_simple = not others and first.upright and not first.footprint.shape

    def _parts(self, body: Body, corners: list[Point]) -> np.ndarray:
        if body.footprint.shape:
            return convex_parts(shapely.Polygon(corners), self._slack, self._stray)
        return np.array([corners])

    @cached_property
    def shape(self) -> BaseGeometry:
        return shapely.union_all([body.polygon() for body in self.bodies])

    def grown_parts(self, by: float) -> np.ndarray:
        if self.is_simple:
            return np.array([self.bodies[0].corners(by)])
        return np.concatenate(
            [convex_parts(grown(b.polygon(), by), self._slack, self._stray) for b in self.bodies]
        )

    def member(self, index: int) -> tuple[float, ...]:
        """The fields of a `Member`."""
        body = self.bodies[index]
        core = body.box
        if not body.upright or body.footprint.shape:
            (x, y), edge = shapely.maximum_inscribed_circle(body.polygon(), self._stray).coords
            half = math.dist((x, y), edge) / math.sqrt(2)
            core = x - half, y - half, x + half, y + half
        return *body.placement.centre, *self.site_bodies[index].box, *core

    def port(self, use: PortUse) -> Point:
        return self.bodies[use.member].placement.to_site(use.at or ORIGIN)

    def stands(self, use: PortUse) -> list[tuple[float, float, float, float, float, int]]:
        """The fields of each `Stand`."""
        if not use.width:
            return [(*self.port(use), 0.0, 0.0, 0.0, 0)]
        body, found = self.bodies[use.member], []
        for way in body.footprint.approaches(use.at, use.width, self._slack):
            stand = body.placement.to_site(way.stand)
            outwards = _turned(way.outwards, ORIGIN, body.placement.turn)
            found.append((*stand, *outwards, way.leg, self._blocked(stand, use.width)))
        return found

    def _blocked(self, stand: Point, width: float) -> int:
        if len(self.bodies) == 1 and not self.bodies[0].footprint.shape:
            return 0
        own, far = grown(self.shape, width / 2 - 4 * self._slack), 2 * self.shape.length
        ends = np.add(stand, far * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]))
        rays = shapely.linestrings([(stand, end) for end in ends])
        return int(shapely.intersects(own, rays) @ [1, 2, 4, 8])

    def contact(
        self, need: tuple[int, int] | None, normal: complex, site: Site
    ) -> tuple[float, ...]:
        """The first five fields of a `Contact`, in a row that `normal` points away from."""
        flush = -self._extent(np.concatenate(self.body_parts), normal)[0]
        if need is None:
            return flush, flush, 0.0, 0.0, 0.0
        member, kinds = need
        body, tangent = self.bodies[member], -1j * normal
        if kinds != BY_PASSAGE:
            assert body.facility.against_wall is not None
            *ends, reach = wall_side(body.footprint, body.facility.against_wall, site)
            start, end = (complex(*body.placement.to_site(xy)) / tangent for xy in ends)
            if abs(end.imag - start.imag) > self._slack or end.real < start.real:
                return (math.inf, -math.inf, 0.0, 0.0, 0.0)
            back = reach - start.imag
            return max(flush, back), back, start.real, end.real, end.real - start.real
        own, outer = (
            -self._extent(p[member], normal)[0] for p in (self.body_parts, self.outer_parts)
        )
        low, high = self._frontage(member, normal, own)
        length = min(body.size) / 2
        if high - low < length - self._slack:
            return (math.inf, -math.inf, 0.0, 0.0, 0.0)
        is_square = not body.footprint.shape and abs((normal**4).imag) < 1e-9 and body.upright
        return flush, outer if is_square else own, low, high, length

    def _frontage(self, member: int, normal: complex, back: float) -> tuple[float, float]:
        """The longest stretch of the row's edge that the clearance covers, beside the body."""
        body, tangent = self.bodies[member], -1j * normal
        low, high = self._extent(self.body_parts[member], tangent)
        if not body.footprint.shape and body.upright and abs((normal**4).imag) < 1e-9:
            return low, high
        ends = [along * tangent - back * normal for along in (low, high)]
        line = shapely.LineString([(z.real, z.imag) for z in ends])
        pieces = shapely.get_parts(line.intersection(body.clearance_polygon(self._slack)))
        if not len(pieces) or not (longest := max(pieces, key=shapely.length)).length:
            return 0.0, 0.0
        return self._extent(shapely.get_coordinates(longest), tangent)

    def row_extents(
        self, uses: Sequence[PortUse], normal: complex, flush: float
    ) -> tuple[float, ...]:
        """Along a row: the body, then the clearance with bays; and the way to the row's edge."""
        tangent = -1j * normal
        low, high = self._extent(np.concatenate(self.outer_parts), tangent)
        way = 0.0
        for use in uses:
            options = []
            for x, y, out_x, out_y, leg, _ in self.stands(use):
                at, facing = complex(x, y) / tangent, (complex(out_x, out_y) / normal).real
                options.append(
                    (leg + at.imag + flush + (facing > 1e-9) * self.shape.length, at.real, facing)
                )
            length, along, facing = min(options)
            way += length
            if use.width and facing <= 1e-9 and facing > -0.5:
                low, high = min(low, along - use.width / 2), max(high, along + use.width / 2)
        return *self._extent(np.concatenate(self.body_parts), tangent), low, high, way

    @staticmethod
    def _extent(points: np.ndarray, way: complex) -> tuple[float, float]:
        along = (points.reshape(-1, 2) @ (way.real, way.imag)).tolist()
        return min(along), max(along)
