"""The guillotine cuts of a full rectangle that a hole or a rigid facility can lead to.

A *composite* is a hole or a rigid facility with strips added to its sides. Each strip is exactly
full of a set of facilities, so its depth follows from their area. An edge of a composite can be a
cut across the whole rectangle only if some set of facilities has just the area of one side, which
is a subset sum problem. Sets are bit masks.
"""

from typing import NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros

from solvers.compiled import kernel, routine
from solvers.compiled.random import Generator, below
from solvers.geometry.arrays import Floats, Indices

# Lengths that differ by less are equal.
SAME = 1e-7
# The columns of `FullRegion.limits`.
AREA, FLEXIBLE_AREA, MIN_WIDTH, MIN_HEIGHT, MIN_LONG = range(5)
# The columns of `Composites.traits`. FIXED is 1 if it holds a hole, and so has a place. SIDE is
# that of its last strip (left, bottom, right, top), or -1.
MASK, COUNT, FIXED, SIDE = range(4)


class FullRegion(NamedTuple):
    box: Floats
    holes: Floats
    # A row for each facility that it must hold.
    limits: Floats
    # The share by which a flexible facility's area may be off.
    tolerance: float
    # If not 0, every length must be a multiple of this.
    module: float


class Composites(NamedTuple):
    # One without a place stands in the region's lower left corner.
    boxes: Floats
    traits: Indices


class SubsetSums(NamedTuple):
    """Those of the first facilities in rising order, and a power of two of those of the rest."""

    sums: Floats
    masks: Indices
    other_sums: Floats
    other_masks: Indices
    total: float


class Cuts(NamedTuple):
    axes: Indices
    positions: Floats
    # The facilities before each.
    masks: Indices


@kernel
def sorted_sums(areas: Floats, sums: Floats, masks: Indices) -> None:
    """Of all subsets. Each area merges the list so far with a shifted copy, from the top down."""
    sums[0], masks[0] = 0.0, 0
    for bit in range(len(areas)):
        without = within = (1 << bit) - 1
        for slot in range((2 << bit) - 1, 0, -1):
            if within < 0:
                break
            if sums[without] > sums[within] + areas[bit]:
                sums[slot], masks[slot] = sums[without], masks[without]
                without -= 1
            else:
                sums[slot], masks[slot] = sums[within] + areas[bit], masks[within] | 1 << bit
                within -= 1


@kernel
def grow(
    region: FullRegion, found: Composites, end: int, count: int, max_work: int
) -> tuple[int, int]:
    """Add the composites of `count` facilities to the first `end`. Returns the end and the work."""
    index = work = 0
    while index < end:
        added = count - found.traits[index, COUNT]
        subset = (1 << added) - 1
        while subset < 1 << len(region.limits):
            if end + 4 > len(found.boxes) or work > max_work:
                return end, work
            work += 1
            if not subset & found.traits[index, MASK]:
                for side in range(0 if found.traits[index, FIXED] else 2, 4):
                    end += _add_strip(region, found, index, side, subset, added, end)
            if not subset:
                break
            # Gosper's hack: the next mask with as many bits.
            carried = subset + (subset & -subset)
            subset = carried | (subset ^ carried) >> 2 + trailing_zeros(subset)
        index += 1
    return end, work


@routine
def _add_strip(
    region: FullRegion, found: Composites, index: int, side: int, subset: int, added: int, end: int
) -> bool:
    """Write the composite `end`. Returns whether it is possible."""
    box, traits, new = found.boxes[index], found.traits[index], found.boxes[end]
    axis, sign = side % 2, side // 2 * 2 - 1
    if subset and traits[SIDE] >= side and traits[SIDE] % 2 == axis:
        return False  # two strips on one side are one, and opposite ones commute
    breadth = box[3 - axis] - box[1 - axis]
    own_depth = depth = _total(region.limits, subset, AREA) / breadth
    if traits[FIXED]:
        depth = _depth_with_holes(region.holes, box, side, depth)
    edge = box[side] + sign * depth
    if depth < SAME or sign * (edge - region.box[side]) > SAME:
        return False
    if not _is_on_module(region, depth):
        return False
    width, height = (breadth, depth) if axis else (depth, breadth)
    if depth == own_depth and not _all_fit(region.limits, subset, width, height):
        return False
    for column in range(4):
        new[column] = edge if column == side else box[column]
    found.traits[end, MASK], found.traits[end, COUNT] = traits[MASK] | subset, traits[COUNT] + added
    found.traits[end, FIXED], found.traits[end, SIDE] = traits[FIXED], side
    return True


@routine
def _depth_with_holes(holes: Floats, box: Floats, side: int, own_depth: float) -> float:
    """A strip is deeper by the holes that it reaches. 0 if it would cut through one."""
    axis, sign = side % 2, side // 2 * 2 - 1
    low, high = box[1 - axis], box[3 - axis]
    depth, reach = -1.0, max(own_depth, 2 * SAME)
    while reach > depth + SAME:
        depth, reach, furthest = reach, own_depth, 0.0
        for hole in holes:
            near, far = sign * (hole[side ^ 2] - box[side]), sign * (hole[side] - box[side])
            shared = min(high, hole[3 - axis]) - max(low, hole[1 - axis])
            if shared > SAME and far > SAME and near < depth - SAME:
                reach += (far - max(near, 0.0)) * shared / (high - low)
                furthest = max(furthest, far)
    return reach if furthest < reach + SAME else 0.0


