"""The annealer's running totals and its idea of what is allowed, held to the evaluator."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.feasible_regions import FeasibleRegions, SiteRequirement
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, TurnedRectangle, X, Y
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.geometry.footprint import Body
from solvers.geometry.site import site_shapes
from solvers.model import (
    Facility,
    Floor,
    Layout,
    Obstacle,
    Passage,
    Placement,
    Project,
    Rating,
    Site,
)
from tests.solvers.engine.placement.plants import SITES, plant
from tests.solvers.evaluation.random_plants import FRAMES, random_project

BETWEEN_FACILITIES = {"overlap", "clearance", "separation"}


def stirred(project, seed, penalty_weight):
    """The chain after each of several bursts of moves."""
    chain = MarkovChain(PlacementProblem(project, RelocationRules()), seed)
    chain.penalty_weights[:] = chain.annealing["min_penalty_weight"] = (
        penalty_weight * chain.flow_weight
    )
    chain.annealing["temperature"] = chain.flow_weight * chain.side
    chain.start_from(chain.scattered())
    for _ in range(6):
        chain.run(1500)
        yield chain


def stricter(project, by):
    facilities = tuple(replace(f, clearance=f.clearance + by) for f in project.facilities)
    separations = tuple(
        replace(
            s,
            min_gap=s.min_gap and s.min_gap + by,
            min_centres=s.min_centres and s.min_centres + by,
        )
        for s in project.separations
    )
    return replace(project, facilities=facilities, separations=separations)


@pytest.mark.parametrize("kind", SITES)
def test_running_cost_is_the_evaluator(kind):
    project = plant(kind, 10, 0.2)
    ratings = (Rating(("f2", "f3"), "A"), Rating(("f2", "f4"), "X"))
    project = replace(project, ratings=ratings, rating_weight=20.0)
    for chain in stirred(project, 1, penalty_weight=1e4):
        verdict = evaluate(project, chain.problem.layout(chain.state.places))
        # Detours round walls are looked up between sample points.
        tolerance = 5e-3 if project.metric == "around_walls" else 1e-4
        assert chain.annealing["cost"] == pytest.approx(
            verdict.cost + verdict.closeness, rel=tolerance
        )


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("seed", range(6))
def test_overlaps_are_those_that_the_evaluator_finds(seed, frame):
    project = random_project(seed, "rectilinear", frame)
    turns = (0.0, 90.0, 33.0) if seed % 2 else (0.0, 90.0)
    facilities = tuple(replace(f, turns=turns) for f in project.facilities)
    project = replace(project, facilities=facilities, layouts=())
    seen = set()
    for penalty_weight in (0.3, 1e4):
        for chain in stirred(project, seed, penalty_weight):
            layout, clashing = (
                chain.problem.layout(chain.state.places),
                bool(chain.annealing["overlaps"]),
            )
            # The kernel is a little stricter than the evaluator's tolerance.
            evaluated = stricter(project, 20 * chain.data.constants.slack) if clashing else project
            faults = evaluate(evaluated, layout).violations
            assert any(fault.rule in BETWEEN_FACILITIES for fault in faults) == clashing
            seen.add(clashing)
    assert seen == {True, False}


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("seed", range(10))
def test_every_corner_of_a_region_obeys_the_site(seed, frame):
    project = random_project(seed, "rectilinear", frame)
    feasible_regions = FeasibleRegions(
        project.site, PlacementProblem(project, RelocationRules()).box
    )
    rng, checked = np.random.default_rng(seed), 0
    for facility in (f for f in project.facilities if f.size):
        turn = float(rng.choice([0, 0, 25]))
        shape = (
            facility.size[0] / 2,
            facility.size[1] / 2,
            *Placement((0, 0), turn=turn).to_site((1, 0)),
        )
        need = SiteRequirement(
            TurnedRectangle(*shape, facility.clearance), facility.zone, facility.fronts_passage
        )
        alone = replace(project, facilities=(facility,), flows=(), separations=(), layouts=())
        for region in rng.permutation(feasible_regions.regions(need))[:6]:
            inside = complex(region[LENGTH] * rng.integers(2), region[DEPTH] * rng.integers(2))
            centre = complex(region[X], region[Y]) + inside * complex(region[COS], region[SIN])
            placement = Placement((centre.real, centre.imag), turn=turn)
            assert evaluate(alone, Layout(placements={facility.id: placement})).violations == ()
            checked += 1
    assert checked


def test_a_body_that_fits_exactly_has_a_region():
    site = Site(Floor(rectangle(0, 0, 7.3, 2.1)))
    need = SiteRequirement(TurnedRectangle(3.65, 1.05, 1.0, 0.0, 0.0), None, False)
    regions = FeasibleRegions(site, site_shapes(site).bounds).regions(need)
    assert regions[:, [X, Y, LENGTH, DEPTH]].tolist() == [pytest.approx([3.65, 1.05, 0, 0])]


def test_a_flexible_area_may_take_the_depth_of_its_bay():
    site = Site(Floor(rectangle(0, 0, 30, 6.37)), passages=(Passage("p", ((0, 1), (30, 1)), 2),))
    store = Facility("store", area=20.0, max_aspect=3.0)
    problem = PlacementProblem(Project(site=site, facilities=(store,)), RelocationRules())
    assert max(2 * pose.extent[1] for pose in problem.poses) == pytest.approx(4.37)


def test_round_columns_are_kept_clear_by_a_few_edges():
    columns = tuple(Obstacle(f"c{x}", ((x, 5, 1), (x + 0.6, 5, 1))) for x in (5, 10, 15))
    site = Site(Floor(rectangle(0, 0, 20, 10)), obstacles=columns)
    project = Project(site=site, facilities=(Facility("a", size=(2.0, 2.0)),))
    regions = FeasibleRegions(site, (0, 0, 20, 10)).regions(
        SiteRequirement(TurnedRectangle(1.0, 1.0, 1.0, 0.0, 0.0), None, False)
    )
    gaps = []
    for x, y in (*regions[:, [X, Y]], *(regions[:, [X, Y]] + regions[:, [LENGTH, DEPTH]])):
        placement = Placement((x, y))
        assert evaluate(project, Layout(placements={"a": placement})).valid
        gaps.append(
            Body(project.facility["a"], placement)
            .polygon()
            .distance(site_shapes(site).obstacles[0])
        )
    assert min(gaps) < 0.02
