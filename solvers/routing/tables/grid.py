"""The grid over a site: which vertices are in the open, and which sides of solids cut a cell."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats, Indices, least_of_each, lengths, ranges
from solvers.geometry.boxes import Box
from solvers.geometry.polygons import edges_of
from solvers.routing.tables.lookup import FEATURE, NOWHERE
from solvers.routing.visibility_graph import VisibilityGraph

MIN_CELLS, CELLS_PER_CORNER, MAX_CELLS = 20_000, 150, 160_000
# In cells. Not a round share, so that no vertex lies on a wall or midway between two passages.
BORDER = 1.381966


class LabelGrid:
    def __init__(self, visibility: VisibilityGraph, box: Box) -> None:
        width, height = box[2] - box[0], box[3] - box[1]
        cells = min(MAX_CELLS, MIN_CELLS + CELLS_PER_CORNER * len(visibility.corners))
        self.pitch = max(math.sqrt(width * height / cells), max(width, height) / 4000) or 1.0
        self.origin = np.array(box[:2]) - BORDER * self.pitch
        self.columns, self.rows = (math.ceil(s / self.pitch + 2 * BORDER) for s in (width, height))
        # Each vertex's column and row, and its place on the site.
        self.steps = np.indices((self.rows + 1, self.columns + 1)).reshape(2, -1)[::-1].T
        self.points = self.origin + self.steps * self.pitch
        self.open = np.flatnonzero(visibility.region.holds(self.points))
        self._starts, self._ends = edges_of(visibility.room)
        self._cut, self._cutter = self._cuts()

    def sides(self) -> NDArray[np.void]:
        """The sides of the solids and of the floor, as features."""
        sides = np.zeros(len(self._starts), FEATURE)
        sides["x"], sides["y"] = self._starts.T
        sides["dx"], sides["dy"] = (self._ends - self._starts).T
        return sides

    def cells(self, labels: Indices, first_side: int, *, any_will_do: bool) -> NDArray[np.int32]:
        """The tables' `cells` from the vertices' labels. If `any_will_do`, uncut cells have one."""
        table = labels.reshape(self.rows + 1, self.columns + 1)
        four = np.stack([table[:-1, :-1], table[:-1, 1:], table[1:, :-1], table[1:, 1:]])
        four = four.reshape(4, -1)
        cuts = np.bincount(self._cut, minlength=four.shape[1])
        mixed = np.flatnonzero((cuts > 0) | (not any_will_do and (four != four[0]).any(axis=0)))
        sizes = 5 + cuts[mixed]
        lists = len(cuts) + np.cumsum(sizes) - sizes
        cells = np.concatenate([four[0], np.zeros(sizes.sum(), np.intp)])
        cells[mixed] = -lists
        cells[lists + np.arange(4)[:, None]] = four[:, mixed]
        cells[lists + 4] = cuts[mixed]
        cells[ranges(lists + 5, cuts[mixed])[1]] = first_side + self._cutter
        return cells.astype(np.int32)

    def samples(
        self, vertices: Indices, most: int, visibility: VisibilityGraph
    ) -> tuple[Floats, Indices]:
        """About `most` of these vertices at most, and for each vertex a near one that it sees."""
        if len(vertices) <= most:
            return self.points[vertices], np.arange(len(vertices))
        side = math.ceil(math.sqrt(len(vertices) / most))
        while True:
            chosen, which = self._samples_by_block(vertices, side, visibility)
            # Walls add samples, and no size of block brings them under the number of rooms.
            if len(chosen) <= 2.5 * most or side > max(self.columns, self.rows):
                return self.points[chosen], which
            side = math.ceil(1.5 * side)

    def _samples_by_block(
        self, vertices: Indices, side: int, visibility: VisibilityGraph
    ) -> tuple[Indices, Indices]:
        """In each square block, the most central vertex that sees no sample yet becomes one."""
        blocks, within = np.divmod(self.steps[vertices], side)
        block = blocks[:, 1] * (self.columns + 1) + blocks[:, 0]
        off_centre = lengths(within - (side - 1) / 2)
        row, column = np.divmod(self._cut, self.columns)
        is_cut = np.isin(block, row // side * (self.columns + 1) + column // side)
        chosen, which = np.zeros(0, np.intp), np.full(len(vertices), NOWHERE)
        while len(rest := np.flatnonzero(which == NOWHERE)):
            new = rest[least_of_each(block[rest], off_centre[rest])]
            own = np.searchsorted(block[new], block[rest])
            sees, doubt = ~is_cut[rest], is_cut[rest]
            ends = self.points[vertices[rest[doubt]]], self.points[vertices[new[own[doubt]]]]
            sees[doubt] = visibility.clear(*ends)
            which[rest[sees]] = len(chosen) + own[sees]
            chosen = np.append(chosen, vertices[new])
        return chosen, which

    def _cuts(self) -> tuple[Indices, Indices]:
        """Pairs of a cell and a side that may pass through it, in the order of the cells."""
        starts = (self._starts - self.origin) / self.pitch
        runs = (self._ends - self._starts) / self.pitch
        # A piece that is shorter than a cell lies in the cells at the corners of its box.
        counts = lengths(runs).astype(np.intp) + 1
        side, piece = ranges(np.zeros_like(counts), counts)
        shares = ((piece + end) / counts[side] for end in (0, 1))
        ends = [starts[side] + runs[side] * share[:, None] for share in shares]
        (x0, y0), (x1, y1) = np.floor(ends).astype(np.intp).swapaxes(1, 2)
        x, y = np.concatenate([x0, x0, x1, x1]), np.concatenate([y0, y1, y0, y1])
        within = (x >= 0) & (x < self.columns) & (y >= 0) & (y < self.rows)
        pairs = (y * self.columns + x) * len(starts) + np.tile(side, 4)
        return np.divmod(np.unique(pairs[within]), max(1, len(starts)))
