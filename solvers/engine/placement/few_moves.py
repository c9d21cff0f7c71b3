"""Searching near the current layout: with few moves, with moves that must pay, or to repair it.

Each round starts from the best layout so far, with a penalty on every relocated facility. While
the penalty is high the weakest moves are taken back; as it falls, the best new ones come in first.
"""

from solvers.engine.placement.chain import MoveBudget
from solvers.engine.placement.cooling import AnnealingRound, anneal_round, geometric, quench
from solvers.engine.placement.parameters import FEW_MOVES, ROUNDS
from solvers.engine.placement.rounds import ResultReporter


def search_near_initial(budget: MoveBudget) -> None:
    chain, worker = budget.chain, budget.worker
    count = len(chain.data.movable)
    moves, reporter = FEW_MOVES.first_moves * count, ResultReporter(budget)
    most_may_move = chain.annealing["max_relocated"] > count / 2
    may_remake = most_may_move and not chain.problem.relocation.repair
    while True:
        best = worker.best()
        goes_on = best and chain.random.random() > FEW_MOVES.restarts
        layout = best.layout if best and goes_on else worker.project.layout
        chain.start_from(chain.places_of(layout))
        if may_remake and chain.random.random() < 0.5:
            start = chain.random.uniform(0.0, 0.5)
            anneal_round(budget, AnnealingRound(moves, start, ROUNDS.deadline))
        else:
            _round(budget, moves)
        reporter.report()
        if worker.progress >= ROUNDS.deadline or budget.is_over:
            return
        ample = FEW_MOVES.max_moves * max(count, 8) ** 2
        moves = max(FEW_MOVES.steps, min(2 * moves, ample, budget.moves_left * 0.8))


def _round(budget: MoveBudget, moves: float) -> None:
    chain, annealing = budget.chain, budget.chain.annealing
    highest, lowest = FEW_MOVES.relocation_penalty
    scale = chain.flow_weight * chain.side
    first_penalty = geometric(highest, highest / 40, chain.random.random())
    ratio = FEW_MOVES.temperature_by_penalty * geometric(1.0, 0.1, chain.random.random())
    is_limited = annealing["max_relocated"] < len(chain.data.movable)
    weight = chain.flow_weight * geometric(2, 30, chain.random.random())
    chain.penalty_weights[:] = annealing["min_penalty_weight"] = weight
    annealing["adaptation"], annealing["focus"] = 0.1, 0.4
    done, temperature = 0, ratio * lowest
    while done < moves and budget.worker.progress < ROUNDS.deadline and not budget.is_over:
        penalty = geometric(first_penalty, lowest, done / moves)
        temperature = min(FEW_MOVES.max_temperature, ratio * penalty)
        annealing["relocation_penalty"] = is_limited * penalty * scale
        annealing["temperature"] = temperature * scale
        annealing["allowed_overlap"] = 0.3 * temperature
        done += budget.run(moves / FEW_MOVES.steps)
    annealing["relocation_penalty"] = 0.0
    quench(budget, moves / 10, min(temperature, lowest))
