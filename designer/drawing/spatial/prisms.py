"""Upright prisms, and the convex pieces that they are drawn in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

# Points of the plan, each as x + iy.
Points = NDArray[np.complex128]
# The kind, the id and the index of a part of the project.
Owner = tuple[str, str, int]


class Piece(NamedTuple):
    """A convex polygon, anticlockwise."""

    corners: Points
    # For the edge from each corner: whether it is a face of the whole, and not a cut through it.
    is_outer: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Prism:
    owner: Owner
    name: str
    # "#rrggbb", or a key of a palette.
    colour: str
    pieces: Sequence[Piece]
    # Above the floor of its storey.
    top: float
    bottom: float = 0.0
    opacity: float = 1.0
    # Of a wall round the building: the direction out of it. It is cut down when it hides the floor.
    outwards: complex = 0j
    # Where its name is lettered, if it is.
    label_at: complex | None = None
    # Drawn on its top.
    lines: Sequence[Points] = ()


def points_of(coordinates: object) -> Points:
    return np.array(coordinates, float).reshape(-1, 2).view(complex).ravel()


def rings_of(shape: BaseGeometry) -> list[Points]:
    rings = shapely.get_rings(shapely.get_parts(shape))
    return [points_of(shapely.get_coordinates(ring)[:-1]) for ring in rings]


def triangles_of(shape: BaseGeometry) -> list[list[complex]]:
    """Anticlockwise. They have no corners but those of `shape`."""
    triangles = shapely.orient_polygons(shapely.constrained_delaunay_triangles(shape))
    return [ring.tolist() for ring in rings_of(triangles)]


@lru_cache(maxsize=4096)
def convex_pieces(shape: BaseGeometry) -> tuple[Piece, ...]:
    """Triangles, merged wherever the result is convex (Hertel and Mehlhorn 1983)."""
    pieces: list[Piece] = []
    for part in shapely.get_parts(shapely.orient_polygons(shapely.simplify(shape, 0))):
        if part.area <= 0:
            continue
        rings = [ring.tolist() for ring in rings_of(part)]
        outer = {edge for ring in rings for edge in _edges(ring)}
        is_convex = len(rings) == 1 and _is_convex(rings[0])
        for ring in rings if is_convex else _merged(triangles_of(part)):
            pieces.append(Piece(np.array(ring), np.array([e in outer for e in _edges(ring)])))
    return tuple(pieces)


def _merged(polygons: list[list[complex]]) -> list[list[complex]]:
    owner = {edge: number for number, ring in enumerate(polygons) for edge in _edges(ring)}
    for start, end in list(owner):
        if (start, end) in owner and (end, start) in owner:
            one, other = owner[start, end], owner[end, start]
            joined = _from(polygons[one], end)[:-1] + _from(polygons[other], start)[:-1]
            if _is_convex(joined):
                polygons[one], polygons[other] = joined, []
                del owner[start, end], owner[end, start]
                owner.update(dict.fromkeys(_edges(joined), one))
    return [ring for ring in polygons if ring]


def _from(ring: list[complex], first: complex) -> list[complex]:
    index = ring.index(first)
    return ring[index:] + ring[:index]


def _edges(ring: list[complex]) -> list[tuple[complex, complex]]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def _is_convex(ring: list[complex]) -> bool:
    runs = [end - start for start, end in _edges(ring)]
    return all((b * a.conjugate()).imag >= -1e-9 * abs(a * b) for a, b in _edges(runs))
