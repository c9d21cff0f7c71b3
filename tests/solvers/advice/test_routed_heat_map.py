import math
from dataclasses import replace

import numpy as np
import pytest

from solvers.advice.heat_map import heat_map
from solvers.evaluation import Evaluator
from solvers.geometry.boxes import rectangle
from solvers.model import (
    AgainstWall,
    Door,
    Escape,
    Exit,
    Flow,
    Level,
    Lift,
    Port,
    Separation,
    Vehicle,
    Wall,
)
from tests.solvers.advice.test_heat_map import cell
from tests.solvers.evaluation.plans import machine, plan

SAW = machine("saw", (3, 2), ports=(Port("in", "in", (0, -1)),), work_space=(0, 0.5, 0, 0))
HALVES = plan(
    (machine("dock"), (1, 5)),
    (machine("oven"), (19, 5)),
    (SAW, (5, 9)),
    walls=(Wall("wall", ((10, 0), (10, 10)), 0.2, (Door(5, 2.5),)),),
    metric="around_walls",
    vehicles=(Vehicle("cart", 2), Vehicle("crane", metric="rectilinear")),
    flows=(
        Flow("dock", "oven", 1),
        Flow("dock", "saw", 5),
        Flow("saw", "oven", 2, vehicle="crane"),
    ),
)
UPSTAIRS = replace(
    HALVES.site,
    levels=(Level("upper", rectangle(0, 12, 20, 22)),),
    lifts=(Lift("lift", ((5, 2), (5, 14)), 7),),
)
CASES = {
    "vehicles": HALVES,
    "escape": replace(
        HALVES, vehicles=(), flows=(), escape=Escape(1, 22, (Exit("east", (20, 1)),))
    ),
    "lifts": replace(HALVES, site=UPSTAIRS),
    "wall and gap": replace(
        HALVES,
        facilities=(*HALVES.facilities[:2], replace(SAW, against_wall=AgainstWall())),
        separations=(Separation(("saw", "dock"), max_gap=5),),
    ),
}


@pytest.fixture(autouse=True)
def coarse(monkeypatch):
    monkeypatch.setattr("solvers.advice.heat_map.ROUTED_CELLS", 800)


@pytest.mark.parametrize("case", CASES)
def test_every_place_that_is_shown_free_is_valid_and_no_cheaper(case):
    project, evaluate = CASES[case], Evaluator()
    assert evaluate(project).valid
    found, errors = heat_map(project, "saw"), []
    free = np.argwhere(np.isfinite(found.cost))
    for at in map(tuple, np.random.default_rng(1).permutation(free)[:25]):
        moved = replace(found.best, centre=tuple(found.centre[at]), turn=found.turn[at])
        verdict = evaluate(project, project.layout.placing({"saw": moved}), routes=False)
        assert not verdict.violations
        errors.append(verdict.cost - found.cost[at])
    assert len(errors) == 25 and min(errors) > -0.01 and np.median(errors) < 1


@pytest.mark.parametrize("case", ["vehicles", "escape"])
def test_the_place_in_front_of_the_only_door_is_not_free(case):
    found = heat_map(CASES[case], "saw")
    assert math.isnan(found.cost[cell(found, 11.4, 5)])
    assert math.isfinite(found.cost[cell(found, 14.5, 8.2)])
