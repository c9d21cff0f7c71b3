"""The arrays that the kernels read and write. A unit is a facility, by its number."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.random import Generator
from solvers.routing.tables.lookup import DistanceTables

Records = NDArray[Any]
Record = Any
# Numba compiles a function once for each width of whole number that it is called with.
wide: Any = np.int64


def _record(wholes: str, reals: str) -> np.dtype[Any]:
    fields = [(name, "f8") for name in reals.split()] + [(name, "i8") for name in wholes.split()]
    return np.dtype(fields, align=True)


# `side` is the root of the area. `rank` is the place in `movable`, or -1 for a locked unit.
# `pull` is the summed weight of its trips, and `heat` scales the temperature of its moves.
# Its clearance reaches `band` beyond its upright box, and `separation` is the widest it keeps.
# Leaving home costs `charge`, and leaving the pose of home `refit`; `home_pose` -1 is no home.
UNIT = _record(
    "first_pose pose_count first_leg leg_count first_spot spot_count rule_row rank home_pose"
    " first_twin twin_count parent first_branch branch_count",
    "clearance band separation side heat pull home_x home_y charge refit",
)
# `ex` and `ey` are half the upright box. Region -1 marks a pose that only home may have.
# `flush` and `set_back` are the poses that differ from it at most in how near the kerb they stand.
POSE = _record(
    "region first_berth berth_count first_offset quarter_on flush set_back",
    "ex ey half_width half_height cos sin",
)
# A trip as one of its two units sees it; `other` is the same unit for a trip to itself.
LEG = _record("trip kind other source target first_out outs first_in ins", "weight")
TRAVELS, ATTRACTS, REPELS = range(3)

# Each unit has two sets of spots. A move fills the spare set, so undoing it copies nothing.
PLACE = _record("pose berth bank moving", "x y")
WISH = _record("unit pose", "x y")
# What Python sets before a slice of moves, and the totals that the kernel keeps up to date.
# A move's first `leaders` wishes are its own; the rest close gaps or are pushed aside.
DIAL = _record(
    "wishes leaders shoves clashes away max_away turn is_stale",
    "temperature allowance learning least_price toll focus tidy_grid cost best_cost",
)

# The rows of one unit's block of `Plant.rules`.
GAP_X, GAP_Y, RING = range(3)
NO_GAP = -1.0
STRIPS = 128
MAX_MOVERS = 32
NEIGHBOURS = 6


class Ground(NamedTuple):
    # The corner and cell size of the grid of hints.
    x0: float
    y0: float
    cell: float
    # How many strips there are to a unit of length.
    strips_by_x: float
    strips_by_y: float
    # An overlap this shallow is rounding noise.
    slack: float
    # An overlap of depth d counts as d + stiffening × d², so that none hides in another.
    stiffening: float
    closeness_reach: float
    has_tilts: bool
    has_rings: bool
    has_homes: bool


class Plant(NamedTuple):
    """The problem. All threads read the same one."""

    ground: Ground
    units: Records
    poses: Records
    # Of each pose's spots from the centre.
    offsets: NDArray[np.float64]
    legs: Records
    berths: NDArray[np.float64]
    hints: NDArray[np.int32]
    # Separations from every other unit. Units with the same separations share a block.
    rules: NDArray[np.float64]
    # For each block, the units that it has a separation from, as bits.
    separated: NDArray[np.uint64]
    # The units that may move, smallest first.
    movable: NDArray[np.int64]
    # All units, so that each is followed by those that hang on it in the tree of heaviest trips.
    branches: NDArray[np.int64]
    travel: DistanceTables


class State(NamedTuple):
    """One layout in the making."""

    places: Records
    # The cheapest places without overlap since `best_cost` was reset.
    best: Records
    # What each unit charges for overlap.
    prices: NDArray[np.float64]
    # The sets of `strips.py`, where each unit's sides begin in them, and room for its answers.
    strips: NDArray[np.uint64]
    enlisted: NDArray[np.int64]
    found: NDArray[np.int64]
    spots: Records
    # Row 0 is each trip's cost now, row 1 what it would be after the move on trial.
    trip_costs: NDArray[np.float64]
    neighbours: NDArray[np.int64]
    neighbour_gaps: NDArray[np.float64]
    # Units that were lately seen in too deep or away from home. `focus` of the moves are theirs.
    suspects: NDArray[np.int64]
    # The move on trial, and where its units were before.
    wishes: Records
    before: Records
    dial: Records
    rng: Generator
