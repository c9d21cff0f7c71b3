"""The size of a cell, and the blocks of cells that a facility may claim."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.classic.common.poses import UprightPose, aspect_is_legal, poses
from solvers.classic.common.site_boxes import working_box
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Footprint
from solvers.model import Facility, Point, Project

MAX_CELLS = 250_000
CELLS_A_SIDE = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 125, 160, 200, 250, 320, 400, 500)
# A cell is fine enough if rounding up to whole cells costs at most these shares...
LOSS_OF_SPARE_FLOOR = 0.25
LOSS_OF_AREA = 0.2
# ...and a block is compact enough if it has at most this many times the fewest cells.
LOOSEST_BLOCK = 1.1
_TOLERANCE = 1e-9


class Block(NamedTuple):
    columns: int
    rows: int
    # The body, which stands in the middle of the block.
    pose: UprightPose


def grid_shape(box: Box, cell: float) -> tuple[int, int]:
    """Columns and rows."""
    return int((box[2] - box[0]) / cell + _TOLERANCE), int((box[3] - box[1]) / cell + _TOLERANCE)


def cell_size(project: Project) -> float | None:
    """The coarsest cell that wastes little, else the least wasteful; None if none leaves room."""
    box, facilities = working_box(project), project.movable
    floor = (box[2] - box[0]) * (box[3] - box[1])
    sides = np.array([Footprint.of(facility).outer_size for facility in facilities], float)
    flexible = np.array([f.size is None and not f.has_clearance for f in facilities])
    areas = np.where(flexible, [f.least_area for f in facilities], sides.prod(axis=1))
    bearable = min(LOSS_OF_SPARE_FLOOR * (floor - areas.sum()), LOSS_OF_AREA * areas.sum())
    losses = {}
    for cell in _cell_sizes(box, areas.tolist()):
        whole_sides = np.ceil(sides / cell - _TOLERANCE).prod(axis=1)
        needed = np.where(flexible, np.ceil(areas / cell**2 - _TOLERANCE), whole_sides).sum()
        if needed <= math.prod(grid_shape(box, cell)) <= MAX_CELLS:
            losses[cell] = needed * cell**2 - areas.sum()
            if losses[cell] <= bearable + _TOLERANCE * floor and _all_have_blocks(
                facilities, box, cell
            ):
                return cell
    by_loss = sorted(losses, key=losses.__getitem__)
    return next((cell for cell in by_loss if _all_have_blocks(facilities, box, cell)), None)


def spare_floor(project: Project) -> str | None:
    if cell_size(project):
        return None
    return "the facilities do not fit the floor in whole grid cells; it needs spare floor"


def blocks(facility: Facility, box: Box, cell: float) -> list[Block]:
    """The blocks that the facility fills exactly, or, if there are none, the most compact."""
    found = list(_blocks(facility, box, cell))
    fewest = min((block.columns * block.rows for block in found), default=0)
    exact = math.isclose(fewest * cell**2, facility.least_area)
    most = math.inf if facility.size else fewest * (1 if exact else LOOSEST_BLOCK)
    return [block for block in found if block.columns * block.rows <= most]


def _cell_sizes(box: Box, areas: list[float]) -> list[float]:
    """First the cells of which every area is a whole number, as in the paper."""
    common = math.gcd(*(round(area * 1e6) for area in areas)) / 1e6
    roots = [math.sqrt(common / parts) for parts in range(1, 101)] if common else []
    round_roots = [round(root, 3) for root in roots if math.isclose(root, round(root, 3))]
    longer = max(box[2] - box[0], box[3] - box[1])
    whole = [cell for cell in round_roots if longer / cell <= CELLS_A_SIDE[-1] / 2]
    return [*whole, *(longer / count for count in CELLS_A_SIDE)] if longer > 0 else []


def _all_have_blocks(facilities: Sequence[Facility], box: Box, cell: float) -> bool:
    return all(any(_blocks(facility, box, cell)) for facility in facilities)


def _blocks(facility: Facility, box: Box, cell: float) -> Iterator[Block]:
    columns, rows = grid_shape(box, cell)
    for pose in poses(facility) if facility.size else _shapes(facility, columns, rows, cell):
        across, up = _cells_spanned(facility, pose[:2], cell)
        if across <= columns and up <= rows:
            yield Block(across, up, pose)


def _shapes(facility: Facility, columns: int, rows: int, cell: float) -> Iterator[UprightPose]:
    """The squarest shape, and the legal ones that span whole cells along one side."""
    squarest, area = poses(facility)[0], facility.least_area
    widths = {squarest.width: None}
    for count in range(1, max(columns, rows) + 1):
        side = count * cell - 2 * Footprint.of(facility).clearance_width
        if side > 0 and aspect_is_legal(facility, side, area / side):
            widths |= {side: None, area / side: None}
    by_span: dict[tuple[int, ...], float] = {}
    for width in widths:
        by_span.setdefault(_cells_spanned(facility, (width, area / width), cell), width)
    return (UprightPose(width, area / width, squarest.quarter) for width in by_span.values())


def _cells_spanned(facility: Facility, size: Point, cell: float) -> tuple[int, ...]:
    outer = replace(Footprint.of(facility), size=size).outer_size
    return tuple(math.ceil(side / cell - _TOLERANCE) for side in outer)