@kernel
def free_cuts(region: FullRegion, tries: int, cuts: Cuts, rng: Generator) -> int:
    """Of a region without holes, from all sets if `tries` allows. Returns the number of cuts."""
    limits, box, count = region.limits, region.box, 0
    half = 1 << len(limits) - 1
    total = _total(limits, 2 * half - 1, AREA)
    for trial in range(1, tries):
        mask = trial if tries == half else 1 + below(rng, half - 1)
        share = _total(limits, mask, AREA) / total
        for axis in range(2):
            length = box[axis + 2] - box[axis]
            if (
                count < len(cuts.masks)
                and _is_on_module(region, share * length)
                and _fit_strip(region, mask, axis, share * length)
                and _fit_strip(region, 2 * half - 1 - mask, axis, (1 - share) * length)
            ):
                cuts.axes[count], cuts.masks[count] = axis, mask
                cuts.positions[count] = box[axis] + share * length
                count += 1
    return count


@kernel
def anchored_cuts(
    region: FullRegion,
    found: Composites,
    span: tuple[int, int],
    table: SubsetSums,
    cuts: Cuts,
    rng: Generator,
) -> tuple[int, int]:
    """Along edges of the composites in `span`. Returns the next of those, and the cuts' number."""
    index, count = span[0], 0
    while index < span[1] and 2 * count < len(cuts.masks):
        box, traits = found.boxes[index], found.traits[index]
        for side in range(4):
            axis, position = side % 2, box[side]
            if not traits[FIXED] and side < 2:
                # The same composite against the far side, which differs only if there are holes.
                far = region.box[axis + 2] - box[axis + 2] + box[axis]
                position = far if len(region.holes) else position
            is_new = traits[SIDE] < 0 or traits[SIDE] == (side if traits[FIXED] else axis + 2)
            if is_new and region.box[axis] + SAME < position < region.box[axis + 2] - SAME:
                count = _subsets(region, table, side, position, traits[MASK], cuts, count, rng)
        index += 1
    return index, count


@routine
def _subsets(
    region: FullRegion,
    table: SubsetSums,
    side: int,
    position: float,
    held: int,
    cuts: Cuts,
    count: int,
    rng: Generator,
) -> int:
    """Add the sets that fill the region up to `position`, with `held` on the composite's side.

    On a module, countless sets may have the same area. Such a cut waits for a later pass.
    """
    axis, everyone = side % 2, (1 << len(region.limits)) - 1
    before = _free_area(region, axis, region.box[axis], position)
    after = _free_area(region, axis, position, region.box[axis + 2])
    slack = region.tolerance * min(before, after) + 1e-13
    # The smaller side sets the tolerance, so its area is the one to match.
    target = before if before < after else table.total - after
    wanted, start = held if side >= 2 else 0, below(rng, len(table.other_sums))
    first_bits, first, last = len(table.sums) - 1, count, count + len(cuts.masks) // 8
    for step in range(len(table.other_sums)):
        other = (start + step) & (len(table.other_sums) - 1)
        rest, other_mask = target - table.other_sums[other], table.other_masks[other]
        if other_mask & held != wanted & ~first_bits or rest < -slack:
            continue
        slot = _first_at_least(table.sums, rest - slack)
        while slot < len(table.sums) and table.sums[slot] <= rest + slack:
            mask = table.masks[slot] | other_mask
            if count == last:
                return first if region.module else count
            if (
                mask & held == wanted
                and _can_fill(region, mask, axis, position - region.box[axis], before)
                and _can_fill(region, everyone ^ mask, axis, region.box[axis + 2] - position, after)
            ):
                cuts.axes[count], cuts.positions[count], cuts.masks[count] = axis, position, mask
                count += 1
            slot += 1
    return count


@routine
def _is_on_module(region: FullRegion, length: float) -> bool:
    return not region.module or abs(length - region.module * round(length / region.module)) < SAME


@routine
def _free_area(region: FullRegion, axis: int, low: float, high: float) -> float:
    area = (high - low) * (region.box[3 - axis] - region.box[1 - axis])
    for hole in region.holes:
        along = max(min(high, hole[axis + 2]) - max(low, hole[axis]), 0.0)
        area -= along * (hole[3 - axis] - hole[1 - axis])
    return area


@routine
def _first_at_least(values: Floats, least: float) -> int:
    low, length = 0, len(values)
    while length > 1:
        length //= 2
        low += length * (values[low + length - 1] < least)
    return low + (values[low] < least)


@routine
def _can_fill(region: FullRegion, mask: int, axis: int, depth: float, area: float) -> bool:
    limits = region.limits
    off = abs(_total(limits, mask, AREA) - area)
    if off > region.tolerance * _total(limits, mask, FLEXIBLE_AREA) + 1e-9:
        return False
    return _fit_strip(region, mask, axis, depth)


@routine
def _fit_strip(region: FullRegion, mask: int, axis: int, depth: float) -> bool:
    breadth = region.box[3 - axis] - region.box[1 - axis]
    width, height = (breadth, depth) if axis else (depth, breadth)
    return _all_fit(region.limits, mask, width, height)


@routine
def _total(limits: Floats, mask: int, column: int) -> float:
    total = 0.0
    while mask:
        total += limits[trailing_zeros(mask), column]
        mask &= mask - 1
    return total


@routine
def _all_fit(limits: Floats, mask: int, width: float, height: float) -> bool:
    """Whether each facility by itself would fit a box of that size."""
    while mask:
        own = limits[trailing_zeros(mask)]
        if min(width - own[MIN_WIDTH], height - own[MIN_HEIGHT]) < -SAME:
            return False
        if max(width, height) < own[MIN_LONG] - SAME:
            return False
        mask &= mask - 1
    return True
