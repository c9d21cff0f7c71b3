"""Which projects the coarse model is for, and a round that begins in it."""

import numpy as np

from solvers.engine.placement.chain import MOVES_AN_ITERATION, MarkovChain, MoveBudget
from solvers.engine.placement.coarse.parameters import COARSE
from solvers.engine.placement.coarse.population import CoarsePopulation
from solvers.engine.placement.coarse.problem import CoarseProblem
from solvers.engine.placement.cooling import AnnealingRound, anneal_round
from solvers.engine.placement.parameters import POPULATION
from solvers.engine.placement.population import anneal_population
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Project, Site

# Each edge of the network takes at least two of the nodes.
MAX_PASSAGE_POINTS = 200
MIN_MEMBERS = 3


def suits_coarse_model(project: Project) -> bool:
    """It pays only in rows, takes bodies as upright boxes, and knows no ratings that repel."""
    fronting = sum(each.fronts_passage for each in project.movable)
    points = sum(len(passage.points) for passage in project.site.passages)
    return (
        COARSE.min_facilities <= len(project.movable) < 2 * fronting
        and project.site.floor is not None
        and not project.ratings
        and 0 < points <= MAX_PASSAGE_POINTS
        and not any(turn % 90 for each in project.movable for turn in each.turns)
    )


def anneal_coarse_first(budget: MoveBudget, moves: float, deadline: float) -> None:
    """Like `anneal_round` from random places."""
    chain, worker = budget.chain, budget.worker
    problem = worker.shared((CoarseProblem, chain.problem), lambda: CoarseProblem(chain.problem))
    coarse_moves = moves * COARSE.share * COARSE.speed
    size = max(1, int(coarse_moves / len(chain.data.movable) / COARSE.member_moves))
    population = CoarsePopulation(problem, chain, size)
    _cool(budget, population, moves * COARSE.share, (deadline - worker.progress) * COARSE.share)
    in_rows, in_the_open = COARSE.handover
    start = in_the_open + (in_rows - in_the_open) * chain.frontage_share
    plan = AnnealingRound(moves * (1 - COARSE.share), start, deadline)
    ranked = population.energies.argsort(kind="stable")
    count = int(plan.moves / len(chain.data.movable) / POPULATION.member_moves)
    if count < MIN_MEMBERS:
        chain.start_from(population.places(int(ranked[0])))
        anneal_round(budget, plan)
    else:
        anneal_population(
            budget, list(map(population.places, np.resize(ranked, count).tolist())), plan
        )


def _cool(budget: MoveBudget, population: CoarsePopulation, moves: float, window: float) -> None:
    """For that many moves of the budget, or that share of the worker's progress."""
    chain, worker, size = budget.chain, budget.worker, len(population.members)
    first, begun, phase = budget.moves, worker.progress, 0.0
    iterations = max(1, int(min(moves / COARSE.steps / size, budget.slice)) // MOVES_AN_ITERATION)
    while phase < 1 and window > 0:
        population.cool_to(phase)
        until = min(first + moves, budget.moves + 0.9 * moves / COARSE.steps)
        while budget.moves < until:
            for member in range(size):
                if budget.is_over:
                    return
                population.run(member, iterations * MOVES_AN_ITERATION * COARSE.speed)
                if worker.frame_is_due:
                    worker.show(chain.problem.layout(population.places(member)), population.travel)
                budget.spend(iterations)
        phase = max((budget.moves - first) / moves, (worker.progress - begun) / window)


def warm_up() -> None:
    project = Project(
        site=Site(Floor(rectangle(0, 0, 3, 3))),
        facilities=tuple(Facility(name, size=(1.0, 1.0)) for name in "ab"),
        flows=(Flow("a", "b", 1.0),),
    )
    problem = PlacementProblem(project, RelocationRules())
    CoarsePopulation(CoarseProblem(problem), MarkovChain(problem, 0), 1).run(0, 0)
