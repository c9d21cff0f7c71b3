"""The tuning of the aisle annealer, found on plants of 24 to 500 facilities.

Lengths are in sides of a mean facility, temperatures in its flow weight times that side, and
penalty weights in that flow weight. A pair is a value at the hot and the cold end of a round.
"""

from typing import NamedTuple


class MoveParameters(NamedTuple):
    # The shares of the moves of an item in a row. The rest are exchanges.
    slide: float = 0.18
    reorder: float = 0.15
    relocate: float = 0.13
    jump: float = 0.18
    # The shares of all moves that return an item, or leave it outside any row.
    move_back: float = 0.1
    free_in_row: float = 0.15
    free_outside_row: float = 0.6
    # Of the free moves, the share of nudges; of the others, those that snap to a neighbour and that
    # turn on the spot; of the rest, the swaps; and of all, those that then shift out of overlap.
    nudge: float = 0.15
    snap: float = 0.05
    turn: float = 0.12
    swap: float = 0.4
    settle: float = 0.95
    settling_steps: int = 3
    # Where a target is sought: near the item, among those of its size, or else near a partner.
    near_itself: float = 0.5
    same_size: float = 0.15
    reach: float = 2.2
    # A step is about this many times as far as the temperature alone would carry the item.
    stride: float = 2.0
    jitter: float = 0.15
    # The shares of slides that stop at the next item, and that take no notice of it.
    stop_at_contact: float = 0.3
    ignore_row: float = 0.15
    sequences: float = 0.12
    any_pose: float = 0.12
    best_pose: float = 0.45
    # The share of moves after which the row closes up, over gaps up to `row_gap`.
    pull: float = 0.1
    row_gap: float = 0.1
    max_pushed: int = 4
    # A row that would be this much too full takes nothing in.
    max_excess: float = 0.25
    # The share of their detours that the paths round an item may be expected to lose when it moves.
    usual_saving: float = 0.15
    # The share of an aisle's shifts that take along what is near it, besides its rows.
    carry_near: float = 0.33
    aisle_moves_in_a_row: int = 3
    resize_aisle: float = 0.25
    aisle_reach: float = 4.0
    aisle_stride: float = 1.3
    # What each unit of a link counts extra by which it goes beyond the end of a drawn aisle.
    off_aisle: float = 0.6


class AislePenaltyParameters(NamedTuple):
    allowed_overlap: tuple[float, float] = (0.25, 5e-4)
    min_weight: tuple[float, float] = (0.7, 12.0)
    min_weight_by_flow: float = 0.18
    max_weight: float = 1e6
    # Over a whole round, a weight can change by e to this power.
    adaptation: float = 120.0
    moves_between_reviews: int = 32
    focus: float = 0.03
    # For each unit by which an exactly routed escape is too long.
    escape: float = 5.0
    # From 0, which measures an escape as the crow flies, to 1, which follows the aisles.
    escape_caution: float = 0.15


class AisleCoolingParameters(NamedTuple):
    temperature: tuple[float, float] = (1.1, 0.035)
    exact_temperature: tuple[float, float] = (0.7, 0.01)
    quench_share: float = 0.06
    # With a budget too small for any round, a valid layout is still worth this many moves each.
    min_repair_moves: int = 400
    # The share of the time that goes to moving aisles.
    aisle_time: float = 0.33
    # Of a mean facility's flow weight, for each unit of length. It keeps aisles short.
    aisle_cost: float = 0.001


class ConceptParameters(NamedTuple):
    # How much floor a concept covers, as a multiple of what its rows and main aisles need.
    roominess: tuple[float, float] = (1.1, 1.9)
    first_roominess: tuple[float, float] = (1.7, 2.5)
    # The depth of a row as a multiple of a typical facility's, and the share along the longer side.
    band_depth: tuple[float, float] = (0.95, 1.4)
    along_longer: float = 0.6
    # From one crossing aisle to the next, as a multiple of the main aisles' pitch.
    crossing_pitch: tuple[float, float] = (1.2, 3.5)
    partial_crossings: float = 0.3
    # The shares of the changes. The rest remove a run or a piece of one.
    add: float = 0.3
    extend: float = 0.15
    move: float = 0.35
    whole_run: float = 0.3
    spurs: float = 0.2
    longest_branch: float = 10.0


class EvolutionParameters(NamedTuple):
    """Numbers of moves are for each item that may move."""

    first_moves: float = 300.0
    race_moves: tuple[int, int] = (1000, 4000)
    racers: int = 30
    finalists: int = 8
    alternatives: int = 2
    long_moves: int = 60_000
    long_start: float = 0.1
    # The shares of the budget by which the race, the long rounds and all else have to end.
    race_until: float = 0.25
    long_rounds_until: float = 0.6
    deadline: float = 0.975
    # The share of the rest after which only one lineage goes on.
    narrow_by: float = 0.75
    moves_for_a_lineage: int = 50_000
    mutate: float = 0.6
    # A lineage may go on from a solution that is worse by this, over the root of the items' number.
    tolerance: float = 0.25
    # The moves of the first reheat, and those of the last as a share of all. Both grow with the
    # number of items, since a large plant gains more from a few long reheats than from many.
    reheat_moves: int = 25
    last_reheat_share: float = 0.0011
    max_reheat_share: float = 0.25
    reheat_start: tuple[float, float] = (0.2, 0.55)
    # The share of the changes that anneal only a patch.
    patches: float = 0.25
    patch_sizes: tuple[int, int] = (6, 24)
    patch_moves: tuple[int, int] = (400, 2000)
    patch_start: tuple[float, float] = (0.1, 0.6)
    # The share of the budget for exact routes, from no roaming trips to nothing else.
    exact_share: tuple[float, float] = (0.05, 0.92)
    exact_rounds: float = 0.85
    exact_repair_moves: int = 60
    report_every: float = 0.12


CONCEPTS, EVOLUTION = ConceptParameters(), EvolutionParameters()
MOVES, PENALTY, COOLING = MoveParameters(), AislePenaltyParameters(), AisleCoolingParameters()
