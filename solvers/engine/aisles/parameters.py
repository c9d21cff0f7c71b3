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


MOVES, PENALTY = MoveParameters(), AislePenaltyParameters()
