"""The geometry of a column grid: its axes and the places of its columns."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import shapely

from solvers.geometry.boxes import Box, box_round, rectangle
from solvers.geometry.polygons import polygon
from solvers.geometry.storeys import floor_at
from solvers.model import ColumnGrid, Floor, Placement, Point, Site, turn_vector


class AxisLine(NamedTuple):
    # As in `Attachment.edge`.
    index: int  # type: ignore[assignment]
    name: str
    # The name stands beyond the end, which is at the top or on the left.
    start: Point
    end: Point


def to_site(grid: ColumnGrid, point: Point) -> Point:
    return Placement(grid.origin, turn=grid.turn).to_site(point)


def floor_box(floor: Floor, origin: Point, turn: float) -> Box:
    """The box round the floor in the frame of a grid with that origin and turn."""
    corners = shapely.get_coordinates(polygon(floor.outline)).view(complex).ravel()
    own = (corners - complex(*origin)) / complex(*turn_vector(turn))
    return (
        float(own.real.min()),
        float(own.imag.min()),
        float(own.real.max()),
        float(own.imag.max()),
    )


def axis_lines(grid: ColumnGrid, site: Site) -> list[AxisLine]:
    """Each reaches across the other axes; if there is only one of those, across the floor."""
    return _axis_lines(grid, floor_at(site, grid.origin))


@lru_cache(maxsize=16)
def _axis_lines(grid: ColumnGrid, floor: Floor | None) -> list[AxisLine]:
    xs, ys = ([axis.at for axis in axes] or [0.0] for axes in (grid.x_axes, grid.y_axes))
    box = min(xs), min(ys), max(xs), max(ys)
    if floor:
        # Out to an outer wall that lies within a bay, so that the names stand outside.
        whole = floor_box(floor, grid.origin, grid.turn)
        bays = [(max(v) - min(v)) / (len(v) - 1) if len(v) > 1 else float("inf") for v in (xs, ys)]
        near = [
            w if abs(w - b) <= bays[n % 2] else b
            for n, (w, b) in enumerate(zip(whole, box, strict=True))
        ]
        box = box_round([box, (near[0], near[1], near[2], near[3])])
    x0, y0, x1, y1 = box
    lines = [(n, a.name, (a.at, y0), (a.at, y1)) for n, a in enumerate(grid.x_axes)]
    lines += [(-1 - n, a.name, (x1, a.at), (x0, a.at)) for n, a in enumerate(grid.y_axes)]
    return [
        AxisLine(n, name, to_site(grid, a), to_site(grid, b)) for n, name, a, b in lines if a != b
    ]


def column_outlines(grid: ColumnGrid) -> Iterator[tuple[tuple[int, int], tuple[Point, ...]]]:
    """For each crossing, the indices of its x and y axes and the outline of a column there."""
    if grid.column:
        width, depth = grid.column[0] / 2, grid.column[1] / 2
        for row, y in enumerate(grid.y_axes):
            for column, x in enumerate(grid.x_axes):
                corners = rectangle(x.at - width, y.at - depth, x.at + width, y.at + depth)
                on_site = (to_site(grid, corner) for corner in corners)
                yield (
                    (column, row),
                    tuple((round(x, 9) + 0.0, round(y, 9) + 0.0) for x, y in on_site),
                )
