"""An orthographic camera that orbits a point and always looks down."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from designer.drawing.spatial.model import SpatialModel
from designer.drawing.spatial.prisms import Points

MIN_PITCH, MAX_PITCH = 8.0, 90.0
MIN_SCALE, MAX_SCALE = 1e-7, 1e5
# The share of the picture's sides that a fitted model takes.
FILL = 0.92


@dataclass(frozen=True)
class OrbitCamera:
    """Points of the picture are x + iy too, with y down."""

    # The point of the stacked plan, and the height, in the middle of the picture.
    target: complex = 0j
    target_height: float = 0.0
    # In degrees: how far the plan is turned anticlockwise, and how steeply the camera looks down.
    yaw: float = 28.0
    pitch: float = 40.0
    # Pixels for each unit of length.
    scale: float = 1.0
    size: complex = 1 + 1j

    @property
    def turn(self) -> complex:
        """Multiplies a direction of the plan into one to the right (real) and away (imaginary)."""
        return cmath.rect(1, math.radians(self.yaw))

    @property
    def slopes(self) -> tuple[float, float]:
        """How far a point rises in the picture for each unit away, and for each unit up."""
        pitch = math.radians(self.pitch)
        return self.scale * math.sin(pitch), self.scale * math.cos(pitch)

    def project(self, points: ArrayLike, heights: ArrayLike) -> Points:
        seen, (away, up) = (np.asarray(points) - self.target) * self.turn, self.slopes
        rise = away * seen.imag + up * (np.asarray(heights) - self.target_height)
        return self.size / 2 + self.scale * seen.real - 1j * rise

    def orbited(self, yaw: float, pitch: float) -> "OrbitCamera":
        pitch = min(MAX_PITCH, max(MIN_PITCH, self.pitch + pitch))
        return replace(self, yaw=(self.yaw + yaw) % 360, pitch=pitch)

    def panned(self, pixels: complex) -> "OrbitCamera":
        """The target stays at its height, so the model goes on turning about what is in view."""
        step = complex(pixels.real / self.scale, -pixels.imag / self.slopes[0])
        return replace(self, target=self.target - step / self.turn)

    def zoomed(self, factor: float, about: complex) -> "OrbitCamera":
        scale = min(MAX_SCALE, max(MIN_SCALE, self.scale * factor))
        return replace(self, scale=scale).panned((about - self.size / 2) * (1 - scale / self.scale))

    def fitting(self, model: SpatialModel, elevations: Sequence[float]) -> "OrbitCamera":
        points, heights = _hull(model, elevations)
        low, high = (complex(pick(points.real), pick(points.imag)) for pick in (min, max))
        height = float(heights.min() + heights.max()) / 2
        camera = replace(self, target=(low + high) / 2, target_height=height, scale=1.0)
        seen = camera.project(points, heights)
        low, high = (complex(pick(seen.real), pick(seen.imag)) for pick in (min, max))
        span = high - low + 1e-9 * (1 + 1j)
        scale = FILL * min(self.size.real / span.real, self.size.imag / span.imag)
        camera = camera.panned(self.size / 2 - (low + high) / 2)
        return replace(camera, scale=min(MAX_SCALE, max(MIN_SCALE, scale)))


def true_elevations(model: SpatialModel) -> list[float]:
    return [deck.elevation for deck in model.decks]


def spread_elevations(model: SpatialModel) -> list[float]:
    """So far apart that, from the usual pitch and any side, none hides much of the one below."""
    elevations = [0.0]
    for below in model.decks[:-1]:
        floor = below.patches[0].rings[0]
        sides = np.ptp(floor.real), np.ptp(floor.imag)
        depth = min(max(sides), 1.3 * min(sides))
        elevations.append(
            elevations[-1] + depth * math.tan(math.radians(OrbitCamera.pitch)) + 4 * model.metre
        )
    return elevations


def _hull(model: SpatialModel, elevations: Sequence[float]) -> tuple[Points, np.ndarray]:
    """Points that hold the whole model between them, and their heights."""
    points, heights = [], []
    for deck, elevation in zip(model.decks, elevations, strict=True):
        tops = [(piece.corners, prism.top) for prism in deck.prisms for piece in prism.pieces]
        for corners, height in ((deck.patches[0].rings[0], 0.0), *tops):
            points.append(corners - deck.offset)
            heights.append(np.full(len(corners), elevation + height))
    return np.concatenate(points), np.concatenate(heights)
