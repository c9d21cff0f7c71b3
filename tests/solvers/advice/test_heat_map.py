import math
from dataclasses import replace

import numpy as np
import pytest

from solvers.advice.heat_map import heat_map
from solvers.evaluation import evaluate
from solvers.model import Facility, Flow, Passage, Placement, Port, Rating, Separation
from tests.solvers.evaluation.plans import floor, machine, plan
from tests.solvers.evaluation.random_plants import random_project

DOCK = machine("dock"), (1, 5)
TO_SAW = (Flow("dock", "saw", 10),)


def cell(found, x, y):
    x0, y0, x1, y1 = found.box
    rows, columns = found.cost.shape
    return int((y - y0) / (y1 - y0) * rows), int((x - x0) / (x1 - x0) * columns)


def test_costs_and_barred_places_on_paper():
    found = heat_map(plan(DOCK, (machine("saw", (4, 4)), (15, 5)), flows=TO_SAW), "saw")
    assert found.cost[cell(found, 10, 7)] == pytest.approx(110, abs=1.5)
    assert math.isnan(found.cost[cell(found, 3, 5)])
    assert math.isnan(found.cost[cell(found, 10, 9)])
    assert found.anywhere[cell(found, 3, 5)] == pytest.approx(20, abs=1.5)
    assert found.best.centre == pytest.approx((4, 5), abs=0.04)
    assert (found.best_cost, found.current_cost) == (pytest.approx(30, abs=0.4), 140)
    assert 0 <= np.nanmin(found.heat) < np.nanmax(found.heat) <= 1


def test_the_best_turn_faces_the_port_to_the_flow():
    saw = machine("saw", (4, 2), ports=(Port("in", "in", (2, 0)),))
    found = heat_map(plan(DOCK, saw, flows=TO_SAW), "saw")
    assert found.turn[cell(found, 10, 5)] == 180
    assert found.best_cost == pytest.approx(10, abs=0.4)
    assert math.isnan(found.current_cost)


def test_frontage_without_clearance_leaves_a_line():
    aisle = Passage("aisle", ((0, 6.9), (20, 6.9)), 2)
    saw = machine("saw", fronts_passage=True)
    found = heat_map(plan(DOCK, saw, flows=TO_SAW, passages=(aisle,), metric="passages"), "saw")
    assert found.best.centre[1] == 8.9
    rows = set(np.isfinite(found.cost).any(axis=1).nonzero()[0])
    assert rows == {cell(found, 0, 4.9)[0], cell(found, 0, 8.9)[0]}


def test_separations_and_ratings_count():
    keys = {
        "separations": (Separation(("dock", "saw"), min_centres=8),),
        "ratings": (Rating(("saw", "dock"), "A"),),
    }
    found = heat_map(plan(DOCK, machine("saw"), **keys), "saw")
    assert math.isnan(found.cost[cell(found, 8, 5)])
    assert found.best_cost == pytest.approx(32, abs=0.1)


def test_a_facility_that_fits_nowhere_has_no_best_place():
    found = heat_map(plan(DOCK, machine("saw", (30, 30)), flows=TO_SAW), "saw")
    assert found.best is None
    assert np.isnan(found.heat).all()


def test_a_full_floor_leaves_only_the_place_it_has():
    store = Facility("saw", area=16), Placement((6, 1), (8, 2))
    project = plan((machine("dock"), (1, 1)), store, flows=TO_SAW, floor=floor(10, 2))
    assert heat_map(project, "saw").best == store[1]


def test_one_facility_alone_on_open_ground():
    assert heat_map(plan(machine("saw"), floor=None), "saw").best_cost == 0


@pytest.mark.parametrize("metric", ["euclidean", "around_walls", "passages"])
def test_the_judge_agrees_with_the_map(metric):
    compared = 0
    for seed in (3, 4):
        project = random_project(seed, metric, "far")
        saw = machine("f0", (2, 1), clearance=0.3, turns=(90,))
        flows = (Flow("f0", "f1", 1), Flow("f2", "f0", 2), Flow("f0", "f0", 1), Flow("f1", "f2", 3))
        project = replace(project, facilities=(saw, *project.facilities[1:]), flows=flows)
        found = heat_map(project, "f0")
        for x, y in np.random.default_rng(seed).uniform(found.box[:2], found.box[2:], (40, 2)):
            layout = project.layout.placing({"f0": Placement((x, y), turn=90)})
            verdict = evaluate(project, layout)
            row, column = cell(found, x, y)
            near = found.cost[max(0, row - 1) : row + 2, max(0, column - 1) : column + 2]
            if any("f0" in violation.facilities for violation in verdict.violations):
                assert (
                    near.size < 9 or np.isnan(near).any() or verdict.violations[-1].rule == "route"
                )
            elif np.isfinite(near).all():
                assert near.min() - 1 <= verdict.cost <= near.max() + 1
                compared += 1
    assert compared > 5
