"""Backtracking over guillotine cuts, in passes of growing effort.

On a floor without any slack, each rigid facility and each edge of a hole is an equation that the
areas must meet. Annealing gains nothing by nearly meeting one, so they are solved instead. Passes
take turns at demanding exact areas, which rules out most wrong cuts at once, and at using the
evaluator's tolerance, which admits many more tilings.
"""

from collections.abc import Generator, Iterator
from itertools import count

import numpy as np

from solvers.compiled.random import generator
from solvers.engine.blocks.parameters import TILING
from solvers.engine.blocks.population import Attempt
from solvers.engine.blocks.problem import BlockProblem, bodies_of, boxes_of
from solvers.engine.blocks.tiling import cuts
from solvers.engine.blocks.tiling.cuts import SAME, Composites, Cuts, FullRegion, SubsetSums
from solvers.geometry.arrays import Floats, Indices

# Sets of facilities are bit masks.
MAX_FACILITIES = 62

# Yields its work, and returns the box of each facility or None.
Tiling = Generator[float, None, dict[int, Floats] | None]
# Its axis, its position, and the mask of the facilities before it.
Cut = tuple[int, float, int]


def search_tilings(problem: BlockProblem, rng: np.random.Generator) -> Iterator[Attempt]:
    """Goes on for ever."""
    for lap in count():
        effort = min(TILING.first_effort * TILING.growth ** min(lap, 50), TILING.max_effort)
        for tolerance, module in (TILING.exact, _module(problem)), (TILING.lenient, 0.0):
            members = rng.permutation(problem.count)
            members = members[np.argsort(~problem.shapes.rigid[members], kind="stable")]
            tiler, spent = _Tiler(problem, rng, tolerance, module, effort), 0.0
            tiling = tiler.tile(np.r_[0.0, 0.0, problem.floor.size], members)
            try:
                while spent < effort * TILING.patience:
                    spent += (work := next(tiling))
                    yield work, None
            except StopIteration as end:
                if end.value:
                    yield 0.0, bodies_of(np.array([end.value[i] for i in range(problem.count)]))


def _module(problem: BlockProblem) -> float:
    """The step of a plan that is drawn in round figures; 0 if there is none."""
    shapes, thousandths = problem.shapes, 1000 * problem.frame.scale
    sides = np.r_[shapes.long, shapes.area / shapes.long][np.tile(shapes.rigid, 2)]
    lengths = np.r_[problem.floor.size, problem.floor.holes.ravel(), sides]
    step = int(np.gcd.reduce((lengths * thousandths).round().astype(np.int64))) or 1
    # The few known lengths may share a factor that the others lack.
    for module in step / thousandths / np.array([1, 2, 4, 5, 10]):
        multiples = np.r_[lengths / module, shapes.area / module**2]
        if np.abs(multiples - multiples.round()).max() < 1e-4:
            return float(module)
    return 0.0


