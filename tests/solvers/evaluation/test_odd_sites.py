"""Legal sites on which some shape comes out empty."""

from dataclasses import replace

import pytest

from solvers.advice.heat_map import heat_map
from solvers.evaluation import evaluate
from solvers.evaluation.infeasibility import infeasibilities
from solvers.evaluation.warnings import site_warnings
from solvers.geometry.boxes import rectangle
from solvers.model import Door, Flow, Obstacle, Passage, Slide, Wall, Zone
from tests.solvers.evaluation.plans import floor, machine, plan

AISLE = Passage("aisle", ((0, 5), (20, 5)), 1, slide=Slide("y", 0, 4))
SPUR = Passage("spur", ((10, 5), (10, 9)), 1)
HALL = Zone("hall", rectangle(0, 0, 20, 10))


def project_on(metric, shifts=None, **site):
    standing = (machine("a", zone="hall"), (2, 2)), (machine("b"), (18, 2))
    site = {"passages": (replace(AISLE, slide=None),), "zones": (HALL,)} | site
    project = plan(*standing, flows=(Flow("a", "b", 1),), metric=metric, **site)
    return project.with_layout(replace(project.layout, shifts=shifts or {}))


@pytest.mark.parametrize("metric", ["around_walls", "passages"])
@pytest.mark.parametrize(
    ("site", "valid"),
    [
        ({"floor": floor(20, 10, margin=6)}, False),
        ({"obstacles": (Obstacle("pit", rectangle(-1, -1, 21, 11)),)}, False),
        ({"zones": (Zone("hall", rectangle(20, 0, 30, 10)),)}, False),
        ({"walls": (Wall("w", ((10, 0), (10, 10)), 0.2, (Door(5, 10),)),)}, True),
        ({"passages": (AISLE, SPUR), "shifts": {"aisle": 4}}, True),
        ({"passages": (AISLE, replace(AISLE, id="twin"))}, True),
    ],
    ids=["all margin", "all pit", "zone outside", "all door", "spur slid away", "passage twice"],
)
def test_every_question_has_an_answer(metric, site, valid):
    project = project_on(metric, **site)
    assert evaluate(project).valid == valid
    assert (infeasibilities(project) == []) == valid
    assert (heat_map(project, "a").best is not None) == valid
    warnings = site_warnings(project.site.shifted(project.layout.shifts))
    assert bool(warnings) == ("obstacles" in site)
