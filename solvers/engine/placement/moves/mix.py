"""How often each move is proposed. The shares were tuned on plants of 24 to 120 facilities."""

from itertools import accumulate

from solvers.compiled import routine
from solvers.compiled.random import uniform
from solvers.engine.placement.data import MAX_MOVERS, ChainState, ProblemData
from solvers.engine.placement.moves import basic, groups

NUDGE, SNAP, ABUT, SWAP, REORIENT, GROUP = accumulate((0.36, 0.10, 0.16, 0.27, 0.07, 0.025))
MOVE_BACK, SWAP_ALIKE, CLOSES_GAPS = 0.1, 0.12, 0.2
# How often small and large moves push aside what is in their way, and up to how many movers.
SMALL_PUSHES, LARGE_PUSHES, MAX_PUSHED = 0.08, 0.3, 7


@routine
def propose_move(data: ProblemData, state: ChainState, facility: int) -> None:
    annealing, draw = state.annealing[0], uniform(state.rng)
    if annealing.alignment_grid:
        basic.align(data, state, facility)
    elif data.constants.counts_moves and uniform(state.rng) < MOVE_BACK:
        basic.move_back(data, state, facility)
    elif uniform(state.rng) < SWAP_ALIKE:
        basic.swap_alike(data, state, facility)
    elif draw < NUDGE:
        basic.nudge(data, state, facility)
    elif draw < SNAP:
        basic.snap(data, state, facility)
    elif draw < ABUT:
        basic.abut(data, state, facility)
    elif draw < SWAP:
        basic.swap(data, state, facility)
    elif draw < REORIENT:
        basic.reorient(data, state, facility)
    elif draw < GROUP:
        groups.move_group(data, state, facility)
    else:
        basic.jump(data, state, facility)
    annealing.leaders = annealing.movers
    pushes = uniform(state.rng) < (SMALL_PUSHES if draw < SNAP else LARGE_PUSHES)
    annealing.max_pushed = MAX_PUSHED if pushes else 0
    if SNAP <= draw < REORIENT and annealing.movers <= 2 and uniform(state.rng) < CLOSES_GAPS:
        groups.close_gaps(data, state)
        annealing.max_pushed = min(MAX_MOVERS, annealing.movers + MAX_PUSHED)
