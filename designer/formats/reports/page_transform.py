"""The transform from site coordinates to a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from designer.drawing.elements import PlanDescription
from designer.formats.reports.marks import Rect
from solvers.evaluation.analysis import Figures
from solvers.geometry.boxes import Box, box_round, extent
from solvers.model import METRES, Placement, Point


@dataclass(frozen=True)
class PageTransform:
    bounds: Box
    # Points on the page for one unit of the site.
    scale: float
    # The top left corner of `bounds` on the page.
    corner: Point

    @classmethod
    def centred(cls, bounds: Box, box: Rect, scale: float | None = None) -> "PageTransform":
        """`bounds` in the middle of `box`: at `scale`, or as large as fits."""
        width, height = extent(bounds)
        scale = scale or min(box.width / width, box.height / height)
        left, top = (box.width - scale * width) / 2, (box.height - scale * height) / 2
        return cls(bounds, scale, (box.x + left, box.y + top))

    @property
    def box(self) -> Rect:
        width, height = extent(self.bounds)
        return Rect(*self.corner, self.scale * width, self.scale * height)

    def point(self, point: Point) -> Point:
        x, y = point[0] - self.bounds[0], self.bounds[3] - point[1]
        return self.corner[0] + self.scale * x, self.corner[1] + self.scale * y

    def line(self, points: Iterable[Point], placement: Placement | None = None) -> list[Point]:
        """With a placement, the points are in its own frame."""
        return list(map(self.point, map(placement.to_site, points) if placement else points))


def bounds_of(layouts: Sequence[Figures]) -> Box:
    """Round all that the plans of these layouts show. Never without width or height."""
    boxes = [box for figures in layouts if (box := PlanDescription(figures.resolved).bounds)]
    if boxes and min(extent(box_round(boxes))) > 0:
        return box_round(boxes)
    metres = METRES[layouts[0].project.units]
    return 0.0, 0.0, 30 / metres, 10 / metres
