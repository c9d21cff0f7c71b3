"""The grid over a site: which vertices are in the open, and which sides of solids cut a cell."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats, Indices, batches, lengths, ranges
from solvers.geometry.boxes import Box
from solvers.geometry.polygons import edges_of, segments
from solvers.routing.tables.lookup import FEATURE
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

    def neighbours(self, vertices: Indices) -> tuple[Indices, Indices]:
        """Each of these vertices eight times, and the vertices round it."""
        row = self.columns + 1
        steps = np.array([-row - 1, -row, -row + 1, -1, 1, row - 1, row, row + 1])
        return vertices.repeat(8), (vertices[:, None] + steps).ravel().clip(0, len(self.points) - 1)

    def vertices_near(self, points: Floats) -> tuple[Indices, Indices]:
        """Each point's number sixteen times, and the vertices of its cell and those round it."""
        cell = np.floor((points - self.origin) / self.pitch).astype(np.intp)
        steps = cell[:, None] + np.indices((4, 4)).reshape(2, -1).T - 1
        column, row = steps.reshape(-1, 2).clip(0, (self.columns, self.rows)).T
        return np.arange(len(points)).repeat(16), row * (self.columns + 1) + column

    def corners_of_cells(self) -> Indices:
        """Four rows, with a vertex of each cell."""
        table = np.arange(len(self.points)).reshape(self.rows + 1, self.columns + 1)
        four = np.stack([table[:-1, :-1], table[:-1, 1:], table[1:, :-1], table[1:, 1:]])
        return four.reshape(4, -1)

    def list_sides_across(self, cell: Indices, starts: Floats, ends: Floats) -> None:
        """Add to the list of each cell the sides that may cross a line like its own."""
        tree, count = shapely.STRtree(segments(self._starts, self._ends)), len(self._starts)
        pairs = [self._cut * count + self._cutter]
        for batch in batches(len(cell), 40):
            line, side = tree.query(
                segments(starts[batch], ends[batch]), "dwithin", 1.5 * self.pitch
            )
            pairs.append(cell[batch][line] * count + side)
        self._cut, self._cutter = np.divmod(np.unique(np.concatenate(pairs)), count)

    def cells(self, labels: Indices, first_side: int, *, any_will_do: bool) -> NDArray[np.int32]:
        """The tables' `cells` from the vertices' labels. If `any_will_do`, uncut cells have one."""
        four = labels[self.corners_of_cells()]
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

    @property
    def cut_cells(self) -> Indices:
        """The column and row of each cell that lists a side, once for each."""
        return np.column_stack(np.divmod(self._cut, self.columns)[::-1])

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
