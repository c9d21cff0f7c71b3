"""Shapes as convex parts, and the site as hazards made of such parts."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.compiled.records import Records, zeros
from solvers.engine.aisles.data import NO_BODY, NO_CLEARANCE, NO_TRIP, NO_VEHICLE, ConvexPart
from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.polygons import edges_of, grown, segments, trapezoids, union_of
from solvers.geometry.site import SiteShapes

# A ring with more points than this is a flattened curve, and gives way to a few chords outside it.
FINE_CURVE = 40


def convex_parts(shape: BaseGeometry, slack: float, stray: float) -> Floats:
    """Four corners for each, anticlockwise. They cover the shape, and curves by `stray` more."""
    if shape.is_empty:
        return np.zeros((0, 4, 2))
    if shapely.get_num_coordinates(shape) > FINE_CURVE:
        shape = _coarse(shape, stray)
    elif isinstance(shape, shapely.Polygon) and shapely.get_num_coordinates(shape) == 5:
        corners = edges_of(shape)[0]
        if len(corners) == 4 and shape.area >= shape.convex_hull.area * (1 - 1e-9):
            return corners[None]
    # Turning leaves noise in upright edges, and each different x would begin a slab.
    step = 2.0 ** np.floor(np.log2(slack / 16))
    quads = trapezoids(shapely.set_precision(shape, step))
    return quads[quads[:, 1, 0] - quads[:, 0, 0] > 2 * step]


def _coarse(shape: BaseGeometry, stray: float) -> BaseGeometry:
    simple = shape.simplify(stray / 2)
    exact = {edge.tobytes() for edge in np.hstack(edges_of(shape.simplify(1e-6 * stray)))}
    chords = [edge for edge in np.hstack(edges_of(simple)) if edge.tobytes() not in exact]
    if not chords:
        return simple
    bands = shapely.buffer(
        segments(*np.reshape(chords, (-1, 2, 2)).swapaxes(0, 1)), 0.6 * stray, cap_style="square"
    )
    return shapely.union_all([simple, *bands]).simplify(stray / 20)


class PartTable:
    """Collects the parts of hazards and poses."""

    def __init__(self, slack: float, stray: float) -> None:
        self.slack, self.stray, self.count = slack, stray, 0
        self._batches: list[tuple[Floats, int, int, float]] = []

    def add(
        self, quads: Floats, keeps_off: int = 0, zoning: int = 0, corner_gap: float = 0.0
    ) -> int:
        """Returns the number of the first. A route turns `corner_gap` outside their corners."""
        self._batches.append((quads, keeps_off, zoning, corner_gap))
        self.count += len(quads)
        return self.count - len(quads)

    def add_shape(
        self, shape: BaseGeometry, keeps_off: int = 0, zoning: int = 0, corner_gap: float = 0.0
    ) -> None:
        self.add(convex_parts(shape, self.slack, self.stray), keeps_off, zoning, corner_gap)

    def arrays(self) -> tuple[Records[ConvexPart], Floats]:
        corners = np.concatenate([quads for quads, *_ in self._batches])
        counts, parts = [len(quads) for quads, *_ in self._batches], zeros(ConvexPart, len(corners))
        keeps_off, zoning, gap = np.repeat([rest for _, *rest in self._batches], counts, axis=0).T
        parts["keeps_off"], parts["zoning"] = keeps_off, zoning
        (parts["x0"], parts["y0"]), (parts["x1"], parts["y1"]) = corners.min(1).T, corners.max(1).T
        sides = np.roll(corners, -1, axis=1) - corners
        parts["is_box"] = (abs(sides).min(axis=2) <= self.slack / 4).all(axis=1)
        # A triangle has a side of no length, which stands upright.
        is_real, upright = (lengths(sides) > 0)[..., None], [(1, 0), (0, 1), (-1, 0), (0, -1)]
        sides = np.where(is_real, sides, upright)
        normals = sides[..., ::-1] * (1, -1) / lengths(sides)[..., None]
        offsets = (normals * corners).sum(axis=2, keepdims=True)
        turning = corners + gap[:, None, None] * (normals + np.roll(normals, 1, axis=1))
        return parts, np.concatenate([turning, normals, offsets], axis=2)


def site_hazards(
    shapes: SiteShapes, floor: BaseGeometry, around: BaseGeometry
) -> Iterator[tuple[BaseGeometry, int]]:
    """Each shape with what it keeps off. `around` is a shape well beyond the floor."""
    everything = NO_CLEARANCE | NO_BODY | NO_VEHICLE | NO_TRIP
    yield around.difference(floor), everything
    if shapes.inside is not None and shapes.inside is not shapes.floor:
        yield around.difference(shapes.inside), NO_BODY
    for whole, opened in zip(shapes.walls, shapes.open_walls, strict=True):
        if opened is whole:
            yield whole, everything
        else:
            yield whole, NO_CLEARANCE | NO_BODY
            yield opened, NO_VEHICLE | NO_TRIP
    yield from ((obstacle, everything & ~NO_TRIP) for obstacle in shapes.obstacles)
    yield from ((area, NO_BODY) for area in shapes.clear_areas)


def drivable(
    floor: BaseGeometry, solids: Sequence[BaseGeometry], half_width: float
) -> BaseGeometry:
    """Where the centre of a vehicle may be."""
    return grown(floor, -half_width).difference(grown(union_of(solids), half_width))
