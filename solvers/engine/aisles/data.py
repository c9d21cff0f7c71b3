"""The arrays that the aisle annealer reads and writes.

Coordinates are in the building's frame, in which drawn aisles run along x or y. An *item* is what
moves as one: a facility or a rigid group. Exits and lift stops are items too, without a body.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.random import Generator
from solvers.compiled.records import KernelRecord, RecordGrid, Records
from solvers.engine.aisles.parameters import MoveParameters
from solvers.engine.spatial_index import BitSets
from solvers.routing.tables.lookup import DistanceTables, Position

Wholes = NDArray[np.int64]

# How a cost term is measured. The first two are closeness ratings.
ATTRACTS, REPELS, RECTILINEAR, EUCLIDEAN, LOOKED_UP, FOLLOWS_AISLES, ROAMS = range(7)
# What a hazard keeps off, as bits: a clearance, a body, a vehicle or aisle, a trip of no width.
NO_CLEARANCE, NO_BODY, NO_VEHICLE, NO_TRIP = 1, 2, 4, 8
# What a row runs along, as bits. A vehicle's lane is an aisle that will not be drawn.
BY_PASSAGE, BY_WALL, BY_OUTER_WALL, BY_LANE = 1, 2, 4, 8
MAX_MOVERS = 32
MAX_BENDS = 22
NO_GAP = -1e30


class ConvexPart(KernelRecord):
    """A convex piece of a shape, with its upright box. Its corners and sides are in `quads`."""

    x0: float
    y0: float
    x1: float
    y1: float
    is_box: int
    keeps_off: int  # for a hazard
    zoning: int  # A hazard with this above 0 keeps off only the parts with the same.


class Item(KernelRecord):
    side: float  # the root of its area
    flow_weight: float
    temperature_scale: float
    initial_x: float
    initial_y: float
    charge: float  # for leaving its initial placement
    reshaping_cost: float  # for leaving its initial pose too
    pull: float  # for each unit of distance from its initial placement
    initial_pose: int  # -1 if it has no initial placement
    initial_row: int
    is_sound: int  # whether the evaluator accepts it at its initial placement
    members: int
    rank: int  # its index in `movable`; -1 if it is locked
    is_held: int  # whether it is outside the patch that is annealed, but goes along with an aisle
    rows_wanted: int  # the kinds of row that it may join
    # Ranges in `poses`, `accesses`, `terms`, `separations`, `needs` and a vehicle's `blockers`.
    first_pose: int
    pose_count: int
    first_access: int
    access_count: int
    first_term: int
    term_count: int
    first_separation: int
    separation_count: int
    first_need: int
    need_count: int
    first_blocker: int
    blocker_count: int


class ItemPose(KernelRecord):
    """One shape and turn of an item: the boxes round its body and its clearance."""

    x0: float
    y0: float
    x1: float
    y1: float
    outer_x0: float
    outer_y0: float
    outer_x1: float
    outer_y1: float
    is_simple: int  # whether those two boxes are its whole shape
    # Its parts: those of the body from `first_part`, and of the clearance from `first_outer`.
    first_part: int
    first_outer: int
    last_part: int
    first_port: int
    first_contact: int
    first_member: int


class Member(KernelRecord):
    """A facility within an item's pose, for separations."""

    x: float
    y: float
    # The box round it along the site's own axes, and a box inside it along the frame's.
    x0: float
    y0: float
    x1: float
    y1: float
    core_x0: float
    core_y0: float
    core_x1: float
    core_y1: float


class PortRow(KernelRecord):
    """A port in a pose, as one traveller serves it."""

    x: float
    y: float
    traveller: int
    first_stand: int
    stand_count: int


class Stand(KernelRecord):
    """A point from which a port is served."""

    x: float
    y: float
    out_x: float
    out_y: float
    leg: float
    blocked: int  # a bit for each of +x, +y, -x and -y in which the item itself is in the way


class Contact(KernelRecord):
    """How a pose stands in a row of one direction. Lengths are from the item's origin."""

    flush: float  # back to the row's edge, when the body is flush with it
    reach: float  # the most that this may be for the need to be met
    # Along the row: the stretch that counts, and how much of it must be on the edge.
    low: float
    high: float
    length: float
    # Along the row: the body, and the body with its clearance and bays.
    body_low: float
    body_high: float
    outer_low: float
    outer_high: float
    rank: int  # among the item's poses, from the best for this direction


