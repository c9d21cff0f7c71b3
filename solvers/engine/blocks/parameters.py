"""The tuning of the block annealers, found on the standard instances and on generated floors.

Work is counted in iterations of about 60 µs. Where a value is a range, each round draws its own
from it, because no one setting suits all problems.
"""

from typing import NamedTuple

Range = tuple[float, float]


class SuitabilityParameters(NamedTuple):
    """The first four are shares of the free floor that the facilities take."""

    roomy: float = 0.45
    crowded: float = 0.8
    full: float = 0.995
    overfull: float = 1.00001
    # With more facilities, only slicing gives a first layout quickly.
    max_without_slicing: int = 60
    # Beyond these, a site is too intricate to be treated as a box with holes.
    max_corners: int = 5000
    max_holes: int = 150
    # On a crowded floor of flexible areas, the share of a search that may go to a first layout.
    overtime: float = 0.9
    # Slanted and curved edges become stairs, with so many steps across a roomy or crowded floor.
    stairs: tuple[int, int] = (24, 120)


class SchedulerParameters(NamedTuple):
    growth: float = 5
    # Rounds grow at least this long. Shorter ones spend much time in Python, holding the GIL.
    long_enough: float = 5000.0
    min_steps: int = 80
    longest_step: float = 150.0
    # What the rest of a round is given when the search is stopped.
    steps_after_stop: int = 10
    # The work of a step, of setting a round up or evaluating a layout, and more for each facility.
    step_overhead: float = 1.5
    overhead: float = 25.0
    overhead_per_facility: float = 2.0
    frame_interval_per_facility: float = 5.0
    # The chance that a round starts from the best layout: on a plain floor, and on one with holes.
    reheat_chance: tuple[float, float] = (0.25, 0.5)
    # The same, on a floor where only the search for any valid layout has found one.
    tight_reheat_chance: float = 0.85
    # Beside the leading annealer's 1: the share of one within `close` of its score, and of others.
    close: float = 1.03
    shares: tuple[float, float] = (0.4, 0.15)
    # A polish goes on while within this factor of the best cost, for at least this much work.
    polish_within: float = 1.005
    min_polish: float = 1000.0
    # Until there is a valid layout, the search for one gets this much work for each of a round's.
    feasibility_share: float = 4.0
    # At most this share of the budget is kept for the last polish.
    max_reserve: float = 0.3


class GridParameters(NamedTuple):
    # Temperatures, in multiples of `BlockProblem.cost_spread`. A reheat starts `warm`.
    hot: float = 1.0
    warm: float = 0.4
    cold: float = 0.05
    frozen: float = 0.002
    # The last part of a round, from cold to frozen.
    quench_share: float = 0.03
    swaps_per_iteration: int = 9000
    sweeps_per_member: int = 400
    max_members: int = 48


class SlicingParameters(NamedTuple):
    # As for the grid.
    hot: Range = (0.28, 0.45)
    warm: Range = (0.12, 0.25)
    cold: Range = (0.04, 0.07)
    frozen: float = 0.008
    quench_share: float = 0.1
    # The penalty weight adapts until members are feasible for this share of their moves. It is
    # less for more than `usual_count` facilities, which seldom all fit at once.
    feasible_share: Range = (0.15, 0.5)
    usual_count: int = 20
    # The share in the quench, and until a first feasible forest is found.
    safe_share: float = 0.6
    # At the start and the end of a round. While it is hot, members must be able to move about.
    max_penalty_weight: tuple[float, float] = (10, 300)
    # Any violation counts at least this much, so that the search does not settle on near misses.
    min_violation: float = 0.05
    moves_per_member_and_pair: int = 200
    max_members: int = 32
    max_room_plans: int = 8


class RoomSearchParameters(NamedTuple):
    # Trials before a restart. Each anneals the largest of a few plans.
    trials_per_facility: int = 2
    plans: int = 3
    plan_work: float = 60.0
    moves_per_facility: int = 1500
    steps: int = 20
    # In units of a mean facility's area, like the rest.
    temperatures: tuple[float, float] = (0.04, 0.005)
    min_violation: float = 0.01
    # The mean rise in infeasibility with which a trial is still accepted.
    tolerance: float = 0.04


