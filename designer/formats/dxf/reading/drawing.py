"""A drawing reduced to polylines. Points are complex numbers, x + iy."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from designer.formats.dxf.frame import Transform, units_of
from designer.formats.dxf.reading.header_units import LengthUnit
from solvers.geometry.boxes import Box
from solvers.model import Point, Units

Points = NDArray[np.complex128]


@dataclass(frozen=True, slots=True)
class Affine:
    """z becomes turning * z + mirroring * conjugate(z) + shift."""

    turning: complex = 1
    mirroring: complex = 0
    shift: complex = 0

    @classmethod
    def with_axes(cls, x: complex, y: complex, shift: complex) -> "Affine":
        return cls((x - 1j * y) / 2, (x + 1j * y) / 2, shift)

    @classmethod
    def of(cls, frame: Transform) -> "Affine":
        return cls(
            complex(*Transform(frame.scale, frame.turn).point((1, 0))), 0, complex(*frame.offset)
        )

    @property
    def x_axis(self) -> complex:
        return self.turning + self.mirroring

    @property
    def y_axis(self) -> complex:
        return 1j * (self.turning - self.mirroring)

    @property
    def mirrors(self) -> bool:
        return abs(self.mirroring) > abs(self.turning)

    @property
    def keeps_shape(self) -> bool:
        least, most = sorted((abs(self.turning), abs(self.mirroring)))
        return least <= 1e-6 * most

    @property
    def turn(self) -> float:
        """In degrees. A mirror image counts as flipped left to right and then turned."""
        return math.degrees(cmath.phase(-self.x_axis if self.mirrors else self.x_axis))

    def point(self, z: complex) -> complex:
        return self.turning * z + self.mirroring * z.conjugate() + self.shift

    def points(self, z: Points) -> Points:
        moved = self.turning * z + self.shift
        return moved + self.mirroring * z.conjugate() if self.mirroring else moved

    def then(self, after: "Affine") -> "Affine":
        linear = Affine(after.turning, after.mirroring)
        return Affine.with_axes(
            linear.point(self.x_axis), linear.point(self.y_axis), after.point(self.shift)
        )


@dataclass(slots=True)
class Stroke:
    layer: str
    # Curves are flattened. A closed stroke ends on its first point.
    points: Points
    # Of a stroke with true arcs: its vertices, and the bulge of the edge that starts at each.
    arcs: tuple[Points, tuple[float, ...]] | None = None
    width: float = 0.0
    filled: bool = False
    # None while it depends on the layer.
    dashed: bool | None = False
    mark: str = ""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and self.points[0] == self.points[-1]

    def moved(self, by: Affine, layer: str | None = None) -> "Stroke":
        arcs = None
        if self.arcs and by.keeps_shape:
            bulges = tuple(-bulge for bulge in self.arcs[1]) if by.mirrors else self.arcs[1]
            arcs = by.points(self.arcs[0]), bulges
        width = self.width and self.width * abs(by.x_axis)
        points = by.points(self.points)
        return Stroke(layer or self.layer, points, arcs, width, self.filled, self.dashed, self.mark)


@dataclass(frozen=True, slots=True)
class TextEntity:
    layer: str
    at: complex
    words: str


@dataclass(frozen=True, slots=True)
class BlockUse:
    """A block reference at any depth. It comes before the references that are nested in it."""

    block: str
    layer: str
    placing: Affine
    # Its share of the drawing's strokes.
    strokes: range
    attributes: Mapping[str, str]
    mark: str


@dataclass(frozen=True)
class Dimension:
    layer: str
    at: complex
    # In drawing units, and the text that is shown for it.
    measured: float
    shown: str


@dataclass
class Drawing:
    name: str = ""
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[TextEntity] = field(default_factory=list)
    uses: list[BlockUse] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    # The layers that are off or frozen.
    hidden: frozenset[str] = frozenset()
    header_unit: LengthUnit | None = None
    mark: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def header_units(self) -> Units | None:
        """The header's unit, if a project can have it."""
        return units_of(self.header_unit.metres) if self.header_unit else None


def xy(z: complex) -> Point:
    return float(z.real), float(z.imag)


def as_pairs(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])


def points_of(shape: shapely.Geometry | np.ndarray) -> Points:
    x, y = shapely.get_coordinates(shape).T
    return x + 1j * y


def lines_of(strokes: Sequence[Stroke]) -> np.ndarray:
    """One shapely line for each stroke."""
    if not strokes:
        return np.empty(0, object)
    arrays = [stroke.points for stroke in strokes]
    owners = np.repeat(np.arange(len(arrays)), list(map(len, arrays)))
    return np.asarray(shapely.linestrings(as_pairs(np.concatenate(arrays)), indices=owners))


def segments_of(strokes: Sequence[Stroke]) -> tuple[Points, Points]:
    """The starts and the ends of all straight pieces."""
    if not strokes:
        return np.empty(0, complex), np.empty(0, complex)
    arrays = [stroke.points for stroke in strokes]
    points = np.concatenate(arrays)
    starts, ends = points[:-1], points[1:]
    real = starts != ends
    real[np.cumsum(list(map(len, arrays[:-1])), dtype=int) - 1] = False
    return starts[real], ends[real]


def segment_lines(starts: Points, ends: Points) -> np.ndarray:
    return np.asarray(shapely.linestrings(np.stack([as_pairs(starts), as_pairs(ends)], axis=1)))


def moved(strokes: Sequence[Stroke], frame: Transform) -> list[Stroke]:
    by = Affine.of(frame)
    return list(strokes) if frame == Transform() else [stroke.moved(by) for stroke in strokes]


def box_of(strokes: Sequence[Stroke]) -> Box:
    points = np.concatenate([stroke.points for stroke in strokes])
    x, y = points.real, points.imag
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())
