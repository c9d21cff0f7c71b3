"""The arrays that the coarse annealer reads and writes. Lengths count from the site's corner."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.lanes import Singles
from solvers.compiled.random import Generator
from solvers.compiled.records import KernelRecord, Records

# The rows of `CoarseChain.boxes`.
CENTRE_X, CENTRE_Y, HALF_WIDTH, HALF_HEIGHT = range(4)
# Where a facility is while it is lifted off the floor.
AWAY = 1e15


class GridCell(KernelRecord):
    """Where a trip from here joins the table of distances."""

    link: float
    node: int
    facing: int  # the direction of the link, in quarter turns from the x axis


class CoarseFacility(KernelRecord):
    clearance: float
    gaps: int  # its row in `CoarseData.gaps`
    is_movable: int
    # Ranges in the poses, the trips and the ports.
    first_pose: int
    pose_count: int
    first_trip: int
    trip_count: int
    first_port: int
    port_count: int


class CoarseTrip(KernelRecord):
    """A trip as one of its two facilities lists it."""

    weight: float
    port: int
    other_port: int
    other: int
    table: int  # where the distances from or to the other end begin


class CoarsePose(KernelRecord):
    ex: float
    ey: float
    region_set: int
    first_offset: int


class Spot(KernelRecord):
    """A facility's place in the coarse model."""

    x: float
    y: float
    # What depends on this place alone: the links of its ports, and the rent.
    links: float
    rent: float
    pose: int
    facing: int
    district: int


class CoarseState(KernelRecord):
    # Set by Python before each slice of moves.
    temperature: float
    penalty_weight: float
    # Kept up to date by the kernel.
    travel: float
    energy: float


class CoarseData(NamedTuple):
    """All threads read the same one."""

    side: float
    facilities: Records[CoarseFacility]
    movable: NDArray[np.int64]
    poses: Records[CoarsePose]
    # For each pose, the poses that are 0 to 3 quarter turns on.
    turned: NDArray[np.int32]
    offsets: Singles
    trips: Records[CoarseTrip]
    port_weights: Singles
    # How far apart two bodies have to be along x or else along y. Like facilities share a row.
    gaps: Singles
    regions: Singles
    # For each set of regions, a grid that lists two near ones. A scale is cells by length.
    hints: NDArray[np.int32]
    hint_scale: float
    grid: Records[GridCell]
    columns: int
    rows: int
    grid_scale: float
    # From each node to each, flat; and with one-way passages, then the transpose.
    distances: NDArray[np.uint16]
    # The district of each node.
    districts: NDArray[np.int32]


class CoarseChain(NamedTuple):
    """One thread's layout in the making."""

    spots: Records[Spot]
    boxes: Singles
    # The area by which each facility overlaps others.
    overlaps: Singles
    # Each port's node, and the one before the move on trial.
    nodes: NDArray[np.uint32]
    old_nodes: NDArray[np.uint32]
    # A facility that lately stood in each cell of the grid of hints.
    occupants: NDArray[np.int32]
    # For each district, the rent for a length of frontage, and the overlaps seen there.
    rents: NDArray[np.float64]
    crowding: NDArray[np.float64]
    # The movers of the move on trial, as they were.
    before: Records[Spot]
    annealing: Records[CoarseState]
    rng: Generator
