"""The plan of 3D meshes and solids: a horizontal section just above the floor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from ezdxf.acis import api as acis
from ezdxf.render import MeshBuilder
from numpy.typing import NDArray

from designer.formats.dxf.reading.drawing import Affine, Points, as_pairs, points_of, segment_lines

_ACIS_KINDS = {"3DSOLID", "BODY", "REGION", "SURFACE", "EXTRUDEDSURFACE"}
# Of the walls' height. A section this low passes through doorways and under window sills.
_SECTION_SHARE = 0.08


@dataclass(frozen=True)
class Solid:
    """Flat faces. Each corner has its place in plan, its height, and the number of its face."""

    points: Points
    heights: NDArray[np.float64]
    faces: NDArray[np.intp]

    @classmethod
    def of(cls, faces: Sequence[Sequence[Any]]) -> "Solid":
        x, y, z = np.array([tuple(corner) for face in faces for corner in face], float).T
        return cls(x + 1j * y, z, np.repeat(np.arange(len(faces)), [len(f) for f in faces]))

    def moved(self, by: Affine, z_scale: float, z_shift: float) -> "Solid":
        return Solid(by.points(self.points), self.heights * z_scale + z_shift, self.faces)

    @cached_property
    def firsts(self) -> NDArray[np.intp]:
        """The index of each face's first corner."""
        return np.flatnonzero(np.diff(self.faces, prepend=-1))

    @cached_property
    def following(self) -> NDArray[np.intp]:
        """For each corner, the index of the next one round its face."""
        following = np.arange(1, len(self.faces) + 1)
        following[np.append(self.firsts[1:], len(self.faces)) - 1] = self.firsts
        return following


def faces_of(entity: Any) -> list[list[Any]] | None:
    """The corners of each face of a 3D entity, or None for any other. Curved faces are left out."""
    kind = entity.dxftype()
    if kind == "3DFACE":
        return [entity.wcs_vertices()]
    if kind == "MESH":
        meshes = [MeshBuilder.from_mesh(entity)]
    elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        meshes = [MeshBuilder.from_polyface(entity)]
    elif kind in _ACIS_KINDS:
        meshes = [mesh for body in acis.load_dxf(entity) for mesh in acis.mesh_from_body(body)]
    else:
        return None
    return [face for mesh in meshes for face in mesh.faces_as_vertices() if len(set(face)) > 2]


def plans_of(solids: Sequence[Solid]) -> Iterator[list[Points]]:
    """The lines that stand for each solid in a plan.

    Walls and columns are cut; what is lower shows its silhouette, and what is overhead nothing.
    A model that is too tall for its size to be a building shows silhouettes only.
    """
    floor, height = _lowest_storey(solids)
    everything = np.concatenate([solid.points for solid in solids])
    size = max(np.ptp(everything.real), np.ptp(everything.imag))
    grid = 10.0 ** np.floor(np.log10(size) - 6)
    level = floor + _SECTION_SHARE * height
    for solid in solids:
        bottom, top = solid.heights.min(), solid.heights.max()
        is_in_building = size > 2 * height > 0
        if is_in_building and bottom > level:
            yield []
        elif is_in_building and top > floor + 0.6 * height:
            yield _section(solid, level, grid)
        else:
            yield _silhouette(solid, grid)


def _lowest_storey(solids: Sequence[Solid]) -> tuple[float, float]:
    """The lowest level on which much of the upright area stands, and the usual height there."""
    bottoms, tops, areas = np.hstack([_upright_extents(solid) for solid in solids])
    if not areas.sum() > 0:
        return 0.0, 0.0
    steps = np.round(50 * (bottoms - bottoms.min()) / (tops - bottoms).max()).astype(int)
    levels, level_of = np.unique(steps, return_inverse=True)
    standing = np.bincount(level_of, areas)
    own = steps == levels[np.argmax(standing >= 0.4 * standing.max())]
    floor, height = (
        np.quantile(values[own], 0.5, weights=areas[own], method="inverted_cdf")
        for values in (bottoms, tops - bottoms)
    )
    return float(floor), float(height)


def _upright_extents(solid: Solid) -> NDArray[np.float64]:
    """Three rows: each face's bottom, its top, and its area as seen from the side."""
    z, after = solid.heights, solid.following
    # Newell's formula for the horizontal part of a polygon's normal.
    terms = (z - z[after]) * (solid.points + solid.points[after])
    areas = np.abs(np.add.reduceat(terms, solid.firsts)) / 2
    return np.array(
        [np.minimum.reduceat(z, solid.firsts), np.maximum.reduceat(z, solid.firsts), areas]
    )


def _section(solid: Solid, level: float, grid: float) -> list[Points]:
    z, after = solid.heights, solid.following
    edges = np.flatnonzero((z > level) != (z[after] > level))
    if not len(edges):
        return []
    share = (level - z[edges]) / (z[after[edges]] - z[edges])
    crossings = solid.points[edges] + share * (solid.points[after[edges]] - solid.points[edges])
    # The crossings of one face lie on a line, along which they enter and leave it in turn.
    x, y = np.round(crossings.real / grid), np.round(crossings.imag / grid)
    ordered = crossings[np.lexsort((y, x, solid.faces[edges]))]
    lines = shapely.union_all(segment_lines(ordered[::2], ordered[1::2]), grid_size=grid)
    return _as_points(shapely.get_parts(shapely.line_merge(lines)), grid)


def _silhouette(solid: Solid, grid: float) -> list[Points]:
    rings = shapely.linearrings(as_pairs(solid.points), indices=solid.faces)
    faces = np.asarray(shapely.polygons(rings))
    faces = shapely.make_valid(faces[shapely.area(faces) > (100 * grid) ** 2], method="structure")
    if not len(faces):
        return _section(solid, float(solid.heights.mean()), grid)
    area = shapely.union_all(faces, grid_size=grid)
    return _as_points(shapely.get_rings(shapely.get_parts(area)), grid)


def _as_points(lines: np.ndarray, grid: float) -> list[Points]:
    return [points_of(line) for line in shapely.simplify(lines, 5 * grid) if line.length]