class _Tiler:
    """One pass. `effort` is the work that any one region may spend on finding its cuts."""

    def __init__(
        self,
        problem: BlockProblem,
        rng: np.random.Generator,
        tolerance: float,
        module: float,
        effort: float,
    ) -> None:
        shapes, self._floor, self._rigid = problem.shapes, problem.floor, problem.shapes.rigid
        self._rng, self._bits = rng, generator(int(rng.integers(2**63)))
        self._tolerance, self._module, self._effort = tolerance, module, effort
        sides = shapes.cell_needs(1.0)[:3] * (1 - ~shapes.rigid * tolerance / 2)
        self._limits = np.column_stack([shapes.area, shapes.area * ~shapes.rigid, *sides])
        self._widths = np.column_stack([shapes.narrowest, shapes.widest])
        # Locked facilities that touch are merged among the holes, but a cut may pass between them.
        fixed = np.vstack(
            [self._floor.holes, boxes_of(problem.locked_bodies[: len(problem.locked)])]
        )
        self._fixed = fixed[np.unique(fixed.round(8), return_index=True, axis=0)[1]]

    def tile(self, box: Floats, members: Indices) -> Tiling:
        yield TILING.region_work
        if not len(members):
            return {}
        if len(holes := _clipped(self._floor.holes, box)):
            if not len(cells := _clipped(self._floor.cells, box)):
                return None
            box = np.concatenate([cells[:, :2].min(0), cells[:, 2:].max(0)])
            holes = _clipped(holes, box)
        region = FullRegion(box, holes, self._limits[members], self._tolerance, self._module)
        if len(members) == 1:
            size, least = box[2:] - box[:2] + SAME, region.limits[0, cuts.MIN_WIDTH :]
            fits = not len(holes) and (np.append(size, size.max()) > least).all()
            return {members[0]: box} if fits else None
        is_free, tried = not len(holes) and not self._rigid[members].any(), set()
        batches = self._free_cuts(region) if is_free else self._anchored_cuts(region, members)
        for work, batch in batches:
            yield work
            for cut in batch:
                if (key := (cut[0], cut[2])) not in tried:
                    tried.add(key)
                    if (found := (yield from self._tile_sides(box, members, cut))) is not None:
                        return found
        return None

    def _tile_sides(self, box: Floats, members: Indices, cut: Cut) -> Tiling:
        """The side with fewer facilities comes first, since it fails sooner."""
        axis, position, mask = cut
        is_before = (mask >> np.arange(len(members)) & 1).astype(bool)
        before, after = box.copy(), box.copy()
        before[axis + 2] = after[axis] = position
        found: dict[int, Floats] = {}
        sides = (before, members[is_before]), (after, members[~is_before])
        for side in sorted(sides, key=lambda side: len(side[1])):
            if (part := (yield from self.tile(*side))) is None:
                return None
            found |= part
        return found

    def _free_cuts(self, region: FullRegion) -> Iterator[tuple[float, list[Cut]]]:
        """Among flexible facilities alone any set makes a cut. Those far from the sides lead."""
        room, box = _room_for(TILING.free_subsets), region.box.tolist()
        most = TILING.free_subsets_on_module if region.module else TILING.free_subsets
        tries = min(2 ** (len(region.limits) - 1), most)
        batch = _listed(room, cuts.free_cuts(region, tries, room, self._bits))
        batch.sort(key=lambda cut: max(box[cut[0]] - cut[1], cut[1] - box[cut[0] + 2]))
        yield tries / TILING.steps_per_iteration, batch[: TILING.max_free_cuts]

    def _anchored_cuts(
        self, region: FullRegion, members: Indices
    ) -> Iterator[tuple[float, list[Cut]]]:
        """Along the edges of ever larger composites, the most lopsided first."""
        size, rate = len(members), TILING.steps_per_iteration
        left = int(self._effort * rate)
        capacity = min(left, TILING.max_composites, 8 * 5**size)
        found = Composites(np.empty((capacity, 4)), np.empty((capacity, 4), np.int64))
        first, end = 0, self._seed(region, members, found)
        table = self._subset_sums(region.limits[:, cuts.AREA].copy())
        yield len(table.sums) / rate / 10 + 2 * TILING.region_work, []
        share = TILING.matches_on_module if region.module else TILING.matches
        room, lookups = _room_for(8 * int(1 + share * self._effort)), len(table.other_sums) + 1
        for level in range(1, size + 1):
            while first < end and left > 0:
                span = first, min(end, first + 1 + int(TILING.slice_work * rate / lookups))
                first, number = cuts.anchored_cuts(region, found, span, table, room, self._bits)
                left -= (steps := (first - span[0]) * lookups)
                batch = _listed(room, number)
                yield steps / rate, sorted(batch, key=lambda c: -abs(2 * c[2].bit_count() - size))
            if left <= 0:
                return
            end, steps = cuts.grow(region, found, end, level, left)
            left -= steps
            yield steps / rate, []

    def _seed(self, region: FullRegion, members: Indices, found: Composites) -> int:
        """Write the holes and the rigid facilities as the first composites."""
        rows = [(box, (0, 0, 1, -1)) for box in _clipped(self._fixed, region.box).tolist()]
        x, y, right, top = region.box.tolist()
        for bit in np.flatnonzero(self._rigid[members]).tolist():
            for width in sorted(set(self._widths[members[bit]].tolist())):
                box = x, y, x + width, y + region.limits[bit, cuts.AREA] / width
                if box[2] < right + SAME and box[3] < top + SAME:
                    rows.append((box, (1 << bit, 0, 0, -1)))
        for index, (box, traits) in enumerate(rows[: len(found.boxes)]):
            found.boxes[index], found.traits[index] = box, traits
        return min(len(rows), len(found.boxes))

    def _subset_sums(self, areas: Floats) -> SubsetSums:
        """For meeting in the middle (Horowitz and Sahni 1974). Too many others are sampled."""
        first, others = areas[: TILING.table_bits], areas[TILING.table_bits :]
        if len(others) <= TILING.other_bits:
            sums, masks = _all_sums(others)
        else:
            chances = self._rng.random((TILING.other_samples, 1))
            chosen = self._rng.random((len(chances), len(others))) < chances
            sums, masks = chosen @ others, chosen @ (1 << np.arange(len(others)))
        return SubsetSums(*_all_sums(first), sums, masks << len(first), float(areas.sum()))


def _all_sums(areas: Floats) -> tuple[Floats, Indices]:
    sums, masks = np.empty(2 ** len(areas)), np.empty(2 ** len(areas), np.int64)
    cuts.sorted_sums(areas, sums, masks)
    return sums, masks


def _room_for(number: int) -> Cuts:
    return Cuts(np.empty(number, np.int64), np.empty(number), np.empty(number, np.int64))


def _listed(room: Cuts, number: int) -> list[Cut]:
    return list(zip(*(column[:number].tolist() for column in room), strict=True))


def _clipped(boxes: Floats, box: Floats) -> Floats:
    parts = np.minimum(np.maximum(boxes, box[[0, 1, 0, 1]]), box[[2, 3, 2, 3]])
    return parts[(parts[:, 2:] - parts[:, :2]).min(1) > 10 * SAME]
