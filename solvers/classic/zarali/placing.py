"""The layout procedure of the paper's Table 3, which the colony and the swarm share.

Where the paper is silent or wrong:
- a direction is the quadrant into which the block grows from its start cell;
- each ant draws how often it prefers the scan to a random empty cell, and a facility turns to the
  other rule after half its retries; each retry draws a new shape too;
- where a block does not fit below and right of the scanned cell, the scan goes on to the next
  empty corner; else one dead cell would end it for good;
- an area without whole-cell sides claims enough cells, and stands in the middle of them;
- a failed layout costs infinity, where the paper's zero would win.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.classic.common.data import ABSENT, EVERYONE, QUARTER, ZONE, ClassicData
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.routed import add_routed_costs, routed_distances
from solvers.classic.common.rules import copy_rows, cost, fits, placed_mask, put
from solvers.classic.common.runs import SLICE, Generation, PopulationRuns, slices
from solvers.classic.zarali import cells
from solvers.compiled import kernel, routine
from solvers.compiled.random import Generator, below, uniform
from solvers.errors import InputError
from solvers.geometry.arrays import Floats, Indices
from solvers.search.worker import Worker

# Draws for an empty cell, before the try is given up.
DRAWS = 8


class CellLattice(NamedTuple):
    # 1 for each cell that is taken from the start. Row 0 is at the top.
    taken: Indices
    left: float
    top: float
    cell: float
    # Rows of columns, rows and pose. Facility `i` has those from `firsts[i]` to `firsts[i + 1]`.
    blocks: Floats
    firsts: Indices
    retries: int


class GridRuns(PopulationRuns):
    """Turns each of `orders` into one of `layouts`. Each facility left out is a violation."""

    def __init__(self, worker: Worker, size: int) -> None:
        super().__init__(worker)
        cell, retries = self.settings["cell"], int(self.settings["retries"])
        self.grid = worker.shared(CellLattice, lambda: _grid(self.problem, cell, retries))
        self._populate(size, self.problem.start)
        self._routed = routed_distances(self.problem, worker.routers)
        self._taken = self.grid.taken.copy()

    def lay_out(self) -> Iterator[int]:
        problem, data = self.problem, self.problem.data
        size = len(problem.start)
        steps = 3 * self._taken.size + size * (size + 20 * self.grid.retries) + 20 * len(data.links)
        for first, end in slices(len(self.orders), steps):
            part = self.generation.part(first, end)
            _lay_out(data, self.grid, problem.start, part, self._taken, self.rng)
            add_routed_costs(data, self._routed, part)
            yield SLICE
        self.leader = int(np.lexsort((self.costs, self.violations))[0])
        self.propose_member(self.leader)

    @property
    def box(self) -> tuple[float, float, float, float]:
        grid = self.grid
        rows, columns = grid.taken.shape
        return grid.left, grid.top - rows * grid.cell, grid.left + columns * grid.cell, grid.top


def _grid(problem: ClassicProblem, cell: float, retries: int) -> CellLattice:
    cell = cell or cells.cell_size(problem.project) or math.inf
    if problem.span > cell * cells.MAX_CELLS or (
        math.prod(cells.grid_shape(problem.box, cell)) > cells.MAX_CELLS
    ):
        raise InputError(f"a cell of {cell:g} makes more than {cells.MAX_CELLS} cells")
    blocks, firsts = [], [0]
    for facility in problem.facilities:
        if facility.id not in problem.locked:
            if not (own := cells.blocks(facility, problem.box, cell)):
                raise InputError(f"{facility.label} does not fit the floor in cells of {cell:g}")
            blocks += [(block.columns, block.rows, *block.pose) for block in own]
        firsts.append(len(blocks))
    left, top = float(problem.box[0]), float(problem.box[3])
    data = np.array(blocks, float), np.array(firsts, np.int64)
    return CellLattice(_taken_cells(problem, cell), left, top, float(cell), *data, retries)


def _taken_cells(problem: ClassicProblem, cell: float) -> Indices:
    taken = np.zeros(cells.grid_shape(problem.box, cell)[::-1], np.int64)
    keep_outs = problem.data.keep_outs
    locked = problem.start[placed_mask(problem.start)]
    bodies = np.hstack([locked[:, :2] - locked[:, 2:4], locked[:, :2] + locked[:, 2:4]])
    for x0, y0, x1, y1 in (*keep_outs[keep_outs[:, ZONE] == EVERYONE, :4], *bodies):
        edges = np.array([problem.box[3] - y1, problem.box[3] - y0, x0, x1])
        edges[2:] -= problem.box[0]
        edges = np.clip(edges / cell + [1e-9, 1 - 1e-9] * 2, 0, cells.MAX_CELLS).astype(int)
        taken[edges[0] : edges[1], edges[2] : edges[3]] = 1
    return taken


@kernel
def _lay_out(
    data: ClassicData,
    grid: CellLattice,
    start: Floats,
    part: Generation,
    taken: Indices,
    rng: Generator,
) -> None:
    orders, layouts, costs, missing = part
    for index in range(len(orders)):
        places = layouts[index]
        copy_rows(start, places)
        copy_rows(grid.taken, taken)  # type: ignore[arg-type]
        first_empty, placed, scan_chance = np.int64(0), 0, uniform(rng)
        for facility in orders[index]:
            first_empty = _next_corner(taken, first_empty)
            scans = uniform(rng) < scan_chance
            if not _place(data, grid, taken, first_empty, scans, places, facility, rng):
                break
            placed += 1
        missing[index] = orders.shape[1] - placed
        costs[index] = math.inf if missing[index] else cost(data, places)


@routine
def _place(
    data: ClassicData,
    grid: CellLattice,
    taken: Indices,
    first_empty: np.int64,
    scans: bool,
    places: Floats,
    facility: int,
    rng: Generator,
) -> bool:
    first, end = grid.firsts[facility], grid.firsts[facility + 1]
    scanned = first_empty
    for attempt in range(grid.retries):
        block = grid.blocks[first + below(rng, end - first)]
        columns, rows = int(block[0]), int(block[1])
        scanning = scans != (2 * attempt >= grid.retries)
        start = scanned if scanning else _any_empty(taken, rng)
        north, west = below(rng, 2), below(rng, 2)
        row = start // taken.shape[1] - north * (rows - 1)
        column = start % taken.shape[1] - west * (columns - 1)
        if scanning and not north and not west:
            scanned = _next_corner(taken, scanned + 1)
            scanned = first_empty if scanned == taken.size else scanned
        if _is_empty(taken, row, column, rows, columns):
            x, y = grid.left + (column + columns / 2) * grid.cell, (row + rows / 2) * grid.cell
            put(places, facility, x, grid.top - y, block[2:])
            if fits(data, places, facility):
                for down in range(rows):
                    for across in range(columns):
                        taken[row + down, column + across] = 1
                return True
    places[facility, QUARTER] = ABSENT
    return False


@routine
def _next_corner(taken: Indices, cell: np.int64) -> np.int64:
    """The next empty cell that has none above it or to its left; past the last if there is none."""
    columns = taken.shape[1]
    for row in range(cell // columns, len(taken)):
        for column in range(max(0, cell - row * columns), columns):
            sheltered = column == 0 or taken[row, column - 1]
            if sheltered and not taken[row, column] and (row == 0 or taken[row - 1, column]):
                return np.int64(row * columns + column)
    return np.int64(taken.size)


@routine
def _any_empty(taken: Indices, rng: Generator) -> np.int64:
    row = column = 0
    for _ in range(DRAWS):
        row, column = below(rng, taken.shape[0]), below(rng, taken.shape[1])
        if not taken[row, column]:
            break
    return np.int64(row * taken.shape[1] + column)


@routine
def _is_empty(taken: Indices, row: np.int64, column: np.int64, rows: int, columns: int) -> bool:
    if min(row, column) < 0 or row + rows > taken.shape[0] or column + columns > taken.shape[1]:
        return False
    bottom, right = row + rows - 1, column + columns - 1
    if taken[row, right] or taken[bottom, column] or taken[bottom, right]:
        return False
    for down in range(rows):
        for across in range(columns):
            if taken[row + down, column + across]:
                return False
    return True
