"""One round of annealing: cool, drive out the overlap that is left, and settle."""

import math
from dataclasses import dataclass

from solvers.engine.placement.anneal import MOVES_A_REVIEW
from solvers.engine.placement.chain import Chain
from solvers.engine.placement.pace import Pace

# Temperatures are in a mean unit's pull times its side, allowances in a unit's own side.
# Rows along kerbs set early. On open floor, units go on finding room when it is much colder.
HOT_ON_KERBS, COLD_ON_KERBS = 1.0, 0.07
HOT_IN_THE_OPEN, COLD_IN_THE_OPEN = 0.55, 0.008
WIDEST_ALLOWANCE, NARROWEST_ALLOWANCE = 0.06, 1e-4
# Over a whole round, a price can change by e to this power.
LEARNING = 120.0
# The least price of overlap, in a mean unit's pull. It rises while the layout can still adapt.
HOT_PRICE, COLD_PRICE = 1.2, 5.0
FOCUS = 0.03
SETTLING_SHARE = 0.06
SETTLING_STEPS = 6
# With a budget too small for any round, a valid layout is still worth this many moves a unit.
MIN_CLEARING = 3000


@dataclass(frozen=True)
class Round:
    moves: float
    # Where on the way from hot (0) to cold (1) it sets in. Below 0 is hotter still.
    start: float = 0.0
    # The worker's progress by which it has to be over, however few moves it has had.
    deadline: float = 1.0
    steps: int = 50
    # Whether the places that it sets out from may remain its best.
    may_keep_start: bool = True


def anneal_round(pace: Pace, plan: Round) -> None:
    """Leaves the chain's best valid places in `state.best`, if it found any."""
    _cool(pace, plan)
    if not plan.may_keep_start:
        pace.chain.start_from(pace.chain.state.places)
    settle(pace, plan.moves * SETTLING_SHARE, _heat(pace.chain, 1.0))


def _heat(chain: Chain, along: float) -> float:
    on_kerbs = between(HOT_ON_KERBS, COLD_ON_KERBS, along)
    return between(between(HOT_IN_THE_OPEN, COLD_IN_THE_OPEN, along), on_kerbs, chain.kerb_share)


def _cool(pace: Pace, plan: Round) -> None:
    chain, worker = pace.chain, pace.worker
    length, begun = plan.moves * (1 - SETTLING_SHARE), worker.progress
    window = (plan.deadline - begun) * (1 - SETTLING_SHARE)
    chain.dial["learning"], chain.dial["focus"] = _learning(pace, LEARNING, length), FOCUS
    chain.prices[:] = chain.pull * between(HOT_PRICE, COLD_PRICE, plan.start)
    done, share = 0, 0.0
    while share < 1 and window > 0 and not pace.is_over:
        along = plan.start + (1 - plan.start) * share
        chain.dial["temperature"] = _heat(chain, along) * chain.pull * chain.side
        chain.dial["allowance"] = between(WIDEST_ALLOWANCE, NARROWEST_ALLOWANCE, along)
        chain.dial["least_price"] = chain.pull * between(HOT_PRICE, COLD_PRICE, along)
        done += pace.run(length / plan.steps)
        share = max(done / length, (worker.progress - begun) / window)


def settle(pace: Pace, moves: float, heat: float) -> None:
    """Cool to a standstill while prices only rise, and go on until nothing overlaps."""
    chain, dial = pace.chain, pace.chain.dial
    dial["allowance"], dial["learning"] = 0.0, _learning(pace, LEARNING / 4, moves)
    done = 0
    while done < moves and not pace.is_cut_off:
        dial["temperature"] = between(heat, heat / 400, done / moves) * chain.pull * chain.side
        dial["focus"] = 0.5 if dial["clashes"] else 0.0
        done += pace.run(moves / SETTLING_STEPS)
    dial["temperature"], dial["learning"], dial["focus"] = heat * chain.pull * chain.side, 0.3, 0.5
    limit = done + max(3 * moves, MIN_CLEARING * len(chain.plant.movable))
    while done < limit and not chain.has_best and not pace.is_cut_off:
        done += pace.run(50 * len(chain.plant.movable))


def between(start: float, end: float, share: float) -> float:
    """On a logarithmic scale."""
    return start * (end / start) ** share


def _learning(pace: Pace, exponent: float, moves: float) -> float:
    reviews = moves / MOVES_A_REVIEW / len(pace.chain.plant.movable)
    return math.expm1(min(0.4, exponent / max(1.0, reviews)))
