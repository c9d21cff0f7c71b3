"""The random choices that moves are made of."""

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.data import NEIGHBOURS, ChainState, ProblemData

LIKE_MODEL, AS_IT_IS = 0.35, 0.32
# Standing back from the passage edge pays only in a few places.
FLUSH = 0.85


@routine
def either_sign(state: ChainState) -> float:
    return 2.0 * below(state.rng, 2) - 1.0


@routine
def lined_up(state: ChainState, centre: float, spare: float) -> float:
    """A coordinate at which the centres or one pair of edges line up."""
    return centre + (below(state.rng, 3) - 1) * spare


@routine
def neighbour(state: ChainState, facility: int) -> int:
    return state.neighbours[facility, below(state.rng, NEIGHBOURS)]


@routine
def partner(data: ProblemData, state: ChainState, facility: int) -> int:
    """A facility that shares a trip with this one. Heavy trips come first and are drawn more."""
    own = data.facilities[facility]
    if not own.term_count:
        return neighbour(state, facility)
    return data.terms[own.first_term + int(uniform(state.rng) ** 2 * own.term_count)].other


@routine
def any_pose(data: ProblemData, state: ChainState, facility: int) -> int:
    own = data.facilities[facility]
    return own.first_pose + below(state.rng, own.pose_count)


@routine
def same_turn(data: ProblemData, state: ChainState, facility: int, model: int) -> int:
    """The pose of `facility` that corresponds to the one that `model` has."""
    mine, theirs = data.facilities[facility], data.facilities[model]
    return mine.first_pose + (state.places[model].pose - theirs.first_pose) % mine.pose_count


@routine
def pose_like(data: ProblemData, state: ChainState, facility: int, model: int) -> int:
    """Often the turn of `model`, as ports tend to be on the same side; else the own, or any."""
    draw, pose = uniform(state.rng), state.places[facility].pose
    if draw < LIKE_MODEL:
        pose = same_turn(data, state, facility, model)
    elif draw > LIKE_MODEL + AS_IT_IS:
        pose = any_pose(data, state, facility)
    return data.poses[pose].flush if uniform(state.rng) < FLUSH else pose
