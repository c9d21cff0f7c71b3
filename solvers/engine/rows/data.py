"""The arrays that the row annealer reads and writes.

Its moves keep the start of a row and lay the rest out again. So that either end can be the one
that stays, a layout is seen from each end in turn: `facing` is 1 or -1, and a facility's x in the
corridor is `facing` times that of its slot.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.lanes import Singles, aligned
from solvers.compiled.random import Generator, generator
from solvers.compiled.records import KernelRecord, RecordGrid, Records, records, zero_grid, zeros
from solvers.engine.rows.parameters import RowMoveParameters

# How a trip is measured: along the aisle alone, as its links to the aisle are part of the poses'
# own costs; or also across it.
ALONG_AISLE, RECTILINEAR, EUCLIDEAN = range(3)
# The member that is the best without overrun so far.
BEST = -1


class RowPose(KernelRecord):
    """One shape and turn of a facility, in one of the rows."""

    half_length: float
    clearance: float
    cost: float  # of its trips' links to the aisle
    y: float
    facility: int
    # A range in `stretches`.
    first_stretch: int
    last_stretch: int
    # The facility's range of poses in this row.
    first_in_row: int
    count_in_row: int
    # Its likest poses in row 0 and row 1, or -1; and the one with its ports the other way round.
    in_row_0: int
    in_row_1: int
    mirrored: int


class Slot(KernelRecord):
    """A place in a row's sequence. Slot 0 stands before the first, and holds no facility."""

    x: float
    gap: float  # before it, beyond the clearance
    # Where its body ends, and its clearance.
    end: float
    clearance: float
    # Sums up to this slot: the poses' own costs, and how far they overrun their last stretch.
    cost: float
    overrun: float
    pose: int


class RowsState(KernelRecord):
    # Set by Python before each slice of moves.
    temperature: float
    penalty_weight: float
    # Kept up to date by the kernel.
    facing: float
    cost: float
    overrun: float
    best_cost: float


class RowsData(NamedTuple):
    """All threads read the same one."""

    metric: int
    slack: float
    mean_length: float
    moves: RowMoveParameters
    poses: Records[RowPose]
    # The first and last x at which a centre may be; for facing 1, and for -1.
    stretches: NDArray[np.float64]
    # Of each pose's ports: x from the centre, and y. Port k of facility f is point k × stride + f.
    ports: NDArray[np.float64]
    stride: int
    # The x and y of each point. Only those of locked facilities mean anything.
    points: Singles
    # The flow matrix in blocks: from one point to sixteen neighbouring ones, and their weights.
    blocks: NDArray[np.int32]
    weights: Singles


class RowsChain(NamedTuple):
    """One thread's layouts in the making."""

    # The two rows as they are, and the number of the last slot of each.
    rows: RecordGrid[Slot]
    counts: NDArray[np.int64]
    points: Singles
    # The same for the move on trial, which holds only the slots from `changed` on.
    draft: RecordGrid[Slot]
    draft_counts: NDArray[np.int64]
    draft_points: Singles
    changed: NDArray[np.int64]
    # Room for poses that a move reorders.
    order: NDArray[np.int64]
    # The population, two rows a member, and after it `BEST`.
    members: RecordGrid[Slot]
    member_counts: NDArray[np.int64]
    energies: NDArray[np.float64]
    annealing: Records[RowsState]
    rng: Generator


def blank_chain(data: RowsData, facilities: int, members: int, seed: int) -> RowsChain:
    points, draft_points = aligned(*data.points.shape), aligned(*data.points.shape)
    points[:] = draft_points[:] = data.points
    rows = zero_grid(Slot, 2, facilities + 2)
    rows["end"][:, 0] = -np.inf
    return RowsChain(
        rows=rows,
        counts=np.zeros(2, np.int64),
        points=points,
        draft=rows.copy(),
        draft_counts=np.zeros(2, np.int64),
        draft_points=draft_points,
        changed=np.zeros(2, np.int64),
        order=np.zeros(facilities, np.int64),
        members=zero_grid(Slot, 2 * members + 2, facilities + 2),
        member_counts=np.zeros(2 * members + 2, np.int64),
        energies=np.zeros(members),
        annealing=zeros(RowsState, 1),
        rng=generator(seed),
    )


def slots_of(chain: RowsChain, member: int) -> Records[Slot]:
    """A copy, of both rows."""
    rows = 2 * member, 2 * member + 1
    parts = [chain.members[row, 1 : chain.member_counts[row] + 1] for row in rows]
    return records(Slot, np.concatenate(parts))


def copy_members(chain: RowsChain, sources: NDArray[np.intp]) -> None:
    """Replace the first members by these."""
    rows = (2 * sources[:, None] + (0, 1)).ravel()
    chain.members[: len(rows)] = chain.members[rows]
    chain.member_counts[: len(rows)] = chain.member_counts[rows]
