"""Scenarios in the model, the evaluator and the file, on a plant that is worked out on paper."""

import json
import runpy
from dataclasses import replace

import pytest
from pytest import approx

from designer.document import edits
from designer.document.selection import Ref
from designer.formats.project_file import dumps, loads
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.model import Flow, Routing, Scenario, ScenarioFlow
from tests.designer.window.plants import workshop

# Saw to mill is 30 m, mill to paint 14 m, and saw to paint 44 m.
PLANT = workshop(flows=(Flow("saw", "mill", 6), Flow("saw", "mill", 4, unit_cost=2))).with_routings(
    (Routing("Gate", ("mill", "paint"), 50, 10),)
)
BOOM = Scenario(
    "Boom",
    scale=2,
    volumes={"Gate": 200},
    flows=(ScenarioFlow("saw", "mill", 5), ScenarioFlow("saw", "paint", 1)),
)
FUTURES = replace(PLANT, scenarios=(Scenario("Plan", 2), Scenario("Slump", scale=0.5), BOOM))
COSTS = 14 * 30 + 5 * 14, 7 * 30 + 2.5 * 14, (3 + 2 * 2) * 30 + 20 * 14 + 44
WEIGHTED = (2 * COSTS[0] + COSTS[1] + COSTS[2]) / 4


def test_the_cost_is_the_weighted_mean():
    verdict = evaluate(FUTURES)
    assert verdict.scenario_costs == approx(COSTS) and verdict.cost == approx(WEIGHTED)
    assert [evaluate(FUTURES.in_scenario(index)).cost for index in range(3)] == approx(COSTS)


def test_the_file_holds_the_weighted_flows_and_gives_back_the_entered_ones():
    document = json.loads(dumps(FUTURES))
    assert document["version"] == 2 and json.loads(dumps(PLANT))["version"] == 1
    assert [(flow["amount"], flow.get("base_amount")) for flow in document["flows"]] == [
        *((4.5, 6), (3, 4), (8.125, 5), (0.25, None))
    ]
    assert loads(dumps(FUTURES)) == FUTURES
    del document["scenarios"]
    assert loads(json.dumps(document).encode()) == PLANT


def test_the_checker_finds_the_weighted_cost(shared):
    check = runpy.run_path(str(shared / "tools" / "check.py"))["Check"]
    document = json.loads(dumps(FUTURES))
    assert check(document).cost == approx(WEIGHTED)


@pytest.mark.parametrize(
    ("scenarios", "message"),
    [
        ([{"name": "a"}, {"name": "a"}], r'scenarios\[1\]: the name "a" is repeated'),
        ([{"name": "a", "weight": 0}], "scenarios: at least one needs a weight above 0"),
        ([{"name": "a", "scale": -1}], r'scenarios\[0\] \("a"\).scale: must not be negative'),
        ([{"name": "a", "volumes": {"Door": 1}}], 'no routing for the product "Door"'),
        ([{"name": "a", "flows": [{"from": "saw", "to": "x", "amount": 1}]}], r"flows\[0\].to"),
    ],
)
def test_a_fault_is_refused_with_its_place(scenarios, message):
    document = json.loads(dumps(FUTURES)) | {"scenarios": scenarios}
    with pytest.raises(InputError, match=message):
        loads(json.dumps(document).encode())


def test_scenarios_follow_renaming_and_deleting():
    renamed = edits.rename(FUTURES, Ref("facility", "saw"), "cutter")
    renamed = renamed.with_routings((replace(renamed.routings[0], product="Door"),))
    assert evaluate(loads(dumps(renamed))).scenario_costs == approx(COSTS)
    without_paint = loads(dumps(edits.delete(FUTURES, [Ref("facility", "paint")])))
    assert evaluate(without_paint).scenario_costs == approx((420, 210, 210))
    without_sawing = edits.delete(FUTURES, [Ref("flow", index=0), Ref("flow", index=1)])
    assert evaluate(without_sawing).scenario_costs == approx((70, 35, 324))
