"""The annealer's running totals, and its idea of cost and validity, held to the evaluator."""

import numpy as np
import pytest

from solvers.engine.aisles.chain import AisleChain
from solvers.engine.aisles.concepts import ConceptMaker
from solvers.engine.aisles.finish import passages_of
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.placement.problem import RelocationRules
from solvers.evaluation import evaluate
from solvers.routing.routers import RouterCache
from tests.solvers.engine.aisles.plants import KINDS, plant


def started(kind, is_exact=False):
    problem = AisleProblem(plant(kind), RelocationRules(), True, RouterCache())
    chain, maker = AisleChain(problem, 1), None
    if problem.drawn_kind and not is_exact:
        maker = ConceptMaker(problem, np.random.default_rng(0))
    concepts = (maker.concept(2.0) if maker else () for _ in range(9))
    assert any(
        chain.scatter(runs, is_exact) and chain.annealing["networks"] <= 1 + (kind == "storeys")
        for runs in concepts
    )
    chain.annealing["aisle_share"] = 0.0 if is_exact else 0.005
    return chain


def stir(chain, temperature, weight, moves):
    chain.annealing["temperature"] = temperature * chain.problem.flow_weight * chain.problem.side
    chain.state.penalty_weights[:] = weight * chain.problem.flow_weight
    chain.run(moves)


@pytest.mark.parametrize("kind", KINDS)
def test_running_totals_are_those_of_a_fresh_start(kind):
    chain = started(kind)
    for weight in (0.5, 3, 100):
        stir(chain, 0.3, weight, 3000)
        running = float(chain.annealing["cost"]), int(chain.annealing["faults"])
        chain.forget_best()
        assert running == (pytest.approx(chain.annealing["cost"]), chain.annealing["faults"])


@pytest.mark.parametrize("kind", ["given", "open", "skewed", "rooms", "storeys"])
def test_what_has_no_fault_is_valid_and_costs_about_what_it_seems_to(kind):
    chain = started(kind)
    for weight in (2, 10, 100, 1e4):
        stir(chain, 0.1, weight, 8000)
    found, problem = chain.result(), chain.problem
    verdict = evaluate(
        problem.project, problem.layout(found.positions, passages_of(problem, found.runs))
    )
    assert found.is_valid and {fault.rule for fault in verdict.violations} <= {"frontage"}
    assert verdict.cost == pytest.approx(found.cost, rel=0.04)


def test_exact_routes_are_the_evaluator_s():
    chain = started("roam", is_exact=True)
    for weight in (5, 1e4, 1e4):
        stir(chain, 0.3, weight, 2000)
    chain.forget_best()
    found = chain.current()
    verdict = evaluate(chain.problem.project, chain.problem.layout(found.positions))
    assert found.is_valid and verdict.valid
    assert verdict.cost == pytest.approx(found.cost, rel=1e-4)
