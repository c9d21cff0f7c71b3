from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from solvers.classic.chang_lin.bays import bays_of, stack
from solvers.classic.common.problem import ClassicProblem
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Project, Site
from tests.solvers.classic.cases import sample, search


def laid_out(problem, order, breaks, axis):
    places = np.zeros((len(order), 5))
    bays = bays_of(problem, axis)
    uncompiled = bays._replace(shapes=bays.shapes.view(np.recarray))
    excess = stack(uncompiled, np.array([order, (*breaks, 1)]), places)
    return problem.layout(places), excess


def test_the_example_of_figure_1():
    problem = ClassicProblem(sample("o7"))
    layout, _ = laid_out(problem, (1, 0, 3, 2, 6, 4, 5), (0, 0, 1, 0, 0, 0), axis=0)
    centres = {name: placement.centre for name, placement in layout.placements.items()}
    assert "".join(sorted(centres, key=centres.get)) == "2143756"
    assert layout.placements["2"].size[0] == pytest.approx((16 + 16 + 36) / 13)


def test_the_colony_finds_the_best_of_all_bay_layouts_that_keep_the_shape_rules():
    facilities = (
        Facility("a", area=12, max_aspect=3),
        Facility("b", area=9, min_aspect=2),
        Facility("c", area=15, min_side=2.5),
        Facility("d", area=12, max_aspect=2, turns=(90,)),
    )
    flows = (Flow("a", "b", 5), Flow("b", "c", 2), Flow("d", "a", 3), Flow("c", "d", 4))
    site = Site(Floor(rectangle(10, 10, 19, 17), margin=0.5))
    project = Project(site=site, facilities=facilities, flows=flows)
    problem, costs = ClassicProblem(replace(project, facilities=facilities)), []
    for choice in product(permutations(range(4)), product((0, 1), repeat=3), (0, 1)):
        layout, excess = laid_out(problem, *choice)
        verdict = evaluate(project, layout, routes=False)
        assert verdict.valid == (excess == 0)
        costs += [verdict.cost] * verdict.valid
    found = search(project, "acs-bays", 100, run=25).best
    assert found.verdict.cost == pytest.approx(min(costs))
    assert found.layout.placements["d"].turn == 90


@pytest.mark.parametrize("width", [6, 6.5])
def test_a_rigid_facility_ends_the_last_bay_in_its_own_size(width):
    areas = [
        Facility(name, area=area, max_aspect=4)
        for name, area in zip("abc", (6, 10, 6), strict=True)
    ]
    project = Project(
        site=Site(Floor(rectangle(0, 0, width, 4))),
        facilities=(Facility("dock", size=(1, 2)), *areas),
        flows=(Flow("dock", "a", 5), Flow("a", "b", 2), Flow("b", "c", 1)),
    )
    placements = search(project, "acs-bays", 60, run=10).best.layout.placements
    dock = placements["dock"]
    assert dock.size is None
    # On the full floor only the far corner is last; with slack it may also have a bay to itself.
    corners = [(5, 3.5), (5.5, 3)] if width == 6 else [(6, 1)]
    assert dock.centre in map(pytest.approx, corners)
