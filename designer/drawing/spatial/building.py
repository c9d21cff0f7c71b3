"""The walls, doors and obstacles of a site as prisms, in the coordinates of the plan."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.drawing.doors import OUTLINE_THICKNESS
from designer.drawing.spatial.prisms import Owner, Piece, Prism, convex_pieces
from solvers.geometry.doors import PlacedDoor, placed_doors
from solvers.geometry.polygons import areas_of
from solvers.geometry.site import SiteShapes, door_band
from solvers.geometry.storeys import storeys_of
from solvers.model import METRES, Units

# In metres. A project gives no heights for these.
WALL_HEIGHT, COLUMN_HEIGHT, OBSTACLE_HEIGHT, DOOR_HEIGHT, GATE_HEIGHT = 3.2, 4.0, 1.0, 2.1, 2.8
# In metres: the longest side of a column, and the width from which a door is a gate.
COLUMN_SIDE, GATE_WIDTH = 1.5, 2.0
# In metres. A wall as near as this to the outline goes round the building.
NEAR_OUTLINE = 0.8


@lru_cache(maxsize=8)
def building_prisms(shapes: SiteShapes, units: Units) -> tuple[Prism, ...]:
    site, metre = shapes.site, 1 / METRES[units]
    # Walls of the usual height would bury a very small site.
    upright = min(metre, shapes.span() / (5 * WALL_HEIGHT))
    found: list[Prism] = []
    for obstacle, shape in zip(site.obstacles, shapes.obstacles, strict=True):
        is_column = shape.length <= 4 * COLUMN_SIDE * metre
        top = upright * (COLUMN_HEIGHT if is_column else OBSTACLE_HEIGHT)
        owner = "obstacle", obstacle.id, 0
        found.append(Prism(owner, obstacle.id, "obstacle", convex_pieces(shape), top))
    for owner, name, built in _walls(shapes, units):
        wall = Prism(owner, name, "wall", (), upright * WALL_HEIGHT)
        found += _in_pieces(wall, built, shapes, metre)
    for placed in placed_doors(site):
        found += _door(placed, upright, metre)
    return tuple(found)


def _walls(shapes: SiteShapes, units: Units) -> Iterator[tuple[Owner, str, BaseGeometry]]:
    """None overlaps another. The outline is a thin wall outside it, where no other stands."""
    solids = shapely.STRtree([*shapes.obstacles, *shapes.open_walls])
    for index, wall in enumerate(shapes.site.walls):
        place = len(shapes.obstacles) + index
        earlier = [n for n in solids.query(shapes.open_walls[index], "intersects") if n < place]
        rest = shapes.open_walls[index] - shapely.union_all(solids.geometries[earlier])
        yield ("wall", wall.id, 0), wall.id, rest.simplify(wall.thickness / 10)
    thickness = OUTLINE_THICKNESS / METRES[units]
    gaps = [door_band(p.wall, p.door, 4 * thickness) for p in placed_doors(shapes.site)]
    for storey in storeys_of(shapes.site, units):
        shape = storey.shape.simplify(thickness / 4)
        ring = shape.buffer(thickness, join_style="mitre", mitre_limit=2) - shape
        taken = [*gaps, *shapes.walls, *_along(shapes, ring, thickness)]
        owner = "level" if storey.id else "floor", storey.id, 0
        yield owner, "Outline", ring - shapely.union_all(taken)


def _along(shapes: SiteShapes, ring: BaseGeometry, thickness: float) -> Iterator[BaseGeometry]:
    """The parts of the ring that a wall runs beside, and does not just end on."""
    for wall, body in zip(shapes.site.walls, shapes.walls, strict=True):
        for part in shapely.get_parts(body.buffer(1.5 * thickness, join_style="mitre") & ring):
            if part.length > 4 * (wall.thickness + 4 * thickness):
                yield part


def _door(placed: PlacedDoor, upright: float, metre: float) -> Iterator[Prism]:
    """A leaf that one can see through, and the wall above it."""
    wall, door, shapes = placed.wall, placed.door, placed.shapes
    opening = door_band(wall, door, wall.thickness or 2 * OUTLINE_THICKNESS * metre)
    shape = opening if wall.id else opening - shapes.levels[0]
    top = upright * (GATE_HEIGHT if door.width > GATE_WIDTH * metre else DOOR_HEIGHT)
    colour = "exit" if door.kind == "fire exit" else "door"
    leaf = Prism(("door", wall.id, placed.index), door.name or "Door", colour, (), top, opacity=0.6)
    lintel = replace(leaf, colour="wall", bottom=top, top=upright * WALL_HEIGHT, opacity=1.0)
    for prism in (leaf, lintel):
        yield from _in_pieces(prism, shape, shapes, metre)


def _in_pieces(like: Prism, shape: BaseGeometry, shapes: SiteShapes, metre: float) -> list[Prism]:
    """A prism for each convex piece, since each may face another way."""
    return [
        replace(like, pieces=(piece,), outwards=_outwards(piece, shapes, metre))
        for piece in convex_pieces(areas_of(shape))
    ]


def _outwards(piece: Piece, shapes: SiteShapes, metre: float) -> complex:
    if shapes.floor is None:
        return 0j
    middle, runs = piece.corners.mean(), piece.corners - np.roll(piece.corners, 1)
    spot = shapely.Point(middle.real, middle.imag)
    if not shapes.floor.intersects(spot):
        out = middle - complex(*shapely.shortest_line(shapes.floor, spot).coords[0])
        return complex(out / abs(out)) if abs(out) < NEAR_OUTLINE * metre else 0j
    longest = runs[abs(runs).argmax()]
    across = complex(1j * longest / abs(longest))
    spots = (middle + side * across * NEAR_OUTLINE * metre for side in (1, -1))
    left, right = (shapely.contains_xy(shapes.floor, z.real, z.imag) for z in spots)
    return 0j if left == right else -across if left else across
