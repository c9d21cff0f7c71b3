"""Draws shapes given in the project's coordinates into a part of a DXF document."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout

from designer.drawing.labels import PlanText
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.names import literal_text
from designer.formats.dxf.writing.layers import TEXT_STYLE
from solvers.model import Point

Vertices = Iterable[Sequence[float]]


@dataclass(frozen=True)
class Pen:
    space: BaseLayout
    frame: Transform
    # The length, before the frame, of one millimetre on paper.
    millimetre: float

    def line(
        self, layer: str, points: Vertices, closed: bool = False, **attributes: Any
    ) -> LWPolyline:
        """A third number in a point is the bulge of a true arc."""
        return self.space.add_lwpolyline(
            self._vertices(points), "xyb", close=closed, dxfattribs={"layer": layer, **attributes}
        )

    def hatch(
        self, layer: str, rings: Iterable[Vertices], pattern: str, spacing: float, colour: int = 256
    ) -> None:
        """The first ring is the outside. `spacing` is in millimetres on paper."""
        hatch = self.space.add_hatch(color=colour, dxfattribs={"layer": layer})
        if pattern == "SOLID":
            hatch.set_solid_fill(color=colour, style=0)
        else:
            scale = spacing / 3.175 * self.millimetre * self.frame.scale
            hatch.set_pattern_fill(
                pattern, color=colour, scale=scale, angle=self.frame.turn, style=0
            )
        for index, ring in enumerate(rings):
            hatch.paths.add_polyline_path(self._vertices(ring), flags=0 if index else 1)

    def arrowhead(
        self, layer: str, tail: Point, tip: Point, size: float, **attributes: Any
    ) -> None:
        """`size` is in millimetres on paper."""
        if length := math.dist(tail, tip):
            back = complex(tail[0] - tip[0], tail[1] - tip[1]) * size * self.millimetre / length
            corners = [complex(*tip) + back * side for side in (0, 1 + 0.3j, 1 - 0.3j)]
            points = self.frame.points((corner.real, corner.imag) for corner in corners)
            self.space.add_solid(points, dxfattribs={"layer": layer, **attributes})

    def text(
        self,
        layer: str,
        text: str,
        at: Point,
        height: float,
        align: str = "MIDDLE_CENTER",
        turn: float = 0.0,
    ) -> None:
        self.space.add_text(
            literal_text(text),
            height=height * self.frame.scale,
            rotation=(turn + self.frame.turn) % 360,
            dxfattribs={"layer": layer, "style": TEXT_STYLE},
        ).set_placement(self.frame.point(at), align=TextEntityAlignment[align])

    def plan_text(self, layer: str, text: PlanText) -> None:
        for line, at, turn in text.placed_lines(self.frame.turn):
            self.text(layer, line, at, text.height, turn=turn)

    def _vertices(self, points: Vertices) -> list[tuple[float, float, float]]:
        return [(*self.frame.point(p), p[2] if len(p) > 2 else 0.0) for p in points]
