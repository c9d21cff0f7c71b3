"""Where the site lies on a page."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.reports.marks import Box
from solvers.evaluation.analysis import Figures
from solvers.geometry.boxes import Box as Bounds
from solvers.geometry.boxes import extent
from solvers.geometry.footprint import Body
from solvers.geometry.site import site_shapes
from solvers.model import METRES, Point


@dataclass(frozen=True)
class Viewport:
    bounds: Bounds
    # Points on the page for one unit of the site.
    scale: float
    # The top left corner of `bounds` on the page.
    corner: Point

    @classmethod
    def centred(cls, bounds: Bounds, box: Box, scale: float | None = None) -> "Viewport":
        """`bounds` in the middle of `box`: at `scale`, or as large as fits."""
        width, height = extent(bounds)
        scale = scale or min(box.width / width, box.height / height)
        left, top = (box.width - scale * width) / 2, (box.height - scale * height) / 2
        return cls(bounds, scale, (box.x + left, box.y + top))

    @property
    def box(self) -> Box:
        width, height = extent(self.bounds)
        return Box(*self.corner, self.scale * width, self.scale * height)

    def point(self, point: Point) -> Point:
        x, y = point[0] - self.bounds[0], self.bounds[3] - point[1]
        return self.corner[0] + self.scale * x, self.corner[1] + self.scale * y

    def line(self, points: Iterable[Point]) -> list[Point]:
        return [self.point(point) for point in points]

    def rings(self, geometry: BaseGeometry) -> list[list[Point]]:
        rings = shapely.get_rings(shapely.get_parts(geometry))
        return [self.line(shapely.get_coordinates(ring)[:-1].tolist()) for ring in rings]


def bounds_of(layouts: Iterable[Figures]) -> Bounds:
    """Round all that the plans of these layouts show. Never without width or height."""
    shapes: list[BaseGeometry | None] = []
    for figures in layouts:
        project, layout = figures.project, figures.layout
        site = site_shapes(project.site.shifted(layout.shifts))
        shapes += [site.floor, *site.walls, *site.obstacles, *site.passages, *site.zones.values()]
        shapes += [
            Body(facility, layout.placements[facility.id]).polygon()
            for facility in project.facilities_in(layout)
            if facility.id in layout.placements
        ]
    left, bottom, right, top = shapely.total_bounds(shapes).tolist()
    if not (math.isfinite(left) and right > left and top > bottom):
        return 0.0, 0.0, 30 / METRES[project.units], 10 / METRES[project.units]
    return left, bottom, right, top
