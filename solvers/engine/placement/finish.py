"""From a round's best places to a layout that looks engineered."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement.chain import Chain
from solvers.engine.placement.pace import Pace
from solvers.engine.placement.polish import polished
from solvers.model import Layout

# One linear programme moves at most this many units, which keeps it short enough to stop.
WINDOW = 60
# Trust radii, in a mean unit's side.
RADII = (0.4, 0.1, 0.02, 0.002)
MAX_REPEATS = 4
# What one programme counts as, so that a budget of iterations is spent on them too.
ITERATIONS_A_UNIT = 2
PROHIBITIVE = 1e7
MAX_IDLERS = 30
# Under routed metrics, which are looked up only so exactly, lining up may cost about this share.
TIDYING_LOSS = 2e-4


def finished(pace: Pace, thorough: bool) -> Layout:
    chain = pace.chain
    chain.start_from(chain.state.best)
    chain.prices[:] = chain.dial["least_price"] = PROHIBITIVE * chain.pull
    chain.dial["temperature"] = chain.dial["focus"] = 0.0
    if thorough:
        _descend(pace)
        # Along passages, cost leaps at junctions, which a linear model would fall off.
        if chain.problem.project.metric != "passages" and not chain.plant.ground.has_tilts:
            _polish(pace)
    _tidy(pace)
    _send_idlers_home(chain)
    return chain.problem.layout(chain.state.best if chain.dial["clashes"] else chain.state.places)


def _descend(pace: Pace) -> None:
    left = 200 * len(pace.chain.plant.movable)
    while left > 0 and not pace.is_cut_off:
        left -= pace.run(left)


def _polish(pace: Pace) -> None:
    for radius in RADII:
        for free in _windows(pace.chain):
            for _ in range(MAX_REPEATS):
                if pace.is_cut_off or not _improves(pace, free, radius * pace.chain.side):
                    break


def _improves(pace: Pace, free: NDArray[np.bool_], radius: float) -> bool:
    chain = pace.chain
    before, cost = chain.state.places.copy(), float(chain.dial["cost"])
    places = polished(chain, free, radius, pace.worker.seconds_left)
    pace.worker.advance(ITERATIONS_A_UNIT * int(free.sum()))
    if places is not None:
        chain.start_from(places)
        # Exact contacts are worth the little that was gained by overlaps within the slack.
        if not chain.dial["clashes"] and chain.dial["cost"] <= cost * (1 + 1e-6):
            return bool(chain.dial["cost"] < cost * (1 - 1e-5))
        chain.start_from(before)
    return False


def _windows(chain: Chain) -> list[NDArray[np.bool_]]:
    """Groups of units that stand together, and between them hold all that may be shifted."""
    units, places = chain.plant.units, chain.state.places
    may_shift = units["rank"] >= 0
    if chain.plant.ground.has_homes:
        may_shift &= (places["x"] != units["home_x"]) | (places["y"] != units["home_y"])
    centres, waiting, windows = places["x"] + 1j * places["y"], may_shift.copy(), []
    while waiting.any():
        distances = abs(centres - centres[chain.random.choice(np.flatnonzero(waiting))])
        window = np.zeros(len(units), bool)
        window[np.argsort(np.where(may_shift, distances, np.inf))[:WINDOW]] = True
        windows.append(window & may_shift)
        waiting &= ~window
    return windows


def _tidy(pace: Pace) -> None:
    """Put edges on round numbers, then in line with their neighbours', where that is near."""
    chain, dial = pace.chain, pace.chain.dial
    count = len(chain.plant.movable)
    is_routed = chain.problem.project.metric in ("around_walls", "passages")
    dial["temperature"] = dial["cost"] * (TIDYING_LOSS if is_routed else 1e-7) / count / 4
    coarse = 10.0 ** math.floor(math.log10(chain.side / 10))
    for grid in (coarse / 10, coarse, -1.0):
        dial["tidy_grid"] = grid
        chain.run(min(pace.slice, 40 * count))
    dial["tidy_grid"] = 0.0


def _send_idlers_home(chain: Chain) -> None:
    """A facility without flows stays exactly where it was, unless its place is wanted."""
    units = chain.plant.units
    idlers = [unit for unit in chain.problem.home_spots if units["leg_count"][unit] == 1]
    idlers = [unit for unit in idlers if units["home_pose"][unit] >= 0]
    if not idlers or chain.dial["clashes"] or _sends_home(chain, idlers):
        return
    for unit in idlers[:MAX_IDLERS]:
        _sends_home(chain, [unit])


def _sends_home(chain: Chain, group: list[int]) -> bool:
    before, homes = chain.state.places.copy(), chain.plant.units[group]
    places = before.copy()
    for field in ("x", "y", "pose"):
        places[field][group] = homes[f"home_{field}"]
    chain.start_from(places)
    if not chain.dial["clashes"]:
        return True
    chain.start_from(before)
    return False
