import numpy as np
import pytest

from solvers.engine.blocks.polish import polished
from solvers.engine.blocks.problem import bodies_of, problem_of
from solvers.evaluation import evaluate
from solvers.model import Facility, Floor, Flow, Project, Site
from tests.solvers.engine.blocks import floors


def passes(problem, bodies):
    return list(polished(problem, bodies, lambda iterations: True))


def square_floor(side, facilities, flows=(), metric="rectilinear"):
    site = Site(Floor(floors.rectangle(0, 0, side, side)))
    return problem_of(Project(metric=metric, site=site, facilities=facilities, flows=flows))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_each_pass_is_valid_and_cheaper(metric, seed):
    project = floors.with_columns(14, seed, fill=0.85, rigid=4, locked=2, metric=metric)
    problem = problem_of(project)
    layouts = map(problem.layout, passes(problem, problem.bodies(project.layout)))
    verdicts = [evaluate(project), *(evaluate(project, layout) for layout in layouts)]
    assert all(verdict.valid for verdict in verdicts)
    assert (np.diff([verdict.cost for verdict in verdicts]) < 1e-6).all()
    assert verdicts[-1].cost < 0.99 * verdicts[0].cost


@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_two_areas_become_as_thin_as_allowed_and_touch(metric):
    pair = Facility("a", area=4, max_aspect=4), Facility("b", area=9, min_side=2)
    problem = square_floor(20, pair, (Flow("a", "b", 10),), metric)
    best = passes(problem, np.array([[8, 10, 2, 2], [11, 10.5, 3, 3]]) / problem.frame.scale)[-1]
    assert evaluate(problem.project, problem.layout(best)).cost == pytest.approx(15, rel=1e-6)


def test_a_turned_floor_is_polished_by_distances_along_the_sites_axes():
    pair = Facility("a", size=(2, 2)), Facility("b", size=(2, 2))
    project = floors.turned(square_floor(20, pair, (Flow("a", "b", 1),)).project, 30)
    problem = problem_of(project)
    best = passes(problem, np.array([[8, 10, 2, 2], [11, 10.5, 2, 2]]) / problem.frame.scale)[-1]
    # Side by side, and shifted until the centres are level on the site.
    assert evaluate(project, problem.layout(best)).cost == pytest.approx(2 / np.cos(np.pi / 6))


def test_a_rough_pinwheel_comes_to_fill_the_floor():
    areas = 2.2, 1.8, 2.1, 1.9, 1.0
    problem = square_floor(3, tuple(Facility(str(a), area=a, max_aspect=3) for a in areas))
    boxes = np.array([[0, 0, 2, 1], [2, 0, 3, 2], [1, 2, 3, 3], [0, 1, 1, 3], [1, 1, 2, 2]])
    best = passes(problem, bodies_of(boxes / problem.frame.scale))[-1]
    assert evaluate(problem.project, problem.layout(best)).valid


def test_a_row_that_is_too_long_gives_nothing():
    problem = square_floor(5, tuple(Facility(name, size=(2, 2)) for name in "abc"))
    assert not passes(problem, np.array([[x, 1, 2, 2] for x in (1, 2.5, 4)]) / problem.frame.scale)
