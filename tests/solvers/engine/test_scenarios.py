"""The search over scenarios, against enumeration."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from solvers.advice.scenario_bests import search_each
from solvers.classic.catalogue import CLASSIC_METHODS
from solvers.evaluation.analysis.scenario_costs import scenario_costs
from solvers.model import Cluster, Flow, Scenario, ScenarioFlow, Structure
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.classic.cases import sample
from tests.solvers.engine.scenario_cases import grid, row
from tests.solvers.evaluation.plans import floor, machine, plan

BUDGET = Options(iterations=2500, threads=1)
REGRET = replace(BUDGET, aim="regret", iterations=6000)


@pytest.mark.parametrize("case", [row(0, 5), row(1, 6), grid(0, 3, 2)], ids=["5", "6", "2x3"])
def test_both_aims_reach_the_optimum(case):
    project, costs = case
    least = costs.min(axis=0)
    weighted, regrets = costs @ project.demand.shares, (costs / least).max(axis=1) - 1
    assert regrets[weighted.argmin()] > regrets.min() + 0.01, "the aims must differ"
    assert solve(project, BUDGET).best.verdict.cost == approx(weighted.min(), rel=1e-5)
    result = solve(project, REGRET)
    assert result.least_costs == approx(least, rel=1e-5)
    assert result.worst_regret(result.best.verdict) == approx(regrets.min(), abs=1e-5)


def test_a_compromise_that_no_blend_prefers_is_found():
    """Each scenario wants the mill at its own end. Half way, both cost 9 in place of 2."""
    ends = [(machine(name), (x, 1)) for name, x in (("west", 1), ("east", 19))]
    wants = [Scenario(end, flows=(ScenarioFlow("mill", end, 1),)) for end in ("west", "east")]
    project = plan(*ends, (machine("mill"), (3, 1)), floor=floor(20, 2), scenarios=tuple(wants))
    best = solve(project, replace(REGRET, only=frozenset({"mill"}), iterations=600)).best
    assert best.verdict.scenario_costs == approx((9, 9), rel=0.01)


def test_a_search_on_two_threads_is_repeatable():
    options = replace(REGRET, threads=2, iterations=400)
    first, again = (solve(row(2, 7)[0], options).best.layout for _ in range(2))
    assert first == again


def test_the_moves_are_limited_and_structures_are_chosen_in_every_stage():
    project = row(0, 5)[0]
    project = project.with_layout(solve(project.in_scenario(0), BUDGET).best.layout)
    ways = Structure("long", (Flow("m0", "m4", 50),)), Structure("short", fixed_cost=1)
    project = replace(project, clusters=(Cluster("line", ways),))
    assert solve(project, replace(REGRET, iterations=600)).best.layout.structures["line"] == "short"
    limited = solve(project, replace(REGRET, iterations=300, max_moves=2)).best
    assert len(limited.layout.moved_since(project.layout)) <= 2


def test_each_scenario_keeps_one_best_layout():
    project, costs = row(0, 5)
    project = replace(project, layouts=())
    for _ in range(2):
        *_, project = search_each(project, replace(BUDGET, iterations=500))
    assert [layout.name for layout in project.layouts] == [f"Best for future {n}" for n in range(3)]
    found = scenario_costs(project)
    assert found.best == approx(costs.min(axis=0), rel=1e-5) and all(found.searched)
    assert not np.diag([layout.regrets for layout in found.layouts]).any()


@pytest.mark.parametrize("method", CLASSIC_METHODS, ids=lambda method: method.name)
def test_a_published_method_declines_scenarios(method):
    project = next(p for p in map(sample, ("miri11", "o7", "jha8")) if not method.objection(p))
    reason = method.objection(replace(project, scenarios=(Scenario("2030", scale=2),)))
    assert reason == "it cannot weigh several demand scenarios"
