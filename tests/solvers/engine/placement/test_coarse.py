"""The coarse model, and the rounds that begin in it."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.engine.placement import rounds
from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.coarse import entry
from solvers.engine.placement.coarse.population import CoarsePopulation
from solvers.engine.placement.coarse.problem import CoarseProblem
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.evaluation import evaluate
from solvers.model import Layout, Placement
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.engine.placement.plants import SITES, plant


def cooled(project, until=1.0):
    problem = PlacementProblem(project, RelocationRules())
    population = CoarsePopulation(CoarseProblem(problem), MarkovChain(problem, 0), 2)
    for phase in np.linspace(0, until, 20):
        population.cool_to(phase)
        for member in (0, 1):
            population.run(member, 2000)
    return problem, population


@pytest.mark.parametrize("kind", SITES)
def test_the_coarse_cost_is_near_the_true_one_and_only_facilities_collide(kind):
    project = plant(kind, 20, 0.35)
    two_way = tuple(replace(each, one_way=False) for each in project.site.passages)
    project = replace(project, site=replace(project.site, passages=two_way))
    problem, population = cooled(project, until=0.3)
    verdict = evaluate(project, problem.layout(population.places(1)))
    assert population.travel == pytest.approx(verdict.cost, rel=0.06)
    assert {len(violation.facilities) for violation in verdict.violations} == {2}


def test_the_overlaps_that_moves_keep_are_those_of_a_fresh_count():
    _, population = cooled(plant("aisles", 20, 0.4), until=0.2)
    kept = population._chain.overlaps.copy()
    population.run(1, 0)
    assert kept.max() > 1
    assert kept == pytest.approx(population._chain.overlaps, abs=0.01)


def test_rents_rise_only_on_a_crowded_floor():
    crowded, roomy = (cooled(plant("aisles", 20, fill))[1]._chain.rents for fill in (0.45, 0.02))
    assert np.mean(crowded > 0) > 0.5 > np.mean(roomy > 0)


def test_a_plant_in_rows_gets_population_rounds_that_keep_locks_and_repeat(monkeypatch):
    project, dock = plant("aisles", 17, 0.3), Placement((22.0, 15.0), locked=True)
    free = replace(project.facilities[5], size=(3.0, 2.0), area=None, fronts_passage=False)
    facilities = (*project.facilities[:5], replace(free, max_aspect=None), *project.facilities[6:])
    project = replace(project, facilities=facilities, layouts=(Layout(placements={"f5": dock}),))
    monkeypatch.setattr(entry, "POPULATION", entry.POPULATION._replace(member_moves=500))
    costs = []

    def noted(budget, *arguments):
        entry.anneal_coarse_first(budget, *arguments)
        costs.append(budget.chain.best_cost)

    monkeypatch.setattr(rounds, "anneal_coarse_first", noted)
    first, second = (solve(project, Options(iterations=4000, threads=1)).best for _ in range(2))
    assert first.layout == second.layout
    assert first.layout.placements["f5"] == dock
    assert evaluate(project, first.layout).valid
    assert min(costs) < 1.15 * first.verdict.cost


def test_tilted_facilities_are_left_to_the_exact_annealer():
    project = plant("aisles", 20, 0.3)
    assert entry.suits_coarse_model(project)
    tilted = (replace(project.facilities[0], turns=(30.0,)), *project.facilities[1:])
    assert not entry.suits_coarse_model(replace(project, facilities=tilted))
