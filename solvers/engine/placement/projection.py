"""Projecting a point onto the nearest feasible region."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel, routine
from solvers.compiled.records import int64
from solvers.engine.placement.data import ChainState, PoseRow, ProblemData
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, X, Y
from solvers.geometry.boxes import Box
from solvers.model import Point

Hints = NDArray[np.int32]

# Each cell of a grid lists the regions that are nearest to a few points in it, then -1.
HINTS_A_CELL = 8
SAMPLES = tuple((u, v) for u in (0.5, 0.1, 0.9) for v in (0.5, 0.1, 0.9))
# Filling the hints of all region sets tests about this many pairs of a cell and a region.
HINT_WORK = 3e7


@routine
def project_onto_region(regions: Floats, region: int, x: float, y: float) -> tuple[float, float]:
    cos, sin = regions[region, COS], regions[region, SIN]
    dx, dy = x - regions[region, X], y - regions[region, Y]
    along = min(max(dx * cos + dy * sin, 0.0), regions[region, LENGTH])
    across = min(max(dy * cos - dx * sin, 0.0), regions[region, DEPTH])
    x, y = along * cos - across * sin, along * sin + across * cos
    return regions[region, X] + x, regions[region, Y] + y


@routine
def squared_distance(regions: Floats, region: int, x: float, y: float) -> float:
    """The squared distance from a point to a region."""
    px, py = project_onto_region(regions, region, x, y)
    return (px - x) ** 2 + (py - y) ** 2


@routine
def _nearest_region(data: ProblemData, pose: PoseRow, region: int, x: float, y: float) -> int:
    least = np.inf
    if 0 <= region - pose.first_region < pose.region_count:
        least = squared_distance(data.regions, region, x, y)
        if least <= data.constants.slack**2:
            return region
    constants, hints = data.constants, data.hints
    row = int(min(max((y - constants.y0) / constants.cell, 0.0), hints.shape[1] - 1))
    column = int(min(max((x - constants.x0) / constants.cell, 0.0), hints.shape[2] - 1))
    for slot in range(HINTS_A_CELL):
        hint = int64(hints[pose.region_set, row, column, slot])
        if hint < 0:
            break
        distance = squared_distance(data.regions, hint, x, y)
        if distance < least:
            region, least = hint, distance
    return region


@routine
def project_onto_site(
    data: ProblemData, state: ChainState, facility: int, x: float, y: float, pose: int
) -> None:
    """Put a facility at the feasible centre nearest to (x, y). Its initial one is allowed too."""
    place, own = state.places[facility], data.facilities[facility]
    is_initial = pose == own.initial_pose and x == own.initial_x and y == own.initial_y
    if data.poses[pose].region_set < 0 and not is_initial:
        pose = own.first_pose
    if data.poses[pose].region_set >= 0:
        place.region = _nearest_region(data, data.poses[pose], place.region, x, y)
    if not is_initial:
        x, y = project_onto_region(data.regions, place.region, x, y)
    place.x, place.y, place.pose = x, y, pose


@routine
def _nearest_of(regions: Floats, choice: NDArray[np.int64], count: int, x: float, y: float) -> int:
    best, least = 0, np.inf
    for index in range(count):
        distance = squared_distance(regions, choice[index], x, y)
        if distance < least:
            best, least = choice[index], distance
            if least < 1e-18:
                break
    return best


@routine
def _shortlist(regions: Floats, x: float, y: float, cell: float, choice: NDArray[np.int64]) -> int:
    """The regions that can be the nearest to some point of the cell round (x, y)."""
    least = np.inf
    for region in range(len(regions)):
        least = min(least, squared_distance(regions, region, x, y))
    limit, count = (np.sqrt(least) + 1.5 * cell) ** 2, 0
    for region in range(len(regions)):
        if squared_distance(regions, region, x, y) <= limit:
            choice[count] = region
            count += 1
    return count


@routine
def _covering(regions: Floats, left: float, bottom: float, cell: float) -> int:
    """The first region that holds a whole cell, or -1. Any region with a depth is upright."""
    for region in range(len(regions)):
        spare_x = regions[region, X] + regions[region, LENGTH] - left - cell
        spare_y = regions[region, Y] + regions[region, DEPTH] - bottom - cell
        if min(left - regions[region, X], bottom - regions[region, Y], spare_x, spare_y) >= 0:
            return region
    return -1


@routine
def _note(listed: Hints, region: int) -> None:
    for slot in range(len(listed)):
        if listed[slot] < 0 or listed[slot] == region:
            listed[slot] = region
            return


@kernel
def _fill_hints(
    regions: Floats, first: int, corner: Point, cell: float, hints: Hints, choice: NDArray[np.int64]
) -> None:
    """Fill the grid of one set of regions, which are numbered from `first`."""
    for row in range(hints.shape[0]):
        for column in range(hints.shape[1]):
            left, bottom = corner[0] + column * cell, corner[1] + row * cell
            hints[row, column, 0] = _covering(regions, left, bottom, cell)
            if hints[row, column, 0] >= 0:
                hints[row, column, 0] += first
                continue
            count = _shortlist(regions, left + cell / 2, bottom + cell / 2, cell, choice)
            for u, v in SAMPLES:
                best = _nearest_of(regions, choice, count, left + u * cell, bottom + v * cell)
                _note(hints[row, column], first + best)


def hints_for(region_sets: list[Floats], box: Box, facilities: int) -> tuple[Hints, float]:
    """For each set of regions a grid over `box` that lists the nearest, and the size of a cell."""
    width, height = box[2] - box[0], box[3] - box[1]
    regions = sum(len(region_set) + 20 for region_set in region_sets)
    cells = min(max(600, 6 * facilities), HINT_WORK / max(1, regions))
    cell = math.sqrt(width * height / cells)
    grid = math.ceil(height / cell), math.ceil(width / cell)
    hints = np.full((len(region_sets), *grid, HINTS_A_CELL), -1, np.int32)
    first, choice = 0, np.empty(max(map(len, region_sets)), np.int64)
    for region_set, listed in zip(region_sets, hints, strict=True):
        _fill_hints(region_set, first, box[:2], cell, listed, choice)
        first += len(region_set)
    return hints, cell
