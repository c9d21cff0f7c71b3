"""Finding a grid of cells for facilities that are all alike."""

from itertools import product

import numpy as np

from solvers.engine.blocks.free_floor import TOLERANCE, FreeFloor
from solvers.engine.blocks.problem import BlockProblem
from solvers.geometry.arrays import Floats

MAX_CELLS = 1000
MAX_OFFSETS = 8


def cells_for(problem: BlockProblem) -> Floats | None:
    """As bodies. None unless all facilities are rigid and alike, and each finds a cell."""
    shapes = problem.shapes
    gap = shapes.common_gap
    if gap is None or problem.count > MAX_CELLS or len(problem.fronting):
        return None
    low, high = shapes.narrowest.max(), shapes.widest.min()
    sizes = [
        np.array([width, shapes.area[0] / width]) for width in (high, low) if low < high + TOLERANCE
    ]
    grids = [
        _grid(problem.floor, size, gap, at)
        for size in sizes
        for at in _offsets(problem.floor, size, gap)
    ]
    cells = max(grids, key=len, default=np.zeros((0, 4)))
    return _central(problem, cells) if len(cells) >= problem.count else None


def _offsets(floor: FreeFloor, size: Floats, gap: float) -> list[Floats]:
    """Where grids begin that lie flush with a side of the floor or of a hole."""
    after = np.vstack([np.zeros(2), floor.holes[:, 2:]]) + gap
    before = np.vstack([floor.size, floor.holes[:, :2]]) - gap - size
    starts = (np.vstack([after, before]) + TOLERANCE / 2) % (size + gap) - TOLERANCE / 2
    choices = []
    for along in starts.T:
        _, first, uses = np.unique(along.round(6), return_index=True, return_counts=True)
        choices.append(along[first[np.argsort(-uses, kind="stable")[:MAX_OFFSETS]]])
    return [np.array(offset) for offset in product(*choices)]


def _grid(floor: FreeFloor, size: Floats, gap: float, offset: Floats) -> Floats:
    lines = []
    for axis in (0, 1):
        ends = offset[axis], floor.size[axis] - gap - size[axis] + TOLERANCE
        starts = np.arange(*ends, size[axis] + gap)
        lines.append(starts[starts > gap - TOLERANCE] + size[axis] / 2)
    free = np.ones((len(lines[0]), len(lines[1])), bool)
    reach = size / 2 + gap - TOLERANCE
    for hole in floor.holes:
        x, y = (
            (lines[a] > hole[a] - reach[a]) & (lines[a] < hole[a + 2] + reach[a]) for a in (0, 1)
        )
        free[np.ix_(x, y)] = False
    columns, rows = np.nonzero(free)
    return np.column_stack([lines[0][columns], lines[1][rows], np.tile(size, (len(rows), 1))])


def _central(problem: BlockProblem, cells: Floats) -> Floats:
    """On a roomy floor, only the cells near the locked facilities, the zones or the middle."""
    zones = np.unique(problem.zones[(problem.zones[:, 0] >= 0)], axis=0)
    foci = np.vstack([problem.locked_bodies[:, :2], (zones[:, :2] + zones[:, 2:]) / 2])
    foci = foci if len(foci) else problem.floor.size[None] / 2
    kept = min(MAX_CELLS, (2 + min(len(foci), 4)) * problem.count)
    remoteness = np.linalg.norm(cells[:, None, :2] - foci, axis=2).min(1)
    return cells[np.sort(np.argsort(remoteness, kind="stable")[:kept])]