class RowNeed(KernelRecord):
    """A facility's duty to front a passage, or to stand against a wall."""

    kinds: int
    is_met_initially: int


class SeparationRow(KernelRecord):
    gap_x: float
    gap_y: float
    min_centres: float
    max_gap: float
    member: int
    other: int
    other_member: int


class TravellerRow(KernelRecord):
    half_width: float
    mode: int
    table: int  # of junction distances, and its bit in `Aisle.tables`
    fleet: int  # among those that roam


class Term(KernelRecord):
    """A flow or rating as one of its two items lists it. Its ends are ranges of accesses."""

    weight: float
    trip: int
    traveller: int
    other: int
    source: int
    target: int
    first_out: int
    outs: int
    first_in: int
    ins: int


class RoamingTrip(KernelRecord):
    """A term, or with a `limit` an escape, that is routed exactly round the facilities."""

    weight: float
    limit: float
    trip: int
    fleet: int
    first_out: int
    outs: int
    first_in: int
    ins: int


class Aisle(KernelRecord):
    """A straight stretch of centre line, from `low` to `high` along (dx, dy) from (x, y)."""

    x: float
    y: float
    dx: float
    dy: float
    low: float
    high: float
    edge_low: float  # where its edges begin, if it is given
    edge_high: float
    half_width: float
    kind: int
    tables: int
    one_way: int
    is_cluttered: int  # whether something stands on it, beside the centre line
    left_direction: int
    right_direction: int
    junctions: int


class Junction(KernelRecord):
    along: float
    # Half the width of the other aisle, on each side to which it goes on.
    left_gap: float
    right_gap: float
    node: int


class AisleRow(KernelRecord):
    """One side of an aisle, or a wall's face. (nx, ny) points away from it, (ny, -nx) along it."""

    nx: float
    ny: float
    edge: float
    low: float
    high: float
    kind: int
    direction: int
    first: int  # of its items in order, or -1


class ItemPosition(KernelRecord):
    x: float
    y: float
    pose: int
    row: int  # -1 if it stands free


class ItemPlace(KernelRecord):
    x: float
    y: float
    along: float
    # The box round its clearance and access lanes.
    x0: float
    y0: float
    x1: float
    y1: float
    depth: float  # of what it breaks by itself
    charge: float
    pose: int
    row: int
    lanes: int
    is_initial: int
    is_exempt: int  # at its initial placement, and sound there
    first_access: int


class Access(Position):
    """Where a traveller starts for a port. On aisles, `label` is the aisle, or -1."""

    # To and from the junctions behind and ahead.
    to_tail: float
    to_head: float
    from_tail: float
    from_head: float
    # The lane that is kept free from the port to the aisle; empty if none is needed.
    x0: float
    y0: float
    x1: float
    y1: float
    tail: int
    head: int
    one_way: int
    level: int


class Blocker(KernelRecord):
    """A part, grown by half a vehicle's width, where it stands."""

    x0: float
    y0: float
    x1: float
    y1: float
    x: float
    y: float
    part: int
    item: int
    search: int  # the last search that met it
    tried: int  # a bit for each node of that search that has gone round it
    closed: int  # a bit for each of its corners that that search has reached


class RoamingPath(KernelRecord):
    """A roaming trip's route, whose points are in `bends`."""

    x0: float
    y0: float
    x1: float
    y1: float
    detour: float  # what it costs beyond its term
    is_faulty: int
    points: int
    items: int  # a bit for each item, modulo 64, that it starts, ends or bends at


class SearchNode(KernelRecord):
    x: float
    y: float
    length: float
    estimate: float
    corner: int  # four to a blocker; -1 for an end
    parent: int


