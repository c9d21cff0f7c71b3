"""The site's parts and the background as geometry, each worked out once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Generic, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF
from shapely.geometry.base import BaseGeometry

from designer.document.selection import Ref
from designer.drawing.elements import Element, area
from designer.drawing.lifts import stop_square
from designer.drawing.segments import Segments, segments_of
from solvers.geometry.boxes import Box
from solvers.geometry.polygons import band, edges_of, polygon
from solvers.geometry.site import door_band, door_line, outline_wall
from solvers.geometry.storeys import storeys_of
from solvers.model import Door, Lift, Passage, Point, Project, Site, Tracing, Units, Wall

Value = TypeVar("Value")


class LastResult(Generic[Value]):
    """Remembers a function's last result. Unlike a cache it does not hash its large arguments."""

    def __init__(self, function: Callable[..., Value]) -> None:
        self._function = function
        self._last: tuple[tuple[Any, ...], Value] | None = None

    def __call__(self, *arguments: Any) -> Value:
        if self._last is None or self._last[0] != arguments:
            self._last = arguments, self._function(*arguments)
        return self._last[1]


@dataclass(frozen=True, eq=False)
class Part:
    record: Any
    shape: BaseGeometry
    # The centre line of a wall, a door or a passage.
    line: tuple[Point, ...] = ()

    @cached_property
    def box(self) -> Box:
        return (self.shape or shapely.LineString(self.line)).bounds

    @cached_property
    def path(self) -> QPainterPath:
        return path_of(area("", self.shape))

    @cached_property
    def faces(self) -> Segments:
        """The edges of the shape, each with the inside on its left."""
        return np.column_stack([ends.view(complex) for ends in edges_of(self.shape)])


@LastResult
def parts_of(site: Site) -> dict[Ref, Part]:
    parts = {Ref("floor"): _part(site.floor)} if site.floor else {}
    if site.levels:
        parts |= {Ref("level", s.id): _part(s.floor) for s in storeys_of(site) if s.id}
    for index, door in enumerate(site.floor.doors if site.floor else ()):
        parts[Ref("door", "", index)] = door_part(outline_wall(site.floor), door)
    parts |= {Ref("zone", zone.id): _part(zone) for zone in site.zones}
    parts |= {Ref("passage", passage.id): _part(passage) for passage in site.passages}
    parts |= {Ref("obstacle", obstacle.id): _part(obstacle) for obstacle in site.obstacles}
    for wall in site.walls:
        parts[Ref("wall", wall.id)] = _part(wall)
        parts |= {Ref("door", wall.id, i): door_part(wall, d) for i, d in enumerate(wall.doors)}
    return parts


@lru_cache(maxsize=1 << 15)
def _part(record: Any) -> Part:
    if isinstance(record, Wall):
        return Part(record, band(record.points, record.thickness), record.points)
    if isinstance(record, Passage):
        return Part(record, band(record.points, record.width), record.points)
    return Part(record, polygon(record.outline))


@lru_cache(maxsize=256)
def lift_part(lift: Lift, units: Units) -> Part:
    return Part(lift, shapely.union_all([stop_square(stop, units) for stop in lift.stops]))


@lru_cache(maxsize=1 << 12)
def door_part(wall: Wall, door: Door) -> Part:
    thickness = wall.thickness or door.width / 10  # the outline has none
    return Part(door, door_band(wall, door, thickness), door_line(wall, door))


@lru_cache(maxsize=1 << 15)
def path_of(element: Element) -> QPainterPath:
    path = QPainterPath()
    for line in element.lines:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in line]))
        if element.area is not None:
            path.closeSubpath()
    return path


def feet_on(segments: Segments, point: complex) -> NDArray[np.complex128]:
    """The point of each segment that is nearest to `point`."""
    start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
    share = ((point - start) * run.conj()).real / np.maximum(run.real**2 + run.imag**2, 1e-300)
    return start + np.clip(share, 0, 1) * run


def meeting(segments: Segments, box: Box) -> NDArray[np.bool_]:
    """Which segments have a box that meets `box`."""
    (x0, x1), (y0, y1) = segments.real.T, segments.imag.T
    beside = ((x0 < box[0]) & (x1 < box[0])) | ((x0 > box[2]) & (x1 > box[2]))
    return ~(beside | ((y0 < box[1]) & (y1 < box[1])) | ((y0 > box[3]) & (y1 > box[3])))


@LastResult
def traced_segments(tracings: tuple[Tracing, ...]) -> Segments:
    return segments_of([line for tracing in tracings for line in tracing.lines])


def background_boxes(project: Project) -> list[Box]:
    boxes = [shapely.MultiPoint(picture.corners).bounds for picture in project.pictures]
    if len(lines := traced_segments(project.tracings)):
        xs, ys = lines.real, lines.imag
        boxes.append((float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max())))
    return boxes
