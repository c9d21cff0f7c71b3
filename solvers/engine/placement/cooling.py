"""One round of annealing: geometric cooling, then a quench that removes the last overlaps."""

import math
from dataclasses import dataclass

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
    _cool(budget, plan)
    if not plan.may_keep_start:
        budget.chain.start_from(budget.chain.state.places)
    quench(budget, plan.moves * COOLING.quench_share, _temperature(budget.chain, 1.0))


def _temperature(chain: MarkovChain, along: float) -> float:
    in_rows = geometric(*COOLING.temperature_in_rows, along)
    return geometric(
        geometric(*COOLING.temperature_in_the_open, along),
        in_rows,
        chain.frontage_share,
    )


def _cool(budget: MoveBudget, plan: AnnealingRound) -> None:
    chain, worker = budget.chain, budget.worker
    length, begun = plan.moves * (1 - COOLING.quench_share), worker.progress
    window = (plan.deadline - begun) * (1 - COOLING.quench_share)
    chain.annealing["adaptation"], chain.annealing["focus"] = (
        _adaptation(budget, PENALTY.adaptation, length),
        PENALTY.focus,
    )
    chain.penalty_weights[:] = chain.flow_weight * geometric(*PENALTY.min_weight, plan.start)
    done, share = 0, 0.0
    while share < 1 and window > 0 and not budget.is_over:
        along = plan.start + (1 - plan.start) * share
        chain.annealing["temperature"] = _temperature(chain, along) * chain.flow_weight * chain.side
        chain.annealing["allowed_overlap"] = geometric(*PENALTY.allowed_overlap, along)
        chain.annealing["min_penalty_weight"] = chain.flow_weight * geometric(
            *PENALTY.min_weight, along
        )
        done += budget.run(length / plan.steps)
        share = max(done / length, (worker.progress - begun) / window)


def quench(budget: MoveBudget, moves: float, temperature: float) -> None:
    """Cool to a standstill while penalty weights only rise, and go on until nothing overlaps."""
    chain, annealing = budget.chain, budget.chain.annealing
    annealing["allowed_overlap"], annealing["adaptation"] = (
        0.0,
        _adaptation(budget, PENALTY.adaptation / 4, moves),
    )
    done = 0
    while done < moves and not budget.is_cut_off:
        annealing["temperature"] = (
            geometric(temperature, temperature / 400, done / moves) * chain.flow_weight * chain.side
        )
        annealing["focus"] = 0.5 if annealing["overlaps"] else 0.0
        done += budget.run(moves / COOLING.quench_steps)
    annealing["temperature"], annealing["adaptation"], annealing["focus"] = (
        temperature * chain.flow_weight * chain.side,
        0.3,
        0.5,
    )
    limit = done + max(3 * moves, COOLING.min_repair_moves * len(chain.data.movable))
    while done < limit and not chain.has_best and not budget.is_cut_off:
        done += budget.run(50 * len(chain.data.movable))


def geometric(start: float, end: float, share: float) -> float:
    """The value at that share of the way from `start` to `end`, on a logarithmic scale."""
    return start * (end / start) ** share


def _adaptation(budget: MoveBudget, exponent: float, moves: float) -> float:
    reviews = moves / PENALTY.moves_between_reviews / len(budget.chain.data.movable)
    return math.expm1(min(0.4, exponent / max(1.0, reviews)))
