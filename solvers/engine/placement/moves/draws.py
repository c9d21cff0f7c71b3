"""The random choices that moves are made of."""

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.tables import NEIGHBOURS, Plant, State

LIKE_MODEL, AS_IT_IS = 0.35, 0.32
# Standing back from the kerb pays only in a few places.
FLUSH = 0.85


@routine
def either_sign(state: State) -> float:
    return 2.0 * below(state.rng, 2) - 1.0


@routine
def lined_up(state: State, centre: float, spare: float) -> float:
    """A coordinate at which the centres or one pair of edges line up."""
    return centre + (below(state.rng, 3) - 1) * spare


@routine
def neighbour(state: State, unit: int) -> int:
    return state.neighbours[unit, below(state.rng, NEIGHBOURS)]


@routine
def partner(plant: Plant, state: State, unit: int) -> int:
    """A unit that shares a trip with this one. Heavy trips come first and are drawn more."""
    rules = plant.units[unit]
    if not rules.leg_count:
        return neighbour(state, unit)
    return plant.legs[rules.first_leg + int(uniform(state.rng) ** 2 * rules.leg_count)].other


@routine
def any_pose(plant: Plant, state: State, unit: int) -> int:
    return plant.units[unit].first_pose + below(state.rng, plant.units[unit].pose_count)


@routine
def same_turn(plant: Plant, state: State, unit: int, model: int) -> int:
    """The pose of `unit` that corresponds to the one that `model` has."""
    mine, theirs = plant.units[unit], plant.units[model]
    return mine.first_pose + (state.places[model].pose - theirs.first_pose) % mine.pose_count


@routine
def pose_like(plant: Plant, state: State, unit: int, model: int) -> int:
    """Often the turn of `model`, as ports tend to be on the same side; else the own, or any."""
    draw, pose = uniform(state.rng), state.places[unit].pose
    if draw < LIKE_MODEL:
        pose = same_turn(plant, state, unit, model)
    elif draw > LIKE_MODEL + AS_IT_IS:
        pose = any_pose(plant, state, unit)
    return plant.poses[pose].flush if uniform(state.rng) < FLUSH else pose
