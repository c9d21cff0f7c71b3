"""Searching near the current layout: with few moves, with moves that must pay, or to repair it.

Each round starts from the best layout so far, with a toll on being away from home. While the
toll is high the weakest moves are taken back; as it falls, the best new ones come in first.
"""

from solvers.engine.placement.cooling import Round, anneal_round, between, settle
from solvers.engine.placement.pace import Pace
from solvers.engine.placement.rounds import DEADLINE, Keeper

FIRST_MOVES_A_UNIT = 300.0
AMPLE = 300
STEPS = 40
# Tolls and temperatures are in a mean unit's pull times its side.
HIGHEST_TOLL, LOWEST_TOLL = 12.0, 0.02
HEAT_A_TOLL, HOTTEST = 0.25, 0.6
FRESH_STARTS = 0.25


def search_near_home(pace: Pace) -> None:
    chain, worker = pace.chain, pace.worker
    count = len(chain.plant.movable)
    moves, keeper = FIRST_MOVES_A_UNIT * count, Keeper(pace)
    may_remake = chain.dial["max_away"] > count / 2 and not chain.problem.aims.repair
    while True:
        best = worker.best()
        goes_on = best and chain.random.random() > FRESH_STARTS
        chain.start_from(
            chain.places_of(best.layout if best and goes_on else worker.project.layout)
        )
        if may_remake and chain.random.random() < 0.5:
            anneal_round(pace, Round(moves, chain.random.uniform(0.0, 0.5), DEADLINE))
        else:
            _round(pace, moves)
        keeper.hand_in()
        if worker.progress >= DEADLINE or pace.is_over:
            return
        moves = max(STEPS, min(2 * moves, AMPLE * max(count, 8) ** 2, pace.moves_left * 0.8))


def _round(pace: Pace, moves: float) -> None:
    chain, dial = pace.chain, pace.chain.dial
    scale = chain.pull * chain.side
    first_toll = between(HIGHEST_TOLL, HIGHEST_TOLL / 40, chain.random.random())
    warmth = HEAT_A_TOLL * between(1.0, 0.1, chain.random.random())
    is_limited = dial["max_away"] < len(chain.plant.movable)
    chain.prices[:] = dial["least_price"] = chain.pull * between(2, 30, chain.random.random())
    dial["learning"], dial["focus"] = 0.1, 0.4
    done, heat = 0, warmth * LOWEST_TOLL
    while done < moves and pace.worker.progress < DEADLINE and not pace.is_over:
        toll = between(first_toll, LOWEST_TOLL, done / moves)
        heat = min(HOTTEST, warmth * toll)
        dial["toll"], dial["temperature"] = is_limited * toll * scale, heat * scale
        dial["allowance"] = 0.3 * heat
        done += pace.run(moves / STEPS)
    dial["toll"] = 0.0
    settle(pace, moves / 10, min(heat, LOWEST_TOLL))
