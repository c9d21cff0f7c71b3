"""Finding a grid of cells for facilities that are all alike."""

from itertools import product

import numpy as np

from solvers.engine.blocks.ground import HAIR
from solvers.engine.blocks.problem import Problem
from solvers.engine.blocks.shapes import Floats

MAX_CELLS = 1000
MAX_OFFSETS = 8


def cells_for(problem: Problem) -> Floats | None:
    """As bodies. None unless all facilities are rigid and alike, and each finds a cell."""
    shapes = problem.shapes
    alike = all(np.ptp(values) < HAIR for values in (shapes.area, shapes.long, shapes.clearance))
    if not (alike and shapes.rigid.all()) or problem.count > MAX_CELLS or len(problem.fronting):
        return None
    low, high = shapes.narrowest.max(), shapes.widest.min()
    sizes = [
        np.array([width, shapes.area[0] / width]) for width in (high, low) if low < high + HAIR
    ]
    grids = [_grid(problem, size, offset) for size in sizes for offset in _offsets(problem, size)]
    cells = max(grids, key=len, default=np.zeros((0, 4)))
    return _central(problem, cells) if len(cells) >= problem.count else None


def _offsets(problem: Problem, size: Floats) -> list[Floats]:
    """Where grids begin that lie flush with a side of the floor or of a hole."""
    band, ground = problem.shapes.clearance[0], problem.ground
    after = np.vstack([np.zeros(2), ground.holes[:, 2:]]) + band
    before = np.vstack([ground.size, ground.holes[:, :2]]) - band - size
    starts = (np.vstack([after, before]) + HAIR / 2) % (size + band) - HAIR / 2
    choices = []
    for along in starts.T:
        _, first, uses = np.unique(along.round(6), return_index=True, return_counts=True)
        choices.append(along[first[np.argsort(-uses, kind="stable")[:MAX_OFFSETS]]])
    return [np.array(offset) for offset in product(*choices)]


def _grid(problem: Problem, size: Floats, offset: Floats) -> Floats:
    band, ground = problem.shapes.clearance[0], problem.ground
    lines = []
    for axis in (0, 1):
        ends = offset[axis], ground.size[axis] - band - size[axis] + HAIR
        starts = np.arange(*ends, size[axis] + band)
        lines.append(starts[starts > band - HAIR] + size[axis] / 2)
    free = np.ones((len(lines[0]), len(lines[1])), bool)
    reach = size / 2 + band - HAIR
    for hole in ground.holes:
        x, y = (
            (lines[a] > hole[a] - reach[a]) & (lines[a] < hole[a + 2] + reach[a]) for a in (0, 1)
        )
        free[np.ix_(x, y)] = False
    columns, rows = np.nonzero(free)
    return np.column_stack([lines[0][columns], lines[1][rows], np.tile(size, (len(rows), 1))])


def _central(problem: Problem, cells: Floats) -> Floats:
    """On a roomy floor, only the cells near the locked facilities, the zones or the middle."""
    zones = np.unique(problem.zones[(problem.zones[:, 0] >= 0)], axis=0)
    foci = np.vstack([problem.anchors[:, :2], (zones[:, :2] + zones[:, 2:]) / 2])
    foci = foci if len(foci) else problem.ground.size[None] / 2
    kept = min(MAX_CELLS, (2 + min(len(foci), 4)) * problem.count)
    remoteness = np.linalg.norm(cells[:, None, :2] - foci, axis=2).min(1)
    return cells[np.sort(np.argsort(remoteness, kind="stable")[:kept])]
