"""Flows that would have to pass into a room with no way in."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.infeasibility.space import shortage
from solvers.evaluation.verdict import Violation
from solvers.model import Facility, Point


def access_faults(fixed: FixedPart) -> Iterator[Violation]:
    project = fixed.project
    flows = [flow for flow in project.flows if project.traveller_of(flow).metric == project.metric]
    if project.metric not in ("around_walls", "passages") or not flows or project.site.lifts:
        return
    rooms = _Rooms(fixed)
    # A port outside its body could reach through a wall.
    sure = {f.id for f in project.facilities if _ports_are_inside(f)}
    trips = [(flow.source, flow.target) for flow in flows]
    if project.metric == "passages":
        ends = {name for trip in trips for name in trip} & sure
        yield from _off_the_network(fixed, rooms, [f for f in project.facilities if f.id in ends])
    else:
        for group in _groups([trip for trip in trips if sure.issuperset(trip)]):
            yield from _walled_apart(fixed, rooms, [project.facility[name] for name in group])


class _Rooms:
    """The parts of the site between which there is no way."""

    def __init__(self, fixed: FixedPart) -> None:
        self._fixed = fixed
        marks = [*fixed.shapes.zones.values(), *fixed.locked[fixed.locked.placed].polygons()]
        box = tuple(shapely.total_bounds(marks).tolist()) if marks else None
        self.areas = shapely.get_parts(fixed.routers.free_space(fixed.shapes, box).visibility.room)
        self._tree = shapely.STRtree(self.areas)
        self._share_in = cache(self._find_share_in)

    def meeting(self, shapes: list) -> set[int]:
        return set(self._tree.query(shapes, "intersects")[1].tolist())

    def open_to(self, facility: Facility) -> set[int]:
        if at := self._fixed.project.layout.placements.get(facility.id):
            return self.meeting([shapely.Point(at.centre)])
        need = self._fixed.least_area(facility)
        return set(np.flatnonzero(self._share_in(facility.zone) >= need).tolist())

    def middle(self, rooms: set[int]) -> Point | None:
        return self.areas[min(rooms)].representative_point().coords[0] if rooms else None

    def _find_share_in(self, zone: str | None) -> np.ndarray:
        if zone:
            return shapely.area(shapely.intersection(self.areas, self._fixed.shapes.zones[zone]))
        areas = shapely.area(self.areas)
        return areas if self._fixed.project.site.floor else np.full_like(areas, np.inf)


def _off_the_network(fixed: FixedPart, rooms: _Rooms, ends: list[Facility]) -> Iterator[Violation]:
    served = rooms.meeting(list(fixed.shapes.centre_lines))
    shut_in = [facility for facility in ends if served.isdisjoint(rooms.open_to(facility))]
    for facility in shut_in:
        message = f"{facility.label} can stand only in a room with no way to a passage"
        yield Violation("route", message, (facility.id,), rooms.middle(rooms.open_to(facility)))
    if not shut_in and fixed.project.site.floor and 0 < len(served) < len(rooms.areas):
        area = shapely.union_all(rooms.areas[sorted(served)])
        where = "the part of the floor with a way to a passage"
        yield from shortage(fixed, ends, area, "The facilities with flows", where)


def _walled_apart(fixed: FixedPart, rooms: _Rooms, group: list[Facility]) -> Iterator[Violation]:
    if len(rooms.areas) < 2:
        return
    first, *others = sorted(group, key=lambda facility: len(rooms.open_to(facility)))
    common = rooms.open_to(first)
    for facility in others:
        if not (common := common & rooms.open_to(facility)):
            message = (
                f"Flows join {first.label} and {facility.label}, "
                "but there is no way between the rooms where they can stand"
            )
            where = rooms.middle(rooms.open_to(first))
            yield Violation("route", message, (first.id, facility.id), where)
            return
    if fixed.project.site.floor and others:
        who = f"{first.label} and the facilities that flows join to it"
        where_ = "walls with no way through divide the floor, and the largest part for them"
        by_size = sorted(rooms.areas[sorted(common)], key=lambda area: -area.area)
        shortages = []
        for area in by_size:
            if not (found := list(shortage(fixed, group, area, who, where_))):
                return
            shortages += found
        yield from shortages[:1]


def _ports_are_inside(facility: Facility) -> bool:
    width, height = facility.size or (0.0, 0.0)
    offsets = (port.at for port in facility.ports)
    return all(2 * abs(x) <= width and 2 * abs(y) <= height for x, y in offsets)


def _groups(pairs: list[tuple[str, str]]) -> list[list[str]]:
    """The names that the pairs join, directly or not."""
    group_of: dict[str, list[str]] = {}
    for pair in pairs:
        small, large = sorted((group_of.setdefault(name, [name]) for name in pair), key=len)
        if small is not large:
            large += small
            group_of.update(dict.fromkeys(small, large))
    return list({id(group): group for group in group_of.values()}.values())
