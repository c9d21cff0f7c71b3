"""The tuning of the coarse model, in the units of the placement annealer's.

Lengths are in a mean facility's side, and a pair is a value at the hot and at the cold end.
"""

from typing import NamedTuple


class CoarseParameters(NamedTuple):
    # The fewest movable facilities that it pays for.
    min_facilities: int = 15
    grid_pitch: float = 0.13
    node_pitch: float = 0.3
    max_cells: int = 120_000
    max_nodes: int = 2000
    # A district has one rent, which also follows the overlaps in the districts round it.
    district_radius: float = 1.5
    smoothing: float = 1.0
    temperature: tuple[float, float] = (0.8, 0.16)
    penalty_weight: tuple[float, float] = (1.2, 2.5)
    rent_step: tuple[float, float] = (0.1, 0.015)
    steps: int = 200
    # This many coarse moves take as long as an exact one, and count as one.
    speed: int = 3
    # The coarse model's share of a round. A member's least moves, for each facility.
    share: float = 0.5
    member_moves: int = 30_000
    # Where between hot and cold the exact annealer takes over, if all or none front a passage.
    handover: tuple[float, float] = (0.55, 0.35)


COARSE = CoarseParameters()
