"""Each kernel's running cost and its idea of validity, held to the evaluator."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.compiled import kernel
from solvers.compiled.lanes import LANES, aligned, store
from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.grid.cells import cells_for
from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer, bodies_in
from solvers.engine.blocks.penalty.annealing import body_of, measure, relocate
from solvers.engine.blocks.problem import problem_of
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.evaluation import evaluate
from solvers.model import Floor, Layout, Passage, Placement, Site
from tests.solvers.engine.blocks import floors

SEEDS = range(3)
STEPS = 30


def score(problem, bodies):
    """The evaluator's, in the problem's unit, without what passes between locked facilities."""
    project = problem.project
    verdict = evaluate(project, problem.layout(bodies))
    constant = evaluate(floors.unplaced(project)).cost
    return (verdict.cost + verdict.closeness - constant) / problem.cost_scale


def is_valid(problem, bodies):
    return evaluate(problem.project, problem.layout(bodies)).valid


def cooled(annealer, iterations=15):
    cooling = annealer.begin(STEPS * iterations, None)
    for step in range(STEPS):
        cooling.step((step + 1) / STEPS, iterations)
        yield cooling


SLICED = {
    "full": lambda seed: floors.hall(20, seed),
    "straight": lambda seed: floors.hall(9, seed, metric="euclidean"),
    "rules": lambda seed: floors.with_rules(floors.hall(12, seed)),
    "mixed": lambda seed: floors.hall(12, seed, fill=0.7, rigid=4, locked=1),
    "turned": lambda seed: floors.turned(floors.hall(12, seed, fill=0.9, rigid=2, locked=1), 25),
    "walls": lambda seed: floors.two_halls(10, seed, fill=0.9),
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", SLICED)
def test_slicing_agrees_with_the_evaluator(kind, seed):
    problem, valid_states = problem_of(SLICED[kind](seed)), 0
    for cooling in cooled(SlicingAnnealer(problem, np.random.default_rng(seed))):
        bodies, cost = cooling.current()
        if cooling.scores["infeasibility"][0] == 0:
            valid_states += 1
            assert is_valid(problem, bodies)
            assert cost == pytest.approx(
                score(problem, bodies), rel=0.02 if problem.routed else 1e-4
            )
        elif kind in ("full", "straight"):
            assert not is_valid(problem, bodies)
    assert valid_states


def one_way_ring(seed):
    ring = Passage("ring", ((1, 1), (15, 1), (15, 9), (1, 9), (1, 1)), 2, one_way=True)
    site = Site(Floor(floors.rectangle(0, 0, 16, 10)), passages=(ring,))
    return replace(floors.grid(4, 3, 10, seed, metric="passages"), site=site)


def locked_corner(seed):
    layout = Layout(placements={"f9": Placement((1.5, 1.0), locked=True)})
    return replace(floors.with_rules(floors.grid(5, 4, 18, seed)), layouts=(layout,))


GRIDS = {
    "full": lambda seed: floors.grid(6, 6, 36, seed),
    "spare cells": lambda seed: floors.grid(5, 4, 11, seed, metric="euclidean"),
    "rules and a lock": locked_corner,
    "one way": one_way_ring,
    "turned": lambda seed: floors.turned(floors.grid(4, 3, 11, seed), 25),
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", GRIDS)
def test_swapping_agrees_with_the_evaluator(kind, seed):
    problem = problem_of(GRIDS[kind](seed))
    for cooling in cooled(
        GridAnnealer(problem, cells_for(problem), np.random.default_rng(seed)), 1
    ):
        bodies, cost = cooling.current()
        assert is_valid(problem, bodies) == (
            cost == pytest.approx(score(problem, bodies), rel=1e-3)
        )
    assert is_valid(problem, cooling.results()[0])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_penalty_costs_and_overlaps_agree_with_the_evaluator(metric, seed):
    project = floors.with_rules(floors.hall(12, seed, fill=0.5, rigid=4, locked=2, metric=metric))
    if seed:
        unzoned = tuple(replace(facility, zone=None) for facility in project.facilities)
        project = floors.turned(replace(project, facilities=unzoned), 25 * seed)
    problem = problem_of(replace(project, separations=()))
    *_, cooling = cooled(PenaltyAnnealer(problem, np.random.default_rng(seed)))
    for member, (cost, charge) in enumerate(cooling.scores.T):
        bodies = bodies_in(problem, cooling.batches, member)
        assert cost == pytest.approx(score(problem, bodies), rel=1e-4)
        rules = {v.rule for v in evaluate(problem.project, problem.layout(bodies)).violations}
        assert rules <= ({"overlap"} if charge > 0 else set())
        assert rules or charge < 1e-3


@kernel
def copy_body(data, batch, other_batch, facility, firmness, rises):
    store(rises, 0, relocate(data, batch, facility, body_of(other_batch, facility), firmness))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_penalty_move_changes_the_energy_by_what_it_reports(seed):
    problem = problem_of(floors.with_rules(floors.with_columns(12, seed, fill=0.8, locked=2)))
    annealer = PenaltyAnnealer(problem, np.random.default_rng(seed))
    data, batches, others = annealer.data, *(next(cooled(annealer)).batches for _ in range(2))

    def energies():
        scores = aligned(2, LANES)
        measure(data, batches, 0.2, scores, np.zeros_like(data.penalty_weights))
        return scores.sum(0)

    for facility in range(problem.count):
        before, rises = energies(), aligned(LANES)
        copy_body(data, batches[0], others[0], facility, 0.2, rises)
        assert before + rises == pytest.approx(energies(), rel=1e-4)
