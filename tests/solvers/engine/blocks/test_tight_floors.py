"""Turned buildings, slanted edges, exactly full floors, and staying near a full floor's layout."""

from dataclasses import replace

import numpy as np
import pytest

from designer.formats.project_file import load
from solvers.engine.blocks.frame import main_direction
from solvers.engine.blocks.problem import problem_of
from solvers.engine.blocks.tiling.backtracking import search_tilings
from solvers.evaluation import evaluate
from solvers.model import Cluster, Facility, Floor, Flow, Port, Site, Structure
from solvers.search.options import Options
from solvers.search.running import Search, solve
from tests.benchmarks.engine.runs import search_until
from tests.benchmarks.full_floors import full_floor
from tests.solvers.engine.blocks import floors


def best_of(project, iterations=1500, **options):
    return solve(project, Options(iterations=iterations, threads=1, **options)).best


def first_valid(project):
    return search_until(project, Options(iterations=150_000, threads=1), np.inf)[0]


def test_the_main_direction_is_the_buildings_if_all_facilities_may_take_it():
    project = floors.turned(floors.hall(5, 0), 7.3)
    either = [replace(f, turns=(0.0, 30.0, 277.3)) for f in project.facilities]
    assert main_direction(replace(project, facilities=tuple(either))) == pytest.approx(7.3)
    unturned = replace(either[0], turns=(0.0, 90.0))
    assert main_direction(replace(project, facilities=(unturned, *either[1:]))) == 0


@pytest.mark.parametrize("metric", ["euclidean", "around_walls"])
def test_a_turned_full_floor_costs_the_same(metric):
    project = floors.unplaced(floors.hall(6, 0, metric=metric, locked=1))
    cost = best_of(project).verdict.cost
    assert best_of(floors.turned(project, 31)).verdict.cost == pytest.approx(cost)


def test_an_outline_that_is_a_millimetre_out_of_square_loses_no_floor():
    project = floors.hall(6, 0, fill=0.99)
    outline = (0, 0), (60, 0.001), (60.001, 40), (0, 40)
    assert problem_of(replace(project, site=Site(Floor(outline)))).fill < 0.991


@pytest.mark.parametrize("name", ["turned-40", "turned-10", "diagonal-9", "l-hall-27"])
def test_the_hard_floors_get_a_layout(shared, name):
    assert first_valid(load(shared / "benchmarks" / "hard" / f"{name}.floor"))


@pytest.mark.parametrize(
    "project",
    [
        *map(full_floor, range(1, 9)),
        floors.turned(floors.unplaced(floors.hall(12, 1, rigid=3, locked=2)), 12),
        floors.unplaced(floors.hall(45, 0, rigid=1, locked=1)),
    ],
    ids=lambda project: str(len(project.facilities)),
)
def test_a_tiling_of_a_full_floor_is_valid(project):
    problem, work = problem_of(project), 0
    for done, bodies in search_tilings(problem, np.random.default_rng(0)):
        work += done
        if bodies is not None or work > 30_000:
            break
    assert bodies is not None
    assert evaluate(project, problem.layout(bodies)).violations == ()


def test_auto_fills_a_floor_round_locked_and_rigid_facilities():
    assert first_valid(floors.unplaced(floors.hall(16, 0, rigid=3, locked=3)))


def test_a_repair_takes_a_dragged_facility_back_and_moves_no_other():
    project = floors.hall(20, 1)
    placements = project.layout.placements
    dragged = project.layout.placing({"f3": replace(placements["f3"], centre=(30, 20))})
    repaired = best_of(project.with_layout(dragged), repair=True).layout
    assert repaired.moved_since(dragged) == ["f3"]
    assert repaired.placements["f3"].centre == pytest.approx(placements["f3"].centre)


def test_a_repair_gives_a_new_facility_the_floor_that_another_gave_up():
    project = floors.hall(20, 1)
    first, *rest = project.facilities
    parts = replace(first, area=0.6 * first.area), Facility("new", area=0.4 * first.area)
    repaired = best_of(replace(project, facilities=(*parts, *rest)), repair=True).layout
    assert repaired.moved_since(project.layout) == ["f0"]


def test_a_repair_passes_area_from_one_end_of_a_full_floor_to_the_other():
    project = floors.l_shape(12, 1)
    by_x = sorted(project.facilities, key=lambda f: project.layout.placements[f.id].centre)
    changed = replace(by_x[0], area=by_x[0].area - 9), replace(by_x[-1], area=by_x[-1].area + 9)
    assert best_of(replace(project, facilities=(*changed, *by_x[1:-1])), 10_000, repair=True)


def test_more_moves_on_a_full_floor_gain_more():
    project = floors.hall(20, 1, rigid=1, locked=1)
    costs = [evaluate(project).cost]
    for limit in (2, 8):
        best = best_of(project, 4000, max_moves=limit)
        assert len(best.layout.moved_since(project.layout)) <= limit
        costs.append(best.verdict.cost)
    assert costs[0] > costs[1] > 1.05 * costs[2]


def test_a_frame_has_the_cost_that_the_evaluator_gives_its_layout():
    project = floors.unplaced(floors.with_rules(floors.hall(12, 0, locked=2)))
    ported = [replace(f, ports=(Port("door", "both", (2, 1)),)) for f in project.facilities]
    cluster = Cluster("feed", (Structure("belt", (Flow("f10", "f11", 50),), fixed_cost=900),))
    project = replace(project, facilities=tuple(ported), clusters=(cluster,))
    search = Search(project, Options(iterations=300, threads=1)).start()
    search.result()
    frame = search.frames[0]
    assert frame.cost == pytest.approx(evaluate(project, frame.layout).cost)
