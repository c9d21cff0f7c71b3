"""The arrays that the placement annealer reads and writes. A facility is its row number."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.random import Generator, generator
from solvers.compiled.records import KernelRecord, Records, zeros
from solvers.engine.spatial_index import STRIPS
from solvers.routing.tables.lookup import DistanceTables, Position

# The kinds of cost term: a flow, and a closeness rating that attracts or repels.
TRAVELS, ATTRACTS, REPELS = range(3)
# The rows of one block of `ProblemData.separations`.
GAP_X, GAP_Y, MIN_CENTRES = range(3)
NO_GAP = -1.0
MAX_MOVERS = 32
NEIGHBOURS = 6
FOCUS_LIST_LENGTH = 12


class FacilityRow(KernelRecord):
    clearance: float
    band: float  # how far the clearance reaches beyond the upright box, in any pose
    separation: float  # the widest that it keeps from any other
    side: float  # the root of its area
    temperature_scale: float
    flow_weight: float  # the sum over its terms
    initial_x: float
    initial_y: float
    charge: float  # for leaving its initial placement
    reshaping_cost: float  # for leaving its initial pose too
    initial_pose: int  # -1 if it has no initial placement
    rank: int  # its index in `movable`; -1 if it is locked
    separation_block: int
    parent: int  # in the maximum spanning tree of the flows
    # Ranges in `poses`, `terms`, `ports`, `movable` and `branches`.
    first_pose: int
    pose_count: int
    first_term: int
    term_count: int
    first_port: int
    port_count: int
    first_same_area: int
    same_area_count: int
    first_branch: int
    branch_count: int


class PoseRow(KernelRecord):
    """One shape and turn of a facility."""

    ex: float  # half the width of the upright box round it
    ey: float
    half_width: float
    half_height: float
    cos: float
    sin: float
    region_set: int  # -1 if the pose is allowed only at the initial placement
    first_region: int
    region_count: int
    first_offset: int
    # Related poses: a quarter turn on, flush with the passage edge, and set back from it.
    turned: int
    flush: int
    set_back: int


class TermRow(KernelRecord):
    """A cost term as one of its two facilities lists it."""

    weight: float
    trip: int  # its index in `trip_costs`
    kind: int
    other: int
    source: int
    target: int
    # The ports that it may start and end at.
    first_out: int
    outs: int
    first_in: int
    ins: int


class Place(KernelRecord):
    x: float
    y: float
    pose: int
    region: int
    buffer: int  # Ports are double-buffered: a move fills the spare set, so undo copies nothing.
    moving: int


def centres_of(places: Records[Place]) -> NDArray[np.complex128]:
    return places["x"] + 1j * places["y"]


class Proposal(KernelRecord):
    x: float
    y: float
    facility: int
    pose: int


class AnnealingState(KernelRecord):
    # Set by Python before each slice of moves.
    temperature: float
    allowed_overlap: float  # as a share of a facility's side; its penalty weight rises beyond it
    adaptation: float  # by how much a penalty weight may change at one review
    min_penalty_weight: float
    relocation_penalty: float  # for each facility away from its initial placement
    focus: float  # the share of moves that go to `focus_list`
    alignment_grid: float  # unless 0, the only move is `align`
    max_relocated: int
    is_stale: int  # the places were set from outside
    # Kept up to date by the kernel.
    cost: float
    best_cost: float
    penalty: float  # only as it was when the places were last set
    overlaps: int
    relocated: int
    reviewed: int
    # Of the move on trial. The first `leaders` movers are its own; the rest make way or follow.
    movers: int
    leaders: int
    max_pushed: int


class ProblemConstants(NamedTuple):
    # The corner and cell size of the grid of hints.
    x0: float
    y0: float
    cell: float
    # How many strips of the spatial index there are to a unit of length.
    strips_by_x: float
    strips_by_y: float
    # An overlap this shallow is rounding noise.
    slack: float
    # An overlap of depth d counts as d + quadratic_penalty × d², so that none hides in another.
    quadratic_penalty: float
    closeness_reach: float
    has_tilts: bool
    has_centre_distances: bool
    counts_moves: bool


class ProblemData(NamedTuple):
    """All threads read the same one."""

    constants: ProblemConstants
    facilities: Records[FacilityRow]
    poses: Records[PoseRow]
    # Of each pose's ports from the centre.
    offsets: NDArray[np.float64]
    terms: Records[TermRow]
    # The feasible regions, and for each set of them a grid that lists the nearest.
    regions: NDArray[np.float64]
    hints: NDArray[np.int32]
    # Distances to keep from every other facility. Those with the same ones share a block.
    separations: NDArray[np.float64]
    # For each block, a bit for each facility that it has a separation from.
    separated: NDArray[np.uint64]
    # The facilities that may move, smallest first.
    movable: NDArray[np.int64]
    # All facilities, in depth-first order of the maximum spanning tree of the flows.
    branches: NDArray[np.int64]
    distances: DistanceTables


class ChainState(NamedTuple):
    """One thread's layout in the making."""

    places: Records[Place]
    # The cheapest places without overlap since `best_cost` was reset.
    best: Records[Place]
    penalty_weights: NDArray[np.float64]
    # The spatial index, each facility's entries in it, and room for its answers.
    strips: NDArray[np.uint64]
    indexed: NDArray[np.int64]
    found: NDArray[np.int64]
    ports: Records[Position]
    # Row 0 is each trip's cost now, row 1 what it would be after the move on trial.
    trip_costs: NDArray[np.float64]
    neighbours: NDArray[np.int64]
    neighbour_gaps: NDArray[np.float64]
    # Facilities that lately overlapped too deeply, or were away from their initial placements.
    focus_list: NDArray[np.int64]
    # The move on trial, and where its movers were before.
    proposals: Records[Proposal]
    before: Records[Place]
    annealing: Records[AnnealingState]
    rng: Generator


def blank_state(data: ProblemData, ports: int, trips: int, seed: int) -> ChainState:
    count = len(data.facilities)
    return ChainState(
        places=zeros(Place, count),
        best=zeros(Place, count),
        penalty_weights=np.zeros(count),
        strips=np.zeros((4, STRIPS, data.separated.shape[1]), np.uint64),
        indexed=np.full((count, 4), STRIPS, np.int64),
        found=np.zeros(count + 1, np.int64),
        ports=zeros(Position, 2 * ports, "i4"),
        trip_costs=np.zeros((2, trips)),
        neighbours=np.zeros((count, NEIGHBOURS), np.int64),
        neighbour_gaps=np.zeros(NEIGHBOURS),
        focus_list=np.resize(data.movable, FOCUS_LIST_LENGTH),
        proposals=zeros(Proposal, MAX_MOVERS),
        before=zeros(Place, MAX_MOVERS),
        annealing=zeros(AnnealingState, 1),
        rng=generator(seed),
    )
