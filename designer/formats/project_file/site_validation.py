"""What makes a site meaningless."""

import math
import re
from collections import Counter
from itertools import chain, pairwise

from designer.formats.project_file.faults import Fault, each, each_new, shown
from designer.formats.project_file.values import at_least, finite, positive, unique
from solvers.model import (
    Door,
    Floor,
    Level,
    Lift,
    Obstacle,
    Outline,
    Passage,
    Point,
    Site,
    Wall,
    Zone,
)


def validate_site(site: Site, sound: Site) -> None:
    """What it shares with `sound` is not checked again."""
    if site is sound:
        return
    if site.floor and site.floor is not sound.floor:
        validate_outline("floor.outline", site.floor.outline)
        at_least(0, "floor.margin", site.floor.margin)
        _outline_doors(site.floor)
    for key in ("walls", "obstacles", "passages", "zones", "levels", "lifts"):
        unique(key, (item.id for item in getattr(site, key)))
    each_new(site.walls, sound.walls, _wall, "walls")
    each_new(site.obstacles, sound.obstacles, _region, "obstacles")
    each_new(site.passages, sound.passages, validate_passage, "passages")
    each_new(site.zones, sound.zones, _zone, "zones")
    each(site.levels, _level, "levels")
    _docks(site)
    if site.levels or site.lifts:
        _storeys(site)


def _zone(zone: Zone) -> None:
    _region(zone)
    positive("headroom", zone.headroom)


def _level(level: Level) -> None:
    _region(level)
    finite("offset", *level.offset or ())
    finite("elevation", level.elevation)


def _storeys(site: Site) -> None:
    import shapely

    from solvers.geometry.site import site_shapes

    if not site.floor:
        raise Fault(
            'need a "floor", and this site is open ground', "levels" if site.levels else "lifts"
        )
    levels = site_shapes(site).levels
    for one, other in shapely.STRtree(levels).query(levels, "intersects").T.tolist():
        if one < other:
            name = shown(site.levels[one - 1].id) if one else "the floor"
            raise Fault(f"meets {name}; levels lie side by side, apart", f"levels[{other - 1}]")
    each(site.lifts, _lift, "lifts")


def _lift(lift: Lift) -> None:
    if len(lift.stops) < 2:
        raise Fault("needs at least two stops", "stops")
    finite("stops", *(value for stop in lift.stops for value in stop))
    at_least(0, "length", lift.length)


def _region(region: Obstacle | Zone | Level) -> None:
    validate_outline("outline", region.outline)


def validate_outline(key: str, outline: Outline) -> None:
    # Imported here, so that the editor's start screen need not wait for them.
    import shapely

    from solvers.geometry.polygons import polygon

    for index, vertex in enumerate(outline):
        if len(vertex) not in (2, 3):
            cause = f"must be [x, y] or [x, y, bulge], not {shown(vertex)}"
            raise Fault(cause, f"{key}[{index}]")
        finite(f"{key}[{index}]", *vertex)
    is_curved = any(any(vertex[2:]) for vertex in outline)
    if len({vertex[:2] for vertex in outline}) < (2 if is_curved else 3):
        raise Fault("needs at least three different corners", key)
    shape = polygon(outline)
    if not shape.convex_hull.area:
        raise Fault("encloses no area", key)
    if not shape.is_valid:
        spot = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
        near = f" at ({float(spot[1]):g}, {float(spot[2]):g})" if spot else ""
        raise Fault(f"crosses or touches itself{near}", key)


def _length(points: tuple[Point, ...]) -> float:
    for index, point in enumerate(points):
        finite(f"points[{index}]", *point)
    if len(set(points)) < 2:
        raise Fault("needs at least two different points", "points")
    return sum(math.dist(start, end) for start, end in pairwise(points))


def _wall(wall: Wall) -> None:
    length = _length(wall.points)
    positive("thickness", wall.thickness)
    each(wall.doors, lambda door: _door(door, length), "doors")


def _outline_doors(floor: Floor) -> None:
    from solvers.geometry.site import outline_wall

    length = _length(outline_wall(floor).points) if floor.doors else 0.0
    each(floor.doors, lambda door: _door(door, length, "outline"), "floor.doors")


def _docks(site: Site) -> None:
    doors = chain(site.floor.doors if site.floor else (), *(wall.doors for wall in site.walls))
    served = Counter(door.facility for door in doors if door.facility)
    if name := next((name for name, count in served.items() if count > 1), None):
        raise Fault(f"{shown(name)} cannot stand at two docks", "doors")


def _door(door: Door, wall_length: float, host: str = "wall") -> None:
    finite("at", door.at)
    positive("width", door.width)
    at_least(0, "approach", door.approach)
    if not -door.width / 2 < door.at < wall_length + door.width / 2:
        raise Fault(f"{shown(door.at)} is not on the {host}, which is {wall_length:g} long", "at")
    if door.facility and door.kind != "dock":
        raise Fault('belongs to a door of the kind "dock"', "facility")


def validate_passage(passage: Passage) -> None:
    _length(passage.points)
    positive("width", passage.width)
    if slide := passage.slide:
        finite("slide", slide.low, slide.high)
        if not slide.low <= 0 <= slide.high:
            raise Fault("low must be at most 0 and high at least 0", "slide")
