"""The tuning of the placement annealer, found on plants of 24 to 500 facilities.

Temperatures are in units of a mean facility's flow weight times its side, and penalty weights in
units of that flow weight. A pair is a value at the hot and at the cold end of a round.
"""

from typing import NamedTuple


class CoolingParameters(NamedTuple):
    # Rows along passages freeze early. On open floor, facilities find room when it is much colder.
    temperature_in_rows: tuple[float, float] = (1.0, 0.07)
    temperature_in_the_open: tuple[float, float] = (0.55, 0.008)
    # The share of a round's moves, and the steps, in which it cools to a standstill.
    quench_share: float = 0.06
    quench_steps: int = 6
    # With a budget too small for any round, a valid layout is still worth this many moves each.
    min_repair_moves: int = 3000
    # What the rest of a round is given when the search is stopped.
    slices_after_stop: int = 6


class PenaltyParameters(NamedTuple):
    # As a share of a facility's side.
    allowed_overlap: tuple[float, float] = (0.06, 1e-4)
    # The least weight rises while the layout can still adapt.
    min_weight: tuple[float, float] = (1.2, 5.0)
    # A facility's weight is also at least this share of its own flow weight.
    min_weight_by_flow: float = 0.18
    max_weight: float = 1e25
    # Over a whole round, a weight can change by e to this power.
    adaptation: float = 120.0
    moves_between_reviews: int = 32
    # The share of moves that go to overlapping facilities while cooling.
    focus: float = 0.03


class RoundParameters(NamedTuple):
    """Numbers of moves are for each facility that may move."""

    first_moves: int = 400
    growth: int = 5
    # A longer round gains less than another restart does.
    max_moves: int = 35_000
    # A population gains from more. From that many facilities in rows, it also gains more than
    # reheats do, and so the restarts go on for longer.
    max_population_moves: int = 200_000
    many_in_rows: int = 60
    populations_until: float = 0.8
    # The shares of the budget by which restarts, reheats and patches have to end.
    restarts_until: float = 0.55
    reheats_until: float = 0.87
    deadline: float = 0.975
    # Beyond this many facilities, whole families find their places only when it is hotter.
    large_plant: int = 120
    extra_heat: float = 0.18
    reheat_moves: int = 10_000
    # A reheat seldom wins, so it is tried only if there is time for this many.
    min_reheats: int = 8
    # While patching, the best layout is reported after each such share of the budget.
    report_every: float = 0.09
    # A layout this much costlier than the best is worth no polish, or no patching.
    polish_within: float = 0.03
    patch_within: float = 0.01
    patch_sizes: tuple[int, int] = (5, 24)
    patch_moves: int = 2000
    patch_steps: int = 10


class PopulationParameters(NamedTuple):
    # The least moves of a member, for each facility.
    member_moves: int = 8000
    steps: int = 40
    readings: int = 4
    # The share of a round before the best member goes on alone, and of that before any resampling.
    share: float = 0.92
    settling: float = 0.07


class FewMovesParameters(NamedTuple):
    first_moves: float = 300.0
    # For each pair of facilities.
    max_moves: int = 300
    steps: int = 40
    relocation_penalty: tuple[float, float] = (12.0, 0.02)
    temperature_by_penalty: float = 0.25
    max_temperature: float = 0.6
    # The share of rounds that start from the initial layout and not from the best.
    restarts: float = 0.25


COOLING, PENALTY = CoolingParameters(), PenaltyParameters()
ROUNDS, POPULATION, FEW_MOVES = RoundParameters(), PopulationParameters(), FewMovesParameters()
