"""Where a door lies along its wall or the outline."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise

import shapely

from designer.document.edits.outlines import edge_points
from designer.document.edits.sizes import line_length, tidy
from solvers.errors import InputError
from solvers.geometry.doors import corners_beside
from solvers.geometry.site import outline_wall
from solvers.model import Door, Floor, Wall

# The bend in degrees of the pieces by which a curved edge is measured.
FINE_BEND = 0.5


def door_inside(door: Door, wall: Wall) -> Door:
    """The door, pushed along and if need be narrowed to fit the wall."""
    length = line_length(wall.points)
    width = min(door.width, length)
    return replace(door, width=width, at=min(max(door.at, width / 2), length - width / 2))


def corner_gaps(door: Door, wall: Wall) -> tuple[float, float]:
    """From each end of the opening to the corner beyond it: backwards, then forwards."""
    before, after = corners_beside(wall, door.at)
    return tidy(door.at - door.width / 2 - before), tidy(after - door.at - door.width / 2)


def nearest_corner(door: Door, wall: Wall) -> int:
    """An index into `corner_gaps`."""
    backwards, forwards = corner_gaps(door, wall)
    return int(forwards < backwards)


def at_corner_gap(door: Door, wall: Wall, corner: int, gap: float) -> Door:
    """The door at that distance from one of the two corners of `corner_gaps`."""
    gaps = corner_gaps(door, wall)
    if not 0 <= gap <= sum(gaps) + 1e-9:
        raise InputError(f"The door fits from 0 to {max(0.0, sum(gaps)):.6g} from the corner.")
    return replace(door, at=tidy(door.at + (gap - gaps[corner]) * (-1 if corner else 1)))


def doors_following(old: Floor, new: Floor) -> tuple[Door, ...]:
    """The doors of an outline whose vertices have moved. Each stays on its edge."""
    if len(old.outline) != len(new.outline) or not _is_drawable(new):
        return nearest_doors(old, new)
    was, now, wall = _edges(old), _edges(new), outline_wall(new)
    starts, new_starts = ([0.0, *accumulate(e.length for e in edges)] for edges in (was, now))
    doors = []
    for door in old.doors:
        edge = max((n for n, start in enumerate(starts[:-1]) if start <= door.at), default=0)
        along = door.at - starts[edge]
        if not math.isclose(was[edge].length, now[edge].length):
            along = now[edge].project(was[edge].interpolate(max(0.0, along)))
            along = max(door.width / 2, min(along, now[edge].length - door.width / 2))
        doors.append(door_inside(replace(door, at=tidy(new_starts[edge] + along)), wall))
    return tuple(doors)


def nearest_doors(old: Floor, new: Floor) -> tuple[Door, ...]:
    """The doors of one outline, each at the nearest place on another."""
    if not old.doors or not _is_drawable(new):
        return old.doors
    wall = outline_wall(new)
    was, now = shapely.LineString(outline_wall(old).points), shapely.LineString(wall.points)
    places = (now.project(was.interpolate(max(0.0, door.at))) for door in old.doors)
    moved = zip(old.doors, places, strict=True)
    return tuple(door_inside(replace(door, at=tidy(at)), wall) for door, at in moved)


def _is_drawable(floor: Floor) -> bool:
    """Any other outline is left for validation to refuse, with its own message."""
    return len({vertex[:2] for vertex in floor.outline}) > 2 - any(v[2:] for v in floor.outline)


def _edges(floor: Floor) -> list[shapely.LineString]:
    edges = pairwise((*floor.outline, floor.outline[0]))
    return [shapely.LineString(edge_points(*edge, FINE_BEND)) for edge in edges]
