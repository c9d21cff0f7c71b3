"""One round of annealing: geometric cooling, then a quench that removes the last overlaps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from solvers.engine.placement.chain import MarkovChain, MoveBudget
from solvers.engine.placement.parameters import COOLING, PENALTY


@dataclass(frozen=True)
class AnnealingRound:
    moves: float
    # Where on the way from hot (0) to cold (1) it sets in. Below 0 is hotter still.
    start: float = 0.0
    # The worker's progress by which it has to be over, however few moves it has had.
    deadline: float = 1.0
    steps: int = 50
    # Whether the places that it sets out from may remain its best.
    may_keep_start: bool = True


def anneal_round(budget: MoveBudget, plan: AnnealingRound) -> None:
    """Leaves the chain's best valid places in `state.best`, if it found any."""
    along = _cool(budget, plan, lambda: budget.is_over)
    if budget.worker.stopped and along < 1:  # the rest of the round, in a moment
        moves = min(plan.moves, COOLING.slices_after_stop * budget.slice)
        plan = replace(plan, moves=moves, start=along, deadline=1.0)
        _cool(budget, plan, lambda: budget.is_cut_off)
    if not plan.may_keep_start:
        budget.chain.start_from(budget.chain.state.places)
    quench(budget, plan.moves * COOLING.quench_share, _temperature(budget.chain, 1.0))


def _temperature(chain: MarkovChain, along: float) -> float:
    in_rows = geometric(*COOLING.temperature_in_rows, along)
    in_the_open = geometric(*COOLING.temperature_in_the_open, along)
    return geometric(in_the_open, in_rows, chain.frontage_share)


def begin_cooling(budget: MoveBudget, start: float, moves: float) -> None:
    """Reset the penalty weights, and pace them for that many moves."""
    chain, annealing = budget.chain, budget.chain.annealing
    annealing["adaptation"] = _adaptation(budget, PENALTY.adaptation, moves)
    annealing["focus"] = PENALTY.focus
    chain.penalty_weights[:] = chain.flow_weight * geometric(*PENALTY.min_weight, start)


def cool_to(chain: MarkovChain, along: float) -> None:
    annealing = chain.annealing
    chain.set_temperature(_temperature(chain, along))
    annealing["allowed_overlap"] = geometric(*PENALTY.allowed_overlap, along)
    annealing["min_penalty_weight"] = chain.flow_weight * geometric(*PENALTY.min_weight, along)


def _cool(budget: MoveBudget, plan: AnnealingRound, must_end: Callable[[], bool]) -> float:
    """Returns how far it got on the way from hot to cold."""
    chain, worker = budget.chain, budget.worker
    length, begun = plan.moves * (1 - COOLING.quench_share), worker.progress
    window = (plan.deadline - begun) * (1 - COOLING.quench_share)
    begin_cooling(budget, plan.start, length)
    done, share = 0, 0.0
    while share < 1 and window > 0 and not must_end():
        cool_to(chain, plan.start + (1 - plan.start) * share)
        done += budget.run(length / plan.steps)
        share = max(done / length, (worker.progress - begun) / window)
    return plan.start + (1 - plan.start) * share


def quench(budget: MoveBudget, moves: float, temperature: float) -> None:
    """Cool to a standstill while penalty weights only rise, and go on until nothing overlaps."""
    chain, annealing = budget.chain, budget.chain.annealing
    annealing["allowed_overlap"] = 0.0
    annealing["adaptation"] = _adaptation(budget, PENALTY.adaptation / 4, moves)
    done = 0
    while done < moves and not budget.is_cut_off:
        chain.set_temperature(geometric(temperature, temperature / 400, done / moves))
        annealing["focus"] = 0.5 if annealing["overlaps"] else 0.0
        done += budget.run(moves / COOLING.quench_steps)
        moves = min(moves, 2 * budget.slice) if budget.worker.stopped else moves
    chain.set_temperature(temperature)
    annealing["adaptation"], annealing["focus"] = 0.3, 0.5
    limit = done + max(3 * moves, COOLING.min_repair_moves * len(chain.data.movable))
    while done < limit and not chain.has_best and not budget.is_cut_off:
        done += budget.run(50 * len(chain.data.movable))


def geometric(start: float, end: float, share: float) -> float:
    """The value at that share of the way from `start` to `end`, on a logarithmic scale."""
    return start * (end / start) ** share


def _adaptation(budget: MoveBudget, exponent: float, moves: float) -> float:
    reviews = moves / PENALTY.moves_between_reviews / len(budget.chain.data.movable)
    return math.expm1(min(0.4, exponent / max(1.0, reviews)))
