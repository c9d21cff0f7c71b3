"""A round that cools several layouts: population annealing (Hukushima and Iba 2003)."""

from dataclasses import replace

import numpy as np

from solvers.compiled.records import Records
from solvers.engine.blocks.population import resample
from solvers.engine.placement.chain import MoveBudget
from solvers.engine.placement.cooling import AnnealingRound, anneal_round, begin_cooling, cool_to
from solvers.engine.placement.data import Place
from solvers.engine.placement.parameters import POPULATION


def anneal_population(
    budget: MoveBudget, starts: list[Records[Place]], plan: AnnealingRound
) -> None:
    """Like `anneal_round`, with the plan's moves for all members together."""
    chain, worker = budget.chain, budget.worker
    length, first, begun = plan.moves * POPULATION.share, budget.moves, worker.progress
    window, each = (plan.deadline - begun) * POPULATION.share, length / len(starts)
    begin_cooling(budget, plan.start, each)
    members = [(places, chain.penalty_weights.copy()) for places in starts]
    energies, share, along = np.zeros(len(members)), 0.0, plan.start
    while share < 1 and window > 0 and not budget.is_over:
        along, hotter = plan.start + (1 - plan.start) * share, float(chain.annealing["temperature"])
        cool_to(chain, along)
        if share > POPULATION.settling:
            cooling = 1 / chain.annealing["temperature"] - 1 / hotter
            members = [members[source] for source in resample(energies, cooling, chain.random)]
        for number, (places, weights) in enumerate(members):
            chain.penalty_weights[:] = weights
            chain.start_from(places)
            energies[number] = _mean_energy(budget, each / POPULATION.steps)
            members[number] = chain.state.places.copy(), chain.penalty_weights.copy()
        share = max((budget.moves - first) / length, (worker.progress - begun) / window)
    chain.start_from(members[int(energies.argmin())][0])
    anneal_round(budget, replace(plan, moves=plan.moves - length, start=along))


def _mean_energy(budget: MoveBudget, moves: float) -> float:
    """Over that many moves, since one reading is mostly thermal noise."""
    chain, readings, until = budget.chain, list[float](), budget.moves + 0.9 * moves
    while not readings or (budget.moves < until and not budget.is_over):
        if not budget.is_over:
            budget.run(moves / POPULATION.readings)
        chain.start_from(chain.state.places)
        readings.append(chain.annealing["cost"] + chain.annealing["penalty"])
    return float(np.mean(readings))
