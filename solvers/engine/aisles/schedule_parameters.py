"""The tuning of the rounds and of the outer search, in the units of `parameters.py`.

No kernel reads these, so changing one compiles nothing.
"""

from typing import NamedTuple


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
    # The share of reheats with changed aisles. Most changes are bad, and late reheats are dear.
    mutate: tuple[float, float] = (0.9, 0.25)
    # A lineage may go on from a solution that is worse by this, over the root of the items' number.
    tolerance: float = 0.25
    # The moves of the first reheat, and those of the last as a share of all. Both grow with the
    # number of items, since a large plant gains more from a few long reheats than from many.
    reheat_moves: int = 14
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


COOLING, CONCEPTS = AisleCoolingParameters(), ConceptParameters()
EVOLUTION = EvolutionParameters()