class AisleAnnealingState(KernelRecord):
    # Set by Python before each slice of moves.
    temperature: float
    allowed_overlap: float
    adaptation: float
    min_penalty_weight: float
    relocation_penalty: float
    focus: float
    aisle_share: float  # of the moves, those that change an aisle
    alignment_grid: float  # unless 0, moves only round positions to it
    escape_caution: float  # from 0, which trusts the straight line, to 1, which follows aisles
    max_relocated: int
    is_exact: int  # whether roaming trips are routed exactly
    is_stale: int
    aisles: int
    max_networks: int
    # Kept up to date by the kernel.
    cost: float
    energy: float  # the cost with all penalties, as of the last refresh
    best_cost: float
    is_valid: int  # as of the end of the last slice
    is_proper: int  # whether the aisles that Python set are allowed
    faults: int  # twice their number
    relocated: int
    networks: int  # how many pieces the aisles form
    nodes: int
    reviewed: int
    searches: int
    # Of the move on trial. The first `leaders` movers are its own; the rest make way or follow.
    movers: int
    leaders: int


class AisleConstants(NamedTuple):
    x0: float
    y0: float
    strips_by_x: float
    strips_by_y: float
    # From the frame to the site.
    cos: float
    sin: float
    site_x: float
    site_y: float
    slack: float
    side: float
    flow_weight: float
    quadratic_penalty: float
    closeness_reach: float
    no_route: float
    aisle_cost: float  # for each unit of length drawn
    escape_limit: float
    given_aisles: int
    first_wall_row: int
    escape_traveller: int  # or -1
    first_exit: int
    exits: int
    first_stop: int
    counts_moves: bool


class AisleProblemData(NamedTuple):
    """All threads read the same one."""

    constants: AisleConstants
    items: Records[Item]
    poses: Records[ItemPose]
    # The hazards come first. For each part and corner: x, y, and the side's normal and offset.
    parts: Records[ConvexPart]
    quads: NDArray[np.float64]
    hazard_index: BitSets
    members: Records[Member]
    ports: Records[PortRow]
    stands: Records[Stand]
    # For each pose, need and direction; and for each direction, every item's poses by rank.
    contacts: Records[Contact]
    ranked_poses: Wholes
    needs: Records[RowNeed]
    separations: Records[SeparationRow]
    travellers: Records[TravellerRow]
    terms: Records[Term]
    roaming: Records[RoamingTrip]
    # For each pose and fleet, the range of its grown parts.
    grown: Wholes
    # The item of each access, and the links that the evaluator found for the initial layout.
    owners: Wholes
    initial_accesses: Records[Access]
    # For each table, whether it obeys one-way aisles.
    obeys_one_way: Wholes
    # The box round each level, and the rides from each lift stop to each.
    levels: NDArray[np.float64]
    rides: NDArray[np.float64]
    # The items that may move, smallest first.
    movable: Wholes
    # Those whose penalty weights adapt.
    reviewed: Wholes
    distances: DistanceTables
    tuning: MoveParameters


class AisleChainState(NamedTuple):
    """One thread's layout in the making. Arrays marked (2) have a second half for the trial."""

    places: Records[ItemPlace]  # (2)
    # Each item's index in `places`: in the second half while it is on trial.
    slots: Wholes
    accesses: Records[Access]  # (2)
    trip_costs: NDArray[np.float64]  # (2)
    penalty_weights: NDArray[np.float64]
    # Each item's penalty when it was last worked out.
    penalties: NDArray[np.float64]  # (2)
    movers: Wholes
    focus_list: Wholes
    # The items before and after each in its row.
    neighbours: Wholes
    aisles: Records[Aisle]
    junctions: RecordGrid[Junction]
    rows: Records[AisleRow]
    tables: NDArray[np.float32]
    lift_tables: NDArray[np.float64]
    networks: Wholes
    # The spatial index of the items and, after them, the drawn aisles; room for its answers.
    item_index: BitSets
    entered: Wholes
    found: Wholes
    found_hazards: Wholes
    blockers: RecordGrid[Blocker]
    paths: Records[RoamingPath]  # (2)
    bends: NDArray[np.float64]  # (2)
    rerouted: Wholes
    search_nodes: Records[SearchNode]
    # (2) All that a move of an aisle changes lies in the first half, so that it is quick to undo.
    memory: Wholes
    # What Python sets or a move of an aisle proposes, and the best without a fault.
    positions: Records[ItemPosition]
    best: Records[ItemPosition]
    best_aisles: Records[Aisle]
    annealing: Records[AisleAnnealingState]
    rng: Generator
