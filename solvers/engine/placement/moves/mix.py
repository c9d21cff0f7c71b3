"""How often each move is proposed. The shares were tuned on plants of 24 to 120 facilities."""

from itertools import accumulate

from solvers.compiled import routine
from solvers.compiled.random import uniform
from solvers.engine.placement.moves.groups import move_group
from solvers.engine.placement.moves.pairs import go_home, swap, trade
from solvers.engine.placement.moves.rows import close_gaps
from solvers.engine.placement.moves.single import abut, jump, nudge, repose, snap, tidy
from solvers.engine.placement.tables import MAX_MOVERS, Plant, State

NUDGE, SNAP, ABUT, SWAP, REPOSE, GROUP = accumulate((0.36, 0.10, 0.16, 0.27, 0.07, 0.025))
GO_HOME, TRADE, CLOSES_GAPS = 0.1, 0.12, 0.2
# How often small and large moves push aside what is in their way, and up to how many movers.
SMALL_SHOVES, LARGE_SHOVES, MAX_SHOVED = 0.08, 0.3, 7


@routine
def propose(plant: Plant, state: State, unit: int) -> None:
    draw = uniform(state.rng)
    if state.dial[0].tidy_grid:
        tidy(plant, state, unit)
    elif plant.ground.has_homes and uniform(state.rng) < GO_HOME:
        go_home(plant, state, unit)
    elif uniform(state.rng) < TRADE:
        trade(plant, state, unit)
    elif draw < NUDGE:
        nudge(plant, state, unit)
    elif draw < SNAP:
        snap(plant, state, unit)
    elif draw < ABUT:
        abut(plant, state, unit)
    elif draw < SWAP:
        swap(plant, state, unit)
    elif draw < REPOSE:
        repose(plant, state, unit)
    elif draw < GROUP:
        move_group(plant, state, unit)
    else:
        jump(plant, state, unit)
    state.dial[0].leaders = state.dial[0].wishes
    shoves = uniform(state.rng) < (SMALL_SHOVES if draw < SNAP else LARGE_SHOVES)
    state.dial[0].shoves = MAX_SHOVED if shoves else 0
    if SNAP <= draw < REPOSE and state.dial[0].wishes <= 2 and uniform(state.rng) < CLOSES_GAPS:
        close_gaps(plant, state)
        state.dial[0].shoves = min(MAX_MOVERS, state.dial[0].wishes + MAX_SHOVED)