class TilingParameters(NamedTuple):
    # The share by which a flexible area may be off, in the two kinds of pass.
    exact: float = 1e-12
    lenient: float = 8e-6
    # The work that one region may spend. A pass is given up after `patience` times that.
    first_effort: float = 30.0
    growth: float = 3.0
    max_effort: float = 10_000.0
    patience: float = 30.0
    # The work of visiting a region, that of a call of a kernel, and its steps in an iteration.
    region_work: float = 0.4
    slice_work: float = 100.0
    steps_per_iteration: float = 900.0
    max_composites: int = 500_000
    # The facilities whose subset sums are sorted, those whose sums are all tried, or else a sample.
    table_bits: int = 20
    other_bits: int = 14
    other_samples: int = 1024
    # For each unit of effort, the sets that are taken for one position of a cut.
    matches: float = 0.3
    matches_on_module: float = 2.0
    # Among flexible facilities alone: the sets that are looked at, and the cuts that are tried.
    free_subsets: int = 64
    free_subsets_on_module: int = 2**15
    max_free_cuts: int = 6


class WindowParameters(NamedTuple):
    # The work of setting a window up and evaluating the result, and more for each facility.
    overhead: float = 100.0
    overhead_per_facility: float = 2.0
    # A window is annealed for this many of the slicing annealer's shortest rounds.
    rounds: float = 4.0
    # In a repair, a window that fails grows by this factor. Each lap of failures adds effort.
    growth: float = 1.4
    max_laps: int = 10
    seek_work: float = 300.0
    # The windows after each taking back of moves, and the draws for one that is within the limit.
    per_trial: int = 3
    draws: int = 20
    draw_work: float = 2.0
    # The chances that a group of moves is taken back without need, and of a window of equal areas.
    take_back: float = 0.1
    swaps: float = 0.3


class OverlapParameters(NamedTuple):
    """Of the penalty annealer. Temperatures are in units of a mean facility's cost."""

    hot: Range = (0.15, 0.6)
    warm: Range = (0.03, 0.1)
    cold: Range = (0.006, 0.02)
    frozen: float = 5e-4
    quench_share: float = 0.12
    # `hot` is for this many facilities. More of them find their order at a higher temperature.
    usual_count: int = 30
    # The mean depth of overlap allowed when hot and when cold, in temperatures, and when frozen.
    hot_overlap: Range = (1.0, 2.2)
    cold_overlap: float = 2.5
    frozen_overlap: float = 6e-4
    # The penalty is about linear in an overlap below this depth, and quadratic beyond.
    linear_depth: Range = (0.03, 0.3)
    # 1 would resample by the Boltzmann weights themselves.
    selection: Range = (0.3, 1.0)
    step_length: float = 5.0
    moves_per_member_and_facility: int = 15_000
    max_batches: int = 8


class BlockPolishParameters(NamedTuple):
    max_passes: int = 8
    # Rounds of cutting planes in one pass, and the errors at which they end.
    max_refinements: int = 25
    area_error: float = 2e-8
    distance_error: float = 1e-6
    # A cost on the perimeter, so that no facility takes more than its area.
    perimeter_cost: float = 1e-7
    # A pair that touches at a corner is kept apart along x in one pass, and along y in the next.
    axis_bias: float = 1e-6
    # The work of a call of the solver, and of one pivot on a thousand rows.
    call_work: float = 25.0
    pivot_work: float = 0.6


SUITABILITY, SCHEDULER = SuitabilityParameters(), SchedulerParameters()
GRID, SLICING, OVERLAP = GridParameters(), SlicingParameters(), OverlapParameters()
TILING, WINDOWS = TilingParameters(), WindowParameters()
POLISH, ROOM_SEARCH = BlockPolishParameters(), RoomSearchParameters()
