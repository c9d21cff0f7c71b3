"""A first valid layout on a tight floor with holes, by iterated local search over plans of rooms.

Beside a slanted edge or among columns, few ways of dividing the floor leave enough usable area.
Each trial redraws the rooms round a piece of wasted floor, and anneals the fit without flows.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.engine.blocks.free_floor import areas
from solvers.engine.blocks.parameters import ROOM_SEARCH
from solvers.engine.blocks.population import Attempt, geometric
from solvers.engine.blocks.problem import BlockProblem
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer, SlicingRound
from solvers.engine.blocks.slicing.construction import plan_rooms, useful_rooms
from solvers.geometry.arrays import Floats


def search_rooms(problem: BlockProblem, rng: np.random.Generator) -> Iterator[Attempt]:
    """Goes on for ever."""
    relations = problem.relations
    unweighted = relations._replace(flows=0 * relations.flows, ratings=0 * relations.ratings)
    direct = replace(problem.project, metric="rectilinear")
    annealer = SlicingAnnealer(replace(problem, project=direct, relations=unweighted), rng)
    moves = ROOM_SEARCH.moves_per_facility * problem.count // ROOM_SEARCH.steps
    while True:
        rooms, bodies, least = plan_rooms(problem, None, rng), None, math.inf
        for _ in range(ROOM_SEARCH.trials_per_facility * problem.count):
            plans = [_redrawn(problem, rooms, rng) for _ in range(ROOM_SEARCH.plans)]
            plan = max(plans, key=lambda plan: areas(plan).sum())
            yield ROOM_SEARCH.plan_work * len(plans), None
            trial = SlicingRound(annealer, [plan], 1, bodies, ROOM_SEARCH.min_violation)
            for phase in np.linspace(0, 1, ROOM_SEARCH.steps).tolist():
                if trial.run(geometric(*ROOM_SEARCH.temperatures, phase), 1.0, moves, True):
                    yield moves / annealer.moves, trial.results()[0]
                    break
                yield moves / annealer.moves, None
            violation = trial.scores["infeasibility"][0]
            if violation < least + ROOM_SEARCH.tolerance * rng.exponential():
                rooms, bodies, least = plan, trial.results()[0], violation


def _redrawn(problem: BlockProblem, rooms: Floats, rng: np.random.Generator) -> Floats:
    """With new rooms in place of the few that are nearest to a point which none of them covers."""
    cells = problem.floor.cells
    centres = (cells[:, None, :2] + cells[:, None, 2:]) / 2
    away = np.maximum(rooms[:, :2] - centres, centres - rooms[:, 2:]).max(2)
    wasted = areas(cells) * ((away > 0).all(1) + 1e-9)
    nearest = np.argsort(away[rng.choice(len(cells), p=wasted / wasted.sum())])
    kept = rooms[nearest[rng.integers(1, 4) :]]
    return useful_rooms(problem, problem.floor.random_rooms(rng, kept, problem.shapes.area.min()))
